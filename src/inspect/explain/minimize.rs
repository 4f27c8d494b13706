//! Three ways to minimise a complete DFA: Moore (1956), the table of Hopcroft and Ullman (1979), Brzozowski (1962).

use indexmap::IndexMap;

use super::machine::{Machine, Set};
use super::stage::{Stage, heading};

#[derive(Clone, Copy)]
pub enum Method {
    Partition,
    Table,
    Brzozowski,
}

impl Method {
    /// Each with its name and what it does.
    pub const ALL: &[(Method, &str, &str)] = &[
        (Method::Partition, "partition", "Split blocks of states, round by round"),
        (Method::Table, "table", "Mark the pairs of states that can be told apart"),
        (Method::Brzozowski, "brzozowski", "Reverse and determinise, twice"),
    ];
}

/// `None` if an automaton on the way is too large to show.
pub fn minimize(dfa: &Machine, method: Method, stages: &mut Vec<Stage>) -> Option<Machine> {
    match method {
        Method::Partition => Some(by_partition(dfa, stages)),
        Method::Table => Some(by_table(dfa, stages)),
        Method::Brzozowski => {
            let mirror = reversed_dfa(dfa, "Reversed and determinised", stages)?;
            reversed_dfa(&mirror, "And once more", stages)
        }
    }
}

fn reversed_dfa(machine: &Machine, title: &str, stages: &mut Vec<Stage>) -> Option<Machine> {
    let (mirror, starts) = machine.reversed();
    let (dfa, table) = mirror.determinized(starts)?;
    let note = "The arcs are turned round, and the final states become the start.";
    stages.push(Stage { table, ..Stage::of_machine(title, note, &dfa) });
    Some(dfa)
}

fn target(dfa: &Machine, state: usize, label: usize) -> usize {
    dfa.targets[state][label].first().copied().unwrap_or(state)
}

fn grouped<K: Eq + std::hash::Hash>(dfa: &Machine, key: impl Fn(usize) -> K) -> Vec<Set> {
    let mut groups: IndexMap<K, Set> = IndexMap::new();
    (0..dfa.len()).for_each(|state| _ = groups.entry(key(state)).or_default().insert(state));
    groups.into_values().collect()
}

fn by_partition(dfa: &Machine, stages: &mut Vec<Stage>) -> Machine {
    let (mut blocks, mut rounds) = (grouped(dfa, |state| dfa.finals[state]), Vec::new());
    loop {
        rounds.push(vec![
            rounds.len().to_string(),
            blocks.iter().map(|block| dfa.show(block)).collect::<Vec<_>>().join(" "),
        ]);
        let block_of = |state: usize| blocks.iter().position(|block| block.contains(&state));
        let target_blocks =
            |state: usize| Vec::from_iter((0..dfa.labels.len()).map(|label| block_of(target(dfa, state, label))));
        let finer = grouped(dfa, |state| (block_of(state), target_blocks(state)));
        if finer.len() == blocks.len() {
            let note = "Final states part from the others; then a block splits if a symbol leads its states to different blocks.";
            stages.push(Stage::of_table("Partition refinement", note, heading(["round", "blocks"], rounds)));
            return dfa.merged(&blocks);
        }
        blocks = finer;
    }
}

fn by_table(dfa: &Machine, stages: &mut Vec<Stage>) -> Machine {
    let pairs = || (0..dfa.len()).flat_map(|a| (0..dfa.len()).map(move |b| (a, b)));
    let mut marks: IndexMap<(usize, usize), usize> =
        pairs().filter(|&(a, b)| dfa.finals[a] != dfa.finals[b]).map(|pair| (pair, 0)).collect();
    for round in 1.. {
        let leads_to_mark = |&(a, b): &(usize, usize)| {
            (0..dfa.labels.len()).any(|label| marks.contains_key(&(target(dfa, a, label), target(dfa, b, label))))
        };
        let new: Vec<_> = pairs().filter(|pair| !marks.contains_key(pair)).filter(leads_to_mark).collect();
        if new.is_empty() {
            break;
        }
        marks.extend(new.into_iter().map(|pair| (pair, round)));
    }
    let row = |a: usize| {
        [dfa.names[a].clone()]
            .into_iter()
            .chain((0..a).map(|b| marks.get(&(a, b)).map_or("=".to_owned(), usize::to_string)))
            .collect()
    };
    let top = [String::new()].into_iter().chain(dfa.names[..dfa.len() - 1].iter().cloned()).collect();
    let note = "A number is the length of the shortest word that tells two states apart; = says that none does.";
    stages.push(Stage::of_table(
        "The table of pairs",
        note,
        [top].into_iter().chain((1..dfa.len()).map(row)).collect(),
    ));
    dfa.merged(&grouped(dfa, |state| (0..dfa.len()).find(|&other| !marks.contains_key(&(state, other)))))
}
