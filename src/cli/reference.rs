//! The reference of the commands as Markdown, which is `docs/commands.md`.

use std::fmt::Write;

use clap::{Arg, Command};

const OPENING: &str = "# Commands

`lemmaton man --markdown` writes this page, and `lemmaton COMMAND --help` shows a part of it. The exit status is 0 for
success, 1 for an error and 2 for a wrong call. The options that many commands share are [at the end](#shared-options).
";

pub fn markdown(program: &Command) -> String {
    let mut page = OPENING.to_owned();
    let commands = || program.get_subcommands().filter(|command| command.get_name() != "help");
    // An argument is shared if it has a heading of its own that stands in several commands.
    let mut shared: Vec<(&str, &Command)> = Vec::new();
    for command in commands() {
        for heading in headings(command) {
            let is_repeated = commands().filter(|other| headings(other).contains(&heading)).count() > 1;
            if is_repeated && shared.iter().all(|(known, _)| *known != heading) {
                shared.push((heading, command));
            }
        }
    }
    for command in commands() {
        let is_shared = |heading: &str| shared.iter().any(|(known, _)| *known == heading);
        page += &section(command, is_shared);
    }
    page += "\n## Shared options\n";
    for (heading, command) in shared {
        let arguments = command.get_arguments().filter(|argument| argument.get_help_heading() == Some(heading));
        let _ = write!(page, "\n### {heading}\n\n{}", table(arguments));
    }
    page
}

fn headings(command: &Command) -> Vec<&str> {
    let mut headings: Vec<&str> = command.get_arguments().filter_map(Arg::get_help_heading).collect();
    headings.dedup();
    headings
}

fn section(command: &Command, is_shared: impl Fn(&str) -> bool) -> String {
    let about = command.get_long_about().or(command.get_about()).map(ToString::to_string).unwrap_or_default();
    let about = about.replacen("\n\n", ". ", 1);
    let usage = command.clone().render_usage().to_string().replace("Usage: ", "");
    let examples = command.get_after_help().map(ToString::to_string).unwrap_or_default();
    let examples: String = examples.lines().skip(1).map(|line| format!("\n{}", line.trim())).collect();
    let own = command.get_arguments().filter(|argument| !argument.get_help_heading().is_some_and(&is_shared));
    let mut text = format!("\n## {}\n\n{}.\n\n`{usage}`\n\n", command.get_name(), about.trim_end_matches('.'));
    text += &table(own);
    for heading in headings(command).into_iter().filter(|heading| is_shared(heading)) {
        let anchor = heading.to_lowercase().replace(' ', "-");
        let _ = write!(text, "\nIt also takes the options for [{}](#{anchor}).\n", heading.to_lowercase());
    }
    text + &format!("\n```sh{examples}\n```\n")
}

fn table<'a>(arguments: impl Iterator<Item = &'a Arg>) -> String {
    let mut table = "| argument | meaning |\n|---|---|\n".to_owned();
    for argument in arguments.filter(|argument| !argument.is_hide_set() && argument.get_id() != "help") {
        let short = argument.get_short().filter(|_| argument.get_long().is_some());
        let name = short.map_or(format!("`{argument}`"), |letter| format!("`-{letter}`, `{argument}`"));
        let _ = writeln!(table, "| {} | {} |", name.replace('|', "\\|"), meaning(argument).replace('|', "\\|"));
    }
    table
}

fn meaning(argument: &Arg) -> String {
    let mut text = argument.get_help().map(ToString::to_string).unwrap_or_default();
    if !argument.get_action().takes_values() {
        return text;
    }
    let values: Vec<String> =
        argument.get_possible_values().iter().map(|value| format!("`{}`", value.get_name())).collect();
    if !values.is_empty() {
        let _ = write!(text, " ({})", values.join(", "));
    }
    if let [default] = argument.get_default_values()
        && !argument.is_hide_default_value_set()
    {
        let _ = write!(text, " [default: {}]", default.display());
    }
    text
}
