# shellcheck shell=dash
# Targets of the form usb:VID:PID, through usbfs.

AXIOHM=05d9:a000
NCR=0404:0312

has_printer_driver() {
    [ -e /dev/usb/lp0 ] || fail "usblp was not given back"
}

recovers_axiohm() {
    ask 1 status usb:$AXIOHM
    says '"model":"axiohm-apos"' '"id":"cutter-error"'
    happen fix
    ask 0 recover usb:$AXIOHM
    says '"outcome":"done"' '"state":"ready"'
    received 'interrupt .*1D 04 01' 'interrupt 1D 03 01'
    lacks printer0.txt '^bulk .*1D 0[34]'
}

# The manual's endpoints are 02, 83 and 04. The gadget's are not, and differ between these checks.
check_axiohm_interrupt_endpoint() {
    usb_printer $AXIOHM interrupt axiohm-apos,cutter-error
    ls -d /sys/bus/usb/devices/*-1:1.0/ep_02 /sys/bus/usb/devices/*-1:1.0/ep_07
    recovers_axiohm
    has_printer_driver
    ask 0 probe usb:$AXIOHM
    says '"model":"APOS PREMIUM"' '"cuts":[0-9]'
    ask 0 reset usb:$AXIOHM
    says '"outcome":"done"'
    has_printer_driver
    ends_ready_with 'ErrorCleared(, Initialised)+'
}

check_axiohm_vendor_class_with_other_endpoints() {
    usb_printer $AXIOHM vendor axiohm-apos,cutter-error
    ls -d /sys/bus/usb/devices/*-1:1.1/ep_07 /sys/bus/usb/devices/*-1:1.1/ep_0c
    recovers_axiohm
    ends_ready_with ErrorCleared
}

# The printer never answers, so the signal comes while posdiag has the interface.
check_axiohm_driver_given_back_on_signal() {
    local signal
    usb_printer $AXIOHM interrupt axiohm-apos,mute
    for signal in INT TERM; do
        start_watch usb:$AXIOHM --model axiohm-apos
        wait_until test ! -e /dev/usb/lp0
        stop_watch $signal 3
        has_printer_driver
    done
    printf 'A receipt\n' >/dev/usb/lp0
    wait_for printer0.txt '^bulk 41'
    ends_ready_with '.*Printed.*'
}

check_axiohm_watch() {
    usb_printer $AXIOHM interrupt axiohm-apos
    start_watch usb:$AXIOHM
    watch_shows '"state":"ready"'
    happen cover-open
    watch_shows '"id":"cover-open"'
    stop_watch INT 1
    has_printer_driver
    ends_with ''
}

check_axiohm_not_taken_from_a_spooler() {
    usb_printer $AXIOHM interrupt axiohm-apos
    sleep 9999 >/dev/usb/lp0 &
    echo $! >spooler.pid
    wait_until test "/proc/$!/fd/1" -ef /dev/usb/lp0
    ask 4 status usb:$AXIOHM
    says '"kind":"in-use"' "pid $!"
    has_printer_driver
    lacks printer0.txt '^(bulk|interrupt)'
}

check_ncr_control_requests() {
    usb_printer $NCR two-way ncr-7197,cutter-error
    ask 1 status usb:$NCR
    says '"model":"ncr-7197"' '"id":"cutter-error"' 'setup fields are assumed'
    received 'control type C0 request 14 value 0103'
    ask 0 recover usb:$NCR
    says '"outcome":"done"' '"state":"ready"' 'setup fields are assumed'
    received 'control type 40 request 15 value 0201'
    happen cutter-error
    ask 0 recover usb:$NCR --clear
    received 'control type 40 request 15 value 0202'
    lacks printer0.txt '^bulk .*1D 0[34]'
    has_printer_driver
    ends_ready_with 'ErrorCleared, ErrorCleared'
}

check_ncr_probe_watch_and_reset() {
    usb_printer $NCR two-way ncr-7197
    ask 0 probe usb:$NCR
    says '"model":"7197-' '"cuts":[0-9]'
    watch_sees_paper_run_out usb:$NCR
    ask 0 reset usb:$NCR
    says '"outcome":"done"'
    ends_ready_with 'Initialised(, Initialised)*'
}

check_ncr_stall_is_explained() {
    usb_printer $NCR two-way ncr-7197,usb-stall
    ask 3 status usb:$NCR
    says '"kind":"stalled"' 'rejected USB vendor request 14' 'USB mode'
}

check_usb_ambiguous_match_is_refused() {
    usb_printer 04b8:0202 two-way escpos
    usb_printer 04b8:0202 two-way escpos,paper-out 1
    ask 4 status usb:04b8:0202
    says '2 USB devices match' usb:04b8:0202:RIG0 usb:04b8:0202:RIG1
    lacks printer0.txt '^bulk'
    lacks printer1.txt '^bulk'
    ask 1 status usb:04b8:0202:RIG1
    says '"id":"paper-out"'
    lacks printer0.txt '^bulk'
}

# As in a container that was given /dev/bus/usb alone.
check_usb_driver_stays_when_its_file_is_out_of_reach() {
    usb_printer $AXIOHM interrupt axiohm-apos
    exec 3>/dev/usb/lp0
    HIDDEN=/dev/usb RUNNER=unseeing.sh ask 4 status usb:$AXIOHM 3>&-
    says 'belongs to the usblp driver' '--device /dev/usb/lp0'
    printf 'A receipt\n' >&3
    exec 3>&-
    wait_for printer0.txt '^bulk 41'
    lacks printer0.txt '^interrupt'
}
