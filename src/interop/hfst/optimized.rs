//! HFST's optimised-lookup format (Silfverberg and Lindén 2009), which reads the upper side.
//!
//! ```text
//! header       input symbols u16, symbols u16, index entries u32, transitions u32, 2 × u32, 9 × u32 (the first: weighted)
//! symbols      names that end in 0; the first is ε
//! index        input u16, target u32. A state at i says there whether it is final, and has its symbol s at i + 1 + s
//! transitions  input u16, output u16, target u32, weight f32 if weighted
//! ```
//! A target from 2³¹ on is in the transitions, where a state with one input symbol lives by itself. Flags go with ε.

use hashbrown::HashSet;

use crate::Dialect;
use crate::automaton::{Arc, Fst, Outcome, Symbol, SymbolTable, TooLarge};
use crate::interop::draft::{Draft, binary_symbol};
use crate::transducer::Transducer;

const NO_SYMBOL: u16 = u16::MAX;
const NO_TARGET: u32 = u32::MAX;
const IN_TRANSITIONS: u32 = 1 << 31;
/// How far back a row of the index looks for gaps to fill.
const SEARCHED_GAPS: usize = 400;

#[derive(Clone, Copy)]
struct Transition {
    input: u16,
    output: u16,
    target: u32,
    weight: f32,
}

fn u16_at(bytes: &[u8], at: usize) -> Option<u16> {
    Some(u16::from_le_bytes(*bytes.get(at..)?.first_chunk()?))
}

fn u32_at(bytes: &[u8], at: usize) -> Option<u32> {
    Some(u32::from_le_bytes(*bytes.get(at..)?.first_chunk()?))
}

/// Takes one transducer off the start of `rest`.
pub fn read(rest: &mut &[u8]) -> Option<Transducer> {
    let mut draft = Draft::starting_at(0);
    let tables = Tables::new(rest, &mut draft.symbols)?;
    tables.fill(&mut draft)?;
    *rest = tables.after;
    Some(draft.finish(Dialect::Hfst))
}

struct Tables<'a> {
    is_weighted: bool,
    input_count: u16,
    symbols: Vec<Symbol>,
    index: &'a [u8],
    transitions: &'a [u8],
    /// What follows in the file.
    after: &'a [u8],
}

impl<'a> Tables<'a> {
    fn new(body: &'a [u8], table: &mut SymbolTable) -> Option<Self> {
        let is_weighted = u32_at(body, 20)? != 0;
        let mut rest = body.get(56..)?;
        let mut symbols = Vec::new();
        for number in 0..u16_at(body, 2)? {
            let name = str::from_utf8(rest.split_off(..=memchr::memchr(0, rest)?)?).ok()?.trim_end_matches('\0');
            symbols.push(if number == 0 { Symbol::EPSILON } else { binary_symbol(name, table) });
        }
        let index = rest.split_off(..6 * u32_at(body, 4)? as usize)?;
        let transitions = rest.split_off(..(if is_weighted { 12 } else { 8 }) * u32_at(body, 8)? as usize)?;
        Some(Tables { is_weighted, input_count: u16_at(body, 0)?, symbols, index, transitions, after: rest })
    }

    fn entry(&self, number: u32) -> Option<(u16, u32)> {
        Some((u16_at(self.index, 6 * number as usize)?, u32_at(self.index, 6 * number as usize + 2)?))
    }

    fn transition(&self, address: u32) -> Option<Transition> {
        let bytes = self
            .transitions
            .get((if self.is_weighted { 12 } else { 8 }) * address.checked_sub(IN_TRANSITIONS)? as usize..)?;
        let weight = if self.is_weighted { f32::from_bits(u32_at(bytes, 8)?) } else { 0.0 };
        Some(Transition { input: u16_at(bytes, 0)?, output: u16_at(bytes, 2)?, target: u32_at(bytes, 4)?, weight })
    }

    fn run(&self, first: u32) -> impl Iterator<Item = Transition> {
        (first..u32::MAX)
            .map_while(|address| self.transition(address))
            .take_while(|transition| transition.input != NO_SYMBOL)
    }

    /// The final weight of a state, and its transitions.
    fn state(&self, address: u32) -> Option<(Option<f32>, Vec<Transition>)> {
        if address >= IN_TRANSITIONS {
            let head = self.transition(address)?;
            return Some((
                (head.input == NO_SYMBOL && head.target == 1).then_some(head.weight),
                self.run(address + 1).collect(),
            ));
        }
        let (input, target) = self.entry(address)?;
        let final_weight = (input == NO_SYMBOL && target != NO_TARGET)
            .then(|| if self.is_weighted { f32::from_bits(target) } else { 0.0 });
        let key = |input: u16| {
            if self.symbols.get(usize::from(input)).is_some_and(|symbol| symbol.is_flag()) { 0 } else { input }
        };
        let rows = (0..self.input_count)
            .filter_map(|input| self.entry(address + 1 + u32::from(input)).filter(|entry| entry.0 == input));
        Some((
            final_weight,
            rows.flat_map(|(input, first)| {
                self.run(first).take_while(move |transition| key(transition.input) == input)
            })
            .collect(),
        ))
    }

    fn fill(&self, draft: &mut Draft) -> Option<()> {
        let mut pending = vec![0];
        let mut seen = HashSet::<u32>::from([0]);
        let mut arcs = 0;
        let finite = |weight: f32| weight.is_finite().then_some(weight + 0.0);
        while let Some(address) = pending.pop() {
            let (final_weight, transitions) = self.state(address)?;
            // In a damaged file, states could share their transitions without end.
            arcs += transitions.len();
            if arcs > self.transitions.len() {
                return None;
            }
            if let Some(weight) = final_weight {
                draft.set_final(address.into(), finite(weight)?);
            }
            for Transition { input, output, target, weight } in transitions {
                let label = (*self.symbols.get(usize::from(input))?, *self.symbols.get(usize::from(output))?);
                draft.add_arc(address.into(), target.into(), label, finite(weight)?);
                pending.extend(seen.insert(target).then_some(target));
            }
        }
        Some(())
    }
}

