use crate::trace::Trace;

const KILLED: &str = "posdiag-trace 1\nmodel \"escpos\"\n\n  0.1 open serial\n   + byte-ns=9\n  \
                      0.2 send main 10 04 01\n  0.3 receive main 16\n";

fn quoted(text: &str, mark: &str) -> String {
    text.lines().map(|line| format!("{mark}{line}\n")).collect()
}

#[test]
fn what_a_ticket_puts_around_a_trace_changes_nothing() {
    for clean in [KILLED.to_owned(), format!("{KILLED}  0.4 close\n")] {
        let expected: Vec<_> = Trace::parse(clean.as_bytes()).unwrap().entries().collect();
        for text in [
            format!("```\n{clean}```\n"),
            format!("```{}```", clean.trim_end()),
            format!("Lane 3 says \"offline.\n\n```text\n{clean}```\n\nAny \"idea?\n2 lanes do it."),
            format!("~~~\n{clean}~~~"),
            format!("{{noformat}}\n{clean}{{noformat}}"),
            format!("The posdiag-trace is below.\n{clean}Thanks,\n+44 20 7946 0000\n-- \nStore 12"),
            format!("They wrote:\n{}\nSee above.", quoted(&clean, "> ")),
            quoted(&format!("```\n{clean}```"), "> > "),
            quoted(&clean, ">>").replace('\n', "\r\n"),
        ] {
            let trace = Trace::parse(text.as_bytes()).expect(&text);
            assert_eq!(trace.header.model.as_deref(), Some("escpos"), "{text}");
            let entries: Vec<_> = trace.entries().map(|(_, entry)| entry).collect();
            assert!(
                entries.iter().eq(expected.iter().map(|(_, entry)| entry)),
                "{text}"
            );
        }
    }
}

#[test]
fn damage_is_not_taken_for_a_remark() {
    for below in [
        "FF 12",
        "12",
        "waiting=yes",
        "0.4 recieve main 12",
        "(some lines left out)\n0.5 receive main 12",
    ] {
        let text = quoted(&format!("See this.\n{KILLED}{below}"), "> ");
        let error = Trace::parse(text.as_bytes()).unwrap_err().message;
        assert!(error.starts_with("line 9: "), "{below}: {error}");
    }
}
