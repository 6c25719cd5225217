//! What owners of these printers have reported. Literal bytes are theirs.

use std::fs::File;
use std::io::{Read, Write};
use std::net::TcpStream;
use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::CommandExt;
use std::process::Command;

use posdiag_sim::Effect;

use crate::peers::{CLOSED_PORT, answering, any_port, on_pty, on_tcp, peer, ser2net};
use crate::program::{PROGRAM, Running, command, gist, isolate, json, posdiag};

/// An ESC/POS printer that gives these answers to `10 04 01` to `04`.
fn epson(greeting: &'static [u8], answers: [&'static [u8]; 4]) -> String {
    let answer = move |question: &[u8]| match question {
        [0x10, 0x04, n @ 1..=4] => answers[usize::from(n - 1)].to_vec(),
        _ => Vec::new(),
    };
    answering(greeting, move |request| {
        request.chunks(3).flat_map(answer).collect()
    })
}

fn status_of(target: &str) -> String {
    gist(&json(&format!("status {target} --model escpos")))
}

#[test]
fn paper_out_without_the_near_end_bits() {
    assert_eq!(
        status_of(&epson(b"", [b"\x1A", b"\x32", b"\x12", b"\x72"])),
        "fault paper-out 1"
    );
    assert_eq!(
        status_of(&epson(b"", [b"\x12", b"\x12", b"\x12", b"\x72"])),
        "fault paper-out 1"
    );
}

#[test]
fn each_reply_is_paired_with_its_question() {
    assert_eq!(
        status_of(&epson(b"", [b"\x16", b"\x12", b"\x12", b"\x12"])),
        "ready 0"
    );
    assert_eq!(
        status_of(&epson(b"", [b"\x12", b"\x12", b"\x12", b"\x12"])),
        "ready 0"
    );
    assert_eq!(
        status_of(&epson(b"", [b"\x12", b"\x16", b"\x12", b"\x12"])),
        "fault cover-open 1"
    );
}

#[test]
fn an_open_cover_also_trips_the_paper_sensor() {
    let target = epson(b"", [b"\x1A", b"\x36", b"\x12", b"\x72"]);
    posdiag(&format!("status {target} --model escpos")).gave(
        1,
        &[
            "FAULT: cover-open, paper-out",
            "unreliable while the cover is open",
        ],
    );
}

#[test]
fn off_line_without_a_cause_is_a_fault() {
    assert_eq!(
        status_of(&epson(b"", [b"\x1E", b"\x12", b"\x12", b"\x12"])),
        "fault offline 1"
    );
}

#[test]
fn flow_control_and_automatic_status_change_nothing() {
    let ready = [
        &b"\x11\x16"[..],
        b"\x14\x00\x00\x0F\x12",
        b"\x14\x00\x13\x00\x0F\x12",
        b"\x13\x12\x11",
    ];
    assert_eq!(status_of(&epson(b"\x14\x00\x00\x0F", ready)), "ready 0");
    let ithaca = answering(b"", |request| match request {
        [0x05, 0x14] => b"\x06\x14\x2C\x40\x13\x45\x61\x11\x4B".to_vec(),
        [0x05, 0x0F] => b"\x06\x0F\x2A\x41\x40".to_vec(),
        _ => b"\x13\x06\x03".to_vec(),
    });
    assert_eq!(
        gist(&json(&format!("status {ithaca} --model ithaca-90plus"))),
        "fault cover-open 1"
    );
}

#[test]
fn an_earlier_answer_is_drained_and_shown() {
    let printer = on_pty("escpos");
    let mut till = File::options()
        .read(true)
        .write(true)
        .open(&printer.target)
        .unwrap();
    till.write_all(b"\x10\x04\x04").unwrap();
    crate::program::eventually(|| (rustix::io::ioctl_fionread(&till).unwrap() > 0).then_some(()));
    drop(till);
    printer.apply("paper-out");
    posdiag(&format!("status {} --model escpos -v", printer.target))
        .gave(1, &["FAULT: paper-out", "< 12", "already waiting"]);
}

#[test]
fn what_is_no_answer_is_shown_with_what_it_suggests() {
    let rows: [(String, &[&str]); 4] = [
        (
            answering(b"", |_| vec![0]),
            &["00 came back", "another kind of printer"],
        ),
        (
            answering(b"", |_| b"HTTP/1.1 400 Bad Request\r\n\r\n".to_vec()),
            &["\"HTTP/1.1 400 Bad Request\"", "web server"],
        ),
        (
            peer(|mut stream| {
                drop(
                    stream
                        .write_all(b"Port already in use\r\n")
                        .and(stream.read(&mut [0; 64])),
                )
            }),
            &["\"Port already in use\"", "another client"],
        ),
        (
            answering(b"", <[u8]>::to_vec),
            &["our own bytes came back", "loopback plug"],
        ),
    ];
    for (target, phrases) in rows {
        for model in ["", "--model escpos"] {
            posdiag(&format!("status {target} {model} --timeout 300ms")).gave(3, phrases);
        }
    }
}

