/* The inlined algorithms on the library's threads. Part of vqsort.hpp. */
#ifndef VQSORT_TEAM_HPP
#define VQSORT_TEAM_HPP

#include "vqsort_select.hpp"

#include <atomic>
#include <exception>
#include <numeric>

namespace vq::detail {

using indices = std::vector<std::size_t>;

/* The library would give no team to a sort, or to one pass, of fewer elements. */
inline constexpr std::size_t MIN_SHARED_SORT = 8192, MIN_SHARED_PASS = 65536;
/* Two for each thread of a large team. */
inline constexpr std::size_t MAX_PIECES = 512;

/* No exception may pass through the C library. This keeps the first, and then skips all work. */
class first_error {
    std::atomic<bool> failed{false};
    std::exception_ptr error;

  public:
    template <class Work> void guard(Work work) noexcept {
        try {
            if (!failed.load(std::memory_order_relaxed))
                work();
        } catch (...) {
            if (!failed.exchange(true))
                error = std::current_exception();
        }
    }
    void pass_on() const {
        if (error)
            std::rethrow_exception(error);
    }
};

/* As vqsort_parallel_for. A thread on its own gets all of [0, n) at once. */
template <class Body>
void parallel_for(std::size_t n, std::size_t bytes, const vqsort_options &options, Body body) {
    struct context {
        Body &body;
        first_error error;
    } shared{body, {}};
    const auto call = [](std::size_t begin, std::size_t end, void *argument) noexcept {
        context &c = *static_cast<context *>(argument);
        c.error.guard([&] { c.body(begin, end); });
    };
    check(vqsort_parallel_for(n, bytes, call, &shared, &options));
    shared.error.pass_on();
}

inline bool sorts_alone(std::size_t n, const vqsort_options &options) {
    constexpr std::size_t BYTES_PER_ELEMENT =
        256; // that are copied in the time that it takes to sort
    std::atomic<bool> alone{n < MIN_SHARED_SORT || options.threads == 1};
    if (!alone.load(std::memory_order_relaxed))
        detail::parallel_for(n, BYTES_PER_ELEMENT, options,
                             [&](std::size_t begin, std::size_t end) {
                                 if (end - begin == n)
                                     alone = true;
                             });
    return alone.load(std::memory_order_relaxed);
}

/* Unless the options fix it, it follows from where the stack lies. */
inline std::uint64_t seed_of(const vqsort_options &options) {
    return options.seed ? options.seed : detail::address_of(options);
}

/* The pieces of a pass over n elements. */
struct pieces {
    std::size_t n, count = std::clamp<std::size_t>(n / MIN_SHARED_SORT, 1, MAX_PIECES);

    std::size_t start(std::size_t piece) const {
        return n / count * piece + std::min(piece, n % count);
    }
    /* Calls `body` with ranges of them. */
    template <class T, class Body> void share(const vqsort_options &options, Body body) const {
        constexpr std::size_t BYTES_PER_COMPARISON = 16;
        if (n < MIN_SHARED_PASS || options.threads == 1)
            body(0, count);
        else
            detail::parallel_for(count, n / count * std::max(sizeof(T), BYTES_PER_COMPARISON),
                                 options, body);
    }
};

/* Each piece is partitioned on its own. Then the runs on the wrong side of the cut change places.
 */
struct partition_in_team {
    const vqsort_options &options;

    template <class It, class Test>
    cut operator()(view<It> all, Test goes_left, bool predictable) const {
        if (all.n < MIN_SHARED_PASS || options.threads == 1)
            return partition_alone{}(all, goes_left, predictable);
        const pieces p{all.n};
        std::size_t middles[MAX_PIECES];
        cut whole{0, all.n};
        bool alone = false;
        p.share<typename view<It>::type>(options, [&](std::size_t begin, std::size_t end) {
            if (end - begin == p.count) {
                whole = partition_alone{}(all, goes_left, predictable);
                alone = true;
                return;
            }
            for (std::size_t i = begin; i < end; i++)
                middles[i] = p.start(i) + partition_alone{}(all.part(p.start(i), p.start(i + 1)),
                                                            goes_left, predictable)
                                              .left;
        });
        if (!alone)
            whole.left = join(all, p, middles);
        return whole;
    }

