use std::io::{Read, Write};
use std::net::TcpListener;

use super::*;
use crate::link::testing::*;

const ACCEPT: &[u8] = &[255, 253, 44];

fn confirm(baud: u32) -> Vec<u8> {
    telnet::subnegotiation(&[&[44, 101], &baud.to_be_bytes()[..]].concat())
}

/// Opens a link to a server that greets us, and answers a request for a speed with `answer`.
fn scripted(greeting: &[u8], answer: &[u8], timeout: Duration) -> Result<Box<dyn Link>, Failure> {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let target = format!("rfc2217://{}", listener.local_addr().unwrap());
    let (greeting, answer) = (greeting.to_vec(), answer.to_vec());
    std::thread::spawn(move || {
        let (mut client, _) = listener.accept().unwrap();
        client.set_read_timeout(Some(PATIENT)).unwrap();
        client.write_all(&greeting).unwrap();
        let (mut heard, mut byte) = (Vec::new(), [0]);
        while client.read_exact(&mut byte).is_ok() {
            heard.extend(byte);
            if heard.ends_with(&[255, 250, 44, 1]) {
                client.write_all(&answer).unwrap();
            }
        }
    });
    let (target, line) = (target.parse()?, LineSettings::default());
    crate::support::wait::block_on(crate::link::open(&target, line, timeout))
}

#[test]
fn data_that_came_during_negotiation_is_kept() {
    let mut link = scripted(&[b"\x12", ACCEPT].concat(), &confirm(9600), PATIENT).unwrap();
    assert_eq!(receive_exactly(&mut *link, 1), b"\x12");
    assert_silence_is_empty(&mut *link);
    assert!(link.info().blocks_others);
}

#[test]
fn a_raw_port_is_pointed_to_tcp() {
    let (result, took) = timed(|| scripted(b"", b"", BRIEF));
    let failure = result.err().unwrap();
    assert_eq!(failure.kind, Kind::OpenFailed);
    assert!(
        (6..2 * PATIENT.as_secs()).contains(&took.as_secs()),
        "{took:?}"
    );
    assert!(failure.hint.contains("use tcp://127.0.0.1:"), "{failure}");
}

#[test]
fn a_server_that_keeps_its_own_speed_is_not_trusted() {
    let failure = scripted(ACCEPT, &confirm(19200), PATIENT).err().unwrap();
    assert!(failure.message.ends_with("to 9600 8N1"), "{failure}");
}

/// Against the real server, from Debian's ser2net package.
#[cfg(target_os = "linux")]
mod ser2net {
    use std::process::{Command, Stdio};

    use super::*;

    struct Server {
        target: String,
        _process: Process,
        _folder: tempfile::TempDir,
    }

    fn serve(device: &str) -> Server {
        let free = TcpListener::bind("127.0.0.1:0")
            .unwrap()
            .local_addr()
            .unwrap()
            .port();
        let folder = tempfile::tempdir().unwrap();
        let config = folder.path().join("ser2net.yaml");
        let yaml = format!(
            "connection: &printer\n  accepter: telnet(rfc2217),tcp,127.0.0.1,{free}\n  \
             connector: serialdev,{device},2400n81,local,xonxoff\n"
        );
        std::fs::write(&config, yaml).unwrap();
        let mut command = Command::new("/usr/sbin/ser2net");
        command
            .args(["-n", "-u", "-c"])
            .arg(config)
            .stderr(Stdio::null());
        Server {
            target: format!("rfc2217://127.0.0.1:{free}"),
            _process: Process::start(&mut command),
            _folder: folder,
        }
    }

    fn open_when_listening(server: &Server) -> Result<Box<dyn Link>, Failure> {
        let deadline = Deadline::after(PATIENT);
        loop {
            match open(&server.target) {
                Err(failure) if failure.kind == Kind::Refused && !deadline.has_passed() => {
                    std::thread::sleep(BRIEF);
                }
                other => return other,
            }
        }
    }

    #[test]
    #[ignore = "needs ser2net"]
    fn data_and_settings_reach_the_port() {
        let mut pty = Pty::raw();
        let server = serve(&pty.path);
        let mut link = open_when_listening(&server).unwrap();
        assert_eq!(pty.settings().output_speed(), 9600);
        assert_binary_clean(&mut *link, &mut pty);
        assert_silence_is_empty(&mut *link);
        assert_eq!(link.lines(), Lines::default());
        for (baud, framing) in [(115_200, "8N2"), (19_200, "7E1"), (38_400, "8N1")] {
            let framing = framing.parse().unwrap();
            link.set_line(LineSettings { baud, framing }).unwrap();
            assert_eq!(pty.settings().output_speed(), baud);
        }
        assert_binary_clean(&mut *link, &mut pty);
    }

    #[test]
    #[ignore = "needs ser2net"]
    fn a_second_client_is_told_that_the_port_is_in_use() {
        let pty = Pty::raw();
        let server = serve(&pty.path);
        let _first = open_when_listening(&server).unwrap();
        let failure = assert_fails_at_once(Kind::InUse, || open(&server.target));
        assert!(failure.message.contains("Port already in use"), "{failure}");
    }

    #[test]
    #[ignore = "needs ser2net"]
    fn a_missing_device_is_reported_in_the_words_of_the_server() {
        let failure = open_when_listening(&serve("/dev/no-such-printer"))
            .err()
            .unwrap();
        assert!(failure.message.contains("Device open failure"), "{failure}");
    }

    #[test]
    #[ignore = "needs ser2net"]
    fn the_port_can_be_taken_again_at_once() {
        let mut pty = Pty::raw();
        let server = serve(&pty.path);
        drop(open_when_listening(&server).unwrap());
        for round in 0..20 {
            let mut link = open(&server.target).unwrap();
            link.send(Route::Main, &[round], PATIENT).unwrap();
            let mut got = [0];
            pty.read_exact(&mut got).unwrap();
            assert_silence_is_empty(&mut *link);
            assert_eq!(got, [round]);
        }
    }
}
