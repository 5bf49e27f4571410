#include "par/call/temporary.h"

#include <stdlib.h>

#include "par/machine/pages.h"

/* Below this, glibc's malloc keeps the pages for the next call. */
enum { MIN_MAPPED_BYTES = 32 * 1024 * 1024 };

temporary vqsort_allocate_array(size_t n, size_t element_size) {
    size_t size;
    if (__builtin_mul_overflow(n, element_size, &size))
        return (temporary){NULL, 0};
    return (temporary){size < MIN_MAPPED_BYTES ? malloc(size) : vqsort_map_pages(size, HUGE_PAGES),
                       size};
}

static size_t piece_bytes(const temporary *memory) {
    return divide_up(divide_up(memory->size, HUGE_PAGE_BYTES), MAX_PIECES) * HUGE_PAGE_BYTES;
}

static void drop_pieces(claim *c, void *context) {
    const temporary *memory = context;
    do {
        const size_t first = c->turns.item * piece_bytes(memory);
        vqsort_drop_pages((char *)memory->bytes + first,
                          min_size(memory->size - first, piece_bytes(memory)));
    } while (next_item(c));
}

void vqsort_discard_temporary(member *self, temporary memory) {
    if (self->thread.team && memory.bytes && memory.size >= MIN_MAPPED_BYTES)
        vqsort_share(self, &(loop_plan){.items = divide_up(memory.size, piece_bytes(&memory)),
                                        .body = drop_pieces,
                                        .context = &memory});
}

void vqsort_free_temporary(temporary memory) {
    if (memory.size < MIN_MAPPED_BYTES)
        free(memory.bytes);
    else
        vqsort_unmap_pages(memory.bytes);
}
