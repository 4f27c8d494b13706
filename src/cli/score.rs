//! `lemmaton score`

use std::path::PathBuf;

use clap::Args;

use super::failure::Outcome;
use super::options::SourceOptions;
use super::streams::print;

#[derive(Args)]
#[command(after_help = "Example:\n  lemmaton score de de_gsd-ud-dev.conllu")]
pub struct Arguments {
    /// A .lmt file, a source, a dictionary, or a name that `lemmaton models` lists
    model: PathBuf,
    /// Files in CoNLL-U, perhaps gzipped
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    #[command(flatten)]
    source: SourceOptions,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        print(self.source.load(&self.model, None)?.model.score(&self.files)?.to_string())
    }
}
