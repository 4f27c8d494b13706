//! The textbook pipeline from an ε-NFA to the minimal DFA, with every step shown. Nothing here is built for speed.

mod machine;
mod minimize;
mod page;

use machine::{Machine, Set};
pub use minimize::Method;
pub use page::{html, text};

use super::graph::Graph;
use crate::automaton::{Fst, SymbolTable};

const MAX_NFA_STATES: usize = 150;
const MAX_LABELS: usize = 40;

pub struct Stage {
    title: String,
    note: String,
    /// The heading first.
    table: Vec<Vec<String>>,
    graph: Option<Graph>,
}

fn stage(title: &str, note: &str, table: Vec<Vec<String>>, machine: Option<&Machine>) -> Stage {
    Stage { title: title.to_owned(), note: note.to_owned(), table, graph: machine.map(Machine::graph) }
}

/// `None` if some automaton is too large to show.
pub fn stages(fst: &Fst, symbols: &SymbolTable, method: Method, word: Option<&str>) -> Option<Vec<Stage>> {
    let nfa = Machine::of(fst, symbols);
    (nfa.len() <= MAX_NFA_STATES && nfa.labels.len() <= MAX_LABELS).then_some(())?;
    let closures = (0..nfa.len()).map(|state| vec![nfa.names[state].clone(), nfa.show(&nfa.closure([state].into()))]);
    let (dfa, subsets) = nfa.determinized([0].into())?;
    let complete = dfa.completed();
    let useless = complete.useless_states();
    let verdict = if useless.is_empty() {
        "There are none: each lies on the path of some word.".to_owned()
    } else {
        format!("No word is accepted through {}.", complete.show(&useless))
    };
    let mut stages = vec![
        stage(
            "The ε-NFA",
            "Thompson's construction joins small automata with ε arcs. → marks the start, and * a final state.",
            nfa.table(),
            Some(&nfa),
        ),
        stage(
            "ε-closures",
            "The closure of a state is all that ε arcs lead to from it.",
            heading(["state", "closure"], closures),
            None,
        ),
        stage(
            "Subset construction",
            "Each state of the DFA is a set of states that the NFA can be in.",
            subsets,
            Some(&dfa),
        ),
        stage(
            "The complete DFA",
            "A missing arc, if there is one, now leads to the trap state ∅.",
            complete.table(),
            Some(&complete),
        ),
        stage("Useless states", &verdict, Vec::new(), None),
    ];
    let minimal = minimize::minimize(&complete, method, &mut stages)?;
    let minimal = minimal.without(&minimal.useless_states());
    stages.push(stage(
        "The minimal DFA",
        &format!("It has {} states, without the trap.", minimal.len()),
        minimal.table(),
        Some(&minimal),
    ));
    stages.extend(word.map(|word| trace(&nfa, word)));
    Some(stages)
}

fn heading<const N: usize>(cells: [&str; N], rows: impl IntoIterator<Item = Vec<String>>) -> Vec<Vec<String>> {
    [cells.map(str::to_owned).to_vec()].into_iter().chain(rows).collect()
}

/// The NFA's sets of states as it reads `word`, taking the longest label that it can each time.
fn trace(nfa: &Machine, word: &str) -> Stage {
    let (mut states, mut rest) = (nfa.closure([0].into()), word);
    let mut rows = vec![vec!["(start)".to_owned(), nfa.show(&states)]];
    while let Some(letter) = rest.chars().next() {
        let written = |label: usize| nfa.labels[label].replace('␣', " ").replace("%?", "?");
        let known = (0..nfa.labels.len())
            .filter(|&label| nfa.labels[label] != "?" && rest.starts_with(&written(label)))
            .max_by_key(|&label| written(label).len());
        let read;
        (read, rest) = rest.split_at(known.map_or(letter.len_utf8(), |label| written(label).len()));
        let label = known.or_else(|| nfa.labels.iter().position(|label| label == "?"));
        states = label.map_or(Set::new(), |label| nfa.closure(nfa.step(&states, label)));
        rows.push(vec![read.to_owned(), nfa.show(&states)]);
    }
    let verdict = if states.iter().any(|&state| nfa.finals[state]) { "accepted" } else { "rejected" };
    stage(&format!("Reading {word}"), &format!("The word is {verdict}."), heading(["read", "states"], rows), None)
}
