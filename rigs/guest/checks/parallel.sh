# shellcheck shell=dash
# A parallel port under ppdev. qemu's lines always say "on line", and it reads nothing back.

# printed COMMAND...: leaves the bytes that left the port meanwhile, in hex, in printed.txt.
printed() {
    local start
    start=$(stat -c %s /host/parallel.bin)
    "$@"
    tail -c +$((start + 1)) /host/parallel.bin | od -An -v -tx1 | xargs >printed.txt
}

# INIT is bit 2 of the control register, and is asserted while that is clear.
check_parallel_init_pulse() {
    printed traced ask 6 reset /dev/parport0 --model ithaca-90plus --via init
    says '"outcome":"unverified"'
    lacks printed.txt '05 0a'
    awk -F '[@: ]' '/parallel_ioport_write.* addr 0x02 / {
            asserted = $NF ~ /[012389ab]$/
            if (asserted && !since) since = $2
            if (!asserted && since) { printf "%.1f\n", ($2 - since) * 1000; since = 0 }
        }
        END { if (since) print "never released" }' trace >pulses.txt
    [ "$(wc -l <pulses.txt)" -eq 1 ] || fail "not exactly one pulse"
    has pulses.txt '^[1-9][0-9]{2,}\.'
    echo "measured: INIT was held for $(cat pulses.txt) ms"
}

# qemu, like a printer, is busy for a moment after each byte. That must not count as a stall,
# which would call for INIT.
check_parallel_reset_by_inquiry() {
    printed ask 6 reset /dev/parport0 --model ithaca-90plus
    says '"outcome":"unverified"'
    has printed.txt '05 0a'
}

# PE shows the last answer, so the last inquiry must be the one about paper.
check_parallel_status_restores_paper_end() {
    printed ask 0 status /dev/parport0 --model ithaca-90plus
    says 'from its PE line'
    has printed.txt '. 05 04$'
}

check_parallel_probe_watch_and_recover() {
    printed ask 0 probe /dev/parport0 --model ithaca-90plus
    has printed.txt '05 04$'
    printed ask 0 watch /dev/parport0 --model ithaca-90plus --until ready --for 60s
    has printed.txt '05 04$'
    printed ask 0 recover /dev/parport0 --model ithaca-90plus
    says '"outcome":"not-needed"'
    lacks printed.txt '05 0a'
}
