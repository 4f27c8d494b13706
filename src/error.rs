//! What can go wrong.

use std::io;
use std::path::{Path, PathBuf};

/// A failure, with its cause and, where there is one, its place. It displays as a message for the user.
///
/// ```
/// let error = lemmaton::Model::open("missing.lmt").unwrap_err();
/// assert!(matches!(error, lemmaton::Error::Read { .. }));
/// assert!(error.to_string().starts_with("cannot read missing.lmt"));
/// ```
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file could not be read.
    #[error("cannot read {}: {cause}", path.display())]
    #[non_exhaustive]
    Read {
        /// The file.
        path: PathBuf,
        /// What the system said.
        cause: io::Error,
    },
    /// A file could not be written, and is as it was.
    #[error("cannot write {}: {cause}", path.display())]
    #[non_exhaustive]
    Write {
        /// The file.
        path: PathBuf,
        /// What the system said.
        cause: io::Error,
    },
    /// A grammar has these errors. [`Error::warnings`] has what else was found.
    #[cfg(feature = "compiler")]
    #[error("{}", crate::diagnostic::summary(.0).trim_end())]
    Grammar(Vec<crate::Diagnostic>),
    /// A treebank is malformed, or nothing can be learnt from it.
    #[error("{}{}: {cause}", path.display(), line.map(|line| format!(":{line}")).unwrap_or_default())]
    #[non_exhaustive]
    Treebank {
        /// The file or the folder.
        path: PathBuf,
        /// Counted from 1, if one line is at fault.
        line: Option<usize>,
        /// What is wrong.
        cause: String,
    },
    /// A `lemmaton.toml` cannot be read, or is wrong. The message names the file and the line.
    #[error("{0}")]
    Project(String),
    /// There was nothing to compile.
    #[error("no source file was given")]
    NoSource,
    /// These bytes are not a model that this release reads.
    #[error("cannot open {name}: {cause}")]
    #[non_exhaustive]
    NotAModel {
        /// The file.
        name: String,
        /// What is wrong with it.
        cause: String,
    },
    /// The model was changed after it was written.
    #[error("the model is damaged; compile or copy it again")]
    Damaged,
    /// The result does not fit the memory limit or the file format.
    #[error("the transducer is too large for the memory limit or the file format")]
    TooLarge,
    /// A word is longer than `Lookup::max_word_bytes`.
    #[error("a word of {bytes} bytes is longer than the limit of {limit} (`--max-word-bytes` raises it)")]
    #[non_exhaustive]
    WordTooLong {
        /// Its length.
        bytes: usize,
        /// The limit.
        limit: usize,
    },
    /// One sentence, or one text whose tokens are all wanted at once, has more than 4 GB.
    #[error("this text is longer than the limit of 4 GB")]
    TextTooLong,
    /// A job on a corpus met a bad record, or would replace one of its inputs. The message names the place.
    #[error("{0}")]
    Job(String),
    /// No encoding goes by this name.
    #[error("there is no encoding `{0}`; expected a name such as utf-16, latin1 or windows-1251")]
    UnknownEncoding(String),
    /// The system refused the thread that compiles, whose stack grows with the limit on nesting.
    #[error("cannot start a thread to compile on: {0}; a lower `--max-depth` needs less stack")]
    NoThread(io::Error),
}

impl Error {
    /// The warnings about a grammar that has errors too.
    ///
    /// ```
    /// let compiler = lemmaton::Compiler::new().source("a.gram", "Word -> Missing ;\nSpare -> b ;");
    /// let error = compiler.compile(["a.gram"]).unwrap_err();
    /// assert_eq!(error.warnings()[0].lint, Some("unreachable"));
    /// ```
    #[cfg(feature = "compiler")]
    pub fn warnings(&self) -> &[crate::Diagnostic] {
        match self {
            Error::Grammar(errors) => errors.first().map_or(&[], |first| &first.warnings),
            _ => &[],
        }
    }

    #[cfg(feature = "compiler")]
    pub(crate) fn of_grammar(diagnostics: Vec<crate::Diagnostic>) -> Error {
        let (mut errors, warnings): (Vec<_>, Vec<_>) = diagnostics.into_iter().partition(|found| found.lint.is_none());
        if let Some(first) = errors.first_mut() {
            first.warnings = warnings;
        }
        Error::Grammar(errors)
    }

    pub(crate) fn reading(path: &Path, cause: io::Error) -> Error {
        Error::Read { path: path.to_owned(), cause }
    }

    pub(crate) fn writing(path: &Path, cause: io::Error) -> Error {
        Error::Write { path: path.to_owned(), cause }
    }
}
