use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::Stdio;

use crate::peers::{on_pty, on_tcp};
use crate::program::{PATIENCE, Running, command, eventually, gist, posdiag};

fn watch(arguments: &str) -> Running {
    Running::start(&mut command(
        &format!("watch --json --interval 50ms {arguments}"),
        &[],
    ))
}

#[test]
fn each_change_is_a_line_and_ctrl_c_gives_the_summary() {
    let printer = on_pty("ncr-7197");
    let watch = watch(&printer.target);
    assert!(watch.until_state("ready")["previous_state"].is_null());
    printer.apply("paper-out");
    let fault = watch.until_state("fault");
    assert_eq!(
        (gist(&fault).as_str(), &fault["previous_state"]),
        ("fault paper-out 1", &"ready".into())
    );
    assert!(fault["previous_lasted_ms"].as_f64().unwrap() > 0.0);
    printer.apply("fix");
    watch.until_state("ready");
    let summary = watch.interrupt().gave(0, &[]).objects().pop().unwrap();
    assert_eq!(
        (&summary["event"], &summary["summary"]["faults"]),
        (&"summary".into(), &1.into())
    );
    let availability = summary["summary"]["availability"].as_f64().unwrap();
    assert!(availability > 0.0 && availability < 1.0);
}

#[test]
fn a_power_cycle_and_an_unplugged_cable_are_survived() {
    let network = on_tcp("escpos");
    let watching = watch(&network.target);
    watching.until_state("ready");
    network.apply("off");
    watching.until_state("unknown");
    network.apply("on");
    watching.until_state("ready");

    let folder = tempfile::tempdir().unwrap();
    let link = folder.path().join("by-id");
    let watching = watch(&format!("{} --model star", link.display()));
    assert_eq!(
        gist(&watching.until_state("unknown")),
        "unknown no-such-device 4"
    );
    for _ in 0..2 {
        let plugged = on_pty("star");
        std::os::unix::fs::symlink(&plugged.target, &link).unwrap();
        watching.until_state("ready");
        fs::remove_file(&link).unwrap();
        drop(plugged);
        assert_eq!(
            watching.until_state("unknown")["conditions"],
            serde_json::json!([])
        );
    }
}

#[test]
fn the_till_can_print_between_polls() {
    let printer = on_tcp("escpos");
    let watch = watch(&printer.target);
    watch.until_state("ready");
    let mut till = TcpStream::connect(&printer.target).unwrap();
    till.set_read_timeout(Some(PATIENCE)).unwrap();
    till.write_all(b"Total 1.00\n\x1D\x72\x01")
        .and(till.read_exact(&mut [0]))
        .unwrap();
    assert!(printer.effects().contains(&posdiag_sim::Effect::Printed));
}

#[test]
fn until_and_for_set_the_exit_code() {
    posdiag("watch sim:escpos,paper-out,fix@300ms --until ready --interval 20ms")
        .gave(0, &["FAULT: paper-out", "READY (after", "1 fault"]);
    posdiag("watch sim:escpos,paper-low --until ready").gave(0, &["WARNING"]);
    posdiag("watch sim:escpos --until fault --for 300ms").gave(1, &["100.0% available"]);
    posdiag("watch sim:escpos,mute --until ready --for 100ms").gave(1, &["0 polls"]);
    posdiag("watch sim:escpos,paper-out --for 1s").gave(1, &[]);
    posdiag("watch sim:escpos,mute --for 100ms").gave(3, &[]);
    posdiag("watch sim:escpos sim:star,paper-out,fix@200ms --until ready --interval 20ms")
        .gave(0, &["sim:star,paper-out,fix@200ms READY"]);
    let waiting = watch("sim:escpos,paper-out --until ready");
    waiting.until_state("fault");
    waiting.interrupt().gave(130, &[]);
}

