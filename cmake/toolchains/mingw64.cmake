# 64-bit Windows with MinGW-w64: the x86 back ends, with OpenMP.

set(CMAKE_SYSTEM_NAME Windows)
set(CMAKE_SYSTEM_PROCESSOR AMD64)
list(APPEND CMAKE_FIND_ROOT_PATH /usr/x86_64-w64-mingw32)
include(${CMAKE_CURRENT_LIST_DIR}/no_host_libraries.cmake)

find_program(CMAKE_C_COMPILER NAMES x86_64-w64-mingw32-gcc x86_64-w64-mingw32-gcc-win32 REQUIRED)
set(CMAKE_CROSSCOMPILING_EMULATOR wine)
