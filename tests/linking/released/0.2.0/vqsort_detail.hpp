/* Which C call serves each kind of element and order. Part of vqsort.hpp. */
#ifndef VQSORT_DETAIL_HPP
#define VQSORT_DETAIL_HPP

#include "vqsort_traits.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <exception>
#include <memory>
#include <new>
#include <numeric>
#include <stdexcept>

namespace vq::detail {

using indices = std::vector<std::size_t>;
inline constexpr vqsort_type index_type = type_of<std::size_t>();

inline void require(bool condition, const char *cause) {
    if (!condition)
        throw std::invalid_argument(cause);
}

inline void check(vqsort_status status) {
    if (status == VQSORT_OUT_OF_MEMORY)
        throw std::bad_alloc();
    require(status == VQSORT_OK, "vqsort: invalid options");
}

/* ---- Ranges ---- */

template <class T> struct span {
    T *first;
    std::size_t n;

    T *data() const {
        return first;
    }
    std::size_t size() const {
        return n;
    }
    T &operator[](std::size_t i) const {
        return first[i];
    }
};

template <class Range> span<const element_of<Range>> view(Range &range) {
    return {std::data(range), static_cast<std::size_t>(std::size(range))};
}

template <class Range> span<element_of<Range>> writable(Range &range) {
    using T = std::remove_pointer_t<decltype(std::data(range))>;
    static_assert(!std::is_const_v<T>, "vq: const elements cannot be sorted");
    static_assert(std::is_move_assignable_v<std::remove_all_extents_t<T>>,
                  "vq: elements must be movable");
    return {std::data(range), static_cast<std::size_t>(std::size(range))};
}

template <class Iterator> auto between(Iterator first, Iterator last) {
    static_assert(is_contiguous<Iterator>, "vq: iterators must be contiguous");
    require(first <= last, "vq: the last iterator is before the first");
    return span<std::remove_reference_t<decltype(*first)>>{
        first == last ? nullptr : std::addressof(*first), static_cast<std::size_t>(last - first)};
}

/* ---- Orders ---- */

struct itself {
    template <class T> const T &operator()(const T &element) const {
        return element;
    }
};

/* `by` is `itself`, a member or function that gives a key, or a comparator. */
template <class T, class By> struct order {
    By by;
    vqsort_options options;

    static constexpr bool compares = is_comparator<By, T>::value;
    using key = bare<typename std::conditional_t<compares, std::enable_if<true, void>,
                                                 std::invoke_result<By &, const T &>>::type>;
    static_assert(!std::is_array_v<key>,
                  "vq: arrays have no order; give a std::string_view of one");
    static constexpr bool key_is_inside = std::is_same_v<By, itself> || is_member_of<By, T>;
    static constexpr bool is_of_numbers = std::is_same_v<By, itself> && is_number<T>;

    /* Negative, zero or positive, with `descending` and `nan_first` applied. */
    int compare(const T &a, const T &b) {
        if constexpr (compares) {
            using answer = bare<decltype(std::invoke(by, a, b))>;
            static_assert(std::is_same_v<answer, bool> || !std::is_arithmetic_v<answer>,
                          "vq: a comparator returns bool, and a key function takes one argument");
            return signed_by(by, a, b);
        } else {
            const auto &x = std::invoke(by, a), &y = std::invoke(by, b);
            if constexpr (std::is_floating_point_v<key>) {
                if (std::isnan(x) || std::isnan(y))
                    return (std::isnan(x) - std::isnan(y)) * (options.nan_first ? -1 : 1);
            }
            return signed_by(std::less<>{}, x, y);
        }
    }

    template <class Less, class U> int signed_by(Less &&less, const U &a, const U &b) const {
        const int sign = options.descending ? -1 : 1;
        return std::invoke(less, b, a) ? sign : std::invoke(less, a, b) ? -sign : 0;
    }
};

template <class Range, class By> auto order_for(By &by, vqsort_options options) {
    using T = element_of<Range>;
    require(options.size == 0 || options.size == sizeof options, "vqsort: invalid options");
    options.ties_by_value = true;
    options.descending = options.descending != is_greater<By, T>;
    if constexpr (is_less<By, T> || is_greater<By, T>)
        return order<T, itself>{{}, options};
    else
        return order<T, By>{std::move(by), options};
}

/* No exception may pass through the C library. After one, all ties, which loses no element. */
template <class T, class Compare>
void sort_by_calls(span<T> all, Compare compare, vqsort_options options) {
    struct context {
        Compare &compare;
        std::atomic<bool> failed;
        std::exception_ptr error;
    } shared{compare, {false}, nullptr};
    const auto call = [](const void *a, const void *b, void *argument) noexcept {
        context &c = *static_cast<context *>(argument);
        try {
            if (!c.failed.load(std::memory_order_relaxed))
                return c.compare(*static_cast<const T *>(a), *static_cast<const T *>(b));
        } catch (...) {
            if (!c.failed.exchange(true))
                c.error = std::current_exception();
        }
        return 0;
    };
    options.descending = false;
    check(vqsort_compare(all.data(), all.size(), sizeof(T), call, &shared, &options));
    if (shared.error)
        std::rethrow_exception(shared.error);
}

template <class Key>
void add_columns(std::vector<vqsort_column> &columns, const Key &first, std::ptrdiff_t stride) {
    if constexpr (is_number<Key>)
        columns.push_back({&first, type_of<Key>(), stride, false, false});
    else
        std::apply([&](const auto &...part) { (detail::add_columns(columns, part, stride), ...); },
                   first);
}

template <class T, class By>
indices first_indices(span<const T> all, std::size_t k, order<T, By> o) {
    using key = typename order<T, By>::key;
    using owned_key = typename owned<key>::type;
    const std::size_t n = all.size();
    if constexpr (!has_columns<key>) {
        indices found(n);
        std::iota(found.begin(), found.end(), std::size_t{0});
        const auto compare = [&](std::size_t i, std::size_t j) {
            const int sign = o.compare(all[i], all[j]);
            return sign ? sign : (i > j) - (i < j);
        };
        vqsort_options unstable = o.options;
        unstable.stable = false;
        detail::sort_by_calls(detail::writable(found), compare, unstable);
        found.resize(k);
        return found;
    } else if constexpr (order<T, By>::key_is_inside && std::is_same_v<key, owned_key>) {
        indices found(k);
        std::vector<vqsort_column> columns;
        if (n > 0)
            detail::add_columns(columns, std::invoke(o.by, all[0]), sizeof(T));
        else
            columns.push_back({nullptr, VQSORT_U8, 0, false, false});
        check(vqsort_order(columns.data(), columns.size(), n, k, found.data(), index_type,
                           &o.options));
        return found;
    } else {
        const std::unique_ptr<owned_key[]> keys(new owned_key[n]);
        for (std::size_t i = 0; i < n; i++)
            keys[i] = std::invoke(o.by, all[i]);
        return detail::first_indices(span<const owned_key>{keys.get(), n}, k,
                                     order<owned_key, itself>{{}, o.options});
    }
}

/* ---- Moving ---- */

/* One array's part in a permutation. It takes its memory first, so that all arrays move or none. */
template <class T, bool = moves_as_bytes<T>> struct mover {
    span<T> all;

    explicit mover(span<T> elements) : all(elements) {}
    vqsort_array bytes() const {
        return {all.data(), sizeof(T)};
    }
    void move(const indices &) {}
};

template <class T> struct mover<T, false> {
    span<T> all;
    std::vector<T> moved;

    explicit mover(span<T> elements) : all(elements) {
        moved.reserve(all.size());
    }
    vqsort_array bytes() const {
        return {nullptr, 0};
    }
    void move(const indices &sources) {
        for (const std::size_t source : sources)
            moved.push_back(std::move(all[source]));
        std::move(moved.begin(), moved.end(), all.data());
    }
};

template <class... T>
void permute(const indices &sources, const vqsort_options &options, mover<T>... movers) {
    const vqsort_array arrays[] = {movers.bytes()...};
    if constexpr ((moves_as_bytes<T> || ...))
        check(vqsort_permute(arrays, sizeof...(T), sources.size(), sources.data(), index_type,
                             &options));
    (movers.move(sources), ...);
}

/* ---- The calls ---- */

template <class T, class By> void sort(span<T> all, order<T, By> o) {
    using key = typename order<T, By>::key;
    if constexpr (order<T, By>::is_of_numbers) {
        check(vqsort_sort(all.data(), all.size(), type_of<T>(), &o.options));
    } else if constexpr (moves_as_bytes<T> && order<T, By>::key_is_inside && is_number<key>) {
        const auto address = [](const auto &x) {
            return reinterpret_cast<const char *>(std::addressof(x));
        };
        const auto offset = all.size() ? address(std::invoke(o.by, all[0])) - address(all[0]) : 0;
        check(vqsort_records(all.data(), all.size(), sizeof(T), static_cast<std::size_t>(offset),
                             type_of<key>(), &o.options));
    } else if constexpr (moves_as_bytes<T> && !has_columns<key> &&
                         alignof(T) <= alignof(std::max_align_t)) { // as the library's copies have
        detail::sort_by_calls(
            all, [&](const T &a, const T &b) { return o.compare(a, b); }, o.options);
    } else {
        const vqsort_options options = o.options;
        detail::permute(detail::first_indices(detail::view(all), all.size(), std::move(o)), options,
                        mover<T>(all));
    }
}

/* Gives the first k places their final elements, or only the last of those. */
template <class T, class By>
void settle(span<T> all, std::size_t k, bool only_last, order<T, By> o) {
    const std::size_t n = all.size();
    if constexpr (order<T, By>::is_of_numbers) {
        check(only_last ? vqsort_select(all.data(), n, k - 1, type_of<T>(), &o.options)
                        : vqsort_partial_sort(all.data(), n, k, type_of<T>(), &o.options));
    } else if constexpr (has_columns<typename order<T, By>::key>) {
        const vqsort_options options = o.options;
        indices sources = detail::first_indices(detail::view(all), k, std::move(o));
        std::vector<bool> taken(n);
        for (const std::size_t source : sources)
            taken[source] = true;
        sources.reserve(n);
        for (std::size_t i = 0; i < n; i++) {
            if (!taken[i])
                sources.push_back(i);
        }
        detail::permute(sources, options, mover<T>(all));
    } else {
        detail::sort(all, std::move(o));
    }
}

template <class... T> bool are_apart(span<T>... all) {
    std::pair<const void *, const void *> ends[] = {{all.data(), all.data() + all.size()}...};
    const std::less<const void *> before;
    for (auto *a = ends; a < std::end(ends); a++) {
        for (auto *b = ends; b < a; b++) {
            if (before(a->first, b->second) && before(b->first, a->second))
                return false;
        }
    }
    return true;
}

template <class Key, class... T>
void sort_by_key(const vqsort_options &options, span<Key> keys, span<T>... values) {
    require(((values.size() == keys.size()) && ...), "vq::sort_by_key: the sizes differ");
    require(detail::are_apart(keys, values...), "vq::sort_by_key: the ranges overlap");
    std::less<> less;
    const order<Key, itself> o = order_for<span<Key>>(less, options);
    if constexpr (sizeof...(T) == 0)
        detail::sort(keys, o);
    else if constexpr (is_number<Key> && sizeof...(T) == 1 && (moves_as_bytes<T> && ...))
        check(vqsort_by_key(keys.data(), values.data()..., keys.size(), sizeof(T)...,
                            type_of<Key>(), &o.options));
    else
        detail::permute(detail::first_indices(detail::view(keys), keys.size(), o), o.options,
                        mover<Key>(keys), mover<T>(values)...);
}

template <class Key, class Rest, std::size_t... I>
void sort_by_key_with_options(span<Key> keys, Rest rest, std::index_sequence<I...>) {
    detail::sort_by_key(std::get<sizeof...(I)>(rest), keys, detail::writable(std::get<I>(rest))...);
}

} // namespace vq::detail

#endif
