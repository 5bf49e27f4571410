/* Fails if loading the library has turned on flush-to-zero. */
#include <float.h>

#include <vqsort.h>

int main(void) {
    const volatile double least_normal = DBL_MIN;
    return !vqsort_version() || least_normal / 2 == 0;
}
