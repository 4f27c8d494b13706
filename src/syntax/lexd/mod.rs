//! Lexicons and patterns in the lexd language, which goes line by line.

mod entry;
mod pattern;

use nom::Parser;
use nom::character::complete::char;
use nom::combinator::opt;

pub use entry::{Regex, Segment, Spelling};
pub use pattern::{Atom, Column, Filter, Item, Line};

use crate::diagnostic::{Report, Reported, Source};
use pattern::{column_number, name};

#[derive(Default)]
pub struct Tree<'a> {
    /// The lines of `PATTERNS` have the empty name.
    pub patterns: Vec<(&'a str, Line<'a>)>,
    pub lexicons: Vec<Lexicon<'a>>,
    pub aliases: Vec<Alias<'a>>,
}

/// A copy of a lexicon, as it is at that line.
pub struct Alias<'a> {
    pub original: &'a str,
    pub copy: &'a str,
    /// How many of the tree's `lexicons` come before it.
    pub blocks_before: usize,
}

pub struct Lexicon<'a> {
    pub name: &'a str,
    pub columns: usize,
    /// Entry after entry, each with `columns` segments.
    pub segments: Vec<Segment<'a>>,
}

enum Block<'a> {
    None,
    Pattern(&'a str),
    /// With the tags that its entries have unless they say otherwise.
    Lexicon(Vec<&'a str>),
}

fn without_comment(line: &str) -> &str {
    let mut end = 0;
    let mut letters = line.char_indices();
    while let Some((at, letter)) = letters.next() {
        match letter {
            '#' => break,
            '\\' => end = letters.next().map_or(line.len(), |(at, escaped)| at + escaped.len_utf8()),
            _ if entry::is_gap(letter) => {}
            _ => end = at + letter.len_utf8(),
        }
    }
    line[..end].trim_start_matches(entry::is_gap)
}

/// The grammar as far as it could be read, and the errors in the rest.
pub fn parse(source: Source<'_>) -> (Tree<'_>, Vec<Report>) {
    let mut grammar = Tree::default();
    let mut errors = Vec::new();
    let mut block = Block::None;
    for line in source.text.lines().map(without_comment).filter(|line| !line.is_empty()) {
        errors.extend(read_line(source, line, &mut block, &mut grammar).err().map(|error| *error));
    }
    (grammar, errors)
}

fn read_line<'a>(source: Source<'a>, line: &'a str, block: &mut Block<'a>, grammar: &mut Tree<'a>) -> Reported<()> {
    let (keyword, rest) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
    let malformed = |form: &str| Report::error(source.span(line), format!("expected `{form}`"));
    let whole_name = |text: &'a str| name(text.trim()).ok().filter(|(rest, _)| rest.is_empty()).map(|(_, name)| name);
    match (keyword, &*block) {
        ("PATTERNS", _) if rest.is_empty() => *block = Block::Pattern(""),
        ("PATTERN", _) => *block = Block::Pattern(whole_name(rest).ok_or_else(|| malformed("PATTERN Name"))?),
        ("ALIAS", _) => {
            let names = rest.trim().split_once(char::is_whitespace);
            let names = names.and_then(|(old, new)| Some((whole_name(old)?, whole_name(new)?)));
            let (original, copy) = names.ok_or_else(|| malformed("ALIAS Lexicon NewName"))?;
            grammar.aliases.push(Alias { original, copy, blocks_before: grammar.lexicons.len() });
        }
        ("LEXICON", _) => {
            let one_sided = opt((char(':'), entry::tags));
            let heading = (name, opt(column_number), opt(entry::tags), one_sided).parse(rest.trim());
            let Ok(("", (name, columns @ (None | Some(1..)), tags, more_tags))) = heading else {
                return Err(malformed("LEXICON Name(columns)[tags]"));
            };
            grammar.lexicons.push(Lexicon { name, columns: columns.unwrap_or(1), segments: Vec::new() });
            *block = Block::Lexicon(tags.into_iter().chain(more_tags.map(|(_, tags)| tags)).flatten().collect());
        }
        (_, Block::Pattern(name)) => grammar.patterns.push((name, pattern::line(source, line)?)),
        (_, Block::Lexicon(default_tags)) => {
            let segments = entry::segments(source, line, default_tags)?;
            let lexicon = grammar.lexicons.last_mut().expect("a lexicon block has its lexicon");
            if segments.len() != lexicon.columns {
                let message =
                    format!("this entry has {} parts, and `{}` has {}", segments.len(), lexicon.name, lexicon.columns);
                return Err(Report::error(source.span(line), message).help("write `\\ ` for a space within a part"));
            }
            lexicon.segments.extend(segments);
        }
        (_, Block::None) => return Err(malformed("PATTERNS`, `PATTERN Name` or `LEXICON Name")),
    }
    Ok(())
}
