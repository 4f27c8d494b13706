//! Opens whatever names a model: a `.lmt` file, a name in the catalog, or a source, which is compiled once and cached.

use std::io::Read;
use std::path::{Path, PathBuf};

use crate::compile::Questions;
use crate::model::binary::MAGIC;
use crate::open::builtin;
use crate::open::catalog::{self, Choice};
use crate::support::cache::Cache;
use crate::support::fingerprint::Fingerprint;
use crate::{Compiler, Diagnostic, Error, Model};

/// The files that a cached model was made from, each with the hash of its bytes, and those that must still be missing.
type Ingredients = Vec<(PathBuf, Option<String>)>;

/// Sources that stay unchanged for more lookups than this are no longer being edited, and are built whole.
const MOST_PARTIAL_BUILDS: usize = 3;

pub struct Loaded {
    pub model: Model,
    /// Only given when the model is really compiled.
    pub warnings: Vec<Diagnostic>,
    /// The files that it comes from.
    pub files: Vec<PathBuf>,
    /// What was taken for a name, the first time that it is.
    pub choice: Option<Choice>,
}

impl Model {
    /// Opens a `.lmt` file, any file that the compiler reads, or one of the [`named_models`](crate::named_models), such
    /// as `en` or `de`. A source is compiled on first use, and then kept in the user's cache folder until it changes.
    ///
    /// ```
    /// assert!(lemmaton::Model::load("en")?.states() > 1000);
    /// # Ok::<(), lemmaton::Error>(())
    /// ```
    pub fn load(name: impl AsRef<Path>) -> Result<Model, Error> {
        Ok(Compiler::new().cache(true).load(name.as_ref())?.model)
    }
}

/// A damaged or truncated model is known by its name, and is not taken for a script.
fn is_model_file(path: &Path) -> bool {
    if path.extension().is_some_and(|extension| extension == "lmt") || !path.is_file() {
        return true;
    }
    let mut start = [0; MAGIC.len()];
    std::fs::File::open(path).and_then(|mut file| file.read_exact(&mut start)).is_ok() && start == MAGIC
}

impl Compiler {
    pub(crate) fn load(&self, name: &Path) -> Result<Loaded, Error> {
        self.load_for(name, &Questions::default())
    }

    /// Unless the whole model is at hand, perhaps only the part that answers `questions`.
    pub(crate) fn load_for(&self, name: &Path, questions: &Questions) -> Result<Loaded, Error> {
        let Some(choice) = choice_for(name)? else { return self.load_file(name, questions) };
        let loaded = self.load_file(&choice.path, &Questions::default())?;
        let key = Fingerprint::of(("told", choice.to_string()));
        let cache = self.options.cache();
        if cache.as_ref().is_some_and(|cache| cache.find(key).is_some()) {
            return Ok(loaded);
        }
        cache.inspect(|cache| cache.store(key, b"told"));
        // The user did not write an installed dictionary, and cannot mend it.
        Ok(Loaded { choice: Some(choice), warnings: Vec::new(), ..loaded })
    }

    /// The compiler and the files to use for `files`, whose first may be the name of a model.
    pub(crate) fn resolve(&self, mut files: Vec<PathBuf>) -> Result<(Compiler, Vec<PathBuf>), Error> {
        // A browser has no installed models, and the built-in ones would double the download.
        if cfg!(target_family = "wasm") {
            return Ok((self.clone(), files));
        }
        if let Some(first) = files.first_mut().filter(|first| !self.options.sources.contains_key(*first))
            && let Some(choice) = choice_for(first)?
        {
            *first = choice.path;
        }
        Ok(builtin::resolve(self, files))
    }

    fn load_file(&self, name: &Path, questions: &Questions) -> Result<Loaded, Error> {
        let is_built_in = builtin::is_built_in(name);
        if !is_built_in && is_model_file(name) && !self.options.inverts {
            return Ok(Loaded {
                model: Model::open(name)?,
                warnings: Vec::new(),
                files: vec![name.to_owned()],
                choice: None,
            });
        }
        let options = &self.options;
        let settings =
            (options.dialect, options.encoding, options.resolves_conflicts, &options.alternative, &options.variant);
        let key_anywhere = Fingerprint::of((name, settings, options.inverts, options.is_textbook));
        // A script finds its files from the working folder.
        let key_here = Fingerprint::of((key_anywhere, std::env::current_dir().ok()));
        let cache = options.cache();
        if let Some(loaded) =
            cache.as_ref().and_then(|cache| cached(cache, key_anywhere).or_else(|| cached(cache, key_here)))
        {
            return Ok(loaded);
        }
        // The user's dialect and limits are for the user's own grammars.
        let compiler = if is_built_in { &Compiler::new() } else { self };
        let (compiler, files) = builtin::resolve(compiler, vec![name.to_owned()]);
        let key_of_count = Fingerprint::of((key_here, "partial builds"));
        let count = cache.as_ref().and_then(|cache| partial_builds(cache, key_of_count)).unwrap_or(0);
        let built = if count < MOST_PARTIAL_BUILDS {
            compiler.build_for(&files, questions)?
        } else {
            compiler.build(&files)?
        };
        let model = compiler.model_of(&built.transducer)?;
        let mut inputs: Ingredients =
            built.inputs.into_iter().map(|(path, hash)| (path, Some(hash.to_string()))).collect();
        inputs.extend(built.absent.into_iter().map(|path| (path, None)));
        match cache {
            Some(cache) if built.is_whole => {
                let key = if inputs.iter().all(|(path, _)| path.is_absolute()) { key_anywhere } else { key_here };
                if let Ok(listing) = serde_json::to_vec(&inputs) {
                    cache.store(Fingerprint::of((key, &inputs)), model.as_bytes());
                    cache.store(key, &listing);
                }
            }
            Some(cache) => cache.store(key_of_count, &serde_json::to_vec(&(count + 1, &inputs)).unwrap_or_default()),
            None => {}
        }
        Ok(Loaded { model, warnings: built.warnings, files: paths(inputs), choice: None })
    }
}

fn choice_for(name: &Path) -> Result<Option<Choice>, Error> {
    if builtin::is_built_in(name) { Ok(None) } else { catalog::choose(name).transpose() }
}

fn is_unchanged((path, hash): &(PathBuf, Option<String>)) -> bool {
    std::fs::read(path).ok().map(|bytes| Fingerprint::of(bytes).to_string()) == *hash
}

/// How many there have been since the sources last changed.
fn partial_builds(cache: &Cache, key: u128) -> Option<usize> {
    let (count, inputs): (usize, Ingredients) = serde_json::from_slice(&cache.load(key)?).ok()?;
    inputs.iter().all(is_unchanged).then_some(count)
}

fn cached(cache: &Cache, key: u128) -> Option<Loaded> {
    let inputs: Ingredients = serde_json::from_slice(&cache.load(key)?).ok()?;
    if !inputs.iter().all(is_unchanged) {
        return None;
    }
    let model = Model::open(cache.find(Fingerprint::of((key, &inputs)))?).ok()?;
    model.verify().ok()?;
    Some(Loaded { model, warnings: Vec::new(), files: paths(inputs), choice: None })
}

fn paths(inputs: Ingredients) -> Vec<PathBuf> {
    inputs.into_iter().map(|(path, _)| path).collect()
}
