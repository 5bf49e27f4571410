if(TARGET vqsort_mpi_static)
  vqsort_bench_program(mpi help.txt main.c particles.c)
  target_link_libraries(vqsort_bench_mpi PRIVATE vqsort_mpi_static)
  # Beside the other benchmark programs.
  set_target_properties(vqsort_bench_mpi PROPERTIES
                        RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bench)
endif()
