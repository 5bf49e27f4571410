#include "common/flags.h"

#include <ctype.h>
#include <errno.h>
#include <getopt.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/fail.h"

static const struct {
    char letter;
    size_t scale;
} suffixes[] = {{'G', 1000000000}, {'M', 1000000}, {'k', 1000}};

static void print_help(const char *usage, const flag *flags, size_t count) {
    printf("%s\n\n", usage);
    for (const flag *f = flags; f < flags + count; f++) {
        const int width = printf("  --%s %s", f->name, f->argument ? f->argument : "");
        printf("%*s%s", 22 - width, "", f->help);
        if (*f->value)
            printf(" [%s]", *f->value);
        putchar('\n');
    }
}

static void set_flag(const flag *f, const char *value) {
    if (*f->value && f->argument && strcmp(f->argument, "FILES") == 0) {
        static char joined[8 * PATH_MAX];
        const size_t used = *f->value == joined ? strlen(joined) : 0;
        if ((size_t)snprintf(joined + used, sizeof joined - used, "%s,%s", used ? "" : *f->value,
                             value) >= sizeof joined - used)
            fail("too many files for --%s", f->name);
        value = joined;
    }
    *f->value = value;
}

void parse_flags(int argc, char **argv, const char *usage, const flag *flags, size_t count) {
    enum { FIRST_FLAG = 256 }; /* above every short option */
    struct option *options = allocate(count + 2, sizeof *options);
    for (size_t i = 0; i < count; i++)
        options[i] =
            (struct option){flags[i].name, flags[i].argument != NULL, NULL, FIRST_FLAG + (int)i};
    options[count] = (struct option){"help", no_argument, NULL, 'h'};
    options[count + 1] = (struct option){0};
    for (int found; (found = getopt_long(argc, argv, ":h", options, NULL)) != -1;) {
        if (found == 'h') {
            print_help(usage, flags, count);
            exit(EXIT_SUCCESS);
        }
        if (found == ':')
            fail("%s needs a value", argv[optind - 1]);
        if (found < FIRST_FLAG && optopt > 0 && optopt < FIRST_FLAG)
            fail("unknown flag -%c; try --help", optopt);
        if (found < FIRST_FLAG)
            fail("unknown flag %s; try --help", argv[optind - 1]);
        set_flag(&flags[found - FIRST_FLAG], optarg ? optarg : "");
    }
    if (optind < argc)
        fail("unexpected argument '%s'; try --help", argv[optind]);
    free(options);
}

size_t parse_count(const char *what, const char *text, size_t min, size_t max) {
    char *end;
    errno = 0;
    const unsigned long long number = strtoull(text, &end, 10);
    size_t scale = 1;
    for (size_t i = 0; i < COUNT_OF(suffixes); i++)
        if (toupper((unsigned char)*end) == toupper(suffixes[i].letter))
            scale = suffixes[i].scale;
    end += scale > 1;
    if (!isdigit((unsigned char)*text) || *end || errno || number > max / scale ||
        number * scale < min)
        fail("%s must be a whole number from %zu to %s, not '%s'", what, min,
             format_count(max).text, text);
    return (size_t)number * scale;
}

int parse_threads(const char *text) {
    return (int)parse_count("threads", text, 0, INT_MAX);
}

size_t parse_name(const char *what, const char *text, name_function *name) {
    char known[1024] = "";
    for (size_t i = 0; name(i); i++) {
        if (strcmp(text, name(i)) == 0)
            return i;
        const size_t used = strlen(known);
        snprintf(known + used, sizeof known - used, " %s", name(i));
    }
    fail("unknown %s '%s'; choose from:%s", what, text, known);
}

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

short_text format_count(size_t count) {
    short_text result;
    for (size_t i = 0; i < COUNT_OF(suffixes); i++)
        if (count > 0 && count % suffixes[i].scale == 0) {
            snprintf(result.text, sizeof result.text, "%zu%c", count / suffixes[i].scale,
                     suffixes[i].letter);
            return result;
        }
    snprintf(result.text, sizeof result.text, "%zu", count);
    return result;
}
