//! What the text commands share: their model, their input files and their output.

use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, IsTerminal, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};

use clap::Args;
use encoding_rs::Encoding;
use flate2::bufread::MultiGzDecoder;
use flate2::write::GzEncoder;
use hashbrown::HashSet;

use super::failure::{Failure, Outcome};
use super::inputs::Inputs;
use super::options::{SourceOptions, encoding, progress_bar};
use super::streams::{Problems, batch_failure, tell};
use crate::Error;
use crate::load::Loaded;
use crate::support::atomic::AtomicFile;
use crate::support::decode::decoding;
use crate::text::batch::{self, Problem};
use crate::text::corpus::{Columns, CorpusJob, Layout, Processors};
use crate::text::task::Task;

const GZIP_MAGIC: &[u8] = b"\x1F\x8B";
const STANDARD_INPUT: &str = "-";

#[derive(Args)]
pub struct Corpus {
    /// A .lmt file, a source file, or a built-in model (en, porter)
    model: PathBuf,
    /// Files, perhaps gzipped, and folders of them [default: standard input]
    #[arg(value_name = "FILE|FOLDER")]
    pub inputs: Vec<PathBuf>,
    /// Write this file, or mirror the input folders in this folder
    #[arg(short, long, value_name = "OUT")]
    pub output: Option<PathBuf>,
    /// The input is JSON Lines, with the text in this field
    #[arg(long, value_name = "NAME", conflicts_with = "column")]
    field: Option<String>,
    /// The input is CSV or TSV, with the text in this column
    #[arg(long, value_name = "NAME")]
    column: Option<String>,
    /// Every line end ends a sentence
    #[arg(long)]
    lines: bool,
    /// Report bad records and files, and go on; the exit status is still 1
    #[arg(long)]
    pub keep_going: bool,
    /// The encoding of input that is not UTF-8 or UTF-16
    #[arg(long, value_parser = encoding)]
    pub encoding: Option<&'static Encoding>,
    /// How many threads work [default: all cores]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    threads: Option<u16>,
    #[command(flatten)]
    source: SourceOptions,
}

/// An input, and its name within a mirrored folder.
struct Document {
    path: PathBuf,
    relative: PathBuf,
}

impl Document {
    fn is_standard(&self) -> bool {
        self.path == Path::new(STANDARD_INPUT)
    }
}

struct Run<'a, 'm> {
    corpus: &'a Corpus,
    task: &'a Task,
    processors: Processors<'m>,
    problems: Problems,
    advance: &'a (dyn Fn(usize) + Sync),
}

/// Tells how many bytes have been read.
struct Counted<'a>(Box<dyn Read + Send>, &'a (dyn Fn(usize) + Sync));

impl Read for Counted<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).inspect(|&count| self.1(count))
    }
}

impl Corpus {
    pub fn load(&self) -> Outcome<Loaded> {
        self.source.load(&self.model)
    }

    pub fn has_several_files(&self) -> bool {
        self.inputs.len() > 1 || self.inputs.iter().any(|input| input.is_dir())
    }

    pub fn writes_to_terminal(&self) -> bool {
        self.output.is_none() && io::stdout().is_terminal()
    }

    pub fn run(&self, loaded: &Loaded, task: &Task) -> Outcome {
        let documents = self.documents()?;
        let inputs = inputs_of(loaded, &documents);
        let total: u64 =
            documents.iter().flat_map(|document| fs::metadata(&document.path)).map(|file| file.len()).sum();
        let bar = (total > 0 && !self.writes_to_terminal())
            .then(|| progress_bar("{wide_bar} {bytes}/{total_bytes}, {eta} left"))
            .flatten();
        let done = AtomicU64::new(0);
        let advance = |count: usize| {
            bar.iter().for_each(|(_, update)| update(done.fetch_add(count as u64, Ordering::Relaxed), total))
        };
        let mut run = Run {
            corpus: self,
            task,
            processors: Processors::new(&loaded.model)?,
            problems: Problems::default(),
            advance: &advance,
        };
        let outcome = match &self.output {
            None => run.all(&documents, &mut io::stdout()),
            Some(folder) if folder.is_dir() || self.inputs.iter().any(|input| input.is_dir()) => {
                run.mirror(&documents, folder, &inputs)
            }
            Some(file) => inputs.check(file).and_then(|()| run.write_file(&documents, file)),
        };
        bar.iter().for_each(|(bar, _)| bar.finish_and_clear());
        outcome.and(run.problems.finish())
    }

    /// All that `run` reads.
    pub fn all_inputs(&self, loaded: &Loaded) -> Outcome<Inputs> {
        Ok(inputs_of(loaded, &self.documents()?))
    }

