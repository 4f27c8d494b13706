//! The prefixes in groups that behave alike, and the groups that fit the front of a word.

use hashbrown::DefaultHashBuilder;
use indexmap::{IndexMap, IndexSet};

use super::endings::{ListId, can_strip};
use super::labels::tag_fields;
use super::memo::LetterMemo;
use crate::support::interner::SliceInterner;
use crate::syntax::hunspell::{Affix, AffixFile, Condition, EDGE, Flag, FlagSet};

/// All that matters of a prefix once it has been read.
#[derive(PartialEq, Eq, Hash)]
pub struct Group<'a> {
    pub class: Flag,
    pub is_cross: bool,
    pub flags: FlagSet,
    pub strip: &'a str,
    condition: &'a Condition,
    pub tags: Vec<(&'a str, &'a str)>,
    /// Its letters, as far as they count towards the shortest part of a compound.
    pub length: usize,
}

/// The start of a word without its prefix. A condition is about the word with its suffixes, so a short stem may not
/// settle it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Front {
    /// With the groups that fit. The word is long enough for a compound too.
    Settled(ListId),
    /// With the number of its text.
    Short(usize),
}

pub struct Prefixes<'a> {
    pub groups: IndexMap<Group<'a>, Vec<Affix<'a>>, DefaultHashBuilder>,
    pub lists: SliceInterner<u32>,
    may_strip_all: bool,
    shortest_part: usize,
    short_texts: IndexSet<String, DefaultHashBuilder>,
    fitting: LetterMemo<(), ListId>,
    letters: Vec<char>,
}

impl<'a> Prefixes<'a> {
    pub fn new(file: &'a AffixFile<'a>, shortest_part: usize) -> Self {
        let mut groups: IndexMap<Group, Vec<Affix>, _> = IndexMap::default();
        let mut add = |inner: &'a Affix<'a>, whole: Affix<'a>, outer_description: &'a str| {
            let group = Group {
                class: inner.class,
                is_cross: whole.is_cross,
                flags: whole.flags,
                strip: inner.strip,
                condition: &inner.condition,
                tags: tag_fields(outer_description).chain(tag_fields(inner.description)).collect(),
                length: whole.append.chars().count().min(shortest_part),
            };
            groups.entry(group).or_default().push(whole);
        };
        for inner in &file.prefixes {
            add(inner, inner.clone(), "");
            for outer in file.prefixes.iter().filter(|_| file.settings.has_twofold_prefixes) {
                if let Some(both) = twofold(file, outer, inner) {
                    add(inner, both, outer.description);
                }
            }
        }
        Prefixes {
            groups,
            lists: SliceInterner::default(),
            may_strip_all: file.settings.strips_whole_words,
            shortest_part,
            short_texts: IndexSet::default(),
            fitting: LetterMemo::default(),
            letters: Vec::new(),
        }
    }

    pub fn group(&self, number: u32) -> &Group<'a> {
        self.groups.get_index(number as usize).expect("the number comes from a list of groups").0
    }

    pub fn front_of(&mut self, text: &str) -> Front {
        let mut seen = self.shortest_part;
        let groups = self.fitting(text, &mut seen);
        if seen < self.letters.len() {
            Front::Settled(groups)
        } else {
            Front::Short(self.short_texts.insert_full(text.to_owned()).0)
        }
    }

    pub fn extended(&mut self, front: Front, more: &str) -> Front {
        match front {
            Front::Short(number) if !more.is_empty() => self.front_of(&(self.short_texts[number].clone() + more)),
            _ => front,
        }
    }

    /// For a word that has come to its end: the groups that fit, and its length as `Group::length` counts it.
    pub fn settle(&mut self, front: Front) -> (ListId, usize) {
        match front {
            Front::Settled(groups) => (groups, usize::MAX / 2),
            Front::Short(number) => {
                let text = self.short_texts[number].clone();
                (self.fitting(&text, &mut 0), text.chars().count())
            }
        }
    }

    fn fitting(&mut self, text: &str, all_seen: &mut usize) -> ListId {
        self.letters.clear();
        self.letters.extend(text.chars().chain([EDGE]));
        let letters = &self.letters;
        if let Some(known) = self.fitting.get(&(), letters, all_seen) {
            return known;
        }
        let mut seen = 0;
        let mut fits = |group: &Group| {
            group.condition.holds(letters, &mut seen)
                && can_strip(group.strip.chars(), letters, self.may_strip_all, &mut seen)
        };
        let numbers: Vec<u32> =
            self.groups.keys().zip(0..).filter(|(group, _)| fits(group)).map(|(_, number)| number).collect();
        let list = self.lists.intern(&numbers);
        self.fitting.insert((), &letters[..seen], list);
        *all_seen = seen.max(*all_seen);
        list
    }
}

/// Two prefixes as one. The condition of the outer is tested as far as the inner reaches.
fn twofold<'a>(file: &AffixFile, outer: &Affix<'a>, inner: &Affix<'a>) -> Option<Affix<'a>> {
    let rest = inner.append.strip_prefix(outer.strip).filter(|_| file.flags.has(inner.flags, outer.class))?;
    let letters: Vec<char> = inner.append.chars().chain([EDGE]).collect();
    let mut seen = 0;
    let fits = outer.condition.holds(&letters, &mut seen) || seen == letters.len();
    let append = format!("{}{rest}", outer.append).into();
    fits.then(|| Affix { append, is_cross: outer.is_cross && inner.is_cross, ..outer.clone() })
}
