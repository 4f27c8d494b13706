//! `lemmaton paradigm`

use std::path::PathBuf;

use clap::{Args, ValueEnum};

use super::failure::{Failure, Outcome};
use super::operands::OperandOptions;
use super::streams::{print, tell};
use crate::Error;
use crate::paradigm::{Inflector, Paradigm};

const PAGE_HEAD: &str = "<!doctype html>\n<meta charset=\"utf-8\">\n<title>Paradigms</title>\n<style>\
    body { font-family: sans-serif } table { border-collapse: collapse; margin: 1em 0 } \
    th, td { border: 1px solid #bbb; padding: .25em .75em; text-align: start }</style>\n";

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Format {
    /// Rows and columns, for people
    Table,
    /// An analysis and its form on each line
    Tsv,
    /// An object for each table
    Jsonl,
    /// A page
    Html,
}

#[derive(Args)]
#[command(after_help = "Example:\n  lemmaton paradigm en went")]
pub struct Arguments {
    /// A model, and lemmas or any of their forms
    #[arg(value_name = "MODEL WORD")]
    operands: Vec<String>,
    /// How to print the forms
    #[arg(long, value_enum, default_value_t = Format::Table)]
    format: Format,
    /// Also show derivations, clitics, compounds and forms that are marked as errors
    #[arg(long)]
    all: bool,
    /// A TOML file that renames, orders and hides tags
    #[arg(long, value_name = "FILE")]
    tags: Option<PathBuf>,
    #[command(flatten)]
    options: OperandOptions,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        let (model, words) = self.options.first_model(&self.operands)?;
        if words.is_empty() {
            return Err(Failure::Usage("give a model and words".into()));
        }
        let mut inflector = Inflector::new(&model).all(self.all);
        if let Some(file) = &self.tags {
            let toml = std::fs::read_to_string(file).map_err(|cause| Error::reading(file, cause))?;
            inflector = inflector.tags(&file.to_string_lossy(), &toml)?;
        }
        if self.format == Format::Html {
            print(PAGE_HEAD)?;
        }
        let mut outcome = Ok(());
        let mut is_first = true;
        for word in words {
            let paradigms = inflector.paradigms(word)?;
            if paradigms.is_empty() {
                tell(format_args!("error: `{word}` is neither a form nor a lemma of this model\n"));
                outcome = Err(Failure::Reported);
            }
            for paradigm in &paradigms {
                print(self.written(paradigm, std::mem::take(&mut is_first)))?;
            }
        }
        outcome
    }

    fn written(&self, paradigm: &Paradigm, is_first: bool) -> String {
        match self.format {
            Format::Table => format!("{}{paradigm}", if is_first { "" } else { "\n" }),
            Format::Jsonl => paradigm.to_json() + "\n",
            Format::Html => paradigm.to_html(),
            Format::Tsv => {
                paradigm.notes().iter().for_each(|note| tell(format_args!("note: {}: {note}\n", paradigm.lemma)));
                let lines: String =
                    paradigm.forms.iter().map(|pair| format!("{}\t{}\n", pair.analysis, pair.form)).collect();
                if is_first { lines } else { format!("\n{lines}") }
            }
        }
    }
}
