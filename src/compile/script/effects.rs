//! Carries out what a script prints, tests, saves and runs.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::Arc;

use super::describe::describe;
use crate::automaton::{Algebra, Fst, Outcome, Side};
use crate::compile::plan::NodeId;
use crate::compile::{Session, too_large};
use crate::diagnostic::{Lint, Report, Reported, Span};
use crate::interop::net;
use crate::syntax::script::{Property, Subject, Tapes, Way};

pub enum Action {
    Text(String),
    Save,
    Print(Subject),
    /// With whether a failure is an error.
    Test(Property, bool),
    Apply(Way, String),
    /// Warns of the symbols in the network, whose optional replacements foma leaves out.
    WarnOfLoss,
}

pub struct Effect {
    pub action: Action,
    pub names: Vec<String>,
    pub nodes: Vec<NodeId>,
    /// Where the output goes, if not to the user.
    pub path: Option<PathBuf>,
    pub span: Span,
}

impl Session<'_> {
    pub(in crate::compile) fn will_write(&self, path: &Path) -> bool {
        self.script.effects.iter().any(|effect| effect.path.as_deref() == Some(path))
    }

    /// Runs the plan for all waiting effects, and for the compilation's `result` if this is the end.
    pub(in crate::compile) fn run_effects(&mut self, result: Option<NodeId>) -> Reported<Option<Arc<Fst>>> {
        let mut effects = std::mem::take(&mut self.script.effects);
        effects.retain(|effect| {
            let may_be_read_back = result.is_none() && effect.path.is_some();
            self.options.script_effects
                || may_be_read_back
                || matches!(effect.action, Action::Test(_, true) | Action::WarnOfLoss)
        });
        let roots: Vec<NodeId> = effects.iter().flat_map(|effect| effect.nodes.iter().copied()).chain(result).collect();
        let mut values = self.evaluate(&roots, result.is_none())?.into_iter();
        for effect in effects {
            let fsts: Vec<Arc<Fst>> = values.by_ref().take(effect.nodes.len()).collect();
            let output = self.output_of(&effect, &fsts.iter().map(|fst| &**fst).collect::<Vec<_>>())?;
            match effect.path {
                Some(path) => drop(self.files.written.insert(path, output)),
                None => self.script.output += &String::from_utf8_lossy(&output),
            }
        }
        Ok(values.next())
    }

    pub(in crate::compile) fn warn_if_lost(&mut self, lost: NodeId, span: Span) {
        self.script.effects.push(Effect {
            action: Action::WarnOfLoss,
            names: Vec::new(),
            nodes: vec![lost],
            path: None,
            span,
        });
    }

    fn warn_of_loss(&mut self, lost: &Fst, span: Span) {
        let Some(name) = lost.alphabet().symbols().iter().map(|&symbol| self.plan.symbols.name(symbol)).min() else {
            return;
        };
        let message = format!("as in foma 0.10, the optional replacement that begins with `{name}` is never made");
        let help = format!("move `{name}` into the left context, which works in both");
        self.report(Report::warning(Lint::LostReplacement, span, message).help(help));
    }

    fn output_of(&mut self, effect: &Effect, fsts: &[&Fst]) -> Reported<Vec<u8>> {
        let (symbols, algebra) = (&self.plan.symbols, self.algebra);
        let named = || effect.names.iter().map(String::as_str).zip(fsts.iter().copied());
        let text = match &effect.action {
            Action::Save => return Ok(net::write(&named().collect::<Vec<_>>(), symbols)),
            Action::WarnOfLoss => {
                self.warn_of_loss(fsts[0], effect.span);
                return Ok(Vec::new());
            }
            Action::Text(text) => Ok(text.clone()),
            Action::Apply(way, words) => {
                crate::formats::apply(fsts[0], symbols, self.dialect, *way == Way::Down, words)
            }
            Action::Print(subject) => {
                let show = |(name, fst): (&str, &Fst)| {
                    let text = describe(*subject, fst, symbols, algebra, self.dialect, effect.path.is_some())?;
                    Ok(if name.is_empty() { text } else { format!("{name}\t{text}") })
                };
                named().map(show).collect()
            }
            Action::Test(property, must_hold) => match holds(*property, fsts, algebra) {
                Ok(false) if *must_hold => return Err(Report::error(effect.span, "this assertion fails")),
                outcome => outcome.map(|holds| format!("{} (1 = TRUE, 0 = FALSE)\n", u8::from(holds))),
            },
        };
        text.map(String::into_bytes).map_err(|_| too_large(effect.span, algebra))
    }

    pub(super) fn system(&mut self, line: &str, span: Span) -> Reported<()> {
        if !self.options.allow_system {
            let report = Report::error(span, "`system` would run a command on this computer");
            return Err(report.help("pass `--allow-system` if you trust this script"));
        }
        if self.has_errors() {
            return Ok(());
        }
        // The command may read or change any file that the script has written so far.
        self.run_effects(None)?;
        self.write_files().map_err(|error| Report::error(span, error.to_string()))?;
        self.files.saved.clear();
        let (shell, flag) = if cfg!(windows) { ("cmd", "/C") } else { ("sh", "-c") };
        let ran = Command::new(shell).args([flag, line]).stdin(Stdio::null()).stderr(Stdio::inherit()).output();
        let ran = ran.map_err(|cause| Report::error(span, format!("cannot run this command: {cause}")))?;
        self.script.output += &String::from_utf8_lossy(&ran.stdout);
        if ran.status.success() {
            Ok(())
        } else {
            Err(Report::error(span, format!("this command failed with {}", ran.status)))
        }
    }
}

fn holds(property: Property, fsts: &[&Fst], algebra: Algebra) -> Outcome<bool> {
    let top = fsts[0];
    let language = |tapes| algebra.language(top, if tapes == Tapes::Lower { Side::Lower } else { Side::Upper });
    let is_within = |part: &Fst, whole: &Fst| Ok(algebra.subtract(part, whole)?.is_empty());
    Ok(match property {
        Property::Null => top.is_empty(),
        Property::NonNull => !top.is_empty(),
        Property::Equivalent => is_within(top, fsts[1])? && is_within(fsts[1], top)?,
        Property::Overlap => !algebra.intersect(top, fsts[1])?.is_empty(),
        Property::Sublanguage => is_within(top, fsts[1])?,
        Property::Identity => top.is_identity(),
        Property::Functional => algebra.is_functional(top)?,
        Property::Unambiguous => algebra.is_unambiguous(top)?,
        Property::Sequential => top.is_sequential(),
        Property::Universal(tapes) => algebra.complement(&language(tapes)?)?.is_empty(),
        Property::Bounded(tapes) => language(tapes)?.path_count().is_some(),
    })
}
