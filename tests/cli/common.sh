# shellcheck shell=bash
# Sourced by the command-line tests, which then run in an empty folder and stop at any failure.
set -Eeuo pipefail
export LC_ALL=C
# shellcheck source=tests/support/scratch.sh
source "$(dirname "${BASH_SOURCE[0]}")/../support/scratch.sh"
cd "$scratch"

# fails_with CAUSE COMMAND...: the command exits with status 1 and names the cause.
fails_with() {
    local message status=0
    message=$("${@:2}" 2>&1) || status=$?
    [[ $status == 1 && $message == *"$1"* ]] && return
    echo "Expected '$1' from: ${*:2}; got status $status and: $message" >&2
    return 1
}
