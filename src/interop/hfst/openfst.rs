//! OpenFst's vector format, with the table of symbols that HFST gives it. A string has its length, an i32, before it.
//!
//! ```text
//! header    magic, "vector", the type of arcs, version i32, which tables follow i32, properties u64,
//!           start i64, states i64, arcs i64
//! table     magic, name, next key i64, count i64, and for each symbol its name and its key i64
//! state     final weight f32, count i64, and for each arc: input i32, output i32, weight f32, target i32
//! ```

use hashbrown::HashMap;

use crate::Dialect;
use crate::automaton::{Arc, Fst, FstBuilder, NOT_FINAL, StateId, Symbol, SymbolTable};
use crate::interop::draft::binary_symbol;
use crate::transducer::Transducer;

pub const MAGIC: [u8; 4] = 0x7EB2_FDD6_u32.to_le_bytes();
const TABLE_MAGIC: [u8; 4] = 0x7EB2_FB74_u32.to_le_bytes();
const VERSION: u32 = 2;
const HAS_INPUT_TABLE: u32 = 1;
const HAS_OUTPUT_TABLE: u32 = 2;
/// Expanded and mutable. OpenFst works out whatever else it needs to know.
const PROPERTIES: u64 = 3;
const STATE_BYTES: usize = 12;
const ARC_BYTES: usize = 16;
/// Higher keys are looked up by hash.
const DENSE_KEYS: usize = 1 << 20;

fn take<const N: usize>(rest: &mut &[u8]) -> Option<[u8; N]> {
    rest.split_off(..N)?.try_into().ok()
}

fn count(rest: &mut &[u8]) -> Option<usize> {
    i64::from_le_bytes(take(rest)?).try_into().ok()
}

fn text<'a>(rest: &mut &'a [u8]) -> Option<&'a str> {
    let length = u32::from_le_bytes(take(rest)?);
    str::from_utf8(rest.split_off(..length as usize)?).ok()
}

/// The symbol of each key.
#[derive(Clone, Default)]
struct Keys {
    dense: Vec<Option<Symbol>>,
    sparse: HashMap<usize, Symbol>,
}

impl Keys {
    fn read(rest: &mut &[u8], symbols: &mut SymbolTable) -> Option<Keys> {
        take(rest).filter(|magic| *magic == TABLE_MAGIC)?;
        let (_name, _next_key) = (text(rest)?, take::<8>(rest)?);
        let mut keys = Keys { dense: vec![Some(Symbol::EPSILON)], ..Keys::default() };
        for _ in 0..count(rest)? {
            match (text(rest)?, count(rest)?) {
                (_, 0) => {}
                (name, key @ ..DENSE_KEYS) => {
                    keys.dense.resize(keys.dense.len().max(key + 1), None);
                    keys.dense[key] = Some(binary_symbol(name, symbols));
                }
                (name, key) => _ = keys.sparse.insert(key, binary_symbol(name, symbols)),
            }
        }
        Some(keys)
    }

    #[inline]
    fn get(&self, key: u32) -> Option<Symbol> {
        self.dense.get(key as usize).copied().unwrap_or_else(|| self.sparse.get(&(key as usize)).copied())
    }
}

/// Takes one transducer off the start of `rest`.
pub fn read(rest: &mut &[u8]) -> Option<Transducer> {
    take(rest).filter(|magic| *magic == MAGIC)?;
    let is_known = text(rest)? == "vector" && matches!(text(rest)?, "standard" | "log");
    let (version, tables) = (u32::from_le_bytes(take(rest)?), u32::from_le_bytes(take(rest)?));
    if !is_known || version != VERSION || tables & HAS_INPUT_TABLE == 0 {
        return None;
    }
    let _properties = take::<8>(rest)?;
    let start = i64::from_le_bytes(take(rest)?);
    let (state_count, _arc_count) = (count(rest)?, take::<8>(rest)?);
    let mut symbols = SymbolTable::default();
    let inputs = Keys::read(rest, &mut symbols)?;
    let outputs = if tables & HAS_OUTPUT_TABLE == 0 { inputs.clone() } else { Keys::read(rest, &mut symbols)? };

    let mut states = Vec::with_capacity(state_count.min(rest.len() / STATE_BYTES));
    for _ in 0..state_count {
        let final_weight = f32::from_le_bytes(take(rest)?);
        let length = count(rest)?.checked_mul(ARC_BYTES)?;
        states.push((final_weight, rest.split_off(..length)?.as_chunks::<ARC_BYTES>().0));
    }
    let fst = if start == -1 { Fst::empty() } else { fst_of(states, start.try_into().ok()?, [&inputs, &outputs])? };
    Some(Transducer::new(fst.with_alphabet(symbols.all().iter().copied().collect()), symbols, Dialect::Hfst))
}

