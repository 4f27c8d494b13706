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

/// Rows of lemma, form, tags and perhaps a weight, parted by tabs. A heading, with any title above it, is skipped.
pub fn rows(source: Source<'_>) -> impl Iterator<Item = Reported<Row<'_>>> {
    let is_heading = |line: &str| {
        let mut cells = cells(line).map(str::to_lowercase);
        cells.next().is_some_and(|cell| cell == "lemma") && cells.next().is_some_and(|cell| cell.contains("form"))
    };
    let lines = || source.text.lines().filter(|line| !line.trim_ascii().is_empty());
    let titles = lines().take_while(|line| cells(line).filter(|cell| !cell.is_empty()).count() < 2).count();
    let skipped = if lines().nth(titles).is_some_and(is_heading) { titles + 1 } else { 0 };
    lines()
        .skip(skipped)
        .filter(|line| !line.starts_with('#') || line.contains('\t'))
        .map(move |line| row(source, line))
}

/// Spreadsheets put quotes round a cell that has a semicolon.
fn cells(line: &str) -> impl Iterator<Item = &str> {
    let unquoted = |cell| str::strip_prefix(cell, '"').and_then(|inner| inner.strip_suffix('"')).unwrap_or(cell);
    line.trim_ascii_end().split('\t').map(str::trim_ascii).map(unquoted)
}

fn row<'a>(source: Source<'a>, line: &'a str) -> Reported<Row<'a>> {
    let mut cells = cells(line);
    let (Some(lemma), Some(form)) =
        (cells.next().filter(|cell| !cell.is_empty()), cells.next().filter(|cell| !cell.is_empty()))
    else {
        let report = Report::error(source.span(line), "this row lacks a lemma or a form");
        return Err(report.help("a row is `lemma`, `form` and `TAG;TAG`, with tabs between them"));
    };
    let tags = cells.next().unwrap_or_default().split(';').map(str::trim_ascii).filter(|tag| !tag.is_empty()).collect();
    let not_a_weight =
        |cell| Report::error(source.span(cell), "the fourth column is a weight, and this is not a number");
    let weight = cells.next().map_or(Ok(0.0), |cell| parse_weight(cell).ok_or_else(|| not_a_weight(cell)))?;
    match cells.next() {
        Some(extra) => Err(Report::error(source.span(extra), "a row has at most four columns")),
        None => Ok(Row { line, lemma, form, tags, weight }),
    }
}
