//! Recognises a grammar whose every alternative is some symbols and at most one name, so that its names are its states.

use super::nonterminals::Nonterminals;
use crate::automaton::SymbolTable;
use crate::compile::origins::{Form, OwnStates, Production};
use crate::syntax::gram::{Term, TermKind};

/// A larger grammar is no exercise.
const MOST_NAMES: usize = 100;

pub fn of(names: &Nonterminals, starts: &[usize], symbols: &mut SymbolTable) -> Option<OwnStates> {
    if names.len() > MOST_NAMES {
        return None;
    }
    [Form::RightLinear, Form::LeftLinear].into_iter().find_map(|form| {
        let mut productions = Vec::new();
        for (head, nonterminal) in names.values().enumerate() {
            for alternative in nonterminal.bodies.iter().flat_map(|body| alternatives(body)) {
                let mut production = Production { head, symbols: Vec::new(), next: None };
                add(alternative, &mut production, form, names, symbols)?;
                productions.push(production);
            }
        }
        Some(OwnStates {
            form,
            names: names.keys().map(|&name| name.to_owned()).collect(),
            starts: starts.to_vec(),
            productions,
        })
    })
}

fn alternatives<'t>(body: &'t Term<'t>) -> &'t [Term<'t>] {
    if let TermKind::Choice(parts) = &body.kind { parts } else { std::slice::from_ref(body) }
}

/// `None` if the term does not fit the form.
fn add(
    term: &Term,
    production: &mut Production,
    form: Form,
    names: &Nonterminals,
    table: &mut SymbolTable,
) -> Option<()> {
    let symbols = match &term.kind {
        TermKind::Sequence(parts) => {
            return parts.iter().try_for_each(|part| add(part, production, form, names, table));
        }
        TermKind::Name(name) if names.contains_key(name) => {
            let fits = production.next.is_none() && (form == Form::RightLinear || production.symbols.is_empty());
            production.next = names.get_index_of(name);
            return fits.then_some(());
        }
        TermKind::Name(letters) => table.letters(letters),
        TermKind::Letters(letters) => table.letters(letters),
        TermKind::Tag(name) => vec![table.intern(name)],
        _ => return None,
    };
    production.symbols.extend(symbols);
    (form == Form::LeftLinear || production.next.is_none()).then_some(())
}
