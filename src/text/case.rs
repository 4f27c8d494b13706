//! Letter case, and the typographic details that do not make another word.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;

/// The token without soft hyphens, and with straight apostrophes.
pub fn plain(form: &str) -> Cow<'_, str> {
    if form.is_ascii() { Cow::Borrowed(form) } else { Cow::Owned(form.replace('\u{AD}', "").replace('’', "'")) }
}

/// The token as it is compared: plain, in lower case and composed.
pub fn folded(form: &str) -> Cow<'_, str> {
    if !form.is_ascii() {
        Cow::Owned(plain(form).to_lowercase().nfc().collect())
    } else if form.bytes().any(|byte| byte.is_ascii_uppercase()) {
        Cow::Owned(form.to_ascii_lowercase())
    } else {
        Cow::Borrowed(form)
    }
}

/// As `folded`, but into a buffer that is used again.
pub fn fold_into(form: &str, buffer: &mut String) {
    buffer.clear();
    if form.is_ascii() {
        buffer.push_str(form);
        buffer.make_ascii_lowercase();
    } else {
        buffer.push_str(&folded(form));
    }
}

/// Appends `text` with its first letter changed.
pub fn push_with_first<I: Iterator<Item = char>>(text: &str, change: impl Fn(char) -> I, buffer: &mut String) {
    let mut letters = text.chars();
    if let Some(first) = letters.next() {
        buffer.extend(change(first));
    }
    buffer.push_str(letters.as_str());
}
