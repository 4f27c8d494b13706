//! What the text commands share: their model, their input files and their output.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use clap::Args;

use super::failure::{Failure, Outcome};
use super::options::{SourceOptions, encoding, one_of, progress_bar};
use super::streams::{Problems, is_standard_output, save};
use crate::corpus::{Corpus, Destination, IdSource, Markup, Task, TextSource, is_word_list, read_text, read_word_list};
use crate::open::load::Loaded;
use crate::{Encoding, OwnWords, Pipeline, Segmenter, StopList};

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
    /// Add a field or column of this name for the result, and leave the text as it is
    #[arg(long, value_name = "NAME")]
    into: Option<String>,
    /// This field or column names each record's language; MODEL is for those that name none
    #[arg(long, value_name = "NAME")]
    model_from: Option<String>,
    /// Work on the running text only, and leave tags, attributes, entities, scripts and code alone
    #[arg(long, value_name = "KIND", value_parser = one_of(Markup::ALL))]
    markup: Option<Markup>,
    /// Your own words, which always win: lines of form, lemma and perhaps part of speech with tabs between, or any model
    #[arg(long, value_name = "FILE")]
    words: Option<PathBuf>,
    /// How to cut text into tokens [default: treebank or unicode; for a dictionary in an Apertium stream, longest]
    #[arg(long, value_name = "NAME", value_parser = one_of(Segmenter::ALL))]
    segmenter: Option<Segmenter>,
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

#[derive(Args)]
pub struct StopOptions {
    /// The stop words, a word or phrase on each line [default: those of the model or of its language]
    #[arg(long, value_name = "FILE")]
    list: Option<PathBuf>,
    /// Further stop words; may be given several times
    #[arg(long, value_name = "FILE")]
    also_stop: Vec<PathBuf>,
}

impl StopOptions {
    /// It is empty if the model has none and the user gives none.
    pub fn read(&self, loaded: &mut Loaded, encoding: Option<Encoding>) -> Outcome<StopList> {
        loaded.files.extend(self.list.iter().chain(&self.also_stop).cloned());
        let read =
            |path: &PathBuf| read_text(path, encoding).map(|text| StopList::parse(&text)).map_err(Failure::Message);
        let first = self.list.as_ref().map_or_else(|| Ok(StopList::of_model_or_empty(&loaded.model)), read)?;
        self.also_stop.iter().try_fold(first, |list, path| Ok(list.also(&read(path)?)))
    }
}

impl CorpusOptions {
    pub fn has_model_for_each_record(&self) -> bool {
        self.model_from.is_some()
    }

    pub fn load(&self) -> Outcome<Loaded> {
        self.source.load(&self.model, self.encoding)
    }

    /// NUL characters would otherwise be a sign of UTF-16.
    pub fn expect_nul(&mut self) {
        self.encoding = self.encoding.or("utf-8".parse().ok());
    }

    /// `--id` may stand without a name, and then takes the file after it for one.
    pub fn carry(&mut self, options: IdOptions) {
        self.id = options.id;
        let has_records = self.field.is_some() || self.column.is_some();
        let is_input = |name: &mut String| {
            Path::new(name).exists() && (!has_records || (self.inputs.is_empty() && name.contains(['.', '/'])))
        };
        if let Some(file) = self.id.as_mut().and_then(|name| name.take_if(is_input)) {
            self.inputs.insert(0, file.into());
        }
    }

    /// Runs a task whose result is one report about the whole corpus.
    pub fn run_and_report(mut self, loaded: &Loaded, task: &Task, report: impl FnOnce() -> String) -> Outcome {
        let output = self.output.take().unwrap_or_else(|| "-".into());
        let outcome = self.run(loaded, task);
        if outcome.is_ok() || self.keep_going {
            save(&output, report().as_bytes(), &self.corpus(loaded).inputs()?)?;
        }
        outcome
    }

    /// Prints a text that needs no input.
    pub fn print(&self, loaded: &Loaded, text: &str) -> Outcome {
        save(self.output.as_deref().unwrap_or(Path::new("-")), text.as_bytes(), &self.corpus(loaded).inputs()?)
    }

