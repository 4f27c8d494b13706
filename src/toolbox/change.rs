//! The operations on one transducer.
//!
//! Unless it is their purpose, they determinise only where that is cheap, so an operand need not be deterministic.

use std::ops::RangeInclusive;

use super::error::{ToolError, ToolResult};
use super::labels::{Substitution, SymbolWeight, label_or_symbol};
use crate::Dialect;
use crate::automaton::{Algebra, Fst, Side, SymbolTable, Towards};
use crate::calculus::Reweighting;
use crate::interop::att;
use crate::transducer::Transducer;

pub enum Change {
    Invert,
    Reverse,
    Minimize,
    Determinize,
    RemoveEpsilons,
    Realign,
    Project(Side),
    Repeat {
        least: usize,
        most: Option<usize>,
    },
    PushWeights(Towards),
    Reweight(Box<WeightChange>),
    /// Unless it is forced, a transducer with wildcards keeps its symbols, since those say what the wildcards mean.
    PruneAlphabet {
        is_forced: bool,
    },
    /// Those of one feature, or all.
    EliminateFlags(Option<String>),
    /// All at once, or each after the one before it.
    Relabel {
        substitutions: Vec<Substitution>,
        is_in_order: bool,
    },
    /// Puts a transducer in the place of a label.
    Splice {
        label: String,
        new: Box<Transducer>,
    },
}

/// A `Reweighting` with its symbols by name.
pub struct WeightChange {
    pub addend: f32,
    pub factor: f32,
    pub function: fn(f32) -> f32,
    pub bounds: RangeInclusive<f32>,
    pub changes_arcs: bool,
    pub changes_finals: bool,
    pub upper: Option<String>,
    pub lower: Option<String>,
    pub either: Option<String>,
    /// If given, each row takes the place of `either`, `addend` and `factor`.
    pub table: Option<Vec<SymbolWeight>>,
}

impl WeightChange {
    fn over(&self, symbols: &mut SymbolTable) -> Vec<Reweighting> {
        let mut symbol = |name: &Option<String>| name.as_ref().map(|name| att::symbol(name, symbols));
        let given = Reweighting {
            addend: self.addend,
            factor: self.factor,
            function: self.function,
            bounds: self.bounds.clone(),
            changes_arcs: self.changes_arcs,
            changes_finals: self.changes_finals,
            upper: symbol(&self.upper),
            lower: symbol(&self.lower),
            either: symbol(&self.either),
        };
        let Some(table) = &self.table else { return vec![given] };
        let of_row = |&SymbolWeight { ref symbol, addend, factor }| Reweighting {
            addend,
            factor,
            either: Some(att::symbol(symbol, symbols)),
            ..given.clone()
        };
        table.iter().map(of_row).collect()
    }
}

impl Change {
    pub fn apply(&self, transducer: &mut Transducer, algebra: Algebra) -> ToolResult<()> {
        let fst = std::mem::replace(&mut transducer.fst, Fst::empty());
        transducer.fst = self.result(fst, &mut transducer.symbols, algebra)?;
        transducer.name = format!("{}({})", self.verb(), transducer.name);
        Ok(())
    }

    fn result(&self, fst: Fst, symbols: &mut SymbolTable, strict: Algebra) -> ToolResult<Fst> {
        let algebra = strict.thrifty();
        let operand = |fst| algebra.deterministic_if_cheap(fst);
        let failure = |message: &str| ToolError::Message(message.to_owned());
        Ok(match self {
            Change::Invert => fst.inverted(),
            Change::Reverse => fst.mirrored(),
            Change::Minimize => strict.optimize(fst)?,
            Change::Determinize => strict.deterministic(fst)?,
            Change::RemoveEpsilons => algebra.without_epsilons(operand(fst))?,
            Change::Realign => algebra.realign(operand(fst))?,
            Change::Project(side) => algebra.project(&operand(fst), *side)?,
            Change::Repeat { least, most } => algebra.repeat(&operand(fst), *least, *most)?,
            Change::PushWeights(towards) => (fst.trimmed().pushed(*towards))
                .ok_or_else(|| failure("a cycle has a negative weight, so the weights cannot be pushed"))?,
            Change::Reweight(change) => (fst.reweighted_by(&change.over(symbols)))
                .ok_or_else(|| failure("a weight becomes infinite, or no number"))?,
            Change::PruneAlphabet { is_forced: false } if fst.has_wildcards() => fst,
            Change::PruneAlphabet { .. } => {
                let used = fst.used_symbols();
                fst.with_alphabet(used)
            }
            Change::EliminateFlags(only) => {
                algebra.eliminate_flags(&operand(fst), only.as_deref(), symbols, Dialect::Hfst)?
            }
            Change::Relabel { substitutions, is_in_order } => {
                let changes: Vec<_> = substitutions.iter().map(|row| row.relabelling(symbols)).collect();
                let at_once = if *is_in_order { 1 } else { changes.len().max(1) };
                changes.chunks(at_once).fold(fst, |fst, changes| fst.relabelled(changes))
            }
            Change::Splice { label, new } => {
                algebra.substitute_label(&fst, label_or_symbol(label, symbols), &operand(new.fst_over(symbols)))?
            }
        })
    }

    /// It goes into the name of the result.
    fn verb(&self) -> &'static str {
        match self {
            Change::Invert => "invert",
            Change::Reverse => "reverse",
            Change::Minimize => "minimize",
            Change::Determinize => "determinize",
            Change::RemoveEpsilons => "remove-epsilons",
            Change::Realign => "realign",
            Change::Project(_) => "project",
            Change::Repeat { .. } => "repeat",
            Change::PushWeights(_) => "push",
            Change::Reweight(_) => "reweight",
            Change::PruneAlphabet { .. } => "prune-alphabet",
            Change::EliminateFlags(_) => "eliminate-flags",
            Change::Relabel { .. } | Change::Splice { .. } => "substitute",
        }
    }
}
