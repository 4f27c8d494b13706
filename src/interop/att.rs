//! AT&T text: a line for each arc (source, target, upper, lower, weight) and each final state (state, weight).

use std::fmt::Write;

use super::draft::Draft;
use crate::Dialect;
use crate::automaton::{Nfa, Symbol, SymbolTable};
use crate::diagnostic::{Report, Reported, Source};
use crate::support::digits::push_number;
use crate::transducer::Transducer;

const SPELT_OUT: [(&str, &str); 3] = [("@_SPACE_@", " "), ("@_TAB_@", "\t"), ("@_COLON_@", ":")];

pub fn is_spelt_out(name: &str) -> bool {
    SPELT_OUT.iter().any(|(long, _)| name.contains(long))
}

/// The symbol that foma or HFST means by `name`.
pub fn symbol(name: &str, symbols: &mut SymbolTable) -> Symbol {
    match name {
        "@0@" | "@_EPSILON_SYMBOL_@" => Symbol::EPSILON,
        "@_UNKNOWN_SYMBOL_@" => Symbol::UNKNOWN,
        "@_IDENTITY_SYMBOL_@" => Symbol::IDENTITY,
        _ if name.contains("@_") => {
            symbols.intern(&SPELT_OUT.iter().fold(name.to_owned(), |name, (long, short)| name.replace(long, short)))
        }
        _ => symbols.intern(name),
    }
}

/// Whether the first line is an arc, which no script or word list begins with.
pub fn is_att(text: &str) -> bool {
    let cells: Vec<&str> = text.lines().next().unwrap_or_default().split('\t').take(6).collect();
    matches!(cells[..], ["0", target, _, _] | ["0", target, _, _, _] | ["0", target, _, _, _, ""] if target.parse::<u64>().is_ok())
}

/// lt-print ends each arc with a tab, and writes the empty string as `ε`. With `-H` it writes `@0@`, and `ε` is a letter.
fn is_from_lt_print(text: &str) -> bool {
    text.lines().next().is_some_and(|line| line.ends_with('\t')) && !text.contains("@0@")
}

/// The transducers of a file, which `--` lines part. `epsilon` is one more name for ε.
pub fn read(source: Source, dialect: Dialect, epsilon: &str) -> Reported<Vec<Transducer>> {
    let mut transducers = Vec::new();
    let mut current: Option<Draft> = None;
    let epsilon = if is_from_lt_print(source.text) { "ε" } else { epsilon };
    let has_state_zero = source.text.lines().any(|line| line.split_ascii_whitespace().next() == Some("0"));
    for line in source.text.lines().filter(|line| !line.trim_ascii().is_empty()) {
        if line.trim_ascii() == "--" {
            transducers.push(current.take().unwrap_or_default().finish(dialect));
            continue;
        }
        let cells: Vec<&str> = match line.contains('\t') {
            true => line.trim_end_matches('\t').split('\t').collect(),
            false => line.split_ascii_whitespace().collect(),
        };
        let state = state_number(source, cells[0])?;
        let draft = current.get_or_insert_with(|| Draft::starting_at(if has_state_zero { 0 } else { state }));
        let mut side = |name: &str| if name == epsilon { Symbol::EPSILON } else { symbol(name, &mut draft.symbols) };
        match cells.len() {
            1 | 2 => draft.set_final(state, weight(source, cells.get(1).copied())?),
            3..=5 => {
                let label = (side(cells[2]), side(cells.get(3).unwrap_or(&cells[2])));
                draft.add_arc(state, state_number(source, cells[1])?, label, weight(source, cells.get(4).copied())?);
            }
            _ => return Err(Report::error(source.span(line), "this line has more than five columns")),
        }
    }
    transducers.push(current.unwrap_or_default().finish(dialect));
    Ok(transducers)
}

fn state_number(source: Source, cell: &str) -> Reported<u64> {
    let mistake = || Report::error(source.span(cell), format!("expected the number of a state, found `{cell}`"));
    cell.trim().parse().map_err(|_| mistake())
}

fn weight(source: Source, cell: Option<&str>) -> Reported<f32> {
    let Some(cell) = cell else { return Ok(0.0) };
    match cell.trim().parse::<f32>() {
        // Adding 0 turns -0 into 0, which would otherwise be another label.
        Ok(weight) if weight.is_finite() => Ok(weight + 0.0),
        _ => Err(Report::error(source.span(cell), format!("expected a weight, found `{cell}`"))),
    }
}

/// With weights if it has any.
pub fn write(transducer: &Transducer) -> String {
    write_with(transducer, if transducer.fst.is_weighted() { Weights::Short } else { Weights::None })
}

#[derive(Clone, Copy)]
pub enum Weights {
    None,
    Short,
    /// With six decimals, as HFST writes them.
    Fixed,
}

/// In HFST's dialect spaces are spelt out, which HFST needs and foma does not understand.
pub fn write_with(transducer: &Transducer, weights: Weights) -> String {
    let Transducer { fst, symbols, dialect, .. } = transducer;
    let spell = |&symbol: &Symbol| match symbols.name(symbol).replace('\t', "@_TAB_@") {
        name if name.is_empty() => "@0@".to_owned(),
        name if *dialect == Dialect::Hfst => name.replace(' ', "@_SPACE_@"),
        name => name,
    };
    let names: Vec<String> = symbols.all().iter().map(spell).collect();
    let end_line = |weight: f32, text: &mut String| match weights {
        Weights::None => text.write_str("\n"),
        Weights::Short => writeln!(text, "\t{weight}"),
        Weights::Fixed if weight == 0.0 => text.write_str("\t0.000000\n"),
        Weights::Fixed => writeln!(text, "\t{weight:.6}"),
    };
    let mut text = String::new();
    for state in fst.states() {
        for arc in fst.arcs(state) {
            push_number(state, &mut text);
            text.push('\t');
            push_number(arc.target, &mut text);
            text.extend(["\t", &names[arc.upper.index()], "\t", &names[arc.lower.index()]]);
            let _ = end_line(arc.weight, &mut text);
        }
        if fst.is_final(state) {
            push_number(state, &mut text);
            let _ = end_line(fst.final_weight(state), &mut text);
        }
    }
    text
}

/// lt-comp tells words from punctuation by their first letters, and refuses a final state that it can reach without
/// any. HFST's own results hide such a state behind an ε arc that other words share, so this does too.
pub fn fit_for_lt_comp(transducer: Transducer) -> Transducer {
    let Transducer { fst, symbols, .. } = &transducer;
    let is_letter = |symbol: Symbol| symbols.name(symbol).chars().count() == 1;
    let without_letters = fst.map_arcs(|arc| (!is_letter(arc.upper)).then_some(arc)).postorder().states;
    let has_letters = fst.all_arcs().iter().any(|arc| is_letter(arc.upper));
    if !has_letters || !without_letters.iter().any(|&state| state != 0 && fst.is_final(state)) {
        return transducer;
    }
    let mut nfa = Nfa::default();
    let end = nfa.add_state();
    nfa.set_final(end, 0.0);
    nfa.splice(0, fst, end);
    transducer.with_fst(nfa.finish(fst.alphabet().clone()))
}
