//! Reads the user's own words from a file.

use std::path::Path;

use super::documents::read_text;
use super::records::cells_of;
use crate::support::lines::lines;
use crate::{Encoding, Error, Model, OwnWords};

const HEADINGS: [&str; 3] = ["form", "word", "token"];

impl OwnWords {
    /// A `.tsv`, `.csv` or `.txt` file has a form on each line, then perhaps its lemma, and then perhaps its part of
    /// speech. Anything else is opened as by [`Model::load`].
    pub fn load(name: impl AsRef<Path>) -> Result<OwnWords, Error> {
        let name = name.as_ref();
        if is_word_list(name) { read_word_list(name, None) } else { OwnWords::of_model(Model::load(name)?) }
    }
}

fn extension_of(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// A pipe or a file without an extension is a list too, unless it is the name of a language.
pub fn is_word_list(name: &Path) -> bool {
    match extension_of(name).as_str() {
        "tsv" | "csv" | "txt" => true,
        "" => name.exists() && !name.is_dir(),
        _ => false,
    }
}

pub fn read_word_list(path: &Path, encoding: Option<Encoding>) -> Result<OwnWords, Error> {
    let text = read_text(path, encoding).map_err(Error::Job)?;
    let is_entry = |line: &&str| !line.trim().is_empty() && !line.starts_with("# ");
    let first_line = lines(&text).find(is_entry).unwrap_or_default();
    let delimiter = match extension_of(path).as_str() {
        "csv" if first_line.contains(';') && !first_line.contains(',') => b';',
        "csv" if !first_line.contains('\t') => b',',
        _ => b'\t',
    };
    let mut words = Vec::new();
    for (line, number) in lines(&text).zip(1..).filter(|(line, _)| is_entry(line)) {
        let cells = cells_of(line, delimiter);
        let cell = |index: usize| cells.get(index).map_or("", |cell| cell.trim());
        let is_header = HEADINGS.contains(&&*cell(0).to_lowercase()) && cell(1).eq_ignore_ascii_case("lemma");
        if cell(0).is_empty() || (3..cells.len()).any(|index| !cell(index).is_empty()) {
            let expected = "expected a form, then perhaps its lemma, and then perhaps its part of speech";
            return Err(Error::Job(format!("{}:{number}: {expected}", path.display())));
        }
        if !(is_header && words.is_empty()) {
            words.push((cell(0).to_owned(), cell(1).to_owned(), Some(cell(2).to_owned())));
        }
    }
    Ok(OwnWords::new(words))
}
