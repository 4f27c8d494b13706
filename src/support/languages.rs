//! The codes of languages.

use std::path::Path;

use isolang::Language;

/// By the code of two or three letters that a name begins with.
#[inline(always)]
pub fn language_of(name: &str) -> Option<Language> {
    // The table of all languages would be a tenth of what a browser downloads.
    if cfg!(target_family = "wasm") {
        return None;
    }
    let code = name.split(['-', '_']).next()?.to_ascii_lowercase();
    Language::from_639_1(&code).or_else(|| Language::from_639_3(&code))
}

/// The line of a model's conventions that states the language which a name such as `de_AT` or `fra-cat` begins with.
pub fn language_line(name: &str) -> Option<String> {
    Some(format!("language\t{}\n", code_of(name)?))
}

/// The shortest code of that language. In a browser, any two letters are taken for one.
pub fn code_of(name: &str) -> Option<&str> {
    if cfg!(target_family = "wasm") {
        return name.split(['-', '_']).next().filter(|code| code.len() == 2);
    }
    let language = language_of(name)?;
    Some(language.to_639_1().unwrap_or(language.to_639_3()))
}

/// The same for a file that is named as Apertium's are: `fra-cat.automorf.bin` or `apertium-eng-spa.spa.dix`.
pub fn language_line_of_apertium(path: &Path) -> Option<String> {
    match path.file_name()?.to_str()?.split('.').collect::<Vec<_>>()[..] {
        [name, "automorf", ..] => language_line(name),
        [package, name, "dix"] if package.starts_with("apertium-") && !name.contains('-') => language_line(name),
        _ => None,
    }
}
