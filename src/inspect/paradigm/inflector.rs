//! From a word to its paradigms.

use unicode_normalization::UnicodeNormalization;

use super::analysis::{Analysis, Piece};
use super::entry::{Class, Entry, Traits, assume_unmarked, infer_categories};
use super::search::{Search, Stem};
use super::table::Paradigm;
use super::tags::{Meaning, Meanings, TagSet};
use super::{fold, layout};
use crate::support::spelling_tags::IS_GUESSED;
use crate::{Error, Model, Pair};

/// Makes the paradigms of words. [The module](super) has an example.
#[derive(Clone, Debug)]
pub struct Inflector {
    model: Model,
    tags: TagSet,
    shows_all: bool,
}

/// A stem to make tables of.
struct Headword {
    stem: Stem,
    /// The analyses of the asked word that have it.
    asked: Vec<Entry>,
    /// Whether the asked word is its lemma, so that every part of speech is wanted.
    is_asked: bool,
}

impl Inflector {
    /// One that knows the tags of Universal Dependencies, Apertium, GiellaLT and UniMorph.
    pub fn new(model: &Model) -> Inflector {
        Inflector { model: model.clone(), tags: TagSet::default(), shows_all: false }
    }

    /// Whether to show derivations, clitics, compounds and errors too, and up to 3,000 forms in place of 150.
    #[must_use]
    pub fn all(self, shows_all: bool) -> Inflector {
        Inflector { shows_all, ..self }
    }

    /// Renames, orders and hides tags as this TOML says. `name` is for messages.
    ///
    /// ```
    /// let inflector = lemmaton::paradigm::Inflector::new(&lemmaton::Model::load("en")?);
    /// let tables = inflector.tags("fr.toml", "[names]\nplural = 'pluriel'")?.paradigms("mice")?;
    /// assert_eq!(tables[0].sections[0].rows[1].label, "pluriel");
    /// # Ok::<(), lemmaton::Error>(())
    /// ```
    pub fn tags(self, name: &str, toml: &str) -> Result<Inflector, Error> {
        let invalid =
            |cause| Error::reading(name.as_ref(), std::io::Error::new(std::io::ErrorKind::InvalidData, cause));
        Ok(Inflector { tags: TagSet::parse(toml).map_err(invalid)?, ..self })
    }

    /// A table for each lemma and part of speech that `word` is the lemma or a form of. A word that is unknown as it
    /// stands is tried in other letter cases and normal forms.
    pub fn paradigms(&self, word: &str) -> Result<Vec<Paradigm>, Error> {
        let mut search = Search::new(&self.model, Meanings::new(&self.tags), self.shows_all);
        let lower = word.to_lowercase();
        let mut letters = lower.chars();
        let capitalised: String = letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect();
        let mut spellings =
            vec![word.to_owned(), word.nfc().collect(), word.nfd().collect(), lower.clone(), capitalised];
        spellings.dedup();
        for spelling in spellings.iter().filter(|spelling| !spelling.is_empty()) {
            let mut paradigms = Vec::new();
            for headword in self.headwords(spelling, &mut search)? {
                paradigms.extend(self.paradigms_of(spelling, headword, &mut search)?);
            }
            if !paradigms.is_empty() {
                return Ok(paradigms);
            }
        }
        Ok(Vec::new())
    }

    fn headwords(&self, word: &str, search: &mut Search) -> Result<Vec<Headword>, Error> {
        let mut readings = Vec::new();
        for answer in self.model.analyze(word)?.iter().filter(|answer| !answer.output.contains(IS_GUESSED)) {
            if let Some((stem, traits)) = stem_of(&search.cut(answer.output), &mut search.meanings) {
                let (analysis, form) = (answer.output.to_owned(), word.to_owned());
                readings.push((stem, Entry { analysis, form, weight: answer.weight, traits, is_asked: true }));
            }
        }
        // A word that is a plain inflection is not also shown as a compound or a derivation.
        let complexity =
            |(stem, entry): &(Stem, Entry)| (entry.traits.is_folded || entry.traits.is_hidden, stem.text != stem.lemma);
        let least = readings.iter().map(complexity).min();
        readings.retain(|reading| self.shows_all || Some(complexity(reading)) == least);

        let mut headwords: Vec<Headword> = Vec::new();
        let itself = Stem { lemma: word.to_owned(), text: word.to_owned() };
        for (stem, entry) in readings.into_iter().map(|(stem, entry)| (stem, Some(entry))).chain([(itself, None)]) {
            match headwords.iter_mut().find(|headword| headword.stem == stem) {
                Some(headword) => headword.asked.extend(entry),
                None => {
                    headwords.push(Headword { is_asked: stem.text == word, stem, asked: entry.into_iter().collect() })
                }
            }
        }
        Ok(headwords)
    }

