/* Every call refuses an array that it writes if that shares a byte with another, and no other. */
#include <stdlib.h>
#include <string.h>

#include "trial.h"

enum { N = 4, WORDS = 24, MIDDLE = 10 };

static _Alignas(16) size_t memory[WORDS];
static const vqsort_type WORD = sizeof(size_t) == 8 ? VQSORT_U64 : VQSORT_U32;

/* Each has N words in `a`, and in `b`. Those that it reads as numbers of elements are in `b`. */
static vqsort_status make_call(int call, size_t *a, size_t *b) {
    const vqsort_column column = {.keys = a, .type = WORD};
    const vqsort_array arrays[] = {{a, sizeof *a}, {b, sizeof *b}};
    static const size_t reversed[N] = {3, 2, 1, 0}, whole[] = {0, N};
    size_t other[N] = {0};
    switch (call) {
    case 0:
        return vqsort_by_key(a, b, N, sizeof *b, WORD, NULL);
    case 1:
        return vqsort_argsort(a, N, b, WORD, NULL);
    case 2:
        return vqsort_argselect(a, N, 1, b, WORD, NULL);
    case 3:
        return vqsort_order(&column, 1, N, N, b, WORD, NULL);
    case 4:
        return vqsort_order_rows(a, 2, 2, 2, b, WORD, WORD, NULL);
    case 5:
        return vqsort_permute(arrays, 2, N, reversed, WORD, NULL);
    case 6:
        return vqsort_permute(arrays, 1, N, b, WORD, NULL);
    case 7:
        return vqsort_select_many(a, N, b, N, WORD, NULL);
    case 8:
        return vqsort_segments_by_key(a, b, sizeof *b, whole, WORD, 1, WORD, NULL);
    case 9:
        return vqsort_segments(a, b, N - 1, WORD, NULL);
    default:
        return vqsort_segments_by_key(other, a, sizeof *a, b, WORD, N - 1, WORD, NULL);
    }
}

enum { CALLS = 11, FIRST_WITH_OFFSETS = 9 };

START_TEST(at_every_distance) {
    for (int distance = -N - 1; distance <= N + 1; distance++) {
        size_t *b = memory + MIDDLE + distance, before[WORDS];
        for (size_t i = 0; i < WORDS; i++)
            memory[i] = WORDS - i;
        for (size_t i = 0; i < N; i++)
            b[i] = i + (i == N - 1 && _i >= FIRST_WITH_OFFSETS);
        memcpy(before, memory, sizeof memory);
        const bool apart = abs(distance) >= N;
        ck_assert_int_eq(make_call(_i, memory + MIDDLE, b),
                         apart ? VQSORT_OK : VQSORT_INVALID_ARGUMENT);
        ck_assert(apart || memcmp(before, memory, sizeof memory) == 0);
    }
}
END_TEST

/* Against marking each byte of the keys. */
START_TEST(indices_may_lie_between_keys) {
    enum { ROWS = 3, KEY_BYTES = 2, FIRST = 40 };
    char *const bytes = (char *)memory;
    for (ptrdiff_t stride = -19; stride <= 19; stride++) {
        bool is_key[sizeof memory] = {false};
        for (ptrdiff_t row = 0; row < ROWS; row++)
            memset(is_key + FIRST + row * (stride ? stride : KEY_BYTES), true, KEY_BYTES);
        for (size_t at = 0; at + 8 <= sizeof memory; at += 4) {
            const vqsort_column column = {bytes + FIRST, VQSORT_U16, stride, false, false};
            ck_assert_int_eq(vqsort_order(&column, 1, ROWS, 2, bytes + at, VQSORT_U32, NULL),
                             memchr(is_key + at, true, 8) ? VQSORT_INVALID_ARGUMENT : VQSORT_OK);
        }
    }
}
END_TEST

START_TEST(a_list_is_an_array_too) {
    static const uint8_t keys[] = {2, 1};
    vqsort_column column = {.keys = keys, .type = VQSORT_U8};
    ck_assert(vqsort_order(&column, 1, 2, 2, &column, VQSORT_U32, NULL) && column.keys == keys);
    vqsort_array array = {&array, 4};
    ck_assert(vqsort_permute(&array, 1, 2, (uint32_t[]){1, 0}, VQSORT_U32, NULL) &&
              array.data == &array);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, at_every_distance, 0, CALLS);
    tcase_add_test(tests, indices_may_lie_between_keys);
    tcase_add_test(tests, a_list_is_an_array_too);
}
