#include "cli/npy.h"

#include <stdio.h>
#include <string.h>

#include "cli/fail.h"
#include "cli/types.h"

static const char magic[6] = {'\x93', 'N', 'U', 'M', 'P', 'Y'};

/* The header is a Python dictionary literal. */
typedef struct cursor {
    const unsigned char *at, *end;
} cursor;

typedef struct word {
    char text[32];
} word;

typedef struct dictionary {
    word descr;
    size_t dimensions, long_dimensions; /* all; those whose length is not 1 */
    size_t length;                      /* of the last long one */
    bool has_descr, has_shape, has_order, structured;
} dictionary;

static int peek(const cursor *c) {
    return c->at < c->end ? *c->at : -1;
}

static bool is_one_of(int character, const char *set) {
    return character > 0 && strchr(set, character);
}

static void skip_blanks(cursor *c) {
    for (bool comment = false; c->at < c->end; c->at++) {
        comment = *c->at == '#' || (comment && *c->at != '\n');
        if (!comment && !is_one_of(*c->at, " \t\n\r\f"))
            return;
    }
}

static bool starts_with(const cursor *c, const char *text) {
    return (size_t)(c->end - c->at) >= strlen(text) && memcmp(c->at, text, strlen(text)) == 0;
}

static bool accept(cursor *c, const char *token) {
    skip_blanks(c);
    if (!starts_with(c, token))
        return false;
    c->at += strlen(token);
    return true;
}

/* Returns the quotes that close the string, or NULL if none begins here. */
static const char *open_string(cursor *c) {
    static const char *const quotes[] = {"'''", "\"\"\"", "'", "\""};
    skip_blanks(c);
    cursor inside = *c;
    inside.at += is_one_of(peek(c), "uUrR");
    for (size_t i = 0; i < COUNT_OF(quotes); i++)
        if (starts_with(&inside, quotes[i])) {
            c->at = inside.at + strlen(quotes[i]);
            return quotes[i];
        }
    return NULL;
}

/* Adjacent strings join. No name that we know is changed by being cut short or made printable. */
static bool parse_string(cursor *c, word *out) {
    *out = (word){""};
    size_t length = 0;
    bool found = false;
    for (const char *quotes; (quotes = open_string(c)); found = true) {
        for (; !starts_with(c, quotes); c->at++) {
            if (c->at == c->end)
                return false;
            if (length + 1 < sizeof out->text)
                out->text[length++] = (char)(*c->at >= ' ' && *c->at <= '~' ? *c->at : '?');
        }
        c->at += strlen(quotes);
    }
    return found;
}

static unsigned digit_value(int character) {
    if (is_one_of(character, "0123456789"))
        return (unsigned)(character - '0');
    return is_one_of(character, "abcdefABCDEF") ? (unsigned)((character | 0x20) - 'a' + 10) : 16;
}

/* A number too large for size_t becomes SIZE_MAX. */
static bool parse_integer(cursor *c, size_t *out) {
    accept(c, "+");
    const unsigned base = accept(c, "0x") || accept(c, "0X")   ? 16
                          : accept(c, "0o") || accept(c, "0O") ? 8
                          : accept(c, "0b") || accept(c, "0B") ? 2
                                                               : 10;
    bool found = false;
    for (*out = 0; digit_value(peek(c)) < base || (found && peek(c) == '_'); c->at++) {
        const unsigned digit = digit_value(*c->at);
        if (digit < base)
            *out = *out > (SIZE_MAX - digit) / base ? SIZE_MAX : *out * base + digit;
        found = true;
    }
    accept(c, "L"); /* written by Python 2 */
    return found;
}

static bool parse_shape(cursor *c, dictionary *d) {
    if (!accept(c, "("))
        return false;
    d->length = 1;
    for (d->dimensions = d->long_dimensions = 0; !accept(c, ")");) {
        size_t length;
        if (!parse_integer(c, &length))
            return false;
        d->dimensions++;
        d->long_dimensions += length != 1;
        d->length = length != 1 ? length : d->length;
        if (!accept(c, ","))
            return d->dimensions > 1 && accept(c, ")"); /* (3) is no tuple */
    }
    return true;
}

static bool parse_entry(cursor *c, dictionary *d) {
    word key;
    if (!parse_string(c, &key) || !accept(c, ":"))
        return false;
    if (strcmp(key.text, "descr") == 0) {
        d->structured = accept(c, "[") || accept(c, "(") || accept(c, "{");
        return d->has_descr = !d->structured && parse_string(c, &d->descr);
    }
    if (strcmp(key.text, "shape") == 0)
        return d->has_shape = parse_shape(c, d);
    /* With one long dimension both orders are the same. */
    if (strcmp(key.text, "fortran_order") == 0)
        return d->has_order = accept(c, "True") || accept(c, "False");
    return false;
}

