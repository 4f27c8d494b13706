//! A copy of a plan whose lexicons have only the entries that a few given strings could use.
//!
//! On the way from the root to a lexicon, each rule adds a sieve before the strings, and the lexicon is sifted through
//! them. The copy then runs the same operations on what is left. Only operations are copied in which more paths in
//! give more paths out, so the copy has every path for those strings, and no path that the original lacks. Any other
//! operation is run in full, and its result is sifted.

use std::rc::Rc;
use std::sync::Arc as Shared;

use hashbrown::{HashMap, HashSet};

use super::{Keep, NodeId, Op, Plan};
use crate::automaton::{Algebra, Fst, Side, Sieve, Sieves};
use crate::calculus::two_level::RuleSet;
use crate::operators::{Binary, Unary};

/// Beyond these, narrowing is no quicker than building the whole.
const MOST_BYTES_OF_STRINGS: usize = 1 << 20;
const MOST_BYTES_OF_A_PRODUCT: usize = 64 << 20;
/// Definitions that each use the last one twice would otherwise take for ever.
const MOST_VISITS: usize = 50_000;

/// Its methods give `None` if narrowing does not pay, or a step fails. Building the whole will then tell why.
struct Narrowing<'a> {
    plan: &'a mut Plan,
    /// By the index of each node that the plan had before.
    has_lexicon: Vec<bool>,
    joined_lexicons: HashMap<NodeId, Rc<Fst>>,
    sieves: Sieves,
    /// What `sieve_before` has given. Many cascades end in the same rules.
    known_sieves: HashMap<(NodeId, Side, Sieve), Sieve>,
    visits: usize,
}

impl Plan {
    /// The size of the entries of all lexicons.
    pub fn lexicon_bytes(&self) -> usize {
        let bytes = |op: &Op| if let Op::Lexicons(lexicons, _) = op { lexicons.value().bytes() } else { 0 };
        self.nodes.iter().map(|node| bytes(&node.op)).sum()
    }

    /// A node that has been run, and has the paths of `root` with one of the given strings on the given side.
    pub fn narrowed(&mut self, root: NodeId, wanted: Vec<(Side, Fst)>) -> Option<NodeId> {
        let mut narrowing = Narrowing::new(self);
        // Built in one run, they share the threads and their common steps.
        let ingredients = narrowing.ingredients(root);
        narrowing.plan.build_whole(&ingredients)?;
        let mut parts = Vec::new();
        for (side, strings) in wanted {
            let sieve = narrowing.sieves.add(strings, None);
            parts.push(narrowing.narrowed(root, side, sieve)?);
        }
        let union = self.chain(Binary::Union, parts, self.span(root));
        let union = self.regrouped(&[union])[0];
        self.value_of(union, Keep::Roots).ok().map(|_| union)
    }

    /// Gives each node its value, by the quickest order of work.
    fn build_whole(&mut self, nodes: &[NodeId]) -> Option<()> {
        let copies = self.regrouped(nodes);
        let values = self.evaluate(&copies, Keep::Roots).ok()?;
        self.values.extend(nodes.iter().copied().zip(values));
        Some(())
    }

    fn whole(&mut self, node: NodeId) -> Option<Shared<Fst>> {
        if !self.values.contains_key(&node) {
            self.build_whole(&[node])?;
        }
        self.values.get(&node).cloned()
    }

    fn algebra_within(&self, max_bytes: usize) -> Algebra {
        Algebra { max_bytes: max_bytes.min(self.algebra.max_bytes), ..self.algebra }
    }
}

fn is_composition(op: &Op) -> bool {
    matches!(op, Op::Binary(Binary::Compose) | Op::ComposePastFlags | Op::ComposeWithPlainFlags)
}

/// Whether the strings of the result are those of the inputs. Two-level rules keep only the upper ones.
fn keeps_strings(op: &Op) -> bool {
    let changes_flags = matches!(op, Op::Unary(Unary::EliminateFlags) | Op::EliminateFlag(_) | Op::StripFlags);
    changes_flags || matches!(op, Op::Binary(Binary::Union) | Op::TwoLevel(_) | Op::Weighted(_))
}

/// The places of a composition's inputs: the one that has `side` outside, and the other.
fn near_and_far(side: Side) -> (usize, usize) {
    if side == Side::Upper { (0, 1) } else { (1, 0) }
}

impl<'a> Narrowing<'a> {
    fn new(plan: &'a mut Plan) -> Self {
        let mut has_lexicon = Vec::new();
        for node in &plan.nodes {
            let is_inherited = node.inputs.iter().any(|input| has_lexicon[input.index()]);
            has_lexicon.push(is_inherited || matches!(node.op, Op::Lexicons(..)));
        }
        Narrowing {
            sieves: Sieves::new(plan.algebra_within(MOST_BYTES_OF_A_PRODUCT)),
            plan,
            has_lexicon,
            joined_lexicons: HashMap::new(),
            known_sieves: HashMap::new(),
            visits: 0,
        }
    }

