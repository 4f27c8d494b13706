//! Reads a script's commands one at a time, since each can change how the next is read.

use nom::Parser as _;
use nom::character::complete::{char, space0};
use nom::multi::separated_list1;
use nom::sequence::delimited;

use super::command::{Command, Label, Substituted, Topic, Way, WordSource};
use super::keywords::{self, Keyword, keyword};
use crate::Dialect;
use crate::diagnostic::{Report, Reported, Source, Span};
use crate::syntax::regex::{self, Context, FileFormat};
use crate::syntax::scan::{Scanned, escaped_word, is_space, quoted, skip_blank, split_line, unescape};

pub struct Reader<'a> {
    source: Source<'a>,
    rest: &'a str,
    /// Where the current command begins.
    start: &'a str,
}

fn skip_spaces(input: &str) -> &str {
    input.trim_start_matches([' ', '\t'])
}

fn parameters(input: &str, dialect: Dialect) -> Scanned<'_, Vec<&str>> {
    let name = |input| regex::Parser::name_at(input, dialect).ok_or(nom::Err::Error(()));
    delimited(char('('), separated_list1(char(','), delimited(space0, name, space0)), char(')')).parse(input)
}

/// foma lets a defined name hold `+` and `-`, as the features `+high` and `-high` do.
fn signed_name(input: &str, dialect: Dialect) -> Option<(&str, &str)> {
    let (name, rest) = input.split_at(input.find(is_space)?);
    let is_name = name.chars().all(|letter| letter.is_alphanumeric() || "+-_".contains(letter));
    (dialect == Dialect::Foma && is_name && name.contains(['+', '-'])).then_some((rest, name))
}

impl<'a> Reader<'a> {
    pub fn new(source: Source<'a>) -> Self {
        Reader { source, rest: source.text, start: source.text }
    }

    /// After an error, reading goes on at the next command.
    pub fn next(&mut self, context: &mut Context) -> Option<Reported<(Command, Span)>> {
        self.rest = skip_blank(self.rest, "!#");
        while let Some(after) = self.rest.strip_prefix(';') {
            self.rest = skip_blank(after, "!#");
        }
        if self.rest.is_empty() {
            return None;
        }
        self.start = self.rest;
        let command = self.command(context);
        if command.is_err() && !self.start[..self.start.len() - self.rest.len()].ends_with(';') {
            self.rest = split_line(self.rest).1;
        }
        Some(command.map(|command| (command, self.span())))
    }

    /// Whether the text ends where a command does, so that what may follow cannot change it.
    pub fn ends_with_whole_command(mut self, context: &mut Context) -> bool {
        let mut is_whole = true;
        while let Some(command) = self.next(context) {
            let has_semicolon = || self.start.trim_end().ends_with(';');
            let is_statement = matches!(keyword(self.source, self.start), Ok((Keyword::Define | Keyword::Regex, _)));
            is_whole = match command {
                Ok((Command::ReadInline(_, lines) | Command::Apply(_, WordSource::Inline(lines), _), _)) => {
                    (lines.end as usize) < self.source.text.len()
                }
                Ok((Command::Define(.., None), _)) => has_semicolon(),
                Ok(_) => true,
                Err(_) => !is_statement || has_semicolon(),
            };
        }
        is_whole && self.source.text.ends_with('\n')
    }

    fn span(&self) -> Span {
        self.source.between(self.start, self.rest)
    }

    fn command(&mut self, context: &mut Context) -> Reported<Command> {
        let (keyword, rest) = keyword(self.source, self.rest)?;
        self.rest = rest;
        Ok(match keyword {
            Keyword::Plain(command) => command,
            Keyword::Define => self.define(context)?,
            Keyword::Regex if skip_spaces(rest).starts_with('<') => Command::Read(FileFormat::Regex, self.path()?),
            Keyword::Regex => Command::Regex(self.regex(context)?),
            Keyword::Read(format @ (FileFormat::Text | FileFormat::SpacedText)) if self.is_at_line_end() => {
                Command::ReadInline(format, self.block())
            }
            Keyword::Read(format) => Command::Read(format, self.path()?),
            Keyword::WithPath(make) => make(self.path()?),
            Keyword::WithWord(make) => make(self.word("a name")?),
            Keyword::WithLine(make) => make(self.line().to_owned()),
            Keyword::Undefine => Command::Undefine(std::iter::from_fn(|| self.word("").ok()).collect()),
            Keyword::Set => Command::Set(self.word("a variable")?, self.word("a value")?),
            Keyword::Print(topic) => self.print(topic)?,
            Keyword::Write(topic) => Command::Print { topic, name: None, path: self.path().ok() },
            Keyword::Apply(direction) => self.apply(direction)?,
            Keyword::Substitute(what) => self.substitute(what)?,
            Keyword::List => self.list()?,
            Keyword::Assert => {
                self.rest = skip_spaces(self.rest);
                match keywords::keyword(self.source, self.rest)? {
                    (Keyword::Plain(Command::Test(property)), rest) => {
                        self.rest = rest;
                        Command::Assert(property)
                    }
                    _ => return Err(self.missing("a `test` command")),
                }
            }
        })
    }

    fn missing(&self, wanted: &str) -> Box<Report> {
        Report::error(self.source.at(skip_spaces(self.rest)), format!("expected {wanted} here"))
    }

    fn is_at_line_end(&self) -> bool {
        let ahead = skip_spaces(self.rest);
        ahead.is_empty() || ahead.starts_with(['\n', ';', '#', '!'])
    }

