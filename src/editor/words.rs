//! Cuts any grammar into words, signs, strings and comments. It never fails.

use std::ops::Range;

#[derive(Clone, Copy, PartialEq)]
pub enum Language {
    Gram,
    Lexc,
    Script,
    Twolc,
    Lexd,
}

#[derive(Clone, Copy, PartialEq)]
pub enum WordKind {
    Plain,
    Sign,
    Quoted,
    Comment,
}

pub struct Word<'a> {
    pub text: &'a str,
    pub range: Range<usize>,
    pub kind: WordKind,
    pub begins_line: bool,
}

impl Language {
    /// By the name that the compiler has for it.
    pub fn named(name: &str) -> Option<Language> {
        Some(match name {
            "gram" => Language::Gram,
            "lexc" => Language::Lexc,
            "xfst" | "regex" => Language::Script,
            "twolc" => Language::Twolc,
            "lexd" => Language::Lexd,
            _ => return None,
        })
    }

    pub fn escape(self) -> char {
        if self == Language::Lexd { '\\' } else { '%' }
    }

    fn begins_comment(self, text: &str) -> bool {
        match self {
            Language::Gram | Language::Lexd => text.starts_with('#'),
            Language::Lexc | Language::Twolc => text.starts_with('!'),
            Language::Script => text.starts_with(['#', '!']),
        }
    }

    fn is_in_word(self, letter: char) -> bool {
        match self {
            Language::Lexc => !letter.is_ascii_whitespace() && !";!\"<>[]|()".contains(letter),
            Language::Twolc => !letter.is_whitespace() && !";!\"<=>[]|():_*+-/\\~$^&?".contains(letter),
            Language::Lexd => !letter.is_whitespace() && !"#<>[]|():*+?,".contains(letter),
            Language::Gram | Language::Script => {
                letter == '_' || !(letter.is_ascii_punctuation() || letter.is_whitespace() || letter == '→')
            }
        }
    }

    /// Of the word that `text` begins with, which may be none.
    fn word_length(self, text: &str) -> usize {
        let mut letters = text.char_indices();
        while let Some((at, letter)) = letters.next() {
            if letter == self.escape() {
                letters.next();
            } else if !self.is_in_word(letter) {
                return at;
            }
        }
        text.len()
    }

    /// Of a tag such as `+Pl` or `<pl>`, in the languages that have those without quotes or escapes.
    fn tag_length(self, text: &str) -> Option<usize> {
        let angled = text.strip_prefix('<').and_then(|rest| {
            rest.find(|letter: char| letter == '>' || letter.is_whitespace())
                .filter(|&at| at > 0 && rest[at..].starts_with('>'))
        });
        let after_plus = text.strip_prefix('+').map(|rest| self.word_length(rest)).filter(|&length| length > 0);
        match self {
            Language::Gram => angled.map(|inner| inner + 2).or(after_plus.map(|name| name + 1)),
            Language::Lexd => angled.map(|inner| inner + 2),
            _ => None,
        }
    }

    fn first_word(self, text: &str) -> (WordKind, usize) {
        let line = || &text[..text.find('\n').unwrap_or(text.len())];
        let closer = match text.chars().next() {
            Some('"') if self != Language::Lexd => Some('"'),
            Some('{') if matches!(self, Language::Script | Language::Gram) => Some('}'),
            _ => None,
        };
        let inner_length =
            |closer: char| text[1..].find([closer, '\n']).filter(|&at| text[1 + at..].starts_with(closer));
        if let Some(inner) = closer.and_then(inner_length) {
            return (WordKind::Quoted, inner + 2);
        }
        match self.tag_length(text).unwrap_or_else(|| self.word_length(text)) {
            _ if self.begins_comment(text) => (WordKind::Comment, line().trim_end().len()),
            0 if text.starts_with(".#.") => (WordKind::Sign, 3),
            0 if text.starts_with("->") => (WordKind::Sign, 2),
            0 => (WordKind::Sign, text.chars().next().map_or(0, char::len_utf8)),
            length => (WordKind::Plain, length),
        }
    }

    pub fn words(self, text: &str) -> Vec<Word<'_>> {
        let mut words = Vec::new();
        let mut end = 0;
        loop {
            let start = text.len() - text[end..].trim_start().len();
            if start == text.len() {
                return words;
            }
            let begins_line = end == 0 || text[end..start].contains('\n');
            let (kind, length) = self.first_word(&text[start..]);
            end = start + length;
            words.push(Word { text: &text[start..end], range: start..end, kind, begins_line });
        }
    }
}
