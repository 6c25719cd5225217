//! Against emupos, an ESC/POS printer that others wrote. `EMUPOS` names its program.

use std::net::{TcpListener, TcpStream};
use std::process::Command;

use crate::peers::any_port;
use crate::program::{Running, eventually, gist, json, posdiag};

#[test]
#[ignore = "needs emupos"]
fn every_fault_on_tcp_and_on_the_pty() {
    let folder = tempfile::tempdir().unwrap();
    let [port, control] = [(); 2]
        .map(|()| TcpListener::bind(any_port()).unwrap())
        .map(|listener| listener.local_addr().unwrap().port());
    let config = format!(
        "schema: 1\napi: {{port: {control}}}\ndevices:\n- {{id: front, type: printer, profile: epson-tm-t20iii, connections: [{{tcp: {{port: {port}}}}}, {{serial: {{pty: true}}}}]}}\n"
    );
    std::fs::write(folder.path().join("emupos.yaml"), config).unwrap();
    let emupos = |arguments: &str| {
        let mut command = Command::new(std::env::var_os("EMUPOS").unwrap_or("emupos".into()));
        command
            .args(arguments.split(' '))
            .current_dir(folder.path())
            .env("TMPDIR", folder.path());
        Running::start(command.env("EMUPOS_API", format!("http://127.0.0.1:{control}")))
    };
    let _server = emupos("run");
    let pty = folder.path().join("emupos/front");
    eventually(|| {
        (pty.exists() && TcpStream::connect(("127.0.0.1", control)).is_ok()).then_some(())
    });
    let targets = [format!("127.0.0.1:{port}"), pty.display().to_string()];

    for target in &targets {
        posdiag(&format!(
            "watch {target} --model escpos --timeout 10s --until ready"
        ))
        .gave(0, &[]);
        let probed = json(&format!("probe {target}"));
        assert_eq!(
            (
                gist(&probed).as_str(),
                &probed["model"],
                &probed["identity"]["maker"]
            ),
            ("ready 0", &"escpos".into(), &"EPSON".into())
        );
        assert_eq!(gist(&json(&format!("reset {target}"))), "ready done 0");
        assert_eq!(gist(&json(&format!("test {target}"))), "ready done 0");
    }
    for (fault, expected) in [
        ("paper-out", "fault paper-out 1"),
        ("paper-near-end", "warning paper-low 0"),
        ("cover-open", "fault cover-open 1"),
        ("offline", "fault offline 1"),
    ] {
        emupos(&format!("fault set front {fault}"))
            .wait()
            .gave(0, &[]);
        for target in &targets {
            assert_eq!(
                gist(&json(&format!("status {target}"))),
                expected,
                "{target}"
            );
            assert_eq!(
                gist(&json(&format!("probe {target}"))),
                expected,
                "{target}"
            );
            let outcome = if expected.starts_with("fault") {
                "needs-operator"
            } else {
                "not-needed"
            };
            assert_eq!(
                json(&format!("recover {target} --model escpos"))["outcome"],
                outcome,
                "{fault} {target}"
            );
        }
        emupos(&format!("fault clear front {fault}"))
            .wait()
            .gave(0, &[]);
        for target in &targets {
            posdiag(&format!("watch {target} --until ready")).gave(0, &["READY"]);
        }
    }
}
