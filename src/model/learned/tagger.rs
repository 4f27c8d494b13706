//! The attachment of a trained model, which is a list of parts.

use super::candidates::Proposer;
use super::cutting::{Cutting, Habits};
use super::guesser::Guesser;
use super::inventory::{Inventory, List, Version};
use super::map::{Filter, Map};
use super::ranking::Ranker;
use super::weights::{Hashed, Rows, Weights};
use crate::model::binary::TAGGER_OF_VERSION_3;

#[derive(Clone, Copy)]
pub enum Part {
    Inventory,
    Counts,
    /// The commonest forms, with their readings ready ranked.
    Ranked,
    SplitRules,
    CuttingWeights,
    Unit,
    HashedWeights,
    PairRows,
    OwnSlots,
    OwnRows,
    ContextSlots,
    ContextRows,
    /// Version 2 has its lexicons from here on.
    Guesses,
    Filter,
    /// The first of the outside lexicons, each of which is a whole `.lmt` file.
    Lexicons,
}

#[derive(Clone, Copy)]
pub struct Tagger<'a> {
    pub inventory: Inventory<'a>,
    pub counts: Map<'a>,
    ranked: Map<'a>,
    guesses: Map<'a>,
    filter: Filter<'a>,
    pub weights: Weights<'a>,
    pub cutting: Cutting<'a>,
    pub cutting_weights: Hashed<'a>,
    parts: List<'a>,
}

impl<'a> Tagger<'a> {
    /// `None` if it is damaged.
    pub fn new(bytes: &'a [u8]) -> Option<Tagger<'a>> {
        let (version, parts) = match bytes.strip_prefix(TAGGER_OF_VERSION_3) {
            Some(rest) => (Version::Three, List(rest)),
            None => (Version::Two, List(bytes)),
        };
        let part = |part: Part| match version {
            Version::Two if part as u32 >= Part::Guesses as u32 => Some(&[][..]),
            _ => parts.get(part as u32).map(|value| value.0),
        };
        let inventory = Inventory::new(part(Part::Inventory)?, version)?;
        let counts = Map(part(Part::Counts)?);
        let weights = Weights {
            unit: i32::from(u16::from_le_bytes(*part(Part::Unit)?.first_chunk()?)).max(1),
            hashed: Hashed(part(Part::HashedWeights)?.as_chunks().0),
            pair_rows: part(Part::PairRows)?.as_chunks().0,
            own: Rows { slots: part(Part::OwnSlots)?.as_chunks().0, rows: part(Part::OwnRows)?.as_chunks().0 },
            context: Rows {
                slots: part(Part::ContextSlots)?.as_chunks().0,
                rows: part(Part::ContextRows)?.as_chunks().0,
            },
        };
        let (filter, rules) = (Filter(part(Part::Filter)?), Map(part(Part::SplitRules)?));
        let habits = Habits::read(rules);
        Some(Tagger {
            inventory,
            counts,
            ranked: Map(part(Part::Ranked)?),
            guesses: Map(part(Part::Guesses)?),
            filter,
            weights,
            cutting: Cutting { version, habits, casing: inventory.casing, counts, filter, rules, least_count: 1 },
            cutting_weights: Hashed(part(Part::CuttingWeights)?.as_chunks().0),
            parts,
        })
    }

    pub fn ranker(&self) -> Ranker<'a> {
        let guesser = Guesser::new(self.inventory, self.counts, self.filter, self.guesses, self.weights);
        Ranker::new(Proposer::new(self.inventory, self.counts), guesser, self.ranked, self.weights)
    }

    pub fn lexicons(&self) -> impl Iterator<Item = &'a [u8]> + use<'a> {
        let parts = self.parts;
        let first = if self.inventory.version == Version::Two { Part::Guesses } else { Part::Lexicons };
        (first as u32..parts.len()).map_while(move |number| parts.get(number).map(|value| value.0))
    }
}
