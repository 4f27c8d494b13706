//! A dictionary as it is written.

use std::ops::Range;

use hashbrown::DefaultHashBuilder;
use indexmap::IndexMap;

use crate::diagnostic::Span;

#[derive(Default)]
pub struct Dictionary {
    /// The characters that words are made of.
    pub alphabet: String,
    /// By name, without the angle brackets.
    pub tags: IndexMap<String, Tag, DefaultHashBuilder>,
    /// A paradigm uses only those before it.
    pub paradigms: IndexMap<String, Paradigm, DefaultHashBuilder>,
    pub sections: Vec<Section>,
    /// The items of all entries, and the sides of all pairs.
    pub items: Vec<Item>,
    pub atoms: Vec<Atom>,
}

#[derive(Default)]
pub struct Tag {
    pub declaration: Option<Span>,
    pub first_use: Option<Span>,
}

pub struct Paradigm {
    pub span: Span,
    pub is_used: bool,
    pub entries: Vec<Entry>,
}

pub struct Section {
    /// Its type, such as `standard`.
    pub kind: String,
    pub entries: Vec<Entry>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Restriction {
    None,
    OnlyAnalysed,
    OnlyGenerated,
}

pub struct Entry {
    pub items: Range<usize>,
    pub restriction: Restriction,
    /// The attributes `alt` and `v`.
    pub alternative: Option<Box<str>>,
    pub variant: Option<Box<str>>,
    pub weight: f32,
    pub span: Span,
}

pub enum Item {
    /// Ranges of `Dictionary::atoms`.
    Pair {
        form: Range<usize>,
        analysis: Range<usize>,
    },
    /// By its place in `Dictionary::paradigms`.
    Paradigm(usize),
    Pattern(Box<str>, Span),
}

#[derive(Clone, Copy)]
pub enum Atom {
    Letter(char),
    /// By its place in `Dictionary::tags`.
    Tag(u32),
}