/// The rows of all indexed states, laid over one another.
#[derive(Default)]
struct Index {
    entries: Vec<Option<(u16, u32)>>,
}

impl Index {
    /// `row` has the entries by their distance from the state, in rising order.
    fn place(&mut self, row: &[(usize, (u16, u32))]) -> u32 {
        let is_free =
            |base: usize| row.iter().all(|(offset, _)| self.entries.get(base + offset).is_none_or(Option::is_none));
        let end = self.entries.len();
        let base = (end.saturating_sub(SEARCHED_GAPS)..end).find(|&base| is_free(base)).unwrap_or(end);
        self.entries.resize(end.max(base + row[row.len() - 1].0 + 1), None);
        row.iter().for_each(|&(offset, entry)| self.entries[base + offset] = Some(entry));
        base as u32
    }
}

/// The symbols that are read come first, and the number of them is returned too. Flags count as not read.
fn ordered_symbols(fst: &Fst, table: &SymbolTable) -> (Vec<Symbol>, usize) {
    let upper_side = fst.all_arcs().iter().map(|arc| arc.upper);
    let read: HashSet<Symbol> = upper_side.filter(|symbol| !symbol.is_flag()).chain([Symbol::EPSILON]).collect();
    let (used, has_wildcards) = (fst.used_symbols(), fst.has_wildcards());
    let is_listed = |symbol: &Symbol| {
        used.contains(*symbol)
            || read.contains(symbol)
            || (has_wildcards && (symbol.is_wildcard() || fst.alphabet().contains(*symbol)))
    };
    let mut symbols: Vec<Symbol> = table.all().iter().copied().filter(is_listed).collect();
    symbols.sort_by_key(|symbol| !read.contains(symbol));
    (symbols, read.len())
}

/// It fails if the format cannot number so many symbols.
pub fn write(transducer: &Transducer, is_weighted: bool, bytes: &mut Vec<u8>) -> Outcome<()> {
    let Transducer { fst, symbols: table, .. } = transducer;
    let (symbols, input_count) = ordered_symbols(fst, table);
    let symbol_count = u16::try_from(symbols.len()).ok().filter(|&count| count < NO_SYMBOL).ok_or(TooLarge)?;
    let mut numbers = vec![0; table.all().len()];
    symbols.iter().zip(0..).for_each(|(symbol, number)| numbers[symbol.index()] = number);
    let key =
        |transition: &Transition| if symbols[usize::from(transition.input)].is_flag() { 0 } else { transition.input };

    let mut index = Index::default();
    let mut transitions = Vec::new();
    let mut addresses = Vec::new();
    let head = |weight: Option<f32>| Transition {
        input: NO_SYMBOL,
        output: NO_SYMBOL,
        target: if weight.is_some() { 1 } else { NO_TARGET },
        weight: weight.unwrap_or(0.0),
    };
    for state in fst.states() {
        let transition = |arc: &Arc| Transition {
            input: numbers[arc.upper.index()],
            output: numbers[arc.lower.index()],
            target: arc.target,
            weight: arc.weight,
        };
        let mut own: Vec<Transition> = fst.arcs(state).iter().map(transition).collect();
        own.sort_by_key(|transition| (key(transition), transition.input));
        let final_weight = fst.is_final(state).then(|| fst.final_weight(state));
        let start = IN_TRANSITIONS + transitions.len() as u32;
        let mut row = vec![(
            0,
            (NO_SYMBOL, final_weight.map_or(NO_TARGET, |weight| if is_weighted { weight.to_bits() } else { 1 })),
        )];
        transitions.push(head(final_weight));
        for group in own.chunk_by(|a, b| key(a) == key(b)) {
            row.push((1 + usize::from(key(&group[0])), (key(&group[0]), IN_TRANSITIONS + transitions.len() as u32)));
            transitions.extend(group);
        }
        addresses.push(if state == 0 || row.len() > 2 { index.place(&row) } else { start });
    }
    transitions.push(head(None));
    index.entries.resize(index.entries.len() + symbols.len() + 1, None);

    bytes.extend([input_count as u16, symbol_count].into_iter().flat_map(u16::to_le_bytes));
    let sizes = [index.entries.len(), transitions.len(), fst.state_count(), fst.all_arcs().len()];
    bytes.extend(sizes.into_iter().flat_map(|size| (size as u32).to_le_bytes()));
    bytes.extend([is_weighted.into(), 0, 0, 0, 0, 0, 0, 0, 0].into_iter().flat_map(u32::to_le_bytes));
    for &symbol in &symbols {
        let name = if symbol == Symbol::EPSILON { "@_EPSILON_SYMBOL_@" } else { table.name(symbol) };
        bytes.extend(name.bytes().chain([0]));
    }
    for (input, target) in index.entries.into_iter().map(|entry| entry.unwrap_or((NO_SYMBOL, NO_TARGET))) {
        bytes.extend(input.to_le_bytes());
        bytes.extend(target.to_le_bytes());
    }
    for Transition { input, output, target, weight } in transitions {
        let target = if input == NO_SYMBOL { target } else { addresses[target as usize] };
        bytes.extend(input.to_le_bytes());
        bytes.extend(output.to_le_bytes());
        bytes.extend(target.to_le_bytes());
        if is_weighted {
            bytes.extend(weight.to_le_bytes());
        }
    }
    Ok(())
}
