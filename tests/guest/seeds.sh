#!/usr/bin/env bash
# Usage: seeds.sh FINGERPRINT. A given seed repeats a run in another process; the default does not.
set -euo pipefail

given=$("$1" 7) again=$("$1" 7) other=$("$1" 8) default=$("$1" 0) default_again=$("$1" 0)
printf '%s\n' "$given" "$again" "$other" "$default" "$default_again"
[[ $given == "$again" && $given != "$other" && $default != "$default_again" ]]
# The keys lay at the same address both times.
[[ ${default%% *} == "${default_again%% *}" ]]
