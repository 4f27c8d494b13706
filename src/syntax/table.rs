//! Word lists, and tables of lemmas, forms and tags, as UniMorph and spreadsheets have them.

use std::borrow::Cow;

use super::scan::parse_weight;
use crate::diagnostic::{Report, Reported, Source};

/// What a heading may be called, or have within its name, in lower case.
const LEMMA_NAMES: [&str; 6] = ["lemma", "lexeme", "headword", "citation", "stem", "root"];
const FORM_NAMES: [&str; 5] = ["form", "word", "surface", "inflect", "token"];
const TAG_NAMES: [&str; 5] = ["tag", "feat", "msd", "morph", "analys"];

/// The words of a list, one to a line, without the spaces round them.
pub fn words(text: &str) -> impl Iterator<Item = &str> {
    text.lines().map(str::trim_ascii).filter(|word| !word.is_empty())
}

pub struct Row<'a> {
    pub line: &'a str,
    pub lemma: Cow<'a, str>,
    pub form: Cow<'a, str>,
    pub tags: Vec<String>,
    pub weight: f32,
}

/// Where each value of a row stands.
#[derive(Clone, Copy)]
struct Columns {
    lemma: usize,
    form: usize,
    tags: Option<usize>,
    weight: Option<usize>,
    count: usize,
}

impl Columns {
    const UNIMORPH: Columns = Columns { lemma: 0, form: 1, tags: Some(2), weight: Some(3), count: 4 };

    /// `None` if `line` is not a heading. Tags go by many names, so they are in the first column that is left.
    fn of_heading(line: &str, delimiter: char) -> Option<Columns> {
        let names: Vec<String> = cells_by(line, delimiter).map(|name| name.to_lowercase()).collect();
        let find = |parts: &[&str], taken: Option<usize>| {
            let has =
                |part: &&str| (0..names.len()).find(|&column| Some(column) != taken && names[column].contains(part));
            parts.iter().find_map(has)
        };
        let lemma = LEMMA_NAMES
            .iter()
            .find_map(|wanted| names.iter().position(|name| name.split(' ').next() == Some(wanted)))?;
        let form = find(&FORM_NAMES, Some(lemma))?;
        let weight = find(&["weight"], None);
        let spare = (0..names.len()).find(|&column| ![Some(lemma), Some(form), weight].contains(&Some(column)));
        Some(Columns { lemma, form, tags: find(&TAG_NAMES, Some(form)).or(spare), weight, count: names.len() })
    }
}

fn filled_lines(text: &str) -> impl Iterator<Item = &str> {
    // A spreadsheet writes an empty row as its delimiters alone.
    let is_empty =
        |line: &str| [',', ';', '\t'].iter().any(|&delimiter| line.trim_matches([' ', delimiter]).is_empty());
    text.lines().filter(move |line| !is_empty(line))
}

/// Whether its first rows each have a lemma, a form and tags, with tabs between them.
pub fn is_table(text: &str) -> bool {
    let mut rows = filled_lines(text).filter(|line| !line.starts_with('#')).take(10).peekable();
    rows.peek().is_some() && rows.all(|line| (3..=4).contains(&cells(line).filter(|cell| !cell.is_empty()).count()))
}

/// A tab if there is any. Semicolons part tags too, so they count only if there is no comma.
fn delimiter_of(text: &str) -> char {
    let first_rows = || filled_lines(text).take(20);
    let parts_most = |delimiter| {
        2 * first_rows().filter(|line| cells_by(line, delimiter).count() > 1).count() > first_rows().count()
    };
    if text.contains('\t') {
        '\t'
    } else {
        [',', ';'].into_iter().find(|&delimiter| parts_most(delimiter)).unwrap_or('\t')
    }
}

/// Rows of lemma, form, tags and perhaps a weight. A heading may give another order, and have a title.
pub fn rows(source: Source<'_>) -> impl Iterator<Item = Reported<Row<'_>>> {
    let delimiter = delimiter_of(source.text);
    let is_title = |line: &&str| cells_by(line, delimiter).filter(|cell| !cell.is_empty()).count() < 2;
    let titles = filled_lines(source.text).take_while(is_title).count();
    let heading = filled_lines(source.text).nth(titles).and_then(|line| Columns::of_heading(line, delimiter));
    filled_lines(source.text)
        .skip(if heading.is_some() { titles + 1 } else { 0 })
        .filter(move |line| !line.starts_with('#') || (delimiter == '\t' && line.contains('\t')))
        .map(move |line| row(source, line, delimiter, heading.unwrap_or(Columns::UNIMORPH)))
}

/// Those of a line with tabs.
pub fn cells(line: &str) -> impl Iterator<Item = Cow<'_, str>> {
    cells_by(line, '\t')
}

/// Spreadsheets put quotes round a cell that has a delimiter, and double those within it.
fn cells_by(line: &str, delimiter: char) -> impl Iterator<Item = Cow<'_, str>> {
    let mut is_quoted = false;
    let ends_cell = move |letter: char| {
        is_quoted ^= letter == '"' && delimiter != '\t';
        letter == delimiter && !is_quoted
    };
    line.trim_ascii_end().split(ends_cell).map(str::trim_ascii).map(|cell| {
        match cell.strip_prefix('"').and_then(|inner| inner.strip_suffix('"')) {
            Some(inner) => Cow::Owned(inner.replace("\"\"", "\"")),
            None => Cow::Borrowed(cell),
        }
    })
}

fn row<'a>(source: Source<'a>, line: &'a str, delimiter: char, columns: Columns) -> Reported<Row<'a>> {
    let cells: Vec<Cow<str>> = cells_by(line, delimiter).collect();
    let cell = |column: usize| cells.get(column).filter(|cell| !cell.is_empty());
    let span_of = |cell: &Cow<str>| source.span(if let Cow::Borrowed(written) = cell { written } else { line });
    let (Some(lemma), Some(form)) = (cell(columns.lemma), cell(columns.form)) else {
        let report = Report::error(source.span(line), "this row lacks a lemma or a form");
        return Err(report.help("a row is `lemma`, `form` and `TAG;TAG`, with tabs between them"));
    };
    if let Some(extra) = cells.iter().skip(columns.count).find(|cell| !cell.is_empty()) {
        return Err(Report::error(span_of(extra), format!("a row has at most {} columns", columns.count)));
    }
    let tags = columns.tags.and_then(cell).map_or("", |tags| tags).split(';').map(str::trim_ascii);
    let not_a_weight = |cell| Report::error(span_of(cell), "this column is for weights, and this is not a number");
    let weight =
        columns.weight.and_then(cell).map_or(Ok(0.0), |cell| parse_weight(cell).ok_or_else(|| not_a_weight(cell)))?;
    let tags = tags.filter(|tag| !tag.is_empty()).map(str::to_owned).collect();
    Ok(Row { line, lemma: lemma.clone(), form: form.clone(), tags, weight })
}
