# shellcheck shell=bash
# The checks of rigs/network.sh. store.sh says who is at which address.

clean_up() {
    jobs -p | xargs -r kill 2>/dev/null || true
}

# shows FILTER: stdout, through this jq filter, must be the lines on stdin.
shows() {
    jq -r "$1 | map(. // \"-\" | tostring) | join(\" \")" stdout.txt >shown.txt
    diff - shown.txt || fail "the output differs"
}

# Watches all that the laptop sends to print ports.
start_tap() {
    "$PYTHON" "$HELPER" tap >tap.txt &
    wait_for tap.txt '^listening'
}

# One byte of our own, sent last, shows that the tap works and has caught up.
nothing_was_printed() {
    printf '\0' >/dev/tcp/192.0.2.14/9100
    wait_for tap.txt '^data 192.0.2.14:9100 00$'
    [[ $(grep -c '^data' tap.txt) == 1 ]] || fail "a print port was written to"
}

# timed NAME COMMAND...
timed() {
    local started=${EPOCHREALTIME/./}
    "${@:2}"
    echo "measured: $1 took $(((${EPOCHREALTIME/./} - started) / 1000)) ms"
}

check_find_lists_each_printer_once() {
    start_tap
    timed find run 0 find --json
    shows '[.address, .kind, .model, .identity.model, .state, .conditions[0].id, .found_by[]]' <<'END'
192.0.2.10 receipt escpos TM-T88V unknown - enpc mdns
192.0.2.11 receipt star TSP143IIILAN unknown - star
192.0.2.12 receipt zebra ZTC GX420t ready - zebra snmp
192.0.2.13 receipt escpos XP-80C unknown - xprinter
192.0.2.14 receipt escpos RP326 unknown - rongta
192.0.2.15 receipt escpos EPSON TM-m30 unknown - mdns
192.0.2.16 receipt ncr-7197 NCR 7197 fault cover-open snmp
192.0.2.30 office - WF-C5790 ready - enpc snmp mdns
192.168.192.168 receipt escpos TM-T20III unknown - enpc
END
    shows 'select(.other_subnet or .mac == null) | [.address, .mac]' <<<'192.168.192.168 02:00:C0:A8:C0:A8'
    lacks tap.txt '^connect'
    nothing_was_printed
}

check_a_reply_that_comes_in_by_another_interface_is_heard() {
    local wireless
    wireless=$(ip -json link show wlan0 | jq -r '.[0].address')
    ip -n xprinter neighbour replace 192.0.2.20 lladdr "$wireless" dev eth0
    ip -n mdns neighbour replace 192.0.2.20 lladdr "$wireless" dev eth0
    run 0 find --json
    ip -n xprinter neighbour delete 192.0.2.20 dev eth0
    ip -n mdns neighbour delete 192.0.2.20 dev eth0
    shows 'select(.address | test("1[35]$")) | [.address, .other_subnet]' <<'END'
192.0.2.13 -
192.0.2.15 -
END
}

check_find_needs_no_root() {
    cp "$POSDIAG" /run/netns/posdiag
    setpriv --reuid 65534 --regid 65534 --clear-groups /run/netns/posdiag find --format csv >stdout.txt
    rm /run/netns/posdiag
    says '^name,target,model,kind,mac,' '^,tcp://192.0.2.11:9100,star,receipt,02:00:C0:00:02:0B,' 192.168.192.168
}

check_the_command_shown_reaches_another_subnet() {
    COLUMNS=80 run 0 find
    lacks stdout.txt '.{81}|zebra-password'
    says 'office printer' 'on another subnet' '^  sudo ip address add 192.168.192.169/24 dev eth0$'
    run 4 status 192.168.192.168
    ip address add 192.168.192.169/24 dev eth0
    ask 0 status 192.168.192.168
    ip address delete 192.168.192.169/24 dev eth0
}

check_a_sweep_finds_what_announces_nothing() {
    start_tap
    timed "a sweep of a /24" run 0 find --subnet 192.0.2.0/24 --json
    shows '[.address]' < <(printf '192.0.2.%s\n' 10 11 12 13 14 15 16 17 30 && echo 192.168.192.168)
    shows 'select(.kind == "unknown") | [.address, .found_by[]]' <<<'192.0.2.17 9100'
    has tap.txt '^connect 192.0.2.17:9100'
    lacks tap.txt '^connect 192.0.2.1[0-4]:'
    nothing_was_printed
}

check_a_sweep_crosses_a_router_with_a_community() {
    run 0 find 198.51.100.0/28
    says 'No printer was found' 198.51.100.0/28
    POSDIAG_COMMUNITY=hush-hush run 0 find --subnet 198.51.100.0/28 --json
    shows '[.address, .identity.model, .state, .other_subnet == true]' <<<'198.51.100.7 TM-U220 ready -'
}

