/* One-line forms that take the key type from the pointer. Part of vqsort.h.
 * They need C11, C++11, or C99 with GCC or Clang. Any pointer but to a key is a compile error,
 * and so are const keys where a call writes them, and C++ objects that cannot be moved as bytes.
 *
 *   vqsort(keys, n)                               Quicksort: calling thread, no allocation
 *   vqsort_parallel(keys, n, threads)             parallel samplesort
 *   vqsort_keys(keys, n, options)                 vqsort_sort
 *   vqsort_nth(keys, n, k, options)               vqsort_select
 *   vqsort_first(keys, n, k, options)             vqsort_partial_sort
 *   vqsort_indices(keys, n, indices, options)     vqsort_argsort
 *   vqsort_nth_index(keys, n, k, indices, options) vqsort_argselect
 *   vqsort_pairs(keys, values, n, options)        vqsort_by_key
 *   vqsort_by_member(records, n, member, options) vqsort_records; GCC and Clang only
 *   vqsort_rows(keys, offsets, count, options)    vqsort_segments */
#ifndef VQSORT_GENERIC_H
#define VQSORT_GENERIC_H

#ifndef VQSORT_H
#error "Include vqsort.h instead"
#endif

#ifdef __cplusplus
/* NOLINTNEXTLINE(bugprone-macro-parentheses): a type cannot have them */
#define VQSORT_CAST_(type, keys) static_cast<type *>(keys)
#else
#define VQSORT_CAST_(type, keys) (keys)
#endif

/* Folds to one call. `threads` is NULL for Quicksort. */
static inline vqsort_status vqsort_typed_(void *keys, size_t n, vqsort_type type,
                                          const int *threads) {
    switch (type) {
    case VQSORT_I8:
        return threads ? vqsort_parallel_i8(VQSORT_CAST_(int8_t, keys), n, *threads)
                       : vqsort_i8(VQSORT_CAST_(int8_t, keys), n);
    case VQSORT_U8:
        return threads ? vqsort_parallel_u8(VQSORT_CAST_(uint8_t, keys), n, *threads)
                       : vqsort_u8(VQSORT_CAST_(uint8_t, keys), n);
    case VQSORT_I16:
        return threads ? vqsort_parallel_i16(VQSORT_CAST_(int16_t, keys), n, *threads)
                       : vqsort_i16(VQSORT_CAST_(int16_t, keys), n);
    case VQSORT_U16:
        return threads ? vqsort_parallel_u16(VQSORT_CAST_(uint16_t, keys), n, *threads)
                       : vqsort_u16(VQSORT_CAST_(uint16_t, keys), n);
    case VQSORT_I32:
        return threads ? vqsort_parallel_i32(VQSORT_CAST_(int32_t, keys), n, *threads)
                       : vqsort_i32(VQSORT_CAST_(int32_t, keys), n);
    case VQSORT_U32:
        return threads ? vqsort_parallel_u32(VQSORT_CAST_(uint32_t, keys), n, *threads)
                       : vqsort_u32(VQSORT_CAST_(uint32_t, keys), n);
    case VQSORT_I64:
        return threads ? vqsort_parallel_i64(VQSORT_CAST_(int64_t, keys), n, *threads)
                       : vqsort_i64(VQSORT_CAST_(int64_t, keys), n);
    case VQSORT_U64:
        return threads ? vqsort_parallel_u64(VQSORT_CAST_(uint64_t, keys), n, *threads)
                       : vqsort_u64(VQSORT_CAST_(uint64_t, keys), n);
    case VQSORT_I128:
        return threads ? vqsort_parallel_i128(keys, n, *threads) : vqsort_i128(keys, n);
    case VQSORT_U128:
        return threads ? vqsort_parallel_u128(keys, n, *threads) : vqsort_u128(keys, n);
    case VQSORT_F16:
        return threads ? vqsort_parallel_f16(VQSORT_CAST_(uint16_t, keys), n, *threads)
                       : vqsort_f16(VQSORT_CAST_(uint16_t, keys), n);
    case VQSORT_BF16:
        return threads ? vqsort_parallel_bf16(VQSORT_CAST_(uint16_t, keys), n, *threads)
                       : vqsort_bf16(VQSORT_CAST_(uint16_t, keys), n);
    case VQSORT_F32:
        return threads ? vqsort_parallel_f32(VQSORT_CAST_(float, keys), n, *threads)
                       : vqsort_f32(VQSORT_CAST_(float, keys), n);
    case VQSORT_F64:
        return threads ? vqsort_parallel_f64(VQSORT_CAST_(double, keys), n, *threads)
                       : vqsort_f64(VQSORT_CAST_(double, keys), n);
    default:
        return VQSORT_INVALID_ARGUMENT;
    }
}

