//! Lists the entries of an Apertium dictionary with all their paradigms, as `lt-expand` does.

use std::ops::Range;

use crate::automaton::{Algebra, Outcome};
use crate::syntax::dix::{Atom, Dictionary, Entry, Item, Restriction, Selection};

const ESCAPED: &str = "^$/<>{}\\*@#+~:";

/// The two sides of a word, or of a part of one.
type Sides = (String, String);

/// What an entry or a paradigm expands to.
#[derive(Default)]
struct Forms {
    both_ways: Vec<Sides>,
    only_analysed: Vec<Sides>,
    only_generated: Vec<Sides>,
}

impl Forms {
    fn lists(&self) -> [(&[Sides], &'static str); 3] {
        [(&self.both_ways, ":"), (&self.only_analysed, ":>:"), (&self.only_generated, ":<:")]
    }

    fn lists_mut(&mut self) -> [&mut Vec<Sides>; 3] {
        [&mut self.both_ways, &mut self.only_analysed, &mut self.only_generated]
    }

    fn count(&self) -> usize {
        self.lists().iter().map(|(list, _)| list.len()).sum()
    }

    fn append(&mut self, form: &str, analysis: &str) {
        for (left, right) in self.lists_mut().into_iter().flatten() {
            left.push_str(form);
            right.push_str(analysis);
        }
    }

    fn followed_by(&self, next: &Forms) -> Forms {
        let one_way = |own: &[Sides], of_next: &[Sides]| {
            joined(own, of_next).chain(joined(&self.both_ways, of_next)).chain(joined(own, &next.both_ways)).collect()
        };
        Forms {
            both_ways: joined(&self.both_ways, &next.both_ways).collect(),
            only_analysed: one_way(&self.only_analysed, &next.only_analysed),
            only_generated: one_way(&self.only_generated, &next.only_generated),
        }
    }
}

fn joined(firsts: &[Sides], seconds: &[Sides]) -> impl Iterator<Item = Sides> {
    let join = |a: &Sides, b: &Sides| ([&*a.0, &b.0].concat(), [&*a.1, &b.1].concat());
    firsts.iter().flat_map(move |first| seconds.iter().map(move |second| join(first, second)))
}

pub struct Expansion<'a> {
    dictionary: &'a Dictionary,
    wanted: &'a Selection,
    algebra: Algebra,
    /// Empty for those that no entry uses.
    paradigms: Vec<Forms>,
}

impl<'a> Expansion<'a> {
    pub fn new(dictionary: &'a Dictionary, wanted: &'a Selection, algebra: Algebra) -> Outcome<Self> {
        let mut expansion = Expansion { dictionary, wanted, algebra, paradigms: Vec::new() };
        for paradigm in dictionary.paradigms.values() {
            let mut all = Forms::default();
            for entry in paradigm.entries.iter().filter(|_| paradigm.is_used) {
                let mut forms = expansion.forms_of(entry)?;
                all.lists_mut().into_iter().zip(forms.lists_mut()).for_each(|(list, more)| list.append(more));
            }
            expansion.paradigms.push(all);
        }
        Ok(expansion)
    }

    /// Adds a line for each form of an entry.
    pub fn write(&self, entry: &Entry, text: &mut String) -> Outcome<()> {
        for (list, separator) in self.forms_of(entry)?.lists() {
            text.extend(list.iter().flat_map(|(form, analysis)| [form, separator, analysis, "\n"]));
        }
        Ok(())
    }

    fn forms_of(&self, entry: &Entry) -> Outcome<Forms> {
        const BYTES_A_FORM: usize = 128;
        let mut forms = Forms::default();
        // An entry of another variant is listed as one that is only analysed.
        match entry.restriction_if(self.wanted, entry.fits(self.wanted, |names| &names.variant)) {
            None => return Ok(forms),
            Some(Restriction::None) => &mut forms.both_ways,
            Some(Restriction::OnlyAnalysed) => &mut forms.only_analysed,
            Some(Restriction::OnlyGenerated) => &mut forms.only_generated,
        }
        .push(Sides::default());
        for item in &self.dictionary.items[entry.items.clone()] {
            match item {
                Item::Pair { form, analysis } => forms.append(&self.spell(form), &self.spell(analysis)),
                Item::Pattern(pattern, _) => {
                    let mut text = "__REGEXP__".to_owned();
                    pattern.chars().for_each(|letter| push_escaped(letter, &mut text));
                    forms.append(&text, &text);
                }
                Item::Paradigm(index) => {
                    let paradigm = &self.paradigms[*index];
                    self.algebra.allow(forms.count().saturating_mul(paradigm.count()).saturating_mul(BYTES_A_FORM))?;
                    forms = forms.followed_by(paradigm);
                }
            }
        }
        Ok(forms)
    }

    fn spell(&self, atoms: &Range<usize>) -> String {
        let mut text = String::new();
        for atom in &self.dictionary.atoms[atoms.clone()] {
            match *atom {
                Atom::Letter(letter) => push_escaped(letter, &mut text),
                Atom::Sign(sign) => text.push(sign),
                Atom::Tag(number) => {
                    let name = self.dictionary.tags.get_index(number as usize).map_or("", |(name, _)| name);
                    text.extend(["<", name, ">"]);
                }
            }
        }
        text
    }
}

fn push_escaped(letter: char, text: &mut String) {
    text.extend(ESCAPED.contains(letter).then_some('\\'));
    text.push(letter);
}