check_a_wide_sweep_is_refused() {
    start_tap
    run 2 find --subnet 198.18.0.0/21
    has stderr.txt 'Add --yes'
    run 2 find --subnet 198.18.0.0/15 --yes
    run 2 find --subnet 192.0.2.0/24 --save --inventory list.csv --output list.csv
    run 2 find --subnet 192.0.2.0/24 --save --inventory /proc/list.csv
    lacks tap.txt '^connect'
    nothing_was_printed
}

check_save_keeps_rows_and_leaves_out_what_may_be_an_office_printer() {
    printf 'name,target,model,tags\nlane1,192.0.2.10,,front\nrp326-14,/dev/ttyUSB0,escpos,\n' >list.csv
    cp list.csv before.csv
    run 0 find --subnet 192.0.2.0/27 --save --inventory list.csv
    says 'Added 6 printers' '192.0.2.30 was not saved: it is an office printer'
    cmp -n "$(wc -c <before.csv)" before.csv list.csv
    has list.csv '^rp326-14-2,tcp://192.0.2.14:9100,escpos'
    lacks list.csv '192.0.2.17|192.0.2.30|192.168'
    cp list.csv before.csv
    run 0 find --save --inventory list.csv
    cmp before.csv list.csv
    ask 0 status ztc-gx420t-12 --inventory list.csv
}

check_finding_nothing_is_explained() {
    unshare --net "$POSDIAG" find >stdout.txt
    says 'no network could be asked'
    # shellcheck disable=SC2016
    unshare --net sh -c 'ip link add eth0 up type veth peer name end && ip link set end up &&
        ip address add 192.0.2.20/24 dev eth0 && sleep 1 && "$0" find --for 0.2' "$POSDIAG" >stdout.txt
    says 'eth0 \(192.0.2.20/24\)' firewall 'self-test page' '^  posdiag find --subnet 192.0.2.0/24$'
}

# hold HOST ADDRESS: a till on that host, or on the laptop for "", keeps the print port.
hold() {
    ${1:+ip netns exec "$1"} "$PYTHON" "$HELPER" hold "$2" >"till-$2.txt" &
    wait_for "till-$2.txt" '^listening'
}

check_a_held_port_is_explained_with_its_holder() {
    hold till 192.0.2.10
    run 3 status 192.0.2.10 --model escpos --trace held.trace
    says '192.0.2.21 is connected to it'
    unshare --net "$POSDIAG" status replay:held.trace >stdout.txt || true
    says '192.0.2.21 is connected to it'
    run 3 probe 192.0.2.10 --gentle --json
    shows '[.state, .second_channel.holders[]]' <<<'unknown 192.0.2.21'
}

check_net_snmp_names_the_holder_and_the_open_cover() {
    hold till 192.0.2.16
    run 1 status 192.0.2.16 --model escpos --json
    shows '[.conditions[0].id, .second_channel.read_by, .second_channel.holders[]]' <<<'cover-open snmp 192.0.2.21'
}

check_a_till_on_this_computer_is_named() {
    hold "" 192.0.2.10
    run 3 status 192.0.2.10 --model escpos
    says '192.0.2.20 is connected to it, and that is this computer'
}

check_a_held_star_is_read_on_its_status_port() {
    hold till 192.0.2.11
    run 1 status 192.0.2.11 --json
    shows '[.model, .conditions[0].id, .second_channel.read_by]' <<<'star paper-out star-status'
    run 1 status 192.0.2.11:9101
}

check_a_closed_port_is_told_from_an_empty_address() {
    export POSDIAG_COMMUNITY=hush-hush
    run 4 status 198.51.100.7
    says 'is alive, but its print port is closed' 'Secure Printing'
    POSDIAG_COMMUNITY='' run 4 status 192.0.2.1
    says 'not as a printer'
    # This address has a neighbour's entry and no host, so nothing comes back at all.
    ip neighbour replace 192.0.2.99 lladdr 02:00:00:00:00:99 dev eth0
    run 4 status 192.0.2.99
    says 'nothing at this address'
}

check_an_open_cover_is_read_over_snmp() {
    start_tap
    ask 1 status snmp://192.0.2.16
    shows '[.state, .conditions[0].id]' <<<'fault cover-open'
    ask 1 probe snmp://192.0.2.16
    shows '[.identity.model]' <<<'NCR 7197'
    run 0 watch snmp://192.0.2.16 --until fault --for 60
    run 2 reset snmp://192.0.2.16
    run 3 status snmp://192.0.2.1
    lacks tap.txt '^connect'
    nothing_was_printed
}

check_the_community_stays_out_of_output_and_traces() {
    run 3 status snmp://198.51.100.7
    says POSDIAG_COMMUNITY
    POSDIAG_COMMUNITY=hush-hush ask 0 probe snmp://198.51.100.7 -v --trace far.trace
    if cat stdout.txt stderr.txt far.trace | tr -d ' +\n' | grep -q -e hush -e 68757368; then
        fail "the community was shown"
    fi
    unshare --net "$POSDIAG" status replay:far.trace
}
