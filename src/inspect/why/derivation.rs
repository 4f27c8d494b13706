//! The entries and rules that make a form, found by going backwards from it.
//!
//! A stretch of the form is in focus. It is followed back through each rule, to see which steps made that stretch.

use std::ops::Range;

use super::finding::Step;
use super::tracer::{Relaxed, Structure, Tracer, first_string, is_written};
use crate::automaton::{Arc, Fst, Outcome, Side, Symbol};
use crate::calculus::two_level::RuleSet;
use crate::plan::NodeId;

pub struct TracedStep {
    pub step: Step,
    /// Whether it wrote or changed the stretch in focus.
    pub is_cause: bool,
    /// An entry otherwise.
    pub is_rule: bool,
}

impl TracedStep {
    fn of_entry(step: Step, is_cause: bool) -> TracedStep {
        TracedStep { step, is_cause, is_rule: false }
    }

    fn of_rule(step: Step, is_cause: bool) -> TracedStep {
        TracedStep { step, is_cause, is_rule: true }
    }
}

/// The word between two steps.
#[derive(Clone)]
struct Form {
    symbols: Vec<Symbol>,
    focus: Range<usize>,
}

impl Form {
    fn has_in_focus(&self, stretch: &Range<usize>) -> bool {
        !self.focus.is_empty() && stretch.start < self.focus.end && self.focus.start < stretch.end
    }

    fn part(&self, stretch: Range<usize>) -> Form {
        let within = |at: usize| at.clamp(stretch.start, stretch.end) - stretch.start;
        Form { focus: within(self.focus.start)..within(self.focus.end), symbols: self.symbols[stretch].to_vec() }
    }

    /// The form that `path` makes this one of, and for each arc whether it changes what is in focus.
    fn before(&self, path: &[Arc]) -> (Form, Vec<bool>) {
        let mut symbols = Vec::new();
        let mut focus = None;
        let mut changes = Vec::new();
        let mut written = 0;
        for arc in path {
            let (upper_start, lower_start) = (symbols.len(), written);
            symbols.extend(Some(arc.upper).filter(is_written));
            written += usize::from(is_written(&arc.lower));
            let is_in_focus = self.has_in_focus(&(lower_start..written));
            if is_in_focus {
                focus.get_or_insert(upper_start..0).end = symbols.len();
            }
            changes.push(is_in_focus && arc.upper != arc.lower);
        }
        (Form { symbols, focus: focus.unwrap_or(0..0) }, changes)
    }
}

