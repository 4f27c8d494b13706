//! From a file to its bytes.

use hashbrown::DefaultHashBuilder;
use indexmap::IndexSet;

use super::file::{File, HAS_WEIGHTS, MAGIC, SECTION_MAGIC};
use crate::automaton::{Arc, Fst, StateId, Symbol};

/// Each pair's place is its number.
pub type PairNumbers = IndexSet<(Symbol, Symbol), DefaultHashBuilder>;

/// The arcs of a state with the numbers of their pairs, in the order of those.
pub fn numbered_arcs(fst: &Fst, state: StateId, numbers: &PairNumbers, arcs: &mut Vec<(usize, Arc)>) {
    let number = |arc: &Arc| numbers.get_index_of(&(arc.upper, arc.lower)).expect("each label has a number");
    arcs.clear();
    arcs.extend(fst.arcs(state).iter().map(|arc| (number(arc), *arc)));
    arcs.sort_by_key(|&(number, _)| number);
}

impl File {
    /// lttoolbox takes the number 0 for the empty pair.
    pub fn pair_numbers(&self) -> PairNumbers {
        let arcs = self.sections.iter().flat_map(|(_, fst)| fst.all_arcs());
        let listed = [(Symbol::EPSILON, Symbol::EPSILON)].into_iter().chain(self.pairs.iter().copied());
        let mut numbers = PairNumbers::default();
        listed.chain(arcs.map(|arc| (arc.upper, arc.lower))).for_each(|pair| _ = numbers.insert(pair));
        numbers
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        let mut writer = Writer::default();
        writer.header(MAGIC, 0);
        writer.string(&self.letters);
        writer.number(self.tags.len());
        // The tags come first, from the last one back, then ε, and then the characters.
        let code = |&symbol: &Symbol| {
            self.tags.len() + self.symbols.name(symbol).chars().next().map_or(0, |only| only as usize)
        };
        let mut codes: Vec<usize> = self.symbols.all().iter().map(code).collect();
        for (tag, code) in self.tags.iter().zip((0..self.tags.len()).rev()) {
            let name = self.symbols.name(*tag);
            writer.string(&name[1..name.len() - 1]);
            codes[tag.index()] = code;
        }
        let numbers = self.pair_numbers();
        writer.number(numbers.len());
        for (written, read) in &numbers {
            writer.number(codes[read.index()]);
            writer.number(codes[written.index()]);
        }
        writer.number(self.sections.len());
        for (name, fst) in &self.sections {
            writer.string(name);
            writer.section(fst, &numbers);
        }
        writer.bytes
    }
}

#[derive(Default)]
struct Writer {
    bytes: Vec<u8>,
}

impl Writer {
    fn header(&mut self, magic: &[u8], features: u64) {
        self.bytes.extend(magic.iter().chain(&features.to_be_bytes()));
    }

    /// Finals and labels are each given as the difference from the one before, and a target as that from its source.
    fn section(&mut self, fst: &Fst, numbers: &PairNumbers) {
        let is_weighted = fst.is_weighted();
        self.header(SECTION_MAGIC, if is_weighted { HAS_WEIGHTS } else { 0 });
        self.number(0);
        let finals: Vec<StateId> = fst.states().filter(|&state| fst.is_final(state)).collect();
        self.number(finals.len());
        for (&state, &before) in finals.iter().zip([0].iter().chain(&finals)) {
            self.number((state - before) as usize);
            if is_weighted {
                self.weight(fst.final_weight(state));
            }
        }
        let state_count = fst.state_count();
        self.number(state_count);
        let mut arcs = Vec::new();
        for state in fst.states() {
            numbered_arcs(fst, state, numbers, &mut arcs);
            self.number(arcs.len());
            let mut before = 0;
            for &(label, arc) in &arcs {
                self.number(label - std::mem::replace(&mut before, label));
                self.number((state_count + arc.target as usize - state as usize) % state_count);
                if is_weighted {
                    self.weight(arc.weight);
                }
            }
        }
    }

    /// It has at most 30 bits.
    fn number(&mut self, number: usize) {
        let more_bytes = [1 << 6, 1 << 14, 1 << 22].iter().filter(|&&limit| number >= limit).count();
        let marked = number as u32 | (more_bytes as u32) << (6 + 8 * more_bytes);
        self.bytes.extend_from_slice(&marked.to_be_bytes()[3 - more_bytes..]);
    }

    fn string(&mut self, text: &str) {
        self.number(text.chars().count());
        text.chars().for_each(|letter| self.number(letter as usize));
    }

    /// A mantissa with 30 bits after the point, and an exponent of two.
    fn weight(&mut self, weight: f32) {
        let exponent = if weight == 0.0 { 0 } else { f64::from(weight).abs().log2().floor() as i32 + 1 };
        self.signed((f64::from(weight) * 2f64.powi(30 - exponent)) as i32);
        self.signed(exponent);
    }

    /// One number, or two if it needs more than 26 bits.
    fn signed(&mut self, number: i32) {
        const LIMIT: usize = 1 << 26;
        let bits = number as u32 as usize;
        if bits >= LIMIT {
            self.number(LIMIT + bits / LIMIT);
        }
        self.number(bits % LIMIT);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::automaton::{Nfa, SymbolTable};

    #[test]
    fn what_is_written_is_read_back() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..100 {
            let mut symbols = SymbolTable::default();
            let all = ["<n>", "<pl>", "", "a", "ж", "𐐷"].map(|name| symbols.intern(name));
            let mut nfa = Nfa::default();
            let last = (0..random.u32(1..200)).map(|_| nfa.add_state()).max().unwrap();
            for _ in 0..300 {
                let [upper, lower] = [(); 2].map(|()| all[random.usize(..all.len())]);
                let weight = [0.0, 0.25, -3.5, 1e-9, random.f32() * 1e6][random.usize(..5)];
                nfa.add_arc(random.u32(..=last), Arc::new(upper, lower, random.u32(..=last)).plus(weight));
            }
            nfa.set_final(random.u32(..=last), 1.5);
            let sections = vec![("main@standard".to_owned(), nfa.finish(all.into_iter().collect()))];
            let file = File { letters: "aж𐐷".into(), symbols, tags: all[..2].into(), pairs: Vec::new(), sections };
            let read = File::read(&file.to_bytes()).unwrap();
            assert_eq!((read.to_text(false), read.to_bytes()), (file.to_text(false), file.to_bytes()));
        }
    }
}
