//! What the text commands share: their model, their input files and their output.

use std::fs;
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};

use clap::Args;

use super::failure::{Failure, Outcome};
use super::options::{SourceOptions, encoding, progress_bar};
use super::streams::{Problems, is_standard_output, save};
use crate::Encoding;
use crate::corpus::{Corpus, Destination, Document, IdSource, Task, TextSource, documents};
use crate::open::load::Loaded;
use crate::support::inputs::Inputs;

#[derive(Args)]
#[command(next_help_heading = "Reading a corpus")]
pub struct CorpusOptions {
    /// A .lmt file, a source, a dictionary, or a name that `lemmaton models` lists
    #[arg(help_heading = None)]
    model: PathBuf,
    /// Files, perhaps packed with gzip or zstd, and folders of them [default: standard input]
    #[arg(value_name = "FILE|FOLDER", help_heading = None)]
    pub inputs: Vec<PathBuf>,
    /// Write this file, or mirror the input folders in this folder
    #[arg(short, long, value_name = "OUT")]
    pub output: Option<PathBuf>,
    /// The input is JSON Lines, with the text in this field; a dot leads into an inner object
    #[arg(long, value_name = "NAME", conflicts_with = "column")]
    field: Option<String>,
    /// The input is CSV or TSV, with the text in this column
    #[arg(long, value_name = "NAME")]
    column: Option<String>,
    /// The table has no header, and `--column` is a number
    #[arg(long, requires = "column")]
    no_header: bool,
    /// Every line end ends a sentence
    #[arg(long)]
    lines: bool,
    /// Report bad records and files, and go on; the exit status is still 1
    #[arg(long)]
    pub keep_going: bool,
    /// The encoding of input that is not UTF-8 or UTF-16
    #[arg(long, value_parser = encoding)]
    pub encoding: Option<Encoding>,
    /// How many threads work [default: all cores]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    threads: Option<u16>,
    #[command(flatten)]
    source: SourceOptions,
    #[arg(skip)]
    id: Option<Option<String>>,
}

#[derive(Args)]
pub struct IdOptions {
    /// Print this field or column with each result; without a name, the file and the number of the record or line
    #[arg(long, value_name = "NAME")]
    id: Option<Option<String>>,
}

impl CorpusOptions {
    pub fn load(&self) -> Outcome<Loaded> {
        self.source.load(&self.model, self.encoding)
    }

    /// NUL characters would otherwise be a sign of UTF-16.
    pub fn expect_nul(&mut self) {
        self.encoding = self.encoding.or("utf-8".parse().ok());
    }

    /// `--id` may stand without a name, and then takes the file after it for one.
    pub fn carry(&mut self, options: IdOptions) -> Outcome {
        self.id = options.id;
        let has_records = self.field.is_some() || self.column.is_some();
        let is_input = |name: &mut String| {
            Path::new(name).exists() && (!has_records || (self.inputs.is_empty() && name.contains(['.', '/'])))
        };
        if let Some(file) = self.id.as_mut().and_then(|name| name.take_if(is_input)) {
            self.inputs.insert(0, file.into());
        }
        if matches!(self.id, Some(Some(_))) && !has_records {
            return Err(Failure::Usage(
                "`--id NAME` names a field or a column, so it needs `--field` or `--column`".into(),
            ));
        }
        Ok(())
    }

    /// Runs a task whose result is one report about the whole corpus.
    pub fn run_and_report(mut self, loaded: &Loaded, task: &Task, report: impl FnOnce() -> String) -> Outcome {
        let output = self.output.take().unwrap_or_else(|| "-".into());
        let outcome = self.run(loaded, task);
        if outcome.is_ok() || self.keep_going {
            save(&output, report().as_bytes(), &inputs_of(loaded, &self.documents()?))?;
        }
        outcome
    }

    pub fn has_several_files(&self) -> bool {
        self.inputs.len() > 1 || self.inputs.iter().any(|input| input.is_dir())
    }

    pub fn writes_to_terminal(&self) -> bool {
        self.output.is_none() && io::stdout().is_terminal()
    }

    pub fn run(&self, loaded: &Loaded, task: &Task) -> Outcome {
        let documents = self.documents()?;
        let total: u64 =
            documents.iter().flat_map(|document| fs::metadata(&document.path)).map(|file| file.len()).sum();
        let shows_progress = total > 0 && !self.writes_to_terminal();
        let bar = if shows_progress { progress_bar("{wide_bar} {bytes}/{total_bytes}, {eta} left") } else { None };
        let done = AtomicU64::new(0);
        let advance = |count: usize| {
            if let Some((_, update)) = &bar {
                update(done.fetch_add(count as u64, Ordering::Relaxed), total);
            }
        };
        // Someone who types a line expects its answer before the next.
        let is_typed = documents.iter().any(Document::is_standard_input) && io::stdin().is_terminal();
        let corpus = Corpus {
            documents: &documents,
            text_source: self.text_source(),
            id_source: self.id.clone().map(|name| name.map_or(IdSource::Place, IdSource::Named)),
            encoding: self.encoding,
            by_line: self.lines || is_typed,
            keeps_going: self.keep_going,
            threads: self.threads.map(usize::from),
            destination: self.destination(),
            inputs: &inputs_of(loaded, &documents),
            advance: &advance,
        };
        let mut problems = Problems::default();
        let outcome = corpus.run(&loaded.model, task, &mut |file, problem| problems.hear(file, problem));
        if let Some((bar, _)) = &bar {
            bar.finish_and_clear();
        }
        let problems_outcome = problems.finish();
        outcome?;
        problems_outcome
    }

    fn text_source(&self) -> TextSource {
        match (&self.field, &self.column) {
            (Some(field), _) => TextSource::JsonField(field.clone()),
            (_, Some(column)) if self.no_header => TextSource::ColumnWithoutHeader(column.clone()),
            (_, Some(column)) => TextSource::Column(column.clone()),
            (None, None) => TextSource::WholeFile,
        }
    }

    fn destination(&self) -> Destination<'_> {
        match &self.output {
            None => Destination::StandardOutput,
            Some(output) if is_standard_output(output) => Destination::StandardOutput,
            Some(folder) if folder.is_dir() || self.inputs.iter().any(|input| input.is_dir()) => {
                Destination::Mirror(folder)
            }
            Some(file) => Destination::File(file),
        }
    }

    fn documents(&self) -> Outcome<Vec<Document>> {
        Ok(documents(&self.inputs, self.output.as_deref())?)
    }
}

fn inputs_of(loaded: &Loaded, documents: &[Document]) -> Inputs {
    let model_files = loaded.files.iter().map(PathBuf::as_path);
    Inputs::new::<&Path>(documents.iter().map(Document::file).chain(model_files))
}
