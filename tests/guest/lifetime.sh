#!/usr/bin/env bash
# Usage: lifetime.sh PROGRAM LIBRARY. Runs the cases of lifetime.c, on one node and on two.
set -uo pipefail
unset "${!OMP_@}"
export KMP_WARNINGS=off
ulimit -c 0
status=0

passes() {
    timeout 20 "$program" "$library" "$@" || {
        echo "FAILED: $* on ${HWLOC_SYNTHETIC:-this machine}" >&2
        status=1
    }
}

program=$1 library=$2
for nodes in one two; do
    [[ $nodes == one ]] || export HWLOC_THISSYSTEM=1 HWLOC_SYNTHETIC='numa:2 pu:1'
    passes unload 5
    for bytes in 0 500 1000 2000 3000 6000 9000 30000 300000 2000000 4200000; do
        passes heap "$bytes"
        passes workspace "$bytes"
    done
    for calls in 1 2 3 4 5 6 8 10 12 15 20 30 60 200; do
        passes fork "$calls"
    done
done
exit $status
