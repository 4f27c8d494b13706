//! Compares two transducers. Their equality is undecidable in general (Griffiths 1968), so this tries what is decidable.

use std::cell::Cell;

use hashbrown::HashMap;

use super::spell;
use crate::automaton::{Algebra, Alphabet, FlagMode, Fst, Side};
use crate::compile::Product;
use crate::{Error, Model};

/// Paths are tried one by one until they and their answers have this many symbols in all.
const MAX_WORK: usize = 10_000_000;

pub enum Verdict {
    Equal,
    /// Lines that each begin with `<` if only the first has the pair, or with `>`.
    Different(Vec<String>),
    Undecided,
}

pub fn compare(first: &Product, second: &Product, shown: usize) -> Result<Verdict, Error> {
    let (algebra, mut symbols) = (Algebra::default(), first.symbols.clone());
    let shared: Vec<_> = second
        .symbols
        .all()
        .iter()
        .map(|&symbol| if symbol.is_reserved() { symbol } else { symbols.intern(second.symbols.name(symbol)) })
        .collect();
    let models = [first.model()?, second.model()?];
    if models[0].as_bytes() == models[1].as_bytes() {
        return Ok(Verdict::Equal);
    }
    let fsts = [first.obeying_flags()?, second.obeying_flags()?.renamed(|symbol| shared[symbol.index()])];
    let all = Alphabet::of_all(&fsts);
    if have_same_paths(&*algebra.widen(&fsts[0], &all)?, &*algebra.widen(&fsts[1], &all)?) {
        return Ok(Verdict::Equal);
    }
    let is_weighted = fsts.iter().any(Fst::is_weighted);
    let (mut lines, mut is_exhaustive) = (Vec::new(), true);
    for (own, other, mark) in [(0, 1, '<'), (1, 0, '>')] {
        let surplus = if is_weighted { fsts[own].clone() } else { algebra.subtract(&fsts[own], &fsts[other])? };
        is_exhaustive &= !surplus.has_wildcards();
        // A string that one side lacks altogether is a difference, however long it is.
        let mut suspects = Vec::new();
        for side in [Side::Lower, Side::Upper] {
            let lacking =
                algebra.subtract(&algebra.language(&fsts[own], side)?, &algebra.language(&fsts[other], side)?)?;
            let (above, below) = if side == Side::Upper { (&lacking, &fsts[own]) } else { (&fsts[own], &lacking) };
            suspects.extend(algebra.compose(above, below, FlagMode::Matched)?.shortest_paths().take(shown));
        }
        let (mut found, work) = (Vec::new(), Cell::new(0));
        let affordable = surplus.shortest_paths().take_while(|_| work.get() <= MAX_WORK);
        for path in affordable.chain(suspects) {
            let [upper, lower] = [Side::Upper, Side::Lower].map(|side| spell(&path.arcs, side, &symbols));
            let weights =
                [weight_of(&models[own], &upper, &lower, &work)?, weight_of(&models[other], &upper, &lower, &work)?];
            let line = match weights {
                [Some(_), None] => format!("{mark} {upper}\t{lower}"),
                [Some(here), Some(there)] if (here - there).abs() > 1e-3 => format!("{mark} {upper}\t{lower}\t{here}"),
                [None, _] => {
                    is_exhaustive = false;
                    continue;
                }
                _ => continue,
            };
            found.extend((!found.contains(&line)).then_some(line));
            if found.len() >= shown {
                break;
            }
        }
        is_exhaustive &= work.get() <= MAX_WORK;
        lines.extend(found);
    }
    if !lines.is_empty() {
        return Ok(Verdict::Different(lines));
    }
    let is_within = |own: usize, other: usize| {
        Ok::<_, Error>(
            algebra
                .subtract(&algebra.language(&fsts[own], Side::Upper)?, &algebra.language(&fsts[other], Side::Upper)?)?
                .is_empty(),
        )
    };
    let are_one_function = || {
        Ok::<_, Error>(
            is_within(0, 1)? && is_within(1, 0)? && algebra.is_functional(&algebra.union(&[&fsts[0], &fsts[1]])?)?,
        )
    };
    let is_equal = is_exhaustive || (!is_weighted && are_one_function().unwrap_or(false));
    Ok(if is_equal { Verdict::Equal } else { Verdict::Undecided })
}

/// Whether the two run in step, with weights that differ only in how early they are paid (Mohri 1997).
fn have_same_paths(first: &Fst, second: &Fst) -> bool {
    let is_close = |a: f32, b: f32| a == b || (a - b).abs() < 1e-3;
    let (mut leads, mut pending) = (HashMap::new(), vec![(0, 0, 0.0)]);
    while let Some((p, q, lead)) = pending.pop() {
        if let Some(known) = leads.insert((p, q), lead) {
            if is_close(known, lead) { continue } else { return false }
        }
        let (own, other) = (first.arcs(p), second.arcs(q));
        let have_same_pairs = own.iter().map(|arc| arc.pair()).eq(other.iter().map(|arc| arc.pair()));
        if !have_same_pairs || !is_close(first.final_weight(p) + lead, second.final_weight(q)) {
            return false;
        }
        pending.extend(own.iter().zip(other).map(|(a, b)| (a.target, b.target, lead + a.weight - b.weight)));
    }
    true
}

fn weight_of(model: &Model, upper: &str, lower: &str, work: &Cell<usize>) -> Result<Option<f32>, Error> {
    let (analyses, forms) = (model.analyze(lower)?, model.generate(upper)?);
    work.set(work.get() + (1 + analyses.len() + forms.len()) * (1 + upper.len() + lower.len()));
    let analysis = analyses.iter().find(|answer| answer.output == upper);
    Ok(analysis.or_else(|| forms.iter().find(|answer| answer.output == lower)).map(|answer| answer.weight))
}
