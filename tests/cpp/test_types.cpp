/* Ranges that only look contiguous, and orders that only look built in. */
#include "common.hpp"

#include <Eigen/Core>
#include <deque>
#include <list>
#include <valarray>

namespace {

using ints = std::vector<int>;
using indices = std::vector<std::size_t>;

template <class Range> ints values_of(const Range &range) {
    return ints(std::begin(range), std::end(range));
}

Eigen::MatrixXi matrix(std::initializer_list<std::initializer_list<int>> rows) {
    return Eigen::MatrixXi(rows);
}

START_TEST(rows_of_a_matrix) {
    const Eigen::MatrixXi input = matrix({{9, 5, 7}, {2, 8, 1}});
    Eigen::MatrixXi m = input;
    ck_assert(vq::argsort(m.row(0)) == indices({1, 2, 0}));
    ck_assert(vq::top_k(input.row(1), 1).values == ints{8});
    vq::sort(m.row(0));
    ck_assert(m == matrix({{5, 7, 9}, {2, 8, 1}}));
    vq::nth_element(m.row(1), 0, [](int a, int b) { return a < b; });
    ck_assert(m(1, 0) == 1 && m(0, 1) == 7);
    m = input;
    vq::sort_by_key(m.row(0), m.row(1));
    ck_assert(m == matrix({{5, 7, 9}, {8, 1, 2}}));
    ck_assert(throws<std::invalid_argument>([&] { vq::sort_by_key(m.row(0).head(2), m.col(1)); }));
    ck_assert(throws<std::invalid_argument>([&] { vq::sort(m.topRows(1)); }));
    ck_assert(m == matrix({{5, 7, 9}, {8, 1, 2}}));
    vq::sort(m.col(1));
    vq::sort(m.rightCols(2));
    ck_assert(m == matrix({{5, 1, 7}, {8, 2, 9}}));
}
END_TEST

/* Every other element, with no iterators. */
struct strided {
    int *first;

    int *data() const {
        return first;
    }
    std::size_t size() const {
        return 3;
    }
    int &operator[](std::size_t i) const {
        return first[2 * i];
    }
};

struct written_through_data {
    int keys[2];

    const int *begin() const {
        return keys;
    }
    const int *end() const {
        return keys + 2;
    }
    int *data() {
        return keys;
    }
};

START_TEST(other_ranges) {
    ints v{3, 0, 1, 0, 2, 0};
    vq::sort(strided{v.data()});
    ck_assert(v == ints({1, 0, 2, 0, 3, 0}));
    vq::sort(v.rbegin(), v.rend());
    ck_assert(v == ints({3, 2, 1, 0, 0, 0}));
    std::valarray<int> valarray{2, 1};
    written_through_data pair{{2, 1}};
    vq::sort(valarray);
    vq::sort(pair);
    ck_assert(values_of(valarray) == ints({1, 2}) && values_of(pair) == ints({1, 2}));

    std::vector<bool> flags{true, false, true};
    ck_assert(vq::argsort(flags) == indices({1, 0, 2}));
    std::deque<std::unique_ptr<int>> owners;
    for (int i = 0; i < 3; i++)
        owners.push_front(std::make_unique<int>(i));
    vq::options stable{};
    stable.stable = true;
    vq::sort_by_key(flags, owners, stable);
    ck_assert(values_of(flags) == ints({0, 1, 1}) && *owners[0] == 1 && *owners[2] == 0);
}
END_TEST

struct counted_from_1 : strided {
    int &operator[](std::size_t i) const {
        return first[static_cast<std::ptrdiff_t>(i) - 1];
    }
};

/* Its iterators lack random access, and disagree with data(). */
struct ring : std::list<int> {
    int *data() {
        return &back();
    }
};

START_TEST(ranges_that_mislead) {
    ints v{9, 3, 1, 2};
    vq::sort(counted_from_1{{v.data() + 1}});
    ck_assert(v == ints({9, 1, 2, 3}));
    ring r{{2, 1}};
    ck_assert(throws<std::invalid_argument>([&] { vq::sort(r); }) && r.front() == 2);
}
END_TEST

/* Assignment would write through the references, and an array has none. */
START_TEST(elements_that_move_only_as_bytes) {
    int a = 3, b = 1, c = 2;
    std::vector<std::tuple<int &>> tied{std::tie(a), std::tie(b), std::tie(c)};
    vq::sort(tied);
    ck_assert(&std::get<0>(tied[0]) == &b && &std::get<0>(tied[2]) == &a && a == 3 && b == 1);
    char names[3][2] = {"c", "a", "b"};
    vq::sort(names, [](const char(&x)[2], const char(&y)[2]) { return x[0] < y[0]; });
    ck_assert_mem_eq(names, "a\0b\0c", sizeof names);
}
END_TEST

START_TEST(a_sort_computes_keys_in_place) {
    ints v{10, 11, 12};
    const ints weights{2, 0, 1};
    vq::sort(v, [&](const int &x) { return weights.at(static_cast<std::size_t>(&x - v.data())); });
    ck_assert(v == ints({11, 12, 10}));
}
END_TEST

/* Long enough for many of a deque's blocks, and for a team. */
START_TEST(deques) {
    constexpr int N = 1 << 17;
    std::deque<int> input;
    for (long i = 0; i < N; i++)
        input.push_back(static_cast<int>(i * 40503 % N));
    ints sorted(N);
    std::iota(sorted.begin(), sorted.end(), 0);
    const auto less = [](int a, int b) { return a < b; };
    auto d = input;
    vq::sort(d);
    ck_assert(values_of(d) == sorted);
    vq::sort(d = input, less);
    ck_assert(values_of(d) == sorted);
    vq::nth_element(d = input, N / 2, less);
    ck_assert_int_eq(d[N / 2], N / 2);
    ck_assert(vq::top_k(input, 2, less).values == ints({N - 1, N - 2}));
}
END_TEST

enum class reversed { a, b };
bool operator<(reversed x, reversed y) {
    return static_cast<int>(x) > static_cast<int>(y);
}

enum class with_greater { a, b };
bool operator>(with_greater x, with_greater y) {
    return x < y;
}

#if __cplusplus >= 202002L
enum class three_way { a, b };
auto operator<=>(three_way x, three_way y) {
    return static_cast<int>(y) <=> static_cast<int>(x);
}
#endif

enum class plain { a, b };
using odd_pair = std::pair<plain, char>;
bool operator<(const odd_pair &x, const odd_pair &y) {
    return x.second < y.second;
}

/* Its three orders all differ. */
struct triple {
    int by_less, by_greater, by_functor;

