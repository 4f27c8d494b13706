//! `lemmaton info`

use std::path::PathBuf;

use clap::Args;
use serde_json::{Value, json};

use super::failure::Outcome;
use super::options::SourceOptions;
use super::streams::print;

#[derive(Args)]
#[command(after_help = "Example:\n  lemmaton info --verify analyser.lmt")]
pub struct Arguments {
    /// A .lmt file, a source, a dictionary, or a name that `lemmaton models` lists
    model: PathBuf,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    /// Check every byte against the checksum
    #[arg(long)]
    verify: bool,
    #[command(flatten)]
    source: SourceOptions,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        let model = self.source.load(&self.model, None)?.model;
        if self.verify {
            model.verify()?;
        }
        let header = model.header();
        let facts = [
            ("states", json!(model.states())),
            ("arcs", json!(model.arcs())),
            ("symbols", json!(model.symbols().count())),
            ("weighted", json!(header.is_weighted())),
            ("dialect", json!(if header.is_foma() { "foma" } else { "hfst" })),
            ("bytes", json!(model.as_bytes().len())),
            ("format_version", json!(header.version)),
            ("verified", json!(self.verify)),
        ];
        if self.json {
            return print(format!("{}\n", Value::from_iter(facts)));
        }
        let line = |(name, value): (&str, Value)| {
            format!("{:16}{}\n", name.replace('_', " "), value.to_string().trim_matches('"'))
        };
        print(facts.map(line).concat())
    }
}
