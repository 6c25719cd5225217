//! Rows that are not printers.

use super::{error, gists, parse};

const HEADER: &str = "Name,IP Address,Model";
const PRINTERS: [&str; 2] = ["a 192.0.2.7:9100", "b 192.0.2.8:9100 zebra"];

#[test]
fn each_is_passed_over_and_counted() {
    for remark in [
        "Spare,,",
        "Spare 2,,zebra",
        "Old one,N/A,zebra",
        "Old one,-,-",
        "Front of house",
        "--- Kitchen ---,,",
        ",Bar / Patio,",
        "Total,2,",
        "Total: 2 printers",
        ",Total,2",
        "2 printers,,",
        "NAME,ip address,Model",
        "# c,192.0.2.9,",
        "Updated,12/03/2024",
        "Note: ask Facilities, ext. 4411, before moving one, please",
        "All printers use port 9100, unless stated",
        "\"See the wiki",
    ] {
        let (a, b) = ("a,192.0.2.7,N/A", "b,192.0.2.8,zebra");
        for (list, line) in [([HEADER, a, remark, b], 3), ([HEADER, a, b, remark], 4)] {
            let list = list.join("\n");
            assert_eq!(gists(&list), PRINTERS, "{list}");
            let note = parse(&list).passed_over().concat();
            let start = format!("1 row of the inventory is not a printer: line {line} ");
            assert!(note.starts_with(&start), "{note}");
        }
    }
}

#[test]
fn a_printer_with_a_bad_or_missing_address_is_not_one_of_them() {
    for row in [
        "c,192.0.2,",
        "c,192.0.2.300,",
        "c,???,",
        "c,no such thing,",
        "c,,zebra",
        "The one by the door,192.0.2.x,",
        "Spare,192.0.2.300,",
    ] {
        let error = error(format!("{HEADER}\na,192.0.2.7,\n{row}"));
        assert!(error.starts_with("line 3: "), "{error}");
    }
    assert_eq!(gists("name,target\nTotal,COM1\nSpare,a.example").len(), 2);
}

#[test]
fn a_list_may_be_pasted_from_a_ticket() {
    for list in [
        "Here is the list:\n```csv\nName,IP,Model\na,192.0.2.7,\nb,192.0.2.8,zebra\n```\n",
        "| Name | IP | Model |\n|---|:--|---|\n| a | 192.0.2.7 | - |\n| b | 192.0.2.8 | zebra |",
        "Printer IP list\nName,IP\na,192.0.2.7\n\nBack office\nModel,IP,Name\nzebra,192.0.2.8,b",
    ] {
        assert_eq!(gists(list), PRINTERS, "{list}");
    }
}
