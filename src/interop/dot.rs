//! Graphviz text, with parallel arcs merged.

use std::collections::BTreeMap;
use std::fmt::Write;

use crate::automaton::{Arc, Fst, StateId, Symbol, SymbolTable};
use crate::transducer::Transducer;

/// `a`, `a:b` or `a:ε/1.5`
pub fn label(arc: &Arc, symbols: &SymbolTable) -> String {
    let name = |symbol: Symbol| match symbols.name(symbol) {
        _ if symbol.is_wildcard() => "?",
        "" => "ε",
        " " => "␣",
        "?" => "%?",
        name => name,
    };
    let is_copy = arc.upper == arc.lower && arc.upper != Symbol::UNKNOWN;
    let pair = if is_copy { name(arc.upper).to_owned() } else { format!("{}:{}", name(arc.upper), name(arc.lower)) };
    if arc.weight == 0.0 { pair } else { format!("{pair}/{}", arc.weight) }
}

/// The labels from `state` to each of its targets.
pub fn merged_arcs(fst: &Fst, state: StateId, symbols: &SymbolTable) -> BTreeMap<StateId, Vec<String>> {
    let mut by_target: BTreeMap<StateId, Vec<String>> = BTreeMap::new();
    fst.arcs(state).iter().for_each(|arc| by_target.entry(arc.target).or_default().push(label(arc, symbols)));
    by_target
}

/// Graphviz reads both backslashes and HTML entities in a label.
fn escape(text: &str) -> String {
    text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;").replace('\n', "\\n")
}

pub fn write(transducer: &Transducer) -> String {
    let Transducer { fst, symbols, .. } = transducer;
    let mut text = "digraph {\n  rankdir=LR;\n  start [shape=point];\n  start -> 0;\n".to_owned();
    for state in fst.states() {
        let _ = match fst.final_weight(state) {
            _ if !fst.is_final(state) => writeln!(text, "  {state} [shape=circle];"),
            0.0 => writeln!(text, "  {state} [shape=doublecircle];"),
            weight => writeln!(text, "  {state} [shape=doublecircle, label=\"{state}/{weight}\"];"),
        };
        for (target, labels) in merged_arcs(fst, state, symbols) {
            let _ = writeln!(text, "  {state} -> {target} [label=\"{}\"];", escape(&labels.join(", ")));
        }
    }
    text + "}\n"
}
