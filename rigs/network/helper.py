"""The network rig's small programs: an mDNS announcer, a till, and a wire tap."""

import socket
import struct
import sys
import threading

PRINT_PORTS = {515, 631, 9100, 9101, 9102}


def announce(address, name, *pairs):
    """Announces a raw print port through zeroconf, with KEY=VALUE pairs."""
    from zeroconf import ServiceInfo, Zeroconf

    kind = "_pdl-datastream._tcp.local."
    service = ServiceInfo(
        kind,
        f"{name}.{kind}",
        port=9100,
        server=f"{name}.local.",
        addresses=[socket.inet_aton(address)],
        properties=dict(pair.split("=", 1) for pair in pairs),
    )
    Zeroconf(interfaces=[address]).register_service(service)
    print("listening", flush=True)
    threading.Event().wait()


def hold(address):
    """Holds a print port, as a till does."""
    with socket.create_connection((address, 9100)):
        print("listening", flush=True)
        threading.Event().wait()


def tap():
    """Prints a line for each connection to a print port, and for any data sent to one."""
    wire = socket.socket(socket.AF_PACKET, socket.SOCK_DGRAM, socket.htons(3))
    wire.setsockopt(socket.SOL_SOCKET, 33, 8 << 20)  # SO_RCVBUFFORCE
    print("listening", flush=True)
    while True:
        packet, (_, protocol, *_) = wire.recvfrom(65535)
        if protocol != 0x0800 or packet[9] != socket.IPPROTO_TCP:
            continue
        segment = packet[(packet[0] & 15) * 4 : struct.unpack("!H", packet[2:4])[0]]
        (port,) = struct.unpack("!H", segment[2:4])
        place = f"{socket.inet_ntoa(packet[16:20])}:{port}"
        data = segment[(segment[12] >> 4) * 4 :]
        if port in PRINT_PORTS and data:
            print("data", place, data.hex(), flush=True)
        elif port in PRINT_PORTS and segment[13] & 2:
            print("connect", place, flush=True)


{"announce": announce, "hold": hold, "tap": tap}[sys.argv[1]](*sys.argv[2:])
