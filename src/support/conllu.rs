//! The rows of CoNLL-U.

pub const NO_SPACE: &str = "SpaceAfter=No";

pub type Columns<'a> = [&'a str; 10];

/// `None` unless the line begins with a number and has ten columns.
pub fn columns_of(line: &str) -> Option<Columns<'_>> {
    let line = line.trim_matches(' ');
    let mut cells = line.split('\t');
    let mut columns = [""; 10];
    for column in &mut columns {
        *column = cells.next()?;
    }
    (line.starts_with(|first: char| first.is_ascii_digit()) && cells.all(str::is_empty)).then_some(columns)
}
