/* A program of 0.2.0: each call of vqsort.hpp, with each kind of range and order.
 * Lines are only ever added. */
#include <array>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <memory>
#include <string_view>

#include <vqsort.hpp>

namespace {

void require(bool holds, const char *what) {
    if (holds)
        return;
    std::fprintf(stderr, "wrong: %s\n", what);
    std::exit(EXIT_FAILURE);
}

using ints = std::vector<int>;
using indices = std::vector<std::size_t>;
enum class colour { red, green };

struct particle {
    int cell;
    double mass;
};

/* It has no iterators. */
struct buffer {
    int keys[3];
    int *data() {
        return keys;
    }
    std::size_t size() const {
        return 3;
    }
};

void ranges() {
    buffer bare{{3, 1, 2}};
    vq::sort(bare);
    require(bare.keys[0] == 1 && vq::argsort(bare) == indices{0, 1, 2}, "data and size");
    double reals[] = {NAN, 2, 1};
    vq::sort(reals, std::greater<>{});
    require(reals[0] == 2 && std::isnan(reals[2]), "array");
    ints v{3, 1, 2};
    vq::stable_sort(v.begin(), v.end(), vq::options{});
    vq::sort(v.data(), v.data() + 2, std::greater<int>{});
    require(v == ints{2, 1, 3}, "iterators");
    std::array<colour, 2> colours{colour::green, colour::red};
    vq::sort(colours);
    require(colours[0] == colour::red, "enum");
    require(vq::argsort(std::string_view("cab")) == indices{1, 2, 0}, "view");
    require(vq::argsort(std::vector<std::pair<int, float>>{{1, NAN}, {1, 0}}) == indices{1, 0},
            "pairs");
}

void orders() {
    std::vector<particle> p{{7, 0.5}, {2, 4}, {7, 1.5}};
    vq::stable_sort(p, &particle::cell);
    require(p[0].mass == 4 && p[1].mass == 0.5, "member");
    vq::nth_element(p, 0, [](const particle &x) { return x.mass; });
    require(p[0].mass == 0.5, "key function");
    vq::options options{};
    options.descending = true;
    const auto lighter = [](const particle &a, const particle &b) { return a.mass < b.mass; };
    vq::partial_sort(p, 2, lighter, options);
    require(p[0].mass == 4 && p[1].mass == 1.5, "comparator");
    const vq::top<particle> best = vq::top_k(p, 1, &particle::cell);
    require(best.indices == indices{1} && best.values[0].cell == 7, "top_k");
}

void objects() {
    std::vector<std::string> names{"b", "c", "a"};
    std::vector<std::unique_ptr<int>> owners(3);
    owners[2] = std::make_unique<int>(1);
    ints ids{1, 2, 3};
    vq::sort_by_key(names, owners, ids, vq::options{});
    require(names[0] == "a" && owners[0] && ids == ints{3, 1, 2}, "sort_by_key");
    try {
        vq::sort_by_key(ids, ids);
        require(false, "overlap");
    } catch (const std::invalid_argument &) {
        require(ids == ints{3, 1, 2}, "keys after an error");
    }
}

} // namespace

int main() {
    ranges();
    orders();
    objects();
}
