//! `lemmaton man`

use clap::{Args, Command};

use super::failure::{Failure, Outcome};
use super::reference;
use super::streams::print;

#[derive(Args)]
#[command(after_help = "Example:\n  lemmaton man lookup | man -l -")]
pub struct Arguments {
    /// The command to describe [default: the whole program]
    command: Option<String>,
    /// Print the reference of all commands as Markdown instead
    #[arg(long, conflicts_with = "command")]
    markdown: bool,
}

impl Arguments {
    pub fn run(self, mut program: Command) -> Outcome {
        program.build();
        if self.markdown {
            return print(reference::markdown(&program));
        }
        let described = match &self.command {
            Some(name) => {
                program.find_subcommand(name).ok_or_else(|| Failure::Usage(format!("there is no command `{name}`")))?
            }
            None => &program,
        };
        let mut page = Vec::new();
        clap_mangen::Man::new(described.clone()).render(&mut page).map_err(Failure::of_output)?;
        print(page)
    }
}
