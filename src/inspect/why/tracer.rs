//! Passes a word's forms through the plan, one lexicon or rule at a time.
//!
//! Flags are obeyed within each lexicon, and are not seen by rules.

use std::sync::Arc;

use hashbrown::{HashMap, HashSet};

use super::finding::Step;
use super::outline::{Outlines, outlines};
use crate::Error;
use crate::automaton::{Algebra, FlagMode, Fst, Outcome, Side, Symbol, SymbolTable};
use crate::calculus::two_level::RuleSet;
use crate::compile::{Grammar, TracedLexicon};
use crate::diagnostic::Span;
use crate::operators::{Binary, Rebuild, Unary};
use crate::plan::{Keep, NodeId, Op};

/// A union of more parts is a word list, and is looked at as a whole.
const MAX_CHOICES: usize = 1000;

/// How a node is looked into.
pub enum Structure {
    Cascade(NodeId, NodeId),
    Choice(Vec<NodeId>),
    /// It has the same strings as its input.
    Same(NodeId),
    /// A lexicon, and the rules over it.
    TwoLevel(NodeId, Arc<RuleSet>),
    /// It is computed, and used as it is.
    Whole,
}

/// Rules that are set aside, to see whether they are what stops a word.
#[derive(Clone)]
pub enum Relaxed {
    Nothing,
    /// A node, and what stands in for it.
    Replace(NodeId, Arc<Fst>),
    TwoLevel(NodeId, Span),
    AllTwoLevel,
    Flags,
}

/// A node that the word has come to.
pub struct Visit {
    pub node: NodeId,
    pub given: Fst,
    /// Whether anything came out.
    pub has_passed: bool,
}

/// What a whole node has made of some strings.
struct Image {
    side: Side,
    given: Fst,
    result: Fst,
}

pub struct Tracer<'g> {
    pub grammar: &'g mut Grammar,
    /// Of the nodes that are used whole, and of the networks in their entries.
    pub values: HashMap<NodeId, Arc<Fst>>,
    pub outlines: Outlines,
    pub relaxed: Relaxed,
    pub visits: Vec<Visit>,
    images: HashMap<NodeId, Vec<Image>>,
}

impl<'g> Tracer<'g> {
    pub fn structure_of(&self, node: NodeId) -> Structure {
        let Grammar { plan, origins, .. } = &*self.grammar;
        let is_compound = |&input: &NodeId| {
            origins.lexicons.contains_key(&input) || !matches!(plan.op(input), Op::Paths(_) | Op::Any)
        };
        match (plan.op(node), plan.inputs(node)) {
            (Op::Binary(Binary::Compose) | Op::ComposePastFlags | Op::ComposeWithPlainFlags, &[first, second]) => {
                Structure::Cascade(first, second)
            }
            (Op::Binary(Binary::Union), inputs) if inputs.len() < MAX_CHOICES && inputs.iter().any(is_compound) => {
                Structure::Choice(inputs.to_vec())
            }
            (Op::Network(edges, start, end), inputs)
                if start != end && edges.iter().all(|edge| *edge == (*start, *end)) =>
            {
                Structure::Choice(inputs.to_vec())
            }
            (
                Op::Unary(Unary::EliminateFlags)
                | Op::EliminateFlag(_)
                | Op::Weighted(_)
                | Op::Rebuild(Rebuild::TwoSidedFlags),
                &[inner],
            ) => Structure::Same(inner),
            (Op::TwoLevel(rules), &[lexicon]) => Structure::TwoLevel(lexicon, rules.value()),
            _ => Structure::Whole,
        }
    }

    pub fn new(grammar: &'g mut Grammar) -> Result<Tracer<'g>, Error> {
        let mut tracer = Tracer {
            outlines: outlines(grammar),
            grammar,
            values: HashMap::new(),
            relaxed: Relaxed::Nothing,
            visits: Vec::new(),
            images: HashMap::new(),
        };
        let wholes = tracer.whole_nodes();
        let values = tracer.grammar.plan.evaluate(&wholes, Keep::Roots);
        let values = values.map_err(|report| tracer.grammar.failure(report))?;
        tracer.values = wholes.into_iter().zip(values).collect();
        Ok(tracer)
    }

    fn whole_nodes(&self) -> Vec<NodeId> {
        let mut seen = HashSet::new();
        let mut pending = vec![self.grammar.root];
        let mut wholes = Vec::new();
        while let Some(node) = pending.pop() {
            match self.structure_of(node) {
                _ if !seen.insert(node) => {}
                Structure::Cascade(first, second) => pending.extend([first, second]),
                Structure::Choice(parts) => pending.extend(parts),
                Structure::Same(inner) | Structure::TwoLevel(inner, _) => pending.push(inner),
                Structure::Whole if self.lexicon_of(node).is_some() => {
                    let embedded = self.grammar.plan.inputs(node);
                    wholes.extend(embedded.iter().chain([&node]));
                    pending.extend(embedded.iter().filter(|input| self.outlines.contains_key(*input)));
                }
                Structure::Whole => wholes.push(node),
            }
        }
        wholes
    }

    pub fn algebra(&self) -> Algebra {
        self.grammar.plan.algebra
    }

    pub fn symbols(&self) -> &SymbolTable {
        &self.grammar.plan.symbols
    }
}

pub fn is_written(symbol: &Symbol) -> bool {
    *symbol != Symbol::EPSILON && !symbol.is_flag()
}

pub fn first_string(fst: &Fst, side: Side) -> Option<Vec<Symbol>> {
    Some(fst.shortest_paths().next()?.arcs.iter().map(|arc| arc.on(side)).filter(is_written).collect())
}

impl Tracer<'_> {
    pub fn spell(&self, symbols: &[Symbol]) -> String {
        symbols.iter().map(|&symbol| if symbol.is_wildcard() { "?" } else { self.symbols().name(symbol) }).collect()
    }

