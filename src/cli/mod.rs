//! The command line: one file for each subcommand. Only this part prints or chooses an exit status.

mod cache;
mod compile;
mod failure;
mod info;
mod lookup;
mod options;
mod streams;

use std::ffi::OsString;

use clap::{Parser, Subcommand};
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
    Cache(cache::Arguments),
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
        Command::Cache(arguments) => arguments.run(),
    };
    outcome.map_or_else(Failure::report, |()| 0)
}
