//! `lemmaton completions`

use clap::{Args, Command};
use clap_complete::Shell;

use super::failure::Outcome;
use super::streams::print;

#[derive(Args)]
#[command(after_help = "Example:\n  lemmaton completions bash > ~/.local/share/bash-completion/completions/lemmaton")]
pub struct Arguments {
    /// Which shell
    shell: Shell,
}

impl Arguments {
    pub fn run(self, mut program: Command) -> Outcome {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut program, "lemmaton", &mut script);
        print(script)
    }
}
