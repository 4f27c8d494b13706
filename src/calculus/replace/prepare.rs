//! Turns replace rules into deterministic automata over one alphabet.

use hashbrown::DefaultHashBuilder;
use indexmap::IndexMap;

use super::{Manner, Mapping, Rule};
use crate::automaton::{Algebra, Alphabet, FlagMode, Fst, Outcome, Side, StateId, Symbol};

/// A deterministic acceptor that reads one side.
#[derive(PartialEq)]
pub struct Acceptor {
    pub side: Side,
    pub dfa: Fst,
}

impl Acceptor {
    pub fn step(&self, state: StateId, symbol: Symbol) -> Option<StateId> {
        self.dfa.step(state, if symbol == Symbol::UNKNOWN { Symbol::IDENTITY } else { symbol })
    }
}

/// Indexes into `Parts::lefts` and `Parts::rights`.
#[derive(Clone, Copy)]
pub struct Context {
    pub left: usize,
    pub right: usize,
}

/// One way to replace something, in one context.
pub struct Site {
    pub centre: usize,
    pub context: Context,
    pub manner: Manner,
    /// Whether it matches the empty string only. Otherwise it never does.
    pub inserts: bool,
}

/// A non-empty string to look out for, in one context.
pub struct Watch {
    pub target: usize,
    pub context: Context,
    pub manner: Manner,
}

#[derive(Default)]
pub struct Parts {
    pub alphabet: Alphabet,
    /// Each accepts whatever ends in a left context.
    pub lefts: Vec<Acceptor>,
    pub rights: Vec<Acceptor>,
    pub targets: Vec<Acceptor>,
    pub centres: Vec<Fst>,
    pub sites: Vec<Site>,
    pub watches: Vec<Watch>,
}

fn index_in(readers: &mut Vec<Acceptor>, reader: Acceptor) -> usize {
    readers.iter().position(|known| *known == reader).unwrap_or_else(|| {
        readers.push(reader);
        readers.len() - 1
    })
}

impl Parts {
    pub fn new(algebra: Algebra, rules: &[Rule], mirrored: bool) -> Outcome<Parts> {
        let mut parts = Parts::default();
        for rule in rules {
            let contexts = parts.add_contexts(algebra, rule, mirrored)?;
            for mapping in merged(algebra, &rule.mappings, mirrored)? {
                parts.add_mapping(algebra, mapping, &contexts)?;
            }
        }
        let readers = [&mut parts.lefts, &mut parts.rights, &mut parts.targets].into_iter().flatten();
        let mut all: Vec<&mut Fst> = readers.map(|reader| &mut reader.dfa).chain(&mut parts.centres).collect();
        parts.alphabet = Alphabet::of_all(all.iter().map(|fst| &**fst));
        for fst in &mut all {
            **fst = algebra.widen(fst, &parts.alphabet)?.into_owned();
        }
        Ok(parts)
    }

    fn add_contexts(&mut self, algebra: Algebra, rule: &Rule, mirrored: bool) -> Outcome<Vec<Context>> {
        let epsilon = Fst::epsilon();
        let everywhere = [(&epsilon, &epsilon)];
        let anything = Fst::any_sequence_of(&[Symbol::IDENTITY, Symbol::BOUNDARY]);
        let reader = |fst: &Fst, side: Side| {
            let dfa = algebra.language(fst, side)?;
            Ok(Acceptor { side, dfa: if mirrored { algebra.reverse(&dfa)? } else { dfa } })
        };
        let mut contexts = Vec::new();
        for (left, right) in if rule.contexts.is_empty() { &everywhere[..] } else { &rule.contexts } {
            let left = reader(left, rule.context_sides.0)?;
            let right = reader(right, rule.context_sides.1)?;
            let (mut left, right) = if mirrored { (right, left) } else { (left, right) };
            if !left.dfa.is_empty() {
                left.dfa = algebra.concat(&[&anything, &left.dfa])?;
                contexts
                    .push(Context { left: index_in(&mut self.lefts, left), right: index_in(&mut self.rights, right) });
            }
        }
        Ok(contexts)
    }

    fn add_mapping(&mut self, algebra: Algebra, mapping: Mapping, contexts: &[Context]) -> Outcome<()> {
        let Mapping { mut centre, targets, manner } = mapping;
        for (side, mut dfa) in targets {
            if dfa.is_final(0) {
                let limited_to = |language: &Fst| match side {
                    Side::Upper => algebra.compose(language, &centre, FlagMode::Matched),
                    Side::Lower => algebra.compose(&centre, language, FlagMode::Matched),
                };
                dfa = algebra.subtract(&dfa, &Fst::epsilon())?;
                let insertion = self.add_centre(limited_to(&Fst::epsilon())?);
                self.sites.extend(contexts.iter().map(|&context| Site {
                    centre: insertion,
                    context,
                    manner,
                    inserts: true,
                }));
                centre = limited_to(&dfa)?;
            }
            let target = index_in(&mut self.targets, Acceptor { side, dfa });
            self.watches.extend(contexts.iter().map(|&context| Watch { target, context, manner }));
        }
        let centre = self.add_centre(centre);
        self.sites.extend(contexts.iter().map(|&context| Site { centre, context, manner, inserts: false }));
        Ok(())
    }

    fn add_centre(&mut self, fst: Fst) -> usize {
        self.centres.push(fst);
        self.centres.len() - 1
    }

    /// The symbols, wildcard included, grouped so that no reader tells those of a group apart.
    pub fn symbol_classes(&self) -> Vec<Vec<Symbol>> {
        let symbols: Vec<Symbol> = [Symbol::IDENTITY].iter().chain(self.alphabet.symbols()).copied().collect();
        let mut behaviours = vec![Vec::new(); symbols.len()];
        for (number, reader) in self.lefts.iter().chain(&self.rights).chain(&self.targets).enumerate() {
            for state in reader.dfa.states() {
                for arc in reader.dfa.arcs(state) {
                    if let Ok(index) = symbols.binary_search(&arc.upper) {
                        behaviours[index].push((number as u32, state, arc.target));
                    }
                }
            }
        }
        let mut classes: IndexMap<_, Vec<Symbol>, DefaultHashBuilder> = IndexMap::default();
        for (behaviour, symbol) in behaviours.into_iter().zip(symbols) {
            classes.entry(behaviour).or_default().push(symbol);
        }
        classes.into_values().collect()
    }
}

/// One mapping for all that go in the same manner, with its targets as plain languages.
fn merged(algebra: Algebra, mappings: &[Mapping], mirrored: bool) -> Outcome<Vec<Mapping>> {
    let mut groups: IndexMap<(Manner, Vec<Side>), Vec<&Mapping>> = IndexMap::new();
    for mapping in mappings {
        let sides = mapping.targets.iter().map(|target| target.0).collect();
        groups.entry((mapping.manner, sides)).or_default().push(mapping);
    }
    let unite = |fsts: Vec<&Fst>| {
        let union = if let [only] = fsts[..] { only.clone() } else { algebra.union(&fsts)? };
        if mirrored { algebra.reverse(&union) } else { Ok(union) }
    };
    let mut result = Vec::new();
    for ((manner, sides), group) in groups {
        let mut targets = Vec::new();
        for (index, side) in sides.into_iter().enumerate() {
            let union = unite(group.iter().map(|mapping| &mapping.targets[index].1).collect())?;
            targets.push((side, algebra.language(&union, side)?));
        }
        result.push(Mapping { centre: unite(group.iter().map(|mapping| &mapping.centre).collect())?, targets, manner });
    }
    Ok(result)
}
