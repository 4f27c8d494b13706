//! Parses regular expressions by precedence climbing. Replace rules are in `rules`.

use super::token::{self, Token, UNICODE_OPERATORS};
use super::tree::{Expr, Kind};
use crate::Dialect;
use crate::diagnostic::{Lint, Report, Reported, Source, Span};
use crate::operators::{Binary, Unary};
use crate::syntax::scan::{Escapes, check_depth, resolve_backslashes, skip_blank, split_line, unescape};

/// What is defined, which decides whether `f(a)` is a call or `f` and an optional `a`.
pub trait Scope {
    fn is_function(&self, name: &str) -> bool;
    fn is_defined(&self, name: &str) -> bool;
}

/// What any parser that meets a regular expression needs to hand on.
pub struct Context<'c> {
    pub dialect: Dialect,
    pub scope: &'c dyn Scope,
    pub warnings: Vec<Report>,
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Level {
    Composition,
    Order,
    Boolean,
    Concatenation,
    Ignoring,
    Operand,
}

impl Level {
    fn of(op: Binary) -> Level {
        match op {
            Binary::Compose | Binary::ComposeLeniently | Binary::Cross => Level::Composition,
            Binary::MergeRight | Binary::MergeLeft => Level::Composition,
            Binary::Precedes | Binary::Follows | Binary::Shuffle => Level::Order,
            Binary::Union | Binary::Intersect | Binary::Subtract => Level::Boolean,
            Binary::UpperPriority | Binary::LowerPriority | Binary::Implies | Binary::Equivalent => Level::Boolean,
            Binary::Concat => Level::Concatenation,
            _ => Level::Ignoring,
        }
    }

    fn tighter(self) -> Level {
        match self {
            Level::Composition => Level::Order,
            Level::Order => Level::Boolean,
            Level::Boolean => Level::Concatenation,
            Level::Concatenation => Level::Ignoring,
            Level::Ignoring | Level::Operand => Level::Operand,
        }
    }
}

pub struct Parser<'a, 'p, 'c> {
    source: Source<'a>,
    context: &'p mut Context<'c>,
    /// The text after the last token that was taken.
    rest: &'a str,
    pub(super) next: Token<'a>,
    pub(super) next_span: Span,
    after_next: &'a str,
    pub(super) last_span: Span,
    depth: usize,
    /// The last `/`, which a phonologist writes before a context.
    last_slash: Option<Span>,
    pub(super) is_in_context: bool,
}

impl<'a, 'p, 'c> Parser<'a, 'p, 'c> {
    pub fn new(source: Source<'a>, input: &'a str, context: &'p mut Context<'c>) -> Self {
        let span = source.span(&input[..0]);
        let (rest, after_next) = (input, input);
        let mut parser = Parser {
            source,
            context,
            rest,
            next: Token::End,
            next_span: span,
            after_next,
            last_span: span,
            depth: 0,
            last_slash: None,
            is_in_context: false,
        };
        parser.advance();
        parser
    }

    /// A name as `define` takes it, and the text after it.
    pub fn name_at(input: &'a str, dialect: Dialect) -> Option<(&'a str, &'a str)> {
        token::long_name(input, dialect).ok()
    }

    /// An expression with its `;`, and the text after that.
    pub fn statement(mut self) -> Reported<(Expr, &'a str)> {
        let expr = self.expression()?;
        if self.next == Token::End {
            return Err(Report::error(self.last_span.after(), "this expression has no `;` at its end"));
        }
        self.end_statement(expr)
    }

    /// The same, but the `;` may be missing at the end of the text.
    pub fn open_statement(mut self) -> Reported<(Expr, &'a str)> {
        let expr = self.expression()?;
        self.end_statement(expr)
    }

    fn end_statement(self, expr: Expr) -> Reported<(Expr, &'a str)> {
        match self.next {
            Token::Mark(";") | Token::End => Ok((expr, self.after_next)),
            _ => Err(self.unexpected("an operator or `;`")),
        }
    }

    /// `[ … ]`, and the text after it.
    pub fn bracketed(mut self) -> Reported<(Expr, &'a str)> {
        let expr = self.atom()?;
        Ok((expr, self.rest))
    }

