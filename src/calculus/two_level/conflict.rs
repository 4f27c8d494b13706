//! Left-arrow conflicts: two rules that demand different realisations of one symbol in one place.
//! Each two rules about one symbol cost a search of the product of their contexts.

use hashbrown::DefaultHashBuilder;
use indexmap::IndexMap;

use super::dfa::{DEAD, PairDfa};
use super::{Centre, EDGE, OTHER, Operator, PairId, RuleSystem};
use crate::automaton::StateId;
use crate::support::host::Host;

pub struct Conflict {
    pub rules: [usize; 2],
    pub centres: [PairId; 2],
    /// A shortest word in which both rules apply; `None` is the place of the centre.
    pub example: Vec<Option<PairId>>,
}

/// `contexts` has the automaton of each rule that coerces.
pub fn find(grammar: &RuleSystem, contexts: &[Option<PairDfa>], host: &dyn Host) -> Vec<Conflict> {
    let coerced = |index: usize| match (&grammar.rules[index].centre, grammar.rules[index].operator) {
        (Centre::Pairs(pairs), Operator::Always | Operator::AlwaysAndOnly) => &pairs[..],
        _ => &[],
    };
    let are_rivals = |a: PairId, b: PairId| a != b && grammar.pairs[a as usize].0 == grammar.pairs[b as usize].0;
    let mut suspects = Vec::new();
    for second in 0..grammar.rules.len() {
        for first in 0..second {
            let mut centres = coerced(first).iter().flat_map(|&a| coerced(second).iter().map(move |&b| [a, b]));
            suspects.extend(centres.find(|&[a, b]| are_rivals(a, b)).map(|centres| ([first, second], centres)));
        }
    }
    let confirm = |&(rules, centres): &([usize; 2], [PairId; 2])| {
        let example = shared_word(contexts[rules[0]].as_ref()?, contexts[rules[1]].as_ref()?)?;
        Some(Conflict { rules, centres, example })
    };
    host.map_in_parallel(&suspects, confirm).into_iter().flatten().collect()
}

/// Breadth-first search of the product for a word between two edges.
fn shared_word(first: &PairDfa, second: &PairDfa) -> Option<Vec<Option<PairId>>> {
    let mark = first.mark();
    let mut by_columns: IndexMap<(u32, u32), PairId> = IndexMap::new();
    // Declared pairs make a better example than `OTHER`, which therefore comes last.
    for pair in (OTHER + 1..=mark).chain([OTHER]) {
        by_columns.entry((first.column(pair), second.column(pair))).or_insert(pair);
    }
    let step = |(p, q): (StateId, StateId), pair: PairId| {
        Some((first.step(p, pair), second.step(q, pair))).filter(|&(p, q)| p != DEAD && q != DEAD)
    };
    let mut reached: IndexMap<_, _, DefaultHashBuilder> = IndexMap::default();
    reached.insert(step((0, 0), EDGE)?, (0, EDGE));
    let mut index = 0;
    loop {
        let (&states, _) = reached.get_index(index)?;
        if step(states, EDGE).is_some_and(|(p, q)| first.is_final(p) && second.is_final(q)) {
            break;
        }
        for &pair in by_columns.values() {
            if let Some(next) = step(states, pair) {
                reached.entry(next).or_insert((index, pair));
            }
        }
        index += 1;
    }
    let mut word = Vec::new();
    while index != 0 {
        let (before, pair) = reached[index];
        word.push((pair != mark).then_some(pair));
        index = before;
    }
    word.reverse();
    Some(word)
}
