//! A grammar that has been read: a finished plan, with where its parts were written and what is wrong with them.

use std::cmp::Reverse;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use super::effects::Effects;
use super::files::Files;
use super::languages::LANGUAGES;
use super::lowering::{Lowering, extension, language_among};
use super::{Options, Origins, combine};
use crate::Error;
use crate::automaton::Fst;
use crate::diagnostic::{Lint, Report, Reports, Span};
use crate::operators::Unary;
use crate::plan::{Keep, NodeId, Plan, Timing};
use crate::transducer::{Attachment, Transducer};

const LISTED_COSTS: usize = 20;

/// The tools of `inspect/` read this, and the compiler knows none of them.
pub struct Grammar {
    pub plan: Plan,
    /// The node of the whole grammar.
    pub root: NodeId,
    /// The place that stands for the whole grammar in messages.
    pub start: Span,
    pub origins: Origins,
    pub reports: Reports,
    files: Files,
    effects: Effects,
    attachments: Vec<Attachment>,
}

/// A costly step, for `--timings`.
pub struct Cost {
    /// `FILE:LINE`
    pub place: String,
    /// Its name, or the beginning of its text.
    pub what: String,
    pub time: Duration,
    pub states: usize,
    pub arcs: usize,
}

pub type CostMeter = Box<dyn Fn() -> Vec<Cost> + Send + Sync>;

/// The usual extension of the language that a file would be read as.
pub fn language_name(path: &std::path::Path, content: &str) -> &'static str {
    language_among(LANGUAGES, &extension(path), content).extensions.first().unwrap_or(&"")
}

impl Grammar {
    /// This and all that follows needs a stack of `Limits::stack_bytes`.
    pub fn read(options: &Options, paths: &[PathBuf]) -> Result<Grammar, Error> {
        let mut lowering = Lowering::new(options, combine::usual_dialect(options, paths), LANGUAGES);
        let (root, start) = combine::entries(&mut lowering, paths)?;
        let root = if options.inverts { lowering.plan.unary(Unary::Invert, root, start) } else { root };
        let Lowering { plan, origins, reports, files, effects, attachments, .. } = lowering;
        Ok(Grammar { plan, root, start, origins, reports, files, effects, attachments })
    }

    /// Runs the plan, and the effects of any scripts.
    pub fn build(&mut self) -> Result<Transducer, Error> {
        let transducer = self.build_node(self.root)?;
        if transducer.fst.is_empty() {
            self.reports.add(Report::warning(Lint::EmptyResult, self.start, "the result accepts no word at all"));
        }
        Ok(transducer)
    }

    pub(super) fn has_attachments(&self) -> bool {
        !self.attachments.is_empty()
    }

    pub(super) fn build_node(&mut self, node: NodeId) -> Result<Transducer, Error> {
        let ran = self.effects.run_last(node, &mut self.plan, &mut self.files, &mut self.reports);
        let fst = ran.map_err(|report| self.failure(report))?;
        self.files.flush()?;
        let transducer = Transducer::canonical(&fst, &self.plan.symbols, self.plan.dialect);
        Ok(Transducer { attachments: self.attachments.clone(), ..transducer })
    }

    /// The automaton of any node of the plan.
    pub fn value_of(&mut self, node: NodeId) -> Result<Arc<Fst>, Error> {
        self.plan.value_of(node, Keep::Roots).map_err(|report| self.failure(report))
    }

    /// The error that ends the compilation with `report`.
    pub fn failure(&mut self, report: Box<Report>) -> Error {
        self.reports.add(report);
        Error::of_grammar(self.reports.take())
    }

    /// Each file that came from the host, with the hash of its bytes.
    pub fn inputs(&self) -> Vec<(PathBuf, u128)> {
        self.files.read.clone().into_iter().collect()
    }

    pub fn absent_files(&self) -> Vec<PathBuf> {
        self.files.absent.iter().cloned().collect()
    }

    pub fn needs_encoding(&self) -> bool {
        self.files.needs_encoding
    }

    /// What the scripts have printed since this was last asked.
    pub fn take_printed(&mut self) -> String {
        self.effects.take_printed()
    }

    /// Gives the costs so far whenever it is called, costliest first.
    pub fn cost_meter(&self) -> CostMeter {
        let (timings, sources) = (self.plan.resources.timings.clone(), self.reports.sources.clone());
        Box::new(move || {
            let mut timings = timings.so_far();
            timings.sort_by_key(|timing| Reverse(timing.time));
            let cost = |timing: Timing| Cost {
                place: sources.locate(timing.span),
                what: timing.name.unwrap_or_else(|| sources.excerpt(timing.span)),
                time: timing.time,
                states: timing.states,
                arcs: timing.arcs,
            };
            timings.into_iter().take(LISTED_COSTS).map(cost).collect()
        })
    }
}
