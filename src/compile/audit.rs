//! The warnings that only `check` looks for, as they need the compiled parts or are often meant.

use std::sync::Mutex;

use hashbrown::{HashMap, HashSet};
use unicode_segmentation::UnicodeSegmentation;

use super::Session;
use super::plan::{NodeId, Op};
use super::trace::TracedLexicon;
use crate::automaton::{Arc, Fst, Symbol};
use crate::diagnostic::{Lint, Report, Span};
use crate::support::components::strong_components;
use crate::support::flag::{Flag, FlagOp};
use crate::syntax::regex::Binary;

const LATIN_TWINS: &str = "aceopxyABCEHKMOPTX";
const CYRILLIC_TWINS: &str = "асеорхуАВСЕНКМОРТХ";

/// For each rule that has been applied to a lexicon, whether it ever changed anything.
#[derive(Default)]
pub struct RuleUse(Mutex<HashMap<(NodeId, usize), bool>>);

impl RuleUse {
    pub fn observe(&self, node: NodeId, op: &Op, inputs: &[NodeId], values: &[&Fst], result: &Fst) {
        let Ok(mut uses) = self.0.lock() else { return };
        match op {
            Op::Binary(Binary::Compose) | Op::ComposePastFlags => {
                *uses.entry((inputs[1], 0)).or_default() |=
                    values[0].has_wildcards() || values[0].all_arcs() != result.all_arcs();
                *uses.entry((inputs[0], 0)).or_default() = true;
            }
            Op::TwoLevel(rules) if !values[0].has_wildcards() => {
                let present: HashSet<Symbol> =
                    values[0].all_arcs().iter().map(|arc| arc.lower).chain([Symbol::EPSILON]).collect();
                uses.extend(rules.value().centre_uppers().enumerate().map(|(rule, uppers)| {
                    ((node, rule), uppers.is_empty() || uppers.iter().any(|upper| present.contains(upper)))
                }));
            }
            _ => {
                uses.extend(inputs.iter().map(|&input| ((input, 0), true)).filter(|_| !matches!(op, Op::LostInFoma(_))))
            }
        }
    }
}