#[test]
fn exec_gets_the_details_as_variables_and_never_as_code() {
    let folder = tempfile::tempdir().unwrap();
    let name = "a$(touch pwned)`touch pwned`";
    fs::write(
        folder.path().join("i.csv"),
        format!("name,target\n{name},\"sim:escpos,paper-out,fix@300ms\"\n"),
    )
    .unwrap();
    let script = r#"echo "$POSDIAG_NAME|$POSDIAG_STATE|$POSDIAG_CONDITIONS|$POSDIAG_PREVIOUS_STATE" >>log; echo chatter; exit 7"#;
    let mut command = command(
        "watch --all --inventory i.csv --until ready --interval 20ms --json --exec",
        &[script],
    );
    let ended = Running::start(command.current_dir(folder.path())).wait();
    assert_eq!(
        ended.gave(0, &["--exec failed", "chatter"]).objects().len(),
        3
    );
    assert_eq!(
        fs::read_to_string(folder.path().join("log")).unwrap(),
        format!("{name}|fault|paper-out|\n{name}|ready||fault\n")
    );
    assert!(!folder.path().join("pwned").exists());
}

#[test]
fn a_command_that_never_ends_does_not_stall_the_watch() {
    let folder = tempfile::tempdir().unwrap();
    // It ends when the folder goes, which is after the watch has.
    let script = format!(
        "exec >/dev/null 2>&1; while [ -d {} ]; do sleep 0.2; done",
        folder.path().display()
    );
    let mut command = command(
        "watch sim:escpos,paper-out,fix@300ms --until ready --interval 20ms --exec",
        &[&script],
    );
    Running::start(&mut command)
        .wait()
        .gave(0, &["READY", "still running"]);
}

#[test]
fn a_closed_pipe_ends_it_quietly() {
    let mut child = command("watch sim:escpos", &[])
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    BufReader::new(child.stdout.take().unwrap())
        .read_line(&mut String::new())
        .unwrap();
    let status = eventually(|| child.try_wait().unwrap());
    assert_eq!(
        (status.code(), child.wait_with_output().unwrap().stderr),
        (Some(0), Vec::new())
    );
}

#[test]
fn the_output_file_follows_each_round() {
    let (printer, folder) = (on_tcp("escpos"), tempfile::tempdir().unwrap());
    let file = folder.path().join("posdiag.prom");
    let _watch = Running::start(&mut command(
        &format!(
            "watch {} --interval 50ms --format prometheus --output {}",
            printer.target,
            file.display()
        ),
        &[],
    ));
    let showing = |ending: &str| {
        eventually(|| {
            fs::read_to_string(&file)
                .ok()
                .filter(|text| text.lines().any(|line| line.ends_with(ending)))
        })
    };
    showing("condition=\"paper-out\"} 0");
    printer.apply("paper-out");
    showing("condition=\"paper-out\"} 1");
    printer.apply("off");
    assert!(!showing("state=\"unknown\"} 1").contains("posdiag_condition"));
}

#[test]
fn ctrl_c_ends_any_wait_and_leaves_the_port_usable() {
    let printer = on_pty("axiohm-apos,paper-out");
    let waiting = Running::start(&mut command(
        &format!("recover {} --model axiohm-apos --wait 1h", printer.target),
        &[],
    ));
    eventually(|| {
        (printer
            .server
            .with_printer(|printer, _| printer.bytes_while_stalled())
            > 15)
            .then_some(())
    });
    waiting.interrupt().gave(130, &["stopped"]);
    posdiag(&format!("status {}", printer.target)).gave(1, &["paper-out"]);
}

#[test]
fn ctrl_c_ends_it_even_when_no_one_empties_the_pipe() {
    let mut child = command("watch sim:escpos --interval 1ms --format prometheus", &[])
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let mut queued = 0;
    eventually(|| {
        std::thread::sleep(std::time::Duration::from_millis(200));
        let before = std::mem::replace(
            &mut queued,
            rustix::io::ioctl_fionread(child.stdout.as_ref().unwrap()).unwrap(),
        );
        (before > 32_000 && before == queued).then_some(())
    });
    rustix::process::kill_process(
        rustix::process::Pid::from_child(&child),
        rustix::process::Signal::INT,
    )
    .unwrap();
    assert_eq!(eventually(|| child.try_wait().unwrap()).code(), Some(130));
    child.wait().unwrap();
}
