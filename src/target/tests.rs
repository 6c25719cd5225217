use super::*;
use crate::support::failure::Kind;

fn target(text: &str) -> Target {
    text.parse().unwrap_or_else(|e| panic!("{text}: {e}"))
}

#[test]
fn every_form_has_a_canonical_spelling_that_parses_back() {
    for (typed, canonical) in [
        ("/dev/ttyUSB0", "/dev/ttyUSB0"),
        (
            "/dev/serial/by-path/pci-0:1.0",
            "/dev/serial/by-path/pci-0:1.0",
        ),
        ("./printer", "./printer"),
        ("com3", "COM3"),
        ("COM3:", "COM3"),
        (r"\\.\com12", "COM12"),
        (" 192.0.2.7 ", "tcp://192.0.2.7:9100"),
        ("192.000.002.010", "tcp://192.0.2.10:9100"),
        ("localhost", "tcp://localhost:9100"),
        ("Lane3:8000", "tcp://lane3:8000"),
        ("TCP://lane3/", "tcp://lane3:9100"),
        ("socket://lane3.example", "tcp://lane3.example:9100"),
        ("[::1]:9101", "tcp://[::1]:9101"),
        ("2001:DB8:0::7", "tcp://[2001:db8::7]:9100"),
        ("[fe80::7%eth0]", "tcp://[fe80::7%eth0]:9100"),
        ("udp://192.0.2.7", "udp://192.0.2.7:3000"),
        ("rfc2217://192.0.2.7:4001", "rfc2217://192.0.2.7:4001"),
        ("usb:0x4B8:202", "usb:04b8:0202"),
        ("usb:04b8:0202:A:b", "usb:04b8:0202:A:b"),
        ("Queue:// Bar 192.0.2.7 ", "queue:Bar 192.0.2.7"),
        ("queue:レジ１", "queue:レジ１"),
        ("ircomm:com4", "ircomm:COM4"),
        ("irtec:/dev/ttyUSB0", "irtec:/dev/ttyUSB0"),
        ("sim:ncr-7197,paper-out", "sim:ncr-7197,paper-out"),
        ("replay:a/b.trace", "replay:a/b.trace"),
    ] {
        assert_eq!(target(typed).to_string(), canonical);
        assert_eq!(target(canonical), target(typed));
    }
}

#[test]
fn a_near_miss_with_one_meaning_is_taken() {
    for (meant, spellings) in [
        (
            "192.0.2.7:4001",
            "192.0.2.7 4001|192.0.2.7, 4001|192.0.2.7 : 4001|192.0.2.7 port 4001",
        ),
        (
            "192.0.2.7:4001",
            "192.0.2.7:4001/|tcp:192.0.2.7:4001|１９２．０．２．７：４００１",
        ),
        (
            "192.0.2.7",
            "http://192.0.2.7/|HTTPS://192.0.2.7:443/index.html|http://192.0.2.7:9100",
        ),
        (
            "192.0.2.7",
            "192.0.2.7/24|192.0.2.7/|192.0.2.7.|192,0,2,7|IP_192.0.2.7",
        ),
        ("lane3.example:4001", "lane3.example 4001"),
        ("/dev/ttyUSB0", "ttyUSB0|ttyusb0|dev/ttyUSB0|/dev/ttyusb0"),
        ("/dev/usb/lp0", "usb/lp0"),
        ("COM3", "COM 3|com-3|ＣＯＭ３"),
        ("usb:04b8:0e15", "04b8:0e15"),
    ] {
        for typed in spellings.split('|') {
            assert_eq!(target(typed), target(meant), "{typed}");
        }
    }
}

#[test]
fn a_near_miss_with_two_meanings_is_refused_with_the_choice() {
    let hint = |text: &str| text.parse::<Target>().unwrap_err().hint;
    assert!(hint("http://192.0.2.7:8080/").contains("192.0.2.7:9100; or 192.0.2.7:8080"));
    assert!(hint("ipp://192.0.2.7/printers/a").contains("use 192.0.2.7:9100."));
    assert!(hint("192.0.2.0/24").contains("as in 192.0.2.7"));
}

#[test]
fn malformed_targets_are_usage_errors() {
    let texts = "tcp:// host:0 host:65536 host:+1 host:ipp 192.0.2 192.0.2.300 a..b [::1 [::1]x \
                 :9100 ftp://host usb://EPSON/TM tcp://host/queue rfc2217://host usb: usb:04b8 \
                 usb:04b8:12345 queue: sim: replay: ircomm: irtec:lane3 localhost:";
    for text in texts.split(' ') {
        let failure = text.parse::<Target>().expect_err(text);
        assert_eq!(failure.kind, Kind::Usage, "{text}");
    }
}

#[test]
fn a_spooler_name_gets_an_explanation_and_the_ports() {
    for text in [
        "USB002",
        "lpt1",
        "LPT1:",
        "lane3",
        "TM v1.2",
        r"\\pc.example\q",
        "",
    ] {
        let failure = text.parse::<Target>().expect_err(text);
        assert!(failure.hint.starts_with("A target is"), "{failure}");
        assert!(failure.hint.ends_with(&ports::summary()), "{failure}");
    }
}

#[test]
fn control_characters_are_not_repeated() {
    let failure = "/dev/\x1b[2J".parse::<Target>().unwrap_err();
    assert!(!failure.to_string().contains('\x1b'));
}

#[test]
fn an_implied_port_is_remembered() {
    let is_implied =
        |text| matches!(target(text), Target::Tcp(at) | Target::Udp(at) if at.port_was_implied);
    assert!(is_implied("192.0.2.7") && is_implied("udp://192.0.2.7"));
    assert!(!is_implied("192.0.2.7:9100"));
}

#[test]
fn spellings_of_one_device_share_a_key() {
    let same = |a, b| target(a).device_key() == target(b).device_key();
    assert!(same("com3", "ircomm:COM3"));
    assert!(same("HOST:9100", "tcp://host"));
    assert!(same("udp://host:3000", "tcp://host:9100"));
    assert!(same("localhost", "127.0.0.1"));
    assert!(!same("host:9100", "host:9101"));
    assert!(!same("host:3000", "host:9100"));
    assert!(!same("udp://host:3001", "host:9100"));
    assert!(!same("COM3", "COM4"));
}

#[cfg(unix)]
#[test]
fn a_symlink_has_the_key_of_its_device() {
    let folder = tempfile::tempdir().unwrap();
    let link = folder.path().join("printer");
    std::os::unix::fs::symlink("/dev/null", &link).unwrap();
    let key = Target::Device(link).device_key();
    assert_eq!(key, target("/dev/null").device_key());
}
