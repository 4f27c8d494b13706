//! The words of a script's `read spaced-text` into the plan. Spaces part the symbols of a word.
//!
//! foma takes two lines in a row as the two sides of a word. HFST takes each line as a word, with pairs such as `a:b`.

use crate::Dialect;
use crate::automaton::{Symbol, SymbolTable};
use crate::compile::entries::{Entries, Link};
use crate::compile::lowering::{Input, Lowering};
use crate::diagnostic::Reported;
use crate::interop::att;
use crate::plan::NodeId;
use crate::syntax::unescape;

pub fn lower(lowering: &mut Lowering, input: &Input) -> Reported<Vec<NodeId>> {
    let mut list = Entries::new(lowering);
    let mut lines = input.lines.lines();
    while let Some(line) = lines.find(|line| !line.is_empty()) {
        let symbols = &mut lowering.plan.symbols;
        let (upper, lower) = match lowering.plan.dialect {
            Dialect::Foma => {
                let below = lines.next().filter(|line| !line.is_empty()).unwrap_or(line);
                (one_side(line, symbols), one_side(below, symbols))
            }
            Dialect::Hfst => line.split_ascii_whitespace().map(|word| pair(word, symbols)).unzip(),
        };
        list.add_pair(&upper, &lower, Link::word(0.0, Some(input.source().span(line))));
    }
    Ok(list.finish_list(lowering, "spaced", input))
}

fn one_side(line: &str, symbols: &mut SymbolTable) -> Vec<Symbol> {
    let symbol = |word| match word {
        "0" => Symbol::EPSILON,
        "%0" => symbols.letter('0'),
        _ => symbols.intern(word),
    };
    line.split_ascii_whitespace().map(symbol).collect()
}

fn pair(word: &str, symbols: &mut SymbolTable) -> (Symbol, Symbol) {
    let (upper, lower) = match word.split_once(':') {
        Some((upper, lower)) if !upper.is_empty() && !lower.is_empty() && !upper.ends_with('\\') => (upper, lower),
        _ => (word, word),
    };
    (att::symbol(&unescape(upper, '\\'), symbols), att::symbol(&unescape(lower, '\\'), symbols))
}