static inline vqsort_status vqsort_parallel_typed_(void *keys, size_t n, vqsort_type type,
                                                   int threads) {
    return vqsort_typed_(keys, n, type, &threads);
}

#define VQSORT_LONG_ (sizeof(long) == 8 ? VQSORT_I64 : VQSORT_I32)
#define VQSORT_ULONG_ (sizeof(long) == 8 ? VQSORT_U64 : VQSORT_U32)

#ifdef __GNUC__
#define VQSORT_EXTENSION_ __extension__
#else
#define VQSORT_EXTENSION_
#endif

#ifdef __SIZEOF_INT128__
VQSORT_EXTENSION_ typedef __int128 vqsort_int128_;
VQSORT_EXTENSION_ typedef unsigned __int128 vqsort_uint128_;
#else
typedef struct vqsort_no_int128_ vqsort_int128_;
typedef struct vqsort_no_uint128_ vqsort_uint128_;
#endif

#if defined(__FLT16_MANT_DIG__) && !defined(__cplusplus) &&                                        \
    (!defined(__i386__) || defined(__SSE2__))
VQSORT_EXTENSION_ typedef _Float16 vqsort_float16_;
#else
typedef struct vqsort_no_float16_ vqsort_float16_;
#endif

#ifdef __cplusplus

extern "C++" {
#include <type_traits>

/* Trivially copyable types, and those like std::pair<int, int>, in which only assignment is not. */
template <typename Element, typename Item = typename std::remove_all_extents<Element>::type>
struct vqsort_moves_as_bytes_
    : std::integral_constant<bool, std::is_trivially_copyable<Item>::value ||
                                       (std::is_trivially_copy_constructible<Item>::value &&
                                        std::is_trivially_destructible<Item>::value)> {};

template <typename Reference> struct vqsort_element_ {
    typedef typename std::remove_reference<Reference>::type Element;
    static_assert(vqsort_moves_as_bytes_<Element>::value,
                  "vqsort.h moves elements as bytes, so they must be trivially copyable: "
                  "vqsort.hpp sorts others");
    char bytes[sizeof(Element)];
};

/* Defined for key types only. */
template <typename Key> struct vqsort_key_;
template <vqsort_type Type> struct vqsort_is_ {
    static constexpr vqsort_type type() {
        return Type;
    }
};
template <typename Key> struct vqsort_key_<const Key> : vqsort_key_<Key> {};
template <> struct vqsort_key_<signed char> : vqsort_is_<VQSORT_I8> {};
template <> struct vqsort_key_<unsigned char> : vqsort_is_<VQSORT_U8> {};
template <> struct vqsort_key_<short> : vqsort_is_<VQSORT_I16> {};
template <> struct vqsort_key_<unsigned short> : vqsort_is_<VQSORT_U16> {};
template <> struct vqsort_key_<int> : vqsort_is_<VQSORT_I32> {};
template <> struct vqsort_key_<unsigned> : vqsort_is_<VQSORT_U32> {};
template <> struct vqsort_key_<long> : vqsort_is_<VQSORT_LONG_> {};
template <> struct vqsort_key_<unsigned long> : vqsort_is_<VQSORT_ULONG_> {};
template <> struct vqsort_key_<long long> : vqsort_is_<VQSORT_I64> {};
template <> struct vqsort_key_<unsigned long long> : vqsort_is_<VQSORT_U64> {};
template <> struct vqsort_key_<vqsort_int128_> : vqsort_is_<VQSORT_I128> {};
template <> struct vqsort_key_<vqsort_uint128_> : vqsort_is_<VQSORT_U128> {};
template <> struct vqsort_key_<float> : vqsort_is_<VQSORT_F32> {};
template <> struct vqsort_key_<double> : vqsort_is_<VQSORT_F64> {};

/* Never called: only its type is asked for. */
template <typename Key> vqsort_key_<Key> vqsort_key_of_(Key *keys);

template <typename Key> vqsort_status vqsort(Key *keys, size_t n) {
    return vqsort_typed_(keys, n, vqsort_key_<Key>::type(), nullptr);
}

template <typename Key> vqsort_status vqsort_parallel(Key *keys, size_t n, int threads) {
    return vqsort_parallel_typed_(keys, n, vqsort_key_<Key>::type(), threads);
}
}

