//! Parses replace rules and restrictions.

use super::parser::{Level, Parser};
use super::token::Token;
use super::{ContextSides, Expr, Kind, Mapping, ReplaceRule, Replacement, RuleContext};
use crate::diagnostic::Reported;

impl Parser<'_, '_, '_> {
    /// A rule, or the plain expression that would begin one.
    pub(super) fn rule(&mut self) -> Reported<Expr> {
        let first = self.next_span;
        let left = self.chain(Level::Order)?;
        if self.eat("=>") {
            let contexts = self.contexts()?;
            return Ok(self.node(Kind::Restrict(Box::new(left), contexts), first));
        }
        if !matches!(self.next, Token::Arrow(_)) {
            return Ok(left);
        }
        let mut rules = vec![self.replace_rule(left)?];
        while self.next == Token::Mark(",,") {
            let is_context = self.comma_leads_to_context();
            self.advance();
            // As in foma, a context without a rule is one more of the rule before it.
            match rules.last_mut().filter(|rule| is_context && !rule.contexts.is_empty()) {
                Some(rule) => rule.contexts.extend(self.contexts()?),
                None => {
                    let left = self.chain(Level::Order)?;
                    rules.push(self.replace_rule(left)?);
                }
            }
        }
        Ok(self.node(Kind::Replace(rules), first))
    }

    fn replace_rule(&mut self, left: Expr) -> Reported<ReplaceRule> {
        let mut rule =
            ReplaceRule { mappings: vec![self.mapping(left)?], contexts: Vec::new(), sides: ContextSides::default() };
        // As in foma, the mappings after a context share it too.
        loop {
            if self.next == Token::Mark(",") && self.comma_leads_to(|token| matches!(token, Token::Arrow(_))) {
                self.advance();
                let left = self.chain(Level::Order)?;
                rule.mappings.push(self.mapping(left)?);
            } else if let Token::Where(sides) = self.next
                && rule.contexts.is_empty()
            {
                self.advance();
                rule.sides = sides;
                rule.contexts = self.contexts()?;
            } else if let Token::Where(_) = self.next {
                return Err(self
                    .unexpected("the end of the rule")
                    .help("write `,,` between rules that each have a context"));
            } else {
                return Ok(rule);
            }
        }
    }

    fn mapping(&mut self, left: Expr) -> Reported<Mapping> {
        let Token::Arrow(arrow) = self.next else { return Err(self.unexpected("an arrow such as `->`")) };
        self.advance();
        let is_given = self.starts_operand();
        let before = self.optional_part()?;
        let right = match self.eat("...") {
            true => Replacement::Around(before, self.optional_part()?),
            false if is_given => Replacement::With(before),
            false => Replacement::Itself,
        };
        Ok(Mapping { left, arrow, right })
    }

    fn contexts(&mut self) -> Reported<Vec<RuleContext>> {
        let mut contexts = Vec::new();
        self.is_in_context = true;
        loop {
            let left = self.optional_part()?;
            if !self.eat("_") {
                return Err(self.unexpected("`_` between the left and the right context"));
            }
            contexts.push(RuleContext { left, right: self.optional_part()? });
            if self.next != Token::Mark(",") || !self.comma_leads_to_context() {
                self.is_in_context = false;
                return Ok(contexts);
            }
            self.advance();
        }
    }

    fn comma_leads_to_context(&self) -> bool {
        self.comma_leads_to(|token| token == Token::Mark("_"))
            && !self.comma_leads_to(|token| matches!(token, Token::Arrow(_)))
    }

    fn optional_part(&mut self) -> Reported<Expr> {
        if self.starts_operand() {
            self.chain(Level::Order)
        } else {
            Ok(Expr { kind: Kind::Epsilon, span: self.last_span })
        }
    }
}
