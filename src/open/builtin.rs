//! The models whose grammars are embedded in the program.

use std::path::{Path, PathBuf};

use crate::Compiler;

struct BuiltIn {
    name: &'static str,
    /// The path and the text of each. The main file is first.
    files: &'static [(&'static str, &'static str)],
}

macro_rules! embedded {
    ($($path:literal),* $(,)?) => {
        &[$(($path, include_str!(concat!("../../", $path)))),*]
    };
}

const MODELS: &[BuiltIn] = &[
    BuiltIn {
        name: "en",
        files: embedded![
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
            "lexicons/en/given.lexc",
            "lexicons/en/stopwords.txt",
        ],
    },
    BuiltIn { name: "porter", files: embedded!["grammars/porter.xfst"] },
];

fn named(name: &Path) -> Option<&'static BuiltIn> {
    MODELS.iter().find(|model| name.as_os_str() == model.name)
}

pub fn names() -> impl Iterator<Item = &'static str> {
    MODELS.iter().map(|model| model.name)
}

pub fn is_built_in(name: &Path) -> bool {
    named(name).is_some()
}

/// The compiler and the files to use for `files`, whose first may be the name of a built-in model.
pub fn resolve(compiler: &Compiler, mut files: Vec<PathBuf>) -> (Compiler, Vec<PathBuf>) {
    let mut compiler = compiler.clone();
    if let Some(model) = files.first().and_then(|first| named(first)) {
        let (main, _) = model.files[0];
        files[0] = main.into();
        for &(path, text) in model.files {
            compiler = compiler.source(path, text);
        }
    }
    (compiler, files)
}
