# shellcheck shell=bash
# The cross targets: their packages, builds and emulators. Sourced by `run` and `count`.

# shellcheck source=tests/support/build.sh
source "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")/../support/build.sh"
# shellcheck source=cmake/toolchains/packages.sh
source "$root/cmake/toolchains/packages.sh"

# use_target TARGET: installs its tools, configures its build and sets `name` and `emulator`.
use_target() {
    name=cross-$1
    local toolchain=(--toolchain "$root/cmake/toolchains/$1.cmake")
    case $1 in
    aarch64 | riscv64) emulator=("qemu-$1" -L "/usr/$1-linux-gnu") ;;
    powerpc) emulator=(qemu-ppc -L /usr/powerpc-linux-gnu) ;;
    wasm32) emulator=("$root/cmake/toolchains/run_wasi") ;;
    mingw64) is_full || toolchain+=("${quick_build[@]}") ;;
    x86_64)
        emulator=(qemu-x86_64)
        # Naming the system makes it a cross build.
        toolchain=(-DCMAKE_SYSTEM_NAME=Linux -DCMAKE_CROSSCOMPILING_EMULATOR=qemu-x86_64)
        ;;
    esac
    need_toolchain "$1"
    configure "$name" "${toolchain[@]}"
}

# emulate FOLDER/PROGRAM [ARGUMENT...]: runs a test program on the CPU that QEMU_CPU names.
emulate() {
    "${emulator[@]}" "$builds/$name/tests/$1" "${@:2}"
}

# Values for QEMU_CPU, by vector length in bits. Pointer authentication is slow to emulate.
sve_cpu() { echo "max,pauth=off,sve-default-vector-length=$(($1 / 8))"; }
rvv_cpu() { echo "rv64,v=true,vext_spec=v1.0,vlen=$1${2:+,$2}"; }
# Without the features that qemu would warn it lacks.
# shellcheck disable=SC2034
haswell=Haswell-noTSX,-pcid,-x2apic,-tsc-deadline,-invpcid
