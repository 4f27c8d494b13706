//! One compilation: what has been read and defined, and the order in which the entry files are combined.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use indexmap::IndexMap;

use super::audit::RuleUse;
use super::cache::Cache;
use super::definitions::Definitions;
use super::files::{Content, Files, Text};
use super::plan::{NodeId, Op, Plan, Run, Timing};
use super::regex::Names;
use super::script::Script;
use super::trace::Origins;
use super::{Language, Options};
use crate::automaton::{Algebra, Fst, SymbolTable};
use crate::diagnostic::{Diagnostic, Lint, Report, Reported, Sources, Span};
use crate::syntax::regex::{Binary, Context, FileFormat};
use crate::{Dialect, Error};

pub struct Session<'o> {
    pub(super) options: &'o Options,
    pub(super) dialect: Dialect,
    pub(super) algebra: Algebra,
    pub(super) sources: Sources,
    pub(super) files: Files,
    pub(super) plan: Plan,
    pub(super) definitions: Definitions,
    pub(super) names: Names,
    pub(super) script: Script,
    pub(super) attachments: IndexMap<String, String>,
    pub(super) timings: Vec<Timing>,
    pub(super) origins: Origins,
    pub(super) rule_use: RuleUse,
    reports: Vec<Report>,
    error_count: usize,
    cache: Option<Cache>,
}

/// A costly step, for `--timings`.
pub struct Cost {
    pub place: String,
    pub what: String,
    pub time: Duration,
    pub states: usize,
    pub arcs: usize,
}

pub struct Product {
    /// In canonical form.
    pub fst: Fst,
    pub symbols: SymbolTable,
    pub dialect: Dialect,
    pub attachments: Vec<(String, String)>,
    pub warnings: Vec<Diagnostic>,
    /// What the scripts printed.
    pub output: String,
    /// Costliest first.
    pub costs: Vec<Cost>,
    /// Each file that was read from disk, with the hash of its bytes.
    pub inputs: Vec<(PathBuf, u128)>,
}

/// Past this many, a file is not in the language that its name says, and more errors tell nothing new.
const MAX_ERRORS: usize = 200;

impl<'o> Session<'o> {
    pub fn new(options: &'o Options, default_dialect: Dialect) -> Session<'o> {
        let dialect = options.dialect.unwrap_or(default_dialect);
        Session {
            options,
            dialect,
            algebra: Algebra { max_bytes: options.limits.bytes, wildcards_match_flags: dialect == Dialect::Foma },
            sources: Sources::default(),
            files: Files::default(),
            plan: Plan::new(dialect),
            definitions: Definitions::default(),
            names: Names::default(),
            script: Script::default(),
            attachments: IndexMap::new(),
            timings: Vec::new(),
            origins: Origins::default(),
            rule_use: RuleUse::default(),
            reports: Vec::new(),
            error_count: 0,
            cache: options.cache.clone().map(Cache::new),
        }
    }

    pub fn compile(mut self, paths: &[PathBuf]) -> Result<Product, Error> {
        let (root, span) = self.plan_of(paths)?;
        self.product(root, span)
    }

    /// Reads the files. The span stands for the whole grammar in messages.
    pub fn plan_of(&mut self, paths: &[PathBuf]) -> Result<(NodeId, Span), Error> {
        let entries = paths.iter().map(|path| self.open_entry(path)).collect::<Result<Vec<_>, _>>()?;
        let span = entries.last().ok_or(Error::NoSource)?.start();
        let root = self.combine(entries).map_err(|report| self.failure(report))?;
        self.warn_of_undefined_names();
        if self.has_errors() { Err(Error::Grammar(self.start_afresh())) } else { Ok((root, span)) }
    }

    pub fn product(&mut self, root: NodeId, span: Span) -> Result<Product, Error> {
        let fst = self.run_effects(Some(root)).map_err(|report| self.failure(report))?.ok_or(Error::NoSource)?;
        if fst.is_empty() {
            self.report(Report::warning(Lint::EmptyResult, span, "the result accepts no word at all"));
        }
        if self.options.audits {
            self.audit(&fst, span);
        }
        self.write_files()?;
        let (fst, symbols) = fst.canonical(&self.plan.symbols);
        Ok(Product {
            fst,
            symbols,
            dialect: self.dialect,
            costs: self.costs(),
            attachments: self.attachments.drain(..).collect(),
            warnings: self.start_afresh(),
            output: std::mem::take(&mut self.script.output),
            inputs: self.inputs(),
        })
    }

    /// The error that ends the compilation with `report`.
    pub fn failure(&mut self, report: Box<Report>) -> Error {
        self.report(report);
        Error::Grammar(self.start_afresh())
    }

    pub fn inputs(&self) -> Vec<(PathBuf, u128)> {
        self.files.read.clone().into_iter().collect()
    }

    pub fn symbols(&self) -> &SymbolTable {
        &self.plan.symbols
    }

    pub(super) fn combine(&mut self, entries: Vec<Content>) -> Reported<NodeId> {
        let mut lexicons = Vec::new();
        let mut entries = entries.into_iter().peekable();
        while let Some(Content::Text(text)) = entries.next_if(|entry| entry.language() == Some(Language::Lexc)) {
            lexicons.push(text);
        }
        let mut result = if lexicons.is_empty() { None } else { Some(self.lexc(&lexicons)) };
        for entry in entries {
            let next = self.apply_content(result, entry);
            result = self.recover(next).or(result);
        }
        Ok(result.unwrap_or_else(|| self.plan.nothing(Span::default())))
    }

    /// The transducer of a file, put on the lower side of `above` if there is one.
    pub(super) fn apply_content(&mut self, above: Option<NodeId>, content: Content) -> Reported<NodeId> {
        let span = content.start();
        let node = match content {
            Content::Nets(nets, _) => nets.first().map_or_else(|| self.plan.nothing(span), |net| net.1),
            Content::Text(text) if Language::of(&text.path) == Language::Twolc => return self.twolc(above, &text),
            Content::Text(text) => self.within(&text, span, |session| session.text_as_named(&text))?,
        };
        Ok(above.map_or(node, |above| self.plan.add(Op::ComposePastFlags, vec![above, node], span)))
    }

    fn text_as_named(&mut self, text: &Text) -> Reported<NodeId> {
        let format = match Language::of(&text.path) {
            Language::Gram => return Ok(self.isolated(|session| session.gram(text))),
            Language::Script | Language::WordList | Language::Table if crate::interop::att::is_att(&text.content) => {
                FileFormat::Att
            }
            Language::Script => return self.isolated(|session| session.whole_script(text)),
            Language::Lexd => return Ok(self.lexd(text)),
            Language::Twolc => return self.twolc(None, text),
            Language::WordList => return Ok(self.word_list(text)),
            Language::Table => return Ok(self.table(text)),
            Language::Lexc => FileFormat::Lexc,
            Language::Regex => FileFormat::Regex,
            Language::Att => FileFormat::Att,
            Language::Prolog => FileFormat::Prolog,
        };
        let nodes = self.isolated(|session| session.text_as(format, text))?;
        Ok(self.plan.chain(Binary::Union, nodes, text.start()))
    }

    /// Runs `work` without the definitions made so far, and forgets its own.
    pub(super) fn isolated<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::take(&mut self.definitions);
        let result = work(self);
        self.names.defined.extend(std::mem::replace(&mut self.definitions, outer).into_names());
        result
    }

