# shellcheck shell=dash
# The printer file of the usblp driver.

# An id for tests from pid.codes, which points to no maker.
NEUTRAL=1209:0001

# Without a label, status never asks Zebra's questions.
check_usb_file_detects_by_ieee1284_id() {
    usb_printer $NEUTRAL two-way zebra
    ask 0 status /dev/usb/lp0
    says '"model":"zebra"' '"state":"ready"'
    lacks printer0.txt '^bulk 10 04'
    ask 0 probe /dev/usb/lp0
    says '"maker":"Zebra' ZT230
    ends_ready_with ''
}

check_usb_file_all_commands() {
    usb_printer 04b8:0202 two-way escpos,cutter-error
    ask 1 status /dev/usb/lp0
    says '"model":"escpos"' '"id":"cutter-error"'
    ask 0 recover /dev/usb/lp0
    says '"outcome":"done"' '"state":"ready"'
    ask 0 probe /dev/usb/lp0
    says '"maker":"EPSON"'
    watch_sees_paper_run_out /dev/usb/lp0
    ask 0 reset /dev/usb/lp0
    says '"outcome":"done"'
    ends_ready_with 'ErrorCleared(, Initialised)+'
}

# Port status can show a fault, but never that a printer is ready.
check_usb_file_port_status_of_a_mute_printer() {
    usb_printer 04b8:0202 two-way escpos,mute
    run 3 status /dev/usb/lp0 --model escpos --json
    says '"state":"unknown"' '"kind":"silent"'
    happen paper-out
    run 1 status /dev/usb/lp0 --model escpos --json
    says '"id":"paper-out"' "from the port's status lines"
    received 'control type A1 request 01'
}

check_usb_file_one_way_printer() {
    usb_printer 04b8:0202 one-way escpos
    ask 3 status /dev/usb/lp0 --model escpos
    says '"state":"unknown"'
    ask 6 reset /dev/usb/lp0 --model escpos
    says '"outcome":"unverified"'
    wait_for printer0.txt '^bulk .*1B 40'
    happen paper-out
    ask 1 status /dev/usb/lp0 --model escpos
    says '"id":"paper-out"'
}

check_usb_file_unplugged_during_watch() {
    usb_printer 04b8:0202 two-way escpos
    start_watch /dev/usb/lp0 --model escpos
    watch_shows '"state":"ready"'
    unplug_usb 0
    watch_shows '"state":"unknown".*"kind":"(closed|no-such-device)"'
    plug_usb 0
    watch_shows '"state":"ready"'
    stop_watch INT 0
}

# A frozen printer takes no more data, and leaves its endpoint files to us.
freeze_printer() {
    kill -STOP "$(cat printer0.pid)"
    wait_until is_frozen
}

is_frozen() {
    ! grep -h '^State:' "/proc/$(cat printer0.pid)"/task/*/status | grep -qv stopped
}

# FunctionFS halts an endpoint when its file is used against its direction.
check_usb_file_stalled_write_is_not_sent() {
    usb_printer 04b8:0202 two-way escpos
    freeze_printer
    printf x >/ffs/0/ep1 || true
    run 3 status /dev/usb/lp0 --model escpos --json
    says '"kind":"stalled"' '"exchanges":\[\]'
}

check_usb_file_write_that_is_not_taken_ends_in_time() {
    usb_printer 04b8:0202 two-way escpos
    freeze_printer
    run 3 status /dev/usb/lp0 --model escpos --json
    says '"kind":"write-timeout"'
}

check_usb_file_unplugged_during_a_write() {
    usb_printer 04b8:0202 two-way escpos
    freeze_printer
    { wait_until is_writing && unplug_usb 0; } &
    ask 3 status /dev/usb/lp0 --model escpos
    says '"kind":"closed"' 'went away' '"exchanges":\[\]'
}

is_writing() {
    grep -qs usblp_wwait /proc/[0-9]*/task/*/wchan
}

check_usb_file_failed_read_is_not_an_unplugged_printer() {
    usb_printer 04b8:0202 two-way escpos,mute
    head -c 1 /ffs/0/ep2 || true
    run 3 status /dev/usb/lp0 --model escpos --json
    says '"kind":"silent"'
    dmesg | grep -q 'error -32 reading from printer' || fail "no read failed"
}
