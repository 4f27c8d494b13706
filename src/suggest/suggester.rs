//! The public face of suggestions.

use std::fmt;

use unicode_normalization::UnicodeNormalization;

use super::habits::Habits;
use super::search::Search;
use super::slips::{Capitals, KNOWN_MISSPELLING, MISSING_SPACE, Slips};
use crate::lookup::Walker;
use crate::model::binary::Direction;
use crate::support::spelling_tags::{FORCES_CAPITAL, IS_GUESSED, KEEPS_CASE};
use crate::{Error, Lookup, Model};

const USUAL_DISTANCE: usize = 2;
const MAX_DISTANCE: usize = 5;
/// The cost of a weight of 1, where a wrong letter has about 100.
const COST_OF_WEIGHT: f32 = 10.0;
/// No single edit costs more.
const MOST_PER_EDIT: usize = 185;
/// Slips in case and accents may add so much.
const MOST_BESIDES_EDITS: usize = 120;
/// An analysis with one of these is of a guess, a pattern or a misspelling.
const UNOFFERED_TAGS: [&str; 10] = [
    IS_GUESSED,
    "+Style=Nonstd",
    "+Typo=Yes",
    "+Err/",
    "+Use/SpellNoSugg",
    "<err_",
    "<web>",
    "<url>",
    "<email>",
    "typo>",
];

/// A known word that is near another. [`Suggester`] has an example.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Suggestion {
    /// The word, in the capitals of the one that was given. It is two words where a space was missing.
    pub form: String,
    /// How many letters must be inserted, deleted, replaced, or swapped with their neighbour.
    pub distance: usize,
    /// That of its lightest analysis.
    pub weight: f32,
}

/// Finds the surface forms of a model that a word may be a misspelling of.
///
/// ```
/// let suggester = lemmaton::Model::load("en")?.suggester()?;
/// assert_eq!(suggester.corrections("Recieve", 5)?[0].form, "Receive");
/// assert!(suggester.suggest("recieve", 1, 5)?.iter().any(|near| near.form == "relieve"));
/// # Ok::<(), lemmaton::Error>(())
/// ```
pub struct Suggester {
    model: Model,
    habits: Habits,
}

impl Model {
    /// Finds known words near unknown ones. [`Suggester`] has an example.
    pub fn suggester(&self) -> Result<Suggester, Error> {
        Ok(Suggester { habits: Habits::of(self)?, model: self.clone() })
    }
}

/// What the model says of a form that may be offered.
struct Offer {
    weight: f32,
    keeps_case: bool,
    needs_capital: bool,
}

/// The best suggestions so far, each with its cost.
struct Ranking<'a> {
    word: &'a str,
    limit: usize,
    best: Vec<(f32, Suggestion)>,
}

impl Ranking<'_> {
    fn add(&mut self, form: String, slips: usize, weight: f32) {
        let cost = slips as f32 + COST_OF_WEIGHT * weight;
        // The word itself comes first, however rare it is.
        let cost = if form == self.word { f32::MIN } else { cost };
        if self.best.iter().any(|(known, near)| near.form == form && *known <= cost) {
            return;
        }
        self.best.retain(|(_, near)| near.form != form);
        let place = self.best.partition_point(|(known, near)| (*known, &near.form) < (cost, &form));
        self.best.insert(place, (cost, Suggestion { distance: strsim::osa_distance(self.word, &form), form, weight }));
        self.best.truncate(self.limit);
    }

    /// Costlier slips cannot get a word among the best.
    fn bound(&self) -> usize {
        self.best.last().filter(|_| self.best.len() == self.limit).map_or(usize::MAX, |(cost, _)| *cost as usize)
    }
}

impl Suggester {
    /// Up to `limit` words that may have been meant, likeliest first: those within two edits, or if there are none, three.
    pub fn corrections(&self, word: &str, limit: usize) -> Result<Vec<Suggestion>, Error> {
        let found = self.suggest(word, USUAL_DISTANCE, limit)?;
        if found.is_empty() { self.suggest(word, USUAL_DISTANCE + 1, limit) } else { Ok(found) }
    }

