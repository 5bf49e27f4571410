/* Compile-time checks of the binary interface. */
#ifndef TESTS_ABI_H
#define TESTS_ABI_H

#define FIELD(type, name, offset, field_type)                                                      \
    _Static_assert(offsetof(type, name) == (offset) &&                                             \
                       __builtin_types_compatible_p(__typeof__(((type *)0)->name), field_type),    \
                   #type "." #name " changed")
#define VALUE(name, value) _Static_assert((name) == (value), #name " changed")
#define FUNCTION(name, type)                                                                       \
    _Static_assert(__builtin_types_compatible_p(__typeof__(name), type), #name " changed")

#endif
