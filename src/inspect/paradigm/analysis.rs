//! Cuts an analysis into text and tags, a symbol at a time, so that a search can give up on one that it has only begun.

use std::ops::Range;

/// Longer "tags" are text after a stray mark.
const LONGEST_SPELT_TAG: usize = 200;

/// Whether a symbol of a model is a tag. Others of several characters, such as `ch` and `{A}`, are letters.
pub fn is_tag_symbol(symbol: &str) -> bool {
    let is_glossed =
        symbol.starts_with(['^', '_', '=', '|', '.', '-', ':', '/']) && symbol.contains(char::is_uppercase);
    let is_marked = symbol.starts_with(['+', '<', '[']) || symbol.ends_with('+');
    (is_marked || is_glossed) && symbol.chars().nth(1).is_some()
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Text,
    Tag,
    /// A tag that is spelt letter by letter, and is not finished yet.
    OpenTag,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Piece<'a> {
    Text(&'a str),
    /// With its marks.
    Tag(&'a str),
}

#[derive(Clone, Default)]
pub struct Analysis {
    pub text: String,
    pieces: Vec<(Kind, Range<usize>)>,
}

impl Analysis {
    pub fn push(&mut self, symbol: &str) {
        if let Some(open) = self.open_tag() {
            let closer = match open.as_bytes()[0] {
                b'<' => Some('>'),
                b'[' => Some(']'),
                _ => None,
            };
            let ends_before =
                closer.is_none() && (is_tag_symbol(symbol) || symbol.starts_with(['+', '#', '<', '[', ' ']));
            if !ends_before && open.len() < LONGEST_SPELT_TAG {
                let is_closed = closer.is_some_and(|closer| symbol.ends_with(closer));
                return self.extend_last(symbol, if is_closed { Kind::Tag } else { Kind::OpenTag });
            }
            self.finish();
        }
        // In Apertium's notation, `+` joins a second lemma.
        let joins = symbol == "+" && self.text.ends_with('>');
        match symbol {
            "<" | "[" | "+" if !joins => self.begin(symbol, Kind::OpenTag),
            _ if is_tag_symbol(symbol) => self.begin(symbol, Kind::Tag),
            _ => self.push_text(symbol),
        }
    }

    /// Whatever it looks like.
    pub fn push_text(&mut self, symbol: &str) {
        self.finish();
        match self.pieces.last() {
            Some((Kind::Text, _)) => self.extend_last(symbol, Kind::Text),
            _ => self.begin(symbol, Kind::Text),
        }
    }

    /// Ends a tag such as `+Pl`, which has no closing mark. What lacks its name or its closing bracket is text.
    pub fn finish(&mut self) {
        let Some(open) = self.open_tag() else { return };
        let kind = if open.starts_with('+') && open.len() > 1 { Kind::Tag } else { Kind::Text };
        self.extend_last("", kind);
    }

    pub fn open_tag(&self) -> Option<&str> {
        self.pieces.last().filter(|(kind, _)| *kind == Kind::OpenTag).map(|(_, range)| &self.text[range.clone()])
    }

    /// The finished ones, each with the offset at which it begins.
    pub fn pieces(&self) -> impl Iterator<Item = (usize, Piece<'_>)> {
        self.pieces.iter().filter_map(|(kind, range)| match kind {
            Kind::Text => Some((range.start, Piece::Text(&self.text[range.clone()]))),
            Kind::Tag => Some((range.start, Piece::Tag(&self.text[range.clone()]))),
            Kind::OpenTag => None,
        })
    }

    pub fn tags(&self) -> impl Iterator<Item = &str> {
        self.pieces().filter_map(|(_, piece)| if let Piece::Tag(tag) = piece { Some(tag) } else { None })
    }

    fn begin(&mut self, symbol: &str, kind: Kind) {
        self.pieces.push((kind, self.text.len()..self.text.len()));
        self.extend_last(symbol, kind);
    }

    fn extend_last(&mut self, symbol: &str, kind: Kind) {
        self.text.push_str(symbol);
        if let Some(last) = self.pieces.last_mut() {
            *last = (kind, last.1.start..self.text.len());
        }
    }
}
