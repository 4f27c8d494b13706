//! Opens whatever names a model: a `.lmt` file, a built-in one, or a source, which is compiled once and cached.

use std::io::Read;
use std::path::{Path, PathBuf};

use crate::binary::MAGIC;
use crate::support::cache::Cache;
use crate::support::fingerprint::Fingerprint;
use crate::{Compiler, Diagnostic, Error, Model, builtin};

/// The files that a cached model was made from, each with the hash of its bytes, and those that must still be missing.
type Ingredients = Vec<(PathBuf, Option<String>)>;

pub struct Loaded {
    pub model: Model,
    /// Only given when the model is really compiled.
    pub warnings: Vec<Diagnostic>,
    /// The files that it comes from.
    pub files: Vec<PathBuf>,
}

impl Model {
    /// Opens a `.lmt` file, a built-in model (`en`, `porter`), or any file that the compiler reads. All but the first
    /// are compiled on first use, and then kept in the user's cache folder until their sources change.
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
        let is_built_in = builtin::is_built_in(name);
        if !is_built_in && is_model_file(name) {
            return Ok(Loaded { model: Model::open(name)?, warnings: Vec::new(), files: vec![name.to_owned()] });
        }
        // A script finds its files from the working folder.
        let folder = if is_built_in { None } else { std::env::current_dir().ok() };
        let key = Fingerprint::of((
            name,
            folder,
            self.options.dialect,
            self.options.encoding,
            self.options.resolves_conflicts,
        ));
        let cache = self.options.cache();
        if let Some(loaded) = cache.as_ref().and_then(|cache| cached(cache, key)) {
            return Ok(loaded);
        }
        // The user's dialect and limits are for the user's own grammars.
        let compiler = if is_built_in { &Compiler::new() } else { self };
        let (compiler, files) = builtin::resolve(compiler, vec![name.to_owned()]);
        let built = compiler.build(&files)?;
        let model = compiler.model_of(&built.transducer)?;
        let mut inputs: Ingredients =
            built.inputs.into_iter().map(|(path, hash)| (path, Some(hash.to_string()))).collect();
        inputs.extend(built.absent.into_iter().map(|path| (path, None)));
        if let (Some(cache), Ok(listing)) = (cache, serde_json::to_vec(&inputs)) {
            cache.store(Fingerprint::of((key, &inputs)), model.as_bytes());
            cache.store(key, &listing);
        }
        Ok(Loaded { model, warnings: built.warnings, files: paths(inputs) })
    }
}

fn cached(cache: &Cache, key: u128) -> Option<Loaded> {
    let inputs: Ingredients = serde_json::from_slice(&cache.load(key)?).ok()?;
    let is_unchanged = |(path, hash): &(PathBuf, Option<String>)| {
        std::fs::read(path).ok().map(|bytes| Fingerprint::of(bytes).to_string()) == *hash
    };
    if !inputs.iter().all(is_unchanged) {
        return None;
    }
    let model = Model::open(cache.find(Fingerprint::of((key, &inputs)))?).ok()?;
    model.verify().ok()?;
    Some(Loaded { model, warnings: Vec::new(), files: paths(inputs) })
}

fn paths(inputs: Ingredients) -> Vec<PathBuf> {
    inputs.into_iter().map(|(path, _)| path).collect()
}
