//! Numbers the input symbols, commonest first, so that most codes fit a byte and have a guard bit to themselves.

use std::cmp::Reverse;
use std::collections::VecDeque;

use super::encode::words;
use crate::Dialect;
use crate::automaton::{Fst, Side, Symbol, SymbolTable};
use crate::model::binary::letters::{BEGINS_MULTICHAR, END, NEVER, OTHER, PAGE};

/// The key of a step that reads nothing.
pub const SILENT: u32 = u32::MAX;

pub struct Codes {
    of_symbol: Vec<u32>,
    ordinary: Vec<Symbol>,
}

impl Codes {
    pub fn new(fst: &Fst, symbols: &SymbolTable, input: Side) -> Codes {
        let mut counts = vec![0u32; symbols.all().len()];
        fst.all_arcs().iter().for_each(|arc| counts[arc.on(input).index()] += 1);
        let is_read = |symbol: &Symbol| !symbol.is_flag() && counts[symbol.index()] > 0;
        let mut ordinary: Vec<Symbol> = fst.alphabet().symbols().iter().copied().filter(is_read).collect();
        ordinary.sort_by_key(|symbol| Reverse(counts[symbol.index()]));
        let fixed = |symbol: &Symbol| match symbol {
            _ if symbol.is_wildcard() => OTHER,
            _ if symbol.is_flag() || *symbol == Symbol::EPSILON => SILENT,
            _ => NEVER,
        };
        let mut of_symbol: Vec<u32> = symbols.all().iter().map(fixed).collect();
        // No input spells the edge of the word, but its arcs must not be taken for those of a known symbol.
        ordinary.extend((counts[Symbol::BOUNDARY.index()] > 0).then_some(Symbol::BOUNDARY));
        ordinary.iter().zip(NEVER + 1..).for_each(|(symbol, code)| of_symbol[symbol.index()] = code);
        Codes { of_symbol, ordinary }
    }

    pub fn of(&self, symbol: Symbol) -> u32 {
        self.of_symbol[symbol.index()]
    }

    /// The symbol of each code.
    pub fn symbols(&self) -> impl Iterator<Item = Symbol> {
        [Symbol::EPSILON, Symbol::UNKNOWN, Symbol::EPSILON].into_iter().chain(self.ordinary.iter().copied())
    }

    /// The sections that `Letters` reads.
    pub fn letters(&self, fst: &Fst, symbols: &SymbolTable, dialect: Dialect) -> [Vec<u8>; 3] {
        let (mut page_index, mut pages) = (Vec::<u16>::new(), vec![OTHER; PAGE]);
        let mut multichars = Vec::new();
        let mut end_of_name = 0;
        for &symbol in fst.alphabet().symbols() {
            let (name, code) = (symbols.name(symbol), self.of(symbol));
            end_of_name += 4 + name.len();
            let Some(first) = name.chars().next().filter(|_| !symbol.is_flag()) else { continue };
            let page = first as usize / PAGE;
            page_index.resize(page_index.len().max(page + 1), 0);
            if page_index[page] == 0 {
                page_index[page] = (pages.len() / PAGE) as u16;
                pages.extend([OTHER; PAGE]);
            }
            let entry = &mut pages[usize::from(page_index[page]) * PAGE + first as usize % PAGE];
            if name.len() == first.len_utf8() {
                *entry = *entry & BEGINS_MULTICHAR | code;
            } else if code != NEVER || dialect == Dialect::Foma {
                // foma cuts the input by the symbols of both sides.
                *entry |= BEGINS_MULTICHAR;
                multichars.push(Multichar { name: name.as_bytes(), offset: end_of_name - name.len(), code });
            }
        }
        multichars.sort_unstable_by_key(|multichar| multichar.name);
        [page_index.into_iter().flat_map(u16::to_le_bytes).collect(), words(pages), words(radix_tree(&multichars))]
    }
}

struct Multichar<'a> {
    name: &'a [u8],
    /// In the symbols section.
    offset: usize,
    code: u32,
}

/// Breadth first, so that the children of a node are side by side.
fn radix_tree(sorted: &[Multichar]) -> Vec<u32> {
    let mut nodes = Vec::new();
    // The names below a node, and the part of them that leads to it from its parent.
    let mut queue = VecDeque::from([(sorted, 0..0)]);
    let mut node_count = 1;
    while let Some((names, label)) = queue.pop_front() {
        let depth = label.end;
        let (code, longer) = match names {
            [whole, longer @ ..] if whole.name.len() == depth => (whole.code, longer),
            _ => (END, names),
        };
        let waiting = queue.len();
        for group in longer.chunk_by(|a, b| a.name[depth] == b.name[depth]) {
            let shared = group[0].name.iter().zip(group[group.len() - 1].name).take_while(|(a, b)| a == b).count();
            queue.push_back((group, depth..shared));
        }
        let children = (queue.len() - waiting) as u32;
        let (offset, byte) = names.first().map_or((0, 0), |any| (any.offset + label.start, any.name[label.start]));
        nodes.extend([node_count, code, offset as u32, label.len() as u32, children | u32::from(byte) << 16]);
        node_count += children;
    }
    nodes
}
