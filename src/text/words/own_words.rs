//! The user's own words, which win over those of the model.

use std::fmt;
use std::sync::Arc;

use crate::support::casing::Casing;
use crate::text::forms::{composed, plain};
use crate::{Error, Model};

/// Words whose lemmas win over the model's, whatever the context. They may be abbreviations, or span several words.
///
/// ```
/// use lemmaton::{Model, OwnWords, Pipeline};
///
/// let words = OwnWords::new([("k8s", "Kubernetes", Some("PROPN")), ("data lakes", "data lake", None)]);
/// let pipeline = Pipeline::new(Model::load("en")?)?.words(words);
/// assert_eq!(pipeline.processor()?.lemmas("K8s feeds data lakes")?, ["Kubernetes", "feed", "data lake"]);
/// # Ok::<(), lemmaton::Error>(())
/// ```
#[derive(Clone)]
pub struct OwnWords(pub(in crate::text) WordSource);

#[derive(Clone)]
pub enum WordSource {
    List(Arc<WordList>),
    Model(Model),
}

/// Sorted by key, and else in the user's order.
pub struct WordList(Vec<Entry>);

pub struct Entry {
    key: String,
    form: String,
    pub lemma: String,
    /// Empty if the user leaves it to the model.
    pub pos: String,
}

impl OwnWords {
    /// Forms, each with its lemma and perhaps its part of speech. A small letter of a form matches its capital too.
    pub fn new<S: AsRef<str>>(words: impl IntoIterator<Item = (S, S, Option<S>)>) -> OwnWords {
        let tidy = |text: &S| text.as_ref().split_whitespace().collect::<Vec<_>>().join(" ");
        let entry = |(form, lemma, pos): (S, S, Option<S>)| {
            let lemma = Some(tidy(&lemma)).filter(|lemma| !lemma.is_empty()).unwrap_or_else(|| tidy(&form));
            let form = usual(&tidy(&form));
            Entry { key: key_of(&form), form, lemma, pos: pos.as_ref().map(tidy).unwrap_or_default() }
        };
        let mut entries: Vec<Entry> = words.into_iter().map(entry).filter(|entry| !entry.form.is_empty()).collect();
        entries.sort_by(|a, b| a.key.cmp(&b.key));
        OwnWords(WordSource::List(Arc::new(WordList(entries))))
    }

    /// Each word that this model has, with its lightest analyses. What it only guesses does not count.
    pub fn of_model(model: Model) -> Result<OwnWords, Error> {
        model.conventions()?;
        Ok(OwnWords(WordSource::Model(model)))
    }
}

impl fmt::Debug for OwnWords {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_struct("OwnWords").finish_non_exhaustive()
    }
}

fn usual(form: &str) -> String {
    plain(&composed(form)).into_owned()
}

/// The same for every letter case of a form, in any language.
fn key_of(usual_form: &str) -> String {
    let small = |letter| match Casing::Usual.small(letter) {
        'ı' => 'i',
        'ς' => 'σ',
        small => small,
    };
    usual_form.chars().map(small).collect()
}

impl WordList {
    fn onward_from(&self, key: &str) -> &[Entry] {
        &self.0[self.0.partition_point(|entry| entry.key.as_str() < key)..]
    }

    /// Whether some entry begins with `start`, in any letter case.
    pub fn has_start(&self, start: &str) -> bool {
        let key = key_of(&usual(start));
        self.onward_from(&key).first().is_some_and(|entry| entry.key.starts_with(&key))
    }

    /// The entries that are written as `form` is; or else those that have small letters for some of its capitals.
    pub fn entries(&self, form: &str, casing: Casing) -> Vec<&Entry> {
        let form = usual(form);
        let key = key_of(&form);
        let fits = |entry: &&Entry| {
            let mut pairs = entry.form.chars().zip(form.chars());
            pairs.all(|(own, written)| written == own || written == casing.capital(own))
        };
        let mut entries: Vec<&Entry> =
            self.onward_from(&key).iter().take_while(|entry| entry.key == key).filter(fits).collect();
        if entries.iter().any(|entry| entry.form == form) {
            entries.retain(|entry| entry.form == form);
        }
        entries
    }

    pub fn parts_of_speech(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(|entry| entry.pos.as_str())
    }
}
