//! Works out, for each state of a lexicon, which states of each rule can still be told apart from there on.
//!
//! A rule with a right context makes the product guess, and most guesses fail only at the end of the word, or turn out
//! not to matter. So the lexicon is first walked backwards. An *outlook* of a rule maps each of its states to the first
//! that accepts the same of what may follow, or to `DEAD` if it accepts none of that. The outlook of a lexicon's state is
//! the finest of those that its arcs lead to. Few outlooks occur, so they are numbered and every step is remembered.

use hashbrown::HashMap;
use indexmap::IndexSet;

use super::dfa::{DEAD, PairDfa};
use super::{EDGE, PairId, RuleSet};
use crate::automaton::{Arc, Fst, StateId};
use crate::support::interner::SliceInterner;

pub const RULES_IN_A_GROUP: usize = 12;
/// A rule whose outlooks take more steps than this is left as it is.
const MOST_WORK: usize = 20_000_000;

pub type Outlook = u32;
/// That of a state from which no word ends.
const HOPELESS: Outlook = 0;
/// For one rule, that which tells all states apart.
const EXACT: Outlook = 1;

trait Outlooks {
    fn at_end(&mut self) -> Outlook;
    /// Before any of the pairs of a column.
    fn before(&mut self, column: usize, after: Outlook) -> Outlook;
    /// Where either may follow.
    fn either(&mut self, first: Outlook, second: Outlook) -> Outlook;
}

struct OfRule<'a> {
    rule: &'a PairDfa,
    maps: SliceInterner<StateId>,
    /// Each column's pairs, but for those that this rule takes for the same. Equal lists have one number.
    lists: SliceInterner<PairId>,
    list_of_column: Vec<u32>,
    insertions: Vec<PairId>,
    known_before: HashMap<(u32, Outlook), Outlook>,
    known_either: HashMap<(Outlook, Outlook), Outlook>,
    work: usize,
}

/// Splits the states of `map` further, by `key`.
fn refine(map: &mut [StateId], key: impl Fn(StateId) -> StateId) {
    let mut firsts: HashMap<_, _> = HashMap::from([((DEAD, DEAD), DEAD)]);
    for (own, state) in map.iter_mut().zip(0..) {
        *own = *firsts.entry((*own, key(state))).or_insert(state);
    }
}

fn mapped(map: &[StateId], state: StateId) -> StateId {
    if state == DEAD { DEAD } else { map[state as usize] }
}

impl<'a> OfRule<'a> {
    fn new(rule: &'a PairDfa, columns: &[Vec<PairId>], insertions: &[PairId]) -> Self {
        let mut first_alike = HashMap::new();
        let mut distinct = |pairs: &[PairId]| -> Vec<PairId> {
            let firsts = pairs.iter().map(|&pair| *first_alike.entry(rule.column(pair)).or_insert(pair));
            firsts.collect::<IndexSet<_>>().into_iter().collect()
        };
        let mut lists = SliceInterner::default();
        let list_of_column = columns.iter().map(|pairs| lists.intern(&distinct(pairs))).collect();
        let mut maps = SliceInterner::default();
        maps.intern(&vec![DEAD; rule.state_count() as usize]);
        maps.intern(&Vec::from_iter(0..rule.state_count()));
        let insertions = distinct(insertions);
        OfRule {
            rule,
            maps,
            lists,
            list_of_column,
            insertions,
            known_before: HashMap::new(),
            known_either: HashMap::new(),
            work: 0,
        }
    }

    /// Any insertions may come first.
    fn number(&mut self, mut map: Vec<StateId>) -> Outlook {
        let mut earlier = Vec::new();
        while map != earlier && self.work <= MOST_WORK {
            earlier.clone_from(&map);
            self.insertions
                .iter()
                .for_each(|&pair| refine(&mut map, |state| mapped(&earlier, self.rule.step(state, pair))));
            self.work += map.len() * (1 + self.insertions.len());
        }
        if self.work > MOST_WORK { EXACT } else { self.maps.intern(&map) }
    }
}

impl Outlooks for OfRule<'_> {
    fn at_end(&mut self) -> Outlook {
        let may_end =
            |state| Some(self.rule.step(state, EDGE)).is_some_and(|last| last != DEAD && self.rule.is_final(last));
        let mut map = self.maps.get(HOPELESS).to_vec();
        refine(&mut map, |state| if may_end(state) { 0 } else { DEAD });
        self.number(map)
    }

    fn before(&mut self, column: usize, after: Outlook) -> Outlook {
        let list = self.list_of_column[column];
        if let Some(&known) = self.known_before.get(&(list, after)) {
            return known;
        }
        let mut map = self.maps.get(HOPELESS).to_vec();
        for &pair in self.lists.get(list) {
            refine(&mut map, |state| mapped(self.maps.get(after), self.rule.step(state, pair)));
            self.work += map.len();
        }
        let outlook = self.number(map);
        *self.known_before.entry((list, after)).or_insert(outlook)
    }

    fn either(&mut self, first: Outlook, second: Outlook) -> Outlook {
        if first == second || self.work > MOST_WORK {
            return if first == second { first } else { EXACT };
        }
        *self.known_either.entry((first.min(second), first.max(second))).or_insert_with(|| {
            let mut map = self.maps.get(first).to_vec();
            refine(&mut map, |state| self.maps.get(second)[state as usize]);
            self.work += map.len();
            self.maps.intern(&map)
        })
    }
}

