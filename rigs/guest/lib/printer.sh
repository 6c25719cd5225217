# shellcheck shell=dash
# Simulated printers. Printer N logs to printerN.txt; only the second USB printer is not number 0.

GADGETS=/sys/kernel/config/usb_gadget

# start_printer N ARGUMENT...: it lives as long as the process that holds its input open.
start_printer() {
    local n=$1
    shift
    mkfifo "words$n"
    rig-printer "$@" <"words$n" >"printer$n.txt" 2>&1 &
    echo $! >"printer$n.pid"
    sleep 9999 >"words$n" &
    echo $! >"words$n.pid"
    wait_for "printer$n.txt" '^serving'
}

# serial_printer uart|adapter SPEC
serial_printer() {
    start_printer 0 "$2" cable "$(far_end "$1")"
    if [ "$1" = adapter ]; then plug_adapter; fi
}

# usb_printer VID:PID SHAPE SPEC [N]: its serial number is RIG and N.
usb_printer() {
    local n=${4:-0}
    local gadget=$GADGETS/$n
    mkdir -p "$gadget/configs/c.1" "$gadget/functions/ffs.$n" "$gadget/strings/0x409" "/ffs/$n"
    echo "0x${1%:*}" >"$gadget/idVendor"
    echo "0x${1#*:}" >"$gadget/idProduct"
    echo "RIG$n" >"$gadget/strings/0x409/serialnumber"
    ln -s "$gadget/functions/ffs.$n" "$gadget/configs/c.1"
    mount -t functionfs "$n" "/ffs/$n"
    start_printer "$n" "$3,link=usb" usb "/ffs/$n" "$2"
    plug_usb "$n"
    case $2 in
    vendor) wait_until is_configured ;;
    *) wait_until test -e "/dev/usb/lp$n" ;;
    esac
}

is_configured() {
    grep -qsx ff /sys/bus/platform/devices/dummy_hcd.0/usb*/*-1/*:1.1/bInterfaceClass
}

plug_usb() {
    echo "dummy_udc.$1" >"$GADGETS/$1/UDC"
}

unplug_usb() {
    echo >"$GADGETS/$1/UDC"
    wait_until is_empty_port "$1"
}

is_empty_port() {
    ! ls -d "/sys/bus/platform/devices/dummy_hcd.$1"/usb*/*-1 >/dev/null 2>&1
}

# Does something to the printer, such as paper-out or fix.
happen() {
    echo "$1" >words0
    wait_for printer0.txt "^applied $1"
}

received() {
    for pattern; do has printer0.txt "^$pattern"; done
}

# ends_with EFFECTS: stops the printer, whose own record must be just that.
ends_with() {
    kill "$(cat words0.pid)"
    wait_for printer0.txt '^can print'
    received "effects \[$1\]\$"
}

ends_ready_with() {
    ends_with "$1"
    received 'can print: true'
}

# Leaves the machine as the next check expects it, however this one ended.
clean_up() {
    local file gadget n
    set +e
    for file in *.pid; do
        [ -f "$file" ] && kill -KILL "$(cat "$file")" 2>/dev/null
    done
    wait
    for gadget in "$GADGETS"/*; do
        [ -d "$gadget" ] || continue
        n=${gadget##*/}
        unplug_usb "$n" 2>/dev/null
        umount "/ffs/$n"
        rm "$gadget/configs/c.1/ffs.$n"
        rmdir "$gadget/configs/c.1" "$gadget/functions/ffs.$n" "$gadget/strings/0x409" "$gadget"
    done
    if [ -e /dev/ttyUSB0 ]; then unplug_adapter; fi
}