/// The start state changes places with state 0. An arc of infinite weight is no arc.
fn fst_of(mut states: Vec<(f32, &[[u8; ARC_BYTES]])>, start: StateId, [inputs, outputs]: [&Keys; 2]) -> Option<Fst> {
    let state_count = states.len();
    states.get(start as usize)?;
    states.swap(0, start as usize);
    // Adding 0 turns -0 into 0, which would otherwise be another label.
    let checked = |weight: f32| (weight.is_finite() || weight == NOT_FINAL).then_some(weight + 0.0);
    let arc_count = states.iter().map(|(_, arcs)| arcs.len()).sum();
    let mut fst = FstBuilder::with_capacity(Default::default(), state_count, arc_count);
    for (final_weight, arcs) in states {
        for bytes in arcs {
            let [input, output, weight, target] =
                [0, 1, 2, 3].map(|field| u32::from_le_bytes(bytes.as_chunks().0[field]));
            let target = match target {
                _ if target as usize >= state_count => return None,
                0 => start,
                _ if target == start => 0,
                _ => target,
            };
            let weight = checked(f32::from_bits(weight))?;
            if weight.is_finite() {
                fst.push(Arc { upper: inputs.get(input)?, lower: outputs.get(output)?, weight, target }.well_formed());
            }
        }
        fst.end_state(checked(final_weight)?);
    }
    Some(fst.finish())
}

fn put_text(text: &str, bytes: &mut Vec<u8>) {
    bytes.extend((text.len() as u32).to_le_bytes());
    bytes.extend_from_slice(text.as_bytes());
}

pub fn write(Transducer { fst, symbols, .. }: &Transducer, bytes: &mut Vec<u8>) {
    bytes.reserve(STATE_BYTES * fst.state_count() + ARC_BYTES * fst.all_arcs().len() + 32 * symbols.all().len());
    bytes.extend(MAGIC);
    put_text("vector", bytes);
    put_text("standard", bytes);
    bytes.extend([VERSION, HAS_INPUT_TABLE].into_iter().flat_map(u32::to_le_bytes));
    bytes.extend([PROPERTIES, 0, fst.state_count() as u64, 0].into_iter().flat_map(u64::to_le_bytes));

    let mut listed = [&[Symbol::EPSILON, Symbol::UNKNOWN, Symbol::IDENTITY], fst.alphabet().symbols()].concat();
    let has_edge = fst.all_arcs().iter().any(|arc| arc.upper == Symbol::BOUNDARY || arc.lower == Symbol::BOUNDARY);
    listed.extend(has_edge.then_some(Symbol::BOUNDARY));
    bytes.extend(TABLE_MAGIC);
    put_text("", bytes);
    bytes.extend([listed.len() as u64; 2].into_iter().flat_map(u64::to_le_bytes));
    let mut keys = vec![0u32; symbols.all().len()];
    for (&symbol, key) in listed.iter().zip(0..) {
        keys[symbol.index()] = key;
        put_text(if symbol == Symbol::EPSILON { "@_EPSILON_SYMBOL_@" } else { symbols.name(symbol) }, bytes);
        bytes.extend(u64::from(key).to_le_bytes());
    }

    for state in fst.states() {
        bytes.extend(fst.final_weight(state).to_le_bytes());
        bytes.extend((fst.arcs(state).len() as u64).to_le_bytes());
        for arc in fst.arcs(state) {
            let fields = [keys[arc.upper.index()], keys[arc.lower.index()], arc.weight.to_bits(), arc.target];
            bytes.extend_from_slice(fields.map(u32::to_le_bytes).as_flattened());
        }
    }
}
