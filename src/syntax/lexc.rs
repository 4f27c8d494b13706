//! lexc files. A lexicon can have millions of entries, so they are handed over one by one, as slices of the text.

use std::cell::OnceCell;

use hashbrown::HashSet;
use nom::Parser as _;
use nom::bytes::complete::tag;
use nom::character::complete::space0;
use nom::sequence::preceded;

use super::regex::{self, Context, Expr};
use super::scan::{Scanned, escaped_word, is_space, quoted, skip_blank, split_line, weight};
use crate::Dialect;
use crate::diagnostic::{Lint, Report, Reported, Source, Span};

/// Words keep their `%` escapes.
pub enum Item<'a> {
    Multichar(&'a str),
    Definition(&'a str, Expr),
    Lexicon(&'a str),
    Entry(Entry<'a>),
}

pub struct Entry<'a> {
    pub form: Form<'a>,
    pub continuation: &'a str,
    pub weight: f32,
}

pub enum Form<'a> {
    Same(&'a str),
    Pair(&'a str, &'a str),
    Regex(Expr),
}

/// Where the reading stands. It carries over from one file to the next.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Section {
    #[default]
    Start,
    Multichars,
    Definitions,
    Lexicon,
    Ended,
}

pub struct Reader<'a> {
    source: Source<'a>,
    rest: &'a str,
    pub section: Section,
    words: Vec<&'a str>,
    lexicon_names: OnceCell<HashSet<&'a str>>,
}

static MAY_END_A_WORD: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = 0;
    while byte < table.len() {
        table[byte] = matches!(byte as u8, b'%' | b' ' | b'\t' | b'\n' | b'\x0B' | b'\x0C' | b';' | b'!' | b'"');
        byte += 1;
    }
    table
};

/// A word of an entry. This is the compiler's innermost loop, so it goes by bytes.
fn entry_word(input: &str) -> Scanned<'_, &str> {
    let bytes = input.as_bytes();
    let mut length = 0;
    while let Some(&byte) = bytes.get(length) {
        match byte {
            _ if !MAY_END_A_WORD[usize::from(byte)] => length += 1,
            b'%' => length = bytes.len().min(length + 2),
            _ => break,
        }
    }
    if length == 0 { Err(nom::Err::Error(())) } else { Ok((&input[length..], &input[..length])) }
}

fn skip_comments(input: &str) -> &str {
    let rest = input.trim_ascii_start();
    if rest.starts_with(['!', '\x0B']) { skip_blank(rest, "!") } else { rest }
}

/// The first colon that no `%` protects.
fn split_sides(word: &str) -> Option<(&str, &str)> {
    let bytes = word.as_bytes();
    let mut at = 0;
    while *bytes.get(at)? != b':' {
        at += if bytes[at] == b'%' { 2 } else { 1 };
    }
    Some((&word[..at], &word[at + 1..]))
}

/// The length of the expression that a `>` closes. A `>` in quotes, in braces or in an arrow does not.
fn regex_length(text: &str) -> Option<usize> {
    let mut rest = text;
    loop {
        rest = &rest[rest.find(['>', '%', '"', '{', '!'])?..];
        let at = text.len() - rest.len();
        let closed_by = |closer: char| split_line(&rest[1..]).0.find(closer).map_or(1, |inside| inside + 2);
        let skipped = match rest.as_bytes()[0] {
            b'%' => 1 + rest[1..].chars().next()?.len_utf8(),
            b'"' => closed_by('"'),
            b'{' => closed_by('}'),
            b'!' => split_line(rest).0.len(),
            _ if text[..at].ends_with(['-', '=', '^']) && !text[..at - 1].ends_with('%') => 1,
            _ => return Some(at),
        };
        rest = &rest[skipped..];
    }
}

impl<'a> Reader<'a> {
    pub fn new(source: Source<'a>, section: Section) -> Self {
        Reader { source, rest: source.text, section, words: Vec::new(), lexicon_names: OnceCell::new() }
    }

