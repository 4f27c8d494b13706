//! The ε-NFA of a grammar, by Thompson's construction (1968). Other operations enter as their minimal result.

use crate::Error;
use crate::automaton::{Alphabet, Arc, Nfa, StateId, Symbol};
use crate::compile::Grammar;
use crate::diagnostic::{Report, Reported};
use crate::operators::{Binary, Unary};
use crate::plan::{Keep, NodeId, Op, Plan};
use crate::transducer::Transducer;

const MAX_BYTES: usize = 20_000;

pub fn thompson_nfa(grammar: &mut Grammar) -> Result<Transducer, Error> {
    let alphabet = grammar.value_of(grammar.root)?.alphabet().clone();
    let mut construction = Construction { plan: &mut grammar.plan, nfa: Nfa::default(), alphabet };
    let added = construction.add(0, grammar.root);
    let Construction { mut nfa, alphabet, .. } = construction;
    nfa.set_final(added.map_err(|report| grammar.failure(report))?, 0.0);
    Ok(Transducer::new(nfa.finish(alphabet), grammar.plan.symbols.clone(), grammar.plan.dialect))
}

struct Construction<'a> {
    plan: &'a mut Plan,
    nfa: Nfa,
    alphabet: Alphabet,
}

impl Construction<'_> {
    /// Adds the paths of `node` after `from`, and returns where they end.
    fn add(&mut self, from: StateId, node: NodeId) -> Reported<StateId> {
        if self.nfa.bytes() > MAX_BYTES {
            return Err(self.too_large(node));
        }
        let inputs = self.plan.inputs(node).to_vec();
        match self.plan.op(node).clone() {
            Op::Paths(lengths) => {
                let symbols = self.plan.symbols_of(node).to_vec();
                let mut pairs = symbols.chunks(2);
                let mut ends = Vec::new();
                for length in lengths {
                    ends.push(pairs.by_ref().take(length / 2).fold(from, |at, pair| self.step(at, pair[0], pair[1])));
                }
                Ok(self.join(&ends))
            }
            Op::Binary(Binary::Concat) => inputs.into_iter().try_fold(from, |at, part| self.add(at, part)),
            Op::Binary(Binary::Union) => {
                let ends = inputs.into_iter().map(|part| self.add(from, part)).collect::<Reported<Vec<_>>>()?;
                Ok(self.join(&ends))
            }
            Op::Unary(Unary::Repeat(least @ (0 | 1), most @ (None | Some(1)))) => {
                let entry = self.epsilon_step(from);
                let last = self.add(entry, inputs[0])?;
                let exit = self.epsilon_step(last);
                if most.is_none() {
                    self.link(last, entry);
                }
                if least == 0 {
                    self.link(from, exit);
                }
                Ok(exit)
            }
            Op::Network(edges, start, end) => {
                let highest = edges.iter().fold(start.max(end), |highest, &(from, to)| highest.max(from).max(to));
                let states: Vec<StateId> = (0..=highest).map(|_| self.nfa.add_state()).collect();
                self.link(from, states[start as usize]);
                for ((source, target), label) in edges.into_iter().zip(inputs) {
                    let last = self.add(states[source as usize], label)?;
                    self.link(last, states[target as usize]);
                }
                Ok(self.epsilon_step(states[end as usize]))
            }
            Op::Weighted(_) => self.add(from, inputs[0]),
            _ => self.add_whole(from, node),
        }
    }

    fn add_whole(&mut self, from: StateId, node: NodeId) -> Reported<StateId> {
        let value = self.plan.value_of(node, Keep::Roots)?;
        let wide = self.plan.algebra.widen(&value, &self.alphabet).ok().filter(|wide| wide.bytes() < MAX_BYTES);
        let wide = wide.ok_or_else(|| self.too_large(node))?;
        let end = self.nfa.add_state();
        self.nfa.splice(from, &wide, end);
        Ok(end)
    }

    fn step(&mut self, from: StateId, upper: Symbol, lower: Symbol) -> StateId {
        let to = self.nfa.add_state();
        self.nfa.add_arc(from, Arc::new(upper, lower, to));
        to
    }

    fn epsilon_step(&mut self, from: StateId) -> StateId {
        self.step(from, Symbol::EPSILON, Symbol::EPSILON)
    }

    fn link(&mut self, from: StateId, to: StateId) {
        self.nfa.add_arc(from, Arc::epsilon(0.0, to));
    }

    fn join(&mut self, ends: &[StateId]) -> StateId {
        if let &[only] = ends {
            return only;
        }
        let end = self.nfa.add_state();
        for &from in ends {
            self.link(from, end);
        }
        end
    }

    fn too_large(&self, node: NodeId) -> Box<Report> {
        Report::error(self.plan.span(node), "this is too large to explain step by step")
            .help("explain a small part with `-e`, or use `draw --word`")
    }
}
