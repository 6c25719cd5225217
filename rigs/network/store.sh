# shellcheck shell=bash disable=SC2154
# A store's network, made of namespaces on one bridge. The laptop is the namespace of this script.

# host NAME ADDRESS [BRIDGE]
host() {
    ip netns add "$1"
    ip -n switch link add "$1" up master "${3:-store}" type veth peer name eth0 netns "$1"
    ip -n "$1" address add "$2/24" brd + dev eth0
    ip -n "$1" link set eth0 up
    ip -n "$1" link set lo up
    ip -n "$1" route add default dev eth0
}

# plug_in INTERFACE ADDRESS BRIDGE: a cable from the laptop.
plug_in() {
    ip link add "$1" up type veth peer name "$1" netns switch
    ip -n switch link set "$1" up master "$3"
    ip address add "$2/24" dev "$1"
}

# start NAME COMMAND...: runs it on that host until the rig ends, and waits until it listens.
start() {
    local log
    log=$(mktemp "$work/$1.XXXX.log")
    ip netns exec "$@" >"$log" 2>&1 &
    wait_for "$log" '^listening|NET-SNMP version'
}

# printer NAME ADDRESS SPEC LABEL [SERVICE...]
printer() {
    host "$1" "$2"
    start "$1" "$PRINTER" "$3" "$4" "$2" "${@:5}"
}

# agent NAME COMMUNITY [OID TYPE VALUE]...: Net-SNMP's server, which lists real connections.
agent() {
    local name=$1 settings=$work/$1.conf
    echo "rocommunity $2" >"$settings"
    shift 2
    while (($#)); do
        echo "override .1.3.6.1.$1 $2 $3" >>"$settings"
        shift 3
    done
    start "$name" env MIBS= SNMP_PERSISTENT_DIR="$work/$name.snmp" \
        snmpd -f -Lo -C -c "$settings" -I override,vacm_conf,tcpTable udp:161
}

build_store() {
    local description=2.1.25.3.2.1.3.1 state=2.1.25.3.2.1.5.1 errors=2.1.25.3.5.1.2.1
    ip link set lo up
    # With no default route, this filter would drop the answers from another subnet.
    echo 0 | tee /proc/sys/net/ipv4/conf/{all,default}/rp_filter >/dev/null
    ip netns add switch
    ip -n switch link add store up type bridge mcast_snooping 0
    ip -n switch link add branch up type bridge
    plug_in eth0 192.0.2.20 store
    # A second interface on the same network, as a laptop's Wi-Fi is, hears each printer again.
    plug_in wlan0 203.0.113.20 store

    printer epson 192.0.2.10 escpos TM-T88V enpc
    start epson "$PYTHON" "$HELPER" announce 192.0.2.10 lane1 "ty=EPSON TM-T88V"
    printer star 192.0.2.11 star,paper-out,refuse-second TSP143IIILAN star star-status
    printer zebra 192.0.2.12 zebra "ZTC GX420t" zebra snmp
    printer xprinter 192.0.2.13 escpos XP-80C xprinter
    printer rongta 192.0.2.14 escpos RP326 rongta
    printer mdns 192.0.2.15 escpos TM-m30
    start mdns "$PYTHON" "$HELPER" announce 192.0.2.15 lane6 "ty=EPSON TM-m30"
    printer ncr 192.0.2.16 ncr-7197,cover-open 7197
    agent ncr public $description octet_str '"NCR 7197"' $state integer 5 $errors octet_str 0x0800
    printer quiet 192.0.2.17 ithaca-90plus 90PLUS
    printer office 192.0.2.30 escpos WF-C5790 enpc
    agent office public $description octet_str '"EPSON WF-C5790"' $state integer 2 $errors octet_str 0x00
    start office "$PYTHON" "$HELPER" announce 192.0.2.30 office "ty=EPSON WF-C5790" pdl=image/urf
    printer factory 192.168.192.168 escpos TM-T20III enpc
    host till 192.0.2.21

    # The router answers SNMP, and is no printer. Behind it is one with a community of its own.
    host router 192.0.2.1
    agent router public 2.1.1.1.0 octet_str Router
    ip -n switch link add uplink up master branch type veth peer name eth1 netns router
    ip -n router address add 198.51.100.1/24 dev eth1
    ip -n router link set eth1 up
    ip netns exec router sh -c 'echo 1 >/proc/sys/net/ipv4/ip_forward'
    ip route add 198.51.100.0/24 via 192.0.2.1
    host far 198.51.100.7 branch
    ip -n far route replace default via 198.51.100.1
    agent far hush-hush $description octet_str TM-U220 $state integer 2 $errors octet_str 0x00
}
