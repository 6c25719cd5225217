//! The network card beside a print port that does not answer, and `snmp://`. Each test has a
//! loopback address of its own, since the ports are fixed.

use std::fs;
use std::net::{Ipv4Addr, SocketAddr, TcpListener, TcpStream, UdpSocket};
use std::sync::atomic::{AtomicU8, Ordering};

use posdiag_sim::serve::{Endpoint, Server};
use posdiag_sim::{Card, Service};
use serde_json::{Value, json};

use crate::program::{Running, command, gist, json, posdiag};

/// A long time-out gives the card time on a loaded machine. A closed port fails at once anyway.
const PATIENT: &str = "--timeout 5s";

fn own_address() -> Ipv4Addr {
    static NEXT: AtomicU8 = AtomicU8::new(0);
    let [_, high, middle, low] = std::process::id().to_be_bytes();
    let test = NEXT.fetch_add(1, Ordering::Relaxed);
    Ipv4Addr::new(127, 1 + test * 8 + high % 8, middle, low)
}

/// A printer with a card and no print port.
fn closed(spec: &str, label: &str, services: &[Service]) -> (Server, Ipv4Addr) {
    start(spec, label, services, |_| Vec::new())
}

fn open(spec: &str, label: &str, services: &[Service]) -> (Server, Ipv4Addr) {
    start(spec, label, services, |host| {
        vec![Endpoint::Tcp((host, 9100).into())]
    })
}

fn start(
    spec: &str,
    label: &str,
    services: &[Service],
    endpoints: impl Fn(Ipv4Addr) -> Vec<Endpoint>,
) -> (Server, Ipv4Addr) {
    let host = own_address();
    let mut server = Server::start(&spec.parse().unwrap(), &endpoints(host)).unwrap();
    for &service in services {
        let place = (host, service.port()).into();
        server
            .add_service(&Card::new(label, host), service, place)
            .unwrap();
    }
    (server, host)
}

fn agent(spec: &str, community: &str) -> (Server, SocketAddr) {
    let (mut server, host) = closed(spec, "", &[]);
    let mut card = Card::new("TM-T88V", host);
    card.community = community.into();
    let place = server
        .add_service(&card, Service::Snmp, (host, 0).into())
        .unwrap();
    (server, place)
}

/// Connects from an address of its own, so that it passes for another computer.
fn till(host: Ipv4Addr) -> (TcpStream, Ipv4Addr) {
    let own = own_address();
    let socket = socket2::Socket::new(socket2::Domain::IPV4, socket2::Type::STREAM, None).unwrap();
    socket.bind(&SocketAddr::from((own, 0)).into()).unwrap();
    socket
        .connect(&SocketAddr::from((host, 9100)).into())
        .unwrap();
    (socket.into(), own)
}

/// Runs it with a trace, and checks that the trace alone gives the same.
fn recorded(line: &str, printer: Server) -> Value {
    let trace = tempfile::NamedTempFile::new().unwrap();
    let path = trace.path().display();
    let live = json(&format!("{line} --trace {path}"));
    drop(printer);
    let replayed = json(&format!("status replay:{path}"));
    assert_eq!(gist(&replayed), gist(&live));
    assert_eq!(replayed["error"]["message"], live["error"]["message"]);
    assert_eq!(replayed["second_channel"], live["second_channel"]);
    live
}

#[test]
fn a_held_port_is_explained_with_its_holder() {
    let (printer, host) = open("escpos", "TM-T88V", &[Service::Enpc]);
    let (_till, holder) = till(host);
    let object = recorded(
        &format!("status {host} --model escpos --timeout 2s"),
        printer,
    );
    assert_eq!(gist(&object), "unknown silent 3");
    let message = format!("the print port is in use: {holder} is connected to it");
    assert_eq!(object["error"]["message"], message);
    assert_eq!(object["second_channel"]["holders"], json!([holder]));
}

