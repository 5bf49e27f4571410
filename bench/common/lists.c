#include "common/lists.h"

#include <string.h>

#include "cli/fail.h"

static void append(list *to, size_t value) {
    if (to->count == MAX_LIST)
        fail("a list may have at most %d values", MAX_LIST);
    to->values[to->count++] = value;
}

/* Copies the next item of a comma list. *rest is NULL after the last. */
static short_text next_item(const char **rest) {
    short_text item = {""};
    const size_t length = strcspn(*rest, ",");
    if (length >= sizeof item.text)
        fail("'%.*s' is too long for a value", (int)length, *rest);
    memcpy(item.text, *rest, length);
    *rest = (*rest)[length] ? *rest + length + 1 : NULL;
    return item;
}

list parse_names(const char *what, const char *text, name_function *name) {
    list result = {0};
    while (text) {
        const short_text item = next_item(&text);
        if (strcmp(item.text, "all") == 0)
            for (size_t i = 0; name(i); i++)
                append(&result, i);
        else
            append(&result, parse_name(what, item.text, name));
    }
    return result;
}

static void append_range(list *to, size_t first, size_t last) {
    static const size_t tenths[] = {10, 15, 20, 30, 50, 70};
    append(to, first);
    for (size_t decade = 1; decade <= last; decade *= 10)
        for (size_t i = 0; i < COUNT_OF(tenths); i++) {
            const size_t step = decade * tenths[i] / 10;
            if (step > to->values[to->count - 1] && step < last)
                append(to, step);
        }
    if (last > first)
        append(to, last);
}

list parse_counts(const char *what, const char *text, size_t min, size_t max) {
    list result = {0};
    while (text) {
        short_text item = next_item(&text);
        char *dots = strstr(item.text, "..");
        if (dots)
            *dots = '\0';
        const size_t first = parse_count(what, item.text, min, max);
        append_range(&result, first, dots ? parse_count(what, dots + 2, first, max) : first);
    }
    return result;
}
