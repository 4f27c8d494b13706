//! The stages from a grammar to the minimal DFA.

use super::machine::{Machine, Set};
use super::minimize::{Method, minimize};
use super::stage::{Stage, heading};
use super::thompson::thompson_nfa;
use super::{equations, operations, own};
use crate::Error;
use crate::compile::{Form, Grammar};

const MAX_NFA_STATES: usize = 150;
const MAX_LABELS: usize = 40;
const MARKS: &str = "→ marks the start, and * a final state.";

/// Whether the states of the first automaton have names that are worth keeping.
#[derive(Clone, Copy, PartialEq)]
enum Naming {
    Numbered,
    Meaningful,
}

/// `None` if some automaton is too large to show. The grammar is read with `Options::keeps_states`.
pub fn stages(grammar: &mut Grammar, method: Method, word: Option<&str>) -> Result<Option<Vec<Stage>>, Error> {
    let mut stages = Vec::new();
    let mut derivation = None;
    let is_small = |own: &&crate::compile::OwnStates| {
        own.productions.iter().map(|one| one.symbols.len().max(1)).sum::<usize>() <= MAX_NFA_STATES * MAX_LABELS
    };
    let (nfa, naming) = if let Some(own) = grammar.origins.states.get(&grammar.root).filter(is_small) {
        let machine = own::machine(own, &grammar.plan.symbols);
        let note = match own.form {
            Form::Table => "Each row of the table is a state.",
            Form::RightLinear => "Each name is a state, and each alternative leads from it.",
            Form::LeftLinear => "Each name is a state, and each alternative leads to it.",
        };
        if machine.len() <= MAX_NFA_STATES {
            stages.push(Stage::of_machine("The automaton", &format!("{note} {MARKS}"), &machine));
        }
        derivation =
            word.filter(|_| own.form != Form::Table).and_then(|word| own::derivation(own, &grammar.plan.symbols, word));
        (machine, Naming::Meaningful)
    } else if let Some(machine) = operations::explain(grammar, grammar.root, &mut stages, &mut Default::default())? {
        (machine, Naming::Meaningful)
    } else {
        let nfa = thompson_nfa(grammar)?;
        let machine = Machine::of(&nfa.fst, &nfa.symbols);
        if machine.len() <= MAX_NFA_STATES {
            stages.push(Stage::of_machine(
                "The ε-NFA",
                &format!("Thompson's construction joins small automata with ε arcs. {MARKS}"),
                &machine,
            ));
        }
        (machine, Naming::Numbered)
    };
    let is_small = nfa.len() <= MAX_NFA_STATES && nfa.labels.len() <= MAX_LABELS;
    let Some(minimal) = is_small.then(|| minimal_dfa(&nfa, naming, method, &mut stages)).flatten() else {
        return Ok(None);
    };
    stages.extend(word.map(|word| trace(&nfa, word)));
    stages.extend(derivation);
    stages.extend(
        Some(&nfa)
            .filter(|_| naming == Naming::Meaningful)
            .and_then(equations::solved)
            .or_else(|| equations::solved(&minimal)),
    );
    Ok(Some(stages))
}

fn dfa_of(nfa: &Machine, naming: Naming, stages: &mut Vec<Stage>) -> Option<Machine> {
    if naming == Naming::Meaningful && nfa.is_deterministic() {
        let unreachable = nfa.unreachable_states();
        if !unreachable.is_empty() {
            let note = format!("No word leads to {}.", nfa.show(&unreachable));
            stages.push(Stage::of_table("Unreachable states", &note, Vec::new()));
        }
        return Some(nfa.without(&unreachable));
    }
    if naming == Naming::Numbered || nfa.has_epsilons() {
        let closures =
            (0..nfa.len()).map(|state| vec![nfa.names[state].clone(), nfa.show(&nfa.closure([state].into()))]);
        let note = "The closure of a state is all that ε arcs lead to from it.";
        stages.push(Stage::of_table("ε-closures", note, heading(["state", "closure"], closures)));
    }
    let (dfa, table) = match naming {
        Naming::Numbered => nfa.determinized([0].into())?,
        Naming::Meaningful => nfa.subset_automaton([0].into()).map(|dfa| (dfa.clone(), dfa.table()))?,
    };
    let note = "Each state of the DFA is a set of states that the NFA can be in.";
    stages.push(Stage { table, ..Stage::of_machine("Subset construction", note, &dfa) });
    Some(dfa)
}

fn minimal_dfa(nfa: &Machine, naming: Naming, method: Method, stages: &mut Vec<Stage>) -> Option<Machine> {
    let dfa = dfa_of(nfa, naming, stages)?;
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

    let minimal = minimize(&complete, method, stages)?;
    let minimal = minimal.without(&minimal.useless_states());
    let note = format!("It has {} states, without the trap.", minimal.len());
    stages.push(Stage::of_machine("The minimal DFA", &note, &minimal));
    Some(minimal)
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
