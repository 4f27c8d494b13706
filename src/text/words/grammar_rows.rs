//! Makes the row of a word from the analyses that a grammar or a dictionary gives it.

use std::borrow::Cow;

use unicode_properties::{GeneralCategoryGroup, UnicodeGeneralCategory};

use super::analysis::{self, MARKS};
use super::categories::{Description, category_of};
use super::edit::{Edit, Editor};
use super::row::{Row, RowId, Status, StoredReading, TagsId};
use super::row_key::RowKeys;
use super::speller::Analyses;
use super::table::{Category, Kind, WordTable};
use crate::model::Conventions;
use crate::support::casing::Casing;
use crate::support::shared_map::Lease;
use crate::syntax::context::Capitals;
use crate::text::forms::{composed, folded, is_wordlike};

pub struct GrammarRows<'m> {
    keys: RowKeys,
    maker: RowMaker<'m>,
}

struct RowMaker<'m> {
    conventions: &'m Conventions,
    most_readings: usize,
    editor: Editor,
    /// Those of the current word, each with its analysis.
    readings: Vec<(StoredReading, Edit)>,
    may_join: bool,
}

/// The word whose row is being made.
struct NewWord<'a> {
    table: &'a WordTable,
    lease: &'a mut Lease,
    form: &'a str,
    capitals: Capitals,
    /// As the context rules name it, if they do.
    named: &'a str,
}

impl<'m> GrammarRows<'m> {
    pub fn new(conventions: &'m Conventions, most_readings: usize) -> Self {
        GrammarRows {
            keys: RowKeys::new(&conventions.context),
            maker: RowMaker {
                conventions,
                most_readings,
                editor: Editor::default(),
                readings: Vec::new(),
                may_join: false,
            },
        }
    }

    pub fn row(
        &mut self,
        table: &WordTable,
        lease: &mut Lease,
        form: &str,
        status: Status,
        analyses: &Analyses,
    ) -> RowId {
        let unknown_pos = if status == Status::Unknown { pos_of_unknown(form) } else { "" };
        let key = self.keys.key(form, status, analyses, unknown_pos);
        let mut make = |lease: &mut Lease| {
            let named = self.maker.named(form);
            let mut word = NewWord { table, lease, form, capitals: Capitals::of(form), named };
            table.add_row(self.maker.make(&mut word, status, analyses))
        };
        match key {
            Some(key) => RowId(table.numbered(Kind::Row, key, lease, |lease| make(lease).0)),
            None => make(lease),
        }
    }
}

impl<'m> RowMaker<'m> {
    fn make(&mut self, word: &mut NewWord, status: Status, analyses: &Analyses) -> Row {
        self.readings.clear();
        self.may_join = false;
        for found in analyses.iter() {
            let (lemma, tags) = lemma_and_tags(word, found.text);
            let mut lemma = as_cited(lemma, word.form, self.conventions.casing);
            // A guess that changes only the normal form is no reason to change the user's text.
            if status == Status::Guessed && lemma == composed(word.form) {
                lemma = word.form.into();
            }
            let reading =
                StoredReading { tags, weight: found.weight, is_folded: found.is_folded, ..StoredReading::default() };
            let analysis = self.editor.between(word.form, found.text);
            self.add_with_additions(word, reading, analysis, &lemma);
        }
        if status == Status::Unknown {
            let tags = word.table.tags_id(pos_of_unknown(word.form), "", word.lease);
            let nothing = self.editor.between(word.form, "");
            self.add(word, StoredReading { tags, ..StoredReading::default() }, nothing, word.form);
        }
        self.readings.sort_by(|a, b| a.0.weight.total_cmp(&b.0.weight));
        self.readings.truncate(self.most_readings);
        Row {
            status,
            may_join: status == Status::Known && self.may_join,
            readings: self.readings.iter().map(|&(reading, _)| reading).collect(),
            analyses: self.readings.iter().map(|&(_, analysis)| analysis).collect(),
            endings: self.editor.finish(),
            context: Box::default(),
        }
    }

