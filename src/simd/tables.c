#include "simd/tables.h"

arrange_tables vqsort_arrange;

/* Each of `lanes` lanes is moved as `parts` consecutive indices. */
static void fill(uint8_t *index, unsigned lanes, unsigned parts) {
    for (unsigned mask = 0; mask < 1U << lanes; mask++) {
        for (unsigned in_back = 0; in_back < 2; in_back++) {
            for (unsigned part = 0; part < lanes * parts; part++) {
                if ((mask >> (part / parts) & 1) != in_back)
                    __atomic_store_n(index++, (uint8_t)part, __ATOMIC_RELAXED);
            }
        }
    }
}

void vqsort_fill_arrange_tables(void) {
    fill((uint8_t *)vqsort_arrange.bytes16, 8, 2);
    fill((uint8_t *)vqsort_arrange.bytes32, 4, 4);
    fill((uint8_t *)vqsort_arrange.bytes64, 2, 8);
    fill((uint8_t *)vqsort_arrange.lanes8, 8, 1);
    fill((uint8_t *)vqsort_arrange.halves4, 4, 2);
}
