//! A target's canonical spelling parses back to the same spelling. Nothing is opened.
#![no_main]

use posdiag::target::Target;

libfuzzer_sys::fuzz_target!(|text: &str| {
    match text.parse::<Target>() {
        Ok(target) => {
            let spelling = target.to_string();
            assert_eq!(
                spelling.parse::<Target>().expect(&spelling).to_string(),
                spelling
            );
        }
        Err(failure) => assert!(!failure.to_string().contains(char::is_control)),
    }
});