    /// A further reading of a word with a capital has a lemma with a capital, since it is usually that of a name.
    fn add_with_additions(&mut self, word: &mut NewWord, reading: StoredReading, analysis: Edit, lemma: &str) {
        let Some(category) = self.add(word, reading, analysis, lemma) else { return };
        for addition in &category.additions {
            let retagged = StoredReading { tags: addition.tags, weight: reading.weight + addition.cost, ..reading };
            if addition.is_as_written {
                self.add(word, retagged, analysis, word.form);
            } else if word.capitals == Capitals::Lower {
                self.add(word, retagged, analysis, lemma);
            } else {
                let mut capitalised = String::new();
                self.conventions.casing.push_capitalised(lemma, &mut capitalised);
                self.add(word, retagged, analysis, &capitalised);
            }
        }
    }

    /// Returns its category, if the model has context rules.
    fn add<'t>(
        &mut self,
        word: &mut NewWord<'t>,
        reading: StoredReading,
        analysis: Edit,
        lemma: &str,
    ) -> Option<&'t Category> {
        let mut reading = StoredReading { lemma: self.editor.between(word.form, lemma), ..reading };
        let rules = &self.conventions.context;
        let category = rules.has_patterns().then(|| {
            let description = Description {
                tags: reading.tags,
                form: word.named,
                lemma: self.named(lemma),
                capitals: word.capitals,
                lemma_has_capital: lemma.starts_with(char::is_uppercase),
            };
            category_of(word.table, rules, description, word.lease)
        });
        if let Some(&Category { cost, as_left, as_right, .. }) = category {
            reading = StoredReading { weight: reading.weight + cost, as_left, as_right, ..reading };
        }
        self.may_join |= category.is_none_or(|category| category.may_join);
        self.readings.push((reading, analysis));
        category
    }

    /// The word in lower case if some context rule names it, and else nothing.
    fn named(&self, word: &str) -> &'m str {
        let named = &self.conventions.context.named;
        if named.is_empty() { "" } else { named.get(&*folded(word, Casing::Usual)).map_or("", String::as_str) }
    }
}

fn lemma_and_tags<'a, 'w: 'a>(word: &mut NewWord<'w>, analysis: &'a str) -> (Cow<'a, str>, TagsId) {
    let NewWord { table, form, .. } = *word;
    let (head, tail) = analysis.split_at(analysis.find(MARKS).unwrap_or(analysis.len()));
    // What a tail means depends on the word if that has marks of its own.
    let is_simple = !head.is_empty()
        && !form.contains(MARKS)
        && !head.contains(|letter: char| letter.is_ascii_punctuation() && !matches!(letter, '-' | '\''))
        && table.tag_symbols.leading(analysis).is_none();
    let remembered = is_simple.then(|| table.recall(Kind::Tail, tail.as_bytes(), word.lease));
    if let Some((_, Some(tags))) = remembered {
        return (Cow::Borrowed(head), TagsId(tags as u32));
    }
    let split = analysis::split(analysis, form, &table.tag_symbols);
    let tags = table.tags_id(split.class, &split.features.join("|"), word.lease);
    if let Some((entry, _)) = remembered.filter(|_| split.lemma == head && !analysis.contains('#')) {
        table.remember(entry, tags.0.into());
    }
    (if split.lemma.is_empty() && !analysis.is_empty() { form.into() } else { split.lemma.into() }, tags)
}

/// The lemma without what only a dictionary's makers need: the raised number of a homograph, or a stand-in for a pronoun.
fn as_cited<'a>(lemma: Cow<'a, str>, form: &str, casing: Casing) -> Cow<'a, str> {
    const ANY_PERSONAL_PRONOUN: &str = "prpers";
    const RAISED_DIGITS: [char; 9] = ['¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
    if lemma.eq_ignore_ascii_case(ANY_PERSONAL_PRONOUN) {
        return casing.lower_as_written(form).into();
    }
    let bare = lemma.trim_end_matches(RAISED_DIGITS);
    // `m2` may have the lemma `m²`.
    let is_numbered = bare.len() < lemma.len() && !bare.is_empty() && !form.contains(char::is_numeric);
    if is_numbered { bare.to_owned().into() } else { lemma }
}

fn pos_of_unknown(form: &str) -> &'static str {
    let is_symbol = |first: char| !first.is_ascii() && first.general_category_group() == GeneralCategoryGroup::Symbol;
    if form.chars().any(char::is_alphabetic) {
        "X"
    } else if is_wordlike(form) {
        "NUM"
    } else if composed(form).starts_with(is_symbol) {
        "SYM"
    } else {
        "PUNCT"
    }
}
