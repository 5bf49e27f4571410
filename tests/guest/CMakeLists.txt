# The library inside other people's programs. These tests are about OpenMP on Linux.
if(NOT VQSORT_HAS_OPENMP OR NOT CMAKE_SYSTEM_NAME STREQUAL Linux)
  add_custom_target(guest_tests)
  return()
endif()

add_library(guest_support STATIC calls.c situation.c)
target_link_libraries(guest_support PUBLIC vqsort_test_support vqsort_check OpenMP::OpenMP_C
                      Threads::Threads)

add_library(guest_heap OBJECT heap.c)
target_link_libraries(guest_heap PRIVATE vqsort_internal)
foreach(function malloc calloc aligned_alloc posix_memalign free mmap munmap)
  target_link_options(guest_heap INTERFACE LINKER:--wrap=${function})
endforeach()

# Threads that spin would hold up tests beside them.
set(properties LABELS guest ENVIRONMENT_MODIFICATION OMP_WAIT_POLICY=set:passive)

# guest_test(NAME [LIBRARY...])
function(guest_test name)
  vqsort_test(guest ${name} test_${name}.c)
  target_link_libraries(guest_${name} PRIVATE guest_support ${ARGN})
  set_tests_properties(guest_${name} PROPERTIES ${properties})
endfunction()

# guest_script(NAME PROGRAM): NAME.sh, which is given the program built from PROGRAM.c.
function(guest_script name program)
  add_executable(guest_${program} ${program}.c)
  target_link_libraries(guest_${program} PRIVATE guest_support)
  vqsort_test_needs(guest guest_${program})
  add_test(NAME guest_${name}
           COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/${name}.sh $<TARGET_FILE:guest_${program}>)
  set_tests_properties(guest_${name} PROPERTIES ${properties})
endfunction()

guest_test(regions)
guest_test(teams)
guest_test(loops)
target_link_options(guest_loops PRIVATE LINKER:--wrap=vqsort_serve)
guest_test(traces)
guest_test(pool)
add_test(NAME guest_pool_spread COMMAND guest_pool)
set_tests_properties(guest_pool_spread PROPERTIES ${properties} ENVIRONMENT OMP_PROC_BIND=spread)
# Placement, on two pretended nodes, has barriers that those who stand by must not hold up.
add_test(NAME guest_pool_placed COMMAND guest_pool)
set(two_nodes "HWLOC_THISSYSTEM=1;HWLOC_SYNTHETIC=numa:2 pu:1")
set_tests_properties(guest_pool_placed PROPERTIES ${properties} ENVIRONMENT "${two_nodes}")
guest_script(environments every_call)

if(VQSORT_SANITIZE MATCHES thread)
  add_executable(guest_race EXCLUDE_FROM_ALL race.c)
  target_link_libraries(guest_race PRIVATE vqsort_internal OpenMP::OpenMP_C)
  return()
endif()

guest_test(adversary)
guest_test(memory guest_heap)
guest_test(quota)
target_link_options(guest_quota PRIVATE LINKER:--wrap=vqsort_cpu_quota)

guest_test(fork ${CMAKE_DL_LIBS})
add_library(guest_calls MODULE calls.c ../support/inputs.c ../support/reference.c)
target_include_directories(guest_calls PRIVATE ../support)
target_link_libraries(guest_calls PRIVATE vqsort vqsort_warnings m)
add_dependencies(guest_fork guest_calls)
target_compile_definitions(guest_fork PRIVATE CALLS_MODULE="$<TARGET_FILE:guest_calls>"
                           SHARED_LIBRARY="$<TARGET_FILE:vqsort>")

# A sanitizer needs more stack, address space and system calls than these allow, and its own memcpy.
if(VQSORT_SANITIZE)
  return()
endif()

guest_test(stack)
set_tests_properties(guest_stack PROPERTIES ENVIRONMENT OMP_STACKSIZE=64K)
guest_test(limits)
set_tests_properties(guest_limits PROPERTIES ENVIRONMENT OMP_STACKSIZE=256M)
guest_test(tiny guest_heap)
guest_test(kept_memory guest_heap ${CMAKE_DL_LIBS})
add_dependencies(guest_kept_memory vqsort)
target_compile_definitions(guest_kept_memory PRIVATE SHARED_LIBRARY="$<TARGET_FILE:vqsort>")
add_test(NAME guest_kept_memory_placed COMMAND guest_kept_memory)
set_tests_properties(guest_kept_memory_placed PROPERTIES ${properties} ENVIRONMENT "${two_nodes}")
guest_test(stalls)
target_link_options(guest_stalls PRIVATE LINKER:--wrap=memmove)
guest_script(likwid pinned_team)
set_tests_properties(guest_likwid PROPERTIES SKIP_RETURN_CODE 77)
guest_script(seeds fingerprint)
target_link_options(guest_fingerprint PRIVATE -no-pie)

if(CMAKE_SIZEOF_VOID_P EQUAL 8)
  add_executable(guest_large EXCLUDE_FROM_ALL test_large.c)
  target_link_libraries(guest_large PRIVATE vqsort_test_runner OpenMP::OpenMP_C)
endif()
