/* Quicksort on one thread, with the comparator inlined. Part of vqsort.hpp.
 *
 * Every loop is bounded by positions, and no element is out of the range when an exception leaves.
 * So a comparator that contradicts itself, or throws, loses nothing. */
#ifndef VQSORT_QUICKSORT_HPP
#define VQSORT_QUICKSORT_HPP

#include "vqsort_orders.hpp"

#include <algorithm>

/* For the loops that take the time: the comparator is inlined there, whatever the compiler's
 * budget. With a sanitizer's checks that would take minutes to compile. */
#ifdef __SANITIZE_ADDRESS__
#define VQSORT_FLATTEN_
#else
#define VQSORT_FLATTEN_ __attribute__((flatten, noinline))
#endif

namespace vq::detail {

/* Elements that move in a few instructions. */
template <class T> inline constexpr bool is_light = moves_as_bytes<T> && sizeof(T) <= 32;

/* Insertion sort mispredicts once for each element, and a partition several times in all. */
template <class T> inline constexpr std::size_t max_insertion = is_light<T> ? 28 : 16;

inline unsigned bit_width(std::uint64_t x) {
    return x ? 64 - static_cast<unsigned>(__builtin_clzll(x)) : 0;
}

/* A linear congruential generator, with Knuth's constants. */
struct random_places {
    std::uint64_t state;

