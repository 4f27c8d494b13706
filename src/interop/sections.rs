//! The attachment that says how lttoolbox cuts text with a dictionary. `docs/format.md` shows its lines.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

use crate::automaton::{Algebra, Arc, Fst, Nfa, Outcome, Side, Symbol, SymbolTable};

pub const NAME: &str = "sections";
/// The types of section whose entries may end within a word. An entry of several counts as one of the first.
pub const KINDS: [&str; 3] = ["inconditional", "postblank", "preblank"];

pub struct Sections {
    pub text: String,
}

impl Sections {
    pub fn new(alphabet: impl Iterator<Item = char>) -> Sections {
        let mut sections = Sections { text: String::new() };
        sections.add_line("alphabet", alphabet.map(u32::from).collect::<BTreeSet<_>>());
        sections
    }

    /// Adds the forms that `entries` analyses.
    pub fn add(&mut self, kind: &str, entries: &Fst, symbols: &SymbolTable, algebra: Algebra) -> Outcome<()> {
        let code_of = |symbol: Symbol| symbols.name(symbol).parse::<char>().ok().map(u32::from);
        let analysed =
            entries.map_arcs(|arc| (arc.lower == Symbol::EPSILON || code_of(arc.lower).is_some()).then_some(arc));
        let (forms, symbols) = algebra.language(&analysed, Side::Lower)?.canonical(symbols);
        self.add_line(kind, forms.states().filter(|&state| forms.is_final(state)));
        for state in forms.states() {
            let mut by_target: BTreeMap<u32, Vec<u32>> = BTreeMap::new();
            for arc in forms.arcs(state) {
                by_target.entry(arc.target).or_default().extend(symbols.name(arc.lower).chars().map(u32::from));
            }
            for (target, letters) in by_target {
                self.add_line("arcs", [state, target].into_iter().chain(letters));
            }
        }
        Ok(())
    }

    fn lines(&self) -> impl Iterator<Item = (&str, Vec<u32>)> {
        self.text.lines().map(|line| {
            let mut words = line.split(' ');
            (words.next().unwrap_or_default(), words.filter_map(|word| word.parse().ok()).collect())
        })
    }

    pub fn alphabet(&self) -> String {
        let lines = self.lines().filter(|(keyword, _)| *keyword == "alphabet");
        lines.flat_map(|(_, codes)| codes).filter_map(char::from_u32).collect()
    }

    /// The forms in the sections of one kind, if there are any.
    pub fn forms(&self, kind: &str, symbols: &mut SymbolTable) -> Option<Fst> {
        let mut lines = self.lines().skip_while(|(keyword, _)| *keyword != kind);
        let (_, finals) = lines.next()?;
        let mut nfa = Nfa::default();
        let mut states = BTreeMap::from([(0, 0)]);
        let mut state = |number: u32, nfa: &mut Nfa| *states.entry(number).or_insert_with(|| nfa.add_state());
        for number in finals {
            let last = state(number, &mut nfa);
            nfa.set_final(last, 0.0);
        }
        for (_, numbers) in lines.take_while(|(keyword, _)| *keyword == "arcs") {
            let (&[source, target], codes) = numbers.split_first_chunk()?;
            let (source, target) = (state(source, &mut nfa), state(target, &mut nfa));
            for letter in codes.iter().filter_map(|&code| char::from_u32(code)).map(|letter| symbols.letter(letter)) {
                nfa.add_arc(source, Arc::new(letter, letter, target));
            }
        }
        Some(nfa.finish(symbols.all().iter().copied().collect()))
    }

    fn add_line(&mut self, keyword: &str, numbers: impl IntoIterator<Item = u32>) {
        self.text += keyword;
        for number in numbers {
            let _ = write!(self.text, " {number}");
        }
        self.text.push('\n');
    }
}
