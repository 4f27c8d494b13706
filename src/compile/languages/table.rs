//! The table of languages.

use super::{
    att, dix, fsa, gram, hunspell, lexc, lexd, prolog, regex, script, spaced_text, text, textbook, twolc, unimorph,
    word_list,
};
use crate::compile::lowering::{Input, Language, Lowering, Role};
use crate::diagnostic::Reported;
use crate::plan::NodeId;
use crate::syntax::regex::FileFormat;
use crate::syntax::script::begins_with_command;
use crate::{interop, syntax};

type Lower = fn(&mut Lowering, &Input) -> Reported<Vec<NodeId>>;

/// One that is known by its extensions alone.
const fn language(extensions: &'static [&'static str], role: Role, lower: Lower) -> Language {
    Language { extensions, format: None, is_recognised: |_| false, role, names_encoding: false, lower }
}

pub const LANGUAGES: &[Language] = &[
    language(&["gram"], Role::Grammar, gram::lower),
    language(&["textbook"], Role::Grammar, textbook::lower),
    language(&["fsa"], Role::Grammar, fsa::lower),
    Language {
        format: Some(FileFormat::Lexc),
        is_recognised: |text| matches!(first_word(text), "LEXICON" | "Multichar_Symbols") && !text.contains("PATTERNS"),
        ..language(&["lexc", "lex"], Role::Lexicon, lexc::lower)
    },
    Language {
        is_recognised: |text| first_word(text) == "PATTERNS",
        ..language(&["lexd"], Role::Grammar, lexd::lower)
    },
    Language {
        is_recognised: |text| first_word(text) == "Alphabet",
        ..language(&["twolc", "twol", "twoc"], Role::Rules, twolc::lower)
    },
    Language {
        format: Some(FileFormat::Regex),
        ..language(&["regex", "regexp", "spellrelax", "xre"], Role::Grammar, regex::lower)
    },
    Language {
        format: Some(FileFormat::Att),
        is_recognised: interop::att::is_att,
        ..language(&["att"], Role::Data, att::lower)
    },
    Language { format: Some(FileFormat::Prolog), ..language(&["prolog", "pl"], Role::Data, prolog::lower) },
    Language {
        is_recognised: |text| text.starts_with('<') && text.contains("<dictionary"),
        names_encoding: true,
        ..language(&["dix", "acx"], Role::Lexicon, dix::lower)
    },
    Language { names_encoding: true, ..language(&["dic", "aff"], Role::Lexicon, hunspell::lower) },
    language(&["txt"], Role::Data, word_list::lower),
    Language {
        is_recognised: |text| syntax::table::is_table(text) && !begins_with_command(text),
        ..language(&["tsv", "csv"], Role::Grammar, unimorph::lower)
    },
    Language { format: Some(FileFormat::Text), ..language(&[], Role::Data, text::lower) },
    Language { format: Some(FileFormat::SpacedText), ..language(&[], Role::Data, spaced_text::lower) },
    // Scripts go by many names, and so take every file that is left.
    language(&["xfst", "foma"], Role::Grammar, script::lower),
];

fn first_word(text: &str) -> &str {
    let mut lines = text.lines().map(str::trim_start).filter(|line| !line.is_empty() && !line.starts_with(['!', '#']));
    lines.next().and_then(|line| line.split_whitespace().next()).unwrap_or_default()
}