    template <class It> std::size_t join(view<It> all, pieces p, const std::size_t *middles) const {
        std::size_t left = 0;
        for (std::size_t i = 0; i < p.count; i++)
            left += middles[i] - p.start(i);
        /* The misplaced elements up to each piece's end, before the cut and after it. */
        std::size_t early[MAX_PIECES], late[MAX_PIECES], misplaced = 0;
        for (std::size_t i = 0, after = 0; i < p.count; i++) {
            early[i] = misplaced += std::min(p.start(i + 1), left) - std::min(middles[i], left);
            late[i] = after += std::max(middles[i], left) - std::max(p.start(i), left);
        }
        const auto swap_runs = [&](std::size_t next, std::size_t end) {
            while (next < end) {
                const auto i = static_cast<std::size_t>(
                    std::upper_bound(early, early + p.count, next) - early);
                const auto j =
                    static_cast<std::size_t>(std::upper_bound(late, late + p.count, next) - late);
                std::size_t a = std::min(p.start(i + 1), left) - (early[i] - next);
                std::size_t b = middles[j] - (late[j] - next);
                for (const std::size_t stop = std::min({end, early[i], late[j]}); next < stop;
                     next++)
                    detail::exchange(all, a++, b++);
            }
        };
        detail::parallel_for(misplaced, 2 * sizeof(typename view<It>::type), options, swap_runs);
        return left;
    }
};

template <class It, class Ordering>
void select_in_team(view<It> all, std::size_t rank, const Ordering &o,
                    const vqsort_options &options) {
    random_places random{seed_of(options)};
    if (all.n <= max_insertion<typename view<It>::type> || !detail::finish_presorted(all, o))
        detail::select(all, rank, o, random, partition_in_team{options});
}

/* The library's samplesort, which calls back for whole buckets and for batches of elements. */
template <class T, class Ordering> struct inlined_sort {
    Ordering o;
    std::uint64_t seed;
    first_error error;

    static int compare(const void *a, const void *b, void *context) noexcept {
        inlined_sort &s = *static_cast<inlined_sort *>(context);
        bool greater = false;
        s.error.guard([&] {
            greater =
                s.o.less(s.o.key(*static_cast<const T *>(b)), s.o.key(*static_cast<const T *>(a)));
        });
        return greater;
    }

    static void sort(void *elements, std::size_t n, void *context) noexcept {
        inlined_sort &s = *static_cast<inlined_sort *>(context);
        s.error.guard([&] {
            detail::quicksort(view<T *>{static_cast<T *>(elements), n}, s.o, s.seed + n);
        });
    }

    VQSORT_FLATTEN_ static void search(const void *splitters, std::size_t count,
                                       const void *elements, std::size_t n, std::size_t *buckets,
                                       void *context) noexcept {
        inlined_sort &s = *static_cast<inlined_sort *>(context);
        s.error.guard([&, o = s.o] {
            for (std::size_t half = (count + 1) / 2; half > 0; half /= 2) {
                const T *middle = static_cast<const T *>(splitters) + half - 1;
                for (std::size_t i = 0; i < n; i++) {
                    const bool right = o.less(o.key(middle[buckets[i]]),
                                              o.key(static_cast<const T *>(elements)[i]));
                    buckets[i] += half & (0 - static_cast<std::size_t>(right));
                }
            }
        });
    }
};

/* Larger elements go faster by their indices, and the library's copies have no more alignment. */
template <class T>
inline constexpr bool suits_samplesort = moves_as_bytes<T> && sizeof(T) <= 1024 &&
                                         alignof(T) <= alignof(std::max_align_t);

template <class T, class Ordering>
void samplesort(view<T *> all, const Ordering &o, vqsort_options options) {
    if (all.n < MIN_SHARED_SORT && !is_watched(options))
        return detail::quicksort(all, o, seed_of(options));
    using calls = inlined_sort<T, Ordering>;
    calls context{o, seed_of(options), {}};
    const vqsort_inlined_ functions = {calls::compare, calls::sort, calls::search};
    check(vqsort_compare_inlined_(all.first, all.n, sizeof(T), &functions, &context, &options));
    context.error.pass_on();
}

/* As first_few::scan of all the elements. */
template <class It, class Ordering>
bool scan_in_team(first_few &best, view<It> all, const Ordering &o, const vqsort_options &options) {
    if (all.n < MIN_SHARED_PASS || options.threads == 1)
        return best.scan(all, 0, all.n, o);
    const pieces p{all.n};
    std::vector<first_few> lists;
    lists.reserve(p.count);
    while (lists.size() < p.count)
        lists.emplace_back(best.k);
    std::atomic<bool> complete{true};
    p.share<typename view<It>::type>(options, [&](std::size_t begin, std::size_t end) {
        if (complete && !lists[begin].scan(all, p.start(begin), p.start(end), o))
            complete = false;
    });
    for (const first_few &list : lists) {
        for (std::size_t i = 0;
             i < list.count &&
             (best.count < best.k || detail::less_at(all, list.at[i], best.at[best.k - 1], o));
             i++)
            best.add(all, list.at[i], o);
    }
    return complete;
}

/* The indices, in rising order, of the elements that do not come after the one at `bound` in their
 * stable order. */
template <class It, class Ordering>
VQSORT_FLATTEN_ indices list_up_to(view<It> all, std::size_t bound, const Ordering &o,
                                   const vqsort_options &options) {
    const auto &limit = o.key(all[bound]);
    const auto scan = [&, o](std::size_t begin, std::size_t end, indices &found) {
        const std::size_t middle = std::clamp(bound, begin, end);
        const auto ties = [&](std::size_t i) { return !o.less(limit, o.key(all[i])); };
        const auto wins = [&](std::size_t i) { return o.less(o.key(all[i]), limit); };
        for (std::size_t i = begin; (i = detail::find_first(i, middle, ties)) < middle; i++)
            found.push_back(i);
        const bool has_bound = begin <= bound && bound < end;
        if (has_bound)
            found.push_back(bound);
        for (std::size_t i = middle + has_bound; (i = detail::find_first(i, end, wins)) < end; i++)
            found.push_back(i);
    };
    const pieces p{all.n};
    std::vector<indices> lists(p.count);
    p.share<typename view<It>::type>(options, [&](std::size_t begin, std::size_t end) {
        indices found;
        found.reserve(64);
        scan(p.start(begin), p.start(end), found);
        lists[begin] = std::move(found);
    });
    for (std::size_t i = 1; i < p.count; i++)
        lists[0].insert(lists[0].end(), lists[i].begin(), lists[i].end());
    return std::move(lists[0]);
}

/* The indices up to a bound from a sample: the first k of the stable order, and hardly more. Fewer
 * than k if that does not pay. */
template <class It, class Stable, class Order>
indices list_candidates(view<It> all, std::size_t k, const Stable &stable, Order &o) {
    constexpr std::size_t MIN_SAMPLED = 64, ELEMENTS_PER_CANDIDATE = 4;
    indices found;
    if (all.n < MIN_SAMPLED || k >= all.n / ELEMENTS_PER_CANDIDATE)
        return found;
    random_places random{seed_of(o.options)};
    const sample_plan plan(all.n, k);
    indices sample(plan.size);
    for (std::size_t i = 0, step = all.n / plan.size; i < plan.size; i++)
        sample[i] = i * step + random.below(step);
    for (std::size_t rank = plan.rank; found.size() < k && rank < plan.size; rank = 2 * rank + 1) {
        detail::select(view<std::size_t *>{sample.data(), plan.size}, rank, stable, random,
                       partition_in_team{o.options});
        detail::with_ordering(
            o, [&](auto way) { found = detail::list_up_to(all, sample[rank], way, o.options); });
    }
    return found;
}

} // namespace vq::detail

#endif
