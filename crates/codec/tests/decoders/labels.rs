//! The names on printers and their boxes.

use posdiag_codec::Model;

#[test]
fn a_label_names_its_model_however_it_is_typed() {
    for (names, expected) in [
        (
            "TM-T88V|tm t88 v|TMT88VI|epson|EPSON TM-T20III Receipt|Epson TM-T88V (C31CA85084)",
            "escpos",
        ),
        (
            "C31CA85084 TM-T88V|Model M244A|TM-m30II-H|TM-U220B|ESC/POS|epsontmt88",
            "escpos",
        ),
        (
            "Bixolon SRP-350plusIII|Citizen CT-S310II|XP-80C|Rongta RP326|POS-80|SNBC BTP-R880NP",
            "escpos",
        ),
        ("TM-U295|Epson TM-H6000IV|tm-u295p", "escpos-slip"),
        (
            "NCR 7197|7197|ncr7197|NCR RealPOS 7197 Series II|7197-6001-9001|NCR-7197",
            "ncr-7197",
        ),
        ("NCR 7167-2011|7167", "ncr-7167"),
        ("ncr|NCR Corporation|NCR 7158", "ncr-relative"),
        (
            "A799|CognitiveTPG A799II-720D|HP A799-C40W-HN00|HP USB Thermal Receipt Printer",
            "axiohm-a799",
        ),
        ("HP Hybrid POS Printer with MICR II|TPG A776", "axiohm-a776"),
        (
            "B-EP4DL|Toshiba TEC B-EP2DL-GH30-QM-R|bep4dl",
            "toshiba-bep",
        ),
        ("B-EP4DL-GH40-QM-R|toshiba b-ep2dl wlan", "toshiba-bep-wlan"),
        ("B-SX5T-TS22|TEC B-FV4D|TEC", "toshiba-tpcl"),
        (
            "IBM 4610-TF6|Toshiba SureMark 4610 2NR|4610",
            "suremark-4610",
        ),
        (
            "Ithaca 90 Plus|TransAct Ithaca Series 90PLUS",
            "ithaca-90plus",
        ),
        ("TransAct Epic 3000|epic3000", "ithaca-epic3000"),
        ("POSjet 1000|ithaca", "ithaca-relative"),
        (
            "TSP143|Star Micronics TSP143IIILAN|tsp 100|mC-Print3|STAR",
            "star",
        ),
        (
            "ZD420|Zebra Technologies ZD420t|ZTC ZT230-200dpi ZPL|ZD42042-D01000EZ|110Xi4",
            "zebra",
        ),
        ("Toshiba", "suremark-4610 toshiba-tpcl"),
        ("HP", "axiohm-relative escpos"),
        (
            "|Acme Z9|ncr-7179|71976|HP LaserJet 9000|Epson WF-3820|Star TM-T88V|Thermal Receipt Printer",
            "",
        ),
        (
            "Epic 950|B-SX600|Lane 150|Zebra LP2844|printer|192.0.2.7|Bar/Patio|COM3",
            "",
        ),
    ] {
        for name in names.split('|') {
            let mut ids: Vec<_> = Model::named(name).iter().map(|model| model.id).collect();
            ids.sort_unstable();
            assert_eq!(ids.join(" "), expected, "{name}");
        }
    }
}
