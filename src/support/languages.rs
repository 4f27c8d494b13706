//! The codes of languages.

use isolang::Language;

/// By the code of two or three letters that a name begins with.
pub fn language_of(name: &str) -> Option<Language> {
    let code = name.split(['-', '_']).next()?.to_ascii_lowercase();
    Language::from_639_1(&code).or_else(|| Language::from_639_3(&code))
}

/// The line of a model's conventions that states the language which a name such as `de_AT` or `fra-cat` begins with.
pub fn language_line(name: &str) -> Option<String> {
    let language = language_of(name)?;
    Some(format!("language\t{}\n", language.to_639_1().unwrap_or(language.to_639_3())))
}
