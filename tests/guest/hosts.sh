#!/usr/bin/env bash
# Usage: hosts.sh HOST HAS_HWLOC. Runs the cases of host.c, each in its environment.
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
passes little_address_space OMP_STACKSIZE_ALL=1G
passes forked
passes stubs
passes one_thread "${two_nodes[@]}"
if [[ $2 == ON ]]; then
    passes one_node
    for name in old_hwloc placement_off harmless_filter refusing_filter; do
        passes "$name" KMP_AFFINITY=disabled "${two_nodes[@]}"
    done
    said=$(env VQSORT_VERBOSE=1 KMP_AFFINITY=disabled "${two_nodes[@]}" "$host" deadly_filter 2>&1)
    (($(grep -c '^vqsort: no NUMA placement: a seccomp' <<<"$said") == 1)) || failed "said: $said"
fi
[[ -z $("$host" unpinned 2>&1 >/dev/null) ]] || failed "it spoke unasked"
[[ $("$host" pinned_first) == "$("$host" unpinned)" ]] || failed pinned_first

cpu=$(sed -nE 's/^Cpus_allowed_list:\s*([0-9]+).*/\1/p' /proc/self/status)
[[ $(OMP_NUM_THREADS=64 HWLOC_SYNTHETIC=pu:64 taskset -c "$cpu" "$host" unpinned) == 1 ]] ||
    failed "a topology of another machine"
exit $status
