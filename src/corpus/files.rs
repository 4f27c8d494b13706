//! The public face of a corpus.

use std::fmt;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use super::documents::{Document, documents};
use super::job::Job;
use super::languages::Languages;
use super::markup::Markup;
use super::pass::{Pass, Reading};
use super::problem::{BatchError, Listener, Problem, Remark, Severity, gathering};
use super::records::TextSource;
use super::task::{Task, TermOptions};
use super::text_job::IdSource;
use crate::support::inputs::Inputs;
use crate::{Encoding, Error, Pipeline};

/// Files of plain text, JSON Lines or CSV, which may be packed with gzip or zstd, and folders of them.
///
/// ```
/// use lemmaton::corpus::{Corpus, Job};
///
/// # let folder = tempfile::tempdir().unwrap();
/// # let (reviews, stems) = (folder.path().join("reviews.csv"), folder.path().join("stems.csv"));
/// std::fs::write(&reviews, "id,review\n7,The mice ran\n").unwrap();
/// let pipeline = lemmaton::Pipeline::new(lemmaton::Model::load("en")?)?;
/// Corpus::new([&reviews]).column("review").run_into(&pipeline, &Job::stem(), &stems)?;
/// assert_eq!(std::fs::read_to_string(&stems).unwrap(), "id,review\n7,the mouse run\n");
/// # Ok::<(), lemmaton::Error>(())
/// ```
#[derive(Clone)]
pub struct Corpus {
    inputs: Vec<PathBuf>,
    pub(crate) reading: Reading,
    /// The other files that no output may replace, such as those of the model.
    pub(crate) protected: Vec<PathBuf>,
    /// Is told how many bytes have been read, and how many there are.
    pub(crate) progress: Option<Arc<dyn Fn(u64, u64) + Send + Sync>>,
}

