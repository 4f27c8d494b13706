//! Asks the outside lexicons of a trained model about a word.

use hashbrown::HashMap;

use super::analysis;
use super::row::Status;
use super::speller::{Analyses, Analysis, Cases, Speller};
use super::tags::TagSymbols;
use crate::Model;
use crate::model::learned::candidates::{Outside, OutsideReading};
use crate::model::learned::hash::Hash;

/// Of one lexicon.
const MOST_READINGS: usize = 12;
/// Many lemmas are asked about again, as those of the next words.
const MOST_REMEMBERED: usize = 50_000;

pub struct OutsideLexicons<'m> {
    lexicons: Vec<Option<(Speller<'m>, TagSymbols)>>,
    remembered: HashMap<String, Vec<OutsideReading>>,
    analyses: Analyses,
}

impl<'m> OutsideLexicons<'m> {
    pub fn new(models: &'m [Model]) -> Self {
        let open = |model: &'m Model| {
            Some((Speller::new(model, MOST_READINGS, Cases::Merged).ok()?, TagSymbols::new(model.symbols())))
        };
        OutsideLexicons {
            lexicons: models.iter().map(open).collect(),
            remembered: HashMap::new(),
            analyses: Analyses::default(),
        }
    }

    fn look_up(&mut self, form: &str) -> Vec<OutsideReading> {
        let mut readings = Vec::new();
        for (opened, lexicon) in self.lexicons.iter_mut().zip(0..=u8::MAX) {
            // A damaged lexicon knows no words.
            let Some((speller, symbols)) = opened else { continue };
            if !matches!(speller.find(form, &mut self.analyses), Ok((Status::Known, _))) {
                continue;
            }
            let lightest = self.analyses.iter().map(|analysis| analysis.weight).fold(f32::INFINITY, f32::min);
            for Analysis { text, weight, .. } in self.analyses.iter().take(MOST_READINGS) {
                let split = analysis::split(text, form, symbols);
                let own = Hash::of_kind(lexicon);
                let tags: Vec<Hash> =
                    [split.class].iter().chain(&split.features).map(|tag| own.with(Hash::of_text(tag))).collect();
                let all_tags = tags.iter().fold(own.with(weight > lightest), |all, &tag| all.with(tag));
                let lemma = if split.lemma.is_empty() { form.to_owned() } else { split.lemma };
                readings.push(OutsideReading {
                    lexicon,
                    signature: all_tags.with(change_between(form, &lemma)),
                    lemma,
                    tags,
                    all_tags,
                });
            }
        }
        readings
    }
}

/// What the end of `form` gives way to, and whether the lemma has a capital.
fn change_between(form: &str, lemma: &str) -> Hash {
    let (lower_form, lower_lemma) = (form.to_lowercase(), lemma.to_lowercase());
    let shared = lower_form
        .chars()
        .zip(lower_lemma.chars())
        .take_while(|(a, b)| a == b)
        .map(|(letter, _)| letter.len_utf8())
        .sum();
    let ends = Hash::of_text(&lower_form[shared..]).with(Hash::of_text(&lower_lemma[shared..]));
    ends.with(lemma.starts_with(char::is_uppercase))
}

impl Outside for OutsideLexicons<'_> {
    fn is_empty(&self) -> bool {
        self.lexicons.is_empty()
    }

    fn readings(&mut self, form: &str) -> &[OutsideReading] {
        if !self.remembered.contains_key(form) {
            if self.remembered.len() >= MOST_REMEMBERED {
                self.remembered.clear();
            }
            let readings = self.look_up(form);
            self.remembered.insert(form.to_owned(), readings);
        }
        &self.remembered[form]
    }
}
