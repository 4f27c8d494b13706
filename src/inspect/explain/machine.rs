//! A small automaton as a table of sets.

use std::collections::BTreeSet;

use indexmap::IndexSet;

use crate::automaton::{Arc, Fst, SymbolTable};
use crate::inspect::draw::{Edge, Graph, State};
use crate::interop::dot::label;

const MAX_DFA_STATES: usize = 80;

pub type Set = BTreeSet<usize>;

/// Rows of cells, the heading first.
pub type Table = Vec<Vec<String>>;

#[derive(Clone)]
pub struct Machine {
    pub names: Vec<String>,
    pub finals: Vec<bool>,
    pub labels: Vec<String>,
    /// By state and label. One more column holds the ε arcs.
    pub targets: Vec<Vec<Set>>,
}

/// A, B, … Z, A1, B1, …
fn letter_name(number: usize) -> String {
    let letter = char::from(b'A' + (number % 26) as u8);
    if number < 26 { letter.to_string() } else { format!("{letter}{}", number / 26) }
}

impl Machine {
    pub fn of(fst: &Fst, symbols: &SymbolTable) -> Machine {
        let text = |arc: &Arc| label(&Arc { weight: 0.0, ..*arc }, symbols);
        let labels =
            Vec::from_iter(fst.all_arcs().iter().filter(|arc| !arc.is_epsilon()).map(text).collect::<BTreeSet<_>>());
        let mut targets = vec![vec![Set::new(); labels.len() + 1]; fst.state_count()];
        for state in fst.states() {
            for arc in fst.arcs(state) {
                let column = labels.binary_search(&text(arc)).ok().filter(|_| !arc.is_epsilon());
                targets[state as usize][column.unwrap_or(labels.len())].insert(arc.target as usize);
            }
        }
        Machine {
            names: fst.states().map(|state| state.to_string()).collect(),
            finals: fst.states().map(|state| fst.is_final(state)).collect(),
            labels,
            targets,
        }
    }

    /// The same with the labels of `other` too, and its states named by a letter and a number.
    pub fn beside(&self, other: &Machine, letter: char) -> Machine {
        let labels = Vec::from_iter(self.labels.iter().chain(&other.labels).cloned().collect::<BTreeSet<_>>());
        let widened = |row: &Vec<Set>| {
            let cell = |label| {
                self.labels.iter().position(|own| own == label).map(|column| row[column].clone()).unwrap_or_default()
            };
            labels.iter().map(cell).chain([row[self.labels.len()].clone()]).collect()
        };
        let targets = self.targets.iter().map(widened).collect();
        Machine {
            names: (0..self.len()).map(|state| format!("{letter}{state}")).collect(),
            finals: self.finals.clone(),
            labels,
            targets,
        }
    }

    pub fn has_epsilons(&self) -> bool {
        self.targets.iter().any(|row| !row[self.labels.len()].is_empty())
    }

    pub fn is_deterministic(&self) -> bool {
        !self.has_epsilons() && self.targets.iter().flatten().all(|cell| cell.len() <= 1)
    }

    pub fn unreachable_states(&self) -> Set {
        let mut reached = Set::from([0]);
        for _ in 0..self.len() {
            reached.extend((0..=self.labels.len()).flat_map(|label| self.step(&reached, label)).collect::<Set>());
        }
        (0..self.len()).filter(|state| !reached.contains(state)).collect()
    }

    pub fn len(&self) -> usize {
        self.names.len()
    }

    pub fn show(&self, set: &Set) -> String {
        format!("{{{}}}", set.iter().map(|&state| self.names[state].as_str()).collect::<Vec<_>>().join(","))
    }

    pub fn step(&self, states: &Set, label: usize) -> Set {
        states.iter().flat_map(|&state| &self.targets[state][label]).copied().collect()
    }

    pub fn closure(&self, mut states: Set) -> Set {
        loop {
            let more = self.step(&states, self.labels.len());
            if more.is_subset(&states) {
                return states;
            }
            states.extend(more);
        }
    }

    /// The DFA, with letters for names, and its subset table; `None` if it is too large to show.
    pub fn determinized(&self, start: Set) -> Option<(Machine, Table)> {
        let (mut dfa, subsets) = self.subset_automaton(start).map(|dfa| (dfa.clone(), dfa.names))?;
        dfa.names = (0..dfa.len()).map(letter_name).collect();
        let mut table = dfa.table();
        table
            .iter_mut()
            .zip(["subset".to_owned()].into_iter().chain(subsets))
            .for_each(|(row, cell)| row.insert(1, cell));
        Some((dfa, table))
    }

