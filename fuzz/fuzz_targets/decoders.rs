//! Any bytes after any question: no panic, no byte lost, and nothing that steers a terminal.
#![no_main]

use posdiag_codec::{Decoder, Model};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let [model, length, piece, rest @ ..] = data else {
        return;
    };
    let models: Vec<_> = Model::all().collect();
    let (question, stream) = rest.split_at(usize::from(length % 12).min(rest.len()));
    let mut decoder = Decoder::new(models[usize::from(*model) % models.len()]);
    decoder.sent(question);
    let mut frames: Vec<_> = stream
        .chunks(usize::from(*piece) + 1)
        .flat_map(|piece| decoder.feed(piece))
        .collect();
    frames.extend(decoder.flush());
    assert_eq!(
        frames.iter().map(|frame| frame.bytes.len()).sum::<usize>(),
        stream.len()
    );
    assert!(
        frames
            .iter()
            .all(|frame| !frame.meaning.contains(char::is_control))
    );
});
