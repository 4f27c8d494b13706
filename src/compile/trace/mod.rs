//! Follows a word through the plan, for `why`.
//!
//! Cascades and unions are never built: the word's few forms are passed through their lexicons and rules one by one.
//! Flags are obeyed within each lexicon, and are not seen by rules.

mod blame;
mod derivation;
mod entries;
mod origins;
mod outline;
mod walk;

use std::sync::Arc;

use hashbrown::HashSet;

use crate::automaton::Nfa;

pub use derivation::Step;
use hashbrown::HashMap;
pub use origins::{Origins, TracedLexicon};

use super::Session;
use super::plan::{NodeId, Op};
use crate::automaton::{FlagMode, Fst, Outcome, Side, Symbol};
use crate::calculus::two_level::RuleSet;
use crate::diagnostic::{Reported, Span};
use crate::syntax::regex::{Binary, Unary};
use crate::syntax::script::Rebuild;

/// How a node is looked into.
enum Shape {
    Cascade(NodeId, NodeId),
    Choice(Vec<NodeId>),
    Same(NodeId),
    TwoLevel(NodeId, Arc<RuleSet>),
    Whole,
}

/// Rules that are set aside, to see whether they are what stops a word.
#[derive(Clone)]
enum Relaxed {
    Nothing,
    /// A node, and what stands in for it.
    Replace(NodeId, Arc<Fst>),
    TwoLevel(NodeId, Span),
    AllTwoLevel,
    Flags,
}

pub struct Tracer<'s, 'o> {
    session: &'s mut Session<'o>,
    root: NodeId,
    values: HashMap<NodeId, Arc<Fst>>,
    outlines: HashMap<NodeId, Option<TracedLexicon>>,
    images: HashMap<NodeId, Vec<(Side, Fst, Fst)>>,
    relaxed: Relaxed,
    /// The nodes that the word has come to, each with what it was given and whether anything came out.
    visits: Vec<(NodeId, Fst, bool)>,
}

impl<'o> Session<'o> {
    fn shape_of(&self, node: NodeId) -> Shape {
        let is_compound = |&input: &NodeId| {
            self.origins.lexicons.contains_key(&input) || !matches!(self.plan.op(input), Op::Paths(_) | Op::Any)
        };
        match (self.plan.op(node), self.plan.inputs(node)) {
            (Op::Binary(Binary::Compose) | Op::ComposePastFlags, &[first, second]) => Shape::Cascade(first, second),
            (Op::Binary(Binary::Union), inputs) if inputs.len() < 1000 && inputs.iter().any(is_compound) => {
                Shape::Choice(inputs.to_vec())
            }
            (Op::Network(edges, start, end), inputs)
                if start != end && edges.iter().all(|edge| *edge == (*start, *end)) =>
            {
                Shape::Choice(inputs.to_vec())
            }
            (
                Op::Unary(Unary::EliminateFlags)
                | Op::EliminateFlag(_)
                | Op::Weighted(_)
                | Op::Rebuild(Rebuild::TwoSidedFlags),
                &[inner],
            ) => Shape::Same(inner),
            (Op::TwoLevel(rules), &[lexicon]) => Shape::TwoLevel(lexicon, rules.value()),
            _ => Shape::Whole,
        }
    }

    pub fn tracer(&mut self, root: NodeId) -> Reported<Tracer<'_, 'o>> {
        let (mut seen, mut pending, mut wholes) = (HashSet::new(), vec![root], Vec::new());
        let outlines = self.outlines();
        while let Some(node) = pending.pop() {
            match self.shape_of(node) {
                _ if !seen.insert(node) => {}
                Shape::Cascade(first, second) => pending.extend([first, second]),
                Shape::Choice(parts) => pending.extend(parts),
                Shape::Same(inner) | Shape::TwoLevel(inner, _) => pending.push(inner),
                Shape::Whole
                    if self.origins.lexicons.contains_key(&node)
                        || outlines.get(&node).is_some_and(Option::is_some) =>
                {
                    wholes.extend(self.plan.inputs(node).iter().chain([&node]));
                    pending.extend(self.plan.inputs(node).iter().filter(|input| outlines.contains_key(*input)));
                }
                Shape::Whole => wholes.push(node),
            }
        }
        let values = wholes.iter().copied().zip(self.evaluate(&wholes, false)?).collect();
        Ok(Tracer {
            session: self,
            root,
            values,
            outlines,
            images: HashMap::new(),
            relaxed: Relaxed::Nothing,
            visits: Vec::new(),
        })
    }
}

fn is_written(symbol: &Symbol) -> bool {
    *symbol != Symbol::EPSILON && !symbol.is_flag()
}

fn first_string(fst: &Fst, side: Side) -> Option<Vec<Symbol>> {
    Some(fst.shortest_paths().next()?.arcs.iter().map(|arc| arc.on(side)).filter(is_written).collect())
}

impl Tracer<'_, '_> {
    fn spell(&self, symbols: &[Symbol]) -> String {
        symbols
            .iter()
            .map(|&symbol| if symbol.is_wildcard() { "?" } else { self.session.plan.symbols.name(symbol) })
            .collect()
    }

