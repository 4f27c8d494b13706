//! Named minimal transducers as they are in memory: what `save stack` writes, and what the build cache holds.
//! `docs/format.md` has the layout.

use crate::Dialect;
use crate::automaton::{Arc, Fst, FstBuilder, NOT_FINAL, Symbol, SymbolTable};
use crate::transducer::Transducer;

pub const MAGIC: &[u8] = b"LMTNETS\x01";

/// Symbols are numbered by their place in the alphabet, after these.
const RESERVED: [Symbol; 4] = [Symbol::EPSILON, Symbol::UNKNOWN, Symbol::IDENTITY, Symbol::BOUNDARY];

fn put(bytes: &mut Vec<u8>, mut number: u32) {
    while number >= 0x80 {
        bytes.push(number as u8 | 0x80);
        number >>= 7;
    }
    bytes.push(number as u8);
}

fn put_text(bytes: &mut Vec<u8>, text: &str) {
    put(bytes, text.len() as u32);
    bytes.extend(text.as_bytes());
}

/// Writes automata that share one symbol table, as those of a plan do.
pub fn write(nets: &[(&str, &Fst)], symbols: &SymbolTable) -> Vec<u8> {
    let mut bytes = MAGIC.to_vec();
    put(&mut bytes, nets.len() as u32);
    let mut numbers = vec![0; symbols.all().len()];
    for (name, fst) in nets {
        put_text(&mut bytes, name);
        let alphabet = fst.alphabet().symbols();
        put(&mut bytes, alphabet.len() as u32);
        alphabet.iter().for_each(|&symbol| put_text(&mut bytes, symbols.name(symbol)));
        RESERVED.iter().chain(alphabet).zip(0..).for_each(|(symbol, number)| numbers[symbol.index()] = number);
        put(&mut bytes, fst.state_count() as u32);
        for state in fst.states() {
            put(&mut bytes, (fst.arcs(state).len() as u32) << 1 | u32::from(fst.is_final(state)));
            if fst.is_final(state) {
                put(&mut bytes, fst.final_weight(state).to_bits());
            }
            for arc in fst.arcs(state) {
                for number in [numbers[arc.upper.index()], numbers[arc.lower.index()], arc.weight.to_bits(), arc.target]
                {
                    put(&mut bytes, number);
                }
            }
        }
    }
    let checksum = crc32fast::hash(&bytes);
    bytes.extend(checksum.to_le_bytes());
    bytes
}

struct Cursor<'a>(&'a [u8]);

impl<'a> Cursor<'a> {
    fn new(bytes: &'a [u8]) -> Option<Self> {
        let (content, checksum) = bytes.split_last_chunk()?;
        if crc32fast::hash(content) != u32::from_le_bytes(*checksum) {
            return None;
        }
        content.strip_prefix(MAGIC).map(Cursor)
    }
    fn number(&mut self) -> Option<u32> {
        let mut number = 0;
        for shift in (0..32).step_by(7) {
            let byte = *self.0.split_off_first()?;
            number |= u32::from(byte & 0x7F) << shift;
            if byte < 0x80 {
                return Some(number);
            }
        }
        None
    }

    fn weight(&mut self) -> Option<f32> {
        self.number().map(f32::from_bits).filter(|weight| weight.is_finite())
    }

    fn text(&mut self) -> Option<&'a str> {
        let length = self.number()? as usize;
        str::from_utf8(self.0.split_off(..length)?).ok()
    }

    fn fst(&mut self, symbol_named: &mut impl FnMut(&str) -> Option<Symbol>) -> Option<Fst> {
        let mut symbols = RESERVED.to_vec();
        for _ in 0..self.number()? {
            symbols.push(symbol_named(self.text()?)?);
        }
        let mut fst = FstBuilder::new(symbols.iter().copied().collect());
        let state_count = self.number()?;
        for _ in 0..state_count {
            let header = self.number()?;
            let final_weight = if header & 1 == 1 { self.weight()? } else { NOT_FINAL };
            for _ in 0..header >> 1 {
                let upper = *symbols.get(self.number()? as usize)?;
                let lower = *symbols.get(self.number()? as usize)?;
                let (weight, target) = (self.weight()?, self.number().filter(|&to| to < state_count)?);
                fst.push(Some(Arc { upper, lower, weight, target }).filter(Arc::is_well_formed)?);
            }
            fst.end_state(final_weight);
        }
        Some(fst.finish())
    }
}

/// `None` if the bytes are damaged.
pub fn read(bytes: &[u8]) -> Option<Vec<Transducer>> {
    let mut cursor = Cursor::new(bytes)?;
    let mut transducers = Vec::new();
    for _ in 0..cursor.number()? {
        let name = cursor.text()?.to_owned();
        let mut symbols = SymbolTable::default();
        let fst = cursor.fst(&mut |name| Some(symbols.intern(name)))?;
        transducers.push(Transducer { name, ..Transducer::new(fst, symbols, Dialect::Hfst) });
    }
    Some(transducers)
}

/// The first automaton, read straight into a table that has its symbols. `None` if the table lacks one.
pub fn read_first(bytes: &[u8], symbols: &SymbolTable) -> Option<Fst> {
    let mut cursor = Cursor::new(bytes)?;
    let (_count, _name) = (cursor.number()?, cursor.text()?);
    cursor.fst(&mut |name| symbols.find(name))
}