    /// After an error, reading goes on at the next entry or line.
    pub fn next(&mut self, context: &mut Context) -> Option<Reported<Item<'a>>> {
        loop {
            self.rest = skip_comments(self.rest);
            if self.rest.is_empty() || self.section == Section::Ended {
                return None;
            }
            if self.is_hash_comment() {
                self.rest = split_line(self.rest).1;
                continue;
            }
            let could_be_keyword = self.rest.starts_with(['L', 'M', 'D', 'E']);
            let (after, word) = if could_be_keyword { entry_word(self.rest).unwrap_or_default() } else { ("", "") };
            let is_heading = || self.section != Section::Lexicon || !split_line(after).0.contains(';');
            match word {
                "LEXICON" => return Some(self.heading(word, after)),
                "Lexicon" if is_heading() => return Some(self.heading(word, after)),
                "Multichar_Symbols" | "MULTICHAR_SYMBOLS" => self.section = Section::Multichars,
                "Definitions" | "DEFINITIONS" if is_heading() => self.section = Section::Definitions,
                "END" if is_heading() => self.end(word, after, context),
                _ if self.skip_stray_text(context) => continue,
                _ => return Some(self.item(context)),
            }
            self.rest = after;
        }
    }

    /// `#` also ends words and can begin a form, so it opens a comment only where it cannot be an entry.
    fn is_hash_comment(&self) -> bool {
        let Some(after) = self.rest.strip_prefix('#') else { return false };
        match self.section {
            Section::Lexicon => !skip_comments(after).starts_with([';', '"']) && !split_line(after).0.contains(';'),
            Section::Multichars => false,
            _ => true,
        }
    }

    /// foma passes over the rest of a line that has no `;`, if a whole entry or a heading follows. That is allowed here
    /// too, unless the text ends like an entry, which then has lost its `;`.
    fn skip_stray_text(&mut self, context: &mut Context) -> bool {
        if context.dialect != Dialect::Foma || self.section != Section::Lexicon || self.rest.starts_with('<') {
            return false;
        }
        let line = split_line(self.rest).0;
        if line.ends_with(';') && memchr::memchr(b'!', line.as_bytes()).is_none() {
            return false;
        }
        let mut rest = line;
        let mut last = "";
        while let Ok((after, word)) = entry_word(skip_comments(rest)) {
            (rest, last) = (after, word);
        }
        let following = skip_comments(&self.rest[line.len()..]);
        let has_two_words = entry_word(following).is_ok_and(|(after, _)| entry_word(skip_comments(after)).is_ok());
        if !skip_comments(rest).is_empty() || !(has_two_words || following.is_empty()) || self.is_continuation(last) {
            return false;
        }
        let warning = Report::warning(
            Lint::IgnoredText,
            self.source.between(line, rest),
            "foma ignores this, as it belongs to no entry",
        );
        context.warnings.push(*warning.help("a comment begins with `!`"));
        self.rest = following;
        true
    }

    fn is_continuation(&self, word: &str) -> bool {
        let name_after = |(at, keyword): (usize, &str)| {
            entry_word(skip_comments(&self.source.text[at + keyword.len()..])).ok().map(|(_, name)| name)
        };
        word == "#"
            || self
                .lexicon_names
                .get_or_init(|| self.source.text.match_indices("LEXICON").filter_map(name_after).collect())
                .contains(word)
    }

    fn end(&mut self, word: &str, after: &str, context: &mut Context) {
        if !skip_comments(after).is_empty() {
            let message = "HFST stops reading at `END`, and foma reads on";
            context.warnings.push(*Report::warning(Lint::Dialect, self.source.span(word), message));
        }
        if context.dialect == Dialect::Hfst {
            self.section = Section::Ended;
        }
    }

    fn heading(&mut self, keyword: &str, after: &'a str) -> Reported<Item<'a>> {
        (self.rest, self.section) = (after, Section::Lexicon);
        let missing = |_| Report::error(self.source.span(keyword), "this LEXICON has no name");
        let (rest, name) = entry_word(skip_comments(after)).map_err(missing)?;
        self.rest = rest;
        Ok(Item::Lexicon(name))
    }

    fn item(&mut self, context: &mut Context) -> Reported<Item<'a>> {
        let start = self.rest;
        let item = match self.section {
            Section::Lexicon => self.entry(context).map(Item::Entry),
            Section::Definitions => self.definition(context),
            Section::Multichars => {
                let symbol =
                    escaped_word(start, '%', |rest| !rest.starts_with(|letter| is_space(letter) || letter == '!'));
                let (rest, name) = symbol.unwrap_or((&start[start.len()..], start));
                self.rest = rest;
                Ok(Item::Multichar(name))
            }
            Section::Start | Section::Ended => {
                self.rest = &start[start.find("LEXICON").filter(|&at| at > 0).unwrap_or(start.len())..];
                let report = Report::error(self.source.at(start), "this text stands before any section");
                Err(report.help("a lexc file begins with `Multichar_Symbols`, `Definitions` or `LEXICON Root`"))
            }
        };
        if item.is_err() && self.rest.len() == start.len() {
            self.rest = split_line(start).1;
        }
        item
    }

    fn definition(&mut self, context: &mut Context) -> Reported<Item<'a>> {
        let malformed = || Report::error(self.source.at(self.rest), "expected a definition: `Name = expression ;`");
        let is_name = |rest: &str| !rest.starts_with(|letter| is_space(letter) || letter == '=');
        let (rest, name) = escaped_word(self.rest, '%', is_name).map_err(|_| malformed())?;
        let body = skip_comments(rest).strip_prefix('=').ok_or_else(malformed)?;
        let parsed = regex::Parser::new(self.source, body, context).statement();
        self.rest = regex::Parser::new(self.source, body, context).skip_statement();
        Ok(Item::Definition(name, parsed?.0))
    }

    fn entry(&mut self, context: &mut Context) -> Reported<Entry<'a>> {
        let start = self.rest;
        let (mut rest, regex) = self.regex_form(context)?;
        self.words.clear();
        while let Ok((after, word)) = entry_word(skip_comments(rest)) {
            if word == "LEXICON" || self.words.len() > 64 {
                break;
            }
            self.words.push(word);
            rest = after;
        }
        let mut weight = 0.0;
        if skip_comments(rest).starts_with('"') {
            let quote = skip_comments(rest);
            let unclosed = |_| Report::error(self.source.at(quote), "this `\"` is not closed on its line");
            let (after, gloss) = quoted(quote, None)
                .map_err(unclosed)
                .map_err(|report| report.help("write `%\"` for the character itself"))?;
            // foma has no weights, so a gloss may speak of one.
            weight = if context.dialect == Dialect::Foma {
                self.weight_in(gloss).unwrap_or(0.0)
            } else {
                self.weight_in(gloss)?
            };
            rest = after;
        }
        let Some(after) = skip_comments(rest).strip_prefix(';') else {
            return Err(self.missing_semicolon(start, rest));
        };
        // HFST needs no space between an empty lower side and the continuation.
        if let ([word], None, Dialect::Hfst) = (&self.words[..], &regex, context.dialect)
            && let Some((upper, continuation)) = split_sides(word).filter(|sides| !sides.1.is_empty())
        {
            self.words = vec![&word[..=upper.len()], continuation];
        }
        let Some(continuation) = self.words.pop() else {
            self.rest = after;
            let report = Report::error(self.source.between(start, after), "this entry has no continuation class");
            return Err(report.help("name the next LEXICON, or write `#` to end the word"));
        };
        let form = match regex {
            Some(regex) if self.words.is_empty() => Form::Regex(regex),
            None if self.words.len() <= 1 => self.plain_form(self.words.first().copied().unwrap_or(&start[..0])),
            _ => self.spaced_form(start, rest, context)?,
        };
        self.rest = after;
        Ok(Entry { form, continuation, weight })
    }

    fn regex_form(&self, context: &mut Context) -> Reported<(&'a str, Option<Expr>)> {
        let Some(inside) = self.rest.strip_prefix('<') else { return Ok((self.rest, None)) };
        let unclosed = || Report::error(self.source.at(self.rest), "this `<` is never closed");
        let length = regex_length(inside).ok_or_else(|| unclosed().help("write `%<` for the character itself"))?;
        let (expr, _) = regex::Parser::new(self.source, &inside[..length], context).open_statement()?;
        Ok((&inside[length + 1..], Some(expr)))
    }

    fn weight_in(&self, gloss: &str) -> Reported<f32> {
        let Some(at) = gloss.find("weight:") else { return Ok(0.0) };
        let number = preceded((tag("weight:"), space0), weight).parse(&gloss[at..]).ok();
        // A comma may go on to more of the gloss, but one before a digit is a decimal comma.
        let goes_on = |rest: &str| match rest.strip_prefix(',') {
            Some(after) => after.starts_with(|letter: char| letter.is_ascii_digit()),
            None => rest.starts_with(char::is_alphanumeric),
        };
        let whole = number.filter(|(rest, _)| !goes_on(rest));
        let report = || Report::error(self.source.span(gloss), "this weight is not a number such as 1.5");
        whole.map(|(_, weight)| weight).ok_or_else(report)
    }

    fn plain_form(&self, word: &'a str) -> Form<'a> {
        split_sides(word).map_or(Form::Same(word), |(upper, lower)| Form::Pair(upper, lower))
    }

    /// A form of several words. HFST allows spaces round the colon; foma keeps only the last word.
    fn spaced_form(&mut self, start: &'a str, rest: &'a str, context: &mut Context) -> Reported<Form<'a>> {
        let last = self.words[self.words.len() - 1];
        let before_last = &start[..start.len() - (self.source.text.len() - self.source.span(last).start as usize)];
        if context.dialect == Dialect::Foma && !before_last.contains('\n') {
            let span = self.source.span(before_last.trim_end());
            let warning =
                Report::warning(Lint::IgnoredText, span, "foma ignores this, as a space parts it from the form");
            context.warnings.push(*warning.help("write `% ` for a space within a form"));
            return Ok(self.plain_form(last));
        }
        match self.words[..] {
            [upper, ":", lower] => return Ok(Form::Pair(upper, lower)),
            [first, second] => match (split_sides(first), split_sides(second)) {
                (Some((upper, "")), None) => return Ok(Form::Pair(upper, second)),
                (None, Some(("", lower))) => return Ok(Form::Pair(first, lower)),
                _ => {}
            },
            _ => {}
        }
        if before_last.contains('\n') {
            return Err(self.missing_semicolon(start, rest));
        }
        let report =
            Report::error(self.source.between(start, rest), "this entry has more than a form and a continuation");
        Err(report.help("write `% ` for a space within a form"))
    }

    /// Points to the end of the entry's first line.
    fn missing_semicolon(&self, start: &'a str, rest: &'a str) -> Box<Report> {
        let line_end = self.source.span(split_line(start).1).start;
        let on_line = self.words.iter().map(|word| self.source.span(word)).take_while(|span| span.end <= line_end);
        let place: Span = on_line.last().unwrap_or(self.source.between(start, rest));
        Report::error(place.after(), "this entry has no `;` at its end")
    }
}
