//! `lemmaton diff`

use std::path::PathBuf;

use clap::Args;
use walkdir::WalkDir;

use super::failure::{Failure, Outcome};
use super::operands::OperandOptions;
use super::streams::{print, tell};
use crate::corpus::read_text;
use crate::inspect::corpus_diff::{Change, CorpusDiff};
use crate::inspect::diff::{Comparison, compare};

const USUAL_LIMIT: usize = 10;

#[derive(Args)]
#[command(after_help = "Example:\n  lemmaton diff old.lmt new.lexc")]
pub struct Arguments {
    /// Two models, of which either may be an -e instead
    #[arg(value_name = "MODEL")]
    operands: Vec<String>,
    /// List the tokens of this file or folder that lose or gain analyses, commonest first
    #[arg(long, value_name = "CORPUS")]
    on: Vec<PathBuf>,
    /// How many pairs to show of each, or with `--on`, how many tokens [default: 10 pairs, or all tokens]
    #[arg(short = 'n', long, value_name = "N")]
    limit: Option<usize>,
    #[command(flatten)]
    options: OperandOptions,
}

impl Arguments {
    fn run_on_corpus(&self) -> Outcome {
        let named = self.operands.iter().map(|name| self.options.model_named(name));
        let expressions = self.options.expressions.iter().map(|text| Ok(self.options.of_expression(text).model()?));
        let models = named.chain(expressions).collect::<Outcome<Vec<_>>>()?;
        let [old, new] = &models[..] else { return Err(Failure::Usage("give two models".into())) };
        let mut diff = CorpusDiff::new(old, new)?;
        let is_shown =
            |entry: &walkdir::DirEntry| entry.depth() == 0 || !entry.file_name().to_string_lossy().starts_with('.');
        for entry in self.on.iter().flat_map(|path| WalkDir::new(path).into_iter().filter_entry(is_shown)) {
            let entry = entry.map_err(|cause| Failure::Message(cause.to_string()))?;
            if !entry.path().is_dir() {
                diff.read(&read_text(entry.path(), self.options.encoding).map_err(Failure::Message)?)?;
            }
        }
        let changes = diff.changes()?;
        for Change { token, count, lost, gained } in changes.iter().take(self.limit.unwrap_or(usize::MAX)) {
            let signed =
                lost.iter().map(|analysis| ('-', analysis)).chain(gained.iter().map(|analysis| ('+', analysis)));
            print(
                signed.map(|(sign, analysis)| format!("{count}\t{token}\t{sign}\t{analysis}\n")).collect::<String>(),
            )?;
        }
        let tokens = |has: fn(&Change) -> bool| {
            changes.iter().filter(|change| has(change)).map(|change| change.count).sum::<usize>()
        };
        let (losing, gaining) = (tokens(|change| !change.lost.is_empty()), tokens(|change| !change.gained.is_empty()));
        tell(format_args!("note: {losing} tokens lose analyses, and {gaining} gain some\n"));
        if changes.is_empty() { Ok(()) } else { Err(Failure::Reported) }
    }

    pub fn run(self) -> Outcome {
        if !self.on.is_empty() {
            return self.run_on_corpus();
        }
        let named = self.operands.chunks(1).map(|file| self.options.of_files(file));
        let expressions = self.options.expressions.iter().map(|text| Ok(self.options.of_expression(text)));
        let targets = named.chain(expressions).collect::<Outcome<Vec<_>>>()?;
        let [first, second] = &targets[..] else { return Err(Failure::Usage("give two models".into())) };
        match compare(&first.transducer()?, &second.transducer()?, self.limit.unwrap_or(USUAL_LIMIT))? {
            Comparison::Equal => return print("equal\n"),
            Comparison::Different(differences) => {
                let lines: String = differences.iter().map(|difference| format!("{difference}\n")).collect();
                print(format!("different\n{lines}"))?
            }
            Comparison::Undecided => {
                print("undecided: no difference was found, but they align their sides or weights differently\n")?
            }
        }
        Err(Failure::Reported)
    }
}