#[test]
fn our_own_connection_is_not_taken_for_a_holder() {
    let (_printer, host) = open("escpos,mute", "TM-T88V", &[Service::Enpc]);
    let object = json(&format!("status {host} --model escpos --timeout 2s"));
    assert_eq!(gist(&object), "unknown silent 3");
    assert_eq!(
        object["second_channel"],
        json!({"answered": ["enpc"], "read_by": null, "holders": []})
    );
    assert!(
        !object["error"]["causes"].to_string().contains("till"),
        "{object}"
    );
}

#[test]
fn a_watch_that_waits_for_its_turn_names_the_till_and_never_itself() {
    for is_held in [false, true] {
        let (_printer, host) = open("escpos,mute", "TM-T88V", &[Service::Enpc]);
        let till = is_held.then(|| till(host));
        let line = format!("watch {host} --model escpos --json --jobs 1 --timeout 2s");
        let object = Running::start(&mut command(&line, &[])).until_state("unknown");
        let holders = Vec::from_iter(till.as_ref().map(|till| till.1));
        assert_eq!(object["second_channel"]["holders"], json!(holders));
    }
}

#[test]
fn a_watch_follows_a_fault_while_the_port_is_closed() {
    let (printer, host) = closed("escpos", "TM-T88V", &[Service::Enpc]);
    let line = format!("watch {host} --json --jobs 1 --interval 50ms {PATIENT}");
    let watch = Running::start(&mut command(&line, &[]));
    watch.until_state("unknown");
    printer.apply("paper-out").unwrap();
    assert_eq!(gist(&watch.until_state("fault")), "fault paper-out 1");
    assert!(!watch.interrupt().stdout.contains("refused\""));
}

#[test]
fn a_closed_port_on_a_live_epson_names_secure_printing_and_is_not_ready() {
    let (_printer, host) = closed("escpos", "TM-m30III", &[Service::Enpc]);
    let phrases = [
        "alive, but its print port is closed",
        "Secure Printing",
        "does not prove",
    ];
    posdiag(&format!("status {host} {PATIENT}")).gave(4, &phrases);
}

#[test]
fn a_fault_is_reported_with_its_source() {
    for (spec, services, expected, source) in [
        (
            "escpos,cover-open",
            &[Service::Enpc][..],
            "fault cover-open 1",
            "enpc",
        ),
        (
            "star,paper-out",
            &[Service::Star, Service::StarStatus],
            "fault paper-out 1",
            "star-status",
        ),
        (
            "star",
            &[Service::Star, Service::StarStatus],
            "ready 0",
            "star-status",
        ),
    ] {
        let (printer, host) = closed(spec, "TM-T88V", services);
        let object = recorded(&format!("status {host} {PATIENT}"), printer);
        assert_eq!(gist(&object), expected);
        assert_eq!(object["second_channel"]["read_by"], source);
        assert!(
            object["notes"][0]
                .as_str()
                .unwrap()
                .contains("refused the connection, so this reading came from")
        );
    }
}

#[test]
fn ncrs_udp_gives_a_fault_and_never_ready() {
    for (spec, expected) in [
        ("ncr-7197,rtc=udp,cutter-error", "fault cutter-error 1"),
        ("ncr-7197,rtc=udp", "unknown refused 4"),
    ] {
        let (_printer, host) = start(spec, "", &[], |host| {
            vec![Endpoint::Udp((host, 3000).into())]
        });
        let object = json(&format!("status {host} {PATIENT}"));
        assert_eq!(gist(&object), expected);
        assert_eq!(object["second_channel"]["answered"], json!(["ncr"]));
    }
}

