//! The tags, edits and rules of a treebank, by their numbers. A *rule* is an edit with a tag.
//!
//! A *tag* is a word class with all its features. Weights are shared between tags through their *components*: the class,
//! each feature with its value, and the whole tag if it is a common one.

use super::edit::{Case, Edit, Front};
use super::map::Value;
use super::spelling::Casing;
use crate::model::binary::u32_at;

pub const COMPONENTS: usize = 128;
/// The first components are those of no tag. They say that a word has a capital, and whether its lemma has too.
pub const NO_COMPONENT: u8 = 0;
pub const KEEPS_CAPITAL: u8 = 1;
pub const LOSES_CAPITAL: u8 = 2;
pub const FIRST_OF_TAGS: u8 = 3;

/// The tag of what lies outside a sentence.
pub const EDGE: u32 = 0;

pub const NAMES: usize = 32;
pub const MOST_COMPONENTS: usize = 16;
pub const TAG_BYTES: usize = MOST_COMPONENTS + NAMES;

#[derive(Clone, Copy)]
pub struct Tag<'a> {
    /// That of its class comes first, and `NO_COMPONENT` fills the rest.
    pub listed: &'a [u8; MOST_COMPONENTS],
    /// Its component for each of the commonest names of features.
    pub by_name: &'a [u8],
}

impl<'a> Tag<'a> {
    #[inline]
    pub fn class(&self) -> u8 {
        self.listed[0]
    }

    #[inline]
    pub fn components(self) -> impl Iterator<Item = usize> + use<'a> {
        self.listed
            .iter()
            .take_while(|&&component| component != NO_COMPONENT)
            .map(|&component| usize::from(component) % COMPONENTS)
    }

    /// The sum of its components' weights. That of `NO_COMPONENT` is 0, so it need not look for their end.
    #[inline]
    pub fn weigh(self, weights: &[i16; COMPONENTS]) -> i32 {
        let weight = |&component: &u8| i32::from(weights[usize::from(component) % COMPONENTS]);
        let (usual, rare) = self.listed.split_at(MOST_COMPONENTS / 2);
        usual.iter().map(weight).sum::<i32>() + if rare[0] == NO_COMPONENT { 0 } else { rare.iter().map(weight).sum() }
    }
}

/// Values of any length: their count, the place of each, and the values.
#[derive(Clone, Copy)]
pub struct List<'a>(pub &'a [u8]);

impl<'a> List<'a> {
    pub fn len(self) -> u32 {
        u32_at(self.0, 0).unwrap_or(0).min((self.0.len() / 4) as u32)
    }

    #[inline]
    pub fn get(self, number: u32) -> Option<Value<'a>> {
        let at = (number as usize).checked_mul(4)?;
        self.0.get(u32_at(self.0, at + 4)? as usize..u32_at(self.0, at + 8)? as usize).map(Value)
    }

    pub fn write(values: &[Vec<u8>]) -> Vec<u8> {
        let mut bytes = (values.len() as u32).to_le_bytes().to_vec();
        let mut place = 4 * (values.len() + 2);
        for length in [0].into_iter().chain(values.iter().map(Vec::len)) {
            place += length;
            bytes.extend((place as u32).to_le_bytes());
        }
        values.iter().for_each(|value| bytes.extend_from_slice(value));
        bytes
    }
}

/// Of the file format. A model is always read by the rules that it was trained with.
#[derive(Clone, Copy, Default, PartialEq, PartialOrd)]
pub enum Version {
    Two,
    #[default]
    Three,
}

#[derive(Clone, Copy)]
pub struct Inventory<'a> {
    pub version: Version,
    pub casing: Casing,
    /// What stands between the parts of a compound in the treebank's lemmas, if anything does.
    pub compound_mark: Option<char>,
    tags: &'a [[u8; TAG_BYTES]],
    tag_names: List<'a>,
    edits: List<'a>,
    rules: &'a [[u8; 8]],
    /// The changes at the front that are common enough to set their words apart.
    fronts: List<'a>,
}

fn front<'a>(value: &mut Value<'a>) -> Option<Front<'a>> {
    Some(Front { kept: value.number()?, strip: value.text()?, add: value.text()? })
}

impl<'a> Inventory<'a> {
    pub fn new(bytes: &'a [u8], version: Version) -> Option<Inventory<'a>> {
        let part = |number| List(bytes).get(number).map(|value| value.0);
        Some(Inventory {
            version,
            casing: if part(0)? == [1] { Casing::Turkic } else { Casing::Usual },
            compound_mark: part(6).and_then(|mark| mark.first()).map(|&mark| char::from(mark)),
            tags: part(1)?.as_chunks().0,
            tag_names: List(part(2)?),
            edits: List(part(3)?),
            rules: part(4)?.as_chunks().0,
            fronts: List(part(5)?),
        })
    }

    pub fn tag_count(&self) -> usize {
        self.tags.len()
    }

    pub fn edit_count(&self) -> usize {
        self.edits.len() as usize
    }

    pub fn rule_count(&self) -> usize {
        self.rules.len()
    }

    #[inline]
    pub fn tag(&self, number: u32) -> Tag<'a> {
        let bytes = self.tags.get(number as usize).unwrap_or(&[0; TAG_BYTES]);
        let (listed, by_name) = bytes.split_first_chunk().expect("a tag has room for its components");
        Tag { listed, by_name }
    }

    /// Its class, and its features with `|` between them.
    pub fn tag_name(&self, number: u32) -> (&'a str, &'a str) {
        self.tag_names.get(number).and_then(|mut value| Some((value.text()?, value.text()?))).unwrap_or_default()
    }

    #[inline]
    pub fn edit(&self, number: u32) -> Option<Edit<'a>> {
        let mut value = self.edits.get(number)?;
        let case = *Case::ALL.get(value.number()? as usize)?;
        Some(Edit { case, front: front(&mut value)?, strip: value.text()?, add: value.text()? })
    }

    /// Its edit and its tag.
    #[inline]
    pub fn rule(&self, number: u32) -> Option<(u32, u32)> {
        let mut value = Value(self.rules.get(number as usize)?);
        value.number().zip(value.number())
    }

    pub fn fronts(&self) -> Vec<Front<'a>> {
        (0..self.fronts.len()).map_while(|number| front(&mut self.fronts.get(number)?)).collect()
    }
}

/// 0, or one more than the place of the first of `fronts` that fits.
pub fn front_class(fronts: &[Front], lower: &str) -> u32 {
    let may_fit = |front: &Front| front.kept > 0 || front.strip.as_bytes().first() == lower.as_bytes().first();
    fronts
        .iter()
        .position(|front| may_fit(front) && front.parts_of(lower).is_some())
        .map_or(0, |index| index as u32 + 1)
}
