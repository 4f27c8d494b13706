//! What is known of a token from its characters and its place.

use crate::syntax::context::ContextFile;
use crate::text::forms::is_wordlike;

bitflags::bitflags! {
    /// The first six say what a token means for the end of a sentence, and it has at most one of them.
    #[derive(Clone, Copy, Debug, Default, PartialEq)]
    pub struct Traits: u16 {
        /// It begins with a small letter, a comma or the like, and so begins no sentence.
        const CONTINUING = 1;
        const STOP = 1 << 1;
        /// A word that ends in a stop, which may be the sentence's too.
        const ABBREVIATION = 1 << 2;
        /// A bracket or a quote that closes, and may stand after a sentence's stop.
        const CLOSING = 1 << 3;
        /// A quote that closes only if no space comes before it.
        const QUOTE = 1 << 4;
        /// A word that shows that a sentence has begun.
        const OPENER = 1 << 5;
        /// It has a letter or a digit.
        const WORD = 1 << 6;
        /// It is an entry or a run of letters, and so no mere blank in a stream of lexical units.
        const UNIT = 1 << 7;
        /// Some entry goes on from it after a space.
        const OPENS_PHRASE = 1 << 8;
        /// A trained model has a rule that splits it.
        const MAY_SPLIT = 1 << 9;
        /// It is no token but a line end.
        const LINE_END = 1 << 10;
        /// It was split off the word before it.
        const CLITIC = 1 << 11;
        /// Its entry wants a space before it, or after it.
        const SPACE_BEFORE = 1 << 12;
        const SPACE_AFTER = 1 << 13;
        const ENDS_SENTENCE = 1 << 14;
        /// It is a stop word, or a part of a stop phrase.
        const STOPPED = 1 << 15;
    }
}

pub fn is_sentence_end(letter: char) -> bool {
    matches!(letter, '.' | '!' | '?' | '…' | '。' | '！' | '？' | '؟' | '।' | '։' | '።')
}

impl Traits {
    /// Those that the characters show.
    pub fn of(form: &str, rules: &ContextFile) -> Traits {
        let kind = if is_wordlike(form) { Traits::WORD | Traits::UNIT } else { Traits::empty() };
        let first = form.chars().next().unwrap_or_default();
        let is_single = form.len() == first.len_utf8();
        kind | match first {
            _ if form.chars().all(is_sentence_end) => Traits::STOP,
            _ if form.ends_with('.') && !rules.openers.is_empty() => Traits::ABBREVIATION,
            _ if first.is_lowercase() || matches!(first, ',' | ';') => Traits::CONTINUING,
            ')' | ']' | '”' | '»' | '›' | '」' | '』' | '）' if is_single => Traits::CLOSING,
            '"' | '\'' | '’' | '“' | '‘' | '«' | '‹' if is_single => Traits::QUOTE,
            _ if rules.openers.contains(form) => Traits::OPENER,
            _ => Traits::empty(),
        }
    }
}
