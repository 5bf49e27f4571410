# shellcheck shell=bash
# Sourced by the test scripts.

root=$(dirname "$(dirname "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")")")
# Builds go to folders under this one.
builds=${VQSORT_BUILDS:-$root/build}
# shellcheck source=cmake/packages.sh
source "$root/cmake/packages.sh"
# shellcheck disable=SC2034
test_packages=("${library_packages[@]}" check ninja-build)

# Sanitizers up to LLVM 16 misread a loaded library's thread-local block if it lies 16 bytes into a
# page, and crash (google/sanitizers#1322). libomp loads such a library, Archer.
sanitizer_options=intercept_tls_get_addr=0
# libomp keeps some of its own memory until exit.
export LSAN_OPTIONS="$sanitizer_options suppressions='$root/tests/support/leaks.txt' print_suppressions=0"

# Several test sets build the same kernels.
if command -v ccache >/dev/null; then
    export CMAKE_{C,CXX}_COMPILER_LAUNCHER=ccache CCACHE_BASEDIR=$builds
    export CCACHE_DIR=${CCACHE_DIR:-$builds/ccache}
    export CCACHE_SLOPPINESS=locale # some test sets change LC_ALL
fi

# VQSORT_FULL=1, as before a release, adds the repeats that a single change can do without.
is_full() { [[ ${VQSORT_FULL:-0} != 0 ]]; }

# The kernels are one text, so a build that only adds a tool or a client takes this CPU's best.
one_isa=avx2
! grep -qsw avx512bw /proc/cpuinfo || one_isa=avx512
[[ $(uname -m) == x86_64 ]] && ! is_full || one_isa=
# shellcheck disable=SC2034
best_isa_only=-DVQSORT_ISAS=$one_isa

# For a sanitizer, whose reports need only line numbers.
# shellcheck disable=SC2034
sanitized_build=(-DCMAKE_C_COMPILER=clang -DCMAKE_CXX_COMPILER=clang++ -DCMAKE_BUILD_TYPE=Debug
    -DCMAKE_C_FLAGS_DEBUG='-O1 -gline-tables-only' -DCMAKE_CXX_FLAGS_DEBUG=-gline-tables-only)

# Unoptimized, and without the vector back ends, which it gets by denying that this is an x86.
# shellcheck disable=SC2034
quick_build=(-DCMAKE_BUILD_TYPE=Debug -DCMAKE_C_FLAGS_DEBUG= -DVQSORT_TARGET_X86_64=OFF)

# snapshot FOLDER: a git repository of the project's files as they are now, committed or not.
snapshot() {
    mkdir "$1"
    cp -r "$root"/{.gitignore,CMakeLists.txt,LICENSE,MANIFEST.in,pyproject.toml,setup.py} \
        "$root"/{bench,cmake,docs,include,src,tests} "$1"
    git -C "$1" init -q -b main
    git -C "$1" add .
    git -C "$1" -c user.name=test -c user.email= -c commit.gpgsign=false commit -qm Snapshot
}

# quietly LOG COMMAND...: shows the output only if the command fails.
quietly() {
    local log=$1
    shift
    mkdir -p "$(dirname "$log")"
    "$@" >"$log" 2>&1 || {
        cat "$log" >&2
        return 1
    }
}

# configure NAME [CMAKE_FLAG...]: sets up the test build $builds/NAME.
configure() {
    ! command -v ninja >/dev/null || local -x CMAKE_GENERATOR=Ninja
    quietly "$builds/$1/configure.log" cmake -S "$root" -B "$builds/$1" -DBUILD_TESTING=ON \
        -DCMAKE_EXPORT_COMPILE_COMMANDS=ON -DVQSORT_WERROR="${VQSORT_WERROR:-OFF}" "${@:2}"
}

# build NAME TARGET...
build() {
    echo "Building ${*:2} in $builds/$1" >&2
    quietly "$builds/$1/build.log" cmake --build "$builds/$1" -j "$(nproc)" --target "${@:2}"
}

# run_tests NAME LABEL...: builds and runs the tests with these labels, but for those that match
# $left_out.
run_tests() {
    local name=$1 labels=("${@:2}")
    build "$name" "${labels[@]/%/_tests}"
    local IFS='|'
    ctest --test-dir "$builds/$name" -L "^(${labels[*]})\$" -j "$(nproc)" --timeout 900 \
        -E "${left_out:-^$}" --no-tests=error --output-on-failure
}

# run_named NAME TEST...: runs these tests of the build NAME.
run_named() {
    local IFS='|' name=$1
    shift
    ctest --test-dir "$builds/$name" -R "^($*)\$" -j "$(nproc)" --timeout 900 --no-tests=error \
        --output-on-failure
}
