//! Chooses rows and columns: case by number, person by tense, and a list of the other forms.

use std::collections::{BTreeMap, BTreeSet};

use super::entry::Entry;
use super::table::{Row, Section};
use super::tags::Category::{self, *};
use super::tags::Value;

/// More would not fit a terminal, and go to the next section.
const MOST_COLUMNS: usize = 6;
const MOST_TENSES: usize = 4;

/// The values of some categories, with `None` first for a form that lacks one.
type Key<'a> = Vec<Option<&'a Value>>;

fn key<'a>(entry: &'a Entry, categories: &[Category]) -> Key<'a> {
    categories.iter().map(|&category| entry.traits.value(category)).collect()
}

fn count_of(entries: &[&Entry], categories: &[Category]) -> usize {
    entries.iter().map(|entry| key(entry, categories)).collect::<BTreeSet<_>>().len()
}

fn categories_in(entries: &[&Entry]) -> Vec<Category> {
    let all = entries.iter().flat_map(|entry| &entry.traits.values).map(|value| value.category);
    all.collect::<BTreeSet<_>>().into_iter().collect()
}

/// The names of values, in the order in which English says them: "past participle", "3rd person singular".
pub fn label<'a>(values: impl IntoIterator<Item = &'a Value>) -> String {
    let mut values: Vec<&Value> = values.into_iter().filter(|value| !value.name.is_empty()).collect();
    values.sort_by_key(|value| match value.category {
        Mood => (Evidentiality, 1),
        VerbForm => (Evidentiality, 2),
        Number => (Animacy, 1),
        other => (other, 0),
    });
    // A linguist may give one name to a tag with several values.
    values.dedup_by_key(|value| &value.name);
    values.iter().map(|value| value.name.as_str()).collect::<Vec<_>>().join(" ")
}

/// Takes out of the entries the values that all of them have, such as the gender of a noun.
pub fn take_common(entries: &mut [Entry]) -> Vec<Value> {
    let shown = || entries.iter().filter(|entry| !entry.traits.is_folded);
    let mut common = shown().next().map(|first| first.traits.values.clone()).unwrap_or_default();
    common.retain(|value| shown().all(|entry| entry.traits.values.contains(value)));
    for entry in entries {
        entry.traits.values.retain(|value| !common.contains(value));
    }
    common
}

struct Axes {
    rows: Vec<Category>,
    columns: Vec<Category>,
    width: usize,
}

/// `entries` are sorted by their values, and then by weight.
pub fn sections(entries: &[Entry]) -> Vec<Section> {
    let (folded, shown): (Vec<&Entry>, Vec<&Entry>) = entries.iter().partition(|entry| entry.traits.is_folded);
    let (mut conjugated, rest): (Vec<&Entry>, Vec<&Entry>) = shown.iter().partition(|entry| is_conjugated(entry));
    let (mut declined, mut others): (Vec<&Entry>, Vec<&Entry>) =
        rest.iter().partition(|entry| entry.traits.has(Case) && !entry.traits.is_verb());
    // A single row makes no table.
    for (group, rows) in [(&mut conjugated, &[Number, Person][..]), (&mut declined, &[Case])] {
        if count_of(group, rows) < 2 {
            others.append(group);
        }
    }
    let mut sections = grids(&conjugated, &conjugation(&conjugated));
    sections.extend(grids(&declined, &declension(&declined)));
    sections.extend(grids(&others, &fewest_rows(&others)));
    if !folded.is_empty() {
        let row = |entry: &&Entry| Row { label: entry.analysis.clone(), cells: vec![vec![entry.form.clone()]] };
        sections.push(Section {
            title: String::new(),
            columns: vec![String::new()],
            rows: folded.iter().map(row).collect(),
        });
    }
    sections
}

fn is_conjugated(entry: &Entry) -> bool {
    let traits = &entry.traits;
    let is_finite = traits.value(VerbForm).is_none_or(|form| form.is("fin"));
    !traits.has(Case)
        && (traits.has(Person) || (is_finite && traits.has(Number) && (traits.has(Tense) || traits.has(Mood))))
}

fn conjugation(entries: &[&Entry]) -> Axes {
    let rows = vec![Number, Person, Politeness, Gender];
    let mut columns = categories_in(entries);
    columns.retain(|category| !rows.contains(category) && ![Voice, Polarity].contains(category));
    Axes { rows, columns, width: MOST_TENSES }
}

fn declension(entries: &[&Entry]) -> Axes {
    let mut columns = Vec::new();
    let inferred = categories_in(entries).into_iter().filter(|category| matches!(category, Inferred(_)));
    for category in [Number, Gender, Animacy, Definiteness].into_iter().chain(inferred) {
        columns.push(category);
        if count_of(entries, &columns) > MOST_COLUMNS {
            columns.pop();
        }
    }
    columns.sort();
    Axes { rows: vec![Case], columns, width: MOST_COLUMNS }
}

/// The columns are the category that all forms have and that leaves the fewest rows, if that makes a full enough table.
fn fewest_rows(entries: &[&Entry]) -> Axes {
    let all = categories_in(entries);
    let across = |column: Option<Category>| Axes {
        rows: all.iter().copied().filter(|&category| Some(category) != column).collect(),
        columns: column.into_iter().collect(),
        width: MOST_COLUMNS,
    };
    let cells = count_of(entries, &all);
    let is_fit = |axes: &Axes| {
        let (rows, columns) = (count_of(entries, &axes.rows), count_of(entries, &axes.columns));
        let is_had_by_all = entries.iter().all(|entry| entry.traits.has(axes.columns[0]));
        is_had_by_all && rows > 1 && (2..=MOST_COLUMNS).contains(&columns) && 3 * cells > 2 * rows * columns
    };
    let fitting = all.iter().map(|&category| across(Some(category))).filter(is_fit);
    fitting.min_by_key(|axes| (axes.columns != [Number], count_of(entries, &axes.rows))).unwrap_or_else(|| across(None))
}

/// A section for each combination of the categories that are on neither axis, and more where one is too wide.
fn grids(entries: &[&Entry], axes: &Axes) -> Vec<Section> {
    let mut titles = categories_in(entries);
    titles.retain(|category| !axes.rows.contains(category) && !axes.columns.contains(category));
    // A tag set may give one form two values of a category, so a place has all of them.
    let place = |entry: &&Entry, categories: &[Category]| {
        let of_category =
            |&category| entry.traits.values.iter().filter(|value| value.category == category).cloned().collect();
        categories.iter().map(of_category).collect::<Vec<Vec<Value>>>()
    };
    let name = |place: &Vec<Vec<Value>>| label(place.iter().flatten());
    let mut blocks: BTreeMap<_, BTreeMap<_, BTreeMap<_, Vec<String>>>> = BTreeMap::new();
    for entry in entries {
        let column = blocks.entry(place(entry, &titles)).or_default().entry(place(entry, &axes.columns)).or_default();
        column.entry(place(entry, &axes.rows)).or_default().push(entry.form.clone());
    }
    let mut sections = Vec::new();
    for (title, columns) in &blocks {
        for chunk in columns.iter().collect::<Vec<_>>().chunks(axes.width) {
            let rows: BTreeSet<_> = chunk.iter().flat_map(|(_, cells)| cells.keys()).collect();
            let row = |row| Row {
                label: name(row),
                cells: chunk.iter().map(|(_, cells)| cells.get(row).cloned().unwrap_or_default()).collect(),
            };
            let columns = chunk.iter().map(|(column, _)| name(column)).collect();
            sections.push(Section { title: name(title), columns, rows: rows.into_iter().map(row).collect() });
        }
    }
    sections
}
