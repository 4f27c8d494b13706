//! How words and sizes are printed: in our own way, or as foma or HFST does.

use std::fmt::Write;

use crate::Dialect;
use crate::automaton::{Arc, Fst, Side, Symbol, SymbolTable};

#[derive(Clone, Copy)]
pub struct Style {
    pub peer: Option<Dialect>,
    /// With how many decimals a weight is printed, if it is.
    pub decimals: Option<usize>,
}

impl Style {
    pub fn line(self, word: &str, weight: f32, text: &mut String) {
        let _ = match self.decimals {
            Some(decimals) => writeln!(text, "{word}\t{weight:.decimals$}"),
            None => writeln!(text, "{word}"),
        };
    }

    /// The peers write a colon on each arc whose sides differ.
    pub fn word(self, arcs: &[Arc], symbols: &SymbolTable) -> String {
        let Some(peer) = self.peer else { return in_columns(arcs, symbols) };
        let name = |symbol: Symbol| match (symbol, peer) {
            (Symbol::EPSILON, Dialect::Foma) => "0",
            (Symbol::IDENTITY, Dialect::Foma) => "@",
            _ => symbols.visible_name(symbol),
        };
        let mut word = String::new();
        for arc in arcs {
            word += name(arc.upper);
            if arc.upper != arc.lower && !name(arc.lower).is_empty() {
                word.extend([":", name(arc.lower)]);
            }
        }
        word
    }

    pub fn sigma(self, fst: &Fst, symbols: &SymbolTable) -> String {
        let names: Vec<&str> = fst.alphabet().symbols().iter().map(|&symbol| symbols.name(symbol)).collect();
        let has = |symbol| fst.all_arcs().iter().any(|arc| arc.upper == symbol || arc.lower == symbol);
        let wildcards = match self.peer {
            Some(Dialect::Foma) => [(has(Symbol::UNKNOWN), "?"), (has(Symbol::IDENTITY), "@")],
            _ => [(fst.has_wildcards(), "?"), (false, "")],
        };
        let wildcards = wildcards.into_iter().filter_map(|(is_there, sign)| is_there.then_some(sign));
        let all: Vec<&str> = wildcards.chain(names.iter().copied()).collect();
        match self.peer {
            None => format!("Sigma: {}\n", all.join(" ")),
            Some(Dialect::Foma) => format!("Sigma: {}\nSize: {}.\n", all.join(" "), names.len()),
            Some(Dialect::Hfst) => format!("Sigma: {}\nSize: {}.\n", all.join(", "), names.len()),
        }
    }

    pub fn size(self, fst: &Fst) -> String {
        let (states, arcs) = (fst.state_count(), fst.all_arcs().len());
        if self.peer == Some(Dialect::Foma) {
            return size_as_foma(fst);
        }
        let paths = fst.path_count().map_or("cyclic".to_owned(), |count| format!("{count} paths"));
        format!("{states} states, {arcs} arcs, {paths}.\n")
    }
}

/// `word`, or `upper⇥lower` if the sides differ.
pub fn in_columns(arcs: &[Arc], symbols: &SymbolTable) -> String {
    let [upper, lower] = [Side::Upper, Side::Lower].map(|side| symbols.spell(arcs.iter().map(|arc| arc.on(side))));
    if upper == lower { upper } else { format!("{upper}\t{lower}") }
}

/// What a peer prints when it has made a network, or defined it as `name`.
pub fn size_report(peer: Dialect, name: &str, fst: &Fst) -> String {
    match (peer, name) {
        (Dialect::Foma, "") => size_as_foma(fst),
        (Dialect::Foma, _) => format!("defined {name}: {}", size_as_foma(fst)),
        (Dialect::Hfst, "") => {
            format!("? bytes. {} states, {} arcs, ? paths\n", fst.state_count(), fst.all_arcs().len())
        }
        (Dialect::Hfst, _) => format!("Defined '{name}'\n"),
    }
}

fn size_as_foma(fst: &Fst) -> String {
    const MOST_PATHS: u128 = i64::MAX as u128;
    let counted = |count: u128, noun: &str| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
    let bytes = match fst.bytes() as f64 {
        bytes @ ..1024.0 => format!("{bytes} bytes"),
        bytes @ ..1_048_576.0 => format!("{:.1} kB", bytes / 1024.0),
        bytes => format!("{:.1} MB", bytes / 1_048_576.0),
    };
    let paths = match fst.path_count() {
        None => "Cyclic".to_owned(),
        Some(count) if count > MOST_PATHS => format!("more than {MOST_PATHS} paths"),
        Some(count) => counted(count, "path"),
    };
    let (states, arcs) = (counted(fst.state_count() as u128, "state"), counted(fst.all_arcs().len() as u128, "arc"));
    format!("{bytes}. {states}, {arcs}, {paths}.\n")
}
