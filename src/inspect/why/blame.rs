//! Finds what stops a word: the place where its forms run out, or the one rule without which it would come through.

use indexmap::IndexSet;

use super::derivation::TracedStep;
use super::entries::DeadEnd;
use super::finding::Step;
use super::tracer::{Relaxed, Structure, Tracer, Visit, first_string};
use crate::Error;
use crate::automaton::{Arc, Fst, Outcome, Side};
use crate::compile::Grammar;
use crate::plan::{NodeId, Op};

const SHOWN_RULES: usize = 5;

const CANDIDATES: usize = 40;

/// Why each of these analyses has no form.
pub fn obstacles_of(grammar: &mut Grammar, analyses: &[&str]) -> Result<Vec<Vec<Step>>, Error> {
    if analyses.is_empty() {
        return Ok(Vec::new());
    }
    let mut tracer = Tracer::new(grammar)?;
    analyses.iter().map(|&analysis| tracer.obstacles(&[analysis.to_owned()], None)).collect()
}

impl Tracer<'_> {
    /// Why `analysis` has no form, or not `form`. Empty if nothing in particular is to blame.
    pub fn obstacles(&mut self, analyses: &[String], form: Option<&str>) -> Result<Vec<Step>, Error> {
        let algebra = self.algebra();
        let spelt = analyses.iter().map(|analysis| self.spellings(analysis)).collect::<Outcome<Vec<Fst>>>()?;
        let given = algebra.union(&spelt.iter().collect::<Vec<_>>())?;
        let wanted = form.map_or(Ok(Fst::universal()), |form| self.spellings(form))?;
        self.visits.clear();
        self.image(self.grammar.root, &given, Side::Upper)?;
        let visits = std::mem::take(&mut self.visits);

        let mut found = Vec::new();
        let nodes: IndexSet<NodeId> = visits.iter().map(|visit| visit.node).collect();
        for node in nodes {
            for relaxed in self.relaxations(node)? {
                self.relaxed = relaxed.clone();
                let forms = self.image(self.grammar.root, &given, Side::Upper);
                self.relaxed = Relaxed::Nothing;
                // A rule without its contexts can give too many forms, which clears it.
                if forms.and_then(|forms| algebra.intersect(&forms, &wanted)).is_ok_and(|forms| !forms.is_empty()) {
                    found.push(match relaxed {
                        Relaxed::TwoLevel(_, name) => self.rule_step(name, "stops it"),
                        _ => self.node_step(node, "would give it, if it applied in other contexts"),
                    });
                }
            }
        }
        if found.is_empty() && form.is_none() {
            found = self.dead_ends(&visits);
        }
        Ok(found)
    }

    fn relaxations(&mut self, node: NodeId) -> Result<Vec<Relaxed>, Error> {
        if let Structure::TwoLevel(..) = self.structure_of(node) {
            let names: IndexSet<_> = self.grammar.origins.rules[&node].iter().copied().collect();
            return Ok(names.into_iter().map(|name| Relaxed::TwoLevel(node, name)).collect());
        }
        let Some(loose) = self.grammar.plan.loosened(node) else { return Ok(Vec::new()) };
        Ok(vec![Relaxed::Replace(node, self.grammar.value_of(loose)?)])
    }

    /// The rules that let nothing through, or else the lexicon that read furthest.
    fn dead_ends(&self, visits: &[Visit]) -> Vec<Step> {
        let is_lexicon = |node: NodeId| self.lexicon_of(node).is_some();
        let failed = visits.iter().filter(|visit| !visit.has_passed);
        let stuck = failed.filter_map(|visit| Some((visit.node, first_string(&visit.given, Side::Upper)?)));
        let (in_lexicons, in_rules): (Vec<_>, Vec<_>) = stuck.partition(|(node, _)| is_lexicon(*node));
        let has_passed_a_lexicon = visits.iter().any(|visit| visit.has_passed && is_lexicon(visit.node));
        if !has_passed_a_lexicon && !in_lexicons.is_empty() {
            return DeadEnd::most_telling(in_lexicons.iter().map(|(node, input)| self.dead_end(&[*node], input))).steps;
        }
        in_rules
            .iter()
            .filter(|(node, _)| !matches!(self.grammar.plan.op(*node), Op::Paths(_)))
            .map(|(node, input)| self.node_step(*node, &format!("rejects {}", self.spell(input))))
            .take(SHOWN_RULES)
            .collect()
    }

    /// The analyses that `form` would have if no two-level rule held.
    pub fn analyses_without_rules(&mut self, form: &str) -> Vec<String> {
        if self.grammar.origins.rules.is_empty() {
            return Vec::new();
        }
        self.relaxed = Relaxed::AllTwoLevel;
        let analyses = self.spellings(form).and_then(|given| self.image(self.grammar.root, &given, Side::Lower));
        self.relaxed = Relaxed::Nothing;
        let spell = |arcs: &[Arc]| self.spell(&arcs.iter().map(|arc| arc.upper).collect::<Vec<_>>());
        analyses
            .unwrap_or_else(|_| Fst::empty())
            .shortest_paths()
            .take(CANDIDATES)
            .map(|path| spell(&path.arcs))
            .collect()
    }

    /// An analysis that `form` would have if no flag were obeyed, and its derivation, which names the flag that fails.
    pub fn despite_flags(&mut self, form: &str) -> Result<Option<(String, Vec<TracedStep>)>, Error> {
        if !self.symbols().all().iter().any(|symbol| symbol.is_flag()) {
            return Ok(None);
        }
        self.relaxed = Relaxed::Flags;
        let found = self.derivation_of_any(form);
        self.relaxed = Relaxed::Nothing;
        found
    }

    fn derivation_of_any(&mut self, form: &str) -> Result<Option<(String, Vec<TracedStep>)>, Error> {
        let root = self.grammar.plan.ignoring_eliminated_flags(self.grammar.root);
        let whole = self.grammar.value_of(root)?;
        let wanted = self.spellings(form)?;
        let Some(symbols) = first_string(&self.limited(&whole, &wanted, Side::Lower)?, Side::Upper) else {
            return Ok(None);
        };
        let analysis = self.spell(&symbols);
        let steps = self.derivation(&analysis, form, 0..0)?;
        Ok(Some((analysis, steps)))
    }
}