    fn line(&mut self) -> &'a str {
        let (line, rest) = split_line(self.rest);
        self.rest = rest;
        line.strip_prefix(' ').unwrap_or(line)
    }

    /// The lines that follow, up to one that says `END;`.
    fn block(&mut self) -> Span {
        let start = split_line(self.rest).1;
        let end = start.split_inclusive('\n').find(|line| line.trim() == "END;").unwrap_or(&start[start.len()..]);
        self.rest = &self.source.text[self.source.span(end).end as usize..];
        self.source.between(start, end)
    }

    /// A word on this line, as written.
    fn raw_word(&mut self, wanted: &str) -> Reported<&'a str> {
        if self.is_at_line_end() {
            return Err(self.missing(wanted));
        }
        let ahead = skip_spaces(self.rest);
        let bare =
            |input| escaped_word(input, '%', |rest| !rest.starts_with(|letter| is_space(letter) || letter == ';'));
        let in_quotes = nom::combinator::recognize((|input| quoted(input, None), nom::combinator::opt(bare)));
        let (rest, word) = nom::branch::alt((in_quotes, bare)).parse(ahead).map_err(|_| self.missing(wanted))?;
        self.rest = rest;
        Ok(word)
    }

    fn word(&mut self, wanted: &str) -> Reported<String> {
        let word = self.raw_word(wanted)?;
        Ok(quoted(word, None).map_or(word, |(_, inside)| inside).to_owned())
    }

    fn path(&mut self) -> Reported<String> {
        self.rest = skip_spaces(self.rest).trim_start_matches(['<', '>']);
        self.word("a file name")
    }

    fn regex(&mut self, context: &mut Context) -> Reported<regex::Expr> {
        let parsed = regex::Parser::new(self.source, self.rest, context).statement();
        self.rest = match &parsed {
            Ok((_, rest)) => rest,
            Err(_) => regex::Parser::new(self.source, self.rest, context).skip_statement(),
        };
        Ok(parsed?.0)
    }

    fn define(&mut self, context: &mut Context) -> Reported<Command> {
        let start = skip_blank(self.rest, "!#");
        let named = signed_name(start, context.dialect).or_else(|| regex::Parser::name_at(start, context.dialect));
        let (rest, name) = named.ok_or_else(|| self.missing("the name to define"))?;
        let (name, name_span) = (name.to_owned(), self.source.span(name));
        self.rest = rest;
        if let Ok((rest, parameters)) = parameters(rest, context.dialect) {
            self.rest = rest;
            let parameters = parameters.into_iter().map(str::to_owned).collect();
            return Ok(Command::DefineFunction(name, parameters, self.regex(context)?));
        }
        let ahead = skip_blank(rest, "!#");
        let next_line_is_command = self.is_at_line_end() && keywords::is_command(ahead, context.scope);
        let takes_stack = ahead.is_empty() || ahead.starts_with(';') || next_line_is_command;
        let body = if takes_stack { None } else { Some(self.regex(context)?) };
        Ok(Command::Define(name, name_span, body))
    }

    fn print(&mut self, topic: Topic) -> Reported<Command> {
        let mut name = None;
        while !self.is_at_line_end() {
            if skip_spaces(self.rest).starts_with('>') {
                return Ok(Command::Print { topic, name, path: Some(self.path()?) });
            }
            name = Some(self.word("a name")?);
        }
        Ok(Command::Print { topic, name, path: None })
    }

    fn apply(&mut self, direction: Way) -> Reported<Command> {
        // Without the space, it may be an analysis that begins with a tag.
        let line = skip_spaces(split_line(self.rest).0);
        if line.starts_with("< ") {
            let input = WordSource::File(self.path()?);
            let output = skip_spaces(self.rest).starts_with('>').then(|| self.path()).transpose()?;
            return Ok(Command::Apply(direction, input, output));
        }
        let words = if line.trim().is_empty() { self.block() } else { self.source.span(line) };
        if words.start >= self.source.span(self.rest).start {
            self.line();
        }
        Ok(Command::Apply(direction, WordSource::Inline(words), None))
    }

    fn symbol(&mut self, wanted: &str) -> Reported<Label> {
        let side = |text: &str| match quoted(text, None) {
            Ok((_, inside)) => inside.to_owned(),
            Err(_) if text == "0" => String::new(),
            Err(_) => unescape(text, '%').into_owned(),
        };
        let word = self.raw_word(wanted)?;
        let bare = |input| escaped_word(input, '%', |rest| !rest.starts_with(':'));
        let first = nom::branch::alt((nom::combinator::recognize(|input| quoted(input, None)), bare)).parse(word);
        Ok(match first {
            Ok((rest, upper)) if rest.len() > 1 && rest.starts_with(':') => (side(upper), side(&rest[1..])),
            _ => (side(word), side(word)),
        })
    }

    fn substitute(&mut self, what: Substituted) -> Reported<Command> {
        let mut new = Vec::new();
        loop {
            let before = self.rest;
            match self.raw_word("`for`")? {
                "for" => break,
                "NOTHING" => {}
                name if what == Substituted::Defined => new.push((name.to_owned(), String::new())),
                _ => {
                    self.rest = before;
                    new.push(self.symbol("a symbol")?);
                }
            }
        }
        Ok(Command::Substitute(what, new, self.symbol("the symbol to substitute")?))
    }

    /// `list Name a b c ;` or `list Name a-z`
    fn list(&mut self) -> Reported<Command> {
        let name = self.word("a name")?;
        let mut symbols = Vec::new();
        while !self.is_at_line_end() {
            let (symbol, _) = self.symbol("a symbol")?;
            match symbol.chars().collect::<Vec<char>>()[..] {
                [first, '-', last] => symbols.extend((first..=last).map(String::from)),
                _ => symbols.push(symbol),
            }
        }
        Ok(Command::List(name, symbols))
    }
}