    pub fn has_several_files(&self) -> bool {
        self.inputs.len() > 1 || self.inputs.iter().any(|input| input.is_dir())
    }

    pub fn writes_to_terminal(&self) -> bool {
        self.output.is_none() && io::stdout().is_terminal()
    }

    pub fn run(&self, loaded: &Loaded, task: &Task) -> Outcome {
        let mut corpus = self.corpus(loaded);
        let progress =
            (!self.writes_to_terminal()).then(|| progress_bar("{wide_bar} {bytes}/{total_bytes}, {eta} left"));
        let (bar, update) = progress.flatten().unzip();
        corpus.progress = update.map(|update| Arc::new(update) as _);
        let mut pipeline = self.pipeline(loaded)?;
        if let Some(name) = &self.words {
            pipeline = pipeline.words(self.own_words(name, &mut corpus.protected)?);
        }
        run_corpus(&corpus, &pipeline, task, self.output.as_deref(), || _ = bar.inspect(|bar| bar.finish_and_clear()))
    }

    fn own_words(&self, name: &Path, files: &mut Vec<PathBuf>) -> Outcome<OwnWords> {
        if is_word_list(name) {
            return Ok(read_word_list(name, self.encoding)?);
        }
        let loaded = self.source.load(name, self.encoding)?;
        files.extend(loaded.files);
        Ok(OwnWords::of_model(loaded.model)?)
    }

    fn reads_standard_input(&self) -> bool {
        self.inputs.is_empty() || self.inputs.iter().any(|input| input == Path::new("-"))
    }

    fn pipeline(&self, loaded: &Loaded) -> Outcome<Pipeline> {
        let mut pipeline = Pipeline::new(loaded.model.clone())?;
        match self.segmenter {
            Some(Segmenter::Treebank) if !loaded.model.is_trained() => {
                return Err(Failure::Usage("`--segmenter treebank` needs a trained model".into()));
            }
            Some(segmenter) => pipeline = pipeline.segmenter(segmenter),
            None => {}
        }
        // Someone who types a line expects its answer before the next.
        let is_typed = self.reads_standard_input() && io::stdin().is_terminal();
        Ok(if self.lines || is_typed { pipeline.by_line() } else { pipeline })
    }

    fn corpus(&self, loaded: &Loaded) -> Corpus {
        let mut corpus = if self.inputs.is_empty() { Corpus::new(["-"]) } else { Corpus::new(&self.inputs) };
        corpus.protected.clone_from(&loaded.files);
        corpus.protected.extend(self.words.clone());
        let reading = &mut corpus.reading;
        reading.other_fields.added.clone_from(&self.into);
        reading.other_fields.language.clone_from(&self.model_from);
        reading.markup = self.markup;
        reading.text_source = self.text_source();
        reading.id_source = self.id.clone().map(|name| name.map_or(IdSource::Place, IdSource::Named));
        reading.encoding = self.encoding;
        reading.keeps_going = self.keep_going;
        reading.threads = self.threads.map(usize::from);
        corpus
    }

    fn text_source(&self) -> TextSource {
        match (&self.field, &self.column) {
            (Some(field), _) => TextSource::JsonField(field.clone()),
            (_, Some(column)) if self.no_header => TextSource::ColumnWithoutHeader(column.clone()),
            (_, Some(column)) => TextSource::Column(column.clone()),
            (None, None) => TextSource::WholeFile,
        }
    }
}

/// Runs a task into `output`, or else standard output, and prints its problems. `end` is called before the last of those.
pub fn run_corpus(
    corpus: &Corpus,
    pipeline: &Pipeline,
    task: &Task,
    output: Option<&Path>,
    end: impl FnOnce(),
) -> Outcome {
    let mut standard_output = io::stdout();
    let file = output.filter(|output| !is_standard_output(output));
    let destination = file.map_or(Destination::Stream(&mut standard_output), Destination::Path);
    let mut problems = Problems::default();
    let outcome = corpus.run_task(pipeline, task, destination, &mut |file, problem| problems.hear(file, problem));
    end();
    let problems_outcome = problems.finish();
    outcome?;
    problems_outcome
}
