//! `lemmaton get`

use std::time::Duration;

use clap::Args;
use indicatif::HumanBytes;
use serde_json::json;

use super::failure::Outcome;
use super::options::progress_bar;
use super::streams::{print, tell};
use crate::get::{Getter, Progress, Treebank};

#[derive(Args)]
#[command(after_help = "Example:\n  lemmaton get de")]
pub struct Arguments {
    /// A language's code or English name, or a treebank's own name
    #[arg(value_name = "LANGUAGE|TREEBANK", required_unless_present = "list")]
    language: Option<String>,
    /// List the treebanks, or those of one language, and fetch nothing; `*` marks the one that a code stands for
    #[arg(long)]
    list: bool,
    /// With `--list`, print a JSON object for each
    #[arg(long, requires = "list")]
    json: bool,
    /// Install the model under this name [default: the language's code]
    #[arg(long, conflicts_with = "list")]
    name: Option<String>,
    /// Do not add an installed dictionary of the language
    #[arg(long, conflicts_with = "list")]
    no_dictionary: bool,
    /// How long the server may be silent
    #[arg(long, value_name = "SECONDS", default_value_t = 30, value_parser = clap::value_parser!(u32).range(1..))]
    timeout: u32,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        match self.language.as_deref().map(Treebank::find).transpose()? {
            Some(treebank) if !self.list => self.get(&treebank),
            chosen => {
                let mut treebanks = Treebank::all();
                treebanks.retain(|one| chosen.as_ref().is_none_or(|chosen| chosen.language() == one.language()));
                print(if self.json { treebanks.iter().map(json_line).collect() } else { table(&treebanks) })
            }
        }
    }

    fn get(self, treebank: &Treebank) -> Outcome {
        let (bar, update) = progress_bar("{msg} {wide_bar} {elapsed}").unzip();
        let shown = bar.clone();
        let show = move |progress: Progress| {
            let (label, done, total) = match progress {
                Progress::Downloading(file, done, total) => {
                    (format!("{file} {}", HumanBytes(done)), done, total.unwrap_or(u64::MAX))
                }
                Progress::Training(done, total) => ("training".to_owned(), done as u64, total as u64),
                Progress::Note(note) => {
                    let write = || tell(format_args!("note: {note}\n"));
                    return shown.as_ref().map_or_else(write, |bar| bar.suspend(write));
                }
            };
            if let Some((bar, update)) = shown.as_ref().zip(update.as_ref()) {
                bar.set_message(label);
                update(done, total);
            }
        };
        let mut getter = Getter::new()
            .dictionary(!self.no_dictionary)
            .timeout(Duration::from_secs(self.timeout.into()))
            .progress(show);
        if let Some(name) = self.name {
            getter = getter.name(name);
        }
        let installed = getter.get(treebank);
        bar.inspect(|bar| bar.finish_and_clear());
        let installed = installed?;
        tell(format_args!("note: `{}` is now {}\n", installed.name, installed.path.display()));
        print(installed.score.to_string())
    }
}

fn json_line(treebank: &Treebank) -> String {
    let object = json!({
        "code": treebank.code,
        "language": treebank.language(),
        "treebank": treebank.name,
        "default": treebank.is_default,
        "words": treebank.words,
        "lemmas": treebank.has_lemmas,
        "licence": treebank.licence,
    });
    format!("{object}\n")
}

fn table(treebanks: &[Treebank]) -> String {
    let width = treebanks.iter().map(|treebank| treebank.name.len()).max().unwrap_or(0);
    let line = |treebank: &Treebank| {
        let Treebank { code, name, words, licence, .. } = treebank;
        let mark = if treebank.is_default { '*' } else { ' ' };
        let lack = if treebank.has_lemmas { "" } else { "; no lemmas" };
        format!("{code:3} {mark} {name:width$}  {words:>7} words  {licence}{lack}\n")
    };
    treebanks.iter().map(line).collect()
}
