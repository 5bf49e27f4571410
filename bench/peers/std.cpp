// Each call as a C++ programmer would write it with the standard library.
#include <algorithm>
#include <functional>
#include <numeric>

#include "peers/shim.hpp"

using word_keys = key_set<i32, u32, i64, u64, f32, f64>;

template <size_t Size> struct record {
    char value[Size - sizeof(uint64_t)];
    uint64_t id;
};

template <size_t... Sizes> struct record_set {
    static bool has(const job *j) {
        return j->type == VQSORT_U64 && !j->descending && (is<Sizes>(j) || ...);
    }

    static void sort(const job *j) {
        ((is<Sizes>(j) ? sort_as<record<Sizes>>(j) : void()), ...);
    }

  private:
    template <size_t Size> static bool is(const job *j) {
        return j->value_size + sizeof(uint64_t) == Size;
    }

    template <class Record> static void sort_as(const job *j) {
        key_set<key<VQSORT_U64, Record>>::for_each_array(j, [](Record *begin, Record *end) {
            std::sort(begin, end, [](const Record &a, const Record &b) { return a.id < b.id; });
        });
    }
};

using records = record_set<16, 24, 64, 128>;

static bool supports(const job *j) {
    switch (j->kind) {
    case CALL_RECORDS:
        return records::has(j);
    case CALL_SORT:
        return j->descending ? word_keys::has(j) : native_keys::has(j);
    case CALL_ARGSORT:
    case CALL_ARGSELECT:
    case CALL_SELECT:
    case CALL_PARTIAL_SORT:
    case CALL_SEGMENTS:
        return word_keys::has(j) && !j->descending;
    default:
        return std_has_table(j);
    }
}

template <class Key> static void order_indices(const job *j, const Key *keys) {
    size_t *begin = j->indices + (keys - static_cast<const Key *>(j->data)), *end = begin + j->n;
    std::iota(begin, end, size_t{0});
    if (j->kind == CALL_ARGSORT)
        std::stable_sort(begin, end, [keys](size_t a, size_t b) { return keys[a] < keys[b]; });
    else
        std::nth_element(begin, begin + j->k, end, [keys](size_t a, size_t b) {
            return keys[a] < keys[b] || (keys[a] == keys[b] && a < b);
        });
}

template <class Key> static void other_call(const job *j, Key *begin, Key *end) {
    if (j->descending)
        std::sort(begin, end, std::greater<>());
    else if (j->kind == CALL_SELECT)
        std::nth_element(begin, begin + j->k, end);
    else if (j->kind == CALL_PARTIAL_SORT)
        std::partial_sort(begin, begin + j->k, end);
    else if (j->kind == CALL_SEGMENTS)
        for (size_t row = 0; row < j->rows; row++)
            std::sort(begin + j->offsets[row], begin + j->offsets[row + 1]);
    else
        order_indices(j, begin);
}

static void run(const job *j) {
    if (native_keys::has_ascending_sort(j))
        native_keys::for_each_array(j, [](auto *begin, auto *end) { std::sort(begin, end); });
    else if (std_has_table(j))
        std_run_table(j);
    else if (j->kind == CALL_RECORDS)
        records::sort(j);
    else
        word_keys::for_each_array(j, [j](auto *begin, auto *end) { other_call(j, begin, end); });
}

const algorithm peer_std = {false, supports, run};
