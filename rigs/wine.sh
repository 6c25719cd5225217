#!/bin/bash
# Builds the Windows program and runs it under wine against simulated printers.
# Usage: rigs/wine.sh [PATTERN]     Only the checks whose names match. Needs root, on x86-64 Debian.
set -euo pipefail
cd "$(dirname "$0")/.."
# shellcheck source=rigs/debian.sh
. rigs/debian.sh
# shellcheck source=rigs/check.sh
. rigs/check.sh
# shellcheck source=rigs/windows/registry.sh
. rigs/windows/registry.sh
# shellcheck source=rigs/windows/checks.sh
. rigs/windows/checks.sh
# shellcheck source=rigs/windows/usb.sh
. rigs/windows/usb.sh
# shellcheck source=rigs/windows/queues.sh
. rigs/windows/queues.sh

project=$PWD
target=$(realpath -m "${CARGO_TARGET_DIR:-target}")
cache=$target/rigs
work=$cache/wine
POSDIAG=$work/posdiag.exe
RUNNER=wine
SIMULATOR=$target/debug/posdiag
export WINEPREFIX=$cache/wine-prefix WINEDEBUG=-all WINEDLLOVERRIDES='mscoree,mshtml=;winspool.drv=n,b'
# Wine's own spooler would ask this machine's CUPS for its printers.
export CUPS_SERVER=/nonexistent/cups.sock

# Debian's rustc-web comes with its library's source, so it builds for any target without rustup.
fetch_compiler() {
    local library llvm
    library=$(dependency libstd-rust-web-dev libstd-rust-web-)
    llvm=$(dependency "$library" libllvm)
    compiler=${POSDIAG_TOOLCHAINS:-$cache}/$library
    unpack_packages "$compiler" rustc-web rust-web-src libstd-rust-web-dev "$library" "$llvm"
}

cross_cargo() {
    LD_LIBRARY_PATH=$compiler/usr/lib/x86_64-linux-gnu RUSTC=$compiler/usr/bin/rustc \
        RUSTC_BOOTSTRAP=1 CARGO_TARGET_DIR=$cache/cross \
        cargo "$@" --locked --manifest-path "$project/Cargo.toml" -Zbuild-std
}

start_wine() {
    # One that an earlier run left would make its sockets in that run's network.
    wineserver -k || true
    trap 'wineserver -k || true' EXIT
    if [[ ! -f $WINEPREFIX/drive_c/windows/system32/bcryptprimitives.dll ]]; then
        timeout 600 wineboot -i
        timeout 600 wineserver -w
        x86_64-w64-mingw32-gcc -shared rigs/windows/bcryptprimitives.c -ladvapi32 \
            -o "$WINEPREFIX/drive_c/windows/system32/bcryptprimitives.dll"
    fi
    # Each boot links COM1 and LPT1 to this machine's own ports. So boot once, and cut the links.
    wineserver -p
    timeout 600 wineboot
    rm -f "$WINEPREFIX"/dosdevices/{com,lpt}*
    (cd "$work" && machine_keys | import_keys)
}

# The stand-in for the spooler is loaded because it lies beside the program.
build() {
    cargo build --quiet --locked --workspace --bin posdiag
    cross_cargo build --quiet --target x86_64-pc-windows-gnu --bin posdiag
    cp "$cache/cross/x86_64-pc-windows-gnu/debug/posdiag.exe" "$POSDIAG"
    x86_64-w64-mingw32-gcc -Wall -Werror -shared rigs/windows/winspool.c -o "$work/winspool.drv"
    x86_64-w64-mingw32-gcc -Wall -Werror rigs/windows/usbprint.c -lws2_32 -lntdll \
        -o "$work/usbprint.exe"
}

checks=$(list_checks rigs/windows/{checks,usb,queues}.sh | grep -E -e "${1:-.}") || fail "no check matches"
if [[ ${2:-} != --inside ]]; then
    rm -rf "$work"
    mkdir -p "$work"
    install_packages gcc-mingw-w64-x86-64-win32 wine wine64 libz3-4 libedit2 libxml2 iproute2
    fetch_compiler
    build
    # `find` broadcasts, so the checks get a network with no way out.
    exec unshare --net rigs/wine.sh "${1:-.}" --inside
fi
[[ $(ip -o link | wc -l) == 1 ]] || fail "this network has more than loopback"
ip link set lo up
start_wine >"$work/boot.log" 2>&1

status=0
set +e
for name in $checks; do
    run_check "$work" "$name" >"$work/verdict"
    result=$?
    # Wine 8 itself crashes now and then as a program ends. A crash of ours would come again.
    if ((result != 0)) && grep -q '^failed: exit code 139,' "$work/$name.log"; then
        echo "again $name, after a crash"
        run_check "$work/again" "$name" >"$work/verdict"
        result=$?
    fi
    cat "$work/verdict"
    status=$((status | result))
done
exit $status
