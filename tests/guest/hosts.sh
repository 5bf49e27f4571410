#!/usr/bin/env bash
# Usage: hosts.sh HOST. Runs the cases of host.c, each in its environment.
set -uo pipefail
host=$1
unset "${!OMP_@}"
export KMP_WARNINGS=off OMP_WAIT_POLICY=passive
ulimit -c 0
two_nodes=(HWLOC_THISSYSTEM=1 'HWLOC_SYNTHETIC=numa:2 pu:1')
status=0

failed() {
    echo "FAILED: $*" >&2
    status=1
}

# passes CASE [VARIABLE=VALUE...]
passes() {
    timeout 100 env "${@:2}" "$host" "$1" || failed "$@"
}

# libomp sets masks by itself, unless it is told not to.
passes deadly_filter KMP_AFFINITY=disabled
passes deadly_filter KMP_AFFINITY=disabled "${two_nodes[@]}"
passes growing_cpuset "${two_nodes[@]}"
passes little_address_space
passes little_address_space GOMP_STACKSIZE=128M
passes little_address_space KMP_STACKSIZE=128M
passes forked
passes unrelated_threads OMP_NUM_THREADS=256
passes stubs
passes old_hwloc
passes one_thread
[[ $("$host" pinned_first) == "$("$host" unpinned)" ]] || failed pinned_first

cpu=$(sed -nE 's/^Cpus_allowed_list:\s*([0-9]+).*/\1/p' /proc/self/status)
[[ $(OMP_NUM_THREADS=64 HWLOC_SYNTHETIC=pu:64 taskset -c "$cpu" "$host" unpinned) == 1 ]] ||
    failed "a topology of another machine"
exit $status