#define VQSORT_TYPE_OF(keys) (decltype(vqsort_key_of_(keys))::type())

#else

/* clang-format off */
#define VQSORT_TYPE_OF(keys) (VQSORT_EXTENSION_ _Generic((keys),                                   \
    signed char *: VQSORT_I8, const signed char *: VQSORT_I8,                                      \
    unsigned char *: VQSORT_U8, const unsigned char *: VQSORT_U8,                                  \
    short *: VQSORT_I16, const short *: VQSORT_I16,                                                \
    unsigned short *: VQSORT_U16, const unsigned short *: VQSORT_U16,                              \
    int *: VQSORT_I32, const int *: VQSORT_I32,                                                    \
    unsigned *: VQSORT_U32, const unsigned *: VQSORT_U32,                                          \
    long *: VQSORT_LONG_, const long *: VQSORT_LONG_,                                              \
    unsigned long *: VQSORT_ULONG_, const unsigned long *: VQSORT_ULONG_,                          \
    long long *: VQSORT_I64, const long long *: VQSORT_I64,                                        \
    unsigned long long *: VQSORT_U64, const unsigned long long *: VQSORT_U64,                      \
    vqsort_int128_ *: VQSORT_I128, const vqsort_int128_ *: VQSORT_I128,                            \
    vqsort_uint128_ *: VQSORT_U128, const vqsort_uint128_ *: VQSORT_U128,                          \
    vqsort_float16_ *: VQSORT_F16, const vqsort_float16_ *: VQSORT_F16,                            \
    float *: VQSORT_F32, const float *: VQSORT_F32,                                                \
    double *: VQSORT_F64, const double *: VQSORT_F64))
/* clang-format on */

#define vqsort(keys, n) vqsort_typed_(keys, n, VQSORT_WRITABLE_TYPE_(keys), NULL)
#define vqsort_parallel(keys, n, threads)                                                          \
    vqsort_parallel_typed_(keys, n, VQSORT_WRITABLE_TYPE_(keys), threads)

#endif

/* The assignment is never evaluated. It makes const keys an error, where C would only warn. */
#define VQSORT_WRITABLE_TYPE_(keys) (0 ? (void)(*(keys) = 0) : (void)0, VQSORT_TYPE_OF(keys))

#if defined(__cplusplus)
#define VQSORT_SIZE_OF_(values) sizeof(vqsort_element_<decltype(*(values))>)
#elif defined(__GNUC__)
/* The array type makes a void pointer an error, where GNU C would take its size for 1. */
#define VQSORT_SIZE_OF_(values) sizeof(__typeof__(*(values))[1])
#else
#define VQSORT_SIZE_OF_(values) (sizeof *(values))
#endif

/* The options come as "...", since a compound literal may have commas. */
#define vqsort_keys(keys, n, ...) vqsort_sort(keys, n, VQSORT_WRITABLE_TYPE_(keys), __VA_ARGS__)
#define vqsort_nth(keys, n, k, ...)                                                                \
    vqsort_select(keys, n, k, VQSORT_WRITABLE_TYPE_(keys), __VA_ARGS__)
#define vqsort_first(keys, n, k, ...)                                                              \
    vqsort_partial_sort(keys, n, k, VQSORT_WRITABLE_TYPE_(keys), __VA_ARGS__)
#define vqsort_indices(keys, n, indices, ...)                                                      \
    vqsort_argsort(keys, n, indices, VQSORT_TYPE_OF(keys), __VA_ARGS__)
#define vqsort_nth_index(keys, n, k, indices, ...)                                                 \
    vqsort_argselect(keys, n, k, indices, VQSORT_TYPE_OF(keys), __VA_ARGS__)
#define vqsort_pairs(keys, values, n, ...)                                                         \
    vqsort_by_key(keys, values, n, VQSORT_SIZE_OF_(values), VQSORT_WRITABLE_TYPE_(keys),           \
                  __VA_ARGS__)
#define vqsort_rows(keys, offsets, count, ...)                                                     \
    vqsort_segments(keys, offsets, count, VQSORT_WRITABLE_TYPE_(keys), __VA_ARGS__)

#ifdef __GNUC__
#define vqsort_by_member(records, n, member, ...)                                                  \
    vqsort_records(records, n, VQSORT_SIZE_OF_(records), offsetof(__typeof__(*(records)), member), \
                   VQSORT_WRITABLE_TYPE_((__typeof__((records)->member) *)0), __VA_ARGS__)
#endif

#endif
