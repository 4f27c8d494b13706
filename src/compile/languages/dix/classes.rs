//! Entries and paradigms as continuation classes.
//!
//! A paradigm is a class for each thing that can follow it. At the end of an entry, that is what follows the entry, so
//! nearly all uses share one class. Within an entry, those that begin alike share the class for the rest.

use std::ops::Range;

use hashbrown::{DefaultHashBuilder, HashMap};
use indexmap::IndexSet;

use super::pattern;
use crate::automaton::{Continuation, Symbol};
use crate::compile::entries::{Entries, Link};
use crate::compile::lowering::Lowering;
use crate::diagnostic::{Reported, Span};
use crate::plan::NodeId;
use crate::syntax::dix::{Atom, Dictionary, Entry, Item, Restriction, Selection};
use crate::transducer::{ONLY_ANALYSED, ONLY_GENERATED};

const ROOT: u32 = 0;

/// Symbols that are yet to be added, pair by pair.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Pairs {
    upper: Vec<Symbol>,
    lower: Vec<Symbol>,
}

impl Pairs {
    fn push(&mut self, upper: Symbol, lower: Symbol) {
        self.upper.push(upper);
        self.lower.push(lower);
    }
}

/// Which entries of a dictionary are built.
#[derive(Clone, Hash)]
pub struct Wanted {
    pub names: Selection,
    /// For one direction, the entries of the other are left out. For both, flags stop each where it does not belong.
    pub direction: Restriction,
    /// Letters of the dictionary, each with another that analysis takes for it.
    pub equivalents: Vec<(char, char)>,
}

impl Wanted {
    /// What must stop an entry; `None` if it is left out.
    pub fn restriction(&self, entry: &Entry) -> Option<Restriction> {
        let own = entry.restriction(&self.names)?;
        match self.direction {
            Restriction::None => Some(own),
            only => (own == only || own == Restriction::None).then_some(Restriction::None),
        }
    }
}

pub struct Classes<'a> {
    lowering: &'a mut Lowering,
    dictionary: &'a Dictionary,
    wanted: &'a Wanted,
    entries: Entries,
    class_count: u32,
    tags: Vec<Symbol>,
    equivalents: Vec<(Symbol, Symbol)>,
    /// The class of a paradigm, by what follows it.
    paradigms: HashMap<(usize, Continuation), u32>,
    /// The paradigms whose classes are yet to be filled.
    unfilled: Vec<(usize, u32, Continuation)>,
    /// The class for the rest of an entry, by its class, its start and the paradigm after that.
    rests: HashMap<(u32, Pairs, usize), u32>,
    pending: Pairs,
}

impl<'a> Classes<'a> {
    pub fn new(lowering: &'a mut Lowering, dictionary: &'a Dictionary, wanted: &'a Wanted) -> Self {
        let (symbols, equivalents) = (&mut lowering.plan.symbols, &wanted.equivalents);
        Classes {
            tags: dictionary.tags.keys().map(|name| symbols.intern(&format!("<{name}>"))).collect(),
            equivalents: equivalents.iter().map(|&(own, other)| (symbols.letter(own), symbols.letter(other))).collect(),
            entries: Entries::new(lowering),
            lowering,
            dictionary,
            wanted,
            class_count: ROOT + 1,
            paradigms: HashMap::new(),
            unfilled: Vec::new(),
            rests: HashMap::new(),
            pending: Pairs::default(),
        }
    }

    pub fn add_section(&mut self, entries: &[Entry]) -> Reported<()> {
        for entry in entries {
            self.add_entry(entry, ROOT, Continuation::End)?;
        }
        while let Some((paradigm, class, next)) = self.unfilled.pop() {
            for entry in &self.dictionary.paradigms[paradigm].entries {
                self.add_entry(entry, class, next)?;
            }
        }
        Ok(())
    }

    pub fn finish(self, hash: u128, span: Span) -> NodeId {
        self.entries.finish(self.lowering, ROOT, hash, span)
    }

    /// The pairs of upper and lower symbol, in the order in which the file first has them.
    pub fn pairs_as_written(&mut self) -> Vec<(Symbol, Symbol)> {
        let Dictionary { paradigms, sections, items, atoms, .. } = self.dictionary;
        let of_paradigms = paradigms.values().flat_map(|paradigm| &paradigm.entries);
        let entries = of_paradigms.chain(sections.iter().flat_map(|section| &section.entries));
        let wanted = self.wanted;
        let mut pairs = IndexSet::<_, DefaultHashBuilder>::default();
        for item in
            entries.filter(|entry| wanted.restriction(entry).is_some()).flat_map(|entry| &items[entry.items.clone()])
        {
            match item {
                Item::Pair { form, analysis } => {
                    let (form, analysis) = (&atoms[form.clone()], &atoms[analysis.clone()]);
                    for index in 0..form.len().max(analysis.len()) {
                        let (upper, lower) = (self.symbol(analysis.get(index)), self.symbol(form.get(index)));
                        let others = self.equivalents.iter().filter(|&&(own, _)| own == lower).map(|&(_, other)| other);
                        pairs.extend([lower].into_iter().chain(others).map(|lower| (upper, lower)));
                    }
                }
                Item::Pattern(text, _) => {
                    let letters = pattern::letters(text).map(|letter| self.lowering.plan.symbols.letter(letter));
                    pairs.extend(letters.map(|letter| (letter, letter)));
                }
                Item::Paradigm(_) => {}
            }
        }
        pairs.into_iter().collect()
    }

