//! The command line: one file for each subcommand. Only this part prints or chooses an exit status.

mod analyze;
mod cache;
mod check;
mod compile;
mod completions;
mod convert;
mod corpus;
mod coverage;
mod diff;
mod draw;
mod explain;
mod failure;
mod find;
mod info;
mod lookup;
mod manual;
mod options;
mod regex;
mod repl;
mod rewrite;
mod stem;
mod stopwords;
mod streams;
mod subject;
mod suggest;
mod test;
mod tokenize;
mod why;
mod words;

use std::ffi::OsString;

use clap::{CommandFactory, Parser, Subcommand};
use failure::Failure;

#[derive(Parser)]
#[command(
    name = "lemmaton",
    bin_name = "lemmaton",
    version,
    about = "Compiles finite-state morphologies, and runs them on words and text"
)]
#[command(after_help = "Example:\n  echo 'The mice were running.' | lemmaton analyze en")]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Compile(compile::Arguments),
    Lookup(lookup::Arguments),
    Info(info::Arguments),
    Analyze(analyze::Arguments),
    Tokenize(tokenize::Arguments),
    Stem(stem::Arguments),
    Stopwords(stopwords::Arguments),
    Find(find::Arguments),
    Rewrite(rewrite::Arguments),
    Check(check::Arguments),
    Why(why::Arguments),
    Test(test::Arguments),
    Coverage(coverage::Arguments),
    Diff(diff::Arguments),
    Words(words::Arguments),
    Suggest(suggest::Arguments),
    Regex(regex::Arguments),
    Draw(draw::Arguments),
    Explain(explain::Arguments),
    Repl(repl::Arguments),
    Convert(convert::Arguments),
    Cache(cache::Arguments),
    Completions(completions::Arguments),
    Man(manual::Arguments),
}

/// Runs the command, whose name comes first, and returns its exit status.
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let command = match Cli::try_parse_from(arguments) {
        Ok(cli) => cli.command,
        Err(usage) => {
            let _ = usage.print();
            return usage.exit_code() as u8;
        }
    };
    let outcome = match command {
        Command::Compile(arguments) => arguments.run(),
        Command::Lookup(arguments) => arguments.run(),
        Command::Info(arguments) => arguments.run(),
        Command::Analyze(arguments) => arguments.run(),
        Command::Tokenize(arguments) => arguments.run(),
        Command::Stem(arguments) => arguments.run(),
        Command::Stopwords(arguments) => arguments.run(),
        Command::Find(arguments) => arguments.run(),
        Command::Rewrite(arguments) => arguments.run(),
        Command::Check(arguments) => arguments.run(),
        Command::Why(arguments) => arguments.run(),
        Command::Test(arguments) => arguments.run(),
        Command::Coverage(arguments) => arguments.run(),
        Command::Diff(arguments) => arguments.run(),
        Command::Words(arguments) => arguments.run(),
        Command::Suggest(arguments) => arguments.run(),
        Command::Regex(arguments) => arguments.run(),
        Command::Draw(arguments) => arguments.run(),
        Command::Explain(arguments) => arguments.run(),
        Command::Repl(arguments) => arguments.run(),
        Command::Convert(arguments) => arguments.run(),
        Command::Cache(arguments) => arguments.run(),
        Command::Completions(arguments) => arguments.run(Cli::command()),
        Command::Man(arguments) => arguments.run(Cli::command()),
    };
    outcome.map_or_else(Failure::report, |()| 0)
}
