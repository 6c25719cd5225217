use posdiag_sim::{Interface, Spec, models, words};

fn error(text: &str) -> String {
    text.parse::<Spec>().unwrap_err().to_string()
}

#[test]
fn the_interface_comes_from_a_word_or_the_model() {
    let interface = |text: &str| text.parse::<Spec>().unwrap().interface();
    assert_eq!(interface("toshiba-bep"), None);
    assert_eq!(interface("toshiba-bep-wlan"), Some(Interface::Network));
    assert_eq!(
        interface("toshiba-bep-wlan,link=irtec"),
        Some(Interface::IrTec)
    );
}

#[test]
fn errors_name_the_word_the_nearest_and_the_choices() {
    let message = error("ncr-7197,cuter-error");
    assert!(
        message
            .starts_with("ncr-7197 takes no word \"cuter-error\"; the nearest is \"cutter-error\"")
    );
    assert!(message.contains("lazy-busy") && !message.contains("ribbon-out"));
    assert!(error("ncr7197").contains("the nearest is \"ncr-7197\""));
}

#[test]
fn a_model_rejects_what_it_cannot_have() {
    for text in [
        "",
        "escpos,",
        "axiohm-apos,paper-low",
        "ithaca-150,cover-open",
        "ithaca-150,cover-closed",
        "escpos,inhibit",
        "star,link=irtec",
        "star,link=usb@1s",
        "star,baud=0",
        "star,baud",
        "star,mute=1",
        "star,fix@soon",
        "star,fix@500000000000y",
        "star,framing=9X1",
        "star,name=\\xZZ",
        "toshiba-bep,code=123",
    ] {
        error(text);
    }
}

#[test]
fn every_listed_word_without_a_value_parses() {
    for model in models() {
        for (usage, _) in words(model) {
            let word = usage.split('[').next().unwrap();
            assert!(
                word.contains('=') || format!("{model},{word}@1s").parse::<Spec>().is_ok(),
                "{model},{word}"
            );
        }
    }
}
