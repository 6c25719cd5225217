//! A watch that shares its printer with a till.

use std::fs::File;
use std::io::Read;
use std::net::{TcpListener, TcpStream};
use std::time::Duration;

use crate::peers::{any_port, on_pty};
use crate::program::{Running, command, eventually, posdiag};

#[test]
fn a_serial_port_is_let_go_between_polls_and_the_tills_turn_is_no_outage() {
    let printer = on_pty("escpos");
    let line = format!("watch {} -m escpos --json --interval 200ms", printer.target);
    let watch = Running::start(&mut command(&line, &[]));
    watch.until_state("ready");

    let till = eventually(|| {
        let port = File::options().write(true).open(&printer.target).ok()?;
        port.try_lock().ok().map(|()| port)
    });
    printer.apply("paper-out");
    std::thread::sleep(Duration::from_secs(1));
    drop(till);

    assert_eq!(watch.until_state("fault")["previous_state"], "ready");
    let summary = watch.interrupt().objects().pop().unwrap();
    assert_eq!(summary["summary"]["outages"], 0);
}

#[test]
fn hold_keeps_the_port() {
    let printer = on_pty("escpos");
    let line = format!("watch {} -m escpos --json --hold", printer.target);
    let watch = Running::start(&mut command(&line, &[]));
    watch.until_state("ready");
    posdiag(&format!("status {}", printer.target)).gave(4, &["posdiag"]);
}

#[test]
fn polls_do_not_pile_up_behind_a_till_that_holds_a_network_port() {
    // The printer serves one client, so it accepts no other while the till is connected.
    let listener = TcpListener::bind(any_port()).unwrap();
    let address = listener.local_addr().unwrap();
    let _till = (TcpStream::connect(address), listener.accept());
    let options = "-m escpos --timeout 100ms --interval 100ms --for 3s";
    posdiag(&format!("watch {address} {options}")).gave(3, &[]);

    listener.set_nonblocking(true).unwrap();
    let waiting: Vec<_> = std::iter::from_fn(|| listener.accept().ok()).collect();
    assert!(waiting.len() <= 1, "{} connections", waiting.len());
    for (mut connection, _) in waiting {
        assert!(connection.read(&mut [0; 64]).unwrap_or(0) <= 15);
    }
}