#[test]
fn a_peer_that_closes_or_is_switched_off_is_never_ready() {
    let closing = peer(|mut stream| drop(stream.read(&mut [0; 64])));
    // The time-out is longer than a test may take, so only seeing the close ends this.
    assert_eq!(
        gist(&json(&format!(
            "status {closing} --model escpos --timeout 10m"
        ))),
        "unknown closed 3"
    );
    let off = on_pty("escpos,off");
    posdiag(&format!(
        "status {} --model escpos --timeout 200ms",
        off.target
    ))
    .gave(3, &["The printer is off"]);
}

#[test]
fn silence_lists_the_open_cover_and_the_printers_that_never_answer() {
    let printer = on_tcp("escpos,cover-open,silent-when-open");
    posdiag(&format!("status {} --timeout 200ms -v", printer.target)).gave(
        3,
        &[
            "The cover is open",
            "never answer",
            "posdiag probe",
            "--model",
        ],
    );
}

#[test]
fn a_clone_only_reports_itself_as_an_epson() {
    posdiag("probe sim:escpos,clone,link=usb").gave(
        0,
        &[
            "Reports itself as  EPSON TM-T88III",
            "7.03 ESC/POS",
            "0483:070b",
        ],
    );
}

#[test]
fn a_star_on_the_lan_sends_eleven_bytes() {
    for (frame, expected) in [
        (b"\x23\x86\0\0\0\0\0\x04\0\0\0", "ready 0"),
        (b"\x23\x86\x28\0\0\0\0\x04\0\0\0", "fault cover-open 1"),
    ] {
        let target = answering(frame, |request| {
            if request.starts_with(b"\x1B\x06\x01") {
                frame.to_vec()
            } else {
                Vec::new()
            }
        });
        let object = json(&format!("status {target}"));
        assert_eq!(
            (gist(&object).as_str(), &object["model"]),
            (expected, &"star".into())
        );
    }
}

#[test]
fn a_zebra_password_is_never_shown_or_recorded() {
    let strings = b"\x02030,1,1,1225,000,0,0,0,000,0,0,0\x03\r\n\x02001,0,0,1,1,2,6,0,00000000,1,000\x03\r\n\x021234,0\x03\r\n";
    let target = answering(b"", |request| {
        if request.starts_with(b"~HS") {
            strings.to_vec()
        } else {
            b"\x02ZT230-200dpi,V72.20.01Z,8,4096KB\x03\r\n".to_vec()
        }
    });
    let trace = tempfile::NamedTempFile::new().unwrap();
    let ended = posdiag(&format!(
        "status {target} --model zebra --json -v --trace {}",
        trace.path().display()
    ));
    assert_eq!(gist(&ended.object()), "fault paper-out ribbon-out paused 1");
    for text in [
        &ended.stdout,
        &ended.stderr,
        &std::fs::read_to_string(trace.path()).unwrap(),
    ] {
        let joined = text
            .replace("\n+", "")
            .split_whitespace()
            .collect::<Vec<_>>()
            .join(" ");
        assert!(
            joined.contains("2A 2A 2A 2A 2C") && !joined.contains("31 32 33 34"),
            "{text}"
        );
    }
}

#[test]
fn refused_timed_out_and_silent_each_name_another_client() {
    let printer = on_tcp("escpos");
    let mut till = TcpStream::connect(&printer.target).unwrap();
    till.set_read_timeout(Some(crate::program::PATIENCE))
        .unwrap();
    till.write_all(b"\x10\x04\x01")
        .and(till.read_exact(&mut [0]))
        .unwrap();

    // A listener whose backlog is full lets no further connection complete.
    let full = std::net::TcpListener::bind(any_port()).unwrap();
    rustix::net::listen(&full, 0).unwrap();
    let address = full.local_addr().unwrap();
    let _waiting: Vec<_> = (0..3)
        .map(|_| TcpStream::connect_timeout(&address, std::time::Duration::from_millis(100)))
        .collect();

    for (target, expected) in [
        (CLOSED_PORT, "unknown refused 4"),
        (&address.to_string(), "unknown connect-timeout 4"),
        (&printer.target, "unknown silent 3"),
    ] {
        let object = json(&format!("status {target} --model escpos --timeout 300ms"));
        assert_eq!(gist(&object), expected);
        assert!(
            object["error"]["causes"]
                .to_string()
                .contains("Another client"),
            "{object}"
        );
    }
}

#[test]
#[ignore = "needs ser2net"]
fn a_busy_serial_server_says_so() {
    let printer = on_pty("escpos");
    let server = ser2net("tcp", &printer.target);
    let mut till = TcpStream::connect(&server.address).unwrap();
    till.set_read_timeout(Some(crate::program::PATIENCE))
        .unwrap();
    till.write_all(b"\x10\x04\x01")
        .and(till.read_exact(&mut [0]))
        .unwrap();
    posdiag(&format!("status {}", server.address))
        .gave(3, &["Port already in use", "another client"]);
}

