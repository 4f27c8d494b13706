//! Regular expressions over the letters and markers of a dictionary, as nodes of the plan.

use crate::automaton::{Fst, Symbol};
use crate::diagnostic::Span;
use crate::operators::{Binary, Unary};
use crate::plan::{NodeId, Op, Plan};

pub struct Patterns<'a> {
    pub plan: &'a mut Plan,
    span: Span,
    /// All that the dictionary has.
    letters: Vec<(char, Symbol)>,
}

impl<'a> Patterns<'a> {
    pub fn new(plan: &'a mut Plan, span: Span) -> Self {
        let letter_of = |&symbol: &Symbol| Some((plan.symbols.name(symbol).parse().ok()?, symbol));
        let letters = plan.symbols.all().iter().filter_map(letter_of).collect();
        Patterns { plan, span, letters }
    }

    pub fn letters_that(&self, is_wanted: impl Fn(char) -> bool) -> Vec<Symbol> {
        self.letters.iter().filter(|&&(letter, _)| is_wanted(letter)).map(|&(_, symbol)| symbol).collect()
    }

    pub fn letter_that(&mut self, is_wanted: impl Fn(char) -> bool) -> NodeId {
        self.plan.given(Fst::one_of(&self.letters_that(is_wanted)), self.span)
    }

    pub fn any_letters(&mut self) -> NodeId {
        self.plan.given(Fst::any_sequence_of(&self.letters_that(|_| true)), self.span)
    }

    pub fn any(&mut self) -> NodeId {
        self.plan.add(Op::Any, Vec::new(), self.span)
    }

    pub fn anything(&mut self) -> NodeId {
        let any = self.any();
        self.any_number_of([any])
    }

    pub fn text(&mut self, text: &str) -> NodeId {
        self.plan.letters(text, self.span)
    }

    pub fn marker(&mut self, name: &str) -> NodeId {
        self.plan.symbol(name, self.span)
    }

    pub fn all(&mut self, op: Binary, parts: impl IntoIterator<Item = NodeId>) -> NodeId {
        self.plan.chain(op, parts.into_iter().collect(), self.span)
    }

    pub fn sequence(&mut self, parts: impl IntoIterator<Item = NodeId>) -> NodeId {
        self.all(Binary::Concat, parts)
    }

    pub fn one_of(&mut self, choices: impl IntoIterator<Item = NodeId>) -> NodeId {
        self.all(Binary::Union, choices)
    }

    pub fn apply(&mut self, op: Unary, operand: NodeId) -> NodeId {
        self.plan.unary(op, operand, self.span)
    }

    pub fn any_number_of(&mut self, choices: impl IntoIterator<Item = NodeId>) -> NodeId {
        let choice = self.one_of(choices);
        self.apply(Unary::Repeat(0, None), choice)
    }

    pub fn replaced(&mut self, old: NodeId, new: &str) -> NodeId {
        let new = self.text(new);
        self.all(Binary::Cross, [old, new])
    }

    /// Copies all but `unwanted`, which are single symbols, and drops those.
    pub fn dropping(&mut self, unwanted: NodeId) -> NodeId {
        let choices = [self.apply(Unary::TermComplement, unwanted), self.replaced(unwanted, "")];
        self.any_number_of(choices)
    }
}
