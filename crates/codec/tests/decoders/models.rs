//! The table of models: which one a label points to, and what each can report.

use posdiag_codec::{Basis, Model, Severity, UsbIds, Via};

use crate::talk::model;

fn suggested(usb: Option<(u16, u16)>, device_id: Option<&str>) -> &'static str {
    let ids = usb.map(|(vendor, product)| UsbIds { vendor, product });
    Model::suggested_by(ids, device_id).map_or("", |model| model.id)
}

#[test]
fn usb_ids_suggest_a_model() {
    for (vendor, product, id) in [
        (0x0613, 0x0001, "ithaca-relative"),
        (0x08A6, 0x0001, "toshiba-bep"),
        (0x05D9, 0xA000, "axiohm-apos"),
        (0x05D9, 0xA794, "axiohm-a794"),
        (0x05D9, 0xA758, "axiohm-relative"),
        (0x0404, 0x0312, "ncr-7197"),
        (0x0404, 0x0311, "ncr-7167"),
        (0x0404, 0x0310, ""),
        (0x04B8, 0x0202, "escpos"),
        (0x1504, 0x0001, "escpos"),
        (0x1D90, 0x0001, "escpos"),
        (0x2730, 0x0001, "escpos"),
        (0x0416, 0x5011, "escpos"),
        (0x0FE6, 0x811E, "escpos"),
        (0x0483, 0x070B, "escpos"),
        (0x0483, 0x5740, ""),
        (0x0519, 0x0001, "star"),
        (0x0A5F, 0x0001, "zebra"),
        (0x0403, 0x6001, ""),
    ] {
        assert_eq!(suggested(Some((vendor, product)), None), id, "{vendor:04X}");
    }
    assert_eq!(suggested(None, None), "");
    assert_eq!(model("star").usb_ids(), [(0x0519, None)]);
}

#[test]
fn a_device_id_suggests_a_model_and_outranks_usb_ids() {
    for (text, id) in [
        (
            "MFG:Ithaca-Periph.;CMD:M90CL,IPCL;MDL:S90 PcOS;",
            "ithaca-90plus",
        ),
        (
            "MANUFACTURER:Ithaca-Peripherals;COMMAND SET:IPCL;MODEL:90;",
            "ithaca-90plus",
        ),
        (
            "MFG:Ithaca-Periph.;CMD:M80CL,IPCL;MDL:80 PcOS;",
            "ithaca-80plus",
        ),
        (
            "MFG:Ithaca-Periph.;CMD:M150CL,IPCL;MDL:S150 PcOS;",
            "ithaca-150",
        ),
        (
            "MFG:Ithaca-Periph.;CMD:PJ1000CL,IPCL;MDL:1000 PcOS;DES:Ithaca-Peripherals iTherm\u{AE} 280;",
            "ithaca-itherm280",
        ),
        (
            "MFG:Ithaca-Periph.;CMD:PJ1000CL,IPCL;MDL:1000 PcOS;DES:Ithaca-Peripherals POSjet 1000;",
            "ithaca-relative",
        ),
        ("MDL:M280 PcOS;", "ithaca-itherm280"),
        (
            "MFG:TransAct.;CMD:M880CL,IPCL;MDL:M880 PcOS;",
            "ithaca-epic880",
        ),
        (
            "MFG:TransAct.;CMD:M9100CL,IPCL;MDL:M9000 PcOS;",
            "ithaca-epic3000",
        ),
        ("CMD:PJ1500CL,IPCL;MDL:1500 PcOS;", "ithaca-relative"),
        ("COMMAND SET:IPCL;MODEL:9000;", "ithaca-relative"),
        ("MANUFACTURER:Zebra Technologies ;COMMAND SET:ZPL;", "zebra"),
        ("MFG:Star;CMD:STAR;", "star"),
        ("MFG:Star;CMD:ESC/POS;", "escpos"),
        ("CMD:TPCL;", "toshiba-bep"),
        ("MFG:Axiohm;", "axiohm-apos"),
        ("CMD:ESC/POS;", "escpos"),
    ] {
        assert_eq!(suggested(None, Some(text)), id);
        assert_eq!(suggested(Some((0x0416, 0x5011)), Some(text)), id);
    }
    assert_eq!(suggested(Some((0x0519, 1)), Some("MFG:Other;")), "star");
}

