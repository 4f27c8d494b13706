//! The compiler's public face.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::compile::{CostMeter, Grammar, Options, Questions};
use crate::support::decode::decode;
use crate::transducer::Transducer;
use crate::{Diagnostic, Dialect, Encoding, Error, Model};
use std::sync::atomic::AtomicBool;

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

/// All that a compilation gives.
pub(crate) struct Built {
    pub transducer: Transducer,
    /// If not, it only answers the questions that it was built for.
    pub is_whole: bool,
    pub warnings: Vec<Diagnostic>,
    /// What the scripts printed.
    pub printed: String,

    /// Each file that was read from disk, with the hash of its bytes.
    pub inputs: Vec<(PathBuf, u128)>,
    /// The files that would have been read in their place, had they been there.
    pub absent: Vec<PathBuf>,
    /// Whether some file did not tell its own encoding.
    pub needs_encoding: bool,
}

impl Built {
    fn of(grammar: &mut Grammar, questions: &Questions) -> Result<Built, Error> {
        let part = grammar.build_part(questions)?;
        Ok(Built {
            is_whole: part.is_none(),
            transducer: part.map_or_else(|| grammar.build(), Ok)?,
            warnings: grammar.reports.take(),
            printed: grammar.take_printed(),
            inputs: grammar.inputs(),
            absent: grammar.absent_files(),
            needs_encoding: grammar.needs_encoding(),
        })
    }
}

