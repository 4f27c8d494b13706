//! The stop words of a language, for a model that carries none.
//!
//! They come from the `stop-words` crate: NLTK's short lists where there is one, and else those of Stopwords ISO.

/// Nouns, adjectives and full verbs that those lists have, and that a search must be able to find. Model-labelled.
const CONTENT_WORDS: [(&str, &str); 7] = [
    ("ca", "estat llarg mode"),
    (
        "cs",
        "clanek clanku clanky chuti den design dobrý email napiste napište nove novy nové nový strana tema tipy téma \
         večer zpravy zprávy článek článku články",
    ),
    ("es", "estado estados sentida sentidas sentid sentido sentidos siente sintiendo"),
    ("fr", "aura avions été étés"),
    ("hu", "cikk cikkek cikkeket jó nagy új újabb"),
    ("it", "faccia"),
    ("pl", "kierunku lat nowe roku sposób"),
];

/// `language` is a code of two letters, or of three if it has no shorter one.
pub fn words_of_language(language: &str) -> impl Iterator<Item = &'static str> {
    let code = match language {
        "nb" | "nn" => "no",
        "grc" => "el",
        "kmr" => "ku",
        code => code,
    };
    let content_words = CONTENT_WORDS.iter().find(|(own, _)| *own == code).map_or("", |(_, words)| words);
    let is_function_word = move |word: &&str| {
        word.contains(char::is_alphabetic) && !content_words.split(' ').any(|content| content == word.trim())
    };
    listed(code).iter().copied().filter(is_function_word)
}

#[cfg(all(feature = "compiler", not(target_family = "wasm")))]
fn listed(code: &str) -> &'static [&'static str] {
    stop_words::lookup(code).unwrap_or_default()
}

/// The lists would be a large part of a small build.
#[cfg(not(all(feature = "compiler", not(target_family = "wasm"))))]
fn listed(_: &str) -> &'static [&'static str] {
    &[]
}
