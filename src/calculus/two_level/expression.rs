//! Regular expressions over feasible pairs, and their evaluation over classes of pairs.

use std::sync::Arc as Shared;

use hashbrown::{HashMap, HashSet};

use crate::automaton::{Algebra, Fst, Outcome, Symbol};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PairOp {
    Concat,
    Union,
    Intersect,
    Subtract,
    Ignore,
    Complement,
    TermComplement,
    Contains,
    ContainsOne,
    Repeat(usize, Option<usize>),
}

/// An index into `RuleSystem::pairs`.
pub type PairId = u32;

/// The edge of the word.
pub const EDGE: PairId = 0;
/// Any symbol that the grammar does not know, copied.
pub const OTHER: PairId = 1;

/// Definitions are shared between the rules that use them, so this is a graph rather than a tree.
pub enum PairExpr {
    Pairs(Vec<PairId>),
    Apply(PairOp, Vec<Shared<PairExpr>>),
}

/// The coarsest grouping of the pairs that keeps given sets whole.
pub struct PairClasses {
    pub of_pair: Vec<u32>,
    pub count: usize,
    visited: HashSet<*const PairExpr>,
}

impl PairClasses {
    pub fn new(pair_count: usize) -> PairClasses {
        PairClasses { of_pair: vec![0; pair_count], count: 1, visited: HashSet::new() }
    }

    pub fn separate(&mut self, pairs: &[PairId]) {
        let mut is_inside = vec![false; self.of_pair.len()];
        pairs.iter().for_each(|&pair| is_inside[pair as usize] = true);
        let mut numbers = vec![[None; 2]; self.count];
        self.count = 0;
        for (class, is_inside) in self.of_pair.iter_mut().zip(is_inside) {
            *class = *numbers[*class as usize][usize::from(is_inside)].get_or_insert_with(|| {
                self.count += 1;
                self.count as u32 - 1
            });
        }
    }

    pub fn separate_all(&mut self, expr: &PairExpr) {
        match expr {
            _ if !self.visited.insert(expr) => {}
            PairExpr::Pairs(pairs) => self.separate(pairs),
            PairExpr::Apply(_, operands) => operands.iter().for_each(|operand| self.separate_all(operand)),
        }
    }

    pub fn symbol(&self, pair: PairId) -> Symbol {
        Symbol::anonymous(self.of_pair[pair as usize] as usize)
    }

    pub fn one_of(&self, pairs: &[PairId]) -> Fst {
        let mut symbols: Vec<Symbol> = pairs.iter().map(|&pair| self.symbol(pair)).collect();
        symbols.sort_unstable();
        symbols.dedup();
        Fst::one_of(&symbols)
    }
}

pub struct Evaluator<'a> {
    algebra: Algebra,
    classes: &'a PairClasses,
    any: Fst,
    pub anything: Fst,
    known: HashMap<*const PairExpr, Fst>,
}

impl<'a> Evaluator<'a> {
    pub fn new(algebra: Algebra, classes: &'a PairClasses) -> Self {
        let all: Vec<Symbol> = (0..classes.count).map(Symbol::anonymous).collect();
        Evaluator {
            algebra,
            classes,
            any: Fst::one_of(&all),
            anything: Fst::any_sequence_of(&all),
            known: HashMap::new(),
        }
    }

    pub fn evaluate(&mut self, expr: &PairExpr) -> Outcome {
        let (op, operands) = match expr {
            PairExpr::Pairs(pairs) => return Ok(self.classes.one_of(pairs)),
            PairExpr::Apply(op, operands) => (*op, operands),
        };
        if let Some(known) = self.known.get(&std::ptr::from_ref(expr)) {
            return Ok(known.clone());
        }
        let values = operands.iter().map(|operand| self.evaluate(operand)).collect::<Outcome<Vec<Fst>>>()?;
        let (values, algebra) = (values.iter().collect::<Vec<_>>(), self.algebra);
        let result = match op {
            PairOp::Concat => algebra.concat(&values),
            PairOp::Union => algebra.union(&values),
            PairOp::Intersect => algebra.intersect(values[0], values[1]),
            PairOp::Subtract => algebra.subtract(values[0], values[1]),
            PairOp::Ignore => algebra.ignore(values[0], values[1]),
            PairOp::Complement => algebra.subtract(&self.anything, values[0]),
            PairOp::TermComplement => algebra.subtract(&self.any, values[0]),
            PairOp::Contains => algebra.concat(&[&self.anything, values[0], &self.anything]),
            PairOp::ContainsOne => algebra.intersect(&algebra.contains_one(values[0])?, &self.anything),
            PairOp::Repeat(least, most) => algebra.repeat(values[0], least, most),
        }?;
        self.known.insert(expr, result.clone());
        Ok(result)
    }
}
