//! The automaton that a table or a linear grammar spells out, and the derivation of a word in such a grammar.

use std::collections::{HashSet, VecDeque};

use super::machine::Machine;
use super::stage::{Stage, heading};
use crate::automaton::{Arc, Nfa, StateId, Symbol, SymbolTable};
use crate::compile::{Form, OwnStates, Production};

/// The states that are added get names that the author has not used.
struct Builder<'a> {
    own: &'a OwnStates,
    nfa: Nfa,
    names: Vec<String>,
}

impl Builder<'_> {
    fn add(&mut self, name: String) -> StateId {
        self.names.push(name);
        if self.names.len() == 1 { 0 } else { self.nfa.add_state() }
    }

    fn add_new(&mut self, like: &str) -> StateId {
        let mut name = like.to_owned();
        while self.names.contains(&name) || self.own.names.contains(&name) {
            name.push('′');
        }
        self.add(name)
    }

    fn link(&mut self, mut from: StateId, production: &Production, to: StateId) {
        let (&last, earlier) = production.symbols.split_last().unwrap_or((&Symbol::EPSILON, &[]));
        for &symbol in earlier {
            let between = self.add_new(&self.own.names[production.head]);
            self.nfa.add_arc(from, Arc::new(symbol, symbol, between));
            from = between;
        }
        self.nfa.add_arc(from, Arc::new(last, last, to));
    }
}

pub fn machine(own: &OwnStates, symbols: &SymbolTable) -> Machine {
    let mut builder = Builder { own, nfa: Nfa::default(), names: Vec::new() };
    let has_own_start = own.form != Form::LeftLinear && own.starts.len() == 1;
    builder.names.extend(has_own_start.then(|| own.names[own.starts[0]].clone()));
    if !has_own_start {
        builder.add_new("start");
    }
    let state_of = |(index, name): (usize, &String)| {
        if has_own_start && index == own.starts[0] { 0 } else { builder.add(name.clone()) }
    };
    let states: Vec<StateId> = own.names.iter().enumerate().map(state_of).collect();
    for &start in &own.starts {
        if own.form == Form::LeftLinear {
            builder.nfa.set_final(states[start], 0.0);
        } else if !has_own_start {
            builder.nfa.add_arc(0, Arc::epsilon(0.0, states[start]));
        }
    }
    let mut end = None;
    for production in &own.productions {
        let (head, next) = (states[production.head], production.next.map(|next| states[next]));
        if own.form == Form::LeftLinear {
            builder.link(next.unwrap_or(0), production, head);
        } else if next.is_none() && production.symbols.is_empty() {
            builder.nfa.set_final(head, 0.0);
        } else {
            let to = next.unwrap_or_else(|| *end.get_or_insert_with(|| builder.add_new("end")));
            builder.link(head, production, to);
        }
    }
    end.inspect(|&end| builder.nfa.set_final(end, 0.0));
    Machine { names: builder.names, ..Machine::of(&builder.nfa.finish(Default::default()), symbols) }
}

/// A shortest one. `None` if the grammar does not derive the word.
pub fn derivation(own: &OwnStates, symbols: &SymbolTable, word: &str) -> Option<Stage> {
    let is_left = own.form == Form::LeftLinear;
    let joined = |letters: &str, name: Option<usize>| {
        let name = name.map_or("", |name| &own.names[name]);
        let text = if is_left { [name, letters] } else { [letters, name] }.join(" ");
        if text == " " { "ε".to_owned() } else { text.trim().to_owned() }
    };
    // A name, what it has yet to derive, and the rows so far.
    let mut pending: VecDeque<_> =
        own.starts.iter().map(|&start| (start, word, vec![vec![own.names[start].clone(), String::new()]])).collect();
    let mut seen = HashSet::new();
    while let Some((name, rest, rows)) = pending.pop_front() {
        for production in own.productions.iter().filter(|production| production.head == name) {
            let letters = symbols.spell(production.symbols.iter().copied());
            let Some(rest) = (if is_left { rest.strip_suffix(&letters) } else { rest.strip_prefix(&letters) }) else {
                continue;
            };
            let derived = if is_left { &word[rest.len()..] } else { &word[..word.len() - rest.len()] };
            let row = vec![
                format!("⇒ {}", joined(derived, production.next)),
                format!("{} → {}", own.names[name], joined(&letters, production.next)),
            ];
            let rows = [&rows[..], &[row]].concat();
            match production.next {
                None if rest.is_empty() => {
                    let note = "Each step replaces the name by one of its alternatives.";
                    return Some(Stage::of_table(&format!("Deriving {word}"), note, heading(["string", "rule"], rows)));
                }
                Some(next) if seen.insert((next, rest.len())) => pending.push_back((next, rest, rows)),
                _ => {}
            }
        }
    }
    None
}