static bool parse_dictionary(cursor *c, dictionary *d) {
    if (!accept(c, "{"))
        return false;
    while (!accept(c, "}")) {
        if (!parse_entry(c, d) || !(accept(c, ",") || starts_with(c, "}")))
            return false;
    }
    skip_blanks(c);
    return c->at == c->end && d->has_descr && d->has_shape && d->has_order;
}

/* Each type's spellings, between spaces. */
static const struct {
    const char *names;
    key_kind kind;
    size_t size;
} dtypes[] = {
    {" i1 b int8 byte ", KEY_SIGNED, 1},
    {" u1 B uint8 ubyte b1 ? bool bool_ ", KEY_UNSIGNED, 1},
    {" i2 h int16 short ", KEY_SIGNED, 2},
    {" u2 H uint16 ushort ", KEY_UNSIGNED, 2},
    {" i4 i int32 intc ", KEY_SIGNED, 4},
    {" u4 I uint32 uintc ", KEY_UNSIGNED, 4},
    {" i8 q int64 longlong ", KEY_SIGNED, 8},
    {" u8 Q uint64 ulonglong ", KEY_UNSIGNED, 8},
    {" l p long int int_ intp ", KEY_SIGNED, sizeof(long)},
    {" L P ulong uint uintp ", KEY_UNSIGNED, sizeof(long)},
    {" f2 e float16 half ", KEY_FLOAT, 2},
    {" f4 f float32 single ", KEY_FLOAT, 4},
    {" f8 d float64 double float float_ ", KEY_FLOAT, 8},
};

/* Dates and durations, with or without a unit in brackets. */
static bool is_time(const char *name) {
    static const char *const names[] = {"M8", "m8", "M", "m", "datetime64", "timedelta64"};
    const size_t length = strcspn(name, "[");
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (strlen(names[i]) == length && strncmp(name, names[i], length) == 0)
            return !name[length] || name[strlen(name) - 1] == ']';
    return false;
}

static bool parse_dtype(const char *descr, npy_header *header) {
    header->big_endian = *descr == '>' || (*descr != '<' && __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__);
    descr += is_one_of(*descr, "<>=|");
    header->has_missing = is_time(descr);
    char name[sizeof(word) + 2];
    snprintf(name, sizeof name, " %s ", header->has_missing ? "i8" : descr);
    for (size_t i = 0; i < COUNT_OF(dtypes); i++)
        if (!strchr(descr, ' ') && strstr(dtypes[i].names, name))
            return find_type(dtypes[i].kind, dtypes[i].size, &header->type);
    return false;
}

static bool refuse(npy_header *header, const char *cause) {
    snprintf(header->error, sizeof header->error, "%s", cause);
    return false;
}

static bool interpret(const dictionary *d, npy_header *header) {
    if (!parse_dtype(d->descr.text, header)) {
        snprintf(header->error, sizeof header->error,
                 "unsupported dtype '%s': keys must be booleans, dates, durations, or real numbers "
                 "of at most 64 bits",
                 d->descr.text);
        return false;
    }
    if (d->dimensions == 0 || d->long_dimensions > 1) {
        snprintf(header->error, sizeof header->error,
                 "unsupported shape: the array has %zu dimensions, and is no single row or column",
                 d->dimensions);
        return false;
    }
    if (d->length >= SIZE_MAX / key_types[header->type].size)
        return refuse(header, "unsupported shape: the length is too large");
    header->count = d->length;
    return true;
}

bool npy_has_magic(const unsigned char *bytes, size_t size) {
    return size >= sizeof magic && memcmp(bytes, magic, sizeof magic) == 0;
}

bool npy_parse(const unsigned char *bytes, size_t size, npy_header *header) {
    static const char truncated[] = "truncated: the file ends inside its .npy header";
    *header = (npy_header){0};
    if (size > 0 && memcmp(bytes, magic, size < sizeof magic ? size : sizeof magic) != 0)
        return refuse(header, "not a .npy file: the magic string is missing");
    const size_t length_at = sizeof magic + 2;
    if (size < length_at)
        return refuse(header, truncated);
    const unsigned major = bytes[sizeof magic], minor = bytes[sizeof magic + 1];
    if (major < 1 || major > 3 || minor != 0) {
        snprintf(header->error, sizeof header->error, "unsupported .npy format version %u.%u",
                 major, minor);
        return false;
    }
    const size_t text_at = length_at + (major == 1 ? 2 : 4);
    if (size < text_at)
        return refuse(header, truncated);
    size_t length = 0;
    for (size_t i = text_at; i > length_at; i--)
        length = length << 8 | bytes[i - 1];
    if (length > size - text_at)
        return refuse(header, truncated);
    header->data_offset = text_at + length;

    cursor c = {bytes + text_at, bytes + header->data_offset};
    dictionary d = {0};
    if (parse_dictionary(&c, &d))
        return interpret(&d, header);
    return refuse(header, d.structured ? "unsupported dtype: the array is structured"
                                       : "malformed .npy header");
}
