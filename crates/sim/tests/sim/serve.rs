use posdiag_sim::serve::{Endpoint, Server};
use std::io::{ErrorKind, Read, Write};
use std::net::{Ipv4Addr, SocketAddr, SocketAddrV4, TcpListener, TcpStream, UdpSocket};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::{Duration, Instant};

const ANY_PORT: SocketAddr = SocketAddr::V4(SocketAddrV4::new(Ipv4Addr::LOCALHOST, 0));

fn in_time(test: fn()) {
    let (done, finished) = channel::<()>();
    let thread = std::thread::spawn(move || {
        let _done = done;
        test();
    });
    assert_ne!(
        finished.recv_timeout(Duration::from_secs(20)),
        Err(RecvTimeoutError::Timeout)
    );
    thread.join().unwrap();
}

fn start(spec: &str, endpoints: &[Endpoint]) -> Server {
    Server::start(&spec.parse().unwrap(), endpoints).unwrap()
}

fn connect(server: &Server) -> TcpStream {
    TcpStream::connect(server.tcp_addr().unwrap()).unwrap()
}

#[track_caller]
fn ask(link: &mut (impl Read + Write), request: &[u8], expected: &[u8]) {
    link.write_all(request).unwrap();
    let mut reply = vec![0; expected.len()];
    link.read_exact(&mut reply).unwrap();
    assert_eq!(reply, expected);
}

#[test]
fn a_second_tcp_client_waits_for_the_first() {
    in_time(|| {
        let server = start("escpos", &[Endpoint::Tcp(ANY_PORT)]);
        let (mut first, mut second) = (connect(&server), connect(&server));
        second.write_all(b"\x10\x04\x04").unwrap();
        ask(&mut first, b"\x10\x04\x01", b"\x16");
        second
            .set_read_timeout(Some(Duration::from_millis(100)))
            .unwrap();
        assert!(second.read(&mut [0]).is_err());
        second.set_read_timeout(None).unwrap();
        drop(first);
        ask(&mut second, b"", b"\x12");
    });
}

#[cfg(unix)]
#[test]
fn a_client_behind_the_till_is_obeyed_later_unless_it_resets_its_connection() {
    in_time(|| {
        let server = start("escpos,till=holding", &[Endpoint::Tcp(ANY_PORT)]);
        connect(&server).write_all(b"\x1bp\x00\x10\x10").unwrap();
        let mut resetting = connect(&server);
        resetting.write_all(b"\x1bi").unwrap();
        rustix::net::sockopt::set_socket_linger(&resetting, Some(Duration::ZERO)).unwrap();
        drop(resetting);
        // Once the server has read this much, it has dealt with the clients before.
        let mut last = connect(&server);
        last.shutdown(std::net::Shutdown::Write).unwrap();
        assert_eq!(last.read(&mut [0]).unwrap(), 0);
        assert!(server.with_printer(|printer, _| printer.effects().is_empty()));
        server.apply("till-lets-go").unwrap();
        let effects = server.with_printer(|printer, _| printer.effects().to_vec());
        assert_eq!(effects, [posdiag_sim::Effect::DrawerOpened]);
    });
}

#[test]
fn late_datagrams_each_go_back_to_their_sender() {
    in_time(|| {
        let server = start("ncr-7197,round-trip=100ms", &[Endpoint::Udp(ANY_PORT)]);
        let clients = [1, 2].map(|number| {
            let socket = UdpSocket::bind(ANY_PORT).unwrap();
            let question = [0, 0, 0, number, 0x1D, 0x04, 0x03];
            socket
                .send_to(&question, server.udp_addr().unwrap())
                .unwrap();
            (number, socket)
        });
        for (number, socket) in clients {
            let mut reply = [0; 5];
            socket.recv(&mut reply).unwrap();
            assert_eq!(reply, [0, 0, 0, number, 0x12]);
        }
    });
}

#[test]
fn a_second_tcp_client_can_be_turned_away() {
    in_time(|| {
        let server = start("escpos,refuse-second", &[Endpoint::Tcp(ANY_PORT)]);
        let mut first = connect(&server);
        assert!(!matches!(connect(&server).read(&mut [0]), Ok(1..)));
        ask(&mut first, b"\x10\x04\x01", b"\x16");
        drop(first);
        ask(&mut connect(&server), b"\x10\x04\x01", b"\x16");
    });
}

