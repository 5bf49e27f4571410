// What the peers share: from a job's run-time type to typed arrays.
#ifndef BENCH_SHIM_HPP
#define BENCH_SHIM_HPP

#include <cstdint>

#include "compare/algorithms.h"

__extension__ using int128 = __int128;
__extension__ using uint128 = unsigned __int128;

template <vqsort_type Type, class Key> struct key {
    static constexpr vqsort_type type = Type;
    using value = Key;
};

using i8 = key<VQSORT_I8, int8_t>;
using u8 = key<VQSORT_U8, uint8_t>;
using i16 = key<VQSORT_I16, int16_t>;
using u16 = key<VQSORT_U16, uint16_t>;
using i32 = key<VQSORT_I32, int32_t>;
using u32 = key<VQSORT_U32, uint32_t>;
using i64 = key<VQSORT_I64, int64_t>;
using u64 = key<VQSORT_U64, uint64_t>;
using i128 = key<VQSORT_I128, int128>;
using u128 = key<VQSORT_U128, uint128>;
using f32 = key<VQSORT_F32, float>;
using f64 = key<VQSORT_F64, double>;

template <class... Keys> struct key_set {
    static bool has(const job *j) {
        return ((j->type == Keys::type) || ...);
    }

    static bool has_ascending_sort(const job *j) {
        return has(j) && j->kind == CALL_SORT && !j->descending;
    }

    // Calls body(begin, end) on each of the job's arrays.
    template <class Body> static void for_each_array(const job *j, Body body) {
        ((j->type == Keys::type ? loop<typename Keys::value>(*j, body) : void()), ...);
    }

  private:
    template <class Key, class Body> static void loop(const job j, Body body) {
        Key *begin = static_cast<Key *>(j.data);
        for (size_t a = 0; a < j.arrays; a++, begin += j.n)
            body(begin, begin + j.n);
    }
};

using native_keys = key_set<i8, u8, i16, u16, i32, u32, i64, u64, i128, u128, f32, f64>;

// The paper's types and f64, for the peers that take seconds a type to compile.
using main_keys = key_set<i32, i64, u128, f32, f64>;

// The part of peer_std that is in tables.cpp.
bool std_has_table(const job *j);
void std_run_table(const job *j);

#endif
