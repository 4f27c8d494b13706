//! The stages from a grammar to the minimal DFA.

use super::machine::{Machine, Set};
use super::minimize::{Method, minimize};
use super::stage::{Stage, heading};
use super::thompson::thompson_nfa;
use super::{equations, operations, own};
use crate::compile::{Form, Grammar};
use crate::support::flag::Flag;
use crate::support::host::Bare;
use crate::{Error, Model};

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
    if let Some(word) = word {
        let model = Model::of(&grammar.build()?, &Bare)?;
        stages.push(trace(&nfa, word, !model.analyze(word)?.is_empty()));
    }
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

/// What a label reads of a word: its lower side, which is empty for ε and for a flag. `None` for any unknown letter.
fn surface_of(label: &str) -> Option<String> {
    let lower = match label.rsplit_once(':') {
        Some((upper, "")) if upper.len() > 1 && upper.ends_with(':') => ":",
        Some((upper, lower)) if !upper.is_empty() && !lower.is_empty() => lower,
        _ => label,
    };
    match lower {
        "?" => None,
        _ if lower == "ε" && label != "ε" || Flag::parse(lower).is_some() => Some(String::new()),
        _ => Some(lower.replace('␣', " ").replace("%?", "?")),
    }
}

/// The NFA's sets of states as it reads `word` on the lower side, taking the longest symbol that it can each time.
fn trace(nfa: &Machine, word: &str, is_accepted: bool) -> Stage {
    let surfaces: Vec<Option<String>> = nfa.labels.iter().map(|label| surface_of(label)).collect();
    let after = |states: &Set, read: Option<&str>| -> Set {
        let labels = (0..surfaces.len()).filter(|&label| surfaces[label].as_deref() == read);
        nfa.closure(labels.flat_map(|label| nfa.step(states, label)).collect())
    };
    let settled = |mut states: Set| loop {
        let count = states.len();
        states.extend(after(&states, Some("")));
        if states.len() == count {
            return states;
        }
    };
    let mut states = settled(nfa.closure([0].into()));
    let mut rest = word;
    let mut rows = vec![vec!["(start)".to_owned(), nfa.show(&states)]];
    while let Some(letter) = rest.chars().next() {
        let fitting = surfaces.iter().flatten().filter(|surface| !surface.is_empty() && rest.starts_with(*surface));
        let known = fitting.map(String::as_str).max_by_key(|surface| surface.len());
        let read;
        (read, rest) = rest.split_at(known.map_or(letter.len_utf8(), str::len));
        states = settled(after(&states, known));
        rows.push(vec![read.to_owned(), nfa.show(&states)]);
    }
    let verdict = match (is_accepted, states.iter().any(|&state| nfa.finals[state])) {
        (true, _) => "accepted",
        (false, true) => "rejected, since a flag stops it",
        (false, false) => "rejected",
    };
    Stage::of_table(&format!("Reading {word}"), &format!("The word is {verdict}."), heading(["read", "states"], rows))
}
