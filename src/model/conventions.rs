//! How a model wants text to be read. Its source language states that, and this is the one place that reads it.

use super::binary::{CONVENTIONS, Header, Letters};
use super::learned::tagger::Tagger;
use super::sections::Sections;
use super::word_prefixes::WordPrefixes;
use crate::support::casing::Casing;
use crate::support::conversions::Conversions;
use crate::support::spelling_tags::{FORCES_CAPITAL, GUESS, KEEPS_CASE};
use crate::syntax::context::ContextFile;

pub struct Conventions {
    /// Its code of two letters, or of three if it has no shorter one.
    pub language: Option<String>,
    pub casing: Casing,
    /// Whether a word that is known as it stands has the readings of its other letter cases too.
    pub merges_cases: bool,
    /// Whether `HeLLo` may be `hello`.
    pub folds_mixed_case: bool,
    /// Whether an unknown word in lower case may be a name.
    pub tries_names: bool,
    pub word_prefixes: WordPrefixes,
    /// Whether some analyses say in which letter case they hold.
    pub has_spelling_tags: bool,
    pub has_guesser: bool,
    /// Where an unknown word may be taken apart. `^-` is a hyphen at the start, and `-$` one at the end.
    pub breaks: Vec<String>,
    /// Without any, an entry must end where a word does.
    pub sections: Option<Sections>,
    pub context: ContextFile,
}

/// What the conventions are read from.
pub(super) struct Evidence<'m> {
    pub header: &'m Header,
    pub file: &'m [u8],
    pub letters: Letters<'m>,
    pub tagger: Option<Tagger<'m>>,
}

/// The attachment in which files of the first releases have the conventions of a spelling dictionary.
const OLD_DICTIONARY: &str = "hunspell";

/// The rest of each line with this keyword.
pub(super) fn stated<'m>(
    header: &Header,
    file: &'m [u8],
    keyword: &'static str,
) -> impl Iterator<Item = &'m str> + use<'m> {
    let has_statements = |name: &str| [CONVENTIONS, OLD_DICTIONARY, "training"].contains(&name);
    let attachments = header.attachments(file).filter(move |(name, _)| has_statements(name));
    let lines = attachments.flat_map(|(_, content)| str::from_utf8(content).unwrap_or_default().lines());
    lines.filter_map(move |line| line.strip_prefix(keyword)?.strip_prefix('\t'))
}

/// What is done to a word before it is looked up. Exact lookup needs nothing else, so these are read by themselves.
pub(super) fn input_conversions(header: &Header, file: &[u8]) -> Conversions {
    Conversions::new(stated(header, file, "convert").filter_map(|pair| pair.split_once('\t')))
}

impl Conventions {
    /// `None` if the model is damaged.
    pub(super) fn read(evidence: &Evidence) -> Option<Conventions> {
        let &Evidence { header, file, .. } = evidence;
        let stated = |keyword| stated(header, file, keyword);
        let attachment = |wanted: &str| {
            let (_, content) = header.attachments(file).find(|(name, _)| *name == wanted)?;
            str::from_utf8(content).ok()
        };
        let has_symbol = |wanted: &str| header.symbols(file).any(|symbol| symbol == wanted);

        let context = ContextFile::parse(attachment("context").unwrap_or_default()).ok()?;
        let has_strict_capitals =
            stated("capitals").any(|rule| rule == "strict") || attachment(OLD_DICTIONARY).is_some();
        let sections = match attachment("sections") {
            Some(text) => Some(Sections::parse(text)?),
            None => None,
        };
        let language = context.language.clone().or_else(|| stated("language").next().map(str::to_owned));
        let casing = casing(evidence, language.as_deref());
        Some(Conventions {
            casing,
            language,
            merges_cases: context.merges_cases || has_strict_capitals,
            folds_mixed_case: !has_strict_capitals,
            tries_names: context.merges_cases,
            word_prefixes: WordPrefixes::new(stated("prefix"), casing),
            has_spelling_tags: has_strict_capitals && (has_symbol(KEEPS_CASE) || has_symbol(FORCES_CAPITAL)),
            has_guesser: has_symbol(GUESS),
            breaks: stated("break").map(str::to_owned).collect(),
            sections,
            context,
        })
    }
}

fn casing(evidence: &Evidence, language: Option<&str>) -> Casing {
    const WITH_DOTLESS_I: [&str; 6] = ["az", "aze", "crh", "gag", "tr", "tur"];
    if let Some(tagger) = &evidence.tagger {
        return tagger.inventory.casing;
    }
    if language.is_some_and(|code| WITH_DOTLESS_I.contains(&code)) {
        return Casing::Turkic;
    }
    // Files of the first releases do not say. One that has `ı` only in foreign names has other foreign letters too.
    let guess =
        || if evidence.letters.reads('ı') && !evidence.letters.reads('é') { Casing::Turkic } else { Casing::Usual };
    evidence.header.casing().unwrap_or_else(guess)
}
