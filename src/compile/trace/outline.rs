//! Concatenations, repetitions and networks seen as lexicons, so that a word can be divided among their operands.

use hashbrown::HashMap;

use super::TracedLexicon;
use crate::automaton::Continuation::{End, Lexicon};
use crate::compile::Session;
use crate::compile::plan::{NodeId, Op};
use crate::syntax::regex::{Binary, Unary};

impl Session<'_> {
    /// For each node that leads to written entries: its outline, or `None` if it needs none.
    pub(super) fn outlines(&self) -> HashMap<NodeId, Option<TracedLexicon>> {
        let mut outlines = HashMap::new();
        // Inputs come before their users.
        for node in self.plan.nodes() {
            if self.origins.lexicons.contains_key(&node) {
                outlines.insert(node, None);
            } else if self.origins.alternatives.contains_key(&node)
                || self.plan.inputs(node).iter().any(|input| outlines.contains_key(input))
            {
                outlines.insert(node, self.outline(node));
            }
        }
        outlines
    }

    fn outline(&self, node: NodeId) -> Option<TracedLexicon> {
        let (mut outline, inputs) = (TracedLexicon::default(), self.plan.inputs(node));
        let last = match self.plan.op(node) {
            Op::Binary(Binary::Concat) => {
                (0..).zip(inputs).for_each(|(class, &part)| outline.add_network(class, part, Lexicon(class + 1), None));
                inputs.len() as u32
            }
            Op::Unary(Unary::Repeat(..)) => {
                outline.add_network(0, inputs[0], Lexicon(0), None);
                0
            }
            Op::Network(edges, start, end) => {
                let spans = self.origins.alternatives.get(&node)?;
                for ((&(from, to), &label), &span) in edges.iter().zip(inputs).zip(spans) {
                    outline.add_network(from, label, Lexicon(to), span);
                }
                outline.root = *start;
                *end
            }
            _ => return None,
        };
        outline.add_pair(last, (&[], &[]), End, None);
        Some(outline)
    }
}
