#!/usr/bin/env bash
# Tests of `bench/run` and `bench/run compare`, which check their own results.
# Usage: bench.sh DEMO COMPARE
demo=$(readlink -f "$1")
compare=$(readlink -f "$2")
# shellcheck source=tests/cli/common.sh
source "$(dirname "$0")/common.sh"

"$demo" --size 200k --type f64 --shape normal --threads 1 >out
grep -q '^threads  *1$' out
grep -q '^throughput .* MB/s$' out
fails_with "unknown shape 'round'" "$demo" --shape round
fails_with 'size must be' "$demo" --size 1T

"$compare" --algo vqsort_parallel,partition --call all --type i64 --size 1k --threads 1 --reps 1 \
    --baseline call=sort --csv out.csv >out
calls=(call sort records by_key argsort argselect select partial_sort segments partition)
[[ $(cut -d, -f1 out.csv | xargs) == "${calls[*]}" ]]
grep -q '^sort,uniform,1000,i64,ascending,vqsort_parallel,1,.*,1,1$' out.csv

"$compare" --suite sizes --type i32 --max-size 1k --reps 1 --isa scalar >out
grep -Eq 'threads=1 .* <= 1.05 (met|MISSED)$' out
grep -q ' on scalar' out

fails_with 'not available' "$compare" --isa abacus
fails_with 'nothing to measure' "$compare" --algo vqsort --call argsort
fails_with 'cannot write' "$compare" --csv missing/out.csv
