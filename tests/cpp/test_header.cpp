/* vqsort.hpp against the standard library. */
#include "common.hpp"

#include <array>
#include <cstdint>
#include <limits>
#include <memory_resource>
#include <random>
#if __cplusplus >= 202002L
#include <span>
#endif

namespace {

const std::size_t sizes[] = {0, 1, 2, 100, 9000};
constexpr std::size_t TEAM_SIZE = 300000;

enum class level : std::int16_t {};

struct particle {
    double x;
    std::int32_t cell;
    std::uint32_t id;

    std::int32_t depth() const {
        return -cell;
    }
    bool operator==(const particle &other) const {
        return x == other.x && cell == other.cell && id == other.id;
    }
};

struct named {
    std::string name;
    int rank;

    bool operator==(const named &other) const {
        return name == other.name && rank == other.rank;
    }
};

/* Knows its own address, so a move as bytes shows. */
struct pinned {
    int key;
    const pinned *self = this;

    explicit pinned(int k) : key(k) {}
    pinned(const pinned &other) : key(other.key) {}
    pinned &operator=(const pinned &other) { // NOLINT(bugprone-unhandled-self-assignment)
        key = other.key;
        return *this;
    }
};

template <class Make> auto generate(std::size_t n, Make make) {
    std::mt19937 random(static_cast<unsigned>(n));
    std::vector<decltype(make(0, 0U))> made;
    made.reserve(n);
    for (unsigned i = 0; i < n; i++)
        made.push_back(make(static_cast<int>(random() % 201) - 100, i));
    return made;
}

template <class T> T number(int value, unsigned) {
    return static_cast<T>(value);
}

particle make_particle(int value, unsigned i) {
    return {value * 0.5, value, i};
}

/* Short names lie inside the string, and long ones on the heap. */
named make_named(int value, unsigned i) {
    return {std::string(i % 30, 'x') + std::to_string(i), value};
}

vq::options descending() {
    vq::options options{};
    options.descending = true;
    return options;
}

/* The reference. One instance serves all types, which keeps the build short. */
using index_less = std::function<bool(std::size_t, std::size_t)>;
std::vector<std::size_t> stable_order(std::size_t n, const index_less &less) {
    std::vector<std::size_t> order(n);
    std::iota(order.begin(), order.end(), std::size_t{0});
    std::stable_sort(order.begin(), order.end(), less);
    return order;
}

template <class T>
std::vector<T> gathered(const std::vector<T> &all, const std::vector<std::size_t> &order) {
    std::vector<T> result;
    result.reserve(order.size());
    for (const std::size_t i : order)
        result.push_back(all[i]);
    return result;
}

/* Every call with `by`, where `less` is the order that it stands for. */
template <class Make, class By, class Less> void check_calls(Make make, By by, Less less) {
    for (const std::size_t n : sizes) {
        const auto input = generate(n, make);
        const auto rising =
            stable_order(n, [&](auto i, auto j) { return less(input[i], input[j]); });
        auto falling = stable_order(n, [&](auto i, auto j) { return less(input[j], input[i]); });
        const auto sorted = gathered(input, rising);
        const auto settled = [&](const auto &v, std::size_t first, std::size_t last) {
            while (first < last && !less(v[first], sorted[first]) && !less(sorted[first], v[first]))
                first++;
            ck_assert_uint_eq(first, last);
            ck_assert(n > 100 || std::is_permutation(v.begin(), v.end(), input.begin()));
        };
        ck_assert(vq::argsort(input, by) == rising);
        auto v = input;
        vq::stable_sort(v, by);
        ck_assert(v == sorted);
        vq::stable_sort(v = input, by, descending());
        ck_assert(v == gathered(input, falling));
        vq::sort(v = input, by);
        settled(v, 0, n);
        const std::size_t k = n / 7;
        vq::partial_sort(v = input, k, by);
        settled(v, 0, k);
        falling.resize(k);
        const auto [values, indices] = vq::top_k(input, k, by);
        ck_assert(indices == falling && values == gathered(input, falling));
        if (n == 0)
            continue;
        vq::nth_element(v = input, k, by);
        settled(v, k, k + 1);
        bool parted = true;
        for (std::size_t i = 0; i < n; i++)
            parted &= i < k ? !less(v[k], v[i]) : !less(v[i], v[k]);
        ck_assert(parted);
    }
}

template <class T> void check_number() {
    T keys[] = {T(3), T(-1), T(0), T(100), T(-7)};
    vq::sort(keys);
    ck_assert(std::is_sorted(keys, keys + 5) && keys[0] == (T(-7) < T(0) ? T(-7) : T(0)));
}

START_TEST(sorts_numbers) {
    check_number<bool>();
    check_number<char>();
    check_number<std::byte>();
    check_number<char16_t>();
    check_number<wchar_t>();
    check_number<unsigned>();
    check_number<long>();
    check_number<unsigned long long>();
    check_number<float>();
    check_number<long double>();
#ifdef __SIZEOF_INT128__
    check_number<vqsort_int128_>();
    check_number<vqsort_uint128_>();
#endif
    check_calls(number<double>, std::less<>{}, std::less<>{});
    check_calls(number<level>, std::greater<level>{}, std::greater<>{});
}
END_TEST

START_TEST(sorts_by_keys) {
    const auto by_cell = [](const particle &a, const particle &b) { return a.cell < b.cell; };
    const auto by_depth = [&](const particle &a, const particle &b) { return by_cell(b, a); };
    check_calls(make_particle, &particle::cell, by_cell);
    check_calls(make_particle, &particle::depth, by_depth);
    check_calls(make_particle, by_depth, by_depth);
    check_calls(
        make_particle, [](const auto &p) { return std::tie(p.cell, p.x); }, by_cell);
    check_calls(
        [](int value, unsigned i) { return std::pair<std::int8_t, long>(value, 3 - i % 7L); },
        std::greater<>{}, std::greater<>{});
}
END_TEST

START_TEST(moves_objects) {
    check_calls(make_named, &named::rank, [](auto &a, auto &b) { return a.rank < b.rank; });
    check_calls(make_named, &named::name, [](auto &a, auto &b) { return a.name < b.name; });

    auto owners = generate(500, [](int value, unsigned i) {
        return std::make_unique<particle>(make_particle(value, i));
    });
    vq::sort(owners, &particle::cell);
    ck_assert(std::is_sorted(owners.begin(), owners.end(),
                             [](auto &a, auto &b) { return a->cell < b->cell; }));

    auto objects = generate(500, [](int value, unsigned) { return pinned(value); });
    vq::sort(objects, &pinned::key);
    for (std::size_t i = 1; i < objects.size(); i++)
        ck_assert(objects[i].self == &objects[i] && objects[i - 1].key <= objects[i].key);
}
END_TEST

template <class T> void check_floats() {
    const T nan = std::numeric_limits<T>::quiet_NaN();
    const std::vector<T> keys = {nan, 0.0, 1.0, -nan, -0.0};
    using order = std::vector<std::size_t>;
    ck_assert(vq::argsort(keys) == order({1, 4, 2, 0, 3}));
    ck_assert(vq::argsort(keys, std::greater<>{}) == order({2, 1, 4, 0, 3}));
    ck_assert(vq::top_k(keys, 2).indices == order({2, 1}));
    vq::options options{};
    options.nan_first = true;
    ck_assert(vq::argsort(keys, options) == order({0, 3, 1, 4, 2}));
    auto v = keys;
    vq::stable_sort(v);
    ck_assert(!std::signbit(v[0]) && std::signbit(v[1]) && !std::signbit(v[3]) &&
              std::signbit(v[4]));
}

START_TEST(ties_by_value) {
    check_floats<float>();
    check_floats<long double>();
}
END_TEST

START_TEST(takes_any_contiguous_range) {
    int plain[] = {3, 2, 1, 0};
    vq::sort(plain, plain + 3);
    ck_assert(plain[0] == 1 && plain[2] == 3 && plain[3] == 0);
    std::array<int, 3> array = {2, 3, 1};
    vq::stable_sort(array.begin(), array.end(), std::greater<>{});
    ck_assert((array == std::array{3, 2, 1}));
    std::pmr::vector<int> pooled = {5, 4, 6};
    vq::sort(pooled.begin(), pooled.end(), descending());
    ck_assert(pooled[0] == 6 && pooled[2] == 4);
    vq::sort(pooled.end(), pooled.end());
    std::string word = "vqsort";
    vq::stable_sort(word.begin(), word.end());
    ck_assert(word == "oqrstv");
    vq::sort(plain, {});
    ck_assert_int_eq(plain[0], 0);
#if __cplusplus >= 202002L
    vq::sort(std::span(plain).first(2), std::ranges::greater{});
    ck_assert(plain[0] == 1 && plain[1] == 0 && plain[2] == 2);
#endif
}
END_TEST

START_TEST(tells_bound_keys_from_bound_comparators) {
    using namespace std::placeholders;
    std::vector<int> keys = {9, 1, 4, 7};
    vq::sort(keys, std::bind(std::modulus<>{}, _1, 5));
    ck_assert(keys[0] == 1 && keys[1] == 7);
    vq::sort(keys, std::bind(std::less<>{}, _2, _1));
    ck_assert((keys == std::vector{9, 7, 4, 1}));
}
END_TEST

START_TEST(sorts_arrays_by_key) {
    for (const std::size_t n : sizes) {
        const auto cells = generate(n, number<int>);
        const auto particles = generate(n, make_particle);
        const auto names = generate(n, make_named);
        const auto order = stable_order(n, [&](auto i, auto j) { return cells[i] > cells[j]; });
        vq::options options = descending();
        options.stable = true;
        auto c = cells;
        auto p = particles;
        auto s = names;
        vq::sort_by_key(c, p, s, options);
        ck_assert(c == gathered(cells, order) && p == gathered(particles, order) &&
                  s == gathered(names, order));
        vq::sort_by_key(c = cells, p = particles, options);
        ck_assert(p == gathered(particles, order));
        vq::sort_by_key(c, s);
        for (std::size_t i = 0; i < n; i++)
            ck_assert(c[i] == s[i].rank && c[i] == cells[order[n - 1 - i]]);
        vq::sort_by_key(c, options);
        ck_assert(c == gathered(cells, order));
    }
    std::string words[] = {"pear", "fig"};
    double places[2][3] = {{1, 2, 3}, {4, 5, 6}};
    vq::sort_by_key(words, places);
    ck_assert(words[0] == "fig" && places[0][2] == 6 && places[1][0] == 1);
}
END_TEST

template <std::size_t Alignment> void check_alignment() {
    struct alignas(Alignment) wide {
        int key;
    };
    auto v = generate(TEAM_SIZE / 4, [](int value, unsigned) { return wide{value}; });
    std::atomic<bool> aligned{true};
    vq::sort(v, [&](const wide &a, const wide &b) {
        if ((reinterpret_cast<std::uintptr_t>(&a) | reinterpret_cast<std::uintptr_t>(&b)) %
            Alignment)
            aligned = false;
        return a.key < b.key;
    });
    ck_assert(aligned && v.front().key == -100 && v.back().key == 100);
}

START_TEST(comparators_get_aligned_elements) {
    check_alignment<alignof(std::max_align_t)>();
    check_alignment<256>();
}
END_TEST

START_TEST(a_throwing_comparator_loses_nothing) {
    const auto input = generate(TEAM_SIZE, make_particle);
    vq::options options{};
    options.threads = 2;
    for (const long limit : {0L, 1000000L}) {
        std::atomic<long> calls{0};
        auto v = input;
        ck_assert(throws<std::range_error>([&] {
            vq::sort(
                v,
                [&](const particle &a, const particle &b) {
                    return calls++ < limit ? a.x < b.x : throw std::range_error("enough");
                },
                options);
        }));
        vq::sort(v, &particle::id, options);
        ck_assert(v == input);
    }
}
END_TEST

START_TEST(bad_arguments_throw) {
    const std::vector<int> input = {3, 1, 2};
    const auto refused = [](auto call) { ck_assert(throws<std::invalid_argument>(call)); };
    std::vector<int> v = input, shorter = {1, 0};
    std::vector<std::string> names = {"c", "a", "b"};
    vq::options bad{};
    bad.threads = -1;
    refused([&] { vq::sort(v, bad); });
    refused([&] { vq::sort(names, bad); });
    refused([&] { vq::sort(v.end(), v.begin()); });
    refused([&] { vq::nth_element(v, 3); });
    refused([&] { vq::partial_sort(v, 4); });
    refused([&] { (void)vq::top_k(v, 4); });
    refused([&] { vq::sort_by_key(v, shorter); });
    refused([&] { vq::sort_by_key(v, v); });
    refused([&] { vq::sort_by_key(v, names, names); });
    ck_assert(v == input && names[0] == "c");
}
END_TEST

} // namespace

int main() {
    return run_tests("vqsort.hpp",
                     {sorts_numbers, sorts_by_keys, moves_objects, ties_by_value,
                      takes_any_contiguous_range, tells_bound_keys_from_bound_comparators,
                      sorts_arrays_by_key, comparators_get_aligned_elements,
                      a_throwing_comparator_loses_nothing, bad_arguments_throw});
}
