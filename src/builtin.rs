//! The grammars that are embedded in the program.

use std::path::Path;

use crate::Compiler;

macro_rules! embedded {
    ($($path:literal),* $(,)?) => {
        &[$(($path, include_str!(concat!("../", $path)))),*]
    };
}

const FILES: &[(&str, &str)] = embedded![
    "grammars/porter.xfst",
    "grammars/en/en.gram",
    "grammars/en/inflection.lexc",
    "grammars/en/spelling.xfst",
    "grammars/en/guesser.xfst",
    "grammars/en/context.rules",
    "lexicons/en/nouns.lexc",
    "lexicons/en/verbs.lexc",
    "lexicons/en/adjectives.lexc",
    "lexicons/en/adverbs.lexc",
    "lexicons/en/names.lexc",
    "lexicons/en/irregular.tsv",
    "lexicons/en/closed.lexc",
    "lexicons/en/extra.lexc",
    "lexicons/en/stopwords.txt"
];

/// The main file of the built-in model called `name`.
pub fn entry(name: &Path) -> Option<&'static str> {
    match name.to_str()? {
        "en" => Some("grammars/en/en.gram"),
        "porter" => Some("grammars/porter.xfst"),
        _ => None,
    }
}

/// A compiler that finds the embedded files.
pub fn compiler() -> Compiler {
    FILES.iter().fold(Compiler::new(), |compiler, (path, text)| compiler.source(path, *text))
}
