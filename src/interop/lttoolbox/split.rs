//! Makes a file of a single transducer, which has no sections and may have any symbols.

use std::collections::BTreeSet;

use unicode_properties::{GeneralCategoryGroup, UnicodeGeneralCategory};

use super::file::File;
use crate::automaton::{
    Algebra, Arc, FlagMode, Fst, FstBuilder, NOT_FINAL, Nfa, Outcome, PairTable, Symbol, SymbolTable,
};
use crate::interop::sections::{self, Sections};
use crate::transducer::Transducer;

const WORDS: &str = "main@standard";
const PUNCTUATION: &str = "final@inconditional";

fn is_tag(name: &str) -> bool {
    name.len() >= 2 && name.starts_with('<') && name.ends_with('>')
}

fn is_punctuation(letter: char) -> bool {
    letter.general_category_group() == GeneralCategoryGroup::Punctuation
}

fn is_letter(letter: char) -> bool {
    !is_punctuation(letter) && !letter.is_whitespace()
}

impl File {
    /// One section, which reads the lower side. A symbol of several characters that is no `<tag>` is spelt out, and each
    /// character but for punctuation and space is a letter.
    pub fn of_one_section(Transducer { fst, symbols: own, .. }: &Transducer) -> File {
        let mut symbols = SymbolTable::default();
        let used = fst.all_arcs().iter().flat_map(|arc| [arc.upper, arc.lower]).map(Symbol::index);
        let mut is_used = vec![false; own.all().len()];
        used.for_each(|index| is_used[index] = true);
        let spell = |&symbol: &Symbol| match own.name(symbol) {
            _ if !is_used[symbol.index()] => Vec::new(),
            name if is_tag(name) => vec![symbols.intern(name)],
            name => symbols.letters(name),
        };
        let spellings: Vec<Vec<Symbol>> = own.all().iter().map(spell).collect();
        let fst = spelt_out(fst, &spellings);
        let tags = symbols.all().iter().copied().filter(|&symbol| is_tag(symbols.name(symbol))).collect();
        let characters = symbols.all().iter().filter_map(|&symbol| symbols.name(symbol).parse::<char>().ok());
        let mut letters = BTreeSet::new();
        for letter in characters.filter(|&letter| is_letter(letter)) {
            let cases = [letter.to_string(), letter.to_uppercase().collect(), letter.to_lowercase().collect()];
            letters.extend(cases.iter().filter_map(|case| case.parse::<char>().ok()));
        }
        let sections = vec![(WORDS.to_owned(), fst)];
        File { letters: letters.into_iter().collect(), symbols, tags, pairs: Vec::new(), sections }
    }

    /// Gives the forms that begin with punctuation a section of their own, whose entries may end within a word.
    pub fn with_punctuation_apart(mut self) -> File {
        let Some((_, whole)) = self.sections.pop() else { return self };
        let [punctuation, words] = [true, false].map(|is_wanted| beginning_with(&whole, &self.symbols, is_wanted));
        self.sections.extend((!punctuation.is_empty()).then(|| (PUNCTUATION.to_owned(), punctuation)));
        self.sections.push((WORDS.to_owned(), words));
        self
    }

    /// The analyser of a transducer without flags and wildcards. One that came from lttoolbox gets its sections back.
    pub fn of_analyzer(transducer: &Transducer, algebra: Algebra) -> Outcome<File> {
        let mut file = File::of_one_section(transducer);
        let attachment = transducer.attachments.iter().find(|attachment| attachment.name == sections::NAME);
        let Some(attachment) = attachment else { return Ok(file.with_punctuation_apart()) };
        let text = Sections { text: String::from_utf8_lossy(&attachment.content).into_owned() };
        file.letters = text.alphabet();
        let (_, mut rest) = file.sections.remove(0);
        for kind in sections::KINDS {
            let Some(forms) = text.forms(kind, &mut file.symbols) else { continue };
            file.sections.push((format!("{kind}@{kind}"), algebra.compose(&rest, &forms, FlagMode::Matched)?));
            rest = algebra.compose(&rest, &algebra.complement(&forms)?, FlagMode::Matched)?;
        }
        file.sections.push((WORDS.to_owned(), rest));
        file.sections.sort_by(|a, b| a.0.cmp(&b.0));
        Ok(file)
    }
}

/// `spellings` has the symbols that take the place of each, by its index.
fn spelt_out(fst: &Fst, spellings: &[Vec<Symbol>]) -> Fst {
    let mut nfa = Nfa::default();
    for _ in 1..fst.state_count() {
        nfa.add_state();
    }
    for state in fst.states() {
        nfa.set_final(state, fst.final_weight(state));
        for arc in fst.arcs(state) {
            let (upper, lower) = (&spellings[arc.upper.index()], &spellings[arc.lower.index()]);
            let step = |index: usize, target| {
                let [upper, lower] = [upper, lower].map(|side| side.get(index).copied().unwrap_or(Symbol::EPSILON));
                Arc::new(upper, lower, target)
            };
            let last = upper.len().max(lower.len()).saturating_sub(1);
            let mut source = state;
            for index in 0..last {
                let between = nfa.add_state();
                nfa.add_arc(std::mem::replace(&mut source, between), step(index, between));
            }
            nfa.add_arc(source, step(last, arc.target).plus(arc.weight));
        }
    }
    nfa.finish(spellings.iter().flatten().copied().collect())
}

/// The paths whose first character, spaces aside, is punctuation; or all the others.
fn beginning_with(fst: &Fst, symbols: &SymbolTable, wants_punctuation: bool) -> Fst {
    const UNDECIDED: u32 = 0;
    const WANTED: u32 = 1;
    let mut states = PairTable::new(fst.state_count(), UNDECIDED);
    let mut part = FstBuilder::new(fst.alphabet().clone());
    while let Some((state, stage)) = states.get(part.current_state()) {
        for arc in fst.arcs(state) {
            let first = || symbols.name(arc.lower).parse::<char>().ok().filter(|letter| !letter.is_whitespace());
            match (stage == UNDECIDED).then(first).flatten() {
                None => part.push(arc.to(states.number(arc.target, stage))),
                Some(first) if is_punctuation(first) == wants_punctuation => {
                    part.push(arc.to(states.number(arc.target, WANTED)))
                }
                Some(_) => {}
            }
        }
        part.end_state(if stage == UNDECIDED && wants_punctuation { NOT_FINAL } else { fst.final_weight(state) });
    }
    part.finish().trimmed()
}
