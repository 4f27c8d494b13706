//! From bytes to a file. Every count and state is checked.

use super::file::{File, HAS_WEIGHTS, MAGIC, SECTION_MAGIC};
use crate::automaton::{Algebra, Alphabet, Arc, Fst, Nfa, Symbol, SymbolTable};
use crate::transducer::Transducer;

pub fn is_binary(bytes: &[u8]) -> bool {
    // An old file is known by the end of a section's name, in which each letter takes two bytes.
    let has = |name: &[u8]| memchr::memmem::find(bytes, name).is_some();
    bytes.starts_with(MAGIC) || (has(b"\0") && (has(b"@@@s@t@a@n@d@a@r@d") || has(b"@@@i@n@c@o@n@d@i")))
}

pub fn read(bytes: &[u8], max_bytes: usize) -> Result<Transducer, String> {
    let joined = File::read(bytes)?.joined(Algebra { max_bytes, ..Algebra::default() });
    joined.map_err(|_| "it needs more than the limit on memory, which `--max-memory` raises".to_owned())
}

impl File {
    pub fn read(bytes: &[u8]) -> Result<File, String> {
        if bytes.starts_with(MAGIC) && bytes.get(4..12).is_some_and(|features| features != [0; 8]) {
            return Err("it is damaged, or uses features of a later lttoolbox".to_owned());
        }
        Reader { rest: bytes }.file().ok_or_else(|| "it is a damaged or truncated lttoolbox binary".to_owned())
    }
}

/// Each method gives `None` if the file is damaged.
struct Reader<'a> {
    rest: &'a [u8],
}

impl Reader<'_> {
    fn file(mut self) -> Option<File> {
        self.features_after(MAGIC)?;
        let letters = self.string()?;
        let mut symbols = SymbolTable::default();
        let mut tags = Vec::new();
        for _ in 0..self.count()? {
            tags.push(symbols.intern(&format!("<{}>", self.string()?)));
        }
        let mut pairs = Vec::new();
        for _ in 0..self.count()? {
            let read = self.symbol(&tags, &mut symbols)?;
            pairs.push(Arc::new(self.symbol(&tags, &mut symbols)?, read, 0));
        }
        let mut sections = Vec::new();
        for _ in 0..self.count()? {
            sections.push((self.string()?, self.section(&pairs)?));
        }
        let pairs = pairs.iter().map(|arc| (arc.upper, arc.lower)).collect();
        self.rest.is_empty().then_some(File { letters, symbols, tags, pairs, sections })
    }

    /// Finals and labels are each given as the difference from the one before, and a target as that from its source.
    fn section(&mut self, pairs: &[Arc]) -> Option<Fst> {
        let is_weighted = self.features_after(SECTION_MAGIC)? == HAS_WEIGHTS;
        let start = self.number()?;
        let mut finals = Vec::new();
        let mut state: u32 = 0;
        for _ in 0..self.count()? {
            state = state.checked_add(self.number()?)?;
            finals.push((state, if is_weighted { self.weight()? } else { 0.0 }));
        }
        let state_count = self.count()?;
        // The file's start and its state 0 change places.
        let ours = |state: u32| match state {
            _ if state.max(start) >= state_count => None,
            0 => Some(start),
            _ => Some(if state == start { 0 } else { state }),
        };
        let mut nfa = Nfa::default();
        for _ in 1..state_count {
            nfa.add_state();
        }
        for (state, weight) in finals {
            nfa.set_final(ours(state)?, weight);
        }
        for state in 0..state_count {
            let mut label: u32 = 0;
            for _ in 0..self.count()? {
                label = label.checked_add(self.number()?)?;
                let target = ours((state + self.number()?) % state_count)?;
                let weight = if is_weighted { self.weight()? } else { 0.0 };
                nfa.add_arc(ours(state)?, pairs.get(label as usize)?.to(target).plus(weight));
            }
        }
        let fst = nfa.finish(Alphabet::default());
        let alphabet = fst.used_symbols();
        Some(fst.with_alphabet(alphabet))
    }

    fn features_after(&mut self, magic: &[u8]) -> Option<u64> {
        let Some(after) = self.rest.strip_prefix(magic) else { return Some(0) };
        let (features, rest) = after.split_first_chunk()?;
        self.rest = rest;
        Some(u64::from_be_bytes(*features)).filter(|&features| features <= HAS_WEIGHTS)
    }

    fn number(&mut self) -> Option<u32> {
        let length = usize::from(self.rest.first()? >> 6) + 1;
        let (bytes, rest) = self.rest.split_at_checked(length)?;
        self.rest = rest;
        Some(bytes[1..].iter().fold(u32::from(bytes[0] & 0x3F), |number, &byte| number << 8 | u32::from(byte)))
    }

    /// Of things that each take a byte or more.
    fn count(&mut self) -> Option<u32> {
        self.number().filter(|&count| count as usize <= self.rest.len())
    }

    /// Its characters may be UTF-16 units.
    fn string(&mut self) -> Option<String> {
        let mut units = Vec::new();
        for _ in 0..self.count()? {
            let number = self.number()?;
            match u16::try_from(number) {
                Ok(unit) => units.push(unit),
                Err(_) => units.extend_from_slice(char::from_u32(number)?.encode_utf16(&mut [0; 2])),
            }
        }
        String::from_utf16(&units).ok()
    }

    /// The tags come first, from the last one back, then ε, and then the characters.
    fn symbol(&mut self, tags: &[Symbol], symbols: &mut SymbolTable) -> Option<Symbol> {
        let number = self.number()?;
        match number.checked_sub(tags.len() as u32) {
            None => Some(tags[tags.len() - 1 - number as usize]),
            Some(0) => Some(Symbol::EPSILON),
            Some(code) => char::from_u32(code).map(|letter| symbols.letter(letter)),
        }
    }

    /// A mantissa with 30 bits after the point, and an exponent of two.
    fn weight(&mut self) -> Option<f32> {
        let mantissa = f64::from(self.signed()?) / f64::from(1 << 30);
        let weight = (mantissa * 2f64.powi(self.signed()?)) as f32;
        weight.is_finite().then_some(weight + 0.0)
    }

    /// One number, or two if it needs more than 26 bits.
    fn signed(&mut self) -> Option<i32> {
        let first = self.number()?;
        Some(if first < 1 << 26 { first } else { first << 26 | self.number()? } as i32)
    }
}
