//! The texts of `print`, `write` and `apply`.

use std::fmt::Write;

use indexmap::IndexSet;

use super::style::{Style, in_columns};
use crate::automaton::{Algebra, Fst, Outcome, Side, Symbol, SymbolTable};
use crate::interop::{att, dot, prolog};
use crate::syntax::script::{Tapes, Topic, Way};
use crate::transducer::Transducer;
use crate::{Dialect, Error, Model};

/// How many words are listed, unless all of a finite list go to a file.
const LISTED: usize = 100;
const RANDOM_WORDS: usize = 15;

/// How much of a finite list of words is given.
#[derive(Clone, Copy, PartialEq)]
pub enum Extent {
    Screenful,
    Whole,
}

/// What `apply up` or `apply down` prints for each line of `words`. If it `echoes`, each word comes before its answers.
pub fn answers(model: &Model, way: Way, words: &str, echoes: bool, style: Style) -> Result<String, Error> {
    let mut lookup = match way {
        Way::Up => model.analyzer(),
        Way::Down => model.generator(),
    };
    let mut text = String::new();
    for word in words.lines().filter(|word| !word.is_empty()) {
        let answers = lookup.lookup(word)?;
        if echoes {
            text.extend(["\n", word, "\n"]);
        }
        if answers.is_empty() {
            text += "???\n";
        }
        for answer in answers.iter() {
            style.line(answer.output, answer.weight, &mut text);
        }
    }
    Ok(text)
}

pub fn topic(topic: Topic, transducer: &Transducer, algebra: Algebra, extent: Extent, style: Style) -> Outcome<String> {
    let Transducer { fst, symbols, dialect, .. } = transducer;
    let names = |wanted: fn(&Symbol) -> bool| -> Vec<&str> {
        fst.alphabet().symbols().iter().copied().filter(wanted).map(|symbol| symbols.name(symbol)).collect()
    };
    let on_tapes = |tapes: Tapes| {
        let obeying = algebra.eliminate_flags(fst, None, symbols, *dialect)?;
        let side = match tapes {
            Tapes::Upper => Side::Upper,
            Tapes::Lower => Side::Lower,
            Tapes::Both => return Ok(obeying),
        };
        if style.decimals.is_some() { algebra.project(&obeying, side) } else { algebra.language(&obeying, side) }
    };
    let shortest = || Ok(on_tapes(Tapes::Upper)?.shortest_paths().next().map(|path| path.arcs));
    // HFST lists all the words of a finite language.
    let is_whole = extent == Extent::Whole || style.peer == Some(Dialect::Hfst);
    let list = |words: Fst, style: Style| {
        let count = match words.path_count() {
            Some(count) if is_whole => count.try_into().unwrap_or(usize::MAX),
            _ => LISTED,
        };
        algebra.allow(count.saturating_mul(256))?;
        let mut text = String::new();
        for path in words.shortest_paths().take(count) {
            style.line(&style.word(&path.arcs, symbols), path.weight, &mut text);
        }
        Outcome::Ok(text)
    };
    Ok(match topic {
        Topic::Words(tapes) => list(on_tapes(tapes)?, style)?,
        Topic::Pairs => list(on_tapes(Tapes::Both)?, Style { peer: None, ..style })?,
        Topic::Random(tapes) => {
            let words = on_tapes(tapes)?;
            let distinct: IndexSet<String> =
                words.random_paths(0).take(RANDOM_WORDS).map(|path| style.word(&path.arcs, symbols) + "\n").collect();
            distinct.into_iter().collect()
        }
        Topic::ShortestString => shortest()?.map(|arcs| in_columns(&arcs, symbols) + "\n").unwrap_or_default(),
        Topic::ShortestSize => shortest()?.map(|arcs| format!("{}\n", arcs.len())).unwrap_or_default(),
        Topic::Sigma => style.sigma(fst, symbols),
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
        Topic::Size | Topic::Stack | Topic::Defined | Topic::Variables => style.size(fst),
    })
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
