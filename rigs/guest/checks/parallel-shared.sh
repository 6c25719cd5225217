# shellcheck shell=dash
# A parallel port that a till uses too. The rig pairs /dev/lp1 with /dev/parport0.

ITHACA_PORT='/dev/parport0 --model ithaca-90plus'

# The till writes "AB" and keeps the file open. It writes "CD" and ends once `go-on` exists.
start_lp_till() {
    sh -c 'printf AB; touch begun; until [ -e go-on ]; do usleep 50000; done; printf CD' \
        >/dev/lp1 &
    echo $! >till.pid
    wait_until test -e begun
}

finish_lp_till() {
    touch go-on
    wait "$(cat till.pid)"
}

start_ppdev_till() {
    ppdev-till >till.log &
    echo $! >till.pid
    wait_for till.log '^look 1$'
}

ppdev_till_goes_on() {
    wait_for till.log "^look $(($(wc -l <till.log) + 25))\$"
}

# shellcheck disable=SC2086
refused_in_mid_job() {
    start_lp_till
    ask 4 status $ITHACA_PORT
    says '"kind":"in-use"' "$@"
    ask 4 reset $ITHACA_PORT --via init
    finish_lp_till
}

check_parallel_till_on_an_lp_file_of_another_number() {
    printed refused_in_mid_job 'in use by sh \(pid'
    has printed.txt '^41 42 43 44$'
}

check_parallel_till_that_cannot_be_seen() {
    RUNNER=unseeing.sh printed refused_in_mid_job 'in use by another program'
    has printed.txt '^41 42 43 44$'
}

# The till opens its file while reset watches the lines, with a claim that is long past 200 ms.
# shellcheck disable=SC2086
till_arrives_during_reset() {
    sh -c 'until od -An -v -tx1 -j $0 /host/parallel.bin | xargs | grep -q "05 0a"; do :; done
        exec >/dev/lp1; printf AB; until [ -e go-on ]; do usleep 50000; done; printf CD' \
        "$(stat -c %s /host/parallel.bin)" &
    echo $! >till.pid
    ask 4 reset $ITHACA_PORT
    finish_lp_till
}

check_parallel_till_never_gets_in_inside_a_command() {
    printed till_arrives_during_reset
    has printed.txt '^(05 .. )+41 42 43 44$'
    says '"kind":"in-use"' '"outcome":"unverified"'
}

# With the kernel's signs hidden, only the claim itself finds the port taken.
# shellcheck disable=SC2086
check_parallel_claim_does_not_freeze_a_ppdev_till() {
    start_ppdev_till
    HIDDEN='/proc/sys/dev /sys/bus' unseeing.sh "$POSDIAG" watch $ITHACA_PORT --json \
        >stdout.txt 2>stderr.txt &
    echo $! >unshare.pid
    wait_until pidof posdiag
    pidof posdiag >watch.pid
    wait_for stdout.txt 'in use by another program'
    ppdev_till_goes_on
}

# The till's claim waits for ours, and holds the lock that our next ioctl would need.
# shellcheck disable=SC2086
check_parallel_ppdev_till_arrives_while_we_have_the_port() {
    "$POSDIAG" reset $ITHACA_PORT --via init --json >stdout.txt 2>stderr.txt &
    echo $! >reset.pid
    wait_until grep -q ppdev /proc/sys/dev/parport/parport0/devices/active
    start_ppdev_till
    wait_until has_ended "$(cat reset.pid)"
    ppdev_till_goes_on
}
