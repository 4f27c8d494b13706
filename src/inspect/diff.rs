//! Compares two transducers.
//!
//! Their equality is undecidable in general (Griffiths 1968), so this tries what is decidable, cheapest first: the same
//! bytes, the same paths, a search among the paths that only one has, and last whether both are one function.

use std::fmt;

use hashbrown::HashMap;
use indexmap::IndexSet;

use super::words::Pair;
use crate::automaton::{Algebra, Alphabet, FlagMode, Fst, Outcome, Path, Side, SymbolTable};
use crate::support::system::System;
use crate::transducer::Transducer;
use crate::{Error, Model};

/// Weights that differ by less are the same.
const TOLERANCE: f32 = 1e-3;

/// Paths are tried one by one until they and their answers have this many symbols in all.
const MAX_WORK: usize = 10_000_000;

/// How two models compare. [`Model::diff`] has an example.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Comparison {
    /// They have the same pairs, weights and attachments.
    Equal,
    /// Some of their differences, the shortest pairs first.
    Different(Vec<Difference>),
    /// No difference was found, but they align their sides or weights differently.
    Undecided,
}

/// One of the two models of a [`Comparison`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operand {
    /// The one that [`Model::diff`] is called on.
    First,
    /// Its argument.
    Second,
}

/// What one model has and the other lacks. It displays as a line of `lemmaton diff`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Difference {
    /// The other does not have this pair.
    Pair(Operand, Pair),
    /// The other has this pair with another weight.
    Weight(Operand, Pair),
    /// The other lacks the attachment of this name, such as `stopwords`, or has another text for it.
    Attachment(Operand, String),
}

impl fmt::Display for Difference {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let (Difference::Pair(owner, _) | Difference::Weight(owner, _) | Difference::Attachment(owner, _)) = self;
        formatter.write_str(if *owner == Operand::First { "< " } else { "> " })?;
        match self {
            Difference::Pair(_, pair) => write!(formatter, "{}\t{}", pair.analysis, pair.form),
            Difference::Weight(_, pair) => write!(formatter, "{}\t{}\t{}", pair.analysis, pair.form, pair.weight),
            Difference::Attachment(_, name) => write!(formatter, "(attachment: {name})"),
        }
    }
}

impl Model {
    /// Compares this model with another, and gives up to `limit` pairs of each that the other lacks.
    ///
    /// ```
    /// use lemmaton::{Comparison, Compiler};
    ///
    /// let compile = |text: &str| Compiler::new().source("a.regex", text).compile(["a.regex"]).map(|done| done.model);
    /// assert_eq!(compile("a a*")?.diff(&compile("a+")?, 10)?, Comparison::Equal);
    /// let Comparison::Different(differences) = compile("a | b")?.diff(&compile("a")?, 10)? else { panic!() };
    /// assert_eq!(differences[0].to_string(), "< b\tb");
    /// # Ok::<(), lemmaton::Error>(())
    /// ```
    pub fn diff(&self, other: &Model, limit: usize) -> Result<Comparison, Error> {
        compare(&self.transducer()?, &other.transducer()?, limit)
    }
}

pub fn compare(first: &Transducer, second: &Transducer, limit: usize) -> Result<Comparison, Error> {
    let mut attachments = Vec::new();
    for (owner, own, other) in [(Operand::First, first, second), (Operand::Second, second, first)] {
        let surplus = own.attachments.iter().filter(|attachment| !other.attachments.contains(attachment));
        let surplus = surplus.filter(|attachment| !attachment.states_only_language());
        attachments.extend(surplus.map(|attachment| Difference::Attachment(owner, attachment.name.clone())));
    }
    Ok(match compare_pairs(first, second, limit.max(1))? {
        Comparison::Different(pairs) => Comparison::Different([pairs, attachments].concat()),
        _ if !attachments.is_empty() => Comparison::Different(attachments),
        comparison => comparison,
    })
}

/// Whether two deterministic transducers have the same strings of pairs at the same weights, as `hfst-compare` asks.
pub fn are_aligned_alike(first: &Transducer, second: &Transducer) -> Result<bool, Error> {
    let algebra = Algebra::default().matching_flags(false);
    let mut symbols = first.symbols.clone();
    let second_fst = second.fst_over(&mut symbols);
    let (own, other, _) = algebra.harmonize(&first.fst, &second_fst)?;
    if have_same_paths(&own, &other) {
        return Ok(true);
    }
    let (plain_own, plain_other) = (algebra.unweighted(&own)?, algebra.unweighted(&other)?);
    if !have_same_paths(&plain_own, &plain_other) {
        return Ok(false);
    }
    let whole =
        |fst: &Fst| algebra.optimize(fst.clone()).map(|fst| Transducer::canonical(&fst, &symbols, first.dialect));
    Ok(!matches!(compare_pairs(&whole(&first.fst)?, &whole(&second_fst)?, 1)?, Comparison::Different(_)))
}

/// One of the two, without flags and over the symbols of both.
struct Contender {
    operand: Operand,
    fst: Fst,
    model: Model,
}

