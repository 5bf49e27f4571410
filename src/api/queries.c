#include "seq/kernels.h"

const char *vqsort_status_string(vqsort_status status) {
    switch (status) {
    case VQSORT_OK:
        return "success";
    case VQSORT_INVALID_ARGUMENT:
        return "invalid argument";
    case VQSORT_OUT_OF_MEMORY:
        return "out of memory";
    }
    return "unknown status";
}

const char *vqsort_version(void) {
    return VQSORT_VERSION;
}

const char *vqsort_isa(void) {
    return current_backend()->isa;
}

size_t vqsort_type_size(vqsort_type type) {
    return key_type_of(type).size;
}
