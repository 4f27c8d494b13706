//! Concatenations, repetitions and networks seen as lexicons, so that a word can be divided among their operands.

use hashbrown::HashMap;

use crate::automaton::Continuation::{End, Lexicon};
use crate::compile::{Grammar, TracedLexicon};
use crate::operators::{Binary, Unary};
use crate::plan::{NodeId, Op};

/// For each node that leads to written entries: its outline, or `None` if it needs none.
pub type Outlines = HashMap<NodeId, Option<TracedLexicon>>;

pub fn outlines(grammar: &Grammar) -> Outlines {
    let Grammar { plan, origins, .. } = grammar;
    let mut outlines = Outlines::new();
    // Inputs come before their users.
    for node in plan.nodes() {
        let leads_to_entries = plan.inputs(node).iter().any(|input| outlines.contains_key(input));
        if origins.lexicons.contains_key(&node) {
            outlines.insert(node, None);
        } else if leads_to_entries || origins.alternatives.contains_key(&node) {
            outlines.insert(node, outline(grammar, node));
        }
    }
    outlines
}

fn outline(grammar: &Grammar, node: NodeId) -> Option<TracedLexicon> {
    let mut outline = TracedLexicon::default();
    let inputs = grammar.plan.inputs(node);
    let last_class = match grammar.plan.op(node) {
        Op::Binary(Binary::Concat) => {
            for (class, &part) in (0..).zip(inputs) {
                outline.add_network(class, part, Lexicon(class + 1), None);
            }
            inputs.len() as u32
        }
        Op::Unary(Unary::Repeat(..)) => {
            outline.add_network(0, inputs[0], Lexicon(0), None);
            0
        }
        Op::Network(edges, start, end) => {
            let spans = grammar.origins.alternatives.get(&node)?;
            for ((&(from, to), &label), &span) in edges.iter().zip(inputs).zip(spans) {
                outline.add_network(from, label, Lexicon(to), span);
            }
            outline.root = *start;
            *end
        }
        _ => return None,
    };
    outline.add_pair(last_class, (&[], &[]), End, None);
    Some(outline)
}