fn compare_pairs(first: &Transducer, second: &Transducer, limit: usize) -> Result<Comparison, Error> {
    let first_model = Model::of(first, &System)?;
    let second_model = Model::of(second, &System)?;
    if first_model.as_bytes() == second_model.as_bytes() {
        return Ok(Comparison::Equal);
    }
    let mut symbols = first.symbols.clone();
    let second_fst = second.with_fst(second.obeying_flags()?).fst_over(&mut symbols);
    let first = Contender { operand: Operand::First, fst: first.obeying_flags()?, model: first_model };
    let second = Contender { operand: Operand::Second, fst: second_fst, model: second_model };

    let algebra = Algebra::default();
    let alphabet = Alphabet::of_all([&first.fst, &second.fst]);
    if have_same_paths(&*algebra.widen(&first.fst, &alphabet)?, &*algebra.widen(&second.fst, &alphabet)?) {
        return Ok(Comparison::Equal);
    }
    let is_weighted = first.fst.is_weighted() || second.fst.is_weighted();
    let mut search = Search { symbols, is_weighted, limit, is_exhaustive: true };
    let differences = [search.surplus(&first, &second)?, search.surplus(&second, &first)?].concat();
    Ok(if !differences.is_empty() {
        Comparison::Different(differences)
    } else if search.is_exhaustive || (!is_weighted && are_one_function(&first.fst, &second.fst).unwrap_or(false)) {
        Comparison::Equal
    } else {
        Comparison::Undecided
    })
}

struct Search {
    symbols: SymbolTable,
    is_weighted: bool,
    limit: usize,
    /// Whether every path that could differ has been tried.
    is_exhaustive: bool,
}

impl Search {
    /// What `own` has and `other` lacks. A path that only one has may spell a pair that the other aligns differently,
    /// so each is looked up in both.
    fn surplus(&mut self, own: &Contender, other: &Contender) -> Result<Vec<Difference>, Error> {
        let only_own =
            if self.is_weighted { own.fst.clone() } else { Algebra::default().subtract(&own.fst, &other.fst)? };
        self.is_exhaustive &= !only_own.has_wildcards();
        let mut paths = only_own.shortest_paths();
        let mut sure_paths = paths_with_a_lacking_side(&own.fst, &other.fst, self.limit)?.into_iter();
        let mut seen_lines = IndexSet::new();
        let mut found = Vec::new();
        let mut work = 0;
        while found.len() < self.limit {
            let affordable = if work <= MAX_WORK { paths.next() } else { None };
            let Some(path) = affordable.or_else(|| sure_paths.next()) else { break };
            let spell = |side| self.symbols.spell(path.arcs.iter().map(|arc| arc.on(side)));
            let (analysis, form) = (spell(Side::Upper), spell(Side::Lower));
            let own_weight = weight_of(&own.model, &analysis, &form, &mut work)?;
            let other_weight = weight_of(&other.model, &analysis, &form, &mut work)?;
            let Some(weight) = own_weight else {
                self.is_exhaustive = false;
                continue;
            };
            let pair = Pair { analysis, form, weight };
            let difference = match other_weight {
                None => Difference::Pair(own.operand, pair),
                Some(other_weight) if (weight - other_weight).abs() > TOLERANCE => {
                    Difference::Weight(own.operand, pair)
                }
                Some(_) => continue,
            };
            if seen_lines.insert(difference.to_string()) {
                found.push(difference);
            }
        }
        self.is_exhaustive &= work <= MAX_WORK;
        Ok(found)
    }
}

/// A string that the other lacks altogether is a difference, however long it is.
fn paths_with_a_lacking_side(own: &Fst, other: &Fst, limit: usize) -> Outcome<Vec<Path>> {
    let algebra = Algebra::default();
    let mut paths = Vec::new();
    for side in [Side::Lower, Side::Upper] {
        let lacking = algebra.subtract(&algebra.language(own, side)?, &algebra.language(other, side)?)?;
        let (above, below) = if side == Side::Upper { (&lacking, own) } else { (own, &lacking) };
        paths.extend(algebra.compose(above, below, FlagMode::Matched)?.shortest_paths().take(limit));
    }
    Ok(paths)
}

fn are_one_function(first: &Fst, second: &Fst) -> Outcome<bool> {
    let algebra = Algebra::default();
    let first_domain = algebra.language(first, Side::Upper)?;
    let second_domain = algebra.language(second, Side::Upper)?;
    Ok(algebra.subtract(&first_domain, &second_domain)?.is_empty()
        && algebra.subtract(&second_domain, &first_domain)?.is_empty()
        && algebra.is_functional(&algebra.union(&[first, second])?)?)
}

/// Whether the two run in step, with weights that differ only in how early they are paid (Mohri 1997).
fn have_same_paths(first: &Fst, second: &Fst) -> bool {
    let is_close = |a: f32, b: f32| a == b || (a - b).abs() < TOLERANCE;
    // For each pair of states, how much more the first has paid on the way there.
    let mut leads = HashMap::new();
    let mut pending = vec![(0, 0, 0.0)];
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

fn weight_of(model: &Model, upper: &str, lower: &str, work: &mut usize) -> Result<Option<f32>, Error> {
    let (analyses, forms) = (model.analyze(lower)?, model.generate(upper)?);
    *work += (1 + analyses.len() + forms.len()) * (1 + upper.len() + lower.len());
    let analysis = analyses.iter().find(|answer| answer.output == upper);
    Ok(analysis.or_else(|| forms.iter().find(|answer| answer.output == lower)).map(|answer| answer.weight))
}
