//! `--model` and the inventory take the name on the label.

use crate::peers::on_tcp;
use crate::program::{Running, command, posdiag};

#[test]
fn a_label_name_works_with_or_without_quotes_and_is_explained() {
    let printer = on_tcp("ncr-7197,paper-out");
    for words in [
        &["NCR 7197"][..],
        &["NCR", "7197"],
        &["7197"],
        &["ｎｃｒ７１９７"],
    ] {
        let arguments = [words, &[&printer.target]].concat();
        let object = Running::start(&mut command("status --json --model", &arguments))
            .wait()
            .object();
        assert_eq!(
            (&object["model"], &object["state"]),
            (&"ncr-7197".into(), &"fault".into())
        );
    }
    posdiag("status sim:escpos --model epson tm-t88v")
        .gave(0, &["\"epson tm-t88v\" was taken for escpos"]);
    posdiag("models Epic 3000").gave(0, &["ithaca-epic3000: ", "05 14"]);
}

#[test]
fn an_unknown_or_doubtful_name_sends_nothing() {
    posdiag("reset sim:star --model Toshiba").gave(2, &["toshiba-tpcl", "suremark-4610"]);
    posdiag("reset sim:star --model TMT").gave(2, &["not a known model"]);
}

#[test]
fn the_inventory_takes_label_names_and_detects_the_rest() {
    let list = tempfile::NamedTempFile::new().unwrap();
    let printers = ["escpos", "zebra", "ncr-7197", "star", "star"].map(on_tcp);
    let cells = ["Epson,TM-T88V", ",ZD420", "NCR,", "Acme,Z9", ",Toshiba"];
    let rows = (1..).zip(cells).zip(&printers);
    let rows =
        rows.map(|((lane, cells), printer)| format!("lane{lane},{},{cells}\n", printer.target));
    std::fs::write(
        &list,
        format!("Name,Address,Make,Model\n{}", rows.collect::<String>()),
    )
    .unwrap();
    let ended = posdiag(&format!(
        "status --all --json --inventory {}",
        list.path().display()
    ));
    ended.gave(
        4,
        &[
            "was taken for zebra",
            "is not a known model",
            "line 6",
            "more than one kind",
        ],
    );
    let objects = ended.objects();
    let models: Vec<_> = objects
        .iter()
        .map(|object| object["model"].as_str().unwrap_or("none"))
        .collect();
    assert_eq!(models, ["escpos", "zebra", "ncr-7197", "star", "none"]);
}

#[test]
fn the_list_of_models_has_a_line_for_each() {
    let list = posdiag("models").stdout;
    for model in posdiag_codec::Model::all() {
        let own: Vec<_> = list
            .lines()
            .filter(|line| line.split(' ').next() == Some(model.id))
            .collect();
        assert!(
            matches!(own[..], [line] if line.len() <= 80 && line.contains(model.labels()[0])),
            "{list}"
        );
    }
}