    fn add_entry(&mut self, entry: &Entry, mut class: u32, mut next: Continuation) -> Reported<()> {
        let Some(restriction) = self.wanted.restriction(entry) else { return Ok(()) };
        let span = Some(entry.span);
        let mut items = &self.dictionary.items[entry.items.clone()];
        if let [before @ .., Item::Paradigm(last)] = items {
            next = self.paradigm(*last, next);
            items = before;
        }
        for item in items {
            class = match item {
                Item::Pair { form, analysis } => self.add_pair(form, analysis, class, entry.span),
                Item::Paradigm(paradigm) => self.pass_through(*paradigm, class, entry.span),
                Item::Pattern(text, place) => {
                    let network = pattern::lower(self.lowering, text, *place)?;
                    let before = self.flush(class, span);
                    let after = self.new_class();
                    self.entries.add_network(network, link(before, after, span));
                    after
                }
            };
        }
        let symbols = &mut self.lowering.plan.symbols;
        match restriction {
            Restriction::None => {}
            Restriction::OnlyAnalysed => self.pending.push(symbols.intern(ONLY_ANALYSED), Symbol::EPSILON),
            Restriction::OnlyGenerated => self.pending.push(Symbol::EPSILON, symbols.intern(ONLY_GENERATED)),
        }
        self.add_pending(Link { class, next, weight: entry.weight + 0.0, span });
        let plan = &self.lowering.plan;
        plan.algebra.allow(self.entries.bytes()).map_err(|_| plan.too_large(entry.span))
    }

    /// This and the next return the class in which the entry goes on.
    fn add_pair(&mut self, form: &Range<usize>, analysis: &Range<usize>, mut class: u32, span: Span) -> u32 {
        let atoms = &self.dictionary.atoms;
        let (form, analysis) = (&atoms[form.clone()], &atoms[analysis.clone()]);
        for index in 0..form.len().max(analysis.len()) {
            let upper = self.symbol(analysis.get(index));
            let lower = self.symbol(form.get(index));
            if self.equivalents.iter().any(|&(own, _)| own == lower) {
                let before = self.flush(class, Some(span));
                class = self.add_equivalents(upper, lower, before);
            } else {
                self.pending.push(upper, lower);
            }
        }
        class
    }

    fn pass_through(&mut self, paradigm: usize, class: u32, span: Span) -> u32 {
        let key = (class, self.pending.clone(), paradigm);
        let rest = self.rests.get(&key).copied().unwrap_or_else(|| self.new_class());
        self.rests.insert(key, rest);
        let next = self.paradigm(paradigm, Continuation::Lexicon(rest));
        // A start without symbols is shared by entries that have nothing else in common.
        let span = (!self.pending.upper.is_empty()).then_some(span);
        self.add_pending(Link { class, next, weight: 0.0, span });
        rest
    }

    fn add_equivalents(&mut self, upper: Symbol, lower: Symbol, class: u32) -> u32 {
        let after = self.new_class();
        let mut analysis = vec![upper];
        if self.wanted.direction == Restriction::None {
            analysis.push(self.lowering.plan.symbols.intern(ONLY_ANALYSED));
        }
        self.entries.add_pair(&[upper], &[lower], link(class, after, None));
        for &(_, other) in self.equivalents.iter().filter(|&&(own, _)| own == lower) {
            self.entries.add_pair(&analysis, &[other], link(class, after, None));
        }
        after
    }

    fn symbol(&mut self, atom: Option<&Atom>) -> Symbol {
        match atom {
            Some(&(Atom::Letter(letter) | Atom::Sign(letter))) => self.lowering.plan.symbols.letter(letter),
            Some(&Atom::Tag(number)) => self.tags[number as usize],
            None => Symbol::EPSILON,
        }
    }

    fn paradigm(&mut self, paradigm: usize, next: Continuation) -> Continuation {
        let class = self.paradigms.get(&(paradigm, next)).copied().unwrap_or_else(|| {
            let class = self.new_class();
            self.paradigms.insert((paradigm, next), class);
            self.unfilled.push((paradigm, class, next));
            class
        });
        Continuation::Lexicon(class)
    }

    /// Adds what is pending as an entry that leads to a new class.
    fn flush(&mut self, class: u32, span: Option<Span>) -> u32 {
        let after = self.new_class();
        self.add_pending(link(class, after, span));
        after
    }

    fn add_pending(&mut self, link: Link) {
        self.entries.add_pair(&self.pending.upper, &self.pending.lower, link);
        self.pending.upper.clear();
        self.pending.lower.clear();
    }

    fn new_class(&mut self) -> u32 {
        self.class_count += 1;
        self.class_count - 1
    }
}

fn link(class: u32, next: u32, span: Option<Span>) -> Link {
    Link { class, next: Continuation::Lexicon(next), weight: 0.0, span }
}