    /// Every way to cut `text` into symbols.
    fn spellings(&mut self, text: &str) -> Outcome {
        let symbols = &mut self.session.plan.symbols;
        symbols.letters(text);
        let mut nfa = Nfa::default();
        (0..text.len()).for_each(|_| _ = nfa.add_state());
        nfa.set_final(text.len() as u32, 0.0);
        for &symbol in symbols.all().iter().filter(|symbol| !symbol.is_reserved() && !symbol.is_flag()) {
            let name = symbols.name(symbol);
            for (at, _) in text.char_indices().filter(|&(at, _)| text[at..].starts_with(name)) {
                nfa.add_arc(at as u32, crate::automaton::Arc::new(symbol, symbol, (at + name.len()) as u32));
            }
        }
        let fst = nfa.finish(Default::default());
        let alphabet = fst.used_symbols();
        self.session.algebra.optimize(fst.with_alphabet(alphabet))
    }

    /// The paths of `fst` that have a string of `language` on `side`, and whose flags pass.
    fn limited(&self, fst: &Fst, language: &Fst, side: Side) -> Outcome {
        let Session { algebra, plan, dialect, .. } = &*self.session;
        let (first, second) = if side == Side::Upper { (language, fst) } else { (fst, language) };
        let paths = algebra.compose(first, second, FlagMode::Skipped)?;
        if let Relaxed::Flags = self.relaxed {
            return algebra.strip_flags(&paths);
        }
        let used = paths.used_symbols();
        let paths = if paths.has_wildcards() { paths } else { paths.with_alphabet(used) };
        algebra.eliminate_flags(&paths, None, &plan.symbols, *dialect)
    }

    fn rules_in_force(&self, node: NodeId, rules: &RuleSet) -> RuleSet {
        match &self.relaxed {
            Relaxed::AllTwoLevel => rules.without(|_| true),
            Relaxed::TwoLevel(relaxed, name) if *relaxed == node => {
                rules.without(|rule| self.session.origins.rules[&node][rule] == *name)
            }
            _ => rules.without(|_| false),
        }
    }

    /// What `node` makes of the strings of `given`, which stand on `side`.
    fn image(&mut self, node: NodeId, given: &Fst, side: Side) -> Outcome {
        let algebra = self.session.algebra;
        if given.is_empty() {
            return Ok(Fst::empty());
        }
        let (result, given) = match self.session.shape_of(node) {
            Shape::Same(inner) => return self.image(inner, given, side),
            Shape::Cascade(first, second) => {
                let (near, far) = if side == Side::Upper { (first, second) } else { (second, first) };
                let between = self.image(near, given, side)?;
                return self.image(far, &between, side);
            }
            Shape::Choice(parts) => {
                let images =
                    parts.into_iter().map(|part| self.image(part, given, side)).collect::<Outcome<Vec<Fst>>>()?;
                return algebra.union(&images.iter().collect::<Vec<_>>());
            }
            Shape::TwoLevel(lexicon, rules) if side == Side::Lower => {
                let all_pairs = algebra.apply_two_level(&Fst::universal(), &self.rules_in_force(node, &rules))?;
                let between = algebra.language(&self.limited(&all_pairs, given, side)?, Side::Upper)?;
                return self.image(lexicon, &between, side);
            }
            Shape::TwoLevel(lexicon, rules) => {
                let between = self.image(lexicon, given, side)?;
                (
                    algebra.language(
                        &algebra.apply_two_level(&between, &self.rules_in_force(node, &rules))?,
                        Side::Lower,
                    )?,
                    between,
                )
            }
            Shape::Whole => (self.image_of_whole(node, given, side)?, given.clone()),
        };
        if !given.is_empty() {
            self.visits.push((node, given, !result.is_empty()));
        }
        Ok(result)
    }

    fn image_of_whole(&mut self, node: NodeId, given: &Fst, side: Side) -> Outcome {
        let image = |fst: &Fst| self.session.algebra.language(&self.limited(fst, given, side)?, side.other());
        match &self.relaxed {
            Relaxed::Replace(relaxed, stand_in) if *relaxed == node => return image(stand_in),
            Relaxed::Flags => return image(&self.values[&node]),
            _ => {}
        }
        if let Some(known) =
            self.images.get(&node).into_iter().flatten().find(|known| known.0 == side && known.1 == *given)
        {
            return Ok(known.2.clone());
        }
        let result = image(&self.values[&node])?;
        self.images.entry(node).or_default().push((side, given.clone(), result.clone()));
        Ok(result)
    }

    /// The written entries of a node, or its outline.
    fn lexicon_of(&self, node: NodeId) -> Option<&TracedLexicon> {
        self.session.origins.lexicons.get(&node).or_else(|| self.outlines.get(&node)?.as_ref())
    }

    fn entry_step(&self, span: Span, effect: &str) -> String {
        self.step(span, &self.session.sources.excerpt(span), effect)
    }

    fn step(&self, span: Span, what: &str, effect: &str) -> String {
        format!("{}  {what}  {effect}", self.session.sources.locate(span)).trim_end().to_owned()
    }

    fn node_step(&self, node: NodeId, effect: &str) -> String {
        let span = self.session.plan.span(node);
        let written = self.session.sources.excerpt(span);
        self.step(span, self.session.plan.name_of(node).unwrap_or(&written), effect)
    }

    fn rule_step(&self, name: Span, effect: &str) -> String {
        self.step(name, &format!("\"{}\"", self.session.sources.excerpt(name)), effect)
    }
}
