//! Printers that differ from the one in the manual, as a user meets them.

use crate::peers::{on_pty, on_tcp};
use crate::program::{gist, json, posdiag};

#[test]
fn a_jammed_epic_3000_is_a_fault_with_or_without_a_model() {
    let printer = on_pty("ithaca-epic3000,paper-jam");
    for (option, model) in [
        ("--model ithaca-90plus", "ithaca-relative"),
        ("", "ithaca-epic3000"),
    ] {
        let object = json(&format!("status {} {option}", printer.target));
        assert_eq!(gist(&object), "fault paper-jam 1");
        assert_eq!(object["model"], model);
    }
}

#[test]
fn a_pending_reset_says_what_it_waits_for_and_not_to_cut_the_power() {
    let printer = on_tcp("ithaca-90plus,both-ports,paper-out,reset-waits-for-paper,job");
    let object = json(&format!("reset {} --model ithaca-90plus", printer.target));
    assert_eq!(gist(&object), "fault paper-out needs-operator 1");
    let evidence = object["evidence"].as_str().unwrap();
    assert!(evidence.contains("pending") && evidence.contains("paper is loaded"));
    assert!(!object.to_string().contains("off and on"));
}

#[test]
fn the_formats_that_wait_in_a_zebra_are_shown_and_so_is_their_loss() {
    let target = "sim:zebra,paused,job";
    posdiag(&format!("status {target}")).gave(1, &["Waiting", "1 format"]);
    posdiag(&format!("recover {target} --clear")).gave(0, &["discarded: 1 format"]);
    let object = json(&format!("recover {target} --clear"));
    assert_eq!(object["before"]["formats_waiting"], 1);
    assert_eq!(object["formats_waiting"], 0);
    assert!(json("status sim:star").get("formats_waiting").is_none());
}

#[test]
fn a_zebra_string_that_cannot_be_read_is_shown_as_text() {
    let target = r"sim:zebra,mute,late-greeting=\x02030\x2C1\x2C0\x03";
    posdiag(&format!("status {target} --timeout 200ms")).gave(3, &["\"030,1,0\""]);
}

#[test]
fn a_suremark_is_found_and_recovered_on_a_serial_port_in_both_handshake_modes() {
    for mode in ["short-status", "xonxoff"] {
        let printer = on_pty(&format!("suremark-4610,{mode},mechanical-error"));
        let found = json(&format!("probe {} --timeout 400ms", printer.target));
        assert_eq!(found["model"], "suremark-4610");
        assert_eq!(printer.effects(), []);
        let object = json(&format!("recover {} --model suremark-4610", printer.target));
        assert_eq!(gist(&object), "ready done 0");
    }
}

#[test]
fn the_usb_interface_of_a_suremark_is_explained() {
    posdiag("status usb:04b3:4535").gave(4, &["SureMark", "HID", "RS-232"]);
}

#[test]
fn a_silent_suremark_is_not_told_to_use_a_null_modem() {
    let object = json("status sim:suremark-4610,off --timeout 100ms");
    let causes = object["error"]["causes"].to_string();
    assert!(causes.contains("straight") && !causes.contains("null-modem"));
}

#[test]
fn a_printer_that_is_silent_through_a_reset_is_to_have_its_cover_closed_first() {
    let object = json("reset sim:ithaca-90plus,cover-open,silent-when-open,job --timeout 100ms");
    let hint = object["error"]["hint"].as_str().unwrap();
    assert!(hint.starts_with("First close the cover"), "{hint}");
}
