/* Selection on one thread, with the comparator inlined. Part of vqsort.hpp. */
#ifndef VQSORT_SELECT_HPP
#define VQSORT_SELECT_HPP

#include "vqsort_quicksort.hpp"

namespace vq::detail {

/* ---- Floyd and Rivest's SELECT ---- */

/* A sample of n elements, and the rank in it that most likely lies just past `rank`, seen from the
 * nearer end. Its size balances selecting in it against what is left after the partition. */
struct sample_plan {
    std::size_t size, rank;

    sample_plan(std::size_t n, std::size_t wanted) {
        const std::size_t near = std::min(wanted, n - 1 - wanted);
        const unsigned bits =
            std::max((bit_width(n) - 1) / 2, (bit_width(n) + bit_width(near)) / 3);
        size = std::size_t{1} << bits;
        const std::size_t expected = near / (n >> bits);
        const std::size_t margin = std::size_t{1} << (bit_width(expected) + 1) / 2;
        const std::size_t past = std::min(expected + margin, size / 2 + margin / 2);
        rank = near == wanted ? past : size - 1 - past;
    }
};

/* Moves ties of the element before the range to its front, until they pass the rank. Returns where
 * they end. */
template <class It, class Ordering>
VQSORT_FLATTEN_ std::size_t gather_ties(view<It> all, task range, std::size_t rank,
                                        const Ordering &o) {
    const auto &least = o.key(all[range.begin - 1]);
    const auto ties = [&](std::size_t i) { return !o.less(least, o.key(all[i])); };
    for (std::size_t i = range.begin;
         range.begin <= rank && (i = detail::find_first(i, range.end, ties)) < range.end; i++)
        detail::exchange(all, range.begin++, i);
    return range.begin;
}

template <class It, class Ordering, class Partition>
void select(view<It> all, std::size_t rank, const Ordering &o, random_places &random,
            const Partition &partition) {
    /* With one element in so many on a side, branches are predicted well enough. */
    constexpr std::size_t MAX_SELECTED_BY_INSERTION = 12, MIN_PROBED = 64, MIN_SAMPLED = 256,
                          LOPSIDED = 32;
    /* Only so often is the look of order trusted, since it proves nothing. */
    unsigned guesses = 4;
    task range = first_task(all.n);
    while (range.size() > MAX_SELECTED_BY_INSERTION) {
        const view<It> part = all.part(range.begin, range.end);
        if (range.levels_left == 0)
            return detail::heapsort(part, o);
        if (part.n >= MIN_PROBED && guesses > 0 && detail::looks_sorted(part, o)) {
            guesses--;
            const std::size_t wanted = rank - range.begin, margin = bit_width(part.n);
            const std::size_t near = wanted < part.n / 2 ? wanted + margin : wanted - margin - 2;
            detail::exchange(part, 0, detail::median_of_3(part, near, near + 1, near + 2, o));
            range.predictable = true;
        } else if (part.n < MIN_SAMPLED) {
            detail::choose_pivot<false>(part, o, random);
        } else {
            const sample_plan plan(part.n, rank - range.begin);
            for (std::size_t i = 0, step = part.n / plan.size; i < plan.size; i++)
                detail::exchange(part, i, i * step + random.below(step));
            detail::select(part.part(0, plan.size), plan.rank, o, random, partition);
            detail::exchange(part, 0, plan.rank);
            range.predictable |= std::min(plan.rank, plan.size - plan.rank) * LOPSIDED < plan.size;
        }
        if (range.begin > 0 && (rank - range.begin) * LOPSIDED < part.n &&
            !detail::less_at(all, range.begin - 1, range.begin, o)) {
            range.levels_left--;
            if ((range.begin = detail::gather_ties(all, range, rank, o)) > rank)
                return;
            continue;
        }
        const halves h = detail::split(all, range, o, partition);
        if (rank >= h.left.end && rank < h.right.begin)
            return;
        range = rank < h.left.end ? h.left : h.right;
    }
    detail::insertion_sort(all.part(range.begin, range.end), o);
}

/* ---- The first few ---- */

/* With more, moving them up at each new one takes longer than a selection does. */
inline constexpr std::size_t MAX_FEW = 32;

/* The indices of the first k elements that it has been shown, in their stable order. */
struct first_few {
    std::size_t k, count = 0;
    std::size_t at[MAX_FEW];

    explicit first_few(std::size_t wanted) : k(wanted) {}

    /* It comes after all that were shown, and belongs in the list. */
    template <class It, class Ordering>
    void add(view<It> all, std::size_t index, const Ordering &o) {
        const auto &key = o.key(all[index]);
        count += count < k;
        std::size_t place = count - 1;
        for (; place > 0 && o.less(key, o.key(all[at[place - 1]])); place--)
            at[place] = at[place - 1];
        at[place] = index;
    }

    /* Gives up, and returns false, if far more come in than would by chance. */
    template <class It, class Ordering>
    VQSORT_FLATTEN_ bool scan(view<It> all, std::size_t begin, std::size_t end, const Ordering &o) {
        std::size_t next = begin;
        while (next < end && count < k)
            add(all, next++, o);
        for (std::size_t added = 0; next < end; next++) {
            const auto &bound = o.key(all[at[k - 1]]);
            next = detail::find_first(next, end,
                                      [&](std::size_t i) { return o.less(o.key(all[i]), bound); });
            if (next == end)
                break;
            /* Of m random elements, k ln(m / k) come in. */
            if (++added > (k + 2) * (bit_width(next - begin) - bit_width(k) + 1))
                return false;
            add(all, next, o);
        }
        return true;
    }

    template <class It> void move_to_front(view<It> all) {
        for (std::size_t i = 0; i < k; i++) {
            while (at[i] < i) // it has been displaced
                at[i] = at[at[i]];
            detail::exchange(all, i, at[i]);
        }
    }
};

} // namespace vq::detail

#endif
