//! Reads the sections and rules of a two-level grammar.

use super::token::{self, Pair, SECTIONS, Token};
use super::tree::{Arrow, Expr, Matching, Rule, Tree, Variables};
use crate::diagnostic::{Report, Reported, Source, Span};
use crate::syntax::scan::skip_blank;

pub(super) struct Parser<'a> {
    pub(super) source: Source<'a>,
    pub(super) next: Token<'a>,
    pub(super) next_span: Span,
    after_next: &'a str,
    last_span: Span,
    pub(super) depth: usize,
}

/// The grammar as far as it could be read, and the errors in the rest.
pub fn parse(source: Source<'_>) -> (Tree<'_>, Vec<Report>) {
    let span = source.span(&source.text[..0]);
    let mut parser =
        Parser { source, next: Token::End, next_span: span, after_next: source.text, last_span: span, depth: 0 };
    parser.advance();
    let mut grammar = Tree::default();
    let mut errors = Vec::new();
    let mut section = "";
    loop {
        match parser.next {
            Token::End => return (grammar, errors),
            Token::Keyword(heading) if SECTIONS.contains(&heading) => section = heading,
            Token::Mark(";") => {}
            _ => {
                if let Err(error) = parser.statement(section, &mut grammar) {
                    errors.push(*error);
                    parser.recover(section);
                }
                continue;
            }
        }
        parser.advance();
    }
}

impl<'a> Parser<'a> {
    pub(super) fn advance(&mut self) {
        self.last_span = self.next_span;
        let start = skip_blank(self.after_next, "!");
        (self.after_next, self.next) = token::token(start);
        self.next_span = self.source.between(start, self.after_next);
    }

    pub(super) fn eat(&mut self, token: Token) -> bool {
        let is_next = self.next == token;
        if is_next {
            self.advance();
        }
        is_next
    }

    pub(super) fn unexpected(&self, wanted: &str) -> Box<Report> {
        let found = &self.source.text[self.next_span.start as usize..self.next_span.end as usize];
        match self.next {
            Token::End => Report::error(self.last_span.after(), format!("expected {wanted}, but the file ends")),
            Token::Mark("\"") => Report::error(self.next_span, "this `\"` is not closed on its line")
                .help("write `%\"` for the character itself"),
            Token::Mark(mark) if mark.len() == 1 && mark != ";" => {
                Report::error(self.next_span, format!("expected {wanted}, found `{mark}`"))
                    .help(format!("write `%{mark}` for the character itself"))
            }
            _ => Report::error(self.next_span, format!("expected {wanted}, found `{found}`")),
        }
    }

    pub(super) fn expect(&mut self, mark: &'static str) -> Reported<()> {
        if self.eat(Token::Mark(mark)) { Ok(()) } else { Err(self.unexpected(&format!("`{mark}`"))) }
    }

    fn recover(&mut self, section: &str) {
        loop {
            match self.next {
                Token::End => return,
                Token::Keyword(heading) if SECTIONS.contains(&heading) => return,
                Token::RuleName(_) if section == "Rules" => return,
                Token::Mark(";") if section != "Rules" => return,
                _ => self.advance(),
            }
        }
    }

    fn symbol(&mut self) -> Option<&'a str> {
        let Token::Pair(Pair { upper, lower: None }) = self.next else { return None };
        self.advance();
        Some(upper)
    }

    fn symbols(&mut self) -> Vec<&'a str> {
        std::iter::from_fn(|| self.symbol()).collect()
    }

    fn defined_name(&mut self) -> Reported<&'a str> {
        let name = self.symbol().ok_or_else(|| self.unexpected("a name"))?;
        self.expect("=")?;
        Ok(name)
    }

    fn statement(&mut self, section: &str, grammar: &mut Tree<'a>) -> Reported<()> {
        self.depth = 0;
        match section {
            "Alphabet" => {
                while let Token::Pair(pair) = self.next {
                    grammar.alphabet.push((pair, self.next_span));
                    self.advance();
                }
            }
            "Diacritics" => grammar.diacritics.extend(self.symbols()),
            "Rule-variables" => drop(self.symbols()),
            "Sets" => grammar.sets.push((self.defined_name()?, self.symbols())),
            "Definitions" => grammar.definitions.push((self.defined_name()?, self.expression()?)),
            "Rules" => return self.rule().map(|rule| grammar.rules.push(rule)),
            _ => return Err(self.unexpected("a section such as `Alphabet`")),
        }
        self.expect(";")
    }

    fn rule(&mut self) -> Reported<Rule<'a>> {
        let Token::RuleName(name) = self.next else { return Err(self.unexpected("a rule's name in quotes")) };
        self.advance();
        let centre = self.expression()?;
        let arrow = match self.next {
            Token::Mark("=>" | "==>") => Arrow::Right,
            Token::Mark("<=" | "<==") => Arrow::Left,
            Token::Mark("<=>" | "<==>") => Arrow::Both,
            Token::Mark("/<=" | "/<==") => Arrow::Never,
            _ => return Err(self.unexpected("`=>`, `<=`, `<=>` or `/<=`")),
        };
        self.advance();
        let contexts = self.contexts()?;
        let exceptions = if self.eat(Token::Keyword("except")) { self.contexts()? } else { Vec::new() };
        let mut variables = Vec::new();
        while self.eat(Token::Keyword("where")) {
            variables.push(self.variables()?);
            while self.eat(Token::Keyword("and")) {
                variables.push(self.variables()?);
            }
            self.expect(";")?;
        }
        Ok(Rule { name, centre, arrow, contexts, exceptions, variables })
    }

    fn contexts(&mut self) -> Reported<Vec<(Expr<'a>, Expr<'a>)>> {
        let mut contexts = Vec::new();
        loop {
            let left = self.expression()?;
            self.expect("_")?;
            contexts.push((left, self.expression()?));
            self.expect(";")?;
            while self.eat(Token::Mark(";")) {}
            if matches!(self.next, Token::RuleName(_) | Token::Keyword(_) | Token::End) {
                return Ok(contexts);
            }
        }
    }

    fn variables(&mut self) -> Reported<Variables<'a>> {
        let mut values = Vec::new();
        while let Some(variable) = self.symbol() {
            if !self.eat(Token::Keyword("in")) {
                return Err(self.unexpected("`in`"));
            }
            if self.eat(Token::Mark("(")) {
                values.push((variable, self.symbols()));
                self.expect(")")?;
            } else {
                values.push((variable, vec![self.symbol().ok_or_else(|| self.unexpected("a set or `(`"))?]));
            }
        }
        let named = [("matched", Matching::Matched), ("mixed", Matching::Mixed), ("freely", Matching::Freely)];
        let matching = named.into_iter().find(|(word, _)| self.eat(Token::Keyword(word)));
        Ok(Variables { values, matching: matching.map_or(Matching::Freely, |(_, matching)| matching) })
    }
}
