//! A man page for the program and for each command.
//!
//! Names, options and examples come from the definition. The other sections are in `prose/`: a
//! file for each page, then `shared.txt` for the commands that talk to printers, then `all.txt`.

use std::collections::BTreeMap;
use std::fs;

use clap::{Arg, Command, CommandFactory};
use posdiag::cli::{self, Cli};

use crate::Files;
use crate::roff::{self, bold, escaped, italic};

/// Fixed, so that the pages change only when their text does.
const DATE: &str = "2026-12-21";
const SECTIONS: [&str; 11] = [
    "NAME",
    "SYNOPSIS",
    "DESCRIPTION",
    "COMMANDS",
    "OPTIONS",
    "TARGETS",
    "ENVIRONMENT",
    "FILES",
    "EXIT STATUS",
    "EXAMPLES",
    "SEE ALSO",
];

/// The roff of each section, by its heading.
type Sections = BTreeMap<String, String>;

pub fn pages() -> Files {
    let mut root = Cli::command();
    root.build();
    let mut pages = Files::from([page(&root, &root)]);
    pages.extend(root.get_subcommands().map(|command| page(command, &root)));
    pages
}

fn page(command: &Command, root: &Command) -> (String, String) {
    let name = command.get_display_name().unwrap_or(command.get_name());
    let mut sections = from_definition(name, command, root);
    let takes_targets = command.get_arguments().any(|arg| arg.get_id() == "targets");
    let shared = (takes_targets || command.has_subcommands()).then_some("shared");
    for file in [Some(command.get_name()), shared, Some("all")]
        .iter()
        .flatten()
    {
        add_prose(&mut sections, file);
    }
    let mut text = format!(
        ".TH {} 1 {DATE} \"posdiag {}\"\n.nh\n.ad l\n",
        name.to_uppercase(),
        env!("CARGO_PKG_VERSION")
    );
    for heading in SECTIONS {
        match sections.remove(heading) {
            Some(body) => text += &format!(".SH {heading}\n{body}"),
            None => assert!(
                ["COMMANDS", "TARGETS"].contains(&heading),
                "{name} has no {heading}"
            ),
        }
    }
    assert!(sections.is_empty(), "unknown sections: {sections:?}");
    (format!("{name}.1"), text)
}

fn from_definition(name: &str, command: &Command, root: &Command) -> Sections {
    let title = format!("{name} - {}", about(command));
    let mut sections = Sections::from([
        ("NAME".into(), roff::paragraph(&title)),
        ("SYNOPSIS".into(), synopsis(command)),
        ("OPTIONS".into(), options(command)),
        ("EXAMPLES".into(), examples(command)),
        ("SEE ALSO".into(), see_also(name, root)),
    ]);
    if command.has_subcommands() {
        let item = |command: &Command| roff::item(&bold(command.get_name()), &about(command));
        sections.insert(
            "COMMANDS".into(),
            root.get_subcommands().map(item).collect(),
        );
    }
    sections
}

/// A section starts at `# HEADING`. One that is there already is continued if it is a list of
/// variables, and otherwise kept.
fn add_prose(sections: &mut Sections, file: &str) {
    let root = env!("CARGO_MANIFEST_DIR");
    let path = format!("{root}/tests/generated/prose/{file}.txt");
    let text = fs::read_to_string(&path).unwrap_or_else(|error| panic!("{path}: {error}"));
    for section in format!("\n{}", text.replace('\r', ""))
        .split("\n# ")
        .skip(1)
    {
        let (heading, prose) = section.split_once('\n').unwrap();
        let body = sections.entry(heading.into()).or_default();
        if body.is_empty() || heading == "ENVIRONMENT" {
            *body += &roff::prose(prose.trim());
        }
    }
}

fn about(command: &Command) -> String {
    command.get_about().unwrap().to_string()
}

fn synopsis(command: &Command) -> String {
    let usage = command.clone().render_usage().to_string();
    let name = command.get_bin_name().unwrap_or(command.get_name());
    let (_, operands) = usage.split_once(name).unwrap();
    format!("{}{}\n", bold(name), escaped(operands))
}

fn options(command: &Command) -> String {
    let shared;
    let command = if command.get_name() == "options" {
        shared = built(cli::shared_options());
        &shared
    } else {
        command
    };
    let named = command.get_arguments().filter(|arg| !arg.is_positional());
    command.get_positionals().chain(named).map(option).collect()
}

fn built(mut command: Command) -> Command {
    command.build();
    command
}

fn option(arg: &Arg) -> String {
    let names = [
        arg.get_short().map(|short| bold(&format!("-{short}"))),
        arg.get_long().map(|long| bold(&format!("--{long}"))),
    ];
    let mut term = Vec::from_iter(names.into_iter().flatten()).join(", ");
    let mut help = arg.get_help().unwrap().to_string();
    if arg.get_action().takes_values() {
        let value = italic(&arg.get_value_names().unwrap()[0]);
        let is_optional = !arg.is_positional() && arg.get_num_args().unwrap().min_values() == 0;
        term += &if is_optional {
            format!(" [{value}]")
        } else {
            format!(" {value}")
        };
        if let [default] = arg.get_default_values() {
            help += &format!(" [default: {}]", default.display());
        }
        let values = arg.get_possible_values();
        let values: Vec<_> = values.iter().map(|value| value.get_name()).collect();
        if !values.iter().all(|value| help.contains(value)) {
            help += &format!(". One of: {}", values.join(", "));
        }
    }
    roff::item(term.trim_start(), &help)
}

fn examples(command: &Command) -> String {
    let help = match command.get_after_help() {
        Some(help) => help.to_string(),
        None => cli::shared_options()
            .term_width(0)
            .render_help()
            .to_string(),
    };
    let (_, examples) = help.split_once("Examples:\n").unwrap();
    roff::verbatim(examples.lines().map(str::trim))
}

fn see_also(name: &str, root: &Command) -> String {
    let commands = root.get_subcommands().filter_map(Command::get_display_name);
    let others = ["posdiag"]
        .into_iter()
        .chain(commands)
        .filter(|other| *other != name);
    let references: Vec<_> = others.map(|other| format!("`{other}`(1)")).collect();
    roff::paragraph(&references.join(", "))
}
