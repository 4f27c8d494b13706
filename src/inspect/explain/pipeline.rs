//! The stages from an ε-NFA to the minimal DFA.

use super::machine::{Machine, Set};
use super::minimize::{Method, minimize};
use super::stage::{Stage, heading};
use crate::transducer::Transducer;

const MAX_NFA_STATES: usize = 150;
const MAX_LABELS: usize = 40;

/// `None` if some automaton is too large to show.
pub fn stages(nfa: &Transducer, method: Method, word: Option<&str>) -> Option<Vec<Stage>> {
    let nfa = Machine::of(&nfa.fst, &nfa.symbols);
    if nfa.len() > MAX_NFA_STATES || nfa.labels.len() > MAX_LABELS {
        return None;
    }
    let mut stages = Vec::new();
    let note = "Thompson's construction joins small automata with ε arcs. → marks the start, and * a final state.";
    stages.push(Stage::of_machine("The ε-NFA", note, &nfa));

    let closures = (0..nfa.len()).map(|state| vec![nfa.names[state].clone(), nfa.show(&nfa.closure([state].into()))]);
    let note = "The closure of a state is all that ε arcs lead to from it.";
    stages.push(Stage::of_table("ε-closures", note, heading(["state", "closure"], closures)));

    let (dfa, subsets) = nfa.determinized([0].into())?;
    let note = "Each state of the DFA is a set of states that the NFA can be in.";
    stages.push(Stage { table: subsets, ..Stage::of_machine("Subset construction", note, &dfa) });

    let complete = dfa.completed();
    let note = "A missing arc, if there is one, now leads to the trap state ∅.";
    stages.push(Stage::of_machine("The complete DFA", note, &complete));

    let useless = complete.useless_states();
    let note = if useless.is_empty() {
        "There are none: each lies on the path of some word.".to_owned()
    } else {
        format!("No word is accepted through {}.", complete.show(&useless))
    };
    stages.push(Stage::of_table("Useless states", &note, Vec::new()));

    let minimal = minimize(&complete, method, &mut stages)?;
    let minimal = minimal.without(&minimal.useless_states());
    let note = format!("It has {} states, without the trap.", minimal.len());
    stages.push(Stage::of_machine("The minimal DFA", &note, &minimal));
    stages.extend(word.map(|word| trace(&nfa, word)));
    Some(stages)
}

/// The NFA's sets of states as it reads `word`, taking the longest label that it can each time.
fn trace(nfa: &Machine, word: &str) -> Stage {
    let mut states = nfa.closure([0].into());
    let mut rest = word;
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
    Stage::of_table(&format!("Reading {word}"), &format!("The word is {verdict}."), heading(["read", "states"], rows))
}