pub(crate) fn owned_paths<P: AsRef<Path>>(files: impl IntoIterator<Item = P>) -> Vec<PathBuf> {
    files.into_iter().map(|path| path.as_ref().to_owned()).collect()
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
        let text = decode(text.into().into_bytes(), None);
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
        self.options.uses_cache = is_on;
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

    /// How deep brackets, operators and patterns may nest, instead of 1,000.
    ///
    /// ```
    /// let compiler = lemmaton::Compiler::new().max_depth(2).source("a.regex", "[[[[a]]]]");
    /// assert!(compiler.compile(["a.regex"]).is_err());
    /// ```
    #[must_use]
    pub fn max_depth(mut self, levels: usize) -> Compiler {
        self.options.limits.depth = levels;
        self
    }

    /// How deep files may include one another, instead of 64.
    #[must_use]
    pub fn max_file_depth(mut self, levels: usize) -> Compiler {
        self.options.limits.file_depth = levels;
        self
    }

    /// How many files may be opened, rules come from one `where`, and rows from one lexd line, instead of 100,000.
    #[must_use]
    pub fn max_expansions(mut self, count: usize) -> Compiler {
        self.options.limits.expansions = count;
        self
    }

    /// Reads files in this encoding, unless they show themselves to be UTF-8 or UTF-16, or name their own.
    #[must_use]
    pub fn encoding(mut self, encoding: Encoding) -> Compiler {
        self.options.encoding = Some(encoding);
        self
    }

    /// Where two two-level rules demand different pairs, lets the one with the narrower context win, as
    /// `hfst-twolc --resolve` does.
    #[must_use]
    pub fn resolve_conflicts(mut self, is_on: bool) -> Compiler {
        self.options.resolves_conflicts = is_on;
        self
    }

    /// Reads `.regex` and `.gram` files as courses write them, with a rule on each line.
    ///
    /// ```
    /// let compiler = lemmaton::Compiler::new().textbook(true).source("a.regex", "(0+1)*00");
    /// assert_eq!(compiler.compile(["a.regex"])?.model.analyze("100")?.len(), 1);
    /// # Ok::<(), lemmaton::Error>(())
    /// ```
    #[must_use]
    pub fn textbook(mut self, is_on: bool) -> Compiler {
        self.options.is_textbook = is_on;
        self
    }

    /// Takes in the entries of an Apertium dictionary whose `alt` has this name, as `lt-comp --alt` does.
    ///
    /// ```
    /// let dix = r#"<dictionary><section id="a" type="standard"><e alt="old"><i>olde</i></e></section></dictionary>"#;
    /// let compiler = lemmaton::Compiler::new().source("a.dix", dix).alternative("old");
    /// assert_eq!(compiler.compile(["a.dix"])?.model.analyze("olde")?.len(), 1);
    /// # Ok::<(), lemmaton::Error>(())
    /// ```
    #[must_use]
    pub fn alternative(mut self, name: impl Into<String>) -> Compiler {
        self.options.alternative = Some(name.into());
        self
    }

    /// Leaves out the entries of an Apertium dictionary whose `v` has another name, as `lt-comp --var` does. It is used
    /// like [`Compiler::alternative`].
    #[must_use]
    pub fn variant(mut self, name: impl Into<String>) -> Compiler {
        self.options.variant = Some(name.into());
        self
    }

    /// Ends a compilation with an error once another thread sets `flag`. The step that is running ends first.
    ///
    /// ```
    /// let flag = std::sync::Arc::new(std::sync::atomic::AtomicBool::new(true));
    /// assert!(lemmaton::Compiler::new().cancelled_by(flag).source("a.regex", "a").compile(["a.regex"]).is_err());
    /// ```
    #[must_use]
    pub fn cancelled_by(mut self, flag: Arc<AtomicBool>) -> Compiler {
        self.options.cancellation = flag;
        self
    }

    /// Leading lexc files are read as one text. Each later file is applied to the lower side of what came before.
    pub fn compile<P: AsRef<Path>>(&self, files: impl IntoIterator<Item = P>) -> Result<Compiled, Error> {
        let built = self.build(&owned_paths(files))?;
        Ok(Compiled { model: self.model_of(&built.transducer)?, warnings: built.warnings })
    }

    pub(crate) fn build(&self, files: &[PathBuf]) -> Result<Built, Error> {
        self.build_metered(files, drop)
    }

    /// Perhaps only the part that answers `questions`.
    pub(crate) fn build_for(&self, files: &[PathBuf], questions: &Questions) -> Result<Built, Error> {
        self.with_grammar(files, |grammar| Built::of(grammar, questions))
    }

    /// `install` gets the meter before the costly work begins.
    pub(crate) fn build_metered(
        &self,
        files: &[PathBuf],
        install: impl FnOnce(CostMeter) + Send,
    ) -> Result<Built, Error> {
        self.with_grammar(files, |grammar| {
            install(grammar.cost_meter());
            Built::of(grammar, Questions::ANY)
        })
    }

    pub(crate) fn model_of(&self, transducer: &Transducer) -> Result<Model, Error> {
        Model::of(transducer, &*self.options.host)
    }

    pub(crate) fn with_grammar<T: Send>(
        &self,
        files: &[PathBuf],
        work: impl FnOnce(&mut Grammar) -> Result<T, Error> + Send,
    ) -> Result<T, Error> {
        self.on_large_stack(|| work(&mut Grammar::read(&self.options, files)?))?
    }

    /// Parsers and what walks their trees recurse, as deep as the limits allow.
    pub(crate) fn on_large_stack<T: Send>(&self, work: impl FnOnce() -> T + Send) -> Result<T, Error> {
        self.options.host.with_stack(self.options.limits.stack_bytes(), work).map_err(Error::NoThread)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::support::host::Bare;

    fn bare_compiler() -> Compiler {
        Compiler { options: Options { host: Arc::new(Bare), ..Options::default() } }.cache(true)
    }

    #[test]
    fn compiles_without_files_clock_or_threads() {
        let sources = [
            ("main.gram", r#"import Stem from "stems.lexc" ; Word -> Stem ; apply "a.twolc" ; apply "a.xfst" ;"#),
            ("stems.lexc", "Multichar_Symbols +Pl\nLEXICON Root\ncity+Pl:citys # ;"),
            ("a.twolc", "Alphabet c i t y s y:i ;\nRules\n\"y to i\" y:i <=> _ s ;"),
            ("a.xfst", "regex [..] -> e || i _ s ;\nsave stack rule.bin\nload stack rule.bin"),
        ];
        let compile = |mut compiler: Compiler| {
            for (name, text) in sources {
                compiler = compiler.source(name, text);
            }
            compiler.compile(["main.gram"]).unwrap().model
        };
        let model = compile(bare_compiler());
        assert_eq!(model.analyze("cities").unwrap().best().unwrap().output, "city+Pl");
        assert!(model.as_bytes() == compile(Compiler::new()).as_bytes());
    }

    #[test]
    fn sees_only_the_files_of_its_host() {
        let on_disk = ["grammars/porter.xfst"];
        assert!(Compiler::new().compile(on_disk).is_ok());
        assert!(matches!(bare_compiler().compile(on_disk), Err(Error::Read { .. })));
    }
}