    /// The nodes under `root` that have to be run in full, such as the single rules of a cascade.
    fn ingredients(&self, root: NodeId) -> Vec<NodeId> {
        let mut ingredients = Vec::new();
        let mut seen = HashSet::new();
        let mut pending = vec![root];
        while let Some(node) = pending.pop() {
            let op = self.plan.op(node);
            let has_lexicon = self.has_lexicon[node.index()];
            if is_composition(op) || (has_lexicon && (keeps_strings(op) || matches!(op, Op::Unary(Unary::Invert)))) {
                pending.extend(self.plan.inputs(node).iter().filter(|&&input| seen.insert(input)));
            } else if !matches!(op, Op::Lexicons(..)) {
                ingredients.push(node);
            }
        }
        ingredients
    }

    fn count_visit(&mut self) -> Option<()> {
        self.visits += 1;
        (self.visits < MOST_VISITS).then_some(())
    }

    fn narrowed(&mut self, node: NodeId, side: Side, sieve: Sieve) -> Option<NodeId> {
        if !self.has_lexicon[node.index()] {
            return Some(node);
        }
        self.count_visit()?;
        let op = self.plan.op(node).clone();
        let mut inputs = self.plan.inputs(node).to_vec();
        match &op {
            Op::Lexicons(..) => {
                let lexicon = self.joined(node)?;
                return self.sifted(&lexicon, node, side, sieve);
            }
            Op::TwoLevel(rules) if side == Side::Lower => return self.through_two_level(node, &rules.value(), sieve),
            _ if is_composition(&op) => {
                let (near, far) = near_and_far(side);
                inputs[near] = self.narrowed(inputs[near], side, sieve)?;
                if self.has_lexicon[inputs[far].index()] {
                    let before = self.sieve_before(inputs[near], side, sieve)?;
                    inputs[far] = self.narrowed(inputs[far], side, before)?;
                }
            }
            _ if keeps_strings(&op) => self.narrow_each(&mut inputs, side, sieve)?,
            Op::Unary(Unary::Invert) => self.narrow_each(&mut inputs, side.other(), sieve)?,
            _ => {
                let whole = self.plan.whole(node)?;
                return self.sifted(&whole, node, side, sieve);
            }
        }
        Some(self.plan.add_with_symbols(op, inputs, self.plan.symbols_of(node).to_vec(), self.plan.span(node)))
    }

    fn narrow_each(&mut self, nodes: &mut [NodeId], side: Side, sieve: Sieve) -> Option<()> {
        for node in nodes {
            *node = self.narrowed(*node, side, sieve)?;
        }
        Some(())
    }

    /// A node to stand for `node`, whose paths `fst` has.
    fn sifted(&mut self, fst: &Fst, node: NodeId, side: Side, sieve: Sieve) -> Option<NodeId> {
        let paths = self.sieves.sift(fst, side, sieve).ok()?;
        Some(self.plan.given(paths, self.plan.span(node)))
    }

    /// The surface forms become one more rule, which cuts the product short.
    fn through_two_level(&mut self, node: NodeId, rules: &RuleSet, sieve: Sieve) -> Option<NodeId> {
        let small = self.plan.algebra_within(MOST_BYTES_OF_STRINGS);
        let forms = self.sieves.strings(sieve, small, &self.plan.symbols).ok()?;
        let rules = rules.with_surface(&forms, small).ok()?;
        let algebra = self.plan.algebra_within(MOST_BYTES_OF_A_PRODUCT);
        let input = self.plan.inputs(node)[0];
        let paths = if matches!(self.plan.op(input), Op::Lexicons(..)) {
            algebra.apply_two_level(&*self.joined(input)?, &rules)
        } else {
            algebra.apply_two_level(&*self.plan.whole(input)?, &rules)
        };
        Some(self.plan.given(paths.ok()?, self.plan.span(node)))
    }

    /// The lexicons of a node as one automaton, which is not yet deterministic.
    fn joined(&mut self, node: NodeId) -> Option<Rc<Fst>> {
        if let Op::Lexicons(lexicons, root) = self.plan.op(node).clone()
            && !self.joined_lexicons.contains_key(&node)
        {
            let inputs = self.plan.inputs(node).to_vec();
            let embedded = self.plan.evaluate(&inputs, Keep::Roots).ok()?;
            let embedded: Vec<&Fst> = embedded.iter().map(|fst| &**fst).collect();
            let joined = self.plan.algebra.joined_lexicons(&lexicons.value(), root, &embedded).ok()?;
            self.joined_lexicons.insert(node, Rc::new(joined));
        }
        self.joined_lexicons.get(&node).cloned()
    }

    /// It lets through what `node` turns into strings on its `side` that get through `sieve`.
    /// Each rule has a sieve of its own, since composing rules with each other can cost far more.
    fn sieve_before(&mut self, node: NodeId, side: Side, sieve: Sieve) -> Option<Sieve> {
        self.count_visit()?;
        if let Some(&known) = self.known_sieves.get(&(node, side, sieve)) {
            return Some(known);
        }
        let before = if is_composition(self.plan.op(node)) {
            let (near, far) = near_and_far(side);
            let between = self.sieve_before(self.plan.inputs(node)[near], side, sieve)?;
            self.sieve_before(self.plan.inputs(node)[far], side, between)?
        } else {
            let rule = self.plan.whole(node)?;
            self.sieves.add(if side == Side::Lower { Fst::clone(&rule) } else { rule.inverted() }, Some(sieve))
        };
        self.known_sieves.insert((node, side, sieve), before);
        Some(before)
    }
}
