//! The table of languages.

use super::{att, gram, lexc, lexd, prolog, regex, script, spaced_text, text, twolc, unimorph, word_list};
use crate::compile::lowering::{Language, Role};
use crate::syntax::regex::FileFormat;

pub const LANGUAGES: &[Language] = &[
    Language { extensions: &["gram"], format: None, role: Role::Grammar, lower: gram::lower },
    Language { extensions: &["lexc", "lex"], format: Some(FileFormat::Lexc), role: Role::Lexicon, lower: lexc::lower },
    Language { extensions: &["lexd"], format: None, role: Role::Grammar, lower: lexd::lower },
    Language { extensions: &["twolc", "twol"], format: None, role: Role::Rules, lower: twolc::lower },
    Language {
        extensions: &["regex", "regexp", "spellrelax", "xre"],
        format: Some(FileFormat::Regex),
        role: Role::Grammar,
        lower: regex::lower,
    },
    Language { extensions: &["att"], format: Some(FileFormat::Att), role: Role::Data, lower: att::lower },
    Language {
        extensions: &["prolog", "pl"],
        format: Some(FileFormat::Prolog),
        role: Role::Data,
        lower: prolog::lower,
    },
    Language { extensions: &["txt"], format: None, role: Role::Data, lower: word_list::lower },
    Language { extensions: &["tsv"], format: None, role: Role::Grammar, lower: unimorph::lower },
    Language { extensions: &[], format: Some(FileFormat::Text), role: Role::Data, lower: text::lower },
    Language { extensions: &[], format: Some(FileFormat::SpacedText), role: Role::Data, lower: spaced_text::lower },
    // Scripts go by many names, and so take every file that is left.
    Language { extensions: &["xfst", "foma"], format: None, role: Role::Grammar, lower: script::lower },
];
