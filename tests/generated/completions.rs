//! clap's completion scripts, with the values that it leaves out for fish and PowerShell.

use std::collections::{BTreeMap, BTreeSet};

use clap::{Arg, Command, CommandFactory};
use clap_complete::Shell;
use posdiag::cli::Cli;

use crate::Files;

pub fn scripts() -> Files {
    let mut root = definition();
    let mut script = |shell| {
        let mut bytes = Vec::new();
        clap_complete::generate(shell, &mut root, "posdiag", &mut bytes);
        String::from_utf8(bytes).unwrap()
    };
    let [bash, zsh, fish, powershell] =
        [Shell::Bash, Shell::Zsh, Shell::Fish, Shell::PowerShell].map(&mut script);
    // With two colons, zsh would complete no option after a target.
    let zsh = zsh.replace("'*::", "'*:");
    Files::from([
        ("posdiag.bash".into(), bash),
        ("_posdiag".into(), zsh),
        ("posdiag.fish".into(), fish + &fish_operands(&root)),
        ("_posdiag.ps1".into(), with_values(&powershell, &root)),
    ])
}

/// `simulate` takes free text, which starts with one of the simulator's models.
fn definition() -> Command {
    Cli::command().mut_subcommand("simulate", |simulate| {
        let models: Vec<_> = posdiag_sim::models().collect();
        simulate.mut_arg("spec", |spec| spec.value_parser(models))
    })
}

fn values(arg: &Arg) -> Vec<String> {
    let values = arg.get_possible_values();
    values.iter().map(|value| value.get_name().into()).collect()
}

/// Each argument that takes one of a list, with its command.
fn choices(root: &Command) -> impl Iterator<Item = (&str, &Arg)> {
    root.get_subcommands().flat_map(|command| {
        let listed = command
            .get_arguments()
            .filter(|arg| !values(arg).is_empty());
        listed.map(|arg| (command.get_name(), arg))
    })
}

fn fish_operands(root: &Command) -> String {
    let line = |(command, arg)| {
        format!(
            "complete -c posdiag -n \"__fish_posdiag_using_subcommand {command}\" -f -a \"{}\"\n",
            values(arg).join(" ")
        )
    };
    let operands = choices(root).filter(|(_, arg)| arg.is_positional());
    operands.map(line).collect()
}

/// Offers an option's values after it, and an operand's after its command.
fn with_values(script: &str, root: &Command) -> String {
    const FILTER: &str = "    $completions.Where{";
    let mut words_before = BTreeMap::<_, BTreeSet<_>>::new();
    for (command, arg) in choices(root) {
        let words = [
            arg.get_long().map(|long| format!("--{long}")),
            arg.get_short().map(|short| format!("-{short}")),
            arg.is_positional().then(|| command.into()),
        ];
        let known = words_before.entry(values(arg)).or_default();
        known.extend(words.into_iter().flatten());
    }
    let case = |(values, words): (Vec<String>, BTreeSet<String>)| {
        let (words, values) = (Vec::from_iter(words).join("', '"), values.join("', '"));
        format!("    if ($previous -cin '{words}') {{ $values = '{values}' }}\n")
    };
    let cases: String = words_before.into_iter().map(case).collect();
    let addition = format!(
        "    $previous = $commandElements.Where{{ $_.Extent.EndOffset -lt $cursorPosition }}[-1].Extent.Text
    $values = @()
{cases}    if ($values) {{
        $completions = @($values | ForEach-Object {{ [CompletionResult]::new($_, $_, [CompletionResultType]::ParameterValue, $_) }})
    }}

{FILTER}"
    );
    assert!(script.contains(FILTER), "clap's script has changed shape");
    script.replacen(FILTER, &addition, 1)
}
