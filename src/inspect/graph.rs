//! An automaton as it is shown: named states, and one edge for all arcs between two of them.

use crate::automaton::{Fst, FstBuilder, SymbolTable};
use crate::interop::dot::merged_arcs;

#[derive(Clone)]
pub struct Edge {
    pub from: usize,
    pub to: usize,
    pub labels: Vec<String>,
}

/// The start is state 0.
#[derive(Clone, Default)]
pub struct Graph {
    /// Each name, and whether the state is final.
    pub states: Vec<(String, bool)>,
    pub edges: Vec<Edge>,
}

impl Graph {
    pub fn of(fst: &Fst, symbols: &SymbolTable) -> Graph {
        let edges_from = |from| {
            merged_arcs(fst, from, symbols).into_iter().map(move |(to, labels)| Edge {
                from: from as usize,
                to: to as usize,
                labels,
            })
        };
        Graph {
            states: fst.states().map(|state| (state.to_string(), fst.is_final(state))).collect(),
            edges: fst.states().flat_map(edges_from).collect(),
        }
    }

    pub fn svg(&self) -> String {
        super::svg::draw(self)
    }
}

/// The states within `depth` arcs of the start.
pub fn near_start(fst: &Fst, depth: usize) -> Fst {
    let mut depths: indexmap::IndexMap<u32, usize> = [(0, 0)].into();
    let mut part = FstBuilder::new(fst.alphabet().clone());
    while let Some((&state, &own)) = depths.get_index(part.current_state() as usize) {
        for arc in fst.arcs(state).iter().filter(|_| own < depth) {
            let entry = depths.entry(arc.target);
            part.push(arc.to(entry.index() as u32));
            entry.or_insert(own + 1);
        }
        part.end_state(fst.final_weight(state));
    }
    part.finish()
}

pub fn escape(text: &str) -> String {
    let printable = text.replace(char::is_control, "\u{FFFD}");
    printable.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
