//! A misspelt set or definition is read as a symbol that no word has, and so switches its context off.

use hashbrown::HashSet;

use super::variables::Bindings;
use crate::automaton::SymbolTable;
use crate::diagnostic::{Lint, Report, Reports, closest};
use crate::syntax::twolc::{Expr, Rule, Tree};

/// `known` has the symbols of the lexicon, and not yet those of the rules.
pub fn warn_of_undefined<'a>(
    tree: &Tree<'a>,
    rules: &[(&Rule<'a>, Bindings<'a>)],
    known: &SymbolTable,
    reports: &mut Reports,
) {
    let names: Vec<&str> = tree.sets.iter().map(|set| set.0).chain(tree.definitions.iter().map(|one| one.0)).collect();
    let mut seen: HashSet<&str> = names.iter().chain(&tree.diacritics).copied().collect();
    seen.extend(tree.alphabet.iter().flat_map(|(pair, _)| [Some(pair.upper), pair.lower]).flatten());
    let unbound = Bindings::default();
    let mut pending: Vec<(&Expr, &Bindings)> = tree.definitions.iter().map(|(_, expr)| (expr, &unbound)).collect();
    for (rule, bindings) in rules {
        let contexts = rule.contexts.iter().chain(&rule.exceptions);
        pending.extend(contexts.flat_map(|(left, right)| [(left, bindings), (right, bindings)]));
    }
    pending.reverse();
    while let Some((expr, bindings)) = pending.pop() {
        let (pair, span) = match expr {
            Expr::Pair(pair, span) => (bindings.apply(*pair), *span),
            Expr::Apply(_, operands) => {
                pending.extend(operands.iter().rev().map(|operand| (operand, bindings)));
                continue;
            }
        };
        for word in [Some(pair.upper), pair.lower].into_iter().flatten() {
            let looks_like_name =
                word.chars().count() >= 3 && word.starts_with(char::is_uppercase) && !word.contains('%');
            if looks_like_name && known.find(word).is_none() && seen.insert(word) {
                let message =
                    format!("`{word}` is neither defined nor in the Alphabet, so it is one symbol, which no word has");
                let help = closest(word, names.iter().copied()).map(|near| format!("did you mean `{near}`?"));
                reports.add(Box::new(Report { help, ..*Report::warning(Lint::UndefinedName, span, message) }));
            }
        }
    }
}
