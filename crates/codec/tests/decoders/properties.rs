//! What holds for every model, on seeded random streams.

use posdiag_codec::{Decoder, Frame, FrameKind, Model};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed, TestCaseResult, TestRunner};

use crate::talk::bytes;

const CASES: u32 = 40;
const MOST_HELD: usize = 4096;

/// A question and its whole answer.
type Exchange = (&'static str, &'static str);

struct Language {
    exchanges: &'static [Exchange],
    /// Frames that come unasked, and that answer none of the questions.
    pushed: &'static [&'static str],
}

const DLE_EXCHANGES: &[Exchange] = &[
    ("10 04 01", "1E"),
    ("10 04 04", "72"),
    ("1D 04 02", "56"),
    ("1D 72 01", "00"),
    ("1B 76", "06"),
    ("1D 49 42", "5F 'TM-T20' 00"),
    ("1F 56", "'1.234.56'"),
    ("1D 49 40 83 1D 72 01", "83 '00010000' 0D 00"),
    ("10 14 08 01 03 14 01 06 02 08", "37 25 00"),
];
const ITHACA_EXCHANGES: &[Exchange] = &[
    ("05 04", "15 04"),
    ("05 0A", "06 0A"),
    ("05 0F", "06 0F 2A 53 4F"),
    ("05 14", "06 14 2C 54 43 61 4B"),
    ("05 15", "06 15 08 'MDL:S90;'"),
    ("05 16", "06 16 29 E0"),
    ("05 17", "06 17 'FREE' 00"),
];
const TOSHIBA_EXCHANGES: &[Exchange] = &[
    ("1B 57 53 0A 00", "01 02 '1310012' 03 04 0D 0A"),
    ("1B 57 42 0A 00", "01 02 '0030000230051200512' 0D 0A"),
    ("'{WX|}'", "01 02 'TPCL1           ' 03 04 0D 0A"),
];
const STAR_EXCHANGES: &[Exchange] = &[
    ("1B 06 01", "23 86 28 00 00 00 00 04 00 00 00"),
    ("1B 06 01", "0F 02 08 08 00 00 00"),
    ("1B 23 2A 0A 00", "1B '#*,HSP7000 Ver. 1.0' 0A 00"),
];
const SUREMARK_EXCHANGES: &[Exchange] = &[
    ("10 05 34", "00 0A 08 4F 00 44 22 00 28 00"),
    ("10 05 34", "00 0A 48 1F 00 44 22 10 30 28 00"),
];
const ZEBRA_EXCHANGES: &[Exchange] = &[
    (
        "'~HS'",
        "02 '030,1,1,1225,000,0,0,0,000,0,0,0' 03 0D 0A 02 '001,0,0,1,1,2,6,0,00000000,1,000' 03 0D 0A 02 '1234,0' 03 0D 0A",
    ),
    (
        "'~HQES'",
        "02 'ERRORS: 1 00000000 00000005 WARNINGS: 0 00000000 00000000' 03",
    ),
    ("'~HI'", "02 'ZT230,V72,8,4096KB' 03 0D 0A"),
];
/// Questions whose answers cannot be told from flow control or from a pushed frame.
const OTHER_QUESTIONS: &[&str] = &[
    "",
    "04",
    "05",
    "05 19",
    "1B 71 2A",
    "1D 05",
    "1D 04 05 1D 05",
    "10 04 01 10 04 05 10 04 05 10 04 01",
    "1D 49 01",
    "1D 78",
    "1D 61 00",
    "1F 0A 84",
    "1B 49 54 0A 00",
];

fn language(model: &Model) -> Language {
    let (exchanges, pushed): (_, &[_]) = match model.id {
        id if id.starts_with("ncr") => (DLE_EXCHANGES, &["91 A3 B1", "14 00 00 0F"]),
        id if id.starts_with("escpos") || id.starts_with("axiohm") || id.ends_with("epos") => {
            (DLE_EXCHANGES, &["14 00 00 0F", "18 08 00 00"])
        }
        "star" => (STAR_EXCHANGES, &["23 86 00 00 00 00 00 04 00 00 00"]),
        "suremark-4610" => (SUREMARK_EXCHANGES, &["00 0A 48 1F 00 44 20 00 28 00"]),
        "zebra" => (ZEBRA_EXCHANGES, &[]),
        id if id.starts_with("ithaca") => (ITHACA_EXCHANGES, &["15 08", "06 01"]),
        id if id.starts_with("toshiba") => (TOSHIBA_EXCHANGES, &["01 02 '4020000' 03 04 0D 0A"]),
        id => panic!("add sample exchanges for {id}"),
    };
    Language { exchanges, pushed }
}

