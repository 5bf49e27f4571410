# WebAssembly with WASI: SIMD128 and plain C, on one thread.

list(APPEND CMAKE_MODULE_PATH ${CMAKE_CURRENT_LIST_DIR})
set(CMAKE_SYSTEM_NAME WASI)
set(CMAKE_SYSTEM_PROCESSOR wasm32)
list(APPEND CMAKE_FIND_ROOT_PATH /usr/lib/wasm32-wasi)
include(${CMAKE_CURRENT_LIST_DIR}/no_host_libraries.cmake)

find_program(CMAKE_C_COMPILER NAMES clang-19 clang REQUIRED)
set(CMAKE_C_COMPILER_TARGET wasm32-wasi)
# GNU ar cannot index WebAssembly objects.
find_program(CMAKE_AR NAMES llvm-ar-19 llvm-ar REQUIRED)
find_program(CMAKE_RANLIB NAMES llvm-ranlib-19 llvm-ranlib REQUIRED)
# The default stack is 64 KiB. Placed first, it traps when it overflows instead of overwriting data.
set(CMAKE_EXE_LINKER_FLAGS_INIT "-Wl,-z,stack-size=1048576,--stack-first")
set(CMAKE_CROSSCOMPILING_EMULATOR ${CMAKE_CURRENT_LIST_DIR}/run_wasi)
set(VQSORT_THREADS none CACHE STRING "openmp, pthreads or none")