impl Tracer<'_> {
    /// The steps from `analysis` to `form`. `focus` counts bytes of the form.
    pub fn derivation(&mut self, analysis: &str, form: &str, focus: Range<usize>) -> Outcome<Vec<TracedStep>> {
        let given = self.spellings(analysis)?;
        let wanted = self.spellings(form)?;
        let mut steps = Vec::new();
        let forms = self.image(self.grammar.root, &given, Side::Upper)?;
        if let Some(symbols) = first_string(&self.algebra().intersect(&forms, &wanted)?, Side::Lower) {
            let ends: Vec<usize> = (1..=symbols.len()).map(|count| self.spell(&symbols[..count]).len()).collect();
            let focus =
                ends.partition_point(|&end| end <= focus.start)..ends.partition_point(|&end| end < focus.end) + 1;
            self.retrace(self.grammar.root, &given, &Form { symbols, focus }, &mut steps)?;
        }
        steps.reverse();
        Ok(steps)
    }

    /// A string of `given` that `node` makes `output` of. The steps are added last first.
    fn retrace(
        &mut self,
        node: NodeId,
        given: &Fst,
        output: &Form,
        steps: &mut Vec<TracedStep>,
    ) -> Outcome<Option<Form>> {
        match self.structure_of(node) {
            Structure::Same(inner) => self.retrace(inner, given, output, steps),
            Structure::Cascade(first, second) => {
                let between = self.image(first, given, Side::Upper)?;
                let Some(middle) = self.retrace(second, &between, output, steps)? else { return Ok(None) };
                self.retrace(first, given, &middle, steps)
            }
            Structure::Choice(parts) => self.retrace_choice(node, &parts, given, output, steps),
            Structure::TwoLevel(lexicon, rules) => {
                let between = self.image(lexicon, given, Side::Upper)?;
                let Some(middle) = self.retrace_two_level((node, &rules), &between, output, steps)? else {
                    return Ok(None);
                };
                self.retrace(lexicon, given, &middle, steps)
            }
            Structure::Whole => self.retrace_whole(node, given, output, steps),
        }
    }

    fn retrace_choice(
        &mut self,
        node: NodeId,
        parts: &[NodeId],
        given: &Fst,
        output: &Form,
        steps: &mut Vec<TracedStep>,
    ) -> Outcome<Option<Form>> {
        let (algebra, wanted) = (self.algebra(), Fst::string(&output.symbols));
        for (index, &part) in parts.iter().enumerate() {
            if algebra.intersect(&self.image(part, given, Side::Upper)?, &wanted)?.is_empty() {
                continue;
            }
            let Some(span) = self.grammar.origins.alternatives.get(&node).and_then(|spans| spans[index]) else {
                return self.retrace(part, given, output, steps);
            };
            let mut inner = Vec::new();
            let input = self.retrace(part, given, output, &mut inner)?;
            // An alternative without parts would be told twice.
            inner.retain(|_| self.outlines.contains_key(&part));
            let is_cause = !output.focus.is_empty() && !inner.iter().any(|step| step.is_cause);
            steps.extend(inner.into_iter().chain([TracedStep::of_entry(self.entry_step(span, ""), is_cause)]));
            return Ok(input);
        }
        Ok(None)
    }

    fn retrace_two_level(
        &self,
        (node, rules): (NodeId, &RuleSet),
        given: &Fst,
        output: &Form,
        steps: &mut Vec<TracedStep>,
    ) -> Outcome<Option<Form>> {
        let all = self.algebra().apply_two_level(given, rules)?;
        let paths = self.limited(&all, &Fst::string(&output.symbols), Side::Lower)?;
        let Some(path) = paths.shortest_paths().next() else { return Ok(None) };
        let (input, changes) = output.before(&path.arcs);
        let pairs: Vec<_> = path.arcs.iter().map(|arc| (arc.upper, arc.lower)).collect();
        let licences = rules.licences(&pairs);
        let step = self.step(self.grammar.plan.span(node), "the two-level rules", &self.change(&input, output));
        steps.push(TracedStep::of_rule(step, changes.contains(&true) && !licences.iter().any(|&(at, _)| changes[at])));
        for (at, rule) in licences.into_iter().rev() {
            let [upper, lower] = [pairs[at].0, pairs[at].1]
                .map(|symbol| if symbol == Symbol::EPSILON { "0".into() } else { self.spell(&[symbol]) });
            let step = self.rule_step(self.grammar.origins.rules[&node][rule], &format!("{upper}:{lower}"));
            steps.push(TracedStep::of_rule(step, changes[at]));
        }
        Ok(Some(input))
    }

    fn retrace_whole(
        &mut self,
        node: NodeId,
        given: &Fst,
        output: &Form,
        steps: &mut Vec<TracedStep>,
    ) -> Outcome<Option<Form>> {
        let wanted = Fst::string(&output.symbols);
        let paths = self.limited(&self.limited(&self.values[&node], given, Side::Upper)?, &wanted, Side::Lower)?;
        let has_entries = self.lexicon_of(node).is_some();
        if !has_entries && !self.limited(&paths, &wanted, Side::Upper)?.is_empty() {
            return Ok(Some(output.clone()));
        }
        let Some(path) = paths.shortest_paths().next() else { return Ok(None) };
        let (input, changes) = output.before(&path.arcs);
        if has_entries {
            self.retrace_entries(node, &input, output, steps)?;
        } else {
            steps
                .push(TracedStep::of_rule(self.node_step(node, &self.change(&input, output)), changes.contains(&true)));
        }
        Ok(Some(input))
    }

    fn retrace_entries(
        &mut self,
        node: NodeId,
        input: &Form,
        output: &Form,
        steps: &mut Vec<TracedStep>,
    ) -> Outcome<()> {
        let word = (&input.symbols[..], Some(&output.symbols[..]));
        let Some(walk) = self.lexicon_of(node).map(|lexicon| self.best_walk(lexicon, word)) else { return Ok(()) };
        // A part of the word may need a flag that an earlier part has set, so failures count only when they are sought.
        if let (Relaxed::Flags, Some((flag, Some(span)))) = (&self.relaxed, walk.position.failed) {
            steps.push(TracedStep::of_entry(self.step(span, &self.spell(&[flag]), "fails here"), false));
        }
        for used in walk.used.into_iter().rev() {
            let earlier = steps.len();
            if let Some(inner) = used.embedded.filter(|inner| self.outlines.contains_key(inner)) {
                self.retrace(inner, &Fst::string(&input.symbols[used.upper]), &output.part(used.lower.clone()), steps)?;
            }
            let is_cause = !used.lower.is_empty()
                && output.has_in_focus(&used.lower)
                && !steps[earlier..].iter().any(|step| step.is_cause);
            steps.extend(used.span.map(|span| TracedStep::of_entry(self.entry_step(span, ""), is_cause)));
        }
        Ok(())
    }

    fn change(&self, input: &Form, output: &Form) -> String {
        format!("{} → {}", self.spell(&input.symbols), self.spell(&output.symbols))
    }
}
