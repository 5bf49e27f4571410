// The calls on tables, as programs without a library for them are written.
#include <algorithm>
#include <numeric>
#include <tuple>
#include <utility>
#include <vector>

#include "peers/shim.hpp"

using table_keys = key_set<i32, i64, f32, f64>;

template <class Key> static auto stable_order_of(const Key *keys) {
    return [keys](uint32_t a, uint32_t b) {
        return keys[a] < keys[b] || (keys[a] == keys[b] && a < b);
    };
}

template <class Key> static void order_by_columns(const job *j, const Key *keys) {
    const auto *cells = static_cast<const std::pair<uint32_t, uint32_t> *>(j->values);
    std::iota(j->order, j->order + j->n, 0U);
    std::stable_sort(j->order, j->order + j->n, [=](uint32_t a, uint32_t b) {
        return cells && cells[a] != cells[b] ? cells[a] < cells[b] : keys[a] < keys[b];
    });
}

template <class Key> static void order_rows(const job *j, const Key *keys) {
    static std::vector<uint32_t> all;
    const size_t n = j->row_length, k = j->k;
    all.resize(std::max(all.size(), n));
    for (size_t row = 0; row < j->n / n; row++) {
        uint32_t *out = j->order + row * k, *indices = k < n ? all.data() : out;
        std::iota(indices, indices + n, 0U);
        if (k == n) {
            std::sort(out, out + n, stable_order_of(keys + row * n));
            continue;
        }
        std::partial_sort(indices, indices + k, indices + n, stable_order_of(keys + row * n));
        std::copy_n(indices, k, out);
    }
}

template <class Key> static void sort_rows_as_pairs(const job *j, Key *keys) {
    auto *values = static_cast<uint64_t *>(j->values) + (keys - static_cast<Key *>(j->data));
    std::vector<std::pair<Key, uint64_t>> pairs;
    for (size_t row = 0; row < j->rows; row++) {
        const size_t first = j->offsets[row];
        pairs.resize(j->offsets[row + 1] - first);
        for (size_t i = 0; i < pairs.size(); i++)
            pairs[i] = {keys[first + i], values[first + i]};
        std::sort(pairs.begin(), pairs.end(), [](auto &a, auto &b) { return a.first < b.first; });
        for (size_t i = 0; i < pairs.size(); i++)
            std::tie(keys[first + i], values[first + i]) = pairs[i];
    }
}

bool std_has_table(const job *j) {
    const bool csr = j->kind == CALL_SEGMENTS_BY_KEY && j->value_size == sizeof(uint64_t);
    return (csr || j->kind == CALL_ORDER || j->kind == CALL_ORDER_ROWS) && table_keys::has(j) &&
           !j->descending;
}

void std_run_table(const job *j) {
    table_keys::for_each_array(j, [j](auto *keys, auto *) {
        if (j->kind == CALL_SEGMENTS_BY_KEY)
            sort_rows_as_pairs(j, keys);
        else if (j->kind == CALL_ORDER && j->k == j->n)
            order_by_columns(j, keys);
        else
            order_rows(j, keys);
    });
}

// ---- A heap of the best so far ----

template <class Key> static void keep_heap(const job *j, const Key *keys) {
    std::vector<std::pair<Key, uint32_t>> heap;
    const size_t n = j->n, k = j->k;
    for (uint32_t i = 0; i < k; i++)
        heap.emplace_back(keys[i], i);
    std::make_heap(heap.begin(), heap.end());
    Key worst = heap.front().first;
    for (size_t i = k; i < n; i++) {
        if (!(keys[i] < worst))
            continue;
        std::pop_heap(heap.begin(), heap.end());
        heap.back() = {keys[i], static_cast<uint32_t>(i)};
        std::push_heap(heap.begin(), heap.end());
        worst = heap.front().first;
    }
    std::sort_heap(heap.begin(), heap.end());
    for (size_t i = 0; i < k; i++)
        j->order[i] = heap[i].second;
}

static bool heap_supports(const job *j) {
    return j->kind == CALL_ORDER && j->k < j->n && std_has_table(j);
}

static void heap_run(const job *j) {
    table_keys::for_each_array(j, [j](auto *keys, auto *) { keep_heap(j, keys); });
}

const algorithm peer_heap = {false, heap_supports, heap_run};

// ---- A gather and a copy back, with a buffer that is kept ----

static bool gather_supports(const job *j) {
    return j->kind == CALL_PERMUTE && (j->type == VQSORT_F64 || j->type == VQSORT_I64);
}

static void gather_run(const job *j) {
    static std::vector<uint64_t> buffer;
    const size_t n = j->n;
    buffer.resize(std::max(buffer.size(), n));
    uint64_t *copy = buffer.data();
    const uint32_t *order = j->order;
    for (size_t a = 0; a <= j->value_size / sizeof *copy; a++) {
        uint64_t *array =
            a ? static_cast<uint64_t *>(j->values) + (a - 1) * n : static_cast<uint64_t *>(j->data);
#pragma omp parallel num_threads(j->threads)
        {
#pragma omp for
            for (size_t i = 0; i < n; i++)
                copy[i] = array[order[i]];
#pragma omp for
            for (size_t i = 0; i < n; i++)
                array[i] = copy[i];
        }
    }
}

const algorithm peer_gather = {true, gather_supports, gather_run};
