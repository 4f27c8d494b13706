//! The binaries of `lt-comp`: the letters, the tags, a list of pairs, and a transducer for each section.
//!
//! A number takes one to four bytes, of which the first two bits say how many. Files before lttoolbox 3.5 have no
//! header and no weights.

use super::sections::{self, Sections};
use crate::Dialect;
use crate::automaton::{Algebra, Alphabet, Arc, Fst, Nfa, Outcome, Symbol, SymbolTable};
use crate::transducer::{Attachment, Transducer};

const MAGIC: &[u8] = b"LTTB";
const SECTION_MAGIC: &[u8] = b"LTTD";
const HAS_WEIGHTS: u64 = 1;

pub fn is_binary(bytes: &[u8]) -> bool {
    // An old file is known by the end of a section's name, in which each letter takes two bytes.
    let has = |name: &[u8]| memchr::memmem::find(bytes, name).is_some();
    bytes.starts_with(MAGIC) || (has(b"\0") && (has(b"@@@s@t@a@n@d@a@r@d") || has(b"@@@i@n@c@o@n@d@i")))
}

struct File {
    letters: String,
    symbols: SymbolTable,
    /// Each with its name, such as `main@standard`. What the tool reads is on the lower side.
    sections: Vec<(String, Fst)>,
}

pub fn read(bytes: &[u8], max_bytes: usize) -> Result<Transducer, String> {
    if bytes.starts_with(MAGIC) && bytes.get(4..12).is_some_and(|features| features != [0; 8]) {
        return Err("it is damaged, or uses features of a later lttoolbox".to_owned());
    }
    let file = Reader { rest: bytes }.file().ok_or("it is a damaged or truncated lttoolbox binary")?;
    let algebra = Algebra { max_bytes, ..Algebra::default() };
    file.joined(algebra).map_err(|_| "it needs more than the limit on memory, which `--max-memory` raises".to_owned())
}

impl File {
    fn joined(self, algebra: Algebra) -> Outcome<Transducer> {
        let mut nfa = Nfa::default();
        let end = nfa.add_state();
        nfa.set_final(end, 0.0);
        for (_, fst) in &self.sections {
            nfa.splice(0, fst, end);
        }
        let fst = nfa.finish(Alphabet::of_all(self.sections.iter().map(|(_, fst)| fst)));
        let whole = Transducer::new(fst, self.symbols, Dialect::Hfst);
        if whole.has_tags_below() {
            return Ok(whole.with_fst(whole.fst.inverted()));
        }
        let mut attachment = Sections::new(self.letters.chars());
        for kind in sections::KINDS {
            let of_kind = self.sections.iter().filter(|(name, _)| name.ends_with(&format!("@{kind}")));
            let parts: Vec<&Fst> = of_kind.map(|(_, fst)| fst).collect();
            if !parts.is_empty() {
                attachment.add(kind, &algebra.union(&parts)?, &whole.symbols, algebra)?;
            }
        }
        let attachments = vec![Attachment::new(sections::NAME, attachment.text)];
        Ok(Transducer { attachments, ..whole })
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
        self.rest.is_empty().then_some(File { letters, symbols, sections })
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
        // Our state 0 leads to the file's start, and its states come after.
        let ours = |state: u32| (state < state_count).then_some(state.wrapping_add(1));
        let mut nfa = Nfa::default();
        for _ in 0..state_count {
            nfa.add_state();
        }
        nfa.add_arc(0, Arc::epsilon(0.0, ours(start)?));
        for (state, weight) in finals {
            nfa.set_final(ours(state)?, weight);
        }
        for state in 0..state_count {
            let mut label: u32 = 0;
            for _ in 0..self.count()? {
                label = label.checked_add(self.number()?)?;
                let target = ours((state + self.number()?) % state_count)?;
                let weight = if is_weighted { self.weight()? } else { 0.0 };
                nfa.add_arc(state + 1, pairs.get(label as usize)?.to(target).plus(weight));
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
