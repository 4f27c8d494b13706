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
    pub id: String,
    /// Its type, such as `standard`.
    pub kind: String,
    pub entries: Vec<Entry>,
}

#[derive(Clone, Copy, PartialEq, Hash)]
pub enum Restriction {
    None,
    OnlyAnalysed,
    OnlyGenerated,
}

pub struct Entry {
    pub items: Range<usize>,
    /// Which ways its `r` leaves it.
    pub is_analysed: bool,
    pub is_generated: bool,
    /// Few entries have any.
    pub names: Option<Box<Selection>>,
    pub weight: f32,
    pub span: Span,
}

/// The attributes `alt`, `v`, `vl` and `vr` of an entry, or the names that are wanted of those.
#[derive(Clone, Default, Hash)]
pub struct Selection {
    pub alternative: Option<String>,
    pub variant: Option<String>,
    pub left_variant: Option<String>,
    pub right_variant: Option<String>,
}

impl Entry {
    /// Whether an attribute is missing, or lists the name that is `wanted` of it.
    pub fn fits(&self, wanted: &Selection, attribute: fn(&Selection) -> &Option<String>) -> bool {
        let Some(names) = self.names.as_deref().and_then(|names| attribute(names).as_ref()) else { return true };
        attribute(wanted).as_ref().is_some_and(|wanted| names.split(' ').any(|name| name == wanted))
    }

    /// `None` if it is left out. Unless a variant is wanted, all are.
    pub fn restriction(&self, wanted: &Selection) -> Option<Restriction> {
        let fits_variant = wanted.variant.is_none() || self.fits(wanted, |names| &names.variant);
        self.restriction_if(wanted, true).filter(|_| fits_variant)
    }

    /// The same without regard to `v`. It is not generated unless it `may_be_generated`.
    pub fn restriction_if(&self, wanted: &Selection, may_be_generated: bool) -> Option<Restriction> {
        let is_analysed = self.is_analysed && self.fits(wanted, |names| &names.right_variant);
        let is_generated = may_be_generated && self.is_generated && self.fits(wanted, |names| &names.left_variant);
        match (is_analysed, is_generated) {
            _ if !self.fits(wanted, |names| &names.alternative) => None,
            (true, true) => Some(Restriction::None),
            (true, false) => Some(Restriction::OnlyAnalysed),
            (false, true) => Some(Restriction::OnlyGenerated),
            (false, false) => None,
        }
    }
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
    /// The character that an element such as `<j/>` stands for.
    Sign(char),
    /// By its place in `Dictionary::tags`.
    Tag(u32),
}
