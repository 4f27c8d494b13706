//! The optional replacements that foma 0.10 leaves out.
//!
//! If an optional replacement begins by keeping a single character that the rule mentions nowhere else, as `{rq} (->) {ra}`
//! keeps `r`, foma never makes it. Published analysers were tuned against those answers, so the foma dialect gives
//! them too, and warns.

use super::prepare::Parts;
use super::{Mapping, Rule};
use crate::automaton::{Algebra, Fst, FstBuilder, Outcome, Symbol, SymbolTable};

impl Algebra {
    /// The first symbols of the replacements that foma would not make.
    pub fn symbols_lost_in_foma(self, rules: &[Rule], table: &SymbolTable) -> Outcome<Vec<Symbol>> {
        let mappings = || rules.iter().flat_map(|rule| &rule.mappings);
        let is_at_risk = |mapping: &Mapping| mapping.manner.optional && !mapping.manner.marks_up;
        let mut lost: Vec<Symbol> = Vec::new();
        for mapping in mappings().filter(|mapping| is_at_risk(mapping)) {
            let kept = mapping.centre.arcs(0).iter().filter(|arc| arc.upper == arc.lower && !arc.upper.is_reserved());
            lost.extend(kept.map(|arc| arc.upper).filter(|&symbol| table.name(symbol).chars().count() == 1));
        }
        for mapping in mappings() {
            let centre = &mapping.centre;
            let is_entered_once = centre.all_arcs().iter().all(|arc| arc.target != 0);
            for state in centre.states() {
                for arc in centre.arcs(state) {
                    if !(state == 0 && arc.upper == arc.lower && is_entered_once && is_at_risk(mapping)) {
                        let is_covered = |symbol: Symbol| arc.has_wildcard() && !centre.alphabet().contains(symbol);
                        lost.retain(|&symbol| symbol != arc.upper && symbol != arc.lower && !is_covered(symbol));
                    }
                }
            }
        }
        if !lost.is_empty() {
            let mut parts = Parts::new(self.matching_flags(true), rules, false)?;
            parts.targets.clear();
            let like_any_other = parts.symbol_classes().swap_remove(0);
            lost.retain(|symbol| like_any_other.contains(symbol));
        }
        lost.sort_unstable();
        lost.dedup();
        Ok(lost)
    }

    /// `replace`, without those replacements.
    pub fn replace_as_foma(self, mut rules: Vec<Rule>, table: &SymbolTable) -> Outcome {
        let lost = self.symbols_lost_in_foma(&rules, table)?;
        for mapping in rules.iter_mut().flat_map(|rule| &mut rule.mappings).filter(|_| !lost.is_empty()) {
            mapping.centre = self.optimize(without_first(&mapping.centre, &lost))?;
        }
        self.replace(&rules)
    }
}

fn without_first(centre: &Fst, lost: &[Symbol]) -> Fst {
    let mut rest = FstBuilder::new(centre.alphabet().clone());
    for state in centre.states() {
        rest.extend(centre.arcs(state).iter().copied().filter(|arc| state != 0 || !lost.contains(&arc.upper)));
        rest.end_state(centre.final_weight(state));
    }
    rest.finish()
}
