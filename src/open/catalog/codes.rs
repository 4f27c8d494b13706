//! The codes of languages.

use isolang::Language;

/// By the code of two or three letters that a name begins with.
pub fn language_of(name: &str) -> Option<Language> {
    let code = name.split(['-', '_']).next()?.to_ascii_lowercase();
    Language::from_639_1(&code).or_else(|| Language::from_639_3(&code))
}
