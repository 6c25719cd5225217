//! A trace is refused in plain text, or can be listed and opened.
#![no_main]

use posdiag::trace::{Replay, Trace};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let failure = Trace::parse(data).and_then(|trace| {
        trace.exchanges().for_each(drop);
        Replay::new(trace).open().map(drop)
    });
    assert!(
        failure
            .err()
            .is_none_or(|failure| !failure.to_string().contains(char::is_control))
    );
});
