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
        let mut facts = vec![
            ("states", json!(model.states())),
            ("arcs", json!(model.arcs())),
            ("symbols", json!(model.symbols().count())),
            ("weighted", json!(header.is_weighted())),
            ("dialect", json!(if header.is_foma() { "foma" } else { "hfst" })),
            ("bytes", json!(model.as_bytes().len())),
            ("format_version", json!(header.version)),
            ("verified", json!(self.verify)),
        ];
        let training =
            model.attachment("training").unwrap_or_default().lines().filter_map(|line| line.split_once('\t'));
        facts.extend(training.map(|(name, value)| (name, value.parse::<u64>().map_or(json!(value), Value::from))));
        if self.json {
            return print(format!("{}\n", Value::from_iter(facts)));
        }
        let line = |(name, value): (&str, Value)| {
            format!("{:16}{}\n", name.replace('_', " "), value.as_str().map_or(value.to_string(), str::to_owned))
        };
        print(facts.into_iter().map(line).collect::<String>())
    }
}