#[test]
fn a_wrong_speed_or_cable_shows_the_settings_and_the_lines() {
    let printer = on_pty("escpos,baud=19200");
    posdiag(&format!("status {} --model escpos", printer.target)).gave(
        3,
        &[
            "came back at 9600 8N1",
            "baud rate",
            "self-test page",
            "--scan-baud",
        ],
    );
    posdiag("status sim:escpos,off --timeout 50ms --baud 4800 --framing 7E1").gave(
        3,
        &[
            "4800 7E1, and no sign of a printer on the cable (DSR low and CTS low)",
            "null-modem",
            "self-test page",
            "--scan-baud",
        ],
    );
}

#[test]
fn permission_denied_gives_the_command_that_joins_the_group() {
    let printer = on_pty("escpos");
    let folder = tempfile::tempdir().unwrap();
    let copy = folder.path().join("posdiag");
    // By another process, or a child that this one forks meanwhile would hold the copy open.
    assert!(
        Command::new("cp")
            .arg(PROGRAM)
            .arg(&copy)
            .status()
            .unwrap()
            .success()
    );
    std::fs::set_permissions(folder.path(), PermissionsExt::from_mode(0o755)).unwrap();
    std::fs::set_permissions(&printer.target, PermissionsExt::from_mode(0o060)).unwrap();
    let mut command = Command::new(copy);
    isolate(command.args(["status", &printer.target]));
    if rustix::process::geteuid().is_root() {
        const DIALOUT: u32 = 20;
        std::os::unix::fs::chown(&printer.target, None, Some(DIALOUT)).unwrap();
        command.uid(65534).gid(65534);
        Running::start(&mut command).wait().gave(
            4,
            &[
                "permission denied",
                "sudo usermod -aG",
                "nobody",
                "log in again",
            ],
        );
    } else {
        Running::start(&mut command)
            .wait()
            .gave(4, &["permission denied"]);
    }
}

#[test]
fn a_port_that_another_program_holds_is_left_alone() {
    let printer = on_pty("ncr-7197,cutter-error");
    let holder = Running::start(
        Command::new("sleep")
            .arg("600")
            .stdin(File::open(&printer.target).unwrap()),
    );
    posdiag(&format!("reset {} --model ncr-7197", printer.target)).gave(
        4,
        &[
            "in use by sleep",
            &holder.child.id().to_string(),
            "Nothing was sent",
        ],
    );
    assert_eq!(
        printer
            .server
            .with_printer(|printer, _| printer.bytes_while_stalled()),
        0
    );
}

#[test]
fn a_second_posdiag_waits_briefly_and_then_names_the_first() {
    let printer = on_pty("ithaca-90plus");
    let first = Running::start(&mut command(
        &format!("watch {} --model ithaca-90plus --json", printer.target),
        &["--hold"],
    ));
    first.until_state("ready");
    posdiag(&format!("status {}", printer.target))
        .gave(4, &["in use by", "posdiag", &first.child.id().to_string()]);
    first.interrupt().gave(0, &[]);
    crate::program::each(&[1, 2, 3, 4], |_| {
        assert_eq!(
            gist(&json(&format!(
                "status {} --model ithaca-90plus",
                printer.target
            ))),
            "ready 0"
        )
    });
}

#[test]
fn a_half_sent_image_needs_unstick_which_status_never_sends() {
    let printer = on_tcp("escpos,stuck-in-image=1800");
    posdiag(&format!(
        "status {} --model escpos --timeout 200ms -v",
        printer.target
    ))
    .gave(3, &["--unstick"]);
    posdiag(&format!(
        "reset {} --model escpos --timeout 200ms",
        printer.target
    ))
    .gave(3, &[]);
    posdiag(&format!(
        "reset {} --model escpos --unstick",
        printer.target
    ))
    .gave(0, &["reset done", "2,048 zeros"]);
}

#[test]
fn recover_says_whether_queued_receipts_are_kept() {
    for (option, words, effect) in [
        ("", "Receipts  kept", Effect::Printed),
        ("--clear", "Receipts  discarded", Effect::JobLost),
    ] {
        let printer = on_pty("axiohm-apos,paper-out,job,fix");
        posdiag(&format!("recover {} {option}", printer.target)).gave(0, &[words]);
        assert!(printer.effects().contains(&effect));
    }
}

#[test]
fn a_spooler_name_is_explained() {
    for name in ["USB002", "lpt1", "LPT1:", "EPSON_TM_T20"] {
        posdiag(&format!("status {name}"))
            .gave(2, &["is not a target", "queue:NAME", "his machine"]);
    }
    posdiag("status /dev/ttyUSB987").gave(4, &["does not exist", "his machine"]);
}

#[test]
fn a_clone_that_ignores_some_questions_shows_its_fault_and_is_spared_the_unsafe_ones() {
    for (paper, expected) in [
        (b"\x72", "fault paper-out 1"),
        (b"\x12", "unknown silent 3"),
    ] {
        let object = json(&format!(
            "probe {} --timeout 300ms",
            epson(b"", [b"\x12", b"", b"", paper])
        ));
        assert_eq!(
            (gist(&object).as_str(), &object["model"]),
            (expected, &"escpos".into())
        );
        assert!(!object["exchanges"].to_string().contains("1B 76"));
        assert!(
            object["error"].is_null()
                || object["error"]["message"] == "the printer answered at first, and then did not"
        );
    }
}