    /// The DFA, with its subsets for names.
    pub fn subset_automaton(&self, start: Set) -> Option<Machine> {
        let mut subsets = IndexSet::from([self.closure(start)]);
        let mut dfa =
            Machine { names: Vec::new(), finals: Vec::new(), labels: self.labels.clone(), targets: Vec::new() };
        while let Some(subset) = subsets.get_index(dfa.len()).cloned() {
            if subsets.len() > MAX_DFA_STATES {
                return None;
            }
            let onward = (0..self.labels.len()).map(|label| self.closure(self.step(&subset, label)));
            let row = onward.map(|set| if set.is_empty() { set } else { [subsets.insert_full(set).0].into() });
            dfa.targets.push(row.chain([Set::new()]).collect());
            dfa.finals.push(subset.iter().any(|&state| self.finals[state]));
            dfa.names.push(self.show(&subset));
        }
        Some(dfa)
    }

    /// With a trap state, if some arc is missing.
    pub fn completed(&self) -> Machine {
        let mut complete = self.clone();
        let trap = self.len();
        let width = self.labels.len();
        if self.targets.iter().any(|row| row[..width].contains(&Set::new())) {
            complete.names.push("∅".to_owned());
            complete.finals.push(false);
            complete.targets.push(vec![Set::new(); width + 1]);
        }
        for cell in complete.targets.iter_mut().flat_map(|row| &mut row[..width]) {
            if cell.is_empty() {
                cell.insert(trap);
            }
        }
        complete
    }

    pub fn useless_states(&self) -> Set {
        let mut useless: Set = (0..self.len()).filter(|&state| !self.finals[state]).collect();
        while let Some(&state) =
            useless.iter().find(|&&state| self.targets[state].iter().any(|cell| !cell.is_subset(&useless)))
        {
            useless.remove(&state);
        }
        useless
    }

    /// One state for each of `groups`; arcs to the other states go.
    pub fn merged(&self, groups: &[Set]) -> Machine {
        let group_of = |state: &usize| groups.iter().position(|group| group.contains(state));
        let row = |group: &Set| {
            (0..=self.labels.len()).map(|label| self.step(group, label).iter().filter_map(group_of).collect()).collect()
        };
        let firsts = || groups.iter().filter_map(|group| group.first().copied());
        let (names, finals) = firsts().map(|state| (self.names[state].clone(), self.finals[state])).unzip();
        Machine { names, finals, labels: self.labels.clone(), targets: groups.iter().map(row).collect() }
    }

    /// The start always stays.
    pub fn without(&self, gone: &Set) -> Machine {
        let kept = (0..self.len()).filter(|state| *state == 0 || !gone.contains(state));
        self.merged(&kept.map(|state| Set::from([state])).collect::<Vec<_>>())
    }

    /// With the states in which it starts.
    pub fn reversed(&self) -> (Machine, Set) {
        let sources =
            |to: usize, label: usize| (0..self.len()).filter(|&from| self.targets[from][label].contains(&to)).collect();
        let targets =
            (0..self.len()).map(|to| (0..=self.labels.len()).map(|label| sources(to, label)).collect()).collect();
        let mirror = Machine { finals: (0..self.len()).map(|state| state == 0).collect(), targets, ..self.clone() };
        (mirror, (0..self.len()).filter(|&state| self.finals[state]).collect())
    }

    fn shown_labels(&self) -> impl Iterator<Item = String> {
        self.labels.iter().cloned().chain(self.has_epsilons().then(|| "ε".to_owned()))
    }

    pub fn table(&self) -> Table {
        let heading: Vec<String> = ["state".to_owned()].into_iter().chain(self.shown_labels()).collect();
        let columns = heading.len() - 1;
        let mut table = vec![heading];
        for (state, targets) in self.targets.iter().enumerate() {
            let start_mark = if state == 0 { "→" } else { "" };
            let final_mark = if self.finals[state] { "*" } else { "" };
            let mut row = vec![format!("{start_mark}{final_mark}{}", self.names[state])];
            for set in &targets[..columns] {
                row.push(if set.is_empty() {
                    "–".to_owned()
                } else {
                    set.iter().map(|&state| &*self.names[state]).collect::<Vec<_>>().join(",")
                });
            }
            table.push(row);
        }
        table
    }

    pub fn graph(&self) -> Graph {
        let mut graph = Graph::default();
        for (from, targets) in self.targets.iter().enumerate() {
            graph.states.push(State { name: self.names[from].clone(), is_final: self.finals[from] });
            for to in 0..self.len() {
                let leading_there = self.shown_labels().zip(targets).filter(|(_, cell)| cell.contains(&to));
                let labels: Vec<String> = leading_there.map(|(label, _)| label).collect();
                if !labels.is_empty() {
                    graph.edges.push(Edge { from, to, labels });
                }
            }
        }
        graph
    }
}
