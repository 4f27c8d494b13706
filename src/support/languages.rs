//! The codes of languages.

use std::path::Path;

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

/// The same for a file that is named as Apertium's are: `fra-cat.automorf.bin` or `apertium-eng-spa.spa.dix`.
pub fn language_line_of_apertium(path: &Path) -> Option<String> {
    match path.file_name()?.to_str()?.split('.').collect::<Vec<_>>()[..] {
        [name, "automorf", ..] => language_line(name),
        [package, name, "dix"] if package.starts_with("apertium-") && !name.contains('-') => language_line(name),
        _ => None,
    }
}
