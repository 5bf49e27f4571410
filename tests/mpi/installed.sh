#!/usr/bin/env bash
# installed.sh BUILD MPICC: builds the manual's example against an installed prefix, and runs it.
set -euo pipefail
here=$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")
root=$here/../..
build=$1 mpicc=$2
# shellcheck source=tests/support/scratch.sh
source "$here/../support/scratch.sh"

cmake --install "$build" --prefix "$scratch/prefix" >/dev/null
libdir=$(dirname "$(find "$scratch/prefix" -name libvqsort_mpi.so)")
export PKG_CONFIG_PATH=$libdir/pkgconfig

readelf -d "$libdir/libvqsort_mpi.so" | grep -F '[libvqsort_mpi.so.0]' >/dev/null
[[ $(readelf -d "$libdir/libvqsort.so") != *libmpi* ]]
diff <(nm -D --defined-only -j "$libdir/libvqsort_mpi.so") \
    <(printf 'vqsort_mpi_%s\n' profile records sort)

example=$root/docs/examples/mpi_sort.c
# The manual shows the example from its first #include on.
# shellcheck disable=SC2016
diff <(sed -n '/^#include/,$p' "$example") \
    <(sed -n '/^```c$/,/^```$/{/^```$/q;/^```/!p}' "$root/docs/mpi.md")

read -ra flags <<<"$(pkg-config --cflags --libs vqsort-mpi)"
"$mpicc" "$example" "${flags[@]}" -Wl,-rpath,"$libdir" -o "$scratch/pkg_config_mpicc"
cc "$example" "${flags[@]}" -Wl,-rpath,"$libdir" -o "$scratch/pkg_config_cc"
read -ra flags <<<"$(pkg-config --static --cflags --libs vqsort-mpi |
    sed -E 's/-l(vqsort(_mpi)?)\b/-l:lib\1.a/g')"
"$mpicc" "$example" "${flags[@]}" -o "$scratch/pkg_config_static"
cmake -S "$here/consumer" -B "$scratch" -DCMAKE_PREFIX_PATH="$scratch/prefix" \
    -DMPI_C_COMPILER="$mpicc" >/dev/null
cmake --build "$scratch" >/dev/null

for program in "$scratch"/{pkg_config_{mpicc,cc,static},cmake_mpi{,_static}}; do
    [[ $program != *static || $(readelf -d "$program") != *libvqsort* ]]
    diff <("$root/bench/mpi/launch" 2 "$program" | sort) \
        <(printf 'rank 0: 0.00 to 0.50\nrank 1: 0.50 to 1.00\n')
done
