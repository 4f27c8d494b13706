//! Opens the two files of a dictionary, in the encoding that `SET` names.

use crate::Encoding;
use crate::compile::files::Text;
use crate::compile::lowering::{Input, Lowering, extension};
use crate::compile::open;
use crate::diagnostic::{Lint, Report, Reported, Reports, Span};
use crate::support::decode::first_kept_byte;
use crate::syntax::hunspell::{Word, declared_encoding};

pub struct Files {
    pub affixes: Text,
    pub words: Text,
    /// If so, the texts may still hold bytes that are not UTF-8, which are legal as flags.
    pub is_utf8: bool,
}

pub fn open(lowering: &mut Lowering, input: &Input) -> Reported<Files> {
    let affixes = part(lowering, input, "aff")?;
    let words = part(lowering, input, "dic")?;
    let Some(name) = declared_encoding(&affixes.content) else {
        if is_utf8(&words) {
            return Ok(Files { affixes, words, is_utf8: true });
        }
        return decoded(lowering, &affixes, &words, None);
    };
    let span = affixes.source().span(name);
    let encoding: Encoding =
        name.parse().ok().filter(|known: &Encoding| known.0.is_ascii_compatible()).ok_or_else(|| {
            Report::error(span, format!("there is no encoding `{name}`"))
                .help("`SET` takes a name such as UTF-8 or ISO8859-2")
        })?;
    if encoding.0 == encoding_rs::UTF_8 {
        return Ok(Files { affixes, words, is_utf8: true });
    }
    let is_given_as_text = lowering.options.sources.contains_key(&words.path);
    if is_utf8(&words) && !is_given_as_text && lowering.files.given_encoding().is_none() {
        let message = format!("this says {name}, but {} is in UTF-8", words.path.display());
        return Err(Report::error(span, message).help("write `SET UTF-8`"));
    }
    decoded(lowering, &affixes, &words, Some(encoding))
}

fn is_utf8(text: &Text) -> bool {
    !text.content.is_ascii() && first_kept_byte(&text.content).is_none()
}

/// Without `SET`, Hunspell takes a dictionary for Latin-1.
fn decoded(lowering: &mut Lowering, affixes: &Text, words: &Text, named: Option<Encoding>) -> Reported<Files> {
    let mut decode = |text: &Text| open::decoded(lowering, text, named, "latin1".parse().ok());
    Ok(Files { affixes: decode(affixes)?, words: decode(words)?, is_utf8: false })
}

/// The file with this extension: one that was named, or else the one beside the first.
fn part(lowering: &mut Lowering, input: &Input, wanted: &str) -> Reported<Text> {
    let mut named = [input.text].into_iter().chain(input.continued).filter(|text| extension(&text.path) == wanted);
    match (named.next(), named.next()) {
        (Some(only), None) => Ok(only.clone()),
        (_, Some(second)) => Err(Report::error(second.start(), format!("a dictionary has only one `.{wanted}` file"))),
        (None, None) => open::companion(lowering, input.text, wanted)?.ok_or_else(|| {
            let missing = input.text.path.with_extension(wanted);
            let report =
                Report::error(input.text.start(), format!("there is no {} beside this file", missing.display()));
            report.help("a Hunspell dictionary is a `.dic` file and an `.aff` file of the same name")
        }),
    }
}

/// A few such words are slips, and many show that `SET` is wrong.
pub fn drop_undecodable(words: &mut Vec<Word>, reports: &mut Reports) -> Reported<()> {
    let is_undecodable = |word: &Word| first_kept_byte(&word.text).is_some();
    let places: Vec<Span> = words.iter().filter(|word| is_undecodable(word)).map(|word| word.span).collect();
    let Some(&first) = places.first() else { return Ok(()) };
    if places.len() * 10 > words.iter().filter(|word| !word.text.is_ascii()).count() {
        let report = Report::error(first, "this word is not UTF-8, although the affix file says `SET UTF-8`");
        return Err(report.help("name the real encoding there, as in `SET ISO8859-1`"));
    }
    let message = format!("this word is not UTF-8; {} such words are left out", places.len());
    reports.add(Report::warning(Lint::IgnoredText, first, message));
    words.retain(|word| !is_undecodable(word));
    Ok(())
}
