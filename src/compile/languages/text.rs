//! The words of a script's `read text` into the plan: a word on each line, and a symbol to each character.

use crate::Dialect;
use crate::automaton::{Symbol, SymbolTable};
use crate::compile::entries::{Entries, Link};
use crate::compile::lowering::{Input, Lowering};
use crate::diagnostic::{Lint, Report, Reported};
use crate::plan::NodeId;

pub fn lower(lowering: &mut Lowering, input: &Input) -> Reported<Vec<NodeId>> {
    let mut list = Entries::new(lowering);
    for line in input.lines.lines().filter(|line| !line.is_empty()) {
        let span = input.source().span(line);
        if line.contains(':') {
            let message = "a colon is a character here in foma, and makes a pair in HFST";
            lowering.reports.add(Report::warning(Lint::Dialect, span, message));
        }
        let symbols = &mut lowering.plan.symbols;
        let (upper, lower) = match lowering.plan.dialect {
            Dialect::Foma => (symbols.letters(line), symbols.letters(line)),
            Dialect::Hfst => paired_letters(line, symbols),
        };
        list.add_pair(&upper, &lower, Link::word(0.0, Some(span)));
    }
    Ok(list.finish_list(lowering, "text", input))
}

/// A colon pairs the letters beside it, and a backslash protects the next.
fn paired_letters(line: &str, symbols: &mut SymbolTable) -> (Vec<Symbol>, Vec<Symbol>) {
    let mut upper = Vec::new();
    let mut lower = Vec::new();
    let mut letters = line.chars();
    while let Some(letter) = letters.next() {
        if letter == ':'
            && let Some(last) = lower.last_mut()
            && let Some(below) = letters.next()
        {
            *last = symbols.letter(below);
            continue;
        }
        let letter = if letter == '\\' { letters.next().unwrap_or(letter) } else { letter };
        upper.push(symbols.letter(letter));
        lower.push(symbols.letter(letter));
    }
    (upper, lower)
}