#[test]
fn a_model_lists_only_the_sensors_that_it_has() {
    const SENSORS: [&str; 4] = ["cover-open", "cutter-error", "paper-out", "paper-low"];
    for (id, expected) in [
        ("ithaca-90plus", "cover-open paper-out paper-low"),
        (
            "ithaca-90plus-epos",
            "cover-open cutter-error paper-out paper-low",
        ),
        ("ithaca-80plus", "cover-open paper-out paper-low"),
        ("ithaca-150", "paper-out"),
        (
            "ithaca-itherm280",
            "cover-open cutter-error paper-out paper-low",
        ),
        ("toshiba-bep", "cover-open paper-out"),
        ("toshiba-tpcl", "cover-open cutter-error paper-out"),
        ("axiohm-apos", "cover-open cutter-error paper-out"),
        ("ncr-7197", "cover-open cutter-error paper-out paper-low"),
        ("escpos", "cover-open cutter-error paper-out paper-low"),
        ("star", "cover-open cutter-error paper-out paper-low"),
        ("zebra", "cover-open cutter-error paper-out paper-low"),
    ] {
        let mut ids: Vec<_> = model(id).conditions().iter().map(|one| one.id).collect();
        ids.retain(|id| SENSORS.contains(id));
        assert_eq!(ids.join(" "), expected, "{id}");
    }
}

#[test]
fn only_a_model_with_forms_or_a_cheque_reader_lists_their_states() {
    for (id, expected) in [
        ("ithaca-90plus", [true, true]),
        ("ithaca-150", [true, false]),
        ("ithaca-80plus", [false, false]),
    ] {
        let known = model(id).conditions();
        let lists = |state| known.iter().any(|one| one.id == state);
        assert_eq!(
            ["waiting-for-form", "micr-error"].map(lists),
            expected,
            "{id}"
        );
    }
}

#[test]
fn every_condition_has_a_remedy_and_a_source() {
    for model in Model::all() {
        assert_eq!(Model::find(model.id), Some(model));
        for found in model.conditions() {
            assert!(found.remedy.ends_with('.'), "{model:?} {}", found.id);
            assert!(!found.source.citation.is_empty(), "{model:?} {}", found.id);
        }
    }
    assert_eq!(Model::find("ncr"), None);
}

#[test]
fn severities_and_bases_have_the_names_that_scripts_read() {
    let severities = [Severity::Fault, Severity::Warning, Severity::Info];
    assert_eq!(severities.map(Severity::id), ["fault", "warning", "info"]);
    let bases = [
        Basis::Manual,
        Basis::RealBytes,
        Basis::Emulator,
        Basis::Assumed,
    ];
    assert_eq!(
        bases.map(Basis::id),
        ["manual", "real-bytes", "emulator", "assumed"]
    );
}

#[test]
fn an_assumption_is_shown_as_unconfirmed() {
    for found in Model::all().flat_map(Model::conditions) {
        let is_marked = found.source.to_string().contains("UNCONFIRMED");
        assert!(
            is_marked || found.source.basis != Basis::Assumed,
            "{found:?}"
        );
    }
}

#[test]
fn a_sibling_does_not_inherit_what_is_wrong_for_it() {
    for (id, forms) in [
        ("ithaca-90plus", &[Via::Enq, Via::Init][..]),
        ("ithaca-90plus-epos", &[Via::Dle, Via::Init]),
        ("toshiba-bep", &[Via::EscWr, Via::EscAt]),
        ("toshiba-bep-braces", &[Via::EscWr]),
        ("toshiba-tpcl", &[Via::EscWr]),
    ] {
        assert_eq!(model(id).forms, forms, "{id}");
    }
    for (id, reset) in [
        ("ithaca-90plus-epos", "10 05 02, or the parallel INIT line"),
        ("toshiba-bep-braces", "{WR|}"),
        ("toshiba-tpcl", "ESC WR"),
    ] {
        assert!(
            model(id).support.iter().any(|row| row.method == reset),
            "{id}"
        );
    }
    for one in Model::all() {
        assert_eq!(Model::all().find(|other| other.name == one.name), Some(one));
        let try_itself = format!("--model {}.", one.id);
        assert!(
            !one.silence_causes.concat().contains(&try_itself),
            "{one:?}"
        );
    }
}
