//! `lemmaton generate`

use clap::Args;

use super::corpus::CorpusOptions;
use super::failure::Outcome;
use crate::corpus::{Formless, Task};

#[derive(Args)]
#[command(after_help = "Example:\n  echo '^Chat<n><m><pl>$' | lemmaton generate fra.autogen.bin")]
pub struct Arguments {
    /// Answer at once after a NUL character, which is always done
    #[arg(short = 'z', long = "null-flush")]
    null_flush: bool,
    #[command(flatten)]
    corpus: CorpusOptions,
}

impl Arguments {
    pub fn run(mut self) -> Outcome {
        if self.null_flush {
            self.corpus.expect_nul();
        }
        self.corpus.run(&self.corpus.load()?, &Task::Generate(Formless::MarkedLemma))
    }
}
