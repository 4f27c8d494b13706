//! Word lists and UniMorph tables.

use super::scan::parse_weight;
use crate::diagnostic::{Report, Reported, Source};

/// The words of a list, one to a line, without the spaces round them.
pub fn words(text: &str) -> impl Iterator<Item = &str> {
    text.lines().map(str::trim_ascii).filter(|word| !word.is_empty())
}

pub struct Row<'a> {
    pub line: &'a str,
    pub lemma: &'a str,
    pub form: &'a str,
    pub tags: Vec<&'a str>,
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
    fn of_heading(line: &str) -> Option<Columns> {
        let names: Vec<String> = cells(line).map(str::to_lowercase).collect();
        let find = |parts: &[&str]| names.iter().position(|name| parts.iter().any(|part| name.contains(part)));
        let (lemma, form, weight) =
            (names.iter().position(|name| name == "lemma")?, find(&["form"])?, find(&["weight"]));
        let spare = (0..names.len()).find(|&column| ![Some(lemma), Some(form), weight].contains(&Some(column)));
        Some(Columns { lemma, form, tags: find(&["tag", "feat", "msd"]).or(spare), weight, count: names.len() })
    }
}

/// Rows of lemma, form, tags and perhaps a weight, parted by tabs. A heading may give another order, and have a title.
pub fn rows(source: Source<'_>) -> impl Iterator<Item = Reported<Row<'_>>> {
    let lines = || source.text.lines().filter(|line| !line.trim_ascii().is_empty());
    let titles = lines().take_while(|line| cells(line).filter(|cell| !cell.is_empty()).count() < 2).count();
    let heading = lines().nth(titles).and_then(Columns::of_heading);
    lines()
        .skip(if heading.is_some() { titles + 1 } else { 0 })
        .filter(|line| !line.starts_with('#') || line.contains('\t'))
        .map(move |line| row(source, line, heading.unwrap_or(Columns::UNIMORPH)))
}

/// Spreadsheets put quotes round a cell that has a semicolon.
pub fn cells(line: &str) -> impl Iterator<Item = &str> {
    let unquoted = |cell| str::strip_prefix(cell, '"').and_then(|inner| inner.strip_suffix('"')).unwrap_or(cell);
    line.trim_ascii_end().split('\t').map(str::trim_ascii).map(unquoted)
}

fn row<'a>(source: Source<'a>, line: &'a str, columns: Columns) -> Reported<Row<'a>> {
    let cells: Vec<&str> = cells(line).collect();
    let cell = |column: usize| cells.get(column).copied().filter(|cell| !cell.is_empty());
    let (Some(lemma), Some(form)) = (cell(columns.lemma), cell(columns.form)) else {
        let report = Report::error(source.span(line), "this row lacks a lemma or a form");
        return Err(report.help("a row is `lemma`, `form` and `TAG;TAG`, with tabs between them"));
    };
    if let Some(extra) = cells.get(columns.count) {
        return Err(Report::error(source.span(extra), format!("a row has at most {} columns", columns.count)));
    }
    let tags = columns
        .tags
        .and_then(cell)
        .unwrap_or_default()
        .split(';')
        .map(str::trim_ascii)
        .filter(|tag| !tag.is_empty())
        .collect();
    let not_a_weight = |cell| Report::error(source.span(cell), "this column is for weights, and this is not a number");
    let weight =
        columns.weight.and_then(cell).map_or(Ok(0.0), |cell| parse_weight(cell).ok_or_else(|| not_a_weight(cell)))?;
    Ok(Row { line, lemma, form, tags, weight })
}
