//! Opens whatever names a model: a `.lmt` file, a built-in one, or a source, which is compiled once and cached.

use std::io::Read;
use std::path::{Path, PathBuf};

use crate::binary::MAGIC;
use crate::compile::Fingerprint;
use crate::compile::cache::Cache;
use crate::{Compiler, Diagnostic, Error, Model, builtin};

/// The files that a cached model was made from, each with the hash of its bytes.
type Inputs = Vec<(PathBuf, String)>;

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
pub fn is_model_file(path: &Path) -> bool {
    let mut start = [0; MAGIC.len()];
    path.extension().is_some_and(|extension| extension == "lmt")
        || !path.is_file()
        || std::fs::File::open(path).and_then(|mut file| file.read_exact(&mut start)).is_ok_and(|()| start == MAGIC)
}

impl Compiler {
    pub(crate) fn load(&self, name: &Path) -> Result<Loaded, Error> {
        let built_in = builtin::entry(name);
        if built_in.is_none() && is_model_file(name) {
            return Ok(Loaded { model: Model::open(name)?, warnings: Vec::new(), files: vec![name.to_owned()] });
        }
        // A script finds its files from the working folder.
        let place = built_in.is_none().then(|| std::env::current_dir().ok());
        let key =
            Fingerprint::of((name, place, self.options.dialect, self.options.encoding.map(|encoding| encoding.name())));
        let cache = self.options.cache.clone().map(Cache::new);
        if let Some(loaded) = cache.as_ref().and_then(|cache| cached(cache, key)) {
            return Ok(loaded);
        }
        let product = match built_in {
            Some(entry) => builtin::compiler().product(&[entry.into()])?,
            None => self.product(&[name.to_owned()])?,
        };
        let model = product.model()?;
        let inputs: Inputs = product.inputs.into_iter().map(|(path, hash)| (path, hash.to_string())).collect();
        if let (Some(cache), Ok(listing)) = (cache, serde_json::to_vec(&inputs)) {
            cache.store(Fingerprint::of((key, &inputs)), model.as_bytes());
            cache.store(key, &listing);
        }
        Ok(Loaded { model, warnings: product.warnings, files: paths(inputs) })
    }
}

fn cached(cache: &Cache, key: u128) -> Option<Loaded> {
    let inputs: Inputs = serde_json::from_slice(&cache.load(key)?).ok()?;
    let is_unchanged = |(path, hash): &(PathBuf, String)| {
        std::fs::read(path).is_ok_and(|bytes| Fingerprint::of(bytes).to_string() == *hash)
    };
    inputs.iter().all(is_unchanged).then_some(())?;
    let model =
        Model::open(cache.find(Fingerprint::of((key, &inputs)))?).ok().filter(|model| model.verify().is_ok())?;
    Some(Loaded { model, warnings: Vec::new(), files: paths(inputs) })
}

fn paths(inputs: Inputs) -> Vec<PathBuf> {
    inputs.into_iter().map(|(path, _)| path).collect()
}
