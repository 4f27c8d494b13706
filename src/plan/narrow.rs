//! A copy of a plan whose lexicons have only the entries that a few given strings could use.
//!
//! The strings are passed from one side through the rules, to learn what each lexicon may be asked. The copy then runs
//! the same operations on the narrowed lexicons. Only operations are copied in which more paths in give more paths out,
//! so the copy has every path for those strings, and no path that the original lacks.

use hashbrown::HashMap;

use super::{Keep, NodeId, Op, Plan, Shared};
use crate::automaton::{Algebra, Fst, Side};
use crate::operators::{Binary, Unary};
use crate::support::fingerprint::Fingerprint;

/// Strings that grow beyond this on their way through the rules no longer narrow anything.
const MOST_BYTES_OF_STRINGS: usize = 4 << 20;
const MOST_BYTES_OF_A_LEXICON: usize = 32 << 20;
/// Definitions that each use the last one twice would otherwise take for ever.
const MOST_VISITS: usize = 5000;

/// Its methods give `None` if narrowing does not pay, or a step fails. Building the whole will then tell why.
struct Narrowing<'a> {
    plan: &'a mut Plan,
    /// By the index of each node that the plan had before.
    has_lexicon: Vec<bool>,
    joined_lexicons: HashMap<NodeId, Fst>,
    visits: usize,
}

impl Plan {
    /// The size of the entries of all lexicons.
    pub fn lexicon_bytes(&self) -> usize {
        let bytes = |op: &Op| if let Op::Lexicons(lexicons, _) = op { lexicons.value().bytes() } else { 0 };
        self.nodes.iter().map(|node| bytes(&node.op)).sum()
    }

    /// A node that has been run, and has the paths of `root` with one of the given strings on the given side.
    pub fn narrowed(&mut self, root: NodeId, wanted: &[(Side, Fst)]) -> Option<NodeId> {
        let mut has_lexicon = Vec::new();
        for node in &self.nodes {
            has_lexicon.push(
                matches!(node.op, Op::Lexicons(..)) || node.inputs.iter().any(|input| has_lexicon[input.index()]),
            );
        }
        let mut narrowing = Narrowing { plan: self, has_lexicon, joined_lexicons: HashMap::new(), visits: 0 };
        let parts = wanted.iter().map(|(side, strings)| narrowing.narrowed(root, *side, strings));
        let parts = parts.collect::<Option<Vec<NodeId>>>().filter(|parts| !parts.contains(&root))?;
        let union = self.chain(Binary::Union, parts, self.span(root));
        let union = self.regrouped(&[union])[0];
        self.value_of(union, Keep::Roots).ok().map(|_| union)
    }
}

fn is_composition(op: &Op) -> bool {
    matches!(op, Op::Binary(Binary::Compose) | Op::ComposePastFlags | Op::ComposeWithPlainFlags)
}

/// The places of a composition's inputs: the one that has `side` outside, and the other.
fn near_and_far(side: Side) -> (usize, usize) {
    if side == Side::Upper { (0, 1) } else { (1, 0) }
}

impl Narrowing<'_> {
    fn algebra(&self, max_bytes: usize) -> Algebra {
        Algebra { max_bytes: max_bytes.min(self.plan.algebra.max_bytes), ..self.plan.algebra }
    }

    fn count_visit(&mut self) -> Option<()> {
        self.visits += 1;
        (self.visits < MOST_VISITS).then_some(())
    }

    fn narrowed(&mut self, node: NodeId, side: Side, strings: &Fst) -> Option<NodeId> {
        if !self.has_lexicon[node.index()] {
            return Some(node);
        }
        self.count_visit()?;
        let small = self.algebra(MOST_BYTES_OF_STRINGS);
        let mut op = self.plan.op(node).clone();
        let mut inputs = self.plan.inputs(node).to_vec();
        match &op {
            Op::Lexicons(..) => return self.narrowed_lexicon(node, side, strings),
            _ if is_composition(&op) => {
                let (near, far) = near_and_far(side);
                inputs[near] = self.narrowed(inputs[near], side, strings)?;
                if self.has_lexicon[inputs[far].index()] {
                    let between = self.opposite(inputs[near], side, strings)?;
                    inputs[far] = self.narrowed(inputs[far], side, &between)?;
                }
            }
            Op::TwoLevel(rules) if side == Side::Lower => {
                let rules = rules.value();
                let between = small.opposite(&rules.feasible_pairs(), side, strings, &self.plan.symbols).ok()?;
                inputs[0] = self.narrowed(inputs[0], side, &between)?;
                let hash = Fingerprint::of((self.plan.hash(node), self.plan.fingerprint(strings)));
                op = Op::TwoLevel(Shared::new(rules.with_surface(strings, small).ok()?, hash));
            }
            Op::Binary(Binary::Union)
            | Op::TwoLevel(_)
            | Op::Unary(Unary::EliminateFlags)
            | Op::EliminateFlag(_)
            | Op::StripFlags
            | Op::Weighted(_) => self.narrow_each(&mut inputs, side, strings)?,
            Op::Unary(Unary::Invert) => self.narrow_each(&mut inputs, side.other(), strings)?,
            Op::Binary(Binary::Concat) | Op::Unary(Unary::Repeat(..)) | Op::Network(..) => {
                self.narrow_each(&mut inputs, side, &small.substrings(strings).ok()?)?;
            }
            _ => return Some(node),
        }
        Some(self.plan.add_with_symbols(op, inputs, self.plan.symbols_of(node).to_vec(), self.plan.span(node)))
    }

    fn narrow_each(&mut self, nodes: &mut [NodeId], side: Side, strings: &Fst) -> Option<()> {
        for node in nodes {
            *node = self.narrowed(*node, side, strings)?;
        }
        Some(())
    }

    fn narrowed_lexicon(&mut self, node: NodeId, side: Side, strings: &Fst) -> Option<NodeId> {
        if let Op::Lexicons(lexicons, root) = self.plan.op(node).clone()
            && !self.joined_lexicons.contains_key(&node)
        {
            let inputs = self.plan.inputs(node).to_vec();
            let embedded = self.plan.evaluate(&inputs, Keep::Roots).ok()?;
            let embedded: Vec<&Fst> = embedded.iter().map(|fst| &**fst).collect();
            let joined = self.plan.algebra.joined_lexicons(&lexicons.value(), root, &embedded).ok()?;
            self.joined_lexicons.insert(node, joined);
        }
        let paths = self.algebra(MOST_BYTES_OF_A_LEXICON).within(&self.joined_lexicons[&node], side, strings).ok()?;
        Some(self.plan.given(paths, self.plan.span(node)))
    }

    /// Rules are passed one by one, since composing them with each other can cost far more.
    fn opposite(&mut self, node: NodeId, side: Side, strings: &Fst) -> Option<Fst> {
        self.count_visit()?;
        if is_composition(self.plan.op(node)) {
            let (near, far) = near_and_far(side);
            let between = self.opposite(self.plan.inputs(node)[near], side, strings)?;
            return self.opposite(self.plan.inputs(node)[far], side, &between);
        }
        let fst = self.plan.value_of(node, Keep::Roots).ok()?;
        self.algebra(MOST_BYTES_OF_STRINGS).opposite(&fst, side, strings, &self.plan.symbols).ok()
    }
}
