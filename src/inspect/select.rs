//! Parts of a transducer that are small enough to look at.

use indexmap::IndexMap;

use crate::automaton::{Fst, FstBuilder, NOT_FINAL, PairTable, Side, StateId, Symbol};
use crate::transducer::Transducer;

/// The paths that have `text` on `side`, whatever their flags, and how many of its bytes some path reads.
pub fn paths_of(transducer: &Transducer, text: &str, side: Side) -> (Fst, usize) {
    let Transducer { fst, symbols, .. } = transducer;
    let length_read = |symbol: Symbol, rest: &str| {
        if symbol.is_wildcard() {
            let unknown = rest.chars().next().filter(|letter| symbols.find(&letter.to_string()).is_none());
            return unknown.map(char::len_utf8);
        }
        let name = symbols.visible_name(symbol);
        rest.starts_with(name).then_some(name.len())
    };
    let mut places = PairTable::new(fst.state_count(), 0);
    let mut paths = FstBuilder::new(fst.alphabet().clone());
    let mut reach = 0;
    while let Some((state, at)) = places.get(paths.current_state()) {
        let rest = &text[at as usize..];
        reach = reach.max(at as usize);
        for arc in fst.arcs(state) {
            if let Some(length) = length_read(arc.on(side), rest) {
                paths.push(arc.to(places.number(arc.target, at + length as u32)));
            }
        }
        paths.end_state(if rest.is_empty() { fst.final_weight(state) } else { NOT_FINAL });
    }
    (paths.finish().trimmed(), reach)
}

/// The states within `max_depth` arcs of the start.
pub fn near_start(fst: &Fst, max_depth: usize) -> Fst {
    let mut depths: IndexMap<StateId, usize> = [(0, 0)].into();
    let mut part = FstBuilder::new(fst.alphabet().clone());
    while let Some((&state, &depth)) = depths.get_index(part.current_state() as usize) {
        if depth < max_depth {
            for arc in fst.arcs(state) {
                let entry = depths.entry(arc.target);
                part.push(arc.to(entry.index() as StateId));
                entry.or_insert(depth + 1);
            }
        }
        part.end_state(fst.final_weight(state));
    }
    part.finish()
}
