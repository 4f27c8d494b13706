//! Word lists, tables and the other kinds of file that hold networks, into the plan.

use super::Session;
use super::entries::{Entries, Link};
use super::files::{Content, Text};
use super::plan::{Fingerprint, NodeId};
use crate::Dialect;
use crate::automaton::Symbol;
use crate::diagnostic::{Lint, Report, Reported, Source, Span};
use crate::interop::{att, prolog};
use crate::syntax::regex::{self, FileFormat};
use crate::syntax::{table, unescape};

impl Session<'_> {
    /// The networks in a file that a script or an expression names.
    pub(super) fn read(&mut self, format: FileFormat, name: &str, span: Span) -> Reported<Vec<NodeId>> {
        match self.open_for_script(name, span)? {
            Content::Nets(nets, _) => Ok(nets.into_iter().map(|(_, node)| node).collect()),
            Content::Text(text) => self.within(&text, span, |session| session.text_as(format, &text)),
        }
    }

    pub(super) fn text_as(&mut self, format: FileFormat, text: &Text) -> Reported<Vec<NodeId>> {
        let source = text.source();
        let fsts = match format {
            FileFormat::Att => att::read(source, &mut self.plan.symbols, self.script.variable("att-epsilon"))?,
            FileFormat::Prolog => prolog::read(source, &mut self.plan.symbols)?,
            FileFormat::Text | FileFormat::SpacedText => {
                return Ok(vec![self.script_text(format, source, source.text)]);
            }
            FileFormat::Regex => return Ok(vec![self.regex_file(source)?]),
            FileFormat::Lexc if self.dialect == Dialect::Foma => {
                return Ok(vec![self.lexc(std::slice::from_ref(text))]);
            }
            FileFormat::Lexc => return Ok(vec![self.isolated(|session| session.lexc(std::slice::from_ref(text)))]),
            FileFormat::Binary => {
                return Err(Report::error(text.start(), "this is text, where a compiled network was expected"));
            }
        };
        Ok(fsts.into_iter().map(|fst| self.plan.given(fst, text.start())).collect())
    }

    fn regex_file(&mut self, source: Source) -> Reported<NodeId> {
        let (expr, rest) = self.parse(|context| regex::Parser::new(source, source.text, context).statement(true))?;
        let rest = rest.trim_start_matches(|letter: char| letter == ';' || letter.is_ascii_whitespace());
        if let Some(more) = self.parse(|context| regex::Parser::new(source, rest, context).first_span()) {
            let report = Report::error(more, "a regex file holds one expression, and here is a second");
            return Err(report.help("join them with `|` or `.o.`"));
        }
        Ok(self.regex(&expr))
    }

    fn finish_list(&mut self, list: Entries, kind: &str, source: Source, text: &str) -> NodeId {
        self.plan_entries(list, 0, Fingerprint::of((kind, text)), source.span(&text[..0]))
    }

    pub(super) fn word_list(&mut self, text: &Text) -> NodeId {
        let mut list = self.no_entries();
        for word in table::words(&text.content) {
            let letters = self.plan.symbols.letters(word);
            list.add_pair(&letters, &letters, Link::word(0.0, Some(text.source().span(word))));
        }
        self.finish_list(list, "words", text.source(), &text.content)
    }

    pub(super) fn table(&mut self, text: &Text) -> NodeId {
        let mut list = self.no_entries();
        for row in table::rows(text.source()) {
            let Some(row) = self.recover(row) else { continue };
            let symbols = &mut self.plan.symbols;
            let mut upper = symbols.letters(row.lemma);
            upper.extend(row.tags.iter().map(|tag| symbols.intern(&format!("+{tag}"))));
            list.add_pair(
                &upper,
                &symbols.letters(row.form),
                Link::word(row.weight, Some(text.source().span(row.line))),
            );
        }
        self.finish_list(list, "table", text.source(), &text.content)
    }

    /// The words of `read text` or `read spaced-text`.
    pub(super) fn script_text(&mut self, format: FileFormat, source: Source, text: &str) -> NodeId {
        let is_spaced = format == FileFormat::SpacedText;
        let mut list = self.no_entries();
        let mut lines = text.lines();
        while let Some(line) = lines.find(|line| !line.is_empty()) {
            if !is_spaced && line.contains(':') {
                let message = "a colon is a character here in foma, and makes a pair in HFST";
                self.report(Report::warning(Lint::Dialect, source.span(line), message));
            }
            let (upper, lower) = match self.dialect {
                Dialect::Foma if is_spaced => {
                    let below = lines.next().filter(|line| !line.is_empty()).unwrap_or(line);
                    (self.spaced_symbols(line), self.spaced_symbols(below))
                }
                Dialect::Foma => (self.plan.symbols.letters(line), self.plan.symbols.letters(line)),
                _ => self.paired_symbols(line, is_spaced),
            };
            list.add_pair(&upper, &lower, Link::word(0.0, Some(source.span(line))));
        }
        self.finish_list(list, if is_spaced { "spaced" } else { "text" }, source, text)
    }

    fn spaced_symbols(&mut self, line: &str) -> Vec<Symbol> {
        let symbol = |word| match word {
            "0" => Symbol::EPSILON,
            "%0" => self.plan.symbols.letter('0'),
            _ => self.plan.symbols.intern(word),
        };
        line.split_ascii_whitespace().map(symbol).collect()
    }

    /// HFST's reading, in which a colon pairs the symbols beside it.
    fn paired_symbols(&mut self, line: &str, is_spaced: bool) -> (Vec<Symbol>, Vec<Symbol>) {
        let symbols = &mut self.plan.symbols;
        if is_spaced {
            let sides =
                |word| str::split_once(word, ':').filter(|(a, b)| !a.is_empty() && !b.is_empty() && !a.ends_with('\\'));
            let mut side = |name| att::symbol(&unescape(name, '\\'), symbols);
            let pairs = line.split_ascii_whitespace().map(|word| sides(word).unwrap_or((word, word)));
            return pairs.map(|(upper, lower)| (side(upper), side(lower))).unzip();
        }
        let (mut upper, mut lower) = (Vec::new(), Vec::<Symbol>::new());
        let mut letters = line.chars().peekable();
        while let Some(letter) = letters.next() {
            match (letter, lower.last_mut(), letters.peek()) {
                (':', Some(last), Some(_)) => *last = symbols.letter(letters.next().unwrap_or(letter)),
                _ => {
                    let letter = if letter == '\\' { letters.next().unwrap_or(letter) } else { letter };
                    upper.push(symbols.letter(letter));
                    lower.push(symbols.letter(letter));
                }
            }
        }
        (upper, lower)
    }
}
