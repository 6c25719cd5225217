# shellcheck shell=dash
# A till on the 16550 UART. The printer is the bare far end of the cable, on file 4.

# Makes as-technician and in-container, which run a command where the till cannot be seen.
make_runners() {
    mkdir -p /etc
    echo 'technician:x:1001:1001::/:/bin/sh' >/etc/passwd
    echo 'technician:x:1001:' >/etc/group
    chmod 666 /dev/ttyS1
    printf '#!/bin/sh\nexec su technician -c "$*"\n' >/bin/as-technician
    printf '#!/bin/sh\nexec unshare -p -f --mount-proc "$@"\n' >/bin/in-container
    chmod 755 /bin/as-technician /bin/in-container
}

connect_paper() {
    exec 4<>"$(far_end uart)"
    cat <&4 >paper &
    echo $! >paper.pid
    seq 1 800 >job
}

# Opens the port as file 3, and queues the job behind an XOFF.
queue_job() {
    exec 3<>/dev/ttyS1
    stty raw ixon -echo <&3
    # The byte after the XOFF shows that the XOFF has taken effect.
    printf '\023.' >&4
    head -c 1 <&3 >/dev/null
    cat job >&3
}

job_is_on_paper() {
    tail -c "$(stat -c %s job)" paper | cmp -s job
}

check_uart_queued_job_survives_status() {
    make_runners
    connect_paper
    stty -F /dev/ttyS1 19200
    queue_job
    local before
    before=$(stty -g <&3)
    traced ask 4 status /dev/ttyS1 3<&-
    says '"kind":"in-use"' 'pid [0-9]+'
    # shellcheck disable=SC2034 # It is read by `run`.
    for RUNNER in as-technician in-container; do
        traced ask 4 status /dev/ttyS1 3<&-
        says '"kind":"in-use"' 'queued or held back'
        lacks trace serial_update_parameters
    done
    [ "$(stty -g <&3)" = "$before" ] || fail "the settings changed"
    [ ! -s paper ] || fail "the job was released"
    printf '\021' >&4
    wait_until cmp -s job paper
}

# A till that prints with `cat` waits in its close, where no process has the port open.
check_uart_closing_till_is_in_use() {
    connect_paper
    (queue_job && touch queued && exec 3<&-) &
    wait_until test -e queued
    wait_until has_closed_the_port $!
    ask 4 status /dev/ttyS1
    says '"kind":"in-use"'
    printf '\021' >&4
    wait_until cmp -s job paper
}

has_closed_the_port() {
    [ ! -e "/proc/$1/fd/3" ]
}

# Root can open the port while posdiag has it. If root closes it first, the last close is
# posdiag's, and what is queued then would go with the process.
check_uart_job_outlives_our_close() {
    connect_paper
    "$POSDIAG" status /dev/ttyS1 --model escpos --json --timeout 80s >stdout.txt 4<&- &
    local pid=$! code=0
    echo $pid >status.pid
    wait_until test -s paper
    kill -STOP $pid
    queue_job
    exec 3<&-
    kill -CONT $pid
    wait $pid || code=$?
    [ $code -eq 4 ] || fail "exit code $code, not 4"
    says '"kind":"in-use"'
    printf '\021' >&4
    wait_until job_is_on_paper
}

# Prints each change of DTR and RTS, which are the low bits of the modem control register.
line_changes() {
    awk '/serial_write/ && $4 == "0x04" {
            now = $6 ~ /[37bf]$/ ? "up" : $6 ~ /[048c]$/ ? "down" : "half"
            if (now != (last ? last : "down")) printf "%s ", now
            last = now
        }' trace
}

technician_can_open_the_port() {
    as-technician /bin/stty -F /dev/ttyS1 >/dev/null 2>&1
}

watch_beside_a_till() {
    start_watch /dev/ttyS1 --model escpos
    watch_shows '"state":"ready"'
    wait_until technician_can_open_the_port
    happen paper-out
    watch_shows '"id":"paper-out"'
    happen fix
    watch_shows '"state":"ready"'
    stop_watch INT 0
}

check_uart_watch_lets_go_with_steady_lines() {
    make_runners
    serial_printer uart escpos
    stty -F /dev/ttyS1 hupcl -echo
    local before
    before=$(stty -F /dev/ttyS1 -g)
    traced watch_beside_a_till
    [ "$(line_changes)" = "up down " ] || fail "the lines went $(line_changes)"
    [ "$(stty -F /dev/ttyS1 -g)" = "$before" ] || fail "the settings changed"
}
