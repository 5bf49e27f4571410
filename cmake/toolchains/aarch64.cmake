# 64-bit Arm Linux: SVE, NEON and plain C, with OpenMP.

set(CMAKE_SYSTEM_PROCESSOR aarch64)
include(${CMAKE_CURRENT_LIST_DIR}/debian_cross.cmake)
find_program(CMAKE_C_COMPILER NAMES ${vqsort_triple}-gcc ${vqsort_triple}-gcc-12 REQUIRED)
set(CMAKE_CROSSCOMPILING_EMULATOR qemu-aarch64 -L /usr/${vqsort_triple})
