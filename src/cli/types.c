#include "cli/types.h"

#include "cli/flags.h"

const key_type key_types[KEY_TYPE_COUNT] = {
    [VQSORT_I8] = {"i8", 1, KEY_SIGNED},      [VQSORT_U8] = {"u8", 1, KEY_UNSIGNED},
    [VQSORT_I16] = {"i16", 2, KEY_SIGNED},    [VQSORT_U16] = {"u16", 2, KEY_UNSIGNED},
    [VQSORT_I32] = {"i32", 4, KEY_SIGNED},    [VQSORT_U32] = {"u32", 4, KEY_UNSIGNED},
    [VQSORT_I64] = {"i64", 8, KEY_SIGNED},    [VQSORT_U64] = {"u64", 8, KEY_UNSIGNED},
    [VQSORT_I128] = {"i128", 16, KEY_SIGNED}, [VQSORT_U128] = {"u128", 16, KEY_UNSIGNED},
    [VQSORT_F16] = {"f16", 2, KEY_FLOAT},     [VQSORT_BF16] = {"bf16", 2, KEY_FLOAT},
    [VQSORT_F32] = {"f32", 4, KEY_FLOAT},     [VQSORT_F64] = {"f64", 8, KEY_FLOAT},
};

const char *type_name(size_t type) {
    return type < KEY_TYPE_COUNT ? key_types[type].name : NULL;
}

vqsort_type parse_type(const char *text) {
    return (vqsort_type)parse_name("type", text, type_name);
}

bool find_type(key_kind kind, size_t size, vqsort_type *type) {
    for (size_t i = 0; i < KEY_TYPE_COUNT; i++)
        if (key_types[i].kind == kind && key_types[i].size == size) {
            *type = (vqsort_type)i;
            return true;
        }
    return false;
}
