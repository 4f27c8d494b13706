//! The effects that wait for the plan to run.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use hashbrown::HashSet;

use super::describe::{self, Extent};
use super::properties::holds;
use super::style::{Style, size_report};
use crate::automaton::{Fst, Outcome};
use crate::compile::files::{Files, Network};
use crate::diagnostic::{Lint, Report, Reported, Reports, Span};
use crate::interop::SaveFormat;
use crate::plan::{Keep, NodeId, Plan};
use crate::syntax::script::{Property, Topic, Way};
use crate::transducer::Transducer;
use crate::{Dialect, Model};

pub enum Action {
    Text(String),
    Save(SaveFormat),
    Print(Topic, Style),
    /// As a peer does after each command. It is left out unless the network is built anyway.
    ReportSize(Dialect),
    Test(Property),
    /// A test whose failure is an error.
    Assert(Property),
    /// With a word on each line.
    Apply {
        way: Way,
        words: String,
        echoes: bool,
        style: Style,
    },
    /// Warns of the symbols in the network, whose optional replacements foma leaves out.
    WarnOfLoss,
}

pub struct Effect {
    pub action: Action,
    pub networks: Vec<Network>,
    /// Where the output goes, if not to the user.
    pub path: Option<PathBuf>,
    pub span: Span,
}

pub struct Effects {
    /// If not, only those are carried out that could change the result or the reports.
    are_wanted: bool,
    pub has_run_a_program: bool,
    /// The networks that are built for the sake of their size reports, which are those left on the stack.
    pub reported: Vec<NodeId>,
    waiting: Vec<Effect>,
    printed: String,
}

impl Effects {
    pub fn new(are_wanted: bool) -> Effects {
        Effects {
            are_wanted,
            has_run_a_program: false,
            reported: Vec::new(),
            waiting: Vec::new(),
            printed: String::new(),
        }
    }

    pub fn push(&mut self, effect: Effect) {
        self.waiting.push(effect);
    }

    pub fn will_write(&self, path: &Path) -> bool {
        self.waiting.iter().any(|effect| effect.path.as_deref() == Some(path))
    }

    pub fn forget_waiting(&mut self) {
        self.waiting.clear();
    }

    pub fn print(&mut self, bytes: &[u8]) {
        self.printed += &String::from_utf8_lossy(bytes);
    }

    pub fn take_printed(&mut self) -> String {
        std::mem::take(&mut self.printed)
    }

    fn take_waiting(&mut self) -> Vec<Effect> {
        let mut effects = std::mem::take(&mut self.waiting);
        let is_report = |effect: &Effect| matches!(effect.action, Action::ReportSize(_));
        let needed = effects.iter().filter(|effect| !is_report(effect)).flat_map(|effect| &effect.networks);
        let built: HashSet<NodeId> = needed.map(|network| network.node).chain(self.reported.drain(..)).collect();
        effects.retain(|effect| !is_report(effect) || built.contains(&effect.networks[0].node));
        effects
    }

    /// In the middle of a script, which may read back what it has written.
    pub fn run_early(&mut self, plan: &mut Plan, files: &mut Files, reports: &mut Reports) -> Reported<()> {
        let mut effects = self.take_waiting();
        effects.retain(|effect| self.are_wanted || effect.may_report() || effect.path.is_some());
        let values = plan.evaluate(&nodes_of(&effects), Keep::Definitions)?;
        self.carry_out(effects, &values, plan, files, reports)
    }

    /// At the end, in one run with the grammar's `root`, whose value is returned.
    pub fn run_last(
        &mut self,
        root: NodeId,
        plan: &mut Plan,
        files: &mut Files,
        reports: &mut Reports,
    ) -> Reported<Arc<Fst>> {
        let mut effects = self.take_waiting();
        effects.retain(|effect| self.are_wanted || effect.may_report());
        let roots = plan.regrouped(&[vec![root], nodes_of(&effects)].concat());
        let values = plan.evaluate(&roots, Keep::Roots)?;
        self.carry_out(effects, &values[1..], plan, files, reports)?;
        Ok(values[0].clone())
    }