    /// A folder's files come in the order of their names. Hidden ones, and the output folder, are left out.
    fn documents(&self) -> Outcome<Vec<Document>> {
        let (mut documents, standard) = (Vec::new(), [PathBuf::from(STANDARD_INPUT)]);
        let output = self.output.as_ref().and_then(|output| output.canonicalize().ok());
        for input in if self.inputs.is_empty() { &standard[..] } else { &self.inputs } {
            if !input.is_dir() {
                documents
                    .push(Document { path: input.clone(), relative: input.file_name().unwrap_or_default().into() });
                continue;
            }
            let is_wanted = |entry: &walkdir::DirEntry| {
                let is_output =
                    entry.file_type().is_dir() && output.is_some() && entry.path().canonicalize().ok() == output;
                entry.depth() == 0 || !(is_output || entry.file_name().as_encoded_bytes().starts_with(b"."))
            };
            let base = if self.inputs.len() > 1 { input.parent().unwrap_or(input) } else { input };
            for entry in walkdir::WalkDir::new(input).sort_by_file_name().into_iter().filter_entry(is_wanted) {
                let path = entry.map_err(|error| Failure::Message(error.to_string()))?.into_path();
                if path.is_file() {
                    let steps = path.strip_prefix(base).unwrap_or(&path).components();
                    let relative = steps.filter(|step| matches!(step, std::path::Component::Normal(_))).collect();
                    documents.push(Document { path, relative });
                }
            }
        }
        Ok(documents)
    }
}

fn inputs_of(loaded: &Loaded, documents: &[Document]) -> Inputs {
    // Standard input may be a file too.
    let paths =
        documents.iter().map(|document| if document.is_standard() { Path::new("/dev/stdin") } else { &document.path });
    Inputs::new(paths.chain(loaded.files.iter().map(PathBuf::as_path)))
}

impl Run<'_, '_> {
    fn mirror(&mut self, documents: &[Document], folder: &Path, inputs: &Inputs) -> Outcome {
        let mut targets = HashSet::new();
        for target in documents.iter().map(|document| folder.join(&document.relative)) {
            inputs.check(&target)?;
            if let Some(twice) = targets.replace(target) {
                return Err(Failure::Usage(format!("{} would be the output of two inputs", twice.display())));
            }
        }
        for document in documents {
            let target = folder.join(&document.relative);
            fs::create_dir_all(target.parent().unwrap_or(folder)).map_err(|cause| Error::writing(&target, cause))?;
            let outcome = self.write_file(std::slice::from_ref(document), &target);
            self.excuse(outcome)?;
        }
        Ok(())
    }

    fn write_file(&mut self, documents: &[Document], path: &Path) -> Outcome {
        let unwritable = |cause| Error::writing(path, cause);
        let mut file = AtomicFile::create(path).map_err(unwritable)?;
        let mut write = |output: &mut (dyn Write + Send)| match documents {
            [only] => self.one(only, output),
            _ => self.all(documents, output),
        };
        if path.extension().is_some_and(|extension| extension == "gz") {
            let mut packed = GzEncoder::new(&mut file, flate2::Compression::fast());
            write(&mut packed)?;
            packed.finish().map_err(unwritable)?;
        } else {
            write(&mut file)?;
        }
        Ok(file.commit().map_err(unwritable)?)
    }

    fn all(&mut self, documents: &[Document], output: &mut (dyn Write + Send)) -> Outcome {
        for document in documents {
            let outcome = self.one(document, output);
            self.excuse(outcome)?;
        }
        Ok(())
    }

    /// With `--keep-going`, a file that cannot be read is reported and passed over.
    fn excuse(&mut self, outcome: Outcome) -> Outcome {
        match outcome {
            Err(Failure::Error(error @ Error::Read { .. })) if self.corpus.keep_going => {
                tell(format_args!("error: {error}\n"));
                self.problems.note_error();
                Ok(())
            }
            other => other,
        }
    }

    fn open(&self, document: &Document) -> io::Result<impl BufRead + Send + use<'_>> {
        let raw: Box<dyn Read + Send> =
            if document.is_standard() { Box::new(io::stdin()) } else { Box::new(File::open(&document.path)?) };
        let mut raw = BufReader::new(Counted(raw, self.advance));
        let text = match raw.fill_buf()?.starts_with(GZIP_MAGIC) {
            true => decoding(BufReader::new(MultiGzDecoder::new(raw)), self.corpus.encoding)?,
            false => decoding(raw, self.corpus.encoding)?,
        };
        Ok(BufReader::new(text))
    }

    fn one(&mut self, document: &Document, output: &mut (dyn Write + Send)) -> Outcome {
        let (corpus, is_standard) = (self.corpus, document.is_standard());
        let name = if is_standard { Path::new("standard input") } else { &document.path };
        let mut problems = std::mem::take(&mut self.problems);
        let mut work = || {
            let mut input = self.open(document).map_err(batch::Failure::Read)?;
            let (mut layout, mut first_line) = (corpus.field.clone().map_or(Layout::Plain, Layout::JsonLines), 1);
            if let Some(column) = &corpus.column {
                let (columns, head) = Columns::read_header(&mut input, column).map_err(batch::Failure::Read)?;
                (layout, first_line) = (Layout::Table(columns), 1 + batch::line_count(&head));
                output.write_all(if self.task.edits() { &head } else { &[] }).map_err(batch::Failure::Write)?;
            }
            let by_line = corpus.lines || (is_standard && io::stdin().is_terminal());
            let job = CorpusJob {
                processors: &self.processors,
                task: self.task,
                layout,
                file: &name.to_string_lossy(),
                by_line,
            };
            let mut hear = |problem: Problem| {
                problems.hear(name, &problem);
                corpus.keep_going || !problem.is_error
            };
            batch::run(&job, corpus.threads.map_or(0, usize::from), (&mut input, first_line), output, &mut hear)
        };
        let outcome = work().map_err(|failure| batch_failure(failure, name));
        self.problems = problems;
        outcome
    }
}
