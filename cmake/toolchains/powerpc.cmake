# 32-bit big-endian PowerPC Linux: plain C, with OpenMP.

set(CMAKE_SYSTEM_PROCESSOR powerpc)
include(${CMAKE_CURRENT_LIST_DIR}/debian_cross.cmake)
find_program(CMAKE_C_COMPILER NAMES ${vqsort_triple}-gcc ${vqsort_triple}-gcc-12 REQUIRED)
set(CMAKE_CROSSCOMPILING_EMULATOR qemu-ppc -L /usr/${vqsort_triple})
