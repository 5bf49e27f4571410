/* What the types of ranges, keys and comparators tell. Part of vqsort.hpp. */
#ifndef VQSORT_TRAITS_HPP
#define VQSORT_TRAITS_HPP

#if __cplusplus < 201703L
#error "vqsort.hpp needs C++17"
#endif

#include <cstddef>
#include <functional>
#include <iterator>
#include <string>
#include <tuple>
#include <type_traits>
#include <utility>
#include <vector>

#include "vqsort.h"

namespace vq::detail {

template <class T> using bare = std::remove_cv_t<std::remove_reference_t<T>>;

/* ---- Keys ---- */

/* Strict modes do not count __int128 as integral. */
template <class T>
inline constexpr bool is_number =
    std::is_integral_v<T> || std::is_enum_v<T> || std::is_same_v<T, float> ||
    std::is_same_v<T, double> || std::is_same_v<T, vqsort_int128_> ||
    std::is_same_v<T, vqsort_uint128_>;

template <class T> constexpr vqsort_type type_of() {
    if constexpr (std::is_enum_v<T>) {
        return type_of<std::underlying_type_t<T>>();
    } else if constexpr (std::is_integral_v<T> && sizeof(T) <= 8) {
        constexpr vqsort_type types[2][4] = {{VQSORT_U8, VQSORT_U16, VQSORT_U32, VQSORT_U64},
                                             {VQSORT_I8, VQSORT_I16, VQSORT_I32, VQSORT_I64}};
        return types[std::is_signed_v<T>][sizeof(T) == 8 ? 3 : sizeof(T) / 2];
    } else {
        return vqsort_key_<T>::type();
    }
}

/* Whether a key is made of numbers, each of which is a column of vqsort_order. */
template <class T> inline constexpr bool has_columns = is_number<T>;
template <class A, class B>
inline constexpr bool has_columns<std::pair<A, B>> = has_columns<bare<A>> &&has_columns<bare<B>>;
template <class A, class... Rest>
inline constexpr bool has_columns<std::tuple<A, Rest...>> = (has_columns<bare<A>> && ... &&
                                                             has_columns<bare<Rest>>);

/* The same key without references, such as those of std::tie. */
template <class T> struct owned { using type = T; };
template <class A, class B> struct owned<std::pair<A, B>> {
    using type = std::pair<typename owned<bare<A>>::type, typename owned<bare<B>>::type>;
};
template <class... Parts> struct owned<std::tuple<Parts...>> {
    using type = std::tuple<typename owned<bare<Parts>>::type...>;
};

/* ---- Ranges ---- */

template <class Range>
using element_of =
    std::remove_cv_t<std::remove_pointer_t<decltype(std::data(std::declval<Range &>()))>>;

/* What may be given to the C library to move. */
template <class T> inline constexpr bool moves_as_bytes = vqsort_moves_as_bytes_<T>::value;

/* Both are deduced, or an array and empty braces would pass for two pointers. */
template <class First, class Last, class = typename std::iterator_traits<First>::iterator_category>
using if_iterators = std::enable_if_t<std::is_same_v<First, Last>, int>;

#ifdef __cpp_lib_ranges
template <class Iterator> inline constexpr bool is_contiguous = std::contiguous_iterator<Iterator>;
#else
template <class Iterator, class T = typename std::iterator_traits<Iterator>::value_type>
inline constexpr bool is_contiguous =
    std::is_pointer_v<Iterator> || std::is_same_v<Iterator, std::string::iterator> ||
    (std::is_same_v<Iterator, typename std::vector<T>::iterator> && !std::is_same_v<T, bool>);
#ifdef __GLIBCXX__
/* Here the iterator's type depends on the allocator. */
template <class T, class Container, class Value>
inline constexpr bool is_contiguous<__gnu_cxx::__normal_iterator<T *, Container>, Value> = true;
#endif
#endif

template <class... Arguments> inline constexpr bool ends_in_options = false;
template <class Last>
inline constexpr bool ends_in_options<Last> = std::is_same_v<bare<Last>, vqsort_options>;
template <class First, class Second, class... Rest>
inline constexpr bool ends_in_options<First, Second, Rest...> = ends_in_options<Second, Rest...>;

/* ---- Orders ---- */

template <class By, class T>
inline constexpr bool is_less = std::is_same_v<By, std::less<>> || std::is_same_v<By, std::less<T>>
#ifdef __cpp_lib_ranges
                                || std::is_same_v<By, std::ranges::less>
#endif
    ;

template <class By, class T>
inline constexpr bool is_greater =
    std::is_same_v<By, std::greater<>> || std::is_same_v<By, std::greater<T>>
#ifdef __cpp_lib_ranges
    || std::is_same_v<By, std::ranges::greater>
#endif
    ;

/* What std::bind makes of a key function would take a second argument, and drop it. */
template <class By, class T>
using is_comparator =
    std::conjunction<std::negation<std::conjunction<std::is_bind_expression<By>,
                                                    std::is_invocable<By &, const T &>>>,
                     std::is_invocable<By &, const T &, const T &>>;

template <class By, class Range, class T = element_of<Range>>
using if_orders =
    std::enable_if_t<std::disjunction_v<std::is_same<By, std::less<>>, is_comparator<By, T>,
                                        std::is_invocable<By &, const T &>>,
                     int>;

/* Whether the key lies inside the element, and not behind a pointer. */
template <class By, class T> inline constexpr bool is_member_of = false;
template <class Key, class Class, class T>
inline constexpr bool is_member_of<Key Class::*, T> =
    !std::is_function_v<Key> && (std::is_base_of_v<Class, T> || std::is_same_v<Class, T>);

} // namespace vq::detail

#endif
