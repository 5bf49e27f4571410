# 64-bit RISC-V Linux: V and plain C. GCC 12 lacks the vector intrinsics and supplies only the
# linker and libgcc. Debian has no OpenMP runtime for clang on this target.

set(CMAKE_SYSTEM_PROCESSOR riscv64)
include(${CMAKE_CURRENT_LIST_DIR}/debian_cross.cmake)
find_program(CMAKE_C_COMPILER NAMES clang-19 clang REQUIRED)
set(CMAKE_C_COMPILER_TARGET ${vqsort_triple})
# Not the compiler's default, which may include V and would let it into the code for every CPU.
# Zicbop's prefetches are hints, which CPUs without it ignore.
set(CMAKE_C_FLAGS_INIT -march=rv64gc_zicbop)
set(CMAKE_CROSSCOMPILING_EMULATOR qemu-riscv64 -L /usr/${vqsort_triple})
set(VQSORT_THREADS pthreads CACHE STRING "openmp, pthreads or none")
