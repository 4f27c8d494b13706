//! The regular expressions of twolc, which are over pairs.

use super::parser::Parser;
use super::token::Token;
use super::tree::{Expr, Op};
use crate::diagnostic::{Reported, Span};
use crate::syntax::scan::check_depth;

impl<'a> Parser<'a> {
    fn deepen(&mut self) -> Reported<()> {
        self.depth += 1;
        check_depth(self.source, self.depth, self.next_span)
    }

    /// Possibly empty.
    pub(super) fn expression(&mut self) -> Reported<Expr<'a>> {
        let outer_depth = self.depth;
        let mut left = self.sequence()?;
        while let Token::Mark(mark @ ("|" | "&" | "-")) = self.next {
            self.advance();
            let right = self.sequence()?;
            match (mark, &mut left) {
                ("|", Expr::Apply(Op::Union, operands)) => operands.push(right),
                _ => {
                    self.deepen()?;
                    let op = match mark {
                        "|" => Op::Union,
                        "&" => Op::Intersect,
                        _ => Op::Subtract,
                    };
                    left = Expr::Apply(op, vec![left, right]);
                }
            }
        }
        self.depth = outer_depth;
        Ok(left)
    }

    fn sequence(&mut self) -> Reported<Expr<'a>> {
        let mut items = Vec::new();
        while matches!(self.next, Token::Pair(_) | Token::Mark("[" | "<[" | "{" | "(" | "~" | "\\" | "$" | "$.")) {
            let outer_depth = self.depth;
            let mut item = self.repeated()?;
            while self.eat(Token::Mark("/")) {
                self.deepen()?;
                item = Expr::Apply(Op::Ignore, vec![item, self.repeated()?]);
            }
            items.push(item);
            self.depth = outer_depth;
        }
        Ok(if items.len() == 1 { items.remove(0) } else { Expr::Apply(Op::Concat, items) })
    }

    fn repeated(&mut self) -> Reported<Expr<'a>> {
        let mut item = self.operand()?;
        loop {
            let op = match self.next {
                Token::Mark("*") => Op::Repeat(0, None),
                Token::Mark("+") => Op::Repeat(1, None),
                Token::Power(least, most) => Op::Repeat(least, Some(most)),
                _ => return Ok(item),
            };
            self.deepen()?;
            self.advance();
            item = Expr::Apply(op, vec![item]);
        }
    }

    fn operand(&mut self) -> Reported<Expr<'a>> {
        let span = self.next_span;
        let mark = match self.next {
            Token::Pair(pair) => {
                self.advance();
                return Ok(Expr::Pair(pair, span));
            }
            Token::Mark(mark @ ("[" | "<[" | "{" | "(" | "~" | "\\" | "$" | "$.")) => mark,
            _ => return Err(self.unexpected("a pair, a name or `[`")),
        };
        self.deepen()?;
        self.advance();
        Ok(match mark {
            "\\" => Expr::Apply(Op::TermComplement, vec![self.operand()?]),
            "~" => Expr::Apply(Op::Complement, vec![self.operand()?]),
            "$" => Expr::Apply(Op::Contains, vec![self.operand()?]),
            "$." => Expr::Apply(Op::ContainsOne, vec![self.operand()?]),
            "(" => Expr::Apply(Op::Repeat(0, Some(1)), vec![self.inside(")", span)?]),
            "<[" => Expr::Apply(Op::Concat, vec![self.inside("]>", span)?]),
            "{" => self.inside("}", span)?,
            _ => self.inside("]", span)?,
        })
    }

    fn inside(&mut self, closing: &'static str, opening: Span) -> Reported<Expr<'a>> {
        let inner = self.expression()?;
        self.expect(closing).map_err(|report| report.see(opening, "to close this"))?;
        Ok(inner)
    }
}
