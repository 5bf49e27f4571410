/* Text has no control characters, which keys soon have. A few keys may lack them by chance, and
 * small 16- or 32-bit ones are also characters, so there must be some sign of writing as well. */
#include "cli/text.h"

#include <string.h>

#include "cli/fail.h"
#include "cli/input.h"

enum { EXAMINED_BYTES = 1024 * 1024, BYTE_ORDER_MARK = 0xFEFF, ESCAPE = 0x1B, DOS_END = 0x1A };

typedef struct {
    const char *name;
    size_t width; /* of a code unit */
    bool big_endian;
} encoding;

/* Counts of code units. */
typedef struct {
    size_t all, ascii, numeric, digits, separators, line_breaks;
    size_t distinct; /* by their lowest byte */
    bool has_mark, ends_line;
} census;

static bool is_among(uint64_t unit, const char *characters) {
    return unit > 0 && unit < 128 && strchr(characters, (int)unit);
}

static bool is_character(uint64_t unit, size_t width) {
    if (unit < ' ')
        return is_among(unit, "\t\n\f\r") || (width == 1 && unit == ESCAPE);
    return unit != 0x7F && unit <= 0x10FFFF && (width == 1 || unit < 0x80 || unit >= 0xA0);
}

/* False if the bytes are no text in this encoding. */
static bool take_census(const unsigned char *bytes, size_t size, encoding e, census *c) {
    bool seen[256] = {false}, in_pair = false;
    *c = (census){.has_mark = e.width == 1
                                  ? size >= 3 && memcmp(bytes, "\xEF\xBB\xBF", 3) == 0
                                  : read_number(bytes, e.width, e.big_endian) == BYTE_ORDER_MARK};
    for (size_t at = 0; at + e.width <= size && at < EXAMINED_BYTES; at += e.width) {
        const uint64_t unit = read_number(bytes + at, e.width, e.big_endian);
        if (e.width == 1 && at + 1 == size && (unit == 0 || unit == DOS_END))
            break;
        if (!is_character(unit, e.width) || in_pair != (unit >> 10 == 0xDC00 >> 10))
            return false;
        in_pair = unit >> 10 == 0xD800 >> 10;
        c->all++;
        c->ascii += unit < 128;
        c->digits += is_among(unit, "0123456789");
        c->separators += is_among(unit, " \t\n\r,;");
        c->numeric += is_among(unit, "0123456789 \t\n\r,;.+-eE");
        c->ends_line = is_among(unit, "\n\r");
        c->line_breaks += c->ends_line;
        c->distinct += !seen[unit & 255];
        seen[unit & 255] = true;
    }
    return true;
}

static bool is_mostly(size_t part, const census *c) {
    return 4 * part >= 3 * c->all;
}

/* The least lengths keep random keys from passing in more than about one short file of 1000. */
static bool are_numbers(const census *c, size_t width) {
    if (c->digits == 0 || (c->separators == 0 && (width > 1 || c->digits < c->all)))
        return false;
    const bool only = c->numeric == c->all,
               mostly = c->all >= 8 && c->distinct >= 4 && is_mostly(c->numeric, c);
    if (width == 1)
        return mostly || (only && (c->separators > 0 || c->all >= 4));
    return c->line_breaks > 0 ? mostly || (only && c->all >= 4) : only && c->all >= 8;
}

static bool is_prose(const census *c, size_t width) {
    if (width == 1 && c->ascii == c->all)
        return (c->all >= 4 && c->ends_line) ||
               (c->all >= 12 && (c->separators || c->distinct >= 4));
    if (c->all >= 8 && c->ends_line && c->line_breaks >= 2 && c->distinct >= 6)
        return true;
    /* Keys of few values have no control characters either, however many they are. */
    return c->distinct >= 8 &&
           (c->line_breaks >= 4 || (c->all >= 16 && c->ends_line && is_mostly(c->ascii, c)) ||
            (width == 1 && c->all >= 64 && (c->ends_line || is_mostly(c->ascii, c))) ||
            (width == 1 && c->all >= 128 && c->line_breaks > 0));
}

const char *text_encoding(const unsigned char *bytes, size_t size) {
    static const encoding encodings[] = {{"UTF-32LE", 4, false},
                                         {"UTF-32BE", 4, true},
                                         {"UTF-16LE", 2, false},
                                         {"UTF-16BE", 2, true},
                                         {"ASCII, UTF-8 or a code page", 1, false}};
    for (const encoding *e = encodings; e < encodings + COUNT_OF(encodings); e++) {
        census c;
        if (size >= e->width && size % e->width == 0 && take_census(bytes, size, *e, &c) &&
            ((c.has_mark && c.all > 1) || are_numbers(&c, e->width) || is_prose(&c, e->width)))
            return e->name;
    }
    return NULL;
}
