//! An automaton as it is shown: named states, and one edge for all arcs between two of them.

use crate::interop::dot::merged_arcs;
use crate::transducer::Transducer;

#[derive(Clone)]
pub struct State {
    pub name: String,
    pub is_final: bool,
}

#[derive(Clone)]
pub struct Edge {
    pub from: usize,
    pub to: usize,
    pub labels: Vec<String>,
}

/// The start is state 0.
#[derive(Clone, Default)]
pub struct Graph {
    pub states: Vec<State>,
    pub edges: Vec<Edge>,
}

impl Graph {
    pub fn of(transducer: &Transducer) -> Graph {
        let Transducer { fst, symbols, .. } = transducer;
        let mut graph = Graph::default();
        for from in fst.states() {
            graph.states.push(State { name: from.to_string(), is_final: fst.is_final(from) });
            for (to, labels) in merged_arcs(fst, from, symbols) {
                graph.edges.push(Edge { from: from as usize, to: to as usize, labels });
            }
        }
        graph
    }
}
