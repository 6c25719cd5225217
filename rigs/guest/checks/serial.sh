# shellcheck shell=dash
# A 16550 UART under the 8250 driver, and an FTDI adapter under ftdi_sio.

check_uart_status_and_recover() {
    serial_printer uart ncr-7197,cutter-error
    ask 1 status /dev/ttyS1
    says '"model":"ncr-7197"' '"state":"fault"' '"id":"cutter-error"'
    ask 0 recover /dev/ttyS1
    says '"outcome":"done"' '"state":"ready"'
    ends_ready_with ErrorCleared
}

check_uart_probe_watch_and_reset() {
    serial_printer uart ithaca-90plus
    ask 0 probe /dev/ttyS1
    says '"model":"ithaca-90plus"' '"maker":"Ithaca'
    watch_sees_paper_run_out /dev/ttyS1 --model ithaca-90plus
    ask 0 reset /dev/ttyS1 --model ithaca-90plus
    says '"outcome":"done"' '"id":"power-cycled"'
    ends_ready_with Reset
}

# The UART's settings at the moment when the byte 10, which starts each question, is written.
check_uart_speed_framing_and_dtr() {
    serial_printer uart escpos
    traced ask 0 status /dev/ttyS1 --model escpos --baud 19200 --framing 7E2
    awk '/serial_update_parameters/ { line = $2 " " $3 " " $4 " " $5 }
         /serial_write/ && $4 == "0x04" { dtr = $6 ~ /[13579bdf]$/ ? "on" : "off" }
         /serial_write/ && $4 == "0x00" && $6 == "0x10" { print line, "dtr=" dtr }
        ' trace | sort -u >settings.txt
    [ "$(cat settings.txt)" = "baudrate=19200 parity='E' data=7 stop=2 dtr=on" ] ||
        fail "wrong settings"
}

# With host flow control, the XOFF that comes with the fault would hold back the recovery.
check_uart_recovers_after_xoff() {
    serial_printer uart ncr-7197,xonxoff
    stty -F /dev/ttyS1 ixon -echo
    start_watch /dev/ttyS1 --model ncr-7197
    watch_shows '"state":"ready"'
    happen cutter-error
    watch_shows '"id":"cutter-error"'
    stop_watch INT 1
    ask 0 recover /dev/ttyS1 --model ncr-7197
    ends_ready_with ErrorCleared
}

check_adapter_status_recover_probe_and_reset() {
    serial_printer adapter axiohm-apos,cutter-error
    ask 1 status /dev/ttyUSB0
    says '"model":"axiohm-relative"' '"id":"cutter-error"'
    happen fix
    ask 0 recover /dev/ttyUSB0
    says '"outcome":"done"' '"state":"ready"'
    ask 0 probe /dev/ttyUSB0
    says '"model":"APOS PREMIUM"' '"cuts":[0-9]'
    ask 0 reset /dev/ttyUSB0
    says '"outcome":"done"'
    ends_ready_with 'ErrorCleared(, Initialised)+'
}

# A watch that kept the dead port open would make the adapter come back as ttyUSB1.
check_adapter_unplugged_during_watch() {
    serial_printer adapter escpos
    start_watch /dev/ttyUSB0 --model escpos
    watch_shows '"state":"ready"'
    unplug_adapter
    watch_shows '"state":"unknown".*"kind":"(closed|no-such-device)"'
    plug_adapter
    watch_shows '"state":"ready"'
    stop_watch INT 0
    ends_ready_with ''
}
