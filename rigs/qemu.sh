#!/bin/bash
# Runs the static posdiag binary through real Linux drivers, against simulated printers.
# Usage: rigs/qemu.sh [PATTERN]     Only the checks whose names match. Needs Debian on x86-64.
set -euo pipefail
cd "$(dirname "$0")/.."
# shellcheck source=rigs/debian.sh
. rigs/debian.sh
# shellcheck source=rigs/check.sh
. rigs/check.sh

PATH=$PATH:/usr/sbin:/sbin
TRIPLE=x86_64-unknown-linux-gnu
MODULES=(virtio_pci virtio_console 9pnet_virtio 9p xhci_pci ftdi_sio
    dummy_hcd usb_f_fs usblp parport_pc ppdev lp)
target=$(realpath -m "${CARGO_TARGET_DIR:-target}")
cache=$target/rigs
work=$cache/qemu

install_tools() {
    # A backported qemu-utils conflicts with this qemu, and apt would settle that by removing it.
    if is_installed qemu-utils && ! is_installed qemu-system-x86; then
        local version
        version=$(LC_ALL=C apt-cache policy qemu-system-x86 | awk '$1 == "Candidate:" { print $2 }')
        apt_get install -y --no-install-recommends --allow-downgrades \
            qemu-system-x86 "qemu-utils=$version"
    fi
    install_packages qemu-system-x86 cpio kmod
}

fetch_guest_system() {
    local package
    package=$(dependency linux-image-amd64 linux-image-)
    system=$cache/$package
    release=${package#linux-image-}
    unpack_packages "$system" "$package" busybox-static
    [[ -d $system/lib ]] || ln -s usr/lib "$system/lib"
    [[ -f $system/lib/modules/$release/modules.dep.bin ]] || depmod -b "$system" "$release"
}

build_initrd() {
    local root=$work/root module
    RUSTFLAGS='-C target-feature=+crt-static' \
        cargo build --locked --target $TRIPLE --bin posdiag --example rig-printer
    mkdir -p "$root"/{bin,dev,proc,sys,host,modules}
    cp "$target/$TRIPLE"/debug/{posdiag,examples/rig-printer} "$root/bin"
    cc -static -o "$root/bin/ppdev-till" rigs/ppdev-till.c
    find "$system" -path '*/bin/busybox' -exec cp {} "$root/bin" \;
    cp -r rigs/guest/* rigs/check.sh "$root"
    echo "$checks" >"$root/wanted"
    modprobe -C /dev/null -d "$system" -S "$release" -a --show-depends "${MODULES[@]}" |
        awk '$1 == "insmod" && !seen[$2]++ { print $2 }' |
        while read -r module; do
            cp "$module" "$root/modules"
            basename "$module"
        done >"$root/modules/order"
    (cd "$root" && find . | cpio --quiet -o -H newc) >"$work/initrd"
}

# Joins the character device NAME to a port in the guest, which then holds both ends of the cable.
cable() {
    options+=(-chardev "socket,id=$1,path=$1.socket,server=on,wait=off"
        -chardev "socket,id=far-$1,path=$1.socket"
        -device "virtserialport,chardev=far-$1,name=$1")
}

boot() {
    # The HPET's rate is exact. The TSC's is calibrated, badly under load, and would skew a pulse.
    local options=(-accel tcg -m 512 -nodefaults -nic none -display none -no-reboot
        -kernel "$system/boot/vmlinuz-$release" -initrd initrd
        -append 'console=ttyS0 loglevel=3 panic=-1 no_timer_check notsc clocksource=hpet'
        -device virtio-serial -device qemu-xhci)
    cable uart
    cable adapter
    cable monitor
    options+=(-serial stdio -serial chardev:uart -mon monitor -parallel file:host/parallel.bin
        -trace parallel_ioport_write -trace serial_update_parameters -trace serial_write
        -msg timestamp=on -D host/trace.log
        -virtfs 'local,path=host,mount_tag=host,security_model=none,readonly=on')
    mkdir "$work/host"
    (cd "$work" && timeout --foreground -k 10 1200 qemu-system-x86_64 "${options[@]}" </dev/null)
}

checks=$(list_checks rigs/guest/checks/*.sh | grep -E -e "${1:-.}") || fail "no check matches"
rm -rf "$work"
install_tools
fetch_guest_system
build_initrd

status=0
boot | sed -u 's/\r$//; /reboot: Power down/d' | tee "$work/console.log" || {
    echo "FAIL qemu: it ended with an error, or ran out of time"
    status=1
}
for name in $checks; do
    grep -qx "ok $name" "$work/console.log" && continue
    grep -qx "FAIL $name" "$work/console.log" || echo "FAIL $name: it never ran to its end"
    status=1
done
exit $status
