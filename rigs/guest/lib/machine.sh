# shellcheck shell=dash
# What the guest sees of qemu: the far ends of its cables, its monitor and its trace.

far_end() {
    wait_until grep -qsx "$1" /sys/class/virtio-ports/*/name
    local port
    port=/dev/$(grep -lx "$1" /sys/class/virtio-ports/*/name | cut -d/ -f5)
    # It opens only once, and the watcher of an earlier `timeout` keeps it for up to a second.
    wait_until can_open "$port"
    echo "$port"
}

can_open() {
    (: <>"$1") 2>/dev/null
}

# The port stays open until qemu has taken the command, whose echo ends in a carriage return.
monitor() {
    local port
    port=$(far_end monitor)
    { echo "$*" >&0 && grep -q -m 1 -F "$*"; } <>"$port"
}

plug_adapter() {
    monitor device_add usb-serial,id=ftdi,chardev=adapter,always-plugged=on
    wait_until test -e /dev/ttyUSB0
}

unplug_adapter() {
    monitor device_del ftdi
    wait_until test ! -e /dev/ttyUSB0
}

# traced COMMAND...: leaves the port accesses that qemu saw meanwhile in the file `trace`.
traced() {
    local start
    start=$(stat -c %s /host/trace.log)
    "$@"
    tail -c +$((start + 1)) /host/trace.log >trace
}
