//! The texts of `print` and `write`.

use std::fmt::Write;

use indexmap::IndexSet;

use crate::Dialect;
use crate::automaton::{Algebra, Arc, Fst, Outcome, Side, Symbol, SymbolTable};
use crate::interop::{att, dot, prolog};
use crate::syntax::script::{Subject, Tapes};

/// How many words are listed, unless all of a finite list go to a file.
const LISTED: usize = 100;
const RANDOM_WORDS: usize = 15;

pub fn describe(
    subject: Subject,
    fst: &Fst,
    table: &SymbolTable,
    algebra: Algebra,
    dialect: Dialect,
    whole: bool,
) -> Outcome<String> {
    let (fst, symbols) = &fst.canonical(table);
    let names = |wanted: fn(&Symbol) -> bool| -> Vec<&str> {
        fst.alphabet().symbols().iter().copied().filter(wanted).map(|symbol| symbols.name(symbol)).collect()
    };
    let on_tapes = |tapes: Tapes| {
        let obeying = algebra.eliminate_flags(fst, None, symbols, dialect)?;
        match tapes {
            Tapes::Upper => algebra.language(&obeying, Side::Upper),
            Tapes::Lower => algebra.language(&obeying, Side::Lower),
            Tapes::Both => Ok(obeying),
        }
    };
    let shortest = || Ok(on_tapes(Tapes::Upper)?.shortest_paths().next().map(|path| path.arcs));
    Ok(match subject {
        Subject::Words(tapes) => {
            let words = on_tapes(tapes)?;
            let count =
                words.path_count().filter(|_| whole).map_or(LISTED, |count| count.try_into().unwrap_or(usize::MAX));
            algebra.allow(count.saturating_mul(256))?;
            words.shortest_paths().take(count).map(|path| spell(&path.arcs, symbols) + "\n").collect()
        }
        Subject::Random(tapes) => {
            let words = on_tapes(tapes)?;
            let distinct: IndexSet<String> =
                words.random_paths(0).take(RANDOM_WORDS).map(|path| spell(&path.arcs, symbols) + "\n").collect();
            distinct.into_iter().collect()
        }
        Subject::ShortestString => shortest()?.map(|arcs| spell(&arcs, symbols) + "\n").unwrap_or_default(),
        Subject::ShortestSize => shortest()?.map(|arcs| format!("{}\n", arcs.len())).unwrap_or_default(),
        Subject::Sigma => {
            format!("Sigma: {}{}\n", if fst.has_wildcards() { "? " } else { "" }, names(|_| true).join(" "))
        }
        Subject::Flags => format!("Flags: {}\n", names(|symbol| symbol.is_flag()).join(" ")),
        Subject::Labels => {
            let labels: Vec<String> =
                algebra.label_net(fst)?.arcs(0).iter().map(|arc| dot::label(arc, symbols)).collect();
            format!("Labels: {}\n", labels.join(" "))
        }
        Subject::Net => states(fst, symbols),
        Subject::Att => att::write(fst, symbols, dialect == Dialect::Hfst),
        Subject::Prolog => prolog::write(fst, symbols),
        Subject::Dot => dot::write(fst, symbols),
        Subject::Size | Subject::Stack | Subject::Defined | Subject::Variables => {
            let paths = fst.path_count().map_or("cyclic".to_owned(), |count| format!("{count} paths"));
            format!("{} states, {} arcs, {paths}.\n", fst.state_count(), fst.all_arcs().len())
        }
    })
}

/// `word`, or `upper⇥lower` if the sides differ.
fn spell(arcs: &[Arc], symbols: &SymbolTable) -> String {
    let name = |symbol: Symbol| if symbol.is_wildcard() { "?" } else { symbols.name(symbol) };
    let [upper, lower]: [String; 2] =
        [Side::Upper, Side::Lower].map(|side| arcs.iter().map(|arc| name(arc.on(side))).collect());
    if upper == lower { upper } else { format!("{upper}\t{lower}") }
}

fn states(fst: &Fst, symbols: &SymbolTable) -> String {
    let name = |state| format!("{}s{state}", if fst.is_final(state) { "f" } else { "" });
    let mut text = String::new();
    for state in fst.states() {
        let arcs: Vec<String> =
            fst.arcs(state).iter().map(|arc| format!("{} -> {}", dot::label(arc, symbols), name(arc.target))).collect();
        let _ = writeln!(
            text,
            "{}:\t{}.",
            name(state),
            if arcs.is_empty() { "(no arcs)".to_owned() } else { arcs.join(", ") }
        );
    }
    text
}
