//! The state of a grammar while it is read, and what a source language is.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::Options;
use super::definitions::Definitions;
use super::effects::Effects;
use super::files::{Files, Text};
use super::names::SymbolUse;
use super::origins::Origins;
use super::variables::Variables;
use crate::Dialect;
use crate::diagnostic::{Reported, Reports, Source, Span};
use crate::plan::{NodeId, Plan};
use crate::syntax::regex::{Context, FileFormat};
use crate::transducer::Attachment;

/// A row of the table of languages.
pub struct Language {
    /// In lower case.
    pub extensions: &'static [&'static str],
    /// What a script calls it, as in `read lexc`.
    pub format: Option<FileFormat>,
    /// Whether a text is in this language, for a file whose name does not say.
    pub is_recognised: fn(&str) -> bool,
    pub role: Role,
    /// Whether its files say what encoding they are in. It is then given their bytes, as `decode::keeping_bytes` has them.
    pub names_encoding: bool,
    /// Adds the input to the plan. Most give one network.
    pub lower: fn(&mut Lowering, &Input) -> Reported<Vec<NodeId>>,
}

/// What a language's files do among the others.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    /// Each is a transducer, and is composed with what came before it.
    Grammar,
    /// The same, but programs write such files too, so a script may replace one that it has read.
    Data,
    /// Leading files are read as one text.
    Lexicon,
    /// It applies itself to what came before it.
    Rules,
}

/// What a language is given.
pub struct Input<'a> {
    pub text: &'a Text,
    /// The part of the text that holds the words of a list: all, unless a script has them within itself.
    pub lines: &'a str,
    /// For a `Role::Lexicon`, the files that go on with `text`.
    pub continued: &'a [Text],
    /// For `Role::Rules`, what the earlier files came to.
    pub above: Option<NodeId>,
}

impl<'a> Input<'a> {
    pub fn of(text: &'a Text) -> Input<'a> {
        Input { text, lines: &text.content, continued: &[], above: None }
    }

    pub fn source(&self) -> Source<'a> {
        self.text.source()
    }
}

pub struct Lowering {
    pub options: Options,
    /// The last takes any file that no other does.
    languages: &'static [Language],
    pub plan: Plan,
    pub files: Files,
    pub reports: Reports,
    pub definitions: Definitions,
    pub symbol_use: SymbolUse,
    pub variables: Variables,
    pub effects: Effects,
    pub origins: Origins,
    pub attachments: Vec<Attachment>,
}

pub fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// By a file's extension, or else by its content. AT&T text goes by any name, and the last language takes what is left.
pub fn language_among(languages: &'static [Language], extension: &str, content: &str) -> &'static Language {
    let is_recognised = |language: &&Language| (language.is_recognised)(content);
    let named = languages.iter().find(|language| language.extensions.contains(&extension));
    let att = languages.iter().find(|language| language.format == Some(FileFormat::Att)).filter(is_recognised);
    att.or(named).or_else(|| languages.iter().find(is_recognised)).unwrap_or(&languages[languages.len() - 1])
}

impl Lowering {
    /// `usual_dialect` holds unless the options name one.
    pub fn new(options: &Options, usual_dialect: Dialect, languages: &'static [Language]) -> Lowering {
        let dialect = options.dialect.unwrap_or(usual_dialect);
        Lowering {
            options: options.clone(),
            languages,
            plan: Plan::new(dialect, options.limits.bytes, options.resources()),
            files: Files::new(options.clone()),
            reports: Reports::default(),
            definitions: Definitions::default(),
            symbol_use: SymbolUse::default(),
            variables: Variables::default(),
            effects: Effects::new(options.script_effects),
            origins: Origins::default(),
            attachments: Vec::new(),
        }
    }

    pub fn dialect(&self) -> Dialect {
        self.plan.dialect
    }

    pub fn language_of(&self, text: &Text) -> &'static Language {
        self.language_of_file(&text.path, &text.content)
    }

    pub fn language_of_file(&self, path: &Path, content: &str) -> &'static Language {
        let mut extension = extension(path);
        if self.options.is_textbook && matches!(&*extension, "gram" | "regex" | "txt" | "") {
            extension = "textbook".to_owned();
        }
        language_among(self.languages, &extension, content)
    }

    pub fn language_for(&self, format: FileFormat) -> Option<&'static Language> {
        self.languages.iter().find(|language| language.format == Some(format))
    }

    pub fn names_encoding(&self, path: &Path) -> bool {
        let extension = extension(path);
        self.languages
            .iter()
            .any(|language| language.names_encoding && language.extensions.contains(&extension.as_str()))
    }

    pub fn add_text(&mut self, path: PathBuf, content: Arc<String>) -> Text {
        let file = self.reports.sources.add(path.display().to_string(), content.clone());
        if self.options.dialect.is_some() {
            self.reports.trust_dialect_of(file);
        }
        Text { path, file, content, max_depth: self.options.limits.depth }
    }

    /// Adds to the attachment of this name, or begins it.
    pub fn attach(&mut self, name: &str, content: impl AsRef<[u8]>) {
        match self.attachments.iter_mut().find(|attachment| attachment.name == name) {
            Some(attachment) => attachment.content.extend_from_slice(content.as_ref()),
            None => self.attachments.push(Attachment::new(name, content.as_ref())),
        }
    }

    /// Notes an error, and goes on with the empty language in the place of what failed.
    pub fn or_nothing(&mut self, node: Reported<NodeId>, span: Span) -> NodeId {
        self.reports.recover(node).unwrap_or_else(|| self.plan.nothing(span))
    }

    /// Runs `work` without the definitions made so far, and forgets its own.
    pub fn isolated<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::take(&mut self.definitions);
        let result = work(self);
        let inner = std::mem::replace(&mut self.definitions, outer);
        self.symbol_use.out_of_scope.extend(inner.into_names());
        result
    }

    /// Runs a parser that may meet regular expressions.
    #[inline]
    pub fn parse<T>(&mut self, parser: impl FnOnce(&mut Context) -> T) -> T {
        let mut context = Context { dialect: self.plan.dialect, scope: &self.definitions, warnings: Vec::new() };
        let parsed = parser(&mut context);
        self.reports.add_all(context.warnings);
        parsed
    }

    /// Carries out the waiting effects in the middle of a script, which is about to need them.
    pub fn run_effects(&mut self) -> Reported<()> {
        self.effects.run_early(&mut self.plan, &mut self.files, &mut self.reports)
    }
}
