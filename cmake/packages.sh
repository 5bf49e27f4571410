# shellcheck shell=bash
# Sourced by the scripts of bench, tests and .ci.

# asks_for_help ARGUMENT...: a script answers that before it installs or builds anything.
asks_for_help() {
    local argument
    for argument; do
        [[ ! $argument =~ ^(-h|--he?|--help?)$ ]] || return 0
    done
    return 1
}

# answer_help ARGUMENT...: if they ask for it, prints the script's opening comment and exits.
answer_help() {
    asks_for_help "$@" || return 0
    sed -n '1d; /^# shellcheck/q; /^#/!q; s/^# \?//p' "$0"
    exit
}

# need_packages NAME...: installs the Debian packages that are missing, or names them and fails.
# Without dpkg it only names them, since another distribution may have them under other names.
need_packages() {
    if ! command -v dpkg-query >/dev/null || ! command -v apt-get >/dev/null; then
        echo "No apt here. This needs your system's equivalents of: $*" >&2
        return 0
    fi
    local name missing=() as_root=()
    for name in "$@"; do
        dpkg-query -W -f '${Status}\n' "$name" 2>/dev/null | grep -q 'ok installed' ||
            missing+=("$name")
    done
    ((${#missing[@]})) || return 0
    if ((EUID != 0)); then
        as_root=(sudo)
        [[ -t 0 ]] || as_root+=(-n)
    fi
    echo "Installing ${missing[*]}" >&2
    local apt=("${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300)
    "${apt[@]}" update >&2 || true
    "${apt[@]}" install -y --no-install-recommends "${missing[@]}" >/dev/null && return 0
    echo "Could not install them. As root, run: apt-get install ${missing[*]}" >&2
    return 1
}

# What every build of the library needs.
# shellcheck disable=SC2034
library_packages=(gcc libc6-dev make cmake pkg-config libhwloc-dev)