    /// Every way to cut `text` into symbols.
    pub fn spellings(&mut self, text: &str) -> Outcome {
        self.algebra().spellings(&[text], &mut self.grammar.plan.symbols)
    }

    /// The paths of `fst` that have a string of `language` on `side`, and whose flags pass.
    pub fn limited(&self, fst: &Fst, language: &Fst, side: Side) -> Outcome {
        let algebra = self.algebra();
        let (first, second) = if side == Side::Upper { (language, fst) } else { (fst, language) };
        let paths = algebra.compose(first, second, FlagMode::Skipped)?;
        if let Relaxed::Flags = self.relaxed {
            return algebra.strip_flags(&paths);
        }
        let used = paths.used_symbols();
        let paths = if paths.has_wildcards() { paths } else { paths.with_alphabet(used) };
        algebra.eliminate_flags(&paths, None, self.symbols(), self.grammar.plan.dialect)
    }

    fn rules_in_force(&self, node: NodeId, rules: &RuleSet) -> RuleSet {
        match &self.relaxed {
            Relaxed::AllTwoLevel => rules.without(|_| true),
            Relaxed::TwoLevel(relaxed, name) if *relaxed == node => {
                rules.without(|rule| self.grammar.origins.rules[&node][rule] == *name)
            }
            _ => rules.without(|_| false),
        }
    }

    /// What `node` makes of the strings of `given`, which stand on `side`.
    pub fn image(&mut self, node: NodeId, given: &Fst, side: Side) -> Outcome {
        let algebra = self.algebra();
        if given.is_empty() {
            return Ok(Fst::empty());
        }
        let (result, given) = match self.structure_of(node) {
            Structure::Same(inner) => return self.image(inner, given, side),
            Structure::Cascade(first, second) => {
                let (near, far) = if side == Side::Upper { (first, second) } else { (second, first) };
                let between = self.image(near, given, side)?;
                return self.image(far, &between, side);
            }
            Structure::Choice(parts) => {
                let images =
                    parts.into_iter().map(|part| self.image(part, given, side)).collect::<Outcome<Vec<Fst>>>()?;
                return algebra.union(&images.iter().collect::<Vec<_>>());
            }
            Structure::TwoLevel(lexicon, rules) if side == Side::Lower => {
                let all_pairs = algebra.apply_two_level(&Fst::universal(), &self.rules_in_force(node, &rules))?;
                let between = algebra.language(&self.limited(&all_pairs, given, side)?, Side::Upper)?;
                return self.image(lexicon, &between, side);
            }
            Structure::TwoLevel(lexicon, rules) => {
                let between = self.image(lexicon, given, side)?;
                let paths = algebra.apply_two_level(&between, &self.rules_in_force(node, &rules))?;
                (algebra.language(&paths, Side::Lower)?, between)
            }
            Structure::Whole => (self.image_of_whole(node, given, side)?, given.clone()),
        };
        if !given.is_empty() {
            self.visits.push(Visit { node, given, has_passed: !result.is_empty() });
        }
        Ok(result)
    }

    fn image_of_whole(&mut self, node: NodeId, given: &Fst, side: Side) -> Outcome {
        let image = |fst: &Fst| self.algebra().language(&self.limited(fst, given, side)?, side.other());
        match &self.relaxed {
            Relaxed::Replace(relaxed, stand_in) if *relaxed == node => return image(stand_in),
            Relaxed::Flags => return image(&self.values[&node]),
            _ => {}
        }
        let mut known_images = self.images.get(&node).into_iter().flatten();
        if let Some(known) = known_images.find(|known| known.side == side && known.given == *given) {
            return Ok(known.result.clone());
        }
        let result = image(&self.values[&node])?;
        self.images.entry(node).or_default().push(Image { side, given: given.clone(), result: result.clone() });
        Ok(result)
    }

    /// The written entries of a node, or its outline.
    pub fn lexicon_of(&self, node: NodeId) -> Option<&TracedLexicon> {
        self.grammar.origins.lexicons.get(&node).or_else(|| self.outlines.get(&node)?.as_ref())
    }

    pub fn entry_step(&self, span: Span, effect: &str) -> Step {
        self.step(span, &self.grammar.reports.sources.excerpt(span), effect)
    }

    pub fn step(&self, span: Span, source: &str, effect: &str) -> Step {
        let place = self.grammar.reports.sources.place(span);
        Step { file: Some(place.file.into()), line: Some(place.line), source: source.into(), effect: effect.into() }
    }

    pub fn node_step(&self, node: NodeId, effect: &str) -> Step {
        let span = self.grammar.plan.span(node);
        let written = self.grammar.reports.sources.excerpt(span);
        self.step(span, self.grammar.plan.name_of(node).unwrap_or(&written), effect)
    }

    pub fn rule_step(&self, name: Span, effect: &str) -> Step {
        self.step(name, &format!("\"{}\"", self.grammar.reports.sources.excerpt(name)), effect)
    }
}
