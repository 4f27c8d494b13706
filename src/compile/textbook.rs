//! The ε-NFA of a plan by Thompson's construction, for `explain`. Other operations enter as their minimal result.

use super::Session;
use super::plan::{NodeId, Op};
use crate::automaton::{Alphabet, Arc, Fst, Nfa, StateId, Symbol};
use crate::diagnostic::{Report, Reported};
use crate::syntax::regex::{Binary, Unary};

const MAX_BYTES: usize = 20_000;

impl Session<'_> {
    pub fn textbook_nfa(&mut self, root: NodeId) -> Reported<Fst> {
        let alphabet = self.evaluate(&[root], false)?[0].alphabet().clone();
        let mut nfa = Nfa::default();
        let end = self.extend_nfa(&mut nfa, 0, root, &alphabet)?;
        nfa.set_final(end, 0.0);
        Ok(nfa.finish(alphabet))
    }

    /// Adds the paths of `node` after `from`, and returns where they end.
    fn extend_nfa(&mut self, nfa: &mut Nfa, from: StateId, node: NodeId, alphabet: &Alphabet) -> Reported<StateId> {
        let (inputs, span) = (self.plan.inputs(node).to_vec(), self.plan.span(node));
        let too_large = || {
            Report::error(span, "this is too large to explain step by step")
                .help("explain a small part with `-e`, or use `draw --word`")
        };
        if nfa.bytes() > MAX_BYTES {
            return Err(too_large());
        }
        let step = |nfa: &mut Nfa, from: StateId, upper: Symbol, lower: Symbol| {
            let to = nfa.add_state();
            nfa.add_arc(from, Arc::new(upper, lower, to));
            to
        };
        let fresh = |nfa: &mut Nfa, from: StateId| step(nfa, from, Symbol::EPSILON, Symbol::EPSILON);
        let join = |nfa: &mut Nfa, ends: &[StateId]| {
            let end = if let &[only] = ends { only } else { nfa.add_state() };
            ends.iter().filter(|&&from| from != end).for_each(|&from| nfa.add_arc(from, Arc::epsilon(0.0, end)));
            end
        };
        match self.plan.op(node) {
            Op::Paths(lengths) => {
                let mut pairs = self.plan.symbols_of(node).chunks(2);
                let ends: Vec<StateId> = lengths
                    .iter()
                    .map(|length| {
                        pairs.by_ref().take(length / 2).fold(from, |at, pair| step(nfa, at, pair[0], pair[1]))
                    })
                    .collect();
                Ok(join(nfa, &ends))
            }
            Op::Binary(Binary::Concat) => {
                inputs.into_iter().try_fold(from, |at, part| self.extend_nfa(nfa, at, part, alphabet))
            }
            Op::Binary(Binary::Union) => {
                let ends = inputs
                    .into_iter()
                    .map(|part| self.extend_nfa(nfa, from, part, alphabet))
                    .collect::<Reported<Vec<_>>>()?;
                Ok(join(nfa, &ends))
            }
            &Op::Unary(Unary::Repeat(least @ (0 | 1), most @ (None | Some(1)))) => {
                let entry = fresh(nfa, from);
                let last = self.extend_nfa(nfa, entry, inputs[0], alphabet)?;
                let exit = fresh(nfa, last);
                [(most.is_none(), last, entry), (least == 0, from, exit)]
                    .into_iter()
                    .filter(|arc| arc.0)
                    .for_each(|(_, from, to)| nfa.add_arc(from, Arc::epsilon(0.0, to)));
                Ok(exit)
            }
            Op::Network(edges, start, end) => {
                let (edges, start, end) = (edges.clone(), *start, *end);
                let count = edges.iter().fold(start.max(end), |last, edge| last.max(edge.0).max(edge.1)) + 1;
                let states: Vec<StateId> = (0..count).map(|_| nfa.add_state()).collect();
                nfa.add_arc(from, Arc::epsilon(0.0, states[start as usize]));
                for ((source, target), label) in edges.into_iter().zip(inputs) {
                    let last = self.extend_nfa(nfa, states[source as usize], label, alphabet)?;
                    nfa.add_arc(last, Arc::epsilon(0.0, states[target as usize]));
                }
                Ok(fresh(nfa, states[end as usize]))
            }
            Op::Weighted(_) => self.extend_nfa(nfa, from, inputs[0], alphabet),
            _ => {
                let (value, end) = (self.evaluate(&[node], false)?.remove(0), nfa.add_state());
                let wide = self
                    .algebra
                    .widen(&value, alphabet)
                    .ok()
                    .filter(|wide| wide.bytes() < MAX_BYTES)
                    .ok_or_else(too_large)?;
                nfa.splice(from, &wide, end);
                Ok(end)
            }
        }
    }
}