    fn paradigms_of(&self, word: &str, headword: Headword, search: &mut Search) -> Result<Vec<Paradigm>, Error> {
        let Headword { stem, asked, is_asked } = headword;
        let class_of = |entry: &Entry| entry.traits.class.clone().unwrap_or_default();
        let wanted: Vec<String> = asked.iter().filter(|_| !is_asked).map(|entry| class_of(entry).tag).collect();
        let mut found = search.forms_of(&stem, &wanted, word)?;
        found.entries.retain(|entry| !entry.analysis.contains(IS_GUESSED));

        let mut classes: Vec<Class> = Vec::new();
        for class in asked.iter().chain(found.entries.iter().filter(|_| is_asked)).map(class_of) {
            if !classes.contains(&class) {
                classes.push(class);
            }
        }
        let paradigm = |class: Class| {
            let of_class =
                |entries: &[Entry]| Vec::from_iter(entries.iter().filter(|entry| class_of(entry) == class).cloned());
            let (mut entries, mut asked) = (of_class(&found.entries), of_class(&asked));
            if !self.shows_all && asked.iter().any(|entry| entry.traits.is_folded) {
                asked.sort_by_key(|entry| entry.analysis.len());
                asked.truncate(1);
            }
            entries.append(&mut asked);
            let is_whole = self.select(&mut entries, &stem.lemma);
            let common = layout::label(&layout::take_common(&mut entries));
            let description = [class.name.as_str(), &common].into_iter().filter(|part| !part.is_empty());
            let pair = |entry: &Entry| Pair {
                analysis: entry.analysis.clone(),
                form: entry.form.clone(),
                weight: entry.weight,
            };
            Paradigm {
                word: word.to_owned(),
                lemma: stem.lemma.clone(),
                description: description.collect::<Vec<_>>().join(", "),
                pos: class.tag.clone(),
                is_attested: self.model.is_trained(),
                is_complete: found.is_complete && is_whole,
                forms: entries.iter().map(pair).collect(),
                sections: layout::sections(&entries),
            }
        };
        Ok(classes.into_iter().map(paradigm).filter(|paradigm| !paradigm.forms.is_empty()).collect())
    }

    /// Leaves the entries of one table, in order. Returns whether none had to go for the sake of its size.
    fn select(&self, entries: &mut Vec<Entry>, lemma: &str) -> bool {
        let (folded, mut plain): (Vec<Entry>, Vec<Entry>) = entries.drain(..).partition(|entry| entry.traits.is_folded);
        infer_categories(&mut plain);
        assume_unmarked(&mut plain, &self.tags);
        *entries = [plain, folded].concat();
        fold::merge_equals(entries);
        let mut is_whole = true;
        if !self.shows_all {
            entries.retain(|entry| entry.is_asked || !fold::looks_bound(&entry.form, lemma));
            fold::drop_respellings(entries, lemma);
            // The weights of a trained model are counts, by which most forms are rare.
            if !self.model.is_trained() {
                fold::drop_rare(entries);
            }
            fold::drop_declined_verbs(entries);
            is_whole = fold::cut_to_size(entries);
        }
        entries.sort_by(|a, b| {
            let by_values =
                || if a.traits.is_folded { std::cmp::Ordering::Equal } else { a.traits.values.cmp(&b.traits.values) };
            a.traits.is_folded.cmp(&b.traits.is_folded).then_with(by_values).then(a.weight.total_cmp(&b.weight))
        });
        is_whole
    }
}

/// A stretch of text in an analysis, with the tags after it.
struct Member<'a> {
    start: usize,
    text: &'a str,
    tags: Vec<&'a str>,
}

/// The stem that an analysis inflects, and what its tags say. In a compound, that is all up to the last member.
fn stem_of(analysis: &Analysis, meanings: &mut Meanings) -> Option<(Stem, Traits)> {
    let (mut prefixes, mut members) = (Vec::new(), Vec::<Member>::new());
    for (start, piece) in analysis.pieces() {
        match piece {
            Piece::Text(text) => members.push(Member { start, text, tags: Vec::new() }),
            Piece::Tag(tag) => members.last_mut().map_or(&mut prefixes, |member| &mut member.tags).push(tag),
        }
    }
    let queue =
        members.pop_if(|last| last.text.starts_with("# ") && last.tags.is_empty()).map_or("", |last| &last.text[1..]);
    let mut is_open = |member: &Member| {
        let is_open_class = |meaning: &Meaning| matches!(meaning, Meaning::Class { is_open: true, .. });
        member.tags.iter().any(|tag| meanings.of(tag).iter().any(is_open_class))
    };
    let open: Vec<bool> = members.iter().map(&mut is_open).collect();
    let last = open.iter().rposition(|&is_open| is_open).unwrap_or(0);
    let first = last - open[..last].iter().rev().take_while(|&&is_open| is_open).count();
    let head = members.get(last)?;

    let letters = |(index, member): (usize, &Member)| {
        let text = if first + index > 0 { member.text.trim_start_matches('+') } else { member.text };
        // A `#` at the end is part of the word, as in `C#`.
        let (inner, end) = text.split_at(text.trim_end_matches('#').len());
        inner.replace('#', "") + end
    };
    let lemma = members[first..=last].iter().enumerate().map(letters).collect::<String>() + queue;
    let text = match first == last {
        true => lemma.clone(),
        false => analysis.text[members[first].start..head.start + head.text.len()].to_owned() + queue,
    };
    let mut traits = Traits::of(prefixes.iter().chain(&head.tags).copied(), meanings);
    if let Some(tag) = head.tags.first() {
        traits.assume_class(tag, meanings);
    }
    traits.is_folded |= first > 0 || last + 1 < members.len();
    Some((Stem { lemma, text }, traits))
}
