//! A transition table: a heading with the symbols, and a row for each state. `→` marks a start, and `*` a final state.

use indexmap::IndexSet;

use crate::diagnostic::{Report, Reported, Source};

const START_MARKS: [&str; 4] = ["→", "->", "⟶", ">"];
const NO_STATE: [&str; 7] = ["", "∅", "Ø", "-", "–", "—", "{}"];

pub struct Table<'a> {
    /// The empty one is ε.
    pub symbols: Vec<&'a str>,
    pub rows: Vec<Row<'a>>,
}

pub struct Row<'a> {
    pub name: &'a str,
    pub is_start: bool,
    pub is_final: bool,
    /// For each symbol, the places of some rows.
    pub targets: Vec<Vec<usize>>,
}

/// They are parted by bars or tabs if the line has any, and else by the spaces outside braces.
fn cells(line: &str) -> Vec<&str> {
    if let Some(inner) = line.trim().strip_prefix('|') {
        return inner.strip_suffix('|').unwrap_or(inner).split('|').map(str::trim).collect();
    }
    if line.contains('\t') {
        return line.split('\t').map(str::trim).collect();
    }
    let mut depth = 0;
    let is_gap = |letter: char| {
        depth += i32::from(letter == '{') - i32::from(letter == '}');
        depth == 0 && (letter.is_whitespace() || letter == '|')
    };
    line.split(is_gap).filter(|cell| !cell.is_empty()).collect()
}

/// The row without its targets, and the cells that have those.
fn marked_row<'a>(source: Source<'a>, line: &'a str) -> Reported<(Row<'a>, Vec<&'a str>)> {
    let mut row = Row { name: "", is_start: false, is_final: false, targets: Vec::new() };
    let mut cells = cells(line).into_iter();
    while row.name.is_empty() {
        let mut rest = cells.next().ok_or_else(|| Report::error(source.span(line), "this row has no state"))?;
        loop {
            let after_start = START_MARKS.iter().find_map(|mark| rest.strip_prefix(mark));
            let after_final = rest.strip_prefix(['*', '∗']).or(rest.strip_suffix('*'));
            let Some(after) = after_start.or(after_final) else { break };
            *(if after_start.is_some() { &mut row.is_start } else { &mut row.is_final }) = true;
            rest = after.trim();
        }
        row.name = rest;
    }
    Ok((row, cells.collect()))
}

pub fn parse(source: Source<'_>) -> Reported<Table<'_>> {
    let is_ruler = |line: &str| line.contains("--") && line.chars().all(|letter| "-|+: \t".contains(letter));
    // A table that is copied from a web page has no-break spaces.
    let is_comment = |line: &str| line.strip_prefix('#').is_some_and(|rest| rest.starts_with([' ', '\u{A0}']));
    let mut lines = source.text.lines().filter(|line| !line.trim().is_empty() && !is_comment(line) && !is_ruler(line));
    let heading = lines.next().unwrap_or(source.text);
    let mut rows = lines.map(|line| marked_row(source, line)).collect::<Reported<Vec<_>>>()?;
    let mut symbols: Vec<&str> = cells(heading).into_iter().filter(|cell| !cell.is_empty()).collect();
    // The first column may have a heading of its own.
    let widest = rows.iter().map(|(_, cells)| cells.len()).max().unwrap_or(0);
    // Editors trim the tabs of empty last cells, so the rows may be shorter still.
    let is_word = |cell: &str| cell.chars().count() > 1 || cell == "δ";
    let is_one_more =
        symbols.len() == widest + 1 || (symbols.len() > widest && heading.contains('\t') && is_word(symbols[0]));
    if is_one_more && cells(heading)[0] == symbols[0] {
        symbols.remove(0);
    }
    symbols.iter_mut().filter(|symbol| matches!(**symbol, "ε" | "ϵ" | "λ" | "Λ")).for_each(|symbol| *symbol = "");
    if !rows.iter().any(|(row, _)| row.is_start) {
        return Err(
            Report::error(source.span(heading), "this table has no start").help("put `→` or `->` before its state")
        );
    }
    let mut names = IndexSet::new();
    if let Some((again, _)) = rows.iter().find(|(row, _)| !names.insert(row.name)) {
        return Err(Report::error(source.span(again.name), format!("`{}` already has a row", again.name)));
    }
    for (row, cells) in &mut rows {
        let surplus = cells.iter().skip(symbols.len()).any(|cell| !cell.is_empty());
        if surplus || (cells.len() < symbols.len() && !heading.contains('\t')) {
            let message = format!("this row has {} cells, and the heading {} symbols", cells.len(), symbols.len());
            return Err(Report::error(source.span(row.name), message).help("write `∅` or `-` where there is no arc"));
        }
        row.targets = cells.iter().map(|cell| targets(source, cell, &names)).collect::<Reported<_>>()?;
    }
    Ok(Table { symbols, rows: rows.into_iter().map(|(row, _)| row).collect() })
}

/// A state of a DFA may have a set for its name.
fn targets(source: Source, cell: &str, names: &IndexSet<&str>) -> Reported<Vec<usize>> {
    if names.contains(cell) || NO_STATE.contains(&cell) {
        return Ok(Vec::from_iter(names.get_index_of(cell)));
    }
    let place = |name: &str| {
        let unknown =
            || Report::error(source.span(name), format!("`{name}` has no row")).suggest(name, names.iter().copied());
        names.get_index_of(name).ok_or_else(unknown)
    };
    cell.split(['{', '}', ',', ' ', '\u{A0}']).filter(|name| !name.is_empty()).map(place).collect()
}
