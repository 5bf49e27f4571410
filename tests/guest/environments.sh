#!/usr/bin/env bash
# Usage: environments.sh EVERY_CALL KIND_OF_THREADS. Runs every call under what a job scheduler may set.
set -euo pipefail
every_call=$1
unset "${!OMP_@}"
export KMP_WARNINGS=off OMP_WAIT_POLICY=passive

# expect LEAST MOST THREADS [VARIABLE=VALUE...] [COMMAND...]
expect() {
    local team
    team=$(env "${@:4}" "$every_call" "$3")
    ((team >= $1 && team <= $2)) && return
    echo "threads = $3 under '${*:4}' ran on $team threads, not $1 to $2" >&2
    return 1
}

cpu=$(sed -nE 's/^Cpus_allowed_list:\s*([0-9]+).*/\1/p' /proc/self/status)
# A quota may hold this below nproc; guest_quota tests that.
all=$("$every_call" 0)
((all <= $(nproc)))
two=$((all < 2 ? all : 2))

expect 1 1 0 OMP_NUM_THREADS=1
expect "$two" "$two" 0 OMP_NUM_THREADS=2
expect "$all" "$all" 0 OMP_NUM_THREADS=2000
expect 3 3 3 OMP_NUM_THREADS=1

expect 2 2 8 OMP_THREAD_LIMIT=2
expect 1 1 8 OMP_THREAD_LIMIT=1
expect 1 1 0 OMP_THREAD_LIMIT=1
expect 1 1 0 taskset -c "$cpu"
expect 4 4 4 taskset -c "$cpu"
[[ $2 == openmp ]] || exit 0

expect 1 1 8 OMP_MAX_ACTIVE_LEVELS=0

expect 1 8 8 OMP_DYNAMIC=true
expect 1 1 8 OMP_DYNAMIC=true taskset -c "$cpu"

expect "$all" "$all" 0 OMP_PROC_BIND=true
expect 3 3 3 OMP_PROC_BIND=spread OMP_PLACES=cores
expect 3 3 3 OMP_PROC_BIND=master
expect 1 1 0 OMP_PROC_BIND=close taskset -c "$cpu"
