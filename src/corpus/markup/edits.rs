//! Carries changes to the running text back into its source.

use std::ops::Range;

use super::extract::{Extract, Kind, Syntax};
use crate::text::write::{Stretch, leads_to_next, leans_on_next};

/// A part of the text, and what takes its place.
pub struct Edit {
    pub range: Range<usize>,
    pub replacement: String,
}

/// Writes the source with the edits, which are in order. A word that is replaced by nothing takes a space along.
pub fn write_edited(extract: &Extract, edits: &[Edit], output: &mut Vec<u8>) {
    let mut editor = Editor { extract, edited: String::new(), copied: 0, has_deleted: false };
    let mut done = 0;
    for Edit { range, replacement } in edits {
        let range = range.start.max(done)..range.end;
        let (range, replacement) = match replacement.as_str() {
            "" => (with_a_space(extract, range, done), ""),
            replacement => differing_part(&extract.text, range, replacement),
        };
        done = range.end;
        editor.replace(range, replacement);
        if editor.has_deleted {
            editor.drop_what_is_emptied();
        }
    }
    editor.copy_until(extract.source.len());
    output.extend_from_slice(editor.edited.as_bytes());
}

fn stretch_at(extract: &Extract, offset: usize) -> usize {
    extract.stretches.partition_point(|stretch| stretch.text.end <= offset)
}

/// A space beyond a mark stays, since `a *the cat*` must not become `a* cat*`.
fn with_a_space(extract: &Extract, range: Range<usize>, done: usize) -> Range<usize> {
    let places = extract.places();
    let is_seamless = |at: usize| places.end(at) == places.start(at);
    let is_space = |at: usize| {
        extract.text.as_bytes().get(at) == Some(&b' ') && extract.kinds[stretch_at(extract, at)] != Kind::Fixed
    };
    if leans_on_next(&extract.text[range.end..]) {
        range
    } else if range.start > done && is_space(range.start - 1) && is_seamless(range.start) {
        range.start - 1..range.end
    } else if is_space(range.end)
        && is_seamless(range.end)
        && !extract.source[..places.start(range.start)].ends_with('`')
        && (range.start == done || leads_to_next(&extract.text.as_bytes()[..range.start]))
    {
        range.start..range.end + 1
    } else {
        range
    }
}

/// What both begin and end with stays where it is, and so do the tags and entities within that. The part is never
/// empty unless the replacement is, so that there is a place for it.
fn differing_part<'r>(text: &str, range: Range<usize>, new: &'r str) -> (Range<usize>, &'r str) {
    fn shared(a: impl Iterator<Item = char>, b: impl Iterator<Item = char>) -> usize {
        a.zip(b).take_while(|(a, b)| a == b).map(|(letter, _)| letter.len_utf8()).sum()
    }
    let old = &text[range.clone()];
    let mut start = shared(old.chars(), new.chars());
    let mut end = shared(old[start..].chars().rev(), new[start..].chars().rev());
    if start + end == old.len() && old != new {
        match old[..start].chars().next_back() {
            Some(letter) => start -= letter.len_utf8(),
            None => end -= old.chars().next().map_or(0, char::len_utf8),
        }
    }
    (range.start + start..range.end - end, &new[start..new.len() - end])
}

struct Editor<'a> {
    extract: &'a Extract<'a>,
    edited: String,
    /// How much of the source has been dealt with.
    copied: usize,
    /// Whether the last edit took text out of Markdown, so that what follows may now begin its line.
    has_deleted: bool,
}