    /// `values` has those of all the effects' networks, in order.
    fn carry_out(
        &mut self,
        effects: Vec<Effect>,
        values: &[Arc<Fst>],
        plan: &Plan,
        files: &mut Files,
        reports: &mut Reports,
    ) -> Reported<()> {
        let mut values = values.iter().map(|fst| &**fst);
        for effect in effects {
            let fsts: Vec<&Fst> = values.by_ref().take(effect.networks.len()).collect();
            let output = effect.output(&fsts, plan, reports)?;
            match effect.path {
                Some(path) => _ = files.written.insert(path, output),
                None => self.print(&output),
            }
        }
        Ok(())
    }
}

fn nodes_of(effects: &[Effect]) -> Vec<NodeId> {
    effects.iter().flat_map(|effect| &effect.networks).map(|network| network.node).collect()
}

impl Effect {
    fn may_report(&self) -> bool {
        matches!(self.action, Action::Assert(_) | Action::WarnOfLoss)
    }

    fn output(&self, fsts: &[&Fst], plan: &Plan, reports: &mut Reports) -> Reported<Vec<u8>> {
        let too_large = |_| plan.too_large(self.span);
        let names = self.networks.iter().map(|network| network.name.as_str());
        let named: Vec<(&str, &Fst)> = names.zip(fsts.iter().copied()).collect();
        let text = match &self.action {
            Action::Save(format) => {
                return format.write(&named, &plan.symbols, &*plan.resources.host).map_err(too_large);
            }
            Action::Text(text) => text.clone(),
            Action::Print(topic, style) => self.describe(*topic, *style, &named, plan).map_err(too_large)?,
            Action::ReportSize(peer) => size_report(*peer, named[0].0, fsts[0]),
            Action::Apply { way, words, echoes, style } => {
                let top = Transducer::canonical(fsts[0], &plan.symbols, plan.dialect);
                Model::of(&top, &*plan.resources.host)
                    .and_then(|model| describe::answers(&model, *way, words, *echoes, *style))
                    .map_err(|error| Report::error(self.span, error.to_string()))?
            }
            Action::Test(property) | Action::Assert(property) => {
                let holds = holds(*property, fsts, plan.algebra).map_err(too_large)?;
                if !holds && matches!(self.action, Action::Assert(_)) {
                    return Err(Report::error(self.span, "this assertion fails"));
                }
                format!("{} (1 = TRUE, 0 = FALSE)\n", u8::from(holds))
            }
            Action::WarnOfLoss => {
                let lost = fsts[0].alphabet().symbols().iter().map(|&symbol| plan.symbols.name(symbol));
                if let Some(name) = lost.min() {
                    reports.add(lost_replacement(name, self.span));
                }
                String::new()
            }
        };
        Ok(text.into_bytes())
    }

    fn describe(&self, topic: Topic, style: Style, named: &[(&str, &Fst)], plan: &Plan) -> Outcome<String> {
        let extent = if self.path.is_some() { Extent::Whole } else { Extent::Screenful };
        let mut text = String::new();
        for (name, fst) in named {
            if !name.is_empty() {
                text.extend([name, "\t"]);
            }
            let transducer = Transducer::canonical(fst, &plan.symbols, plan.dialect);
            text += &describe::topic(topic, &transducer, plan.algebra, extent, style)?;
        }
        Ok(text)
    }
}

fn lost_replacement(symbol: &str, span: Span) -> Box<Report> {
    let message = format!("as in foma 0.10, the optional replacement that begins with `{symbol}` is never made");
    let help = format!("move `{symbol}` into the left context, which works in both");
    Report::warning(Lint::LostReplacement, span, message).help(help)
}
