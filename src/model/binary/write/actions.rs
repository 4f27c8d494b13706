//! What following a record does: it writes a text, adds a weight and checks flags.

use hashbrown::{DefaultHashBuilder, HashMap};
use indexmap::IndexSet;

use super::encode::words;
use crate::Dialect;
use crate::automaton::{Alphabet, Fst, Outcome, Side, Symbol, SymbolTable, TooLarge};
use crate::model::binary::table::{COPIES_INPUT, PADDING};
use crate::support::flag::FlagOp;

/// Folding stops here, or a long chain of ε arcs would take quadratic space.
const MAX_SYMBOLS: usize = 48;

#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Action {
    /// `IDENTITY` can only come first.
    outputs: Vec<Symbol>,
    flags: Vec<Symbol>,
    weight: u32,
}

pub struct Actions<'a> {
    symbols: &'a SymbolTable,
    dialect: Dialect,
    /// The features that some flag on the input side tests. Flags of other features can never fail.
    features: IndexSet<&'a str>,
    values: IndexSet<&'a str>,
    all: IndexSet<Action, DefaultHashBuilder>,
    /// By `Symbol::index`, the action that only writes that symbol.
    writing: Vec<u32>,
    single: HashMap<(Symbol, Symbol, u32), u32>,
    joined: HashMap<(u32, u32), Option<u32>>,
}

/// The sections for the actions that are in use.
#[derive(Default)]
pub struct ActionSections {
    /// The number in the file of each action.
    pub numbers: Vec<u32>,
    pub count: usize,
    pub first_flagged: u32,
    pub entries: Vec<u8>,
    pub texts: Vec<u8>,
    pub flags: Vec<u8>,
    /// The first flag and the first output of each.
    pub origins: Vec<[Symbol; 2]>,
}

impl<'a> Actions<'a> {
    pub fn new(fst: &Fst, symbols: &'a SymbolTable, dialect: Dialect, input: Side) -> Self {
        let mut features = IndexSet::new();
        let mut values = IndexSet::new();
        let read: Alphabet = fst.all_arcs().iter().map(|arc| arc.on(input)).filter(|symbol| symbol.is_flag()).collect();
        for flag in read.symbols().iter().filter_map(|&symbol| symbols.flag(symbol)) {
            match flag.op(dialect) {
                FlagOp::Set | FlagOp::SetNegative | FlagOp::Clear => {}
                FlagOp::Equal => features.extend([flag.feature].into_iter().chain(flag.value)),
                _ => features.extend([flag.feature]),
            }
            values.extend(flag.value);
        }
        let plain = |&symbol: &Symbol| Action {
            outputs: (symbol != Symbol::EPSILON).then_some(symbol).into_iter().collect(),
            ..Action::default()
        };
        let all: IndexSet<Action, _> = symbols.all().iter().map(plain).collect();
        let writing = (0..all.len() as u32).collect();
        Actions { symbols, dialect, features, values, all, writing, single: HashMap::new(), joined: HashMap::new() }
    }

    pub fn feature_count(&self) -> u32 {
        self.features.len() as u32
    }

    /// `flag` is ε if there is none.
    #[inline]
    pub fn single(&mut self, flag: Symbol, output: Symbol, weight: f32) -> u32 {
        if flag == Symbol::EPSILON && weight == 0.0 {
            return self.writing[output.index()];
        }
        let listed = |symbol: Symbol| if symbol == Symbol::EPSILON { Vec::new() } else { vec![symbol] };
        let action = || Action { outputs: listed(output), flags: listed(flag), weight: weight.to_bits() };
        *self.single.entry((flag, output, weight.to_bits())).or_insert_with(|| self.all.insert_full(action()).0 as u32)
    }

    /// One action that does both, if there can be one.
    pub fn join(&mut self, first: u32, second: u32) -> Option<u32> {
        if first == 0 || second == 0 {
            return Some(first + second);
        }
        if let Some(&known) = self.joined.get(&(first, second)) {
            return known;
        }
        let (a, b) = (&self.all[first as usize], &self.all[second as usize]);
        let outputs: Vec<Symbol> =
            a.outputs.iter().chain(&b.outputs).copied().filter(|symbol| !symbol.is_flag()).collect();
        let flags: Vec<Symbol> =
            a.flags.iter().chain(&b.flags).copied().filter(|&flag| self.encoded(flag).is_some()).collect();
        let fits = outputs.len() + flags.len() <= MAX_SYMBOLS
            && !outputs.iter().skip(1).any(|&symbol| symbol == Symbol::IDENTITY);
        let weight = (f32::from_bits(a.weight) + f32::from_bits(b.weight)).to_bits();
        let joined = fits.then(|| self.all.insert_full(Action { outputs, flags, weight }).0 as u32);
        self.joined.insert((first, second), joined);
        joined
    }

    /// The op, feature and operand of a flag that matters.
    fn encoded(&self, symbol: Symbol) -> Option<[u32; 3]> {
        let flag = self.symbols.flag(symbol)?;
        let op = flag.op(self.dialect);
        let operand = match flag.value {
            Some(other) if op == FlagOp::Equal => self.features.get_index_of(other)?,
            Some(value) => self.values.get_index_of(value)? + 1,
            None => 0,
        };
        Some([op as u32, self.features.get_index_of(flag.feature)? as u32, operand as u32])
    }

    /// Those without flags come first, and within each kind the commonest.
    pub fn list(&self, used: impl Iterator<Item = u32>) -> Outcome<ActionSections> {
        let mut counts = vec![0u32; self.all.len()];
        used.for_each(|action| counts[action as usize] += 1);
        let flags_of = |index: usize| self.all[index].flags.iter().filter_map(|&flag| self.encoded(flag));
        let mut order: Vec<usize> = (0..self.all.len()).filter(|&index| counts[index] > 0).collect();
        order.sort_by_cached_key(|&index| (flags_of(index).next().is_some(), std::cmp::Reverse(counts[index])));

        let mut list =
            ActionSections { numbers: vec![0; self.all.len()], count: order.len(), ..ActionSections::default() };
        for (number, index) in order.into_iter().enumerate() {
            let action = &self.all[index];
            let (text_start, first_flag) = (list.texts.len(), list.flags.len() / 12);
            for &symbol in action.outputs.iter().filter(|symbol| !symbol.is_flag() && **symbol != Symbol::IDENTITY) {
                list.texts.extend(if symbol == Symbol::UNKNOWN { "?" } else { self.symbols.name(symbol) }.bytes());
            }
            let mut flags: Vec<[u32; 3]> = flags_of(index).collect();
            match flags.last_mut() {
                Some(last) => last[0] |= 1 << 8,
                None => list.first_flagged += 1,
            }
            list.flags.extend(words(flags.into_iter().flatten()));
            let copies = if action.outputs.first() == Some(&Symbol::IDENTITY) { COPIES_INPUT } else { 0 };
            list.entries.extend(words([
                text_start as u32,
                (list.texts.len() - text_start) as u32 | copies,
                action.weight,
                first_flag as u32,
            ]));
            list.numbers[index] = number as u32;
            list.origins.push(
                [&action.flags, &action.outputs].map(|symbols| symbols.first().copied().unwrap_or(Symbol::EPSILON)),
            );
        }
        list.texts.extend([0; PADDING]);
        if list.texts.len() >= COPIES_INPUT as usize { Err(TooLarge) } else { Ok(list) }
    }
}
