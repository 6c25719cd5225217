# shellcheck shell=bash
# shellcheck disable=SC2154 # network_printer sets address.
# The checks of the spooler's queues. All but the last are against winspool.c.

# shows CONDITION QUEUE [JOB...]
shows() {
    spool "${@:2}"
    ask 1 status queue:till --model escpos
    says '"state":"fault","conditions":\[\{"id":"'"$1"
    lacks stdout.txt secret
}

check_queue_states_are_read() {
    usb_printer escpos
    spool 'Till|USB001|0|140' 2080:9000 1:9000 0:1
    ask 0 status queue:till
    says '"state":"ready"' '"printer":"USB001"' '"jobs":2,"held_jobs":1,"oldest_job_ms":90'
    # So many jobs do not fit the first buffer.
    shows queue-paused 'Till|USB001|1|40' "$(printf '0:60 %.0s' {1..150})"
    says '"jobs":150'
    shows queue-offline 'Till|USB001|0|440'
    shows queue-offline 'Till|USB001|80|40'
    shows queue-rejecting 'Till|USB001|4|40'
    shows queue-stuck 'Till|USB001|0|40' 0:600
    shows queue-stuck 'Till|USB001|10|40' 52:5
    says 'out of paper' '"exchanges":\[\]'
    [[ ! -e changes.txt ]] || fail "status changed the queue"
}

check_queue_port_has_moved() {
    spool 'Till|USB007|0|440'
    ask 4 recover queue:till --trace moved.trace
    says '"id":"queue-port-missing".*USB001 and USB002.*"id":"queue-offline"'
    [[ ! -e changes.txt ]] || fail "a queue without a printer was started"
    POSDIAG=$SIMULATOR RUNNER='' ask 4 status replay:moved.trace
    says '"id":"queue-port-missing"'
}

check_queue_ports_lead_to_the_printer() {
    network_printer tcp escpos
    tcp_port IP_192.0.2.7 HostName=127.0.0.1 "PortNumber#${address##*:}" Protocol#1 \
        'SNMP Enabled#1' | import_keys
    shows queue-offline 'Till|IP_192.0.2.7|80|40'
    says "\"printer\":\"$address\"" 'SNMP Status Enabled'
    local port
    for port in WSD-1234 ESDPRT001 USB001,USB002 FILE:; do
        spool "Till|$port|0|40"
        ask 4 status queue:till
        says '"state":"unknown"' 'cannot ask the printer'
    done
}

check_queue_on_a_com_port_has_its_speed() {
    com_printer COM33 escpos,baud=38400
    spool 'Till|COM33:|0|40'
    ask 0 status queue:till
    says '"baud":38400'
}

check_queue_is_resumed_when_agreed() {
    usb_printer escpos,cutter-error
    spool 'Till|USB001|1|440' 0:7300 0:60
    ask 2 recover queue:till
    says 'prints 2 waiting jobs.*2 hours'
    SPOOLER=strict ask 4 recover queue:till --yes
    says '"kind":"permission"' 'Run as administrator'
    [[ ! -e changes.txt ]] || fail "the queue was changed"
    ask 0 recover queue:till --yes
    says '"outcome":"done"' '"queued_data":"kept"' '"jobs":0'
    [[ $(<changes.txt) == $'attributes 40\ncommand 2' ]] || fail "other changes were made"
}

check_queue_is_cleared_before_the_printer_is_asked() {
    usb_printer escpos
    spool 'Till|USB001|0|40' 12:600 0:60
    ask 0 reset queue:till --yes
    says '"outcome":"done"' '"queued_data":"discarded"' '"jobs":0'
    [[ $(<changes.txt) == $'delete 2\ndelete 1' ]] || fail "other changes were made"
}

check_queue_mistakes_and_a_dead_spooler() {
    spool 'EPSON TM-T20II Receipt|USB001|0|40'
    run 2 status EPSON TM-T20II Receipt
    has stderr.txt '"queue:EPSON TM-T20II Receipt"'
    ask 4 status queue:other
    says '"kind":"no-such-device"'
    SPOOLER=down ask 4 status queue:other
    says 'net start spooler'
    SPOOLER=hung run 4 status queue:other --json
    says '"kind":"connect-timeout"'
    SPOOLER=hung run 0 ports
    says '^usb:04b8:0e15:S1'
}

check_queue_of_wines_own_spooler_is_set_online() {
    usb_printer escpos
    key "$SYSTEM\\Control\\Print\\Printers\\Own" Name=Own Port=USB001 'Attributes#0x440' \
        'Printer Driver=none' 'Print Processor=winprint' Datatype=RAW | import_keys
    WINEDLLOVERRIDES=${WINEDLLOVERRIDES/=n,b/=b}
    ask 1 status queue:Own
    says '"id":"queue-offline"'
    ask 0 recover queue:Own
    says '"outcome":"done"'
}
