//! What parses is written back as hex that parses to the same bytes.
#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    match posdiag::support::hex::parse(text) {
        Ok(bytes) => assert_eq!(
            posdiag::support::hex::parse(&posdiag_codec::hex(&bytes)),
            Ok(bytes)
        ),
        Err(failure) => assert!(!failure.to_string().contains(char::is_control)),
    }
});
