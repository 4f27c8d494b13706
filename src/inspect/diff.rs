//! Compares two transducers. Their equality is undecidable in general (Griffiths 1968), so this tries what is decidable.

use super::spell;
use crate::automaton::{Algebra, Fst, Side};
use crate::compile::Product;
use crate::{Error, Model};

/// How many arcs the paths that are tried one by one may have in all.
const TRIED_ARCS: usize = 2_000_000;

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
    let is_same_machine = first.dialect == second.dialect && first.model()?.as_bytes() == second.model()?.as_bytes();
    if is_same_machine {
        return Ok(Verdict::Equal);
    }
    let fsts = [first.obeying_flags()?, second.obeying_flags()?.renamed(|symbol| shared[symbol.index()])];
    let models = [first.model()?, second.model()?];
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
            suspects.extend(
                algebra.compose(above, below, crate::automaton::FlagMode::Matched)?.shortest_paths().take(shown),
            );
        }
        let (mut found, mut arcs) = (Vec::new(), 0);
        let affordable = surplus.shortest_paths().take_while(|path| {
            arcs += path.arcs.len();
            arcs <= TRIED_ARCS
        });
        for path in affordable.chain(suspects) {
            let [upper, lower] = [Side::Upper, Side::Lower].map(|side| spell(&path.arcs, side, &symbols));
            let weights = [weight_of(&models[own], &upper, &lower)?, weight_of(&models[other], &upper, &lower)?];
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
        is_exhaustive &= arcs <= TRIED_ARCS;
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
    let have_same_paths = || {
        Ok::<_, Error>(
            algebra.subtract(&fsts[0], &fsts[1])?.is_empty() && algebra.subtract(&fsts[1], &fsts[0])?.is_empty(),
        )
    };
    let is_equal = is_exhaustive || (!is_weighted && (have_same_paths()? || are_one_function().unwrap_or(false)));
    Ok(if is_equal { Verdict::Equal } else { Verdict::Undecided })
}

fn weight_of(model: &Model, upper: &str, lower: &str) -> Result<Option<f32>, Error> {
    let (analyses, forms) = (model.analyze(lower)?, model.generate(upper)?);
    let analysis = analyses.iter().find(|answer| answer.output == upper);
    Ok(analysis.or_else(|| forms.iter().find(|answer| answer.output == lower)).map(|answer| answer.weight))
}
