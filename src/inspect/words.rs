//! Lists the pairs of a transducer.

use indexmap::IndexSet;

use super::spell;
use crate::Error;
use crate::automaton::{Algebra, FlagMode, Fst, Outcome, Side, Symbol};
use crate::compile::Product;

/// How many paths are tried for each line, as some fail a flag or repeat a pair.
const TRIES: usize = 200;

/// The paths whose analysis is `lemma`, alone or followed by a tag and no other member of a compound.
pub fn of_lemma(product: &mut Product, lemma: &str) -> Outcome {
    let (algebra, letters) = (Algebra::default(), product.symbols.letters(lemma));
    let is_tag = |symbol: &Symbol| {
        let name = product.symbols.name(*symbol);
        !symbol.is_flag()
            && name.starts_with(|first: char| !first.is_alphanumeric())
            && (name.chars().count() > 1 || "<[".contains(name))
    };
    let tags: Vec<Symbol> = product.fst.alphabet().symbols().iter().copied().filter(is_tag).collect();
    let analyses =
        algebra.concat(&[&Fst::any_sequence_of(&tags), &Fst::string(&letters), &Fst::any_sequence_of(&tags)])?;
    algebra.compose(&analyses, &product.fst, FlagMode::Skipped)
}

/// At random if there is a seed, else shortest first.
pub fn lines(product: &Product, seed: Option<u64>, limit: usize) -> Result<String, Error> {
    let Product { fst, symbols, .. } = product;
    let paths: Box<dyn Iterator<Item = _>> = match seed {
        Some(seed) => Box::new(fst.random_paths(seed)),
        None => Box::new(fst.shortest_paths()),
    };
    let (model, mut lines) = (product.model()?, IndexSet::new());
    let (mut lookup, is_weighted) = (model.analyzer(), fst.is_weighted());
    for path in paths.take(limit.saturating_mul(TRIES)).take_while(|_| limit > 0) {
        let [upper, lower] = [Side::Upper, Side::Lower].map(|side| spell(&path.arcs, side, symbols));
        let has_flags = path.arcs.iter().any(|arc| arc.lower.is_flag());
        if !has_flags || lookup.lookup(&lower)?.iter().any(|answer| answer.output == upper) {
            lines.insert(if is_weighted {
                format!("{upper}\t{lower}\t{}\n", path.weight)
            } else {
                format!("{upper}\t{lower}\n")
            });
        }
        if lines.len() == limit {
            break;
        }
    }
    Ok(lines.into_iter().collect())
}
