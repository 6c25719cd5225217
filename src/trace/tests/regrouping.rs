//! A later release asks other questions, in another order and in other writes.

use std::time::Duration;

use posdiag_codec::{Route, hex};

use super::replay;
use crate::link::Link;
use crate::trace::Replay;

/// Each exchange is `SENT > RECEIVED`, after an optional `SECONDS:`. Others stand as they are.
fn recorded(exchanges: &[&str]) -> Replay {
    let (mut text, mut time) = ("0 open serial\n".to_owned(), "0");
    for exchange in exchanges {
        let rest;
        (time, rest) = exchange.split_once(':').unwrap_or((time, exchange));
        text += &match rest.split_once('>') {
            Some((sent, "")) => format!("{time} send main {sent}\n"),
            Some((sent, got)) => format!("{time} send main {sent}\n{time} receive main {got}\n"),
            None => format!("{time} {rest}\n"),
        };
    }
    replay(&text)
}

fn ask(link: &mut Box<dyn Link>, sent: &str) -> String {
    let sent = crate::support::hex::parse(sent).unwrap();
    link.send(Route::Main, &sent, Duration::ZERO).unwrap();
    let reads = std::iter::repeat_with(|| link.receive(Route::Main, Duration::ZERO).unwrap());
    hex(&reads
        .take_while(|read| !read.is_empty())
        .flatten()
        .collect::<Vec<_>>())
}

#[track_caller]
fn check(exchanges: &[&str], live: &[(&str, &str)]) {
    let mut link = recorded(exchanges).open().unwrap();
    for (sent, expected) in live {
        assert_eq!(ask(&mut link, sent), *expected, "{sent}");
    }
}

const ONE_BY_ONE: [&str; 5] = [
    "10 04 01 > 1E",
    "10 04 04 > 72",
    "10 04 02 > 32",
    "10 04 03 > 12",
    "10 04 01 > 1E",
];

#[test]
fn questions_in_one_write_get_their_answers_in_order() {
    check(
        &ONE_BY_ONE,
        &[
            ("100401 100402 100403 100404", "1E 32 12 72"),
            ("100404 100405 100401", "72 1E"),
            ("1D4943 100402", "32"),
        ],
    );
}

#[test]
fn a_recorded_write_answers_its_questions_one_by_one() {
    check(
        &["1D 04 01 1D 04 02 1D 05 > 1E 52 D8"],
        &[("1D05", "D8"), ("1D0401", "1E"), ("1D0402 1D0401", "52 1E")],
    );
    check(
        &["1B 3D 01 1B 40 1D 72 01 > 00"],
        &[
            ("1D7201", ""),
            ("1B3D01", ""),
            ("1B40", ""),
            ("1D7201", "00"),
        ],
    );
}

#[test]
fn an_answer_is_never_guessed() {
    check(&["1D 05 10 04 03 > 12"], &[("1D05", ""), ("100403", "")]);
    check(&["1D 72 01 > 00"], &[("1B40 1D7201", "")]);
}

#[test]
fn no_question_is_answered_from_after_a_command_that_has_not_been_sent() {
    let exchanges = [
        "10 04 03 > 1A",
        "10 05 01 >",
        "10 04 03 > 12",
        "10 04 02 > 12",
    ];
    check(
        &exchanges,
        &[
            ("100403", "1A"),
            ("100403", "1A"),
            ("100402", ""),
            ("100501 100403", "12"),
            ("100402", "12"),
        ],
    );
}

#[test]
fn no_question_is_answered_from_before_a_command_that_has_been_sent() {
    let exchanges = ["1D 05 > D8", "1D 03 02 >", "1D 04 01 > 16"];
    check(&exchanges, &[("1D05", "D8"), ("1D0302", ""), ("1D05", "")]);
}

#[test]
fn silence_after_a_command_meets_other_questions_too() {
    let exchanges = ["05 0A > 06 0A", "05 0F >", "3600: 05 0F >", "05 04 > 06 04"];
    check(&exchanges, &[("050A", "06 0A"), ("0504", "")]);
}

#[test]
fn polls_keep_apart_when_repeats_are_dropped_and_the_port_is_let_go() {
    let cured = ["9: 10 04 01 > 16", "10 04 04 > 12", "10 04 01 > 16"];
    let printer = recorded(&[&ONE_BY_ONE[..], &cured].concat());
    for expected in ["1E 72", "16 12", "16 12"] {
        assert_eq!(ask(&mut printer.open().unwrap(), "100401 100404"), expected);
    }
}

#[test]
fn one_write_is_not_answered_from_the_next_poll() {
    check(
        &["10 04 01 > 1E", "9: 10 04 01 > 16"],
        &[("100401 100405 100401", "1E 1E"), ("100401", "16")],
    );
}

#[test]
fn a_question_that_was_never_asked_differs_from_one_that_was_ignored() {
    let mut link = recorded(&["10 04 01 > 16", "10 04 04 >"]).open().unwrap();
    for (sent, is_lacking) in [
        ("100405", true),
        ("100401 100405", true),
        ("100401", false),
        ("100404", false),
        ("100404 100405", false),
    ] {
        ask(&mut link, sent);
        assert_eq!(link.lacks_answer(), is_lacking, "{sent}");
        assert!(!link.lacks_answer());
    }
}