    /// Up to `limit` known words within `max_distance` edits, likeliest first. No more than 5 are tried. A difference in
    /// case or accents is no edit, and a misspelling that the dictionary lists is one.
    pub fn suggest(&self, word: &str, max_distance: usize, limit: usize) -> Result<Vec<Suggestion>, Error> {
        let mut lookup = self.model.analyzer();
        // This refuses a word that is too long.
        lookup.lookup(word)?;
        let (typed, capitals) = self.as_searched(word);
        let mut ranking = Ranking { word, limit, best: Vec::new() };
        if let Some(offer) = self.offer(word, &mut lookup)? {
            ranking.add(word.to_owned(), 0, offer.weight);
        }
        let edits = max_distance.min(MAX_DISTANCE);
        if edits > 0 && limit > 0 {
            self.add_several_words(&typed, capitals, &mut lookup, &mut ranking)?;
            let table = self.model.table(Direction::Analyze);
            let slips = Slips::new(&typed, capitals, &self.habits, table.letters);
            let bound = ranking.bound().min(edits * MOST_PER_EDIT + MOST_BESIDES_EDITS);
            let mut search = Search::new(Walker::new(table), &slips, edits as u8, bound);
            while let Some((codes, cost)) = search.next_word().ok_or(Error::Damaged)? {
                let form: String = codes.iter().map(|&code| self.habits.symbols[code as usize].as_str()).collect();
                if let Some(offer) = self.offer(&form, &mut lookup)? {
                    ranking.add(self.recased(form, capitals, &offer), cost, offer.weight);
                    search.bound = search.bound.min(ranking.bound());
                }
            }
        }
        Ok(ranking.best.into_iter().map(|(_, near)| near).collect())
    }

    /// In the model's normal form, and without the capitals that say nothing of the word.
    fn as_searched(&self, word: &str) -> (String, Capitals) {
        let letters = self.model.table(Direction::Analyze).letters;
        let is_read = |text: &String| text.chars().all(|letter| letters.reads(letter));
        let spellings = [word.to_owned(), word.nfc().collect(), word.nfd().collect()];
        let word = spellings.iter().find(|text| is_read(text)).unwrap_or(&spellings[1]);
        let count = word.chars().filter(|letter| letter.is_uppercase()).count();
        let capitals = match count {
            1 if word.starts_with(char::is_uppercase) => Capitals::First,
            2.. if !word.contains(char::is_lowercase) => Capitals::All,
            _ => return (word.clone(), Capitals::AsTyped),
        };
        (self.habits.casing.lower_as_written(word), capitals)
    }

    fn recased(&self, form: String, capitals: Capitals, offer: &Offer) -> String {
        let casing = self.habits.casing;
        match capitals {
            _ if offer.keeps_case => form,
            Capitals::All => form.chars().map(|letter| casing.capital(letter)).collect::<String>().to_uppercase(),
            Capitals::AsTyped if !offer.needs_capital => form,
            Capitals::First | Capitals::AsTyped => {
                let mut capitalised = String::new();
                casing.push_capitalised(&form, &mut capitalised);
                capitalised
            }
        }
    }

    /// `None` for what is no word, or none to offer.
    fn offer(&self, form: &str, lookup: &mut Lookup) -> Result<Option<Offer>, Error> {
        let is_offered = |analysis: &str| {
            let stem = analysis.split('+').next().unwrap_or(analysis);
            !self.habits.unsuggested.contains(stem) && !UNOFFERED_TAGS.iter().any(|tag| analysis.contains(tag))
        };
        let answers = match lookup.lookup(form) {
            Err(Error::WordTooLong { .. }) => return Ok(None),
            answers => answers?,
        };
        Ok(answers.iter().find(|answer| !form.is_empty() && is_offered(answer.output)).map(|answer| Offer {
            weight: answer.weight,
            keeps_case: answer.output.contains(KEEPS_CASE),
            needs_capital: answer.output.contains(FORCES_CAPITAL),
        }))
    }

    /// Two words whose space is missing, and what the dictionary lists as such.
    fn add_several_words(
        &self,
        typed: &str,
        capitals: Capitals,
        lookup: &mut Lookup,
        ranking: &mut Ranking,
    ) -> Result<(), Error> {
        let listed = self.habits.replacements.iter().filter(|(_, meant)| meant.contains(' '));
        let listed = listed.filter(|(pattern, _)| pattern.trim_matches(['^', '$']) == typed);
        let mut phrases: Vec<(String, usize)> =
            listed.map(|(_, meant)| (meant.clone(), usize::from(KNOWN_MISSPELLING) / 4)).collect();
        for (first, second) in typed.char_indices().skip(1).map(|(at, _)| typed.split_at(at)) {
            // Dictionaries are full of very short words that few people mean.
            let shortest = first.chars().count().min(second.chars().count());
            phrases.push((
                format!("{first} {second}"),
                usize::from(MISSING_SPACE) + 30 * 3_usize.saturating_sub(shortest),
            ));
        }
        for (phrase, cost) in phrases {
            let offers =
                phrase.split(' ').map(|word| self.offer(word, lookup)).collect::<Result<Option<Vec<_>>, _>>()?;
            if let Some(offers) = offers {
                let weight = offers.iter().map(|offer| offer.weight).sum();
                ranking.add(self.recased(phrase, capitals, &offers[0]), cost, weight);
            }
        }
        Ok(())
    }
}

impl fmt::Debug for Suggester {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_tuple("Suggester").field(&self.model).finish()
    }
}