    std::size_t below(std::size_t n) {
        state = state * 6364136223846793005U + 1442695040888963407U;
        return static_cast<std::size_t>((state >> 32) * std::min<std::uint64_t>(n, UINT32_MAX) >>
                                        32);
    }
};

template <class It> void exchange(view<It> all, std::size_t i, std::size_t j) {
    if (i != j)
        detail::swap_elements(all[i], all[j]);
}

template <class It, class Ordering>
bool less_at(view<It> all, std::size_t i, std::size_t j, const Ordering &o) {
    return o.less(o.key(all[i]), o.key(all[j]));
}

/* The first position in [begin, end) that passes the test, or `end`. */
template <class Test> std::size_t find_first(std::size_t begin, std::size_t end, Test test) {
    for (; end - begin >= 4; begin += 4) {
        if (test(begin))
            return begin;
        if (test(begin + 1))
            return begin + 1;
        if (test(begin + 2))
            return begin + 2;
        if (test(begin + 3))
            return begin + 3;
    }
    while (begin < end && !test(begin))
        begin++;
    return begin;
}

template <class It, class Ordering>
VQSORT_FLATTEN_ bool is_sorted(view<It> all, const Ordering &o) {
    return all.n < 2 || detail::find_first(1, all.n, [&](std::size_t i) {
                            return detail::less_at(all, i, i - 1, o);
                        }) == all.n;
}

/* ---- Short ranges, and the worst case ---- */

/* Moves the element at `hole` back among the sorted ones before it. It goes before the last. */
template <class It, class Ordering> void insert(view<It> all, std::size_t hole, const Ordering &o) {
    held<typename view<It>::type> taken(all[hole]);
    try {
        const auto &key = o.key(taken.element);
        do {
            detail::move_element(all[hole], all[hole - 1]);
        } while (--hole > 0 && o.less(key, o.key(all[hole - 1])));
    } catch (...) {
        detail::move_element(all[hole], taken.element);
        throw;
    }
    detail::move_element(all[hole], taken.element);
}

template <class It, class Ordering>
__attribute__((flatten)) void insertion_sort(view<It> all, const Ordering &o) {
    for (std::size_t i = 1; i < all.n; i++) {
        if (detail::less_at(all, i, i - 1, o))
            detail::insert(all, i, o);
    }
}

template <class It, class Ordering> void heapsort(view<It> all, const Ordering &o) {
    for (std::size_t unbuilt = all.n / 2, size = all.n; size > 1;) {
        if (unbuilt > 0)
            unbuilt--;
        else
            detail::exchange(all, 0, --size);
        for (std::size_t node = unbuilt, child; (child = 2 * node + 1) < size; node = child) {
            child += child + 1 < size && detail::less_at(all, child, child + 1, o);
            if (!detail::less_at(all, node, child, o))
                break;
            detail::exchange(all, node, child);
        }
    }
}

/* ---- Partitions ---- */

struct cut {
    std::size_t left; /* elements */
    std::size_t swaps;
};

/* Hoare's scheme, for answers that are easy to predict. */
template <class It, class Test>
VQSORT_FLATTEN_ cut partition_by_branches(view<It> all, Test goes_left) {
    for (std::size_t begin = 0, end = all.n, swaps = 0;; swaps++) {
        begin = detail::find_first(begin, end, [&](std::size_t i) { return !goes_left(all[i]); });
        if (begin == end)
            return {begin, swaps};
        const view<It> rest = all.part(end - 1, end);
        end -= 1 + detail::find_first(0, end - begin - 1, [&](std::size_t i) {
                   return goes_left(*(rest.first + -static_cast<difference_of<It>>(i)));
               });
        if (begin == end)
            return {begin, swaps};
        detail::swap_elements(all[begin++], all[end]);
    }
}

/* BlockQuicksort (Edelkamp and Weiss): it lists the misplaced elements of a block at each end
 * without a branch, and then swaps them in pairs. */
template <class It, class Test>
VQSORT_FLATTEN_ cut partition_by_blocks(view<It> all, Test goes_left) {
    constexpr std::size_t BLOCK = 128;
    std::uint16_t left[BLOCK], right[BLOCK];
    std::size_t begin = 0, end = all.n, left_base = 0, right_base = 0, swaps = 0;
    std::size_t left_next = 0, left_count = 0, right_next = 0, right_count = 0;
    while (begin < end) {
        if (left_next == left_count) {
            const std::size_t n =
                std::min(BLOCK, (end - begin) / (right_next == right_count ? 2 : 1));
            left_base = begin, left_next = left_count = 0;
#pragma GCC unroll 4
            for (std::size_t i = 0; i < n; i++) {
                left[left_count] = static_cast<std::uint16_t>(i);
                left_count += !goes_left(all[left_base + i]);
            }
            begin += n;
        }
        if (right_next == right_count) {
            const std::size_t n = std::min(BLOCK, end - begin);
            right_base = end - 1, right_next = right_count = 0;
#pragma GCC unroll 4
            for (std::size_t i = 0; i < n; i++) {
                right[right_count] = static_cast<std::uint16_t>(i);
                right_count += goes_left(all[right_base - i]);
            }
            end -= n;
        }
        const std::size_t pairs = std::min(left_count - left_next, right_count - right_next);
        for (std::size_t i = 0; i < pairs; i++)
            detail::swap_elements(all[left_base + left[left_next + i]],
                                  all[right_base - right[right_next + i]]);
        left_next += pairs, right_next += pairs, swaps += pairs;
    }
    swaps += left_count - left_next + right_count - right_next;
    while (left_count > left_next)
        detail::exchange(all, left_base + left[--left_count], --begin);
    while (right_count > right_next)
        detail::exchange(all, right_base - right[--right_count], begin++);
    return {begin, swaps};
}

/* Lomuto's scheme without a branch. It moves every element, but has only one loop to mispredict. */
template <class It, class Test>
VQSORT_FLATTEN_ cut partition_by_swaps(view<It> all, Test goes_left) {
    using T = typename view<It>::type;
    std::size_t left = 0;
    for (std::size_t i = 0; i < all.n; i++) {
        const bool goes = goes_left(all[i]);
        /* Whole, as a copy field by field would stall the next wide load. */
        const held<T, true> taken(all[i]);
        detail::move_bytes(all[i], all[left]);
        detail::move_bytes(all[left], taken.element);
        left += goes;
    }
    return {left, all.n};
}

struct partition_alone {
    template <class It, class Test>
    cut operator()(view<It> all, Test goes_left, bool predictable) const {
        constexpr std::size_t MAX_SWAPPED = 256;
        if (predictable)
            return detail::partition_by_branches(all, goes_left);
        if constexpr (std::is_pointer_v<It> && is_light<typename view<It>::type>) {
            if (all.n <= MAX_SWAPPED)
                return detail::partition_by_swaps(all, goes_left);
        }
        return detail::partition_by_blocks(all, goes_left);
    }
};

/* A range of a Quicksort, and what the split that made it has shown. */
struct task {
    std::size_t begin, end;
    unsigned levels_left;
    bool predictable; /* few elements were misplaced */

