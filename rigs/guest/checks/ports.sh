# shellcheck shell=dash
# `posdiag ports` on a real sysfs.

check_ports_lists_all_and_opens_none() {
    usb_printer 05d9:a000 vendor axiohm-apos
    plug_adapter
    traced run 0 ports --json
    says '"/dev/ttyS1"' '/dev/ttyUSB0.*0403' 'Axiohm.*usb:05d9:a000' '"/dev/parport0"'
    lacks stdout.txt ttyS2
    lacks trace 'serial_|parallel_'
    lacks printer0.txt '^(bulk|interrupt|control)'
}

check_ports_tells_twin_printers_apart() {
    usb_printer 1209:0001 two-way zebra
    usb_printer 1209:0001 two-way zebra 1
    run 0 ports --json
    says '/dev/usb/lp0.*Zebra.*usb:1209:0001:RIG0' '/dev/usb/lp1.*Zebra.*usb:1209:0001:RIG1'
}