#[test]
fn a_reboot_closes_the_connection_and_the_port_for_a_while() {
    in_time(|| {
        let server = start("ncr-7197", &[Endpoint::Tcp(ANY_PORT)]);
        let (mut client, started) = (connect(&server), Instant::now());
        client.write_all(b"\x1d\xff").unwrap();
        assert_eq!(client.read(&mut [0]).unwrap(), 0);
        let mut client = loop {
            std::thread::sleep(Duration::from_millis(50));
            if let Ok(client) = TcpStream::connect(server.tcp_addr().unwrap()) {
                break client;
            }
        };
        assert!(started.elapsed() >= Duration::from_millis(1500));
        ask(&mut client, b"\x1d\x05", b"\x90");
    });
}

#[test]
fn late_and_pushed_bytes_arrive_unasked() {
    in_time(|| {
        let server = start("ncr-7197,paper-out,fix@100ms", &[Endpoint::Tcp(ANY_PORT)]);
        ask(&mut connect(&server), b"\x1d\x49\x01", b"\xa2");
        let server = start("star", &[Endpoint::Tcp(ANY_PORT)]);
        ask(&mut connect(&server), b"", b"\x23\x86\0\0\0\0\0\x04\0\0\0");
    });
}

#[test]
fn udp_works_and_dropping_frees_the_ports() {
    in_time(|| {
        let server = start(
            "ncr-7197",
            &[Endpoint::Tcp(ANY_PORT), Endpoint::Udp(ANY_PORT)],
        );
        let (tcp, udp) = (server.tcp_addr().unwrap(), server.udp_addr().unwrap());
        let (socket, mut reply) = (UdpSocket::bind(ANY_PORT).unwrap(), [0; 5]);
        socket.send_to(b"\0\0\0\x07\x1d\x04\x01", udp).unwrap();
        socket.recv(&mut reply).unwrap();
        assert_eq!(&reply, b"\0\0\0\x07\x16");

        let taken = Server::start(&"star".parse().unwrap(), &[Endpoint::Tcp(tcp)]);
        assert_eq!(
            taken.err().map(|error| error.kind()),
            Some(ErrorKind::AddrInUse)
        );
        let _client = connect(&server);
        drop(server);
        TcpListener::bind(tcp).unwrap();
        UdpSocket::bind(udp).unwrap();
    });
}

#[cfg(unix)]
#[test]
fn a_pty_sees_the_speed_of_each_client() {
    use rustix::fs::{Mode, OFlags};
    use rustix::termios;
    in_time(|| {
        let server = start("escpos,baud=19200", &[Endpoint::Pty]);
        for (baud, reply) in [
            (19200, &b"\x16"[..]),
            (9600, b"\xf8\xf8\xfe"),
            (19200, b"\x16"),
        ] {
            let port = loop {
                match rustix::fs::open(
                    server.pty_path().unwrap(),
                    OFlags::RDWR | OFlags::NOCTTY,
                    Mode::empty(),
                ) {
                    Err(rustix::io::Errno::BUSY) => std::thread::yield_now(),
                    port => break port.unwrap(),
                }
            };
            let mut settings = termios::tcgetattr(&port).unwrap();
            settings.set_speed(baud).unwrap();
            termios::tcsetattr(&port, termios::OptionalActions::Now, &settings).unwrap();
            // Left set, as by a client that was killed.
            #[cfg(target_os = "linux")]
            termios::ioctl_tiocexcl(&port).unwrap();
            ask(&mut std::fs::File::from(port), b"\x10\x04\x01", reply);
        }
    });
}

#[cfg(unix)]
#[test]
fn any_reader_and_writer_can_be_served() {
    in_time(|| {
        let server = start("axiohm-apos,link=usb", &[]);
        let (mut host, device) = std::os::unix::net::UnixStream::pair().unwrap();
        std::thread::scope(|scope| {
            scope.spawn(|| {
                server
                    .serve_stream(&device, device.try_clone().unwrap())
                    .unwrap()
            });
            ask(&mut host, b"\x1b\x76", b"\0");
            server
                .serve_input(posdiag_sim::Channel::UsbInterrupt, &b"\x1d\x04\x01"[..])
                .unwrap();
            ask(&mut host, b"", b"\x16");
            drop(host);
        });
    });
}