fn for_every_model<S: Strategy>(
    strategy: impl Fn(Language) -> S,
    test: impl Fn(&'static Model, S::Value) -> TestCaseResult,
) {
    for (seed, model) in (1..).zip(Model::all()) {
        let mut runner = TestRunner::new(Config {
            cases: CASES,
            rng_seed: RngSeed::Fixed(seed),
            failure_persistence: None,
            ..Config::default()
        });
        if let Err(error) = runner.run(&strategy(language(model)), |value| test(model, value)) {
            panic!("{model:?}: {error}");
        }
    }
}

/// A question, then noise mixed with damaged frames, which reach further into a decoder.
fn hostile(language: Language) -> impl Strategy<Value = (Vec<u8>, Vec<u8>)> {
    let (mut questions, mut frames): (Vec<_>, Vec<_>) = language.exchanges.iter().copied().unzip();
    questions.extend(OTHER_QUESTIONS);
    frames.extend(language.pushed);
    let damaged =
        (select(frames), any::<(Index, u8)>(), 0..4).prop_map(|(frame, (at, byte), how)| {
            let mut frame = bytes(frame);
            let at = at.index(frame.len());
            match how {
                0 => frame[at] = byte,
                1 => frame.insert(at, byte),
                2 => frame.truncate(at),
                _ => {}
            }
            frame
        });
    let stream = vec(prop_oneof![damaged, vec(any::<u8>(), 0..12)], 0..6);
    (
        select(questions).prop_map(bytes),
        stream.prop_map(|pieces| pieces.concat()),
    )
}

fn decode(model: &'static Model, question: &[u8], stream: &[u8], sizes: &[usize]) -> Vec<Frame> {
    let mut decoder = Decoder::new(model);
    decoder.sent(question);
    let (mut rest, mut frames) = (stream, Vec::new());
    for &size in sizes.iter().cycle() {
        if rest.is_empty() {
            break;
        }
        let (piece, later) = rest.split_at(size.min(rest.len()));
        frames.extend(decoder.feed(piece));
        rest = later;
    }
    frames.extend(decoder.flush());
    frames
}

#[test]
fn any_split_of_a_stream_gives_the_same_frames() {
    for_every_model(
        |language| (hostile(language), vec(1..9_usize, 1..6)),
        |model, ((question, stream), sizes)| {
            let whole = decode(model, &question, &stream, &[usize::MAX]);
            let split = decode(model, &question, &stream, &sizes);
            prop_assert_eq!(whole, split);
            Ok(())
        },
    );
}

#[test]
fn flow_control_anywhere_and_pushed_frames_between_replies_change_nothing() {
    for_every_model(
        |language| {
            let between = select([&["11", "13"], language.pushed].concat());
            let inside = vec((any::<Index>(), select(&[0x11_u8, 0x13][..])), 0..4);
            vec(
                (select(language.exchanges), vec(between, 0..3), inside),
                1..4,
            )
        },
        |model, conversation| {
            let (mut calm, mut noisy) = (Decoder::new(model), Decoder::new(model));
            for ((question, answer), between, inside) in conversation {
                let (question, mut answer) = (bytes(question), bytes(answer));
                calm.sent(&question);
                let mut expected = calm.feed(&answer);
                expected.retain(|frame| frame.kind != FrameKind::Filler);
                prop_assert!(!expected.is_empty());
                prop_assert!(expected.iter().all(|frame| frame.kind == FrameKind::Reply));
                for (at, byte) in inside {
                    answer.insert(at.index(answer.len()), byte);
                }
                // A Star's pushed frame is the same as its answer, so it can only follow one.
                let between = bytes(&between.join(" "));
                let before = if model.id == "star" {
                    &[][..]
                } else {
                    &between
                };
                noisy.sent(&question);
                let mut frames = noisy.feed(&[before, &answer, &between].concat());
                frames.retain(|frame| !matches!(frame.kind, FrameKind::Filler | FrameKind::Pushed));
                // Only a SureMark's whole frame shows which of its bytes were flow control.
                for frame in frames.iter_mut().filter(|_| model.id == "suremark-4610") {
                    frame.bytes.retain(|byte| ![0x11, 0x13].contains(byte));
                }
                prop_assert_eq!(frames, expected);
            }
            Ok(())
        },
    );
}

#[test]
fn arbitrary_bytes_are_all_accounted_for_and_never_reach_the_terminal() {
    for_every_model(hostile, |model, (question, stream)| {
        let frames = decode(model, &question, &stream, &[usize::MAX]);
        let returned: usize = frames.iter().map(|frame| frame.bytes.len()).sum();
        prop_assert_eq!(returned, stream.len());
        for frame in frames {
            prop_assert!(!frame.meaning.contains(char::is_control));
        }
        Ok(())
    });
}

#[test]
fn a_frame_that_never_ends_is_not_held_for_ever() {
    for model in Model::all() {
        for (question, answer) in language(model).exchanges {
            let mut start = bytes(answer);
            start.truncate(2);
            let mut decoder = Decoder::new(model);
            decoder.sent(&bytes(question));
            let mut held = 0;
            for piece in [&start[..]].into_iter().chain([&[b'p'; 64][..]; 70]) {
                let frames = decoder.feed(piece);
                held += piece.len();
                held -= frames.iter().map(|frame| frame.bytes.len()).sum::<usize>();
                assert!(held <= MOST_HELD, "{model:?} after {question}");
                if held == 0 {
                    break;
                }
            }
        }
    }
}
