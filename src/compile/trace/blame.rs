//! Finds what stops a word: the place where its forms run out, or the one rule without which it would come through.

use super::{Relaxed, Shape, Step, Tracer, first_string};
use crate::automaton::{Arc, Fst, Outcome, Side, TooLarge};
use crate::compile::plan::{NodeId, Op};

const CANDIDATES: usize = 40;

impl Tracer<'_, '_> {
    /// Why `analysis` has no form, or not `form`. Empty if nothing in particular is to blame.
    pub fn obstacles(&mut self, analyses: &[String], form: Option<&str>) -> Outcome<Vec<String>> {
        let algebra = self.session.algebra;
        let spelt = analyses.iter().map(|analysis| self.spellings(analysis)).collect::<Outcome<Vec<Fst>>>()?;
        let given = algebra.union(&spelt.iter().collect::<Vec<_>>())?;
        let wanted = form.map_or(Ok(Fst::universal()), |form| self.spellings(form))?;
        self.visits.clear();
        self.image(self.root, &given, Side::Upper)?;
        let visits = std::mem::take(&mut self.visits);

        let mut found = Vec::new();
        let nodes: indexmap::IndexSet<NodeId> = visits.iter().map(|visit| visit.0).collect();
        for node in nodes {
            for relaxed in self.relaxations(node)? {
                self.relaxed = relaxed.clone();
                let forms = self.image(self.root, &given, Side::Upper);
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

    fn relaxations(&mut self, node: NodeId) -> Outcome<Vec<Relaxed>> {
        if let Shape::TwoLevel(..) = self.session.shape_of(node) {
            let names: indexmap::IndexSet<_> = self.session.origins.rules[&node].iter().copied().collect();
            return Ok(names.into_iter().map(|name| Relaxed::TwoLevel(node, name)).collect());
        }
        let Some(loose) = self.session.plan.loosened(node) else { return Ok(Vec::new()) };
        Ok(vec![Relaxed::Replace(node, self.session.evaluate(&[loose], false).map_err(|_| TooLarge)?.remove(0))])
    }

    /// The rules that let nothing through, or else the lexicon that read furthest.
    fn dead_ends(&self, visits: &[(NodeId, Fst, bool)]) -> Vec<String> {
        let is_lexicon = |node: NodeId| self.lexicon_of(node).is_some();
        let stuck = || {
            visits
                .iter()
                .filter(|visit| !visit.2)
                .filter_map(|(node, given, _)| Some((*node, first_string(given, Side::Upper)?)))
        };
        if !visits.iter().any(|visit| visit.2 && is_lexicon(visit.0))
            && let Some(end) =
                stuck().filter(|visit| is_lexicon(visit.0)).map(|(node, input)| self.dead_end(&[node], &input)).max()
        {
            return end.lines;
        }
        let is_rule = |node: NodeId| !is_lexicon(node) && !matches!(self.session.plan.op(node), Op::Paths(_));
        stuck()
            .filter(|visit| is_rule(visit.0))
            .map(|(node, input)| self.node_step(node, &format!("rejects {}", self.spell(&input))))
            .take(5)
            .collect()
    }

    /// The analyses that `form` would have if no two-level rule held.
    pub fn analyses_without_rules(&mut self, form: &str) -> Vec<String> {
        if self.session.origins.rules.is_empty() {
            return Vec::new();
        }
        self.relaxed = Relaxed::AllTwoLevel;
        let analyses = self.spellings(form).and_then(|given| self.image(self.root, &given, Side::Lower));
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
    pub fn despite_flags(&mut self, form: &str) -> Outcome<Option<(String, Vec<Step>)>> {
        if !self.session.plan.symbols.all().iter().any(|symbol| symbol.is_flag()) {
            return Ok(None);
        }
        self.relaxed = Relaxed::Flags;
        let found = self.derivation_of_any(form);
        self.relaxed = Relaxed::Nothing;
        found
    }

    fn derivation_of_any(&mut self, form: &str) -> Outcome<Option<(String, Vec<Step>)>> {
        let root = self.session.plan.ignoring_eliminated_flags(self.root);
        let whole = self.session.evaluate(&[root], false).map_err(|_| TooLarge)?.remove(0);
        let wanted = self.spellings(form)?;
        let Some(symbols) = first_string(&self.limited(&whole, &wanted, Side::Lower)?, Side::Upper) else {
            return Ok(None);
        };
        let analysis = self.spell(&symbols);
        let steps = self.derivation(&analysis, form, 0..0)?;
        Ok(Some((analysis, steps)))
    }
}
