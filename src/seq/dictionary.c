#include "seq/dictionary.h"

#include "seq/bytes.h"
#include "seq/random.h"

enum {
    /* The sample grows by this much for each entry. A key a quarter as frequent as the mean is then
     * missed one time in fifty. */
    DRAWS_PER_ENTRY = 16,
    /* All fail with a chance of 2^-32. */
    MULTIPLIERS = 32,
};

static size_t count_below(const uint64_t *ordinals, size_t n, uint64_t ordinal) {
    size_t below = 0;
    for (size_t i = 0; i < n; i++)
        below += ordinals[i] < ordinal;
    return below;
}

static void insert_at(uint64_t *list, size_t n, size_t at, uint64_t value) {
    memmove(list + at + 1, list + at, (n - at) * sizeof *list);
    list[at] = value;
}

static bool collect_entries(dictionary *d, const layout *array, size_t n, uint64_t *random) {
    uint64_t ordinals[MAX_ENTRIES];
    d->count = 0;
    for (size_t draw = 0; draw < (d->count + 1) * DRAWS_PER_ENTRY; draw++) {
        const char *key = layout_at(array, random_below(random, n));
        const uint64_t ordinal = read_ordinal(&array->map, key, array->key_size);
        const size_t at = count_below(ordinals, d->count, ordinal);
        if (at < d->count && ordinals[at] == ordinal)
            continue;
        if (d->count == MAX_ENTRIES)
            return false;
        insert_at(ordinals, d->count, at, ordinal);
        insert_at(d->entries, d->count++, at, read_bits(key, array->key_size));
    }
    return true;
}

/* An unused slot leads to entry 0, which then fails the caller's comparison. */
static bool fill_slots(dictionary *d) {
    memset(d->slots, 0, sizeof d->slots);
    for (size_t i = 0; i < d->count; i++)
        d->slots[slot_of(d->multiplier, d->entries[i])] = (uint8_t)i;
    size_t i = 0;
    while (i < d->count && d->slots[slot_of(d->multiplier, d->entries[i])] == i)
        i++;
    return i == d->count;
}

bool vqsort_build_dictionary(dictionary *d, const layout *array, size_t n) {
    /* Fixed, so that all threads of a team build the same. The worst input wastes one read. */
    uint64_t random = 0;
    if (!collect_entries(d, array, n, &random))
        return false;
    for (int i = 0; i < MULTIPLIERS; i++) {
        d->multiplier = random_next(&random) | 1;
        if (fill_slots(d))
            return true;
    }
    return false;
}
