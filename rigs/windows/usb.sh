# shellcheck shell=bash
# shellcheck disable=SC2154 # network_printer sets address.
# The checks of USB printers. USB001 is a pty, and USB002 is the pipe of usbprint.c.

usb_printer() {
    com_printer "usb#vid_04b8&pid_0e15#s1#$USBPRINT" "$1"
}

# start_driver [TCP_PORT]
start_driver() {
    rm -f driver.txt
    wine "${POSDIAG%/*}/usbprint.exe" "$@" >driver.txt &
    echo $! >driver.pid
    wait_for driver.txt listening
}

# spool QUEUE [JOB...]: as winspool.c reads them.
spool() {
    export QUEUE=$1 JOBS=${*:2}
}

check_usb_printers_are_listed() {
    spool 'Lane 3|USB001|0|40'
    run 0 ports
    says '^usb:04b8:0e15:S1' 'usb, USB001, USB 04b8:0e15, queue "Lane 3", EPSON TM-T20II' \
        '^USB002' '^usb:04b8:0202:S3' 'belongs to the TMUSB driver.*virtual COM port' \
        '^"queue:Lane 3"' 'prints to USB001'
    lacks stdout.txt 046d
    run 0 ports --json
    says '"device":"USB001".*"queues":\["Lane 3"\]' '"kind":"queue"'
}

check_usb_printers_are_found() {
    spool 'Lane 3|USB001|0|40'
    run 0 find --for 1s
    says 'usb:04b8:0e15:S1' 'EPSON TM-T20II, USB001, USB 04b8:0e15, queue "Lane 3"' TMUSB
}

check_usb_status_and_reset() {
    usb_printer escpos,cutter-error
    ask 1 status USB001
    says '"model":"escpos"' '"id":"cutter-error"'
    ask 0 recover usb:04b8:0e15:s1
    says '"outcome":"done"'
    ask 0 reset usb001: usb:04b8:0e15:S1
    says '"outcome":"done"' '"state":"ready"' 'acted on only once'
    ask 0 test USB001
    says '"outcome":"done"'
    ask 0 probe USB001
    says '"maker":"EPSON"'
    ask 0 watch USB001 --until ready --for 60s
}

check_usb_empty_reads_are_not_the_end() {
    network_printer tcp escpos,paper-out
    start_driver "${address##*:}"
    ask 1 status USB002
    says '"id":"paper-out"'
}

check_usb_stalled_read_ends() {
    usb_printer escpos,mute
    run 3 status USB001 --model escpos --json
    says '"kind":"silent"' 'status monitor'
}

check_usb_stalled_write_ends() {
    start_driver
    run 3 status USB002 --model escpos --json
    says '"kind":"write-timeout"'
}

check_usb_sends_nothing_into_a_job() {
    usb_printer escpos
    spool 'Lane 3|USB001|400|40' 10:2
    ask 4 reset USB001 --model escpos --trace reset.trace
    says '"kind":"in-use"' 'queue:Lane 3'
    lacks reset.trace ' send '
    SPOOLER=hung ask 4 status USB001
    says 'spooler did not answer'
    SPOOLER=down ask 0 status USB001
    spool 'Lane 4|USB002|400|40' 10:2
    ask 0 status USB001
}

check_usb_other_ways_in_are_named() {
    ask 4 status usb:04b8:0202
    says 'belongs to the TMUSB driver' 'virtual COM port'
    ask 4 status usb:0404:0312
    says 'Give COM35 as the target'
    ask 4 status usb:04b8:0e15
    says 'usb:04b8:0e15:S1, USB002'
    ask 4 status USB009
    says '"kind":"no-such-device"'
}
