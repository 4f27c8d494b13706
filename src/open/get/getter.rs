//! Downloads, trains, scores and installs.

use std::fmt;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use super::http;
use super::parts::{Parts, hold_out};
use super::source::{Source, path_in_folder, path_on_server, verify};
use super::treebanks::{File, TAG, Treebank};
use crate::open::builtin;
use crate::open::catalog::{self, NamedModel, Origin, language_of, named_models};
use crate::support::system::pause;
use crate::{Error, Model, Score, Trainer};

const ATTEMPTS: u32 = 4;
/// Before the second attempt. Each later wait is twice the one before.
const FIRST_WAIT: Duration = Duration::from_millis(500);
/// A server that asks for more is not waited for.
const LONGEST_WAIT: Duration = Duration::from_secs(120);

/// What a [`Getter`] is doing.
#[derive(Debug)]
#[non_exhaustive]
pub enum Progress<'a> {
    /// A sentence for the user: what is fetched under which licence, a retry, or the dictionary that is added.
    Note(&'a str),
    /// The name of a file, how many of its bytes have come, and how many it has if that is known.
    Downloading(&'a str, u64, Option<u64>),
    /// How many steps are done, and of how many.
    Training(usize, usize),
}

/// A model that a [`Getter`] has made.
#[derive(Debug)]
#[non_exhaustive]
pub struct Installed {
    /// What [`Model::load`] now finds it by.
    pub name: String,
    /// Its file.
    pub path: PathBuf,
    /// The model itself.
    pub model: Model,
    /// On sentences that it has not learnt.
    pub score: Score,
}

/// Makes a model from a [`Treebank`], and installs it. [The module](super) has an example.
#[derive(Clone)]
pub struct Getter {
    source: Source,
    name: Option<String>,
    adds_dictionary: bool,
    timeout: Duration,
    listener: Arc<dyn Fn(Progress) + Send + Sync>,
    cancellation: Arc<AtomicBool>,
}

impl fmt::Debug for Getter {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_struct("Getter").field("source", &self.source.to_string()).finish_non_exhaustive()
    }
}

impl Default for Getter {
    fn default() -> Getter {
        Getter::new()
    }
}

impl Getter {
    /// One that takes treebanks from the address or folder in `LEMMATON_TREEBANKS`, or else from GitHub.
    pub fn new() -> Getter {
        Getter {
            source: Source::from_environment(),
            name: None,
            adds_dictionary: true,
            timeout: Duration::from_secs(30),
            listener: Arc::new(|_| {}),
            cancellation: Arc::default(),
        }
    }

    /// Takes treebanks from this address or folder instead.
    #[must_use]
    pub fn source(self, place: impl AsRef<Path>) -> Getter {
        Getter { source: Source::of(place.as_ref()), ..self }
    }

    /// Installs under this name, and not under the language's code.
    #[must_use]
    pub fn name(self, name: impl Into<String>) -> Getter {
        Getter { name: Some(name.into()), ..self }
    }

    /// Whether the model also learns from an installed dictionary of its language, and carries it. By default it does.
    #[must_use]
    pub fn dictionary(self, adds_dictionary: bool) -> Getter {
        Getter { adds_dictionary, ..self }
    }

    /// How long a server may be silent. The default is 30 seconds.
    #[must_use]
    pub fn timeout(self, timeout: Duration) -> Getter {
        Getter { timeout, ..self }
    }

    /// Tells `listener` what is going on.
    #[must_use]
    pub fn progress(self, listener: impl Fn(Progress) + Send + Sync + 'static) -> Getter {
        Getter { listener: Arc::new(listener), ..self }
    }

    /// Once `flag` is set, downloads end and nothing is installed.
    #[must_use]
    pub fn cancelled_by(self, flag: Arc<AtomicBool>) -> Getter {
        Getter { cancellation: flag, ..self }
    }

    /// After an error, an earlier model of the same name is as it was.
    pub fn get(&self, treebank: &Treebank) -> Result<Installed, Error> {
        // The code of a built-in model is taken.
        let usual = if builtin::is_built_in(treebank.code.as_ref()) { treebank.short_name() } else { treebank.code };
        let name = self.name.as_deref().unwrap_or(usual);
        let path = catalog::place_for(name)
            .map_err(|cause| Error::writing(name.as_ref(), io::Error::new(ErrorKind::InvalidInput, cause)))?;
        self.install(treebank, name, path)
    }

    pub(super) fn install(&self, treebank: &Treebank, name: &str, path: PathBuf) -> Result<Installed, Error> {
        self.announce(treebank);
        let folder = tempfile::tempdir().map_err(|cause| Error::writing(&std::env::temp_dir(), cause))?;
        let (learnt, scored) = self.gather(treebank, folder.path())?;
        let model = self.trainer(treebank).train(learnt)?;
        let score = model.score(scored)?;
        self.heed_cancellation().map_err(|cause| Error::writing(&path, cause))?;
        model.save(&path)?;
        Ok(Installed { name: name.to_owned(), path, model, score })
    }

    fn note(&self, sentence: fmt::Arguments) {
        (self.listener)(Progress::Note(&sentence.to_string()));
    }

    fn heed_cancellation(&self) -> io::Result<()> {
        if self.cancellation.load(Ordering::Relaxed) { Err(io::Error::other("it was cancelled")) } else { Ok(()) }
    }