pub enum Destination<'a> {
    Stream(&'a mut (dyn Write + Send)),
    /// A file, or the folder that mirrors the input.
    Path(&'a Path),
}

impl Corpus {
    /// These files and folders. The name `-` stands for standard input.
    pub fn new<P: AsRef<Path>>(inputs: impl IntoIterator<Item = P>) -> Corpus {
        let inputs = inputs.into_iter().map(|path| path.as_ref().to_owned()).collect();
        Corpus { inputs, reading: Reading::default(), protected: Vec::new(), progress: None }
    }

    /// Each file is JSON Lines, with the text in this field. A dot leads into an inner object.
    #[must_use]
    pub fn field(mut self, name: impl Into<String>) -> Corpus {
        self.reading.text_source = TextSource::JsonField(name.into());
        self
    }

    /// Each file is CSV or TSV, with the text in this column.
    #[must_use]
    pub fn column(mut self, name: impl Into<String>) -> Corpus {
        self.reading.text_source = TextSource::Column(name.into());
        self
    }

    /// Prints this field or column with each result of a job that does not keep the whole record.
    #[must_use]
    pub fn id(mut self, name: impl Into<String>) -> Corpus {
        self.reading.id_source = Some(IdSource::Named(name.into()));
        self
    }

    /// Adds a field or column of this name for the result, and leaves the text as it is.
    #[must_use]
    pub fn into_field(mut self, name: impl Into<String>) -> Corpus {
        self.reading.other_fields.added = Some(name.into());
        self
    }

    /// Lets this field or column name the language or the installed model of each record; it never names a file. A record
    /// that names none gets the pipeline's model.
    #[must_use]
    pub fn model_from(mut self, name: impl Into<String>) -> Corpus {
        self.reading.other_fields.language = Some(name.into());
        self
    }

    /// Each file, or the text of each record, is marked up in this way. Such a file is held in memory whole.
    #[must_use]
    pub fn markup(mut self, markup: Markup) -> Corpus {
        self.reading.markup = Some(markup);
        self
    }

    /// That of files which are not UTF-8 or UTF-16.
    #[must_use]
    pub fn encoding(mut self, encoding: Encoding) -> Corpus {
        self.reading.encoding = Some(encoding);
        self
    }

    /// Lets a bad record or file give a [`Remark`] instead of an error.
    #[must_use]
    pub fn keep_going(mut self) -> Corpus {
        self.reading.keeps_going = true;
        self
    }

    /// Ends the job with an error once another thread sets `flag`.
    #[must_use]
    pub fn cancelled_by(mut self, flag: Arc<AtomicBool>) -> Corpus {
        self.reading.cancellation = flag;
        self
    }

    /// Works on so many threads, instead of one for each core.
    #[must_use]
    pub fn threads(mut self, count: usize) -> Corpus {
        self.reading.threads = Some(count);
        self
    }

    /// Writes what the job prints for all files, in the order of the input.
    pub fn run(&self, pipeline: &Pipeline, job: &Job, output: &mut (dyn Write + Send)) -> Result<Vec<Remark>, Error> {
        gathering(|listener| self.run_task(pipeline, &job.0, Destination::Stream(output), listener))
    }

    /// Replaces a file, whole or not at all; it is packed if its name ends in `.gz` or `.zst`. If `output` or some input
    /// is a folder, each file of the corpus gets one in `output`.
    pub fn run_into(&self, pipeline: &Pipeline, job: &Job, output: impl AsRef<Path>) -> Result<Vec<Remark>, Error> {
        gathering(|listener| self.run_task(pipeline, &job.0, Destination::Path(output.as_ref()), listener))
    }

    pub(crate) fn run_task(
        &self,
        pipeline: &Pipeline,
        task: &Task,
        destination: Destination,
        listener: &mut Listener,
    ) -> Result<(), BatchError> {
        let has_records = !matches!(self.reading.text_source, TextSource::WholeFile);
        if let Some(message) = self.misuse(task, has_records) {
            return Err(BatchError::Usage(message.into()));
        }
        for message in task.shortcomings(pipeline) {
            listener("", Problem { line: None, message, severity: Severity::Note });
        }
        let output = if let Destination::Path(path) = destination { Some(path) } else { None };
        let documents = documents(&self.inputs, output)?;
        let languages = Languages::new(pipeline, task);
        let pipeline = task.complete(pipeline, has_records || self.reading.markup.is_some());
        let mut pass = Pass::new(&self.reading, &pipeline, task, &languages, listener);
        if let Some(progress) = &self.progress {
            pass.report_progress(&documents, &**progress);
        }
        match destination {
            Destination::Stream(output) => pass.all(&documents, output),
            Destination::Path(path) if path.is_dir() || self.inputs.iter().any(|input| input.is_dir()) => {
                pass.mirror(&documents, path, &self.inputs_among(&documents))
            }
            Destination::Path(path) => {
                self.inputs_among(&documents).check(path).map_err(BatchError::Usage)?;
                pass.write_file(&documents, path)?.commit().map_err(|cause| Error::writing(path, cause).into())
            }
        }
    }

    /// Why these settings do not go together, if they do not.
    fn misuse(&self, task: &Task, has_records: bool) -> Option<&'static str> {
        let Reading { id_source, other_fields, markup, .. } = &self.reading;
        let adds_field = other_fields.added.is_some();
        let is_report = matches!(task, Task::Coverage(_) | Task::Terms(TermOptions { counts: Some(_), .. }));
        Some(match id_source {
            Some(IdSource::Named(_)) if !has_records => {
                "`--id NAME` names a field or a column, so it needs `--field` or `--column`"
            }
            Some(_) if task.prints_stream() && !has_records => {
                "a stream keeps the lines of its text, so `--id` is only for `--field` or `--column`"
            }
            Some(_) if adds_field => "`--into` keeps the whole record, so it has no use for `--id`",
            _ if (adds_field || other_fields.language.is_some()) && !has_records => {
                "`--into` and `--model-from` name a field or a column, so they need `--field` or `--column`"
            }
            _ if adds_field && is_report => "this is one report on all records, so it has no use for `--into`",
            _ if markup.is_some() && !task.reads_running_text() => Task::NEEDS_RUNNING_TEXT,
            _ => return None,
        })
    }

    /// The files that no output may replace.
    pub(crate) fn inputs(&self) -> Result<Inputs, Error> {
        Ok(self.inputs_among(&documents(&self.inputs, None)?))
    }

    fn inputs_among(&self, documents: &[Document]) -> Inputs {
        Inputs::new::<&Path>(documents.iter().map(Document::file).chain(self.protected.iter().map(PathBuf::as_path)))
    }
}

impl fmt::Debug for Corpus {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_struct("Corpus").field("inputs", &self.inputs).finish_non_exhaustive()
    }
}
