vqsort_bench_program(cpp help.txt main.cpp)
target_compile_features(vqsort_bench_cpp PRIVATE cxx_std_17)