impl Session<'_> {
    pub(super) fn audit(&mut self, fst: &Fst, start: Span) {
        let reports = [
            self.idle_rules(),
            self.unused_symbols(),
            self.unset_flags(),
            self.look_alikes(),
            self.leaks(fst, start),
            self.loops(fst, start),
        ];
        self.report_all(reports.concat());
    }

    fn idle_rules(&self) -> Vec<Report> {
        let mut is_used: HashMap<Span, bool> = HashMap::new();
        for (&(node, rule), &has_applied) in self.rule_use.0.lock().iter().flat_map(|uses| uses.iter()) {
            match (self.plan.op(node), self.origins.rules.get(&node).and_then(|names| names.get(rule))) {
                (Op::Replace(_), _) => *is_used.entry(self.plan.span(node)).or_default() |= has_applied,
                (_, Some(&name)) => *is_used.entry(name).or_default() |= has_applied,
                _ => {}
            }
        }
        let idle = is_used.into_iter().filter(|(_, is_used)| !is_used);
        idle.map(|(span, _)| *Report::warning(Lint::IdleRule, span, "this rule never applies to the lexicon")).collect()
    }

    /// Each symbol that an entry has, and the first such entry.
    fn entry_symbols(&self) -> HashMap<Symbol, Span> {
        let mut first: HashMap<Symbol, Span> = HashMap::new();
        for (entry, span) in self.origins.lexicons.values().flat_map(TracedLexicon::written_entries) {
            for &symbol in entry.upper.iter().chain(&entry.lower) {
                first.entry(symbol).and_modify(|known| *known = span.min(*known)).or_insert(span);
            }
        }
        self.plan.mentions().for_each(|(symbol, span)| _ = first.entry(symbol).or_insert(span));
        first
    }

    fn unused_symbols(&self) -> Vec<Report> {
        let used = self.entry_symbols();
        let unused = self
            .origins
            .lexicons
            .values()
            .flat_map(|lexicon| &lexicon.declared)
            .filter(|(symbol, _)| !used.contains_key(symbol));
        unused
            .map(|&(symbol, span)| {
                *Report::warning(
                    Lint::UnusedSymbol,
                    span,
                    format!("no entry uses `{}`", self.plan.symbols.name(symbol)),
                )
            })
            .collect()
    }

    fn unset_flags(&self) -> Vec<Report> {
        let flags: Vec<(Symbol, Flag, Span)> = self
            .entry_symbols()
            .into_iter()
            .filter_map(|(symbol, span)| Some((symbol, self.plan.symbols.flag(symbol)?, span)))
            .collect();
        let satisfies = |setter: &Flag, required: &Flag| match setter.op(self.dialect) {
            _ if setter.feature != required.feature => false,
            FlagOp::Set | FlagOp::Unify => required.value.is_none() || required.value == setter.value,
            op => op == FlagOp::SetNegative && required.value.is_none(),
        };
        let unset = flags.iter().filter(|(_, flag, _)| {
            flag.op(self.dialect) == FlagOp::Require && !flags.iter().any(|setter| satisfies(&setter.1, flag))
        });
        unset
            .map(|&(symbol, _, span)| {
                *Report::warning(
                    Lint::UnsetFlag,
                    span,
                    format!("no flag sets what `{}` requires", self.plan.symbols.name(symbol)),
                )
            })
            .collect()
    }

    fn look_alikes(&self) -> Vec<Report> {
        let is_cyrillic = |letter: &char| ('\u{400}'..='\u{52F}').contains(letter);
        let stray = |side: &[Symbol]| {
            let letters: Vec<char> =
                side.iter().map(|&symbol| self.plan.symbols.name(symbol).parse().unwrap_or(' ')).collect();
            letters.split(|letter| !letter.is_alphabetic()).find_map(|word| {
                let (cyrillic, latin): (Vec<char>, Vec<char>) = word.iter().partition(|letter| is_cyrillic(letter));
                let (few, twins, script) = if latin.len() < cyrillic.len() {
                    (latin, LATIN_TWINS, "Latin")
                } else {
                    (cyrillic, CYRILLIC_TWINS, "Cyrillic")
                };
                let is_slip = word.len() > 2
                    && few.iter().all(|&letter| twins.contains(letter) && (letter.is_lowercase() || word[0] == letter));
                few.first()
                    .filter(|_| is_slip)
                    .map(|letter| format!("this word has a {script} `{letter}` among letters of another script"))
            })
        };
        let entries = self.origins.lexicons.values().flat_map(TracedLexicon::written_entries);
        let strays =
            entries.filter_map(|(entry, span)| Some((span, stray(&entry.upper).or_else(|| stray(&entry.lower))?)));
        strays.map(|(span, message)| *Report::warning(Lint::LookAlike, span, message)).collect()
    }

    fn leaks(&self, fst: &Fst, start: Span) -> Vec<Report> {
        let is_helper = |name: &str| {
            name.graphemes(true).count() > 1
                && name.contains(char::is_alphanumeric)
                && name.starts_with(|first: char| "{^<+@§[%".contains(first))
        };
        let surface: HashSet<Symbol> = fst
            .all_arcs()
            .iter()
            .map(|arc| arc.lower)
            .filter(|symbol| !symbol.is_reserved() && !symbol.is_flag())
            .collect();
        let places = self.entry_symbols();
        let leak = |symbol: Symbol| {
            let message = format!("`{}` is left in some surface forms", self.plan.symbols.name(symbol));
            *Report::warning(Lint::Leak, places.get(&symbol).copied().unwrap_or(start), message)
        };
        surface
            .into_iter()
            .filter(|&symbol| !fst.has_wildcards() && is_helper(self.plan.symbols.name(symbol)))
            .map(leak)
            .collect()
    }

    fn loops(&self, fst: &Fst, start: Span) -> Vec<Report> {
        let silent = |state| fst.arcs(state).iter().filter(|arc| arc.lower == Symbol::EPSILON && !arc.upper.is_flag());
        let components = strong_components(fst.state_count(), |state| silent(state).map(|arc| arc.target));
        let looping = fst
            .states()
            .find_map(|state| silent(state).find(|arc| components[arc.target as usize] == components[state as usize]));
        let warn = |arc: &Arc| {
            let message = format!(
                "a loop writes `{}` and reads nothing, so some words have infinitely many analyses",
                self.plan.symbols.name(arc.upper)
            );
            *Report::warning(
                Lint::InfiniteAmbiguity,
                self.entry_symbols().get(&arc.upper).copied().unwrap_or(start),
                message,
            )
        };
        looping.map(warn).into_iter().collect()
    }
}
