//! The operations on two transducers, and on a lexicon with two-level rules.

use super::error::{ToolError, ToolResult};
use crate::automaton::{Algebra, Alphabet, FlagMode, Fst, Outcome, Side, Symbol};
use crate::calculus::flags_set_apart;
use crate::calculus::two_level::EDGE_NAME;
use crate::interop::hfst::Stored;
use crate::transducer::Transducer;

#[derive(Clone, Copy)]
pub enum Operator {
    Union,
    Concatenate,
    Intersect,
    Subtract,
    Compose(FlagsBetween),
}

/// What a flag diacritic is between the operands of a composition.
#[derive(Clone, Copy)]
pub enum FlagsBetween {
    /// A symbol that `?` does not match.
    Plain,
    /// A symbol like any other, as in Xerox's tools.
    Matched,
    Skipped,
}

#[derive(Clone, Copy)]
pub struct Combination {
    pub operator: Operator,
    /// Whether each operand's `?` comes to match the symbols of the other.
    pub harmonizes_symbols: bool,
    /// Whether each operand keeps its flags to itself, and lets those of the other pass.
    pub harmonizes_flags: bool,
}

/// The transducers of two files in pairs. A lone one goes with each of the other file's.
pub fn in_pairs(mut first: Vec<Stored>, mut second: Vec<Stored>) -> ToolResult<impl Iterator<Item = (Stored, Stored)>> {
    match (first.len(), second.len()) {
        (own, other) if own == other => {}
        (1, count) => first = vec![first.remove(0); count],
        (count, 1) => second = vec![second.remove(0); count],
        (own, other) => {
            return Err(ToolError::Message(format!("the first file has {own} transducers, and the second {other}")));
        }
    }
    Ok(first.into_iter().zip(second))
}

impl Combination {
    pub fn of_all(self, firsts: Vec<Stored>, seconds: Vec<Stored>, algebra: Algebra) -> ToolResult<Vec<Stored>> {
        let combined = |(first, second): (Stored, Stored)| {
            Ok(Stored::new(self.of(first.transducer, second.transducer, algebra)?, first.backend))
        };
        in_pairs(firsts, seconds)?.map(combined).collect()
    }

    pub fn of(self, mut result: Transducer, second: Transducer, algebra: Algebra) -> Outcome<Transducer> {
        result.name = format!("{}({}, {})", self.verb(), result.name, second.name);
        let mut operands = [std::mem::replace(&mut result.fst, Fst::empty()), second.fst_over(&mut result.symbols)];
        drop(second);
        if self.harmonizes_flags
            && let Some(renamed) = flags_set_apart(&operands[0], &operands[1], &mut result.symbols)
        {
            operands = renamed;
        }
        if !self.harmonizes_symbols {
            let both = Alphabet::of_all(&operands);
            operands = operands.map(|fst| fst.with_alphabet(both.clone()));
        }
        result.fst = self.result(operands, algebra)?;
        Ok(result)
    }

    fn result(self, operands: [Fst; 2], strict: Algebra) -> Outcome {
        let algebra = strict.thrifty();
        let [first, second] = operands.map(|fst| algebra.deterministic_if_cheap(fst));
        let of_sets = |first, second, operation: fn(Algebra, &Fst, &Fst) -> Outcome| {
            let (first, second) = (strict.deterministic(first)?, strict.deterministic(second)?);
            if !self.harmonizes_flags {
                return operation(strict, &first, &second);
            }
            operation(
                strict,
                &strict.admitting_flags_of(&first, &second)?,
                &strict.admitting_flags_of(&second, &first)?,
            )
        };
        match self.operator {
            Operator::Union => algebra.union(&[&first, &second]),
            Operator::Concatenate => algebra.concat(&[&first, &second]),
            Operator::Intersect => of_sets(first, second, Algebra::intersect),
            Operator::Subtract => of_sets(first, second, Algebra::subtract),
            Operator::Compose(_) if self.harmonizes_flags => algebra.compose(&first, &second, FlagMode::Skipped),
            Operator::Compose(FlagsBetween::Skipped) => algebra.compose(&first, &second, FlagMode::Skipped),
            Operator::Compose(FlagsBetween::Matched) => algebra.compose(&first, &second, FlagMode::Matched),
            Operator::Compose(FlagsBetween::Plain) => algebra.compose_with_plain_flags(&first, &second),
        }
    }

    fn verb(self) -> &'static str {
        match self.operator {
            Operator::Union => "union",
            Operator::Concatenate => "concatenate",
            Operator::Intersect => "intersect",
            Operator::Subtract => "subtract",
            Operator::Compose(_) => "compose",
        }
    }
}

/// Compiled two-level rules, which all apply at once.
pub struct Rules<'a> {
    pub rules: &'a [Stored],
    /// The side of the lexicon that they apply to.
    pub side: Side,
    /// Whether their wildcards come to match the symbols of the lexicon.
    pub harmonizes: bool,
}

impl Rules<'_> {
    /// The lexicon's symbols of several letters that no rule knows, which are mostly slips.
    pub fn unknown_symbols<'t>(&self, lexicon: &'t Transducer) -> Vec<&'t str> {
        let fed: Alphabet = lexicon.fst.all_arcs().iter().map(|arc| arc.on(self.side)).collect();
        let is_known = |name: &str| self.rules.iter().any(|rule| rule.transducer.symbols.find(name).is_some());
        let names = fed.symbols().iter().filter(|symbol| !symbol.is_flag()).map(|&symbol| lexicon.symbols.name(symbol));
        names.filter(|name| name.chars().count() > 1 && !is_known(name)).collect()
    }

    pub fn apply(&self, lexicon: &mut Transducer, algebra: Algebra) -> Outcome<()> {
        let over_lexicon = |rule: &Stored| rule.transducer.fst_over(&mut lexicon.symbols).trimmed();
        let mut rules: Vec<Fst> = self.rules.iter().map(over_lexicon).collect();
        if self.harmonizes {
            let all = Alphabet::of_all(rules.iter().chain([&lexicon.fst]));
            for rule in &mut rules {
                let is_known = |symbol: &Symbol| !symbol.is_flag() || rule.alphabet().contains(*symbol);
                let known = all.symbols().iter().copied().filter(is_known).collect();
                *rule = algebra.widen(rule, &all)?.into_owned().with_alphabet(known);
            }
        }
        let edge = lexicon.symbols.intern(EDGE_NAME);
        let fst = std::mem::replace(&mut lexicon.fst, Fst::empty()).trimmed();
        lexicon.fst = algebra.compose_intersect_as_given(fst, rules, edge, self.side)?;
        lexicon.name = format!("compose({}, intersect(rules))", lexicon.name);
        Ok(())
    }
}

/// Each word gets the answers of the first transducer that has any, when `side` is read. There must be one.
pub fn first_that_answers(all: &[Stored], side: Side, algebra: Algebra) -> Outcome<Transducer> {
    let algebra = algebra.matching_flags(true);
    let obeying = |Stored { transducer, .. }: &Stored| -> Outcome<Transducer> {
        Ok(transducer.with_fst(algebra.deterministic(transducer.obeying_flags()?)?))
    };
    let Transducer { mut fst, mut symbols, dialect, .. } = obeying(&all[0])?;
    for later in &all[1..] {
        fst = algebra.priority_union(&fst, &obeying(later)?.fst_over(&mut symbols), side)?;
    }
    Ok(Transducer::canonical(&fst, &symbols, dialect))
}
