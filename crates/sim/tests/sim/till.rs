//! A till that shares the printer.

use crate::bench::Bench;
use posdiag_sim::JobState::{self, *};
use posdiag_sim::{Channel, Effect, models};

fn jobs(bench: &mut Bench) -> Vec<JobState> {
    bench.printer.till_jobs(bench.now)
}

#[test]
fn a_job_waits_out_a_fault_and_prints_whole_on_every_model() {
    for model in models() {
        for till in ["queued", "xoff", "mid-job", "holding"] {
            let mut bench = Bench::new(&format!("{model},paper-out,till={till}"));
            assert_eq!(jobs(bench.wait(10_000)), [Waiting], "{model} {till}");
            assert_eq!(bench.printer.bytes_while_stalled(), 0);
            bench.apply("fix").apply("till-lets-go");
            if model == "axiohm-apos" {
                bench.send("1D 03 01");
            }
            bench.wait(10_000);
            assert_eq!(jobs(&mut bench), [Printed], "{model} {till}");
        }
    }
}

#[test]
fn a_question_in_mid_job_is_harmless_and_much_else_is_not() {
    for (sent, expected) in [
        ("10 04 01 1D 49 01", Printed),
        ("41", Damaged),
        ("0A", Damaged),
        ("1B 69", Damaged),
        ("1B 40", Damaged),
        ("1B 57 53 0A 00", Damaged),
    ] {
        let mut bench = Bench::new("escpos,till=mid-job");
        bench.wait(250).send(sent).wait(10_000);
        assert_eq!(jobs(&mut bench), [expected], "{sent}");
    }
}

#[test]
fn xoff_holds_half_a_job_back_and_clearing_the_buffer_damages_only_that_job() {
    let mut bench = Bench::new("ncr-7197,cutter-error,till=xoff");
    assert!(
        bench
            .says("13")
            .printer
            .holds_till_back(std::time::Duration::ZERO)
    );
    bench.send("1D 03 02").says("11").apply("till=queued");
    assert_eq!(jobs(&mut bench), [Damaged, Printed]);
}

#[test]
fn connections_wait_behind_the_till_and_run_unless_they_were_reset() {
    let mut bench = Bench::new("ithaca-90plus,link=network,till=holding,till-lets-go@9s");
    let start = bench.now;
    bench.printer.connect(start);
    bench.send("1B 76").printer.disconnect(start);
    bench.printer.connect(start);
    bench.send("0A").printer.abort(start);
    bench.printer.connect(start);
    bench.send("05 04").wait(8999).says("").did(&[]);
    bench.wait(1).says("06 04").did(&[Effect::Cut]);
}

#[test]
fn datagrams_pass_a_till_that_holds_the_port() {
    let mut bench = Bench::new("ncr-7197,link=network,till=holding");
    bench
        .ask("1D 04 03", "")
        .send_on(Channel::Datagram, "00 00 00 01 1D 04 03");
    let reply = bench.printer.take_output(bench.now, Channel::Datagram);
    assert_eq!(reply, [0, 0, 0, 1, 0x12]);
}

#[test]
fn stored_bytes_add_up_across_connections_until_the_stall_ends() {
    let mut bench = Bench::new("ncr-7197,link=network,paper-out");
    for _ in 0..10 {
        bench.printer.connect(bench.now);
        bench.send("1D 05");
        bench.printer.disconnect(bench.now);
    }
    bench.send_on(Channel::Datagram, "00 00 00 01 1D 05");
    assert_eq!(bench.printer.bytes_in_this_stall(), 20);
    assert_eq!(bench.apply("fix").printer.bytes_in_this_stall(), 0);
    assert_eq!(bench.printer.bytes_while_stalled(), 22);
}
