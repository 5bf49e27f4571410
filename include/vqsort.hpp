/* vqsort for C++17. MIT licence.
 *
 * A range has random access: a vector, a span, an array, a deque, a row of a matrix. `by` is one
 * of:
 *   - std::less or std::greater, as the default is;
 *   - a member, or a function of one element, that gives the key;
 *   - any other comparator, which is inlined and runs on several threads at once.
 * Numbers, enums, and pairs and tuples of those are sorted with vector instructions, unless the
 * program has given them an order of its own. There -0 ties with +0, and NaNs go last in both
 * orders.
 *
 * Calls are parallel. They throw std::invalid_argument or std::bad_alloc before anything has moved,
 * and pass on what `by` throws, with no element lost; unless moving an element throws. */
#ifndef VQSORT_HPP
#define VQSORT_HPP

#if __cplusplus < 201703L
#error "vqsort.hpp needs C++17"
#else

#include "vqsort_detail.hpp"

namespace vq {

/* `descending` reverses the order that `by` gives; top_k always has it on.
 * `ties_by_value` is always on. */
using options = vqsort_options;

template <class Range, class By, detail::if_orders<By, Range> = 0>
void sort(Range &&range, By by, options settings = {}) {
    const auto all = detail::writable(range);
    auto order = detail::order_for<detail::element_of<Range>>(by, settings);
    detail::sort_first(all, detail::every{all.n}, order);
}

template <class Range, detail::if_orders<std::less<>, Range> = 0>
void sort(Range &&range, options settings = {}) {
    vq::sort(range, std::less<>{}, settings);
}

template <class First, class Last, class By, detail::if_iterators<First, Last> = 0>
void sort(First first, Last last, By by, options settings = {}) {
    vq::sort(detail::between(first, last), std::move(by), settings);
}

template <class First, class Last, detail::if_iterators<First, Last> = 0>
void sort(First first, Last last, options settings = {}) {
    vq::sort(detail::between(first, last), settings);
}

/* Ties keep their order. */
template <class Range, class By, detail::if_orders<By, Range> = 0>
void stable_sort(Range &&range, By by, options settings = {}) {
    settings.stable = true;
    vq::sort(range, std::move(by), settings);
}

template <class Range, detail::if_orders<std::less<>, Range> = 0>
void stable_sort(Range &&range, options settings = {}) {
    vq::stable_sort(range, std::less<>{}, settings);
}

template <class First, class Last, class By, detail::if_iterators<First, Last> = 0>
void stable_sort(First first, Last last, By by, options settings = {}) {
    vq::stable_sort(detail::between(first, last), std::move(by), settings);
}

template <class First, class Last, detail::if_iterators<First, Last> = 0>
void stable_sort(First first, Last last, options settings = {}) {
    vq::stable_sort(detail::between(first, last), settings);
}

/* Sorts the keys, and moves the elements of any number of equally long ranges with them. The last
 * argument may be the options. */
template <class Keys, class... Rest> void sort_by_key(Keys &&keys, Rest &&...rest) {
    if constexpr (detail::ends_in_options<Rest...>)
        detail::sort_by_key_with_options(detail::writable(keys), std::tie(rest...),
                                         std::make_index_sequence<sizeof...(Rest) - 1>{});
    else
        detail::sort_by_key(options{}, detail::writable(keys), detail::writable(rest)...);
}

/* range[k] becomes the element of rank k, with no later one before it and no earlier one after it.
 * k is less than the size. */
template <class Range, class By, detail::if_orders<By, Range> = 0>
void nth_element(Range &&range, std::size_t k, By by, options settings = {}) {
    const auto all = detail::writable(range);
    detail::require(k < all.n, "vq::nth_element: k is not below the size");
    auto order = detail::order_for<detail::element_of<Range>>(by, settings);
    detail::nth_element(all, k, order);
}

template <class Range> void nth_element(Range &&range, std::size_t k, options settings = {}) {
    vq::nth_element(range, k, std::less<>{}, settings);
}

/* The first k elements end up as a full sort would leave them. k is at most the size. */
template <class Range, class By, detail::if_orders<By, Range> = 0>
void partial_sort(Range &&range, std::size_t k, By by, options settings = {}) {
    const auto all = detail::writable(range);
    detail::require(k <= all.n, "vq::partial_sort: k is above the size");
    auto order = detail::order_for<detail::element_of<Range>>(by, settings);
    detail::sort_first(all, k, order);
}

template <class Range> void partial_sort(Range &&range, std::size_t k, options settings = {}) {
    vq::partial_sort(range, k, std::less<>{}, settings);
}

/* The indices of the elements in their stable order. */
template <class Range, class By, detail::if_orders<By, Range> = 0>
[[nodiscard]] std::vector<std::size_t> argsort(Range &&range, By by, options settings = {}) {
    const auto all = detail::view_of(range);
    auto order = detail::order_for<detail::element_of<Range>>(by, settings);
    return detail::first_indices(all, detail::every{all.n}, order);
}

template <class Range>
[[nodiscard]] std::vector<std::size_t> argsort(Range &&range, options settings = {}) {
    return vq::argsort(range, std::less<>{}, settings);
}

template <class T> struct top {
    std::vector<T> values;
    std::vector<std::size_t> indices;
};

/* The k largest elements, the largest first; with std::greater, the smallest. Of ties the earlier
 * come first. k is at most the size. */
template <class Range, class By, detail::if_orders<By, Range> = 0>
[[nodiscard]] top<detail::element_of<Range>> top_k(Range &&range, std::size_t k, By by,
                                                   options settings = {}) {
    const auto all = detail::view_of(range);
    detail::require(k <= all.n, "vq::top_k: k is above the size");
    settings.descending = true;
    top<detail::element_of<Range>> best;
    auto order = detail::order_for<detail::element_of<Range>>(by, settings);
    best.indices = detail::first_indices(all, k, order);
    best.values.reserve(k);
    for (const std::size_t index : best.indices)
        best.values.push_back(all[index]);
    return best;
}

template <class Range>
[[nodiscard]] auto top_k(Range &&range, std::size_t k, options settings = {}) {
    return vq::top_k(range, k, std::less<>{}, settings);
}

} // namespace vq

#endif

#endif
