#!/usr/bin/env bash
# Usage: likwid.sh PINNED_TEAM. likwid-pin binds the caller to one CPU, and new threads in turn.
set -euo pipefail
unset "${!OMP_@}"
export OMP_WAIT_POLICY=passive
pin=(likwid-pin -q -c N:0-1)

if [[ $(OMP_NUM_THREADS=2 "$1") != '2 threads'* ]] || ! "${pin[@]}" true; then
    echo "Skipped: this needs two CPUs and a likwid-pin that runs here"
    exit 77
fi
found=$("${pin[@]}" "$1")
echo "Under ${pin[*]}: $found"
[[ $found == '2 threads, 2 CPUs' ]]
