//! Which parts of speech a model can give at all.

use super::own_words::{OwnWords, WordSource};
use super::tags::TagSymbols;
use super::universal::universal_pos;
use crate::Model;

/// A word that a model lacks gets one of these from its characters.
const OF_UNKNOWN_WORDS: [&str; 4] = ["NUM", "PUNCT", "SYM", "X"];

fn is_meant(class: &str, tag: &str) -> bool {
    tag.eq_ignore_ascii_case(class) || universal_pos(tag, "").eq_ignore_ascii_case(class)
}

/// False only if no word can have `class`, which is one of the model's own tags or a universal one.
pub fn may_give_class(model: &Model, own_words: Option<&OwnWords>, class: &str) -> bool {
    let is_of_own_words = own_words.is_some_and(|words| match &words.0 {
        WordSource::List(list) => list.parts_of_speech().any(|pos| is_meant(class, pos)),
        WordSource::Model(model) => may_give_class(model, None, class),
    });
    if is_of_own_words || OF_UNKNOWN_WORDS.iter().any(|tag| is_meant(class, tag)) {
        return true;
    }
    if let Ok(Some((tagger, _))) = model.tagger() {
        let mut tags = 0..tagger.inventory.tag_count() as u32;
        return tags.any(|tag| is_meant(class, tagger.inventory.tag_name(tag).0));
    }
    // A grammar may spell its tags letter by letter. A spelling dictionary never does.
    let is_grammar = model.conventions().is_ok_and(|conventions| conventions.folds_mixed_case);
    let symbols = TagSymbols::new(model.symbols());
    let mut names = model.symbols().filter_map(|symbol| symbols.leading(symbol)).map(|tag| tag.name).peekable();
    if names.peek().is_none() {
        return is_grammar && model.symbols().any(|symbol| matches!(symbol, "+" | "<" | "["));
    }
    let mut words_of_rules = model.attachment("context").unwrap_or_default().split([' ', '+', '\n']);
    names.any(|name| is_meant(class, name)) || words_of_rules.any(|word| word.eq_ignore_ascii_case(class))
}
