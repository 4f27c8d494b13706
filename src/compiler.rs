//! The compiler's public face.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::compile::cache::Cache;
use crate::compile::{Options, Product, Session, default_dialect};
use crate::support::parallel::with_stack;
use crate::{Diagnostic, Dialect, Error, Model, binary};

/// Compiles source files to a [`Model`]. It writes no file but its cache, and runs no command.
///
/// ```
/// let compiler = lemmaton::Compiler::new().source("cats.gram", r#"Word -> "cat" (+Sg:ε | +Pl:s) ;"#);
/// let model = compiler.compile(["cats.gram"])?.model;
/// assert_eq!(model.analyze("cats")?.best().map(|answer| answer.output), Some("cat+Pl"));
/// # Ok::<(), lemmaton::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct Compiler {
    pub(crate) options: Options,
}

/// A model, and what the compiler had to say about its sources. [`Diagnostic`] has an example.
#[derive(Debug)]
#[non_exhaustive]
pub struct Compiled {
    /// The result.
    pub model: Model,
    /// In the order of the text.
    pub warnings: Vec<Diagnostic>,
}

impl Compiler {
    /// A compiler without a cache, which takes the dialect from the files' names.
    pub fn new() -> Compiler {
        Compiler::default()
    }

    /// Reads the grammar as foma or HFST would. [`Dialect`] has an example.
    #[must_use]
    pub fn dialect(mut self, dialect: Dialect) -> Compiler {
        self.options.dialect = Some(dialect);
        self
    }

    /// Uses `text` wherever the file `name` is asked for.
    #[must_use]
    pub fn source(mut self, name: impl Into<PathBuf>, text: impl Into<String>) -> Compiler {
        let text = crate::support::decode::decode(text.into().into_bytes(), Some(encoding_rs::UTF_8));
        self.options.sources.insert(name.into(), Arc::new(text.unwrap_or_else(|problem| problem.before)));
        self
    }

    /// Keeps costly steps in the user's cache folder, so that compiling again after an edit is quick.
    ///
    /// ```
    /// lemmaton::Compiler::new().cache(true).source("a.regex", "a+ ;").compile(["a.regex"])?;
    /// # Ok::<(), lemmaton::Error>(())
    /// ```
    #[must_use]
    pub fn cache(mut self, is_on: bool) -> Compiler {
        self.options.cache = Cache::default_folder().filter(|_| is_on);
        self
    }

    /// The most bytes that one automaton may take while it is built, instead of 2 GiB.
    ///
    /// ```
    /// let compiler = lemmaton::Compiler::new().max_memory(1 << 20).source("a.regex", "?* a ?^30 ;");
    /// assert!(compiler.compile(["a.regex"]).is_err());
    /// ```
    #[must_use]
    pub fn max_memory(mut self, bytes: usize) -> Compiler {
        self.options.limits.bytes = bytes;
        self
    }

    /// Leading lexc files are read as one text. Each later file is applied to the lower side of what came before.
    pub fn compile<P: AsRef<Path>>(&self, files: impl IntoIterator<Item = P>) -> Result<Compiled, Error> {
        let files: Vec<PathBuf> = files.into_iter().map(|path| path.as_ref().to_owned()).collect();
        let product = self.product(&files)?;
        Ok(Compiled { model: product.model()?, warnings: product.warnings })
    }

    pub(crate) fn product(&self, files: &[PathBuf]) -> Result<Product, Error> {
        with_stack(self.options.limits.stack_bytes(), || {
            Session::new(&self.options, default_dialect(files)).compile(files)
        })
        .map_err(|_| Error::TooLarge)?
    }
}

impl Product {
    pub(crate) fn model(&self) -> Result<Model, Error> {
        Model::from_bytes(binary::write(&self.fst, &self.symbols, self.dialect, &self.attachments)?)
    }
}