    std::size_t size() const {
        return end - begin;
    }
};

inline task first_task(std::size_t n) {
    return {0, n, 3 * bit_width(n) + 4, false};
}

struct halves {
    task left, right;
    bool in_order; /* no element was misplaced */
};

/* By the range's first element, which ends up between the halves. The element before a range is no
 * greater than any in it; a pivot that ties with that is the least, and all its ties are finished.
 */
template <class It, class Ordering, class Partition>
halves split(view<It> all, task range, const Ordering &o, const Partition &partition) {
    using T = typename view<It>::type;
    const view<It> rest = all.part(range.begin + 1, range.end);
    const auto &pivot = o.key(all[range.begin]);
    const unsigned levels = range.levels_left - 1;
    if (range.begin > 0 && !o.less(o.key(all[range.begin - 1]), pivot)) {
        const cut ties = partition(
            rest, [&, o](const T &x) { return !o.less(pivot, o.key(x)); }, false);
        return {{0, 0, 0, false}, {range.begin + 1 + ties.left, range.end, levels, false}, false};
    }
    const cut c = partition(
        rest, [&, o](const T &x) { return o.less(o.key(x), pivot); }, range.predictable);
    const std::size_t middle = range.begin + c.left;
    detail::exchange(all, range.begin, middle);
    /* A misprediction costs as much as listing so many elements. */
    constexpr std::size_t ELEMENTS_PER_SWAP = 8;
    const bool predictable = c.swaps * ELEMENTS_PER_SWAP < std::min(c.left, rest.n - c.left);
    return {{range.begin, middle, levels, predictable},
            {middle + 1, range.end, levels, predictable},
            c.swaps == 0};
}

/* ---- Quicksort ---- */

template <class It, class Ordering>
std::size_t median_of_3(view<It> all, std::size_t a, std::size_t b, std::size_t c,
                        const Ordering &o) {
    const bool ab = detail::less_at(all, a, b, o), bc = detail::less_at(all, b, c, o);
    const std::size_t outer = ab == detail::less_at(all, a, c, o) ? c : a;
    return ab == bc ? b : outer;
}

/* Moves a median of 3, or of 3 medians, to the front. A `Skewed` one is of 3 lesser keys of two: a
 * comparator with a branch inside then mispredicts less (Kaligosi and Sanders). */
template <bool Skewed, class It, class Ordering>
VQSORT_FLATTEN_ void choose_pivot(view<It> all, const Ordering &o, random_places &random) {
    constexpr std::size_t MIN_NINTHER = 64;
    const std::size_t third = all.n / 3, step = third / 3;
    const bool ninther = all.n >= MIN_NINTHER;
    std::size_t picks[3], at = random.below(ninther ? step : third);
    for (std::size_t &pick : picks) {
        if (!ninther)
            pick = at;
        else if (Skewed)
            pick = at + step * detail::less_at(all, at + step, at, o);
        else
            pick = detail::median_of_3(all, at, at + step, at + 2 * step, o);
        at += third;
    }
    detail::exchange(all, 0, detail::median_of_3(all, picks[0], picks[1], picks[2], o));
}

template <class It, class Ordering>
void sort_task(view<It> all, task range, const Ordering &o, random_places &random) {
    using T = typename view<It>::type;
    while (range.size() > max_insertion<T>) {
        if (range.levels_left == 0)
            return detail::heapsort(all.part(range.begin, range.end), o);
        detail::choose_pivot<is_light<T>>(all.part(range.begin, range.end), o, random);
        halves h = detail::split(all, range, o, partition_alone{});
        if (h.in_order && detail::is_sorted(all.part(range.begin, range.end), o))
            return;
        if (h.left.size() > h.right.size())
            std::swap(h.left, h.right);
        detail::sort_task(all, h.left, o, random);
        range = h.right;
    }
    detail::insertion_sort(all.part(range.begin, range.end), o);
}

/* Whether keys at even steps rise. */
template <class It, class Ordering> bool looks_sorted(view<It> all, const Ordering &o) {
    constexpr std::size_t PROBES = 8;
    const std::size_t step = all.n / PROBES;
    unsigned rises = 0;
    for (std::size_t i = 1; i < PROBES; i++)
        rises += detail::less_at(all, (i - 1) * step + step / 2, i * step + step / 2, o);
    return rises == PROBES - 1;
}

/* Finishes a range that rises or falls throughout. Any other is soon given up. */
template <class It, class Ordering>
VQSORT_FLATTEN_ bool finish_presorted(view<It> all, const Ordering &o) {
    if (!detail::less_at(all, all.n - 1, 0, o))
        return detail::is_sorted(all, o);
    const auto rises = [&](std::size_t i) { return detail::less_at(all, i - 1, i, o); };
    if (detail::find_first(1, all.n, rises) < all.n)
        return false;
    for (std::size_t i = 0; i < all.n / 2; i++)
        detail::exchange(all, i, all.n - 1 - i);
    return true;
}

template <class It, class Ordering>
void quicksort(view<It> all, const Ordering &o, std::uint64_t seed) {
    random_places random{seed};
    task whole = first_task(all.n);
    if (all.n > max_insertion<typename view<It>::type>) {
        if (detail::finish_presorted(all, o))
            return;
        whole.predictable = detail::looks_sorted(all, o);
    }
    detail::sort_task(all, whole, o, random);
}

} // namespace vq::detail

#endif
