# shellcheck shell=bash
# Sourced after cmake/packages.sh.

# need_toolchain TARGET: installs what builds and runs programs for a toolchain file, or for x86_64.
need_toolchain() {
    local packages
    case $1 in
    aarch64) packages=(gcc-12-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user) ;;
    mingw64) packages=(gcc-mingw-w64-x86-64-win32) ;;
    powerpc) packages=(gcc-12-powerpc-linux-gnu libc6-dev-powerpc-cross qemu-user) ;;
    riscv64) packages=(clang-19 gcc-12-riscv64-linux-gnu libc6-dev-riscv64-cross qemu-user) ;;
    wasm32) packages=(clang-19 lld-19 llvm wasi-libc libclang-rt-19-dev-wasm32 nodejs) ;;
    x86_64) packages=(gcc libc6-dev libhwloc-dev binutils qemu-user) ;;
    *)
        echo "Unknown target '$1'. There are aarch64, mingw64, powerpc, riscv64, wasm32 and x86_64." >&2
        return 2
        ;;
    esac
    need_packages cmake make "${packages[@]}"
}
