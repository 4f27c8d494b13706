//! The texts of `print`, `write` and `apply`.

use std::fmt::Write;

use indexmap::IndexSet;

use crate::automaton::{Algebra, Arc, Fst, Outcome, Side, Symbol, SymbolTable};
use crate::interop::{att, dot, prolog};
use crate::support::host::Host;
use crate::syntax::script::{Tapes, Topic, Way};
use crate::transducer::Transducer;
use crate::{Error, Model};

/// How many words are listed, unless all of a finite list go to a file.
const LISTED: usize = 100;
const RANDOM_WORDS: usize = 15;

/// How much of a finite list of words is given.
#[derive(Clone, Copy, PartialEq)]
pub enum Extent {
    Screenful,
    Whole,
}

/// What `apply up` or `apply down` prints for each line of `words`.
pub fn answers(transducer: &Transducer, way: Way, words: &str, host: &dyn Host) -> Result<String, Error> {
    let model = Model::of(transducer, host)?;
    let mut lookup = match way {
        Way::Up => model.analyzer(),
        Way::Down => model.generator(),
    };
    let mut text = String::new();
    for word in words.lines().filter(|word| !word.is_empty()) {
        let answers = lookup.lookup(word)?;
        if answers.is_empty() {
            text += "???\n";
        }
        for answer in answers.iter() {
            text.extend([answer.output, "\n"]);
        }
    }
    Ok(text)
}

pub fn topic(topic: Topic, transducer: &Transducer, algebra: Algebra, extent: Extent) -> Outcome<String> {
    let Transducer { fst, symbols, dialect, .. } = transducer;
    let names = |wanted: fn(&Symbol) -> bool| -> Vec<&str> {
        fst.alphabet().symbols().iter().copied().filter(wanted).map(|symbol| symbols.name(symbol)).collect()
    };
    let on_tapes = |tapes: Tapes| {
        let obeying = algebra.eliminate_flags(fst, None, symbols, *dialect)?;
        match tapes {
            Tapes::Upper => algebra.language(&obeying, Side::Upper),
            Tapes::Lower => algebra.language(&obeying, Side::Lower),
            Tapes::Both => Ok(obeying),
        }
    };
    let shortest = || Ok(on_tapes(Tapes::Upper)?.shortest_paths().next().map(|path| path.arcs));
    Ok(match topic {
        Topic::Words(tapes) => {
            let words = on_tapes(tapes)?;
            let count = match words.path_count() {
                Some(count) if extent == Extent::Whole => count.try_into().unwrap_or(usize::MAX),
                _ => LISTED,
            };
            algebra.allow(count.saturating_mul(256))?;
            words.shortest_paths().take(count).map(|path| spell(&path.arcs, symbols) + "\n").collect()
        }
        Topic::Random(tapes) => {
            let words = on_tapes(tapes)?;
            let distinct: IndexSet<String> =
                words.random_paths(0).take(RANDOM_WORDS).map(|path| spell(&path.arcs, symbols) + "\n").collect();
            distinct.into_iter().collect()
        }
        Topic::ShortestString => shortest()?.map(|arcs| spell(&arcs, symbols) + "\n").unwrap_or_default(),
        Topic::ShortestSize => shortest()?.map(|arcs| format!("{}\n", arcs.len())).unwrap_or_default(),
        Topic::Sigma => {
            format!("Sigma: {}{}\n", if fst.has_wildcards() { "? " } else { "" }, names(|_| true).join(" "))
        }
        Topic::Flags => format!("Flags: {}\n", names(|symbol| symbol.is_flag()).join(" ")),
        Topic::Labels => {
            let labels: Vec<String> =
                algebra.label_net(fst)?.arcs(0).iter().map(|arc| dot::label(arc, symbols)).collect();
            format!("Labels: {}\n", labels.join(" "))
        }
        Topic::Net => states(fst, symbols),
        Topic::Att => att::write(transducer),
        Topic::Prolog => prolog::write(transducer),
        Topic::Dot => dot::write(transducer),
        Topic::Size | Topic::Stack | Topic::Defined | Topic::Variables => {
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
        let arcs = if arcs.is_empty() { "(no arcs)".to_owned() } else { arcs.join(", ") };
        let _ = writeln!(text, "{}:\t{arcs}.", name(state));
    }
    text
}
