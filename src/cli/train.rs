//! `lemmaton train`

use std::path::PathBuf;
use std::sync::Arc;

use clap::Args;

use super::failure::{Failure, Outcome};
use super::options::{SourceOptions, progress_bar};
use super::streams::{is_standard_output, print, save, tell};
use crate::Trainer;
use crate::open::catalog;
use crate::support::inputs::Inputs;
use crate::train::{Part, files_of};

#[derive(Args)]
#[command(after_help = "Example:\n  lemmaton train UD_German-GSD/ --lexicon de_DE --name de")]
pub struct Arguments {
    /// Files in CoNLL-U, perhaps gzipped, and folders, of which the train part is learnt and the dev part scored
    #[arg(value_name = "FILE|FOLDER", required = true)]
    treebanks: Vec<PathBuf>,
    /// Also learn from this model, whatever its tags; the result carries it
    #[arg(long, value_name = "MODEL")]
    lexicon: Vec<PathBuf>,
    /// Write the model to this file
    #[arg(short, long, value_name = "OUT", required_unless_present = "name", conflicts_with = "name")]
    output: Option<PathBuf>,
    /// Install the model under this name, such as its language's code
    #[arg(long)]
    name: Option<String>,
    #[command(flatten)]
    source: SourceOptions,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        let output = match (&self.output, &self.name) {
            (Some(output), _) => output.clone(),
            (None, name) => catalog::place_for(name.as_deref().unwrap_or_default()).map_err(Failure::Usage)?,
        };
        let mut trainer = Trainer::new();
        let mut read = self.treebanks.clone();
        for name in &self.lexicon {
            let loaded = self.source.load(name, None)?;
            trainer = trainer.lexicon(name.to_string_lossy(), loaded.model);
            read.extend(loaded.files);
        }
        let mut dev_parts = Vec::new();
        for folder in self.treebanks.iter().filter(|path| path.is_dir()) {
            dev_parts.extend(files_of(folder, Part::Dev)?);
            read.extend(files_of(folder, Part::Train)?);
        }
        let inputs = Inputs::new(read.iter().chain(&dev_parts));
        inputs.check(&output).map_err(Failure::Usage)?;

        let (bar, update) = progress_bar("training {wide_bar} {elapsed}").unzip();
        trainer.progress =
            update.map(|update| Arc::new(move |done: usize, total: usize| update(done as u64, total as u64)) as _);
        let model = trainer.train(&self.treebanks);
        bar.inspect(|bar| bar.finish_and_clear());
        let model = model?;
        save(&output, model.as_bytes(), &inputs)?;
        if model.attachment("training").is_some_and(|facts| facts.lines().any(|line| line.starts_with("lemmas\t"))) {
            tell(format_args!("note: the treebank has no lemmas, so a word is its own unless `--lexicon` gives one\n"));
        }
        if let Some(name) = &self.name {
            tell(format_args!("note: `{name}` is now {}\n", output.display()));
        }
        if dev_parts.is_empty() || is_standard_output(&output) {
            Ok(())
        } else {
            print(model.score(dev_parts)?.to_string())
        }
    }
}