    /// Runs a parser that may meet regular expressions.
    #[inline]
    pub(super) fn parse<T>(&mut self, parser: impl FnOnce(&mut Context) -> T) -> T {
        let mut context = Context { dialect: self.dialect, scope: &self.definitions, warnings: Vec::new() };
        let parsed = parser(&mut context);
        for warning in context.warnings {
            self.report(Box::new(warning));
        }
        parsed
    }

    pub(super) fn evaluate(&mut self, roots: &[NodeId], keeps_definitions: bool) -> Reported<Vec<Arc<Fst>>> {
        let (cache, progress) = (self.cache.as_ref(), self.options.progress.as_ref());
        self.plan.evaluate(
            roots,
            Run {
                algebra: self.algebra,
                cache,
                progress,
                keeps_definitions,
                rule_use: self.options.audits.then_some(&self.rule_use),
                timings: &mut self.timings,
            },
        )
    }

    #[expect(clippy::boxed_local, reason = "reports are made and passed round in boxes")]
    pub(super) fn report(&mut self, report: Box<Report>) {
        let is_native = || Language::of(Path::new(self.sources.name(report.span.file))) == Language::Gram;
        let is_moot = report.lint == Some(Lint::Dialect) && (self.options.dialect.is_some() || is_native());
        self.error_count += usize::from(report.lint.is_none());
        if !is_moot && self.error_count <= MAX_ERRORS {
            self.reports.push(*report);
        }
    }

    pub(super) fn report_all(&mut self, reports: Vec<Report>) {
        reports.into_iter().for_each(|report| self.report(Box::new(report)));
    }

    /// Notes an error, so that reading can go on and find more.
    pub(super) fn recover<T>(&mut self, result: Reported<T>) -> Option<T> {
        result.map_err(|error| self.report(error)).ok()
    }

    pub(super) fn keeps_origins(&self) -> bool {
        self.options.keeps_origins || self.options.audits
    }

    pub(super) fn has_errors(&self) -> bool {
        self.error_count > 0
    }

    pub(super) fn has_too_many_errors(&self) -> bool {
        self.error_count > MAX_ERRORS
    }

    /// Hands over the errors and warnings so far, and forgets them.
    pub(super) fn start_afresh(&mut self) -> Vec<Diagnostic> {
        let mut reports = std::mem::take(&mut self.reports);
        // After an error, half of the grammar may look unused or undefined.
        reports.retain(|report| report.lint.is_none() || self.error_count == 0);
        self.error_count = 0;
        reports.sort_by(|a, b| (a.span, &a.message).cmp(&(b.span, &b.message)));
        reports.dedup_by(|a, b| (a.span, &a.message) == (b.span, &b.message));
        reports.iter().map(|report| report.render(&self.sources)).collect()
    }

    fn costs(&mut self) -> Vec<Cost> {
        self.timings.sort_by_key(|timing| std::cmp::Reverse(timing.time));
        let describe = |timing: &Timing| {
            let what = timing.name.clone().unwrap_or_else(|| self.sources.excerpt(timing.span));
            Cost {
                place: self.sources.locate(timing.span),
                what,
                time: timing.time,
                states: timing.states,
                arcs: timing.arcs,
            }
        };
        self.timings.iter().take(20).map(describe).collect()
    }
}
