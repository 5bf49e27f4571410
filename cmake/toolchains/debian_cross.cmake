# What the Linux toolchain files share: Debian keeps a target's libraries in /usr/<triple>.

set(CMAKE_SYSTEM_NAME Linux)
set(vqsort_triple ${CMAKE_SYSTEM_PROCESSOR}-linux-gnu)
list(APPEND CMAKE_FIND_ROOT_PATH /usr/${vqsort_triple})
include(${CMAKE_CURRENT_LIST_DIR}/no_host_libraries.cmake)
