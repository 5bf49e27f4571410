# shellcheck shell=bash
# Gives the script that sources it a folder, $scratch, until it exits, and names a command that fails.
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
trap 'echo "${BASH_SOURCE[0]}:$LINENO: failed: $BASH_COMMAND" >&2' ERR
