vqsort_test(numa allocate test_allocate.c)
target_compile_definitions(numa_allocate PRIVATE HAS_THREADS=$<BOOL:${VQSORT_HAS_THREADS}>
                           HAS_HWLOC=$<BOOL:${VQSORT_HAS_HWLOC}>)
if(NOT VQSORT_HAS_THREADS)
  return()
endif()

vqsort_test(numa statistics test_statistics.c)
target_link_options(numa_statistics PRIVATE LINKER:--wrap=clock_gettime)

if(VQSORT_HAS_HWLOC AND CMAKE_SYSTEM_NAME STREQUAL "Linux")
  vqsort_test(numa plan test_plan.c)
  target_include_directories(numa_plan SYSTEM PRIVATE ${VQSORT_HWLOC_INCLUDE_DIR})

  # Two pretended nodes on this machine's first CPUs, so that sanitizers see placement at work.
  foreach(name allocate statistics)
    add_test(NAME numa_${name}_placed COMMAND numa_${name})
    set_tests_properties(numa_${name}_placed PROPERTIES LABELS numa
                         ENVIRONMENT "HWLOC_THISSYSTEM=1;HWLOC_SYNTHETIC=numa:2 pu:1")
  endforeach()
endif()

if(VQSORT_HAS_HWLOC AND VQSORT_HAS_OPENMP)
  # Process 1 of the virtual machines that ./run boots.
  add_executable(numa_init EXCLUDE_FROM_ALL vm/balancing.c vm/init.c vm/scenarios.c vm/witness.c)
  target_include_directories(numa_init SYSTEM PRIVATE ${VQSORT_HWLOC_INCLUDE_DIR})
  target_link_libraries(numa_init PRIVATE vqsort_test_support OpenMP::OpenMP_C numa)
  target_link_options(numa_init PRIVATE
                      LINKER:--wrap=hwloc_topology_load,--wrap=sched_setaffinity
                      LINKER:--wrap=syscall,--wrap=malloc,--wrap=vqsort_make_way
                      LINKER:--wrap=vqsort_heap_has_room
                      # pthread_exit loads this, so ldd must name it for the initramfs.
                      LINKER:--push-state,--no-as-needed,-lgcc_s,--pop-state)
endif()
