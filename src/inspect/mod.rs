//! Explanations, comparisons and drawings of transducers.

mod access;
pub mod arden;
pub mod diff;
pub mod explain;
pub mod graph;
mod layout;
pub mod near;
pub mod pairs;
mod svg;
pub mod why;
pub mod words;

use std::path::PathBuf;

use crate::automaton::{Algebra, Arc, Fst, FstBuilder, NOT_FINAL, Outcome, PairTable, Side, Symbol, SymbolTable};
use crate::compile::Product;
use crate::{Compiler, Error, Model};

/// Source files, or a compiled one, with the compiler that can read them.
pub struct Subject {
    pub compiler: Compiler,
    pub files: Vec<PathBuf>,
}

impl Subject {
    pub fn product(&self) -> Result<Product, Error> {
        self.compiler.product(&self.files)
    }

    pub fn model(&self) -> Result<Model, Error> {
        match &self.files[..] {
            [only] if !self.compiler.options.sources.contains_key(only) => Ok(self.compiler.load(only)?.model),
            _ => self.product()?.model(),
        }
    }
}

impl Model {
    /// A drawing, for the Python package to show in a notebook. `None` if it would be too large to read.
    #[doc(hidden)]
    pub fn small_drawing(&self) -> Option<String> {
        const MAX_STATES: usize = 60;
        const MAX_ARCS: usize = 400;
        (self.states() <= MAX_STATES && self.arcs() <= MAX_ARCS).then_some(())?;
        let mut symbols = SymbolTable::default();
        let fst = crate::binary::recover(self.header(), self.as_bytes(), &mut symbols)?;
        Some(graph::Graph::of(&fst, &symbols).svg())
    }
}

impl Product {
    /// The transducer with its flags eliminated.
    pub fn obeying_flags(&self) -> Outcome {
        Algebra::default().eliminate_flags(&self.fst, None, &self.symbols, self.dialect)
    }
}

/// One side of a path, without its flags.
pub fn spell(arcs: &[Arc], side: Side, symbols: &SymbolTable) -> String {
    arcs.iter().map(|arc| visible_name(arc.on(side), symbols)).collect()
}

fn visible_name(symbol: Symbol, symbols: &SymbolTable) -> &str {
    match symbol {
        _ if symbol.is_flag() => "",
        _ if symbol.is_wildcard() => "?",
        _ => symbols.name(symbol),
    }
}

/// The paths that have `text` on `side`, whatever their flags, and how much of it some path reads.
pub fn paths_of(fst: &Fst, symbols: &SymbolTable, text: &str, side: Side) -> (Fst, usize) {
    let mut places = PairTable::new(fst.state_count(), 0);
    let (mut paths, mut reach) = (FstBuilder::new(fst.alphabet().clone()), 0);
    while let Some((state, at)) = places.get(paths.current_state()) {
        let rest = &text[at as usize..];
        reach = reach.max(at as usize);
        for arc in fst.arcs(state) {
            let length = match visible_name(arc.on(side), symbols) {
                _ if arc.on(side).is_wildcard() => {
                    rest.chars().next().filter(|letter| symbols.find(&letter.to_string()).is_none()).map(char::len_utf8)
                }
                name => rest.starts_with(name).then_some(name.len()),
            };
            paths.extend(length.map(|length| arc.to(places.number(arc.target, at + length as u32))));
        }
        paths.end_state(if rest.is_empty() { fst.final_weight(state) } else { NOT_FINAL });
    }
    (paths.finish().trimmed(), reach)
}
