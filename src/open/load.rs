//! The one way to a model: a `.lmt` file is mapped, and anything else is compiled once and then kept in the cache.

use std::io::Read;
use std::path::{Path, PathBuf};

use super::builtin;
use super::catalog::{self, Choice, Origin};
use super::model_cache::{Ingredients, ModelCache};
use super::project::Project;
use crate::compile::Questions;
use crate::model::binary::MAGIC;
use crate::support::fingerprint::Fingerprint;
use crate::{Compiler, Diagnostic, Error, Model};

/// Sources that stay unchanged for more lookups than this are no longer being edited, and are built whole.
const MOST_PARTIAL_BUILDS: usize = 3;

/// Where a model comes from.
#[derive(Clone, Copy)]
pub enum Source<'a> {
    /// What a user typed: a built-in model, an installed one, or else a file.
    Name(&'a Path),
    /// A `.lmt` file or any file that the compiler reads. It is never taken for the name of a language.
    File(&'a Path),
    /// Files that are being worked on. They are read on every call, so that their warnings are given each time and the
    /// compiler's host hears of each. Only costly steps come from the cache.
    Grammar(&'a [PathBuf]),
}

pub struct Loaded {
    pub model: Model,
    /// Only given when the model is really compiled.
    pub warnings: Vec<Diagnostic>,
    /// The files that it comes from.
    pub files: Vec<PathBuf>,
    /// What was taken for a name, the first time that it is.
    pub choice: Option<Choice>,
}

impl Loaded {
    fn new(model: Model, files: Vec<PathBuf>) -> Loaded {
        Loaded { model, warnings: Vec::new(), files, choice: None }
    }
}

#[derive(Clone, Copy)]
pub struct Loader<'a> {
    /// Says how sources are read, and whether there is a cache.
    compiler: &'a Compiler,
    questions: &'a Questions<'a>,
}

impl<'a> Loader<'a> {
    pub fn new(compiler: &'a Compiler) -> Loader<'a> {
        Loader { compiler, questions: Questions::ANY }
    }

    /// Unless the whole model is at hand, `open` may then give only the part that answers `questions`.
    pub fn for_questions(self, questions: &'a Questions<'a>) -> Loader<'a> {
        Loader { questions, ..self }
    }

    pub fn open(self, source: Source) -> Result<Loaded, Error> {
        if let Source::Name(path) | Source::File(path) = source
            && let Some(project) = Project::named(path)?
        {
            return self.open_project(project);
        }
        match source {
            Source::Name(name) if builtin::is_built_in(name) => self.open_built_in(name),
            Source::Name(name) => match catalog::choose(name) {
                Some(choice) => self.open_installed(choice?),
                None => self.open(Source::File(name)),
            },
            Source::File(path) if is_model_file(path) && !self.compiler.options.inverts => {
                Ok(Loaded::new(Model::open(path)?, vec![path.to_owned()]))
            }
            Source::File(path) => self.cached_or_compiled(path, || (self.compiler.clone(), vec![path.to_owned()])),
            Source::Grammar(files) => {
                let built = self.compiler.build_for(files, self.questions)?;
                let loaded = Loaded::new(self.compiler.model_of(&built.transducer)?, Ingredients::of(&built).paths());
                Ok(Loaded { warnings: built.warnings, ..loaded })
            }
        }
    }

    pub fn open_choice(self, choice: Choice) -> Result<Loaded, Error> {
        if choice.origin == Origin::BuiltIn { self.open_built_in(&choice.path) } else { self.open_installed(choice) }
    }

    fn open_project(self, project: Project) -> Result<Loaded, Error> {
        let mut compiler = self.compiler.clone();
        project.configure(&mut compiler);
        // What its patterns match today is part of the key.
        let name = project.file.join(Fingerprint::of(&project.sources).to_string());
        let sources = || (compiler.clone(), project.sources.clone());
        let mut loaded = Loader { compiler: &compiler, ..self }.cached_or_compiled(&name, sources)?;
        loaded.files.push(project.file);
        Ok(loaded)
    }

    /// The user's dialect and limits are for the user's own grammars.
    fn open_built_in(self, name: &Path) -> Result<Loaded, Error> {
        let mut compiler = Compiler::new().cache(self.compiler.options.uses_cache);
        compiler.options.host = self.compiler.options.host.clone();
        // The whole model is kept, so its steps need not be.
        let sources = || builtin::resolve(&Compiler::new(), vec![name.to_owned()]);
        // The key must differ from that of a file of the same name.
        Loader { compiler: &compiler, ..self }.cached_or_compiled(&Path::new("\0built in").join(name), sources)
    }

    fn open_installed(self, choice: Choice) -> Result<Loaded, Error> {
        let loaded = Loader::new(self.compiler).open(Source::File(&choice.path))?;
        let key = Fingerprint::of(("told", choice.to_string()));
        let cache = self.compiler.options.cache();
        if cache.as_ref().is_some_and(|cache| cache.find(key).is_some()) {
            return Ok(loaded);
        }
        cache.inspect(|cache| cache.store(key, b"told"));
        // The user did not write an installed dictionary, and cannot mend it.
        Ok(Loaded { choice: Some(choice), warnings: Vec::new(), ..loaded })
    }

    /// `sources` is only asked if the cache has no model for `name`.
    fn cached_or_compiled(
        self,
        name: &Path,
        sources: impl FnOnce() -> (Compiler, Vec<PathBuf>),
    ) -> Result<Loaded, Error> {
        let cache = ModelCache::new(name, &self.compiler.options);
        if let Some((model, ingredients)) = cache.as_ref().and_then(ModelCache::find) {
            return Ok(Loaded::new(model, ingredients.paths()));
        }
        let (compiler, files) = sources();
        let partial_builds = cache.as_ref().map_or(0, ModelCache::partial_builds);
        let questions = if partial_builds < MOST_PARTIAL_BUILDS { self.questions } else { Questions::ANY };
        let built = compiler.build_for(&files, questions)?;
        let model = compiler.model_of(&built.transducer)?;
        let ingredients = Ingredients::of(&built);
        match cache {
            Some(cache) if built.is_whole => cache.keep(&model, &ingredients, built.needs_encoding),
            Some(cache) => cache.note_partial_builds(partial_builds + 1, &ingredients),
            None => {}
        }
        Ok(Loaded { warnings: built.warnings, ..Loaded::new(model, ingredients.paths()) })
    }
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
        Ok(Loader::new(&Compiler::new().cache(true)).open(Source::Name(name.as_ref()))?.model)
    }
}

impl Compiler {
    /// For the tools that look at sources and not at a model: the compiler and the files to use for `files`, whose
    /// first may be the name of a model, or a project.
    pub(crate) fn resolve(&self, mut files: Vec<PathBuf>) -> Result<(Compiler, Vec<PathBuf>), Error> {
        // A browser has no installed models, and the built-in ones would double the download.
        if cfg!(target_family = "wasm") {
            return Ok((self.clone(), files));
        }
        if let Some(project) = files.first().map(|first| Project::named(first)).transpose()?.flatten() {
            let mut compiler = self.clone();
            project.configure(&mut compiler);
            return Ok((compiler, [&project.sources, &files[1..]].concat()));
        }
        if let Some(first) = files.first_mut()
            && !self.options.sources.contains_key(first)
            && !builtin::is_built_in(first)
            && let Some(choice) = catalog::choose(first)
        {
            *first = choice?.path;
        }
        Ok(builtin::resolve(self, files))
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
