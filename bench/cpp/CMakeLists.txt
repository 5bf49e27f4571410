vqsort_bench_program(cpp help.txt main.cpp)
target_compile_features(vqsort_bench_cpp PRIVATE cxx_std_17)
set_target_properties(vqsort_bench_cpp PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bench)