    /// Where the first token is, if there is one.
    pub fn first_span(self) -> Option<Span> {
        (self.next != Token::End).then_some(self.next_span)
    }

    /// The text after the next `;`, where parsing can go on after an error.
    pub fn skip_statement(mut self) -> &'a str {
        while !matches!(self.next, Token::Mark(";") | Token::End) {
            self.advance();
        }
        self.after_next
    }

    pub(super) fn advance(&mut self) {
        let dialect = self.context.dialect;
        (self.rest, self.last_span) = (self.after_next, self.next_span);
        if self.next == Token::Infix(Binary::Ignore) {
            self.last_slash = Some(self.next_span);
        }
        if self.is_in_context || matches!(self.next, Token::Where(_)) {
            self.warn_of_bare_hash();
        }
        let mut start = skip_blank(self.rest, "!#");
        (self.after_next, self.next) = token::token(start, dialect);
        while self.next == Token::Stray {
            let after = self.after_next;
            let span = self.source.between(start, after);
            let sign = &start[..start.len() - after.len()];
            let warning =
                Report::warning(Lint::IgnoredText, span, format!("this `{sign}` is no operator, and foma ignores it"));
            self.context
                .warnings
                .push(*warning.help(format!("write `%{sign}` for the character itself, and quotes round a flag")));
            start = skip_blank(after, "!#");
            (self.after_next, self.next) = token::token(start, dialect);
        }
        if (self.next == Token::Mark("_") || self.after_next.starts_with('_'))
            && let Ok((rest, name)) = token::long_name(start, dialect)
            && (self.context.scope.is_defined(name) || self.is_call(name, rest))
        {
            (self.after_next, self.next) = (rest, Token::Name(name));
        }
        self.next_span = self.source.between(start, self.after_next);
    }

    fn is_call(&self, name: &str, after: &str) -> bool {
        after.starts_with('(') && self.context.scope.is_function(name)
    }

    fn warn_of_bare_hash(&mut self) {
        let ahead = self.rest.trim_start_matches([' ', '\t']);
        let Some(comment) = ahead.strip_prefix('#') else { return };
        let comment = split_line(comment).0.trim();
        if comment.is_empty()
            || comment.starts_with([']', ';', '_', ',', '|', ')'])
            || comment.starts_with(".o.")
            || comment.contains(" _ ")
        {
            let warning = Report::warning(Lint::IgnoredText, self.source.at(ahead), "this `#` begins a comment");
            self.context.warnings.push(*warning.help("write `.#.` for the edge of the word"));
        }
    }

    pub(super) fn eat(&mut self, mark: &'static str) -> bool {
        let is_next = self.next == Token::Mark(mark);
        if is_next {
            self.advance();
        }
        is_next
    }

    fn text(&self, span: Span) -> &'a str {
        &self.source.text[span.start as usize..span.end as usize]
    }

    pub(super) fn unexpected(&self, wanted: &str) -> Box<Report> {
        let found = self.text(self.next_span);
        match self.next {
            Token::End => Report::error(self.last_span.after(), format!("expected {wanted}, but the text ends")),
            Token::Mark("_") if self.last_slash.is_some() => {
                let slash = self.last_slash.unwrap_or(self.next_span);
                Report::error(slash, "this `/` means ignoring, and begins no context")
                    .help("write `||` before a context")
            }
            Token::Mark(token::LOGIC) => Report::error(
                self.next_span,
                format!("`{found}` belongs to foma's first-order logic, which is not supported"),
            )
            .help(crate::syntax::LEFT_TO_THE_PEERS),
            Token::Mark("\"" | "{") => {
                Report::error(self.next_span, format!("this `{found}` is not closed on its line"))
                    .help(format!("write `%{found}` for the character itself"))
            }
            _ => {
                let report = Report::error(self.next_span, format!("expected {wanted}, found `{found}`"));
                if found.len() == 1 && found != ";" {
                    report.help(format!("write `%{found}` for the character itself"))
                } else {
                    report
                }
            }
        }
    }

    fn close(&mut self, mark: &'static str, opening: Span) -> Reported<()> {
        if self.eat(mark) { Ok(()) } else { Err(self.unexpected(&format!("`{mark}`")).see(opening, "to close this")) }
    }

    fn deepen(&mut self) -> Reported<()> {
        self.depth += 1;
        check_depth(self.source, self.depth, self.next_span)
    }

    pub(super) fn node(&self, kind: Kind, first: Span) -> Expr {
        Expr { kind, span: first.to(self.last_span) }
    }

    pub(super) fn starts_operand(&self) -> bool {
        use Token::*;
        matches!(
            self.next,
            Name(_) | Quoted(_) | Letters(_) | File(..) | Epsilon | Nothing | Any | Boundary | Prefix(_)
        ) || matches!(self.next, Mark("[" | "[." | "(" | "`"))
    }

    fn expression(&mut self) -> Reported<Expr> {
        self.chain(Level::Composition)
    }

    pub(super) fn chain(&mut self, level: Level) -> Reported<Expr> {
        let outer_depth = self.depth;
        let mut left = self.link(level)?;
        let mut open_chain = None;
        loop {
            let op = match self.next {
                Token::Infix(op) if Level::of(op) == level => {
                    self.note_unicode_operator();
                    self.advance();
                    op
                }
                _ if level == Level::Concatenation && self.starts_operand() => Binary::Concat,
                _ => break,
            };
            let (right, first) = (self.link(level)?, left.span);
            match &mut left.kind {
                Kind::Chain(_, operands) if open_chain == Some(op) => operands.push(right),
                _ => {
                    self.deepen()?;
                    left = Expr { kind: Kind::Chain(op, vec![left, right]), span: first };
                }
            }
            left.span = first.to(self.last_span);
            open_chain = Some(op);
        }
        self.depth = outer_depth;
        Ok(left)
    }

    fn link(&mut self, level: Level) -> Reported<Expr> {
        match level.tighter() {
            Level::Order => self.rule(),
            Level::Operand => self.prefixed(),
            tighter => self.chain(tighter),
        }
    }

    fn note_unicode_operator(&mut self) {
        let text = self.text(self.next_span);
        if !text.is_ascii() && UNICODE_OPERATORS.iter().any(|(spelling, _)| *spelling == text) {
            let message = format!("`{text}` is an operator in foma and a symbol in HFST");
            self.context.warnings.push(*Report::warning(Lint::Dialect, self.next_span, message));
        }
    }

    fn prefixed(&mut self) -> Reported<Expr> {
        let (first, outer_depth) = (self.next_span, self.depth);
        let mut expr = match self.next {
            Token::Prefix(op) if op != Unary::TermComplement => {
                self.deepen()?;
                self.advance();
                // With nothing after it, `$?` is `$` and `?`.
                let (op, operand) = match op {
                    Unary::ContainsAtMostOne if !self.starts_operand() => {
                        (Unary::Contains, self.node(Kind::Any, first))
                    }
                    _ => (op, self.prefixed()?),
                };
                self.node(Kind::Unary(op, Box::new(operand)), first)
            }
            _ => self.term()?,
        };
        loop {
            let kind = match self.next {
                Token::Postfix(op) => Kind::Unary(op, Box::new(expr)),
                Token::Weight(weight) => Kind::Weighted(Box::new(expr), weight),
                Token::Mark(":") => {
                    self.deepen()?;
                    expr = self.paired_with(expr)?;
                    continue;
                }
                _ => break,
            };
            self.deepen()?;
            self.advance();
            expr = self.node(kind, first);
        }
        self.depth = outer_depth;
        Ok(expr)
    }

    fn paired_with(&mut self, upper: Expr) -> Reported<Expr> {
        self.advance();
        let (first, lower) = (upper.span, self.term()?);
        Ok(self.node(Kind::Chain(Binary::Cross, vec![upper, lower]), first))
    }

    fn term(&mut self) -> Reported<Expr> {
        if self.next != Token::Prefix(Unary::TermComplement) {
            return self.atom();
        }
        let first = self.next_span;
        self.deepen()?;
        self.advance();
        let mut operand = self.term()?;
        if self.context.dialect == Dialect::Hfst && self.next == Token::Mark(":") {
            operand = self.paired_with(operand)?;
        }
        Ok(self.node(Kind::Unary(Unary::TermComplement, Box::new(operand)), first))
    }

    fn atom(&mut self) -> Reported<Expr> {
        if !self.starts_operand() || matches!(self.next, Token::Prefix(_)) {
            return Err(self.unexpected("a symbol, a name or `[`"));
        }
        self.note_unicode_operator();
        let token = self.next;
        let first = self.next_span;
        let after = self.after_next;
        self.advance();
        let kind = match token {
            Token::Name(name) if self.is_call(name, after) => Kind::Call(name.to_owned(), self.arguments()?),
            Token::Name(name) => Kind::Name(name.to_owned()),
            Token::Quoted(text) => Kind::Quoted(self.unquote(text, first)),
            Token::Letters(text) => Kind::Letters(text.to_owned()),
            Token::File(format, path) => Kind::File(format, path.to_owned()),
            Token::Nothing => Kind::Nothing,
            Token::Any => Kind::Any,
            Token::Boundary => Kind::Boundary,
            Token::Mark("[") => self.inside("]", first)?.kind,
            Token::Mark("[.") => Kind::Dotted(Box::new(self.inside(".]", first)?)),
            Token::Mark("(") => Kind::Unary(Unary::Repeat(0, Some(1)), Box::new(self.inside(")", first)?)),
            Token::Mark("`") => self.substitution(first)?,
            _ => Kind::Epsilon,
        };
        Ok(self.node(kind, first))
    }

    fn unquote(&mut self, text: &str, span: Span) -> String {
        let in_foma = resolve_backslashes(text, Escapes::OnlyUnicode);
        let in_hfst = resolve_backslashes(text, Escapes::All);
        if in_foma != in_hfst {
            let message = "this backslash is a character in foma and an escape in HFST";
            self.context.warnings.push(*Report::warning(Lint::Dialect, span, message));
        }
        if self.context.dialect == Dialect::Foma { in_foma } else { in_hfst }
    }

    fn inside(&mut self, closing: &'static str, opening: Span) -> Reported<Expr> {
        self.deepen()?;
        let is_empty = self.next == Token::Mark(closing);
        let inner = if is_empty { self.node(Kind::Epsilon, opening) } else { self.expression()? };
        self.depth -= 1;
        self.close(closing, opening)?;
        Ok(inner)
    }

    fn arguments(&mut self) -> Reported<Vec<Expr>> {
        let opening = self.next_span;
        self.deepen()?;
        self.advance();
        let mut arguments = vec![self.expression()?];
        while self.eat(",") {
            arguments.push(self.expression()?);
        }
        self.close(")", opening)?;
        Ok(arguments)
    }

    fn substitution(&mut self, opening: Span) -> Reported<Kind> {
        self.deepen()?;
        self.close("[", opening)?;
        let inner = self.expression()?;
        self.close(",", opening)?;
        let old = self.symbol().ok_or_else(|| self.unexpected("the symbol to substitute"))?;
        self.close(",", opening)?;
        let new = std::iter::from_fn(|| self.symbol()).collect();
        self.close("]", opening)?;
        Ok(Kind::Substitute(Box::new(inner), old, new))
    }

    fn symbol(&mut self) -> Option<String> {
        let name = match self.next {
            Token::Name(name) => unescape(name, '%').into_owned(),
            Token::Quoted(text) => self.unquote(text, self.next_span),
            Token::Epsilon => String::new(),
            _ => return None,
        };
        self.advance();
        Some(name)
    }

    /// Whether the part after the next `,` has one of `wanted` outside brackets, and so goes on a rule
    /// instead of being the next argument of a function.
    pub(super) fn comma_leads_to(&self, wanted: impl Fn(Token) -> bool) -> bool {
        let mut rest = self.after_next;
        let mut depth = 0;
        loop {
            let (after, token) = token::token(skip_blank(rest, "!#"), self.context.dialect);
            match token {
                Token::Mark("[" | "[." | "(") => depth += 1,
                Token::Mark("]" | ".]" | ")") if depth > 0 => depth -= 1,
                Token::Mark("]" | ")" | ";") | Token::End => return false,
                Token::Mark("," | ",,") | Token::Infix(Binary::Compose) if depth == 0 => return false,
                _ if depth == 0 && wanted(token) => return true,
                _ => {}
            }
            rest = after;
        }
    }
}
