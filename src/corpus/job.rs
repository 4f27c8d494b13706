//! The public face of a task.

use std::fmt;
use std::path::Path;

use super::markup::Markup;
use super::ordered::Sink;
use super::problem::gathering;
use super::stream::Stream;
use super::task::{Task, TermOptions};
use super::text_job::TextJob;
use crate::text::write::{TokenFormat, TokenStyle};
use crate::{Error, Pipeline, StopList};

/// What one of the text commands does and prints. [`Corpus`](super::Corpus) runs it on files.
///
/// ```
/// use lemmaton::corpus::{Job, TokenFormat};
///
/// let pipeline = lemmaton::Pipeline::new(lemmaton::Model::load("en")?)?;
/// let conllu = Job::analyze(TokenFormat::Conllu).run_on(&pipeline, "Mice ran.")?;
/// assert!(conllu.starts_with("# sent_id = 1\n# text = Mice ran.\n1\tMice\tmouse\tNOUN"));
/// # Ok::<(), lemmaton::Error>(())
/// ```
#[derive(Clone)]
pub struct Job(pub(super) Task);

impl Job {
    /// A token on each line, and an empty line after each sentence.
    pub fn tokenize() -> Job {
        Job(Task::Tokenize)
    }

    /// Each token with its lemma, part of speech and features.
    pub fn analyze(format: TokenFormat) -> Job {
        Job(Task::Analyze { style: TokenStyle::of(format), is_tokenized: false })
    }

    /// The text with each word replaced by its lemma.
    pub fn stem() -> Job {
        Job(Task::Stem)
    }

    /// The text with each stop word replaced, or deleted with one space.
    pub fn stop_words(list: StopList, replacement: Option<&str>) -> Job {
        Job(Task::StopWords { list, replacement: replacement.map(str::to_owned) })
    }

    /// A line for each record, with what [`TextProcessor::terms`](crate::TextProcessor::terms) gives for it.
    pub fn terms(stop_list: Option<StopList>, classes: &[&str]) -> Job {
        Job(Task::Terms(TermOptions {
            stop_list,
            classes: classes.iter().map(|&class| class.to_owned()).collect(),
            is_for_search: false,
            counts: None,
        }))
    }

    /// A line for each record, with its [`TextProcessor::search_keys`](crate::TextProcessor::search_keys).
    pub fn search_keys(stop_list: Option<StopList>) -> Job {
        Job(Task::Terms(TermOptions { stop_list, classes: Vec::new(), is_for_search: true, counts: None }))
    }

    /// Lets [`Job::analyze`] print every reading, the chosen one first.
    #[must_use]
    pub fn with_all_readings(mut self) -> Job {
        if let Task::Analyze { style, .. } = &mut self.0 {
            style.shows_all = true;
        }
        self
    }

    /// Lets [`Job::analyze`] read CoNLL-U, or a token on each line and an empty line after each sentence.
    #[must_use]
    pub fn on_ready_tokens(mut self) -> Job {
        if let Task::Analyze { is_tokenized, .. } = &mut self.0 {
            *is_tokenized = true;
        }
        self
    }

    /// What the command would print for this text, on the calling thread.
    pub fn run_on(&self, pipeline: &Pipeline, text: &str) -> Result<String, Error> {
        self.print(pipeline, None, text)
    }

    /// The same for the running text within markup. [`Markup`] has an example.
    pub fn run_on_markup(&self, pipeline: &Pipeline, markup: Markup, source: &str) -> Result<String, Error> {
        if !self.0.reads_running_text() {
            return Err(Error::Job(Task::NEEDS_RUNNING_TEXT.to_owned()));
        }
        self.print(pipeline, Some(markup), source)
    }

    /// What the job asks for, but this model cannot give: stop words, or a part of speech.
    pub fn shortcomings(&self, pipeline: &Pipeline) -> Vec<String> {
        self.0.shortcomings(pipeline)
    }

    fn print(&self, pipeline: &Pipeline, markup: Option<Markup>, text: &str) -> Result<String, Error> {
        let mut printed = Vec::new();
        self.stream(pipeline, markup, &mut text.as_bytes(), &mut printed, 1)?;
        String::from_utf8(printed).map_err(|_| Error::Damaged)
    }

    /// The same for plain text in UTF-8 that is still arriving, on so many threads. Each result is written and flushed as
    /// soon as what follows cannot change it.
    pub fn run_on_stream(
        &self,
        pipeline: &Pipeline,
        input: &mut (dyn std::io::Read + Send),
        output: &mut (dyn std::io::Write + Send),
        threads: usize,
    ) -> Result<(), Error> {
        self.stream(pipeline, None, input, output, threads)
    }

    fn stream(
        &self,
        pipeline: &Pipeline,
        markup: Option<Markup>,
        input: &mut (dyn std::io::Read + Send),
        output: &mut (dyn std::io::Write + Send),
        threads: usize,
    ) -> Result<(), Error> {
        const NAME: &str = "the text";
        let pipeline = &self.0.complete(pipeline, markup.is_some());
        let job = TextJob {
            pipeline,
            task: &self.0,
            layout: None,
            file: NAME,
            id_source: None,
            languages: None,
            may_be_transcoded: false,
            markup,
            adds_field: false,
        };
        let notes = gathering(|listener| {
            let sink = Sink { name: Path::new(NAME), output, serial: &mut 0, listener, keeps_going: false };
            Stream { input, first_line: 1, sink, threads: Some(threads) }.run(&job)
        });
        notes.map(drop)
    }
}

impl fmt::Debug for Job {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_struct("Job").finish_non_exhaustive()
    }
}
