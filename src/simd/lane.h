/* The integer in one vector lane. The build sets VQ_KEY_BITS; a 128-bit key takes two lanes. */
#ifndef VQSORT_SIMD_LANE_H
#define VQSORT_SIMD_LANE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "simd/compiler.h"

#if VQ_KEY_BITS == 16
#define LANE_BITS 16
#define LANE_MAX INT16_MAX
typedef int16_t lane;
typedef uint16_t ulane;
#elif VQ_KEY_BITS == 32
#define LANE_BITS 32
#define LANE_MAX INT32_MAX
typedef int32_t lane;
typedef uint32_t ulane;
#else
#define LANE_BITS 64
#define LANE_MAX INT64_MAX
typedef int64_t lane;
typedef uint64_t ulane;
#endif

#define LANE_MIN (-LANE_MAX - 1)

#endif
