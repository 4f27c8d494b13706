//! Reads a `.dic` file: the number of words, and then lines such as `feet/AB st:foot is:plural`.

use std::borrow::Cow;

use super::affixes::AffixFile;
use super::flags::{FlagSet, leading_number};
use crate::diagnostic::{Lint, Report, Reports, Source, Span};

pub struct Word<'a> {
    pub text: Cow<'a, str>,
    pub flags: FlagSet,
    /// Its morphological fields.
    pub description: &'a str,
    pub span: Span,
}

pub fn read_words<'a>(source: Source<'a>, affixes: &mut AffixFile<'a>, reports: &mut Reports) -> Vec<Word<'a>> {
    let has_count = leading_number(source.text).is_some();
    let mut words = Vec::new();
    for line in source.text.lines().skip(has_count.into()) {
        if line.is_empty() || line.starts_with([' ', '\t']) || line.starts_with("# ") {
            continue;
        }
        let (entry, description) = line.split_at(description_start(line));
        let entry = entry.trim_ascii_end();
        let mut slashes = entry.match_indices('/').map(|(at, _)| at);
        let (text, flags) = match slashes.find(|&at| at > 0 && !entry[..at].ends_with('\\')) {
            Some(at) => (&entry[..at], &entry[at + 1..]),
            None => (entry, ""),
        };
        let span = source.span(line.trim_ascii_end());
        let flags = affixes.flags.read(flags).unwrap_or_else(|| {
            reports.add(Report::warning(
                Lint::IgnoredText,
                span,
                "no `AF` line has this number, so the word has no flags",
            ));
            FlagSet::EMPTY
        });
        let text =
            affixes.without_ignored(if text.contains('\\') { text.replace("\\/", "/").into() } else { text.into() });
        if !text.is_empty() {
            words.push(Word { text, flags, description: affixes.description(description.trim_ascii()), span });
        }
    }
    words
}

/// At a tab, or at a space before a field.
fn description_start(line: &str) -> usize {
    let bytes = line.as_bytes();
    let begins_field = |at: usize| bytes[at] == b'\t' || bytes.get(at + 3) == Some(&b':');
    memchr::memchr2_iter(b' ', b'\t', bytes).find(|&at| begins_field(at)).unwrap_or(line.len())
}

/// The name and the value of each field. Older dictionaries have tags without a name, such as `+PL` and `[verb]`.
pub fn fields(description: &str) -> impl Iterator<Item = (&str, &str)> {
    let words = description.split_ascii_whitespace().take_while(|word| !word.starts_with('#'));
    words.filter_map(|word| match word.split_once(':') {
        Some((name, value)) if name.len() == 2 => Some((name, value)).filter(|_| !value.is_empty()),
        _ => word.starts_with(['+', '[']).then_some(("", word)),
    })
}
