//! AT&T text: a line for each arc (source, target, upper, lower, weight) and each final state (state, weight).

use std::fmt::Write;

use super::Draft;
use crate::automaton::{Fst, Symbol, SymbolTable};
use crate::diagnostic::{Report, Reported, Source};

const SPELT_OUT: [(&str, &str); 3] = [("@_SPACE_@", " "), ("@_TAB_@", "\t"), ("@_COLON_@", ":")];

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
    matches!(cells[..], ["0", target, _, _] | ["0", target, _, _, _] if target.parse::<u64>().is_ok())
}

/// The transducers of a file, which `--` lines part. `epsilon` is one more name for ε.
pub fn read(source: Source, symbols: &mut SymbolTable, epsilon: &str) -> Reported<Vec<Fst>> {
    let number = |cell: &str| {
        let report = || Report::error(source.span(cell), format!("expected the number of a state, found `{cell}`"));
        cell.trim().parse::<u64>().map_err(|_| report())
    };
    let weight = |cell: Option<&&str>| match cell.map(|cell| (cell, cell.trim().parse::<f32>())) {
        None => Ok(0.0),
        Some((_, Ok(weight))) if weight.is_finite() => Ok(weight + 0.0),
        Some((cell, _)) => Err(Report::error(source.span(cell), format!("expected a weight, found `{cell}`"))),
    };
    let (mut all, mut draft) = (Vec::new(), None::<Draft>);
    let has_state_zero = source.text.lines().any(|line| line.split_ascii_whitespace().next() == Some("0"));
    for line in source.text.lines().filter(|line| !line.trim_ascii().is_empty()) {
        if line.trim_ascii() == "--" {
            all.push(draft.take().unwrap_or_default().finish());
            continue;
        }
        let cells: Vec<&str> = match line.contains('\t') {
            true => line.trim_end_matches('\t').split('\t').collect(),
            false => line.split_ascii_whitespace().collect(),
        };
        let state = number(cells[0])?;
        let draft = draft.get_or_insert_with(|| Draft::starting_at(if has_state_zero { 0 } else { state }));
        let mut side = |name: &str| if name == epsilon { Symbol::EPSILON } else { symbol(name, symbols) };
        match cells.len() {
            1 | 2 => draft.set_final(state, weight(cells.get(1))?),
            3..=5 => {
                let label = (side(cells[2]), side(cells.get(3).unwrap_or(&cells[2])));
                draft.add_arc(state, number(cells[1])?, label, weight(cells.get(4))?);
            }
            _ => return Err(Report::error(source.span(line), "this line has more than five columns")),
        }
    }
    all.push(draft.unwrap_or_default().finish());
    Ok(all)
}

/// `for_hfst` spells spaces out, which HFST needs and foma does not understand.
pub fn write(fst: &Fst, symbols: &SymbolTable, for_hfst: bool) -> String {
    let spell = |&symbol: &Symbol| match symbols.name(symbol).replace('\t', "@_TAB_@") {
        name if name.is_empty() => "@0@".to_owned(),
        name if for_hfst => name.replace(' ', "@_SPACE_@"),
        name => name,
    };
    let names: Vec<String> = symbols.all().iter().map(spell).collect();
    let is_weighted = fst.is_weighted();
    let weight = |weight: f32| if is_weighted { format!("\t{weight}") } else { String::new() };
    let mut text = String::new();
    for state in fst.states() {
        for arc in fst.arcs(state) {
            let (upper, lower) = (&names[arc.upper.index()], &names[arc.lower.index()]);
            let _ = writeln!(text, "{state}\t{}\t{upper}\t{lower}{}", arc.target, weight(arc.weight));
        }
        if fst.is_final(state) {
            let _ = writeln!(text, "{state}{}", weight(fst.final_weight(state)));
        }
    }
    text
}
