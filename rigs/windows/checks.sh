# shellcheck shell=bash
# The checks of serial and network links. The printer is the Linux program's `simulate`.

simulate() {
    "$SIMULATOR" simulate "$@" >printer.txt 2>&1 &
    echo $! >printer.pid
}

# com_printer PORT SPEC
com_printer() {
    simulate "$2" --pty
    wait_for printer.txt '/dev/pts/[0-9]+'
    ln -s "$(grep -oE -m 1 '/dev/pts/[0-9]+' printer.txt)" "$WINEPREFIX/dosdevices/${1,,}"
}

# network_printer tcp|udp SPEC: sets $address.
network_printer() {
    simulate "$2" "--$1" 127.0.0.1:0
    wait_for printer.txt '127\.0\.0\.1:[0-9]+'
    address=$1://$(grep -oE -m 1 '127\.0\.0\.1:[0-9]+' printer.txt)
}

clean_up() {
    local file
    for file in printer.pid driver.pid; do
        if [[ -f $file ]]; then kill "$(<$file)" || true; fi
    done
    rm -f "$WINEPREFIX"/dosdevices/{com,usb}*
}

check_com_status_finds_the_model_and_the_fault() {
    com_printer COM33 ncr-7197,cutter-error
    ask 1 status COM33
    says '"model":"ncr-7197"' '"state":"fault"' '"id":"cutter-error"'
    ask 0 recover COM33
    says '"outcome":"done"' '"state":"ready"'
}

check_com_reset_is_proved() {
    com_printer COM33 ithaca-90plus
    ask 0 reset COM33 --model ithaca-90plus
    says '"outcome":"done"' '"sent":"05 0A"' '"id":"power-cycled"'
}

check_com_speed_reaches_the_port() {
    com_printer COM33 escpos,baud=38400
    run 3 status COM33 --model escpos --baud 9600
    ask 0 status COM33 --model escpos --baud 38400
    says '"state":"ready"'
}

# Wine keeps a COM port's settings in the pty behind it.
check_com_settings_are_put_back() {
    local port=$WINEPREFIX/dosdevices/com33 setting
    com_printer COM33 escpos,baud=38400
    stty -F "$port" 19200 cstopb crtscts ixon ixoff
    ask 0 status COM33 --model escpos --baud 38400
    stty -F "$port" -a >settings.txt
    for setting in 'speed 19200' cstopb crtscts ixon ixoff; do
        has settings.txt "(^| )$setting\b"
    done
}

check_com_probe_and_watch() {
    com_printer COM33 escpos
    ask 0 probe COM33
    says '"maker":"EPSON"'
    ask 0 watch COM33 --until ready --for 60s
    says '"state":"ready"'
}

check_com_port_is_absent() {
    ask 4 status COM34
    says '"kind":"no-such-device"' COM34
}

check_tcp_status() {
    network_printer tcp escpos,paper-out
    ask 1 status "$address"
    says '"model":"escpos"' '"id":"paper-out"'
}

check_udp_recover() {
    network_printer udp ncr-7197,cutter-error
    ask 0 recover "$address"
    says '"outcome":"done"' '"state":"ready"'
}

check_linux_links_are_explained() {
    local link
    for link in /dev/usb/lp9 /dev/parport9; do
        ask 2 status $link
        says '"kind":"unsupported"' "$link is a device file that posdiag can use only on Linux"
    done
}