    fn announce(&self, treebank: &Treebank) {
        let Treebank { name, words, licence, .. } = treebank;
        let files: Vec<&str> = Parts::of(treebank).files().iter().map(|file| file.name).collect();
        self.note(format_args!("fetching UD_{name} {TAG} ({words} words) from {}: {}", self.source, files.join(", ")));
        let limit = if treebank.permits_commercial_use() { "" } else { ", for non-commercial use only" };
        self.note(format_args!("its licence is {licence}{limit}, and may bind the model too"));
        if !treebank.has_lemmas {
            self.note(format_args!("it has no lemmas to learn"));
        }
        let kin =
            Treebank::all().into_iter().filter(|other| other.language() == treebank.language() && other.has_lemmas);
        let largest = kin.max_by_key(|other| other.words).filter(|other| other.words > 3 * words);
        if let Some(Treebank { name, words, licence, .. }) = largest.filter(|_| treebank.is_default) {
            self.note(format_args!("`{name}` is a larger treebank ({words} words, {licence})"));
        }
    }

    /// Fills `folder`, and returns the files to learn and those to score.
    fn gather(&self, treebank: &Treebank, folder: &Path) -> Result<(Vec<PathBuf>, Vec<PathBuf>), Error> {
        let write = |name: &str, bytes: &[u8]| {
            let path = folder.join(name);
            std::fs::write(&path, bytes).map_err(|cause| Error::writing(&path, cause)).map(|()| path)
        };
        // The trainer notes in the model the licence that it finds beside the files.
        write("README.md", format!("License: {}\n", treebank.licence).as_bytes())?;
        match Parts::of(treebank) {
            Parts::Published { learnt, scored } => {
                let bring = |files: Vec<File>| -> Result<Vec<PathBuf>, Error> {
                    files.into_iter().map(|file| write(file.name, &self.fetch(treebank, file)?)).collect()
                };
                Ok((bring(learnt)?, bring(scored)?))
            }
            Parts::Pooled(files) => {
                let mut pool = String::new();
                for file in files {
                    pool.extend([&String::from_utf8_lossy(&self.fetch(treebank, file)?), "\n\n"]);
                }
                self.note(format_args!(
                    "it has little or no train part, so nine in ten of all its sentences are learnt"
                ));
                let (learnt, scored) = hold_out(&pool);
                let learnt = write(&format!("{}-nine-tenths.conllu", treebank.short_name()), learnt.as_bytes())?;
                Ok((vec![learnt], vec![write("scored.conllu", scored.as_bytes())?]))
            }
        }
    }

    fn fetch(&self, treebank: &Treebank, file: File) -> Result<Vec<u8>, Error> {
        let (place, bytes) = match &self.source {
            Source::Folder(folder) => {
                let path = path_in_folder(folder, treebank, file)?;
                let bytes = std::fs::read(&path);
                (path, bytes)
            }
            Source::Server(base) => {
                let path = path_on_server(treebank, file);
                (format!("{}/{path}", self.source).into(), self.download(&format!("{base}/{path}"), file))
            }
        };
        bytes.and_then(|bytes| verify(file, &bytes).map(|()| bytes)).map_err(|cause| Error::reading(&place, cause))
    }

    fn download(&self, address: &str, file: File) -> io::Result<Vec<u8>> {
        let advance = |done, announced| {
            (self.listener)(Progress::Downloading(file.name, done, file.bytes.or(announced)));
            self.heed_cancellation()
        };
        let mut attempts = 0;
        loop {
            self.heed_cancellation()?;
            let setback = match http::download(address, self.timeout, &advance) {
                Ok(bytes) => return Ok(bytes),
                Err(setback) if setback.may_pass => setback,
                Err(setback) => return Err(setback.cause),
            };
            let wait = setback.retry_after.unwrap_or(FIRST_WAIT * 2_u32.pow(attempts));
            let (cause, seconds) = (setback.cause, wait.as_secs_f32());
            attempts += 1;
            if attempts == ATTEMPTS {
                return Err(io::Error::new(cause.kind(), format!("{cause}, at the last of {ATTEMPTS} attempts")));
            }
            if wait > LONGEST_WAIT {
                return Err(io::Error::new(cause.kind(), format!("{cause}, and asks to try again in {seconds} s")));
            }
            self.note(format_args!("{}: {cause}; trying again in {seconds} s", file.name));
            pause(wait);
        }
    }

    fn trainer(&self, treebank: &Treebank) -> Trainer {
        let mut trainer = Trainer::new();
        if let Some(NamedModel { name, path, .. }) = self.adds_dictionary.then(|| dictionary_for(treebank)).flatten() {
            self.note(format_args!("adding the dictionary {}, which has a licence of its own", path.display()));
            match Model::load(&path) {
                Ok(dictionary) => trainer = trainer.lexicon(name, dictionary),
                Err(error) => self.note(format_args!("going on without it: {error}")),
            }
        }
        let listener = self.listener.clone();
        trainer.progress = Some(Arc::new(move |done, total| listener(Progress::Training(done, total))));
        trainer
    }
}

/// Hunspell's comes first, as it usually has more words than Apertium's.
fn dictionary_for(treebank: &Treebank) -> Option<NamedModel> {
    let models = named_models();
    let is_of_language =
        |model: &&NamedModel| language_of(&model.name).is_some_and(|language| treebank.has_code(language.to_639_3()));
    let of_origin = |origin| models.iter().filter(is_of_language).find(|model| model.origin == origin);
    of_origin(Origin::Hunspell).or_else(|| of_origin(Origin::Apertium)).cloned()
}
