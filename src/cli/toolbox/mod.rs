//! `lemmaton toolbox`: the commands of foma, HFST, lexd and lttoolbox, under their own names.
//!
//! `table` has a `tool` for each. Its flags are a struct in `compilers`, `scripts`, `operations`, `files`, `printing`,
//! `running`, `hfst_lookup` or `lttoolbox`, with the `shared` ones flattened into it, and the work is that of the library's `toolbox/`.
//! A `call` reads and writes the files. What is not followed goes to the `original` command. `links` installs the names.

mod call;
mod compilers;
mod files;
mod hfst_lookup;
mod links;
mod lttoolbox;
mod operations;
mod original;
mod printing;
mod running;
mod scripts;
mod shared;
mod stop;
mod table;
mod tool;

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::Args;

use super::failure::{Failure, Outcome};
use super::streams::print;
use table::tools;

#[derive(Args)]
#[command(
    after_help = "Examples:\n  lemmaton toolbox ~/fast && PATH=~/fast:$PATH make\n  lemmaton toolbox run hfst-lexc a.lexc -o a.hfst"
)]
pub struct Arguments {
    /// The folder for the links, or `run`
    #[arg(value_name = "DIR|run")]
    folder: PathBuf,
    /// After `run`, a command with its arguments
    #[arg(value_name = "COMMAND", trailing_var_arg = true, allow_hyphen_values = true)]
    command: Vec<OsString>,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        match (self.folder == Path::new("run"), self.command.first()) {
            (true, Some(name)) => run_by_name(&self.command).unwrap_or_else(|| {
                Err(Failure::Usage(format!("the toolbox has no `{}`; it has {}", name.display(), names().join(", "))))
            }),
            (false, None) => {
                let count = links::install(&self.folder, &names())?;
                print(format!(
                    "{count} commands are in {}; put it first on your PATH to use them\n",
                    self.folder.display()
                ))
            }
            _ => Err(Failure::Usage("give a folder, or `run` and a command".to_owned())),
        }
    }
}

fn names() -> Vec<&'static str> {
    tools().iter().flat_map(|tool| tool.names()).collect()
}

/// `None` unless the first of `arguments` is the name or the path of a peer's command.
pub fn run_by_name(arguments: &[OsString]) -> Option<Outcome> {
    let name = Path::new(arguments.first()?).file_stem()?.to_str()?;
    let tool = tools().into_iter().find(|tool| tool.names().any(|own| own == name))?;
    Some(match tool.run(name, arguments) {
        // The peers have one status for all failures.
        Err(Failure::Usage(message)) => Err(Failure::Message(message)),
        outcome => outcome,
    })
}