impl Editor<'_> {
    fn copy_until(&mut self, end: usize) {
        let end = end.max(self.copied);
        let mut kept = &self.extract.source[self.copied..end];
        self.copied = end;
        if !kept.is_empty() && std::mem::take(&mut self.has_deleted) && begins_line(&self.edited) {
            let (blanks, rest) = kept.split_at(kept.len() - kept.trim_start_matches(' ').len());
            let onward = &self.extract.source[end - rest.len()..];
            if let Some(mark) = block_mark(onward).filter(|&mark| mark < rest.len()) {
                self.edited.extend([blanks, &rest[..mark], "\\"]);
                kept = &rest[mark..];
            } else if may_open_block(onward) {
                // A backslash would spoil a tag or a link. No block begins after an entity.
                self.edited.push_str("&#32;");
            }
        }
        self.edited.push_str(kept);
    }

    /// In Markdown, marks of emphasis round nothing may be a rule or a fence, and an empty line ends its paragraph.
    fn drop_what_is_emptied(&mut self) {
        let source = self.extract.source;
        let pairs = self.edited.bytes().rev().zip(source[self.copied..].bytes());
        let marks = pairs.take_while(|&(opening, closing)| opening == closing && b"*_~".contains(&opening)).count();
        self.edited.truncate(self.edited.len() - marks);
        self.copied += marks;
        let line = self.edited.trim_end_matches([' ', '\t', '>']);
        let is_first_in_line = line.is_empty() || line.ends_with('\n');
        if (is_first_in_line || self.edited.ends_with(' ')) && source[self.copied..].starts_with(' ') {
            self.copied += 1;
        }
        let rest = source[self.copied..].trim_start_matches([' ', '\t']);
        let Some(mut next) = rest.strip_prefix('\n').or_else(|| rest.strip_prefix("\r\n")) else { return };
        // A mark at the end of a line opens no emphasis.
        let before_marks = self.edited.trim_end_matches(['*', '_', '~']);
        if before_marks.len() < self.edited.len() && before_marks.chars().next_back().is_none_or(char::is_whitespace) {
            self.copied = source.len() - next.trim_start_matches([' ', '\t', '>']).len();
            return;
        }
        let indent = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
        let has_more_lines = indent(next) > self.edited.lines().next_back().map_or(0, indent);
        // An empty item would underline the line before it. It stays only if more lines belong to it.
        let is_empty_item =
            matches!(self.edited.lines().next_back().map(str::trim), Some("-" | "*" | "+")) && !has_more_lines;
        if is_first_in_line || is_empty_item {
            self.edited.truncate(self.edited.rfind('\n').map_or(0, |at| at + 1));
            let underline = next.split_inclusive('\n').next().filter(|line| is_underline(line.trim()));
            let has_no_title = self.edited.lines().next_back().is_none_or(|line| line.trim().is_empty());
            next = &next[underline.filter(|_| has_no_title && is_first_in_line).map_or(0, str::len)..];
            self.copied = source.len() - next.len();
            self.has_deleted = false;
        }
    }

    /// The replacement goes where the range begins. The markup within the range stays.
    fn replace(&mut self, range: Range<usize>, mut replacement: &str) {
        let extract = self.extract;
        let stretches = extract.stretches.iter().zip(&extract.kinds).skip(stretch_at(extract, range.start));
        let touched = stretches.take_while(|(stretch, _)| stretch.text.start < range.end);
        let is_fixed_word = |(stretch, kind): (&Stretch, &Kind)| {
            *kind == Kind::Fixed && !extract.text[stretch.text.clone()].trim().is_empty()
        };
        if range.is_empty() || touched.clone().any(is_fixed_word) {
            return;
        }
        let entities = touched.clone().filter(|(_, kind)| matches!(kind, Kind::Entity(_)));
        let entities = Vec::from_iter(
            entities.map(|(entity, _)| (&extract.text[entity.text.clone()], &extract.source[entity.source.clone()])),
        );
        let places = extract.places();
        for (stretch, &kind) in touched {
            let (Kind::Literal(syntax) | Kind::Entity(syntax)) = kind else { continue };
            self.copy_until(places.start(stretch.text.start.max(range.start)));
            self.copied = self.copied.max(places.end(stretch.text.end.min(range.end)));
            self.has_deleted = replacement.is_empty() && syntax == Syntax::Markdown;
            for letter in std::mem::take(&mut replacement).chars() {
                match entities.iter().find(|(meaning, _)| meaning.starts_with(letter)) {
                    Some((_, written)) => self.edited.push_str(written),
                    None => push_as_text(letter, syntax, &mut self.edited),
                }
            }
        }
    }
}

fn is_underline(line: &str) -> bool {
    !line.is_empty() && ['=', '-'].iter().any(|&mark| line.chars().all(|letter| letter == mark))
}

/// Whether the last line has only the marks of quotes and lists so far.
fn begins_line(edited: &str) -> bool {
    let before = edited.trim_end_matches(|mark: char| " \t>-+*.)".contains(mark) || mark.is_ascii_digit());
    before.is_empty() || before.ends_with(['\n', '\r'])
}

/// Where `text` has the mark that would make a heading, a quote or an item of it at the start of a line.
fn block_mark(text: &str) -> Option<usize> {
    let digits = text.len() - text.trim_start_matches(|digit: char| digit.is_ascii_digit()).len();
    let marks: &[char] = if digits > 0 { &['.', ')'] } else { &['#', '-', '+', '*', '='] };
    let after = text[digits..].trim_start_matches(marks);
    let is_mark = digits + after.len() < text.len() && after.chars().next().is_none_or(char::is_whitespace);
    (is_mark || text.starts_with('>')).then_some(digits)
}

/// Whether `text` at the start of a line may be a fence, a block of HTML, the edge of a table, or the definition of a link.
fn may_open_block(text: &str) -> bool {
    let is_definition = || text.starts_with('[') && text.split_once(']').is_some_and(|(_, rest)| rest.starts_with(':'));
    ["```", "~~~", "$$", "<", "|"].iter().any(|start| text.starts_with(start)) || is_definition()
}

fn push_as_text(letter: char, syntax: Syntax, output: &mut String) {
    match (syntax, letter) {
        (Syntax::Element, '&') => output.push_str("&amp;"),
        (Syntax::Element, '<') => output.push_str("&lt;"),
        (Syntax::Element, '>') => output.push_str("&gt;"),
        // The section ends and begins again, so that no `]]>` can come about.
        (Syntax::CharacterData, '>') => output.push_str("]]><![CDATA[>"),
        (Syntax::CharacterData, ']') => output.push_str("]]]><![CDATA["),
        (Syntax::Markdown, '\n') => output.push_str("&#10;"),
        (Syntax::Markdown, '\r') => output.push_str("&#13;"),
        (Syntax::Markdown, '.' | '-' | '+' | ':') if output.ends_with(char::is_alphabetic) => output.push(letter),
        (Syntax::Markdown, _) if letter.is_ascii_punctuation() && !"'\",;?/%@".contains(letter) => {
            output.extend(['\\', letter]);
        }
        _ => output.push(letter),
    }
}