/// The outlooks of several rules, or of several groups, side by side.
struct Joint<T> {
    parts: Vec<T>,
    tuples: SliceInterner<Outlook>,
    known_before: HashMap<(u32, Outlook), Outlook>,
    known_either: HashMap<(Outlook, Outlook), Outlook>,
    /// A buffer.
    tuple: Vec<Outlook>,
}

impl<T> Joint<T> {
    fn new(parts: Vec<T>) -> Self {
        let mut tuples = SliceInterner::default();
        tuples.intern(&vec![HOPELESS; parts.len()]);
        Joint { parts, tuples, known_before: HashMap::new(), known_either: HashMap::new(), tuple: Vec::new() }
    }
}

impl<T: Outlooks> Outlooks for Joint<T> {
    fn at_end(&mut self) -> Outlook {
        self.tuples.intern(&self.parts.iter_mut().map(T::at_end).collect::<Vec<_>>())
    }

    #[inline]
    fn before(&mut self, column: usize, after: Outlook) -> Outlook {
        *self.known_before.entry((column as u32, after)).or_insert_with(|| {
            self.tuple.clear();
            self.tuple.extend(
                self.parts.iter_mut().zip(self.tuples.get(after)).map(|(part, &after)| part.before(column, after)),
            );
            self.tuples.intern(&self.tuple)
        })
    }

    #[inline]
    fn either(&mut self, first: Outlook, second: Outlook) -> Outlook {
        if first == second || first == HOPELESS || second == HOPELESS {
            return first.max(second);
        }
        *self.known_either.entry((first.min(second), first.max(second))).or_insert_with(|| {
            let both = self.tuples.get(first).iter().zip(self.tuples.get(second));
            self.tuple.clear();
            self.tuple
                .extend(self.parts.iter_mut().zip(both).map(|(part, (&first, &second))| part.either(first, second)));
            self.tuples.intern(&self.tuple)
        })
    }
}

pub struct Lookahead<'a> {
    outlooks: Joint<Joint<OfRule<'a>>>,
    /// By state of the lexicon.
    pub of_states: Vec<Outlook>,
}

impl<'a> Lookahead<'a> {
    /// `column_of` gives `None` for an arc that the rules do not see.
    pub fn new(
        lexicon: &Fst,
        rules: &'a RuleSet,
        columns: &[Vec<PairId>],
        insertions: &[PairId],
        column_of: impl Fn(&Arc) -> Option<usize>,
    ) -> Self {
        let of_group = |group: &'a [std::sync::Arc<PairDfa>]| {
            Joint::new(group.iter().map(|rule| OfRule::new(rule, columns, insertions)).collect())
        };
        let mut outlooks = Joint::new(rules.automata.chunks(RULES_IN_A_GROUP).map(of_group).collect());
        let at_end = outlooks.at_end();
        let mut of_states: Vec<Outlook> =
            lexicon.states().map(|state| if lexicon.is_final(state) { at_end } else { HOPELESS }).collect();
        let order = lexicon.postorder().states;
        // The sweep in which each state's outlook last changed. Outlooks only get finer, so the sweeps end.
        let mut changed_in = vec![0u32; lexicon.state_count()];
        for sweep in 1.. {
            for &state in &order {
                let mut outlook = of_states[state as usize];
                for arc in lexicon.arcs(state).iter().filter(|arc| changed_in[arc.target as usize] + 1 >= sweep) {
                    let after = of_states[arc.target as usize];
                    let by_arc = column_of(arc).map_or(after, |column| outlooks.before(column, after));
                    outlook = outlooks.either(outlook, by_arc);
                }
                if std::mem::replace(&mut of_states[state as usize], outlook) != outlook {
                    changed_in[state as usize] = sweep;
                }
            }
            if !changed_in.contains(&sweep) {
                break;
            }
        }
        outlooks.known_before = HashMap::new();
        outlooks.known_either = HashMap::new();
        Lookahead { outlooks, of_states }
    }

    pub fn of_groups(&self, outlook: Outlook) -> &[Outlook] {
        self.outlooks.tuples.get(outlook)
    }

    /// What stands for the states of a group's rules, under one of that group's outlooks.
    pub fn simplified(&self, group: usize, outlook: Outlook, states: &[StateId]) -> Vec<StateId> {
        let Joint { parts, tuples, .. } = &self.outlooks.parts[group];
        let simplest = |((rule, &outlook), &state): ((&OfRule, &Outlook), &StateId)| {
            if rule.work > MOST_WORK { state } else { rule.maps.get(outlook)[state as usize] }
        };
        parts.iter().zip(tuples.get(outlook)).zip(states).map(simplest).collect()
    }
}
