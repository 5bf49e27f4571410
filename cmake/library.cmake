# libvqsort. The shared and the static library are made of the same objects.

set(sources
    allocate argsort compare entry queries records segments sort typed workspace
    par/argsort par/counting par/distribution par/entries par/halving par/permute par/presorted
    par/rows par/samplesort par/sort par/step par/strays
    par/team/idle par/team/launch par/team/loop par/team/pass par/team/statistics
    par/team/temporary par/team/workspace par/machine/cpus par/machine/pages
    seq/classification seq/cleanup seq/compare_kernels seq/counting seq/dictionary seq/dispatch
    seq/merging seq/permutation seq/presorted seq/random seq/sampling seq/splitting seq/tuning
    seq/wait seq/worker
    simd/cpu simd/tables)
set(vqsort_dependencies "")
if(VQSORT_NEEDS_LIBATOMIC)
  list(APPEND vqsort_dependencies atomic)
endif()
if(VQSORT_HAS_OPENMP)
  list(APPEND sources par/machine/binding par/team/openmp par/machine/process)
  list(APPEND vqsort_dependencies OpenMP::OpenMP_C Threads::Threads)
else()
  list(APPEND sources par/team/no_threads)
endif()
if(VQSORT_HAS_HWLOC)
  list(APPEND sources par/machine/topology)
  list(APPEND vqsort_dependencies ${VQSORT_HWLOC_LIBRARY})
else()
  list(APPEND sources par/machine/no_topology)
endif()
if(VQSORT_HAS_HWLOC AND CMAKE_SYSTEM_NAME STREQUAL "Linux")
  list(APPEND sources par/machine/machine par/machine/numa_calls par/machine/placement par/machine/plan par/machine/spread)
else()
  list(APPEND sources par/machine/no_placement)
endif()
list(TRANSFORM sources REPLACE ".+" "src/\\0.c")

vqsort_instantiate(kernels seq/kernel/instance.h vqsort_kernels)
vqsort_write_backend_list(${PROJECT_BINARY_DIR}/instances/backends.c)

# For all code that includes headers from src/. Keys of every type are read as integers.
add_library(vqsort_internal INTERFACE)
target_include_directories(vqsort_internal INTERFACE include src)
target_compile_definitions(vqsort_internal INTERFACE _GNU_SOURCE)
target_compile_options(vqsort_internal INTERFACE -fno-strict-aliasing
                       $<$<C_COMPILER_ID:Clang,AppleClang>:-Wno-pass-failed>)
target_link_libraries(vqsort_internal INTERFACE vqsort_warnings)

add_library(vqsort_objects OBJECT ${kernels} ${sources} ${PROJECT_BINARY_DIR}/instances/backends.c)
set_target_properties(vqsort_objects PROPERTIES C_STANDARD 11 C_STANDARD_REQUIRED ON
                      C_VISIBILITY_PRESET hidden POSITION_INDEPENDENT_CODE ON)
target_link_libraries(vqsort_objects PRIVATE vqsort_internal ${vqsort_dependencies})
if(VQSORT_HAS_HWLOC)
  target_include_directories(vqsort_objects SYSTEM PRIVATE ${VQSORT_HWLOC_INCLUDE_DIR})
endif()
# GCC would turn short vector loops into string instructions, which start slowly.
target_compile_options(vqsort_objects PRIVATE
                       $<$<C_COMPILER_ID:GNU>:-fno-tree-loop-distribute-patterns>)
if(VQSORT_TARGET_X86_64)
  # For prefetching to write. CPUs without the instruction ignore it.
  set_source_files_properties(src/seq/permutation.c PROPERTIES COMPILE_OPTIONS -mprfchw)
endif()
if(NOT VQSORT_SANITIZE)
  # A parent project that sets no build type still wants a fast sort.
  target_compile_options(vqsort_objects PRIVATE $<$<NOT:$<CONFIG:Debug>>:-O3>)
endif()

get_property(has_shared_libraries GLOBAL PROPERTY TARGET_SUPPORTS_SHARED_LIBS)
add_library(vqsort_static STATIC $<TARGET_OBJECTS:vqsort_objects>)
set(vqsort_libraries vqsort_static)
if(has_shared_libraries)
  add_library(vqsort SHARED $<TARGET_OBJECTS:vqsort_objects>)
  set_target_properties(vqsort PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION 0)
  list(APPEND vqsort_libraries vqsort)
  add_library(vqsort::vqsort ALIAS vqsort)
else()
  add_library(vqsort::vqsort ALIAS vqsort_static)
endif()
add_library(vqsort::vqsort_static ALIAS vqsort_static)

include(GNUInstallDirs)
foreach(library IN LISTS vqsort_libraries)
  set_target_properties(${library} PROPERTIES OUTPUT_NAME vqsort)
  target_include_directories(${library} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
                             $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
  target_link_libraries(${library} PRIVATE ${vqsort_dependencies})
endforeach()