    bool operator<(const triple &other) const {
        return by_less < other.by_less;
    }
    bool operator>(const triple &other) const {
        return by_greater > other.by_greater;
    }
};

struct only_less {
    int key;

    bool operator<(const only_less &other) const {
        return key < other.key;
    }
};

} // namespace

template <> struct std::less<triple> {
    bool operator()(const triple &a, const triple &b) const {
        return a.by_functor < b.by_functor;
    }
};

template <> struct std::less<plain> {
    bool operator()(plain a, plain b) const {
        return b < a;
    }
};

namespace {

template <class T, class By = std::less<>> indices order_of(std::vector<T> elements, By by = {}) {
    return vq::argsort(elements, by);
}

START_TEST(own_orders_are_obeyed) {
    const indices swapped{1, 0};
    std::vector<reversed> enums{reversed::a, reversed::b};
    ck_assert(order_of(enums) == swapped);
    /* From C++20 on, a tuple asks its parts for <=>. */
    const std::tuple first{0, reversed::a}, second{0, reversed::b};
    ck_assert((order_of(std::vector{first, second}) == swapped) == (second < first));
    ck_assert(order_of(ints{0, 1}, [](int i) { return static_cast<reversed>(i); }) == swapped);
    vq::sort(enums);
    ck_assert(enums[0] == reversed::b);
    ck_assert(order_of<with_greater>({with_greater::b, with_greater::a}, std::greater<>{}) ==
              swapped);
    ck_assert(order_of<odd_pair>({{plain::a, 2}, {plain::b, 1}}) == swapped);
    ck_assert(order_of<plain>({plain::a, plain::b}, std::less<plain>{}) == swapped);
    const std::vector<triple> triples{{0, 1, 2}, {1, 2, 0}, {2, 0, 1}};
    ck_assert(order_of(triples) == indices({0, 1, 2}));
    ck_assert(order_of(triples, std::greater<>{}) == indices({1, 0, 2}));
    ck_assert(order_of(triples, std::less<triple>{}) == indices({1, 2, 0}));
    ck_assert(order_of<only_less>({{0}, {1}}, std::greater<only_less>{}) == swapped);
#if __cplusplus >= 202002L
    ck_assert((order_of<three_way>({three_way::a, three_way::b}) == swapped) ==
              (three_way::b < three_way::a));
    ck_assert((three_way::a <=> three_way::b) > 0);
#endif
}
END_TEST

/* Those without one still take the vector path. */
static_assert(vq::detail::is_number<plain> && vq::detail::is_number<std::byte> &&
              vq::detail::has_columns<std::pair<plain, int>> &&
              vq::detail::has_columns<std::tuple<const plain &, float>>);

} // namespace

int main() {
    return run_tests("ranges and orders",
                     {rows_of_a_matrix, other_ranges, ranges_that_mislead,
                      elements_that_move_only_as_bytes, a_sort_computes_keys_in_place, deques,
                      own_orders_are_obeyed});
}