#[test]
fn nothing_else_is_asked_of_a_healthy_printer_another_port_or_in_an_action() {
    let (printer, host) = open("escpos", "", &[]);
    let card = UdpSocket::bind((host, 3289)).unwrap();
    posdiag(&format!("status {host} {PATIENT}")).gave(0, &[]);
    drop(printer);
    posdiag(&format!("status {host}:4001")).gave(4, &[]);
    posdiag(&format!("recover {host}")).gave(4, &[]);
    card.set_nonblocking(true).unwrap();
    assert!(card.recv(&mut [0; 64]).is_err());
    posdiag(&format!("status {host}")).gave(4, &[]);
    assert_eq!(card.recv(&mut [0; 64]).unwrap(), 14);
}

#[test]
fn a_print_servers_second_port_is_left_alone() {
    let host = own_address();
    let second_printer = TcpListener::bind((host, 9101)).unwrap();
    posdiag(&format!("status {host}")).gave(4, &[]);
    second_printer.set_nonblocking(true).unwrap();
    assert!(second_printer.accept().is_err());
}

#[test]
fn a_star_can_be_given_by_its_status_port() {
    for (model, spec, expected) in [
        ("", "star,cover-open", "fault cover-open 1"),
        ("--model star", "star", "ready 0"),
    ] {
        let (printer, host) = closed(spec, "", &[Service::StarStatus]);
        let object = recorded(&format!("status {host}:9101 {model} {PATIENT}"), printer);
        assert_eq!(
            (gist(&object).as_str(), &object["model"]),
            (expected, &json!("star"))
        );
    }
}

#[test]
fn a_trace_without_a_second_channel_gets_none() {
    let (_printer, host) = closed("escpos,cover-open", "TM-T88V", &[Service::Enpc]);
    let trace = tempfile::NamedTempFile::new().unwrap();
    fs::write(
        &trace,
        format!("posdiag-trace 1\ntarget \"tcp://{host}:9100\"\n0.1 open-failed refused\n"),
    )
    .unwrap();
    let object = json(&format!("status replay:{}", trace.path().display()));
    assert_eq!(gist(&object), "unknown refused 4");
}

#[test]
fn snmp_is_a_target_for_looking_only() {
    let (printer, place) = agent("escpos,paper-low", "public");
    assert_eq!(
        gist(&json(&format!("status snmp://{place} {PATIENT}"))),
        "warning paper-low 0"
    );
    for action in ["recover", "reset", "reset --model escpos --dry-run"] {
        posdiag(&format!("{action} snmp://{place}")).gave(2, &["read-only"]);
    }
    let watch = Running::start(&mut command(
        &format!("watch snmp://{place} --json --interval 50ms {PATIENT}"),
        &[],
    ));
    watch.until_state("warning");
    printer.apply("cover-open").unwrap();
    assert_eq!(
        watch.until_state("fault")["conditions"][0]["id"],
        "cover-open"
    );
    let object = recorded(&format!("probe snmp://{place} {PATIENT}"), printer);
    assert_eq!(object["identity"]["model"], "TM-T88V");
}

#[test]
fn the_community_is_never_shown_or_recorded() {
    let (_printer, place) = agent("escpos", "hush");
    posdiag(&format!("status snmp://{place} --timeout 100ms")).gave(3, &["POSDIAG_COMMUNITY"]);

    let trace = tempfile::NamedTempFile::new().unwrap();
    let line = format!(
        "status snmp://{place} -v --json {PATIENT} --trace {}",
        trace.path().display()
    );
    let ended = Running::start(command(&line, &[]).env("POSDIAG_COMMUNITY", "hush")).wait();
    assert_eq!(gist(&ended.object()), "ready 0");
    let refused = posdiag(&format!("status snmp://hush@{place} --json"));
    refused.gave(2, &["POSDIAG_COMMUNITY"]);
    for text in [
        ended.stdout,
        ended.stderr,
        fs::read_to_string(&trace).unwrap(),
        refused.stdout,
        refused.stderr,
    ] {
        let text = text.replace([' ', '+', '\n'], "");
        assert!(
            !text.contains("hush") && !text.contains("68757368"),
            "{text}"
        );
    }
}
