//! `lemmaton lsp`

use clap::Args;

use super::failure::{Failure, Outcome};

#[derive(Args)]
#[command(after_help = "Example:\n  lemmaton lsp")]
pub struct Arguments {
    /// Speak over standard input and output, which is always done
    #[arg(long)]
    stdio: bool,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        crate::editor::serve(std::io::stdin().lock(), std::io::stdout())
            .map_err(|cause| Failure::Message(format!("the connection to the editor failed: {cause}")))
    }
}
