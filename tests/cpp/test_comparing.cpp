/* The inlined sort and selections: their results, and how often they call `by`. */
#include "common.hpp"

#include <random>

namespace {

struct item {
    double key;
    std::size_t id;
};

using items = std::vector<item>;
constexpr unsigned SHAPES = 7;

items make_items(std::size_t n, unsigned shape) {
    std::mt19937 random(static_cast<unsigned>(n) + shape);
    items made;
    for (std::size_t i = 0; i < n; i++) {
        const std::size_t any = random(), keys[SHAPES] = {any,
                                                          any % 3,
                                                          i,
                                                          n - i,
                                                          any % 50 ? i : any % n,
                                                          std::min(i, n - i),
                                                          any % 20 ? 0 : any};
        made.push_back({static_cast<double>(keys[shape]), i});
    }
    return made;
}

std::vector<double> keys_of(const items &all, std::size_t count) {
    std::vector<double> keys;
    for (std::size_t i = 0; i < count; i++)
        keys.push_back(all[i].key);
    return keys;
}

bool has_all(const items &all, const items &input) {
    std::vector<bool> seen(input.size());
    for (const item &x : all) {
        if (seen[x.id] || x.key != input[x.id].key)
            return false;
        seen[x.id] = true;
    }
    return true;
}

/* One type for all, which keeps the build short. */
using comparator = std::function<bool(const item &, const item &)>;

bool by_key(const item &a, const item &b) {
    return a.key < b.key;
}

vq::options with_threads(int threads) {
    vq::options options{};
    options.threads = threads;
    options.seed = 1;
    return options;
}

void check_selections(const items &input, const items &sorted, std::size_t k, vq::options options) {
    const comparator less = by_key;
    items v = input;
    vq::nth_element(v, k, less, options);
    bool parted = v[k].key == sorted[k].key;
    for (std::size_t i = 0; i < v.size(); i++)
        parted &= i < k ? v[i].key <= v[k].key : v[i].key >= v[k].key;
    ck_assert(parted && has_all(v, input));
    vq::partial_sort(v = input, k, less, options);
    ck_assert(keys_of(v, k) == keys_of(sorted, k) && has_all(v, input));
    const auto best =
        vq::top_k(input, k, comparator([](auto &a, auto &b) { return by_key(b, a); }), options);
    ck_assert(std::equal(best.indices.begin(), best.indices.end(), sorted.begin(),
                         sorted.begin() + static_cast<long>(k),
                         [](std::size_t index, const item &x) { return index == x.id; }));
}

START_TEST(against_the_standard_library) {
    for (unsigned shape = 0; shape < SHAPES; shape++) {
        for (const std::size_t n : {1, 13, 29, 70, 300, 3000, 70001}) {
            const vq::options options = with_threads(3);
            const items input = make_items(n, shape);
            items sorted = input, v = input;
            std::stable_sort(sorted.begin(), sorted.end(), by_key);
            vq::sort(v, comparator(by_key), options);
            ck_assert(keys_of(v, n) == keys_of(sorted, n) && has_all(v, input));
            for (const std::size_t k :
                 {std::size_t{0}, std::size_t{10}, std::size_t{40}, n / 9, n / 2, n - 1}) {
                if (k < n && (n < 10000 || k == 10 || k == (shape % 2 ? 40 : n / 9)))
                    check_selections(input, sorted, k, options);
            }
        }
    }
}
END_TEST

START_TEST(selections_do_linear_work) {
    constexpr std::size_t N = 30000;
    std::size_t calls = 0;
    const comparator less = [&](const item &a, const item &b) { return calls++, by_key(a, b); };
    const auto expect_at_most = [&](double each) {
        ck_assert_double_le(static_cast<double>(std::exchange(calls, 0)) / N, each);
    };
    for (unsigned shape = 0; shape < SHAPES; shape++) {
        const items input = make_items(N, shape);
        items v = input;
        vq::nth_element(v, N / 2, less, with_threads(1));
        expect_at_most(4);
        for (const std::size_t k : {10, 100}) {
            vq::partial_sort(v = input, k, less, with_threads(1));
            expect_at_most(2.5);
            (void)vq::top_k(input, k, less, with_threads(1));
            expect_at_most(2.5);
        }
    }
}
END_TEST

START_TEST(a_sort_asks_for_each_key_once) {
    items v = make_items(1000, 0);
    std::size_t calls = 0;
    vq::sort(v, [&](const item &x) { return calls++, std::to_string(x.key + 1e10); });
    ck_assert(calls == v.size() && std::is_sorted(v.begin(), v.end(), by_key));
}
END_TEST

/* McIlroy's adversary fixes each key as late as it can. */
START_TEST(the_worst_case_is_n_log_n) {
    constexpr std::size_t N = 4096, LOG_N = 12;
    std::vector<std::size_t> keys(N, N);
    std::size_t fixed = 0, candidate = 0, calls = 0;
    keys[1] = fixed++;
    items v = make_items(N, 0);
    vq::sort(v, comparator([&](const item &a, const item &b) {
                 calls++;
                 if (keys[a.id] == N && keys[b.id] == N)
                     keys[a.id == candidate ? a.id : b.id] = fixed++;
                 candidate = keys[a.id] == N ? a.id : keys[b.id] == N ? b.id : candidate;
                 return keys[a.id] < keys[b.id];
             }));
    ck_assert(calls > 2 * N * LOG_N && calls < 6 * N * LOG_N);
    ck_assert(std::is_sorted(v.begin(), v.end(),
                             [&](auto a, auto b) { return keys[a.id] < keys[b.id]; }));
}
END_TEST

START_TEST(a_broken_comparator_loses_nothing) {
    for (const std::size_t n : {20, 500, 70001}) {
        const items input = make_items(n, 0);
        for (const std::size_t limit : {std::size_t{3}, n - 1, SIZE_MAX}) {
            std::atomic<std::size_t> calls{0};
            const comparator broken = [&](const item &, const item &) {
                const std::size_t call = calls++;
                return call == limit ? throw std::range_error("enough") : call * 40503 % 7 < 3;
            };
            const auto survives = [&](auto call) {
                items v = input;
                calls = 0;
                ck_assert(throws<std::range_error>([&] { call(v); }) == (limit < SIZE_MAX) &&
                          has_all(v, input));
            };
            survives([&](items &v) { vq::sort(v, broken, with_threads(3)); });
            survives([&](items &v) { vq::nth_element(v, n / 2, broken, with_threads(3)); });
            survives([&](items &v) { vq::partial_sort(v, 5, broken, with_threads(3)); });
        }
    }
}
END_TEST

/* The selections compare numbers themselves, and must agree with the vector path. */
template <class Key> void check_special_keys(std::initializer_list<Key> special) {
    struct row {
        Key key;
    };
    std::vector<row> rows;
    for (std::size_t i = 0; i < 12; i++)
        rows.push_back({special.begin()[i * 5 % special.size()]});
    for (unsigned bits = 0; bits < 4; bits++) {
        vq::options options{};
        options.nan_first = bits & 1, options.min_is_missing = bits & 2, options.descending = true;
        auto order = vq::argsort(rows, &row::key, options);
        order.pop_back();
        ck_assert(vq::top_k(rows, order.size(), &row::key, options).indices == order);
        options.descending = false, options.stable = true;
        order = vq::argsort(rows, &row::key, options);
        auto v = rows;
        vq::partial_sort(v, 11, &row::key, options);
        for (std::size_t i = 0; i < 11; i++)
            ck_assert_mem_eq(&v[i], &rows[order[i]], sizeof(row));
    }
}

START_TEST(nans_zeros_and_missing_keys) {
    using limits = std::numeric_limits<float>;
    check_special_keys<float>({NAN, -NAN, 0.F, -0.F, limits::denorm_min(), -limits::infinity(), 1});
    check_special_keys<std::int16_t>({INT16_MIN, INT16_MAX, INT16_MIN + 1, 0});
}
END_TEST

} // namespace

int main() {
    return run_tests("comparators",
                     {against_the_standard_library, selections_do_linear_work,
                      a_sort_asks_for_each_key_once, the_worst_case_is_n_log_n,
                      a_broken_comparator_loses_nothing, nans_zeros_and_missing_keys});
}
