//! Tells from the words round it what each word of a grammar is.

use std::ops::Range;

use super::words::{Language, Word, WordKind};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Role {
    Lexicon,
    Name,
    Tag,
    /// The name of a two-level rule.
    Rule,
    /// A side or both of a lexc entry, which may have tags in it.
    Form,
    Keyword,
    Text,
    Comment,
    Operator,
}

#[derive(Clone)]
pub struct Mark {
    pub range: Range<usize>,
    pub role: Role,
    pub is_definition: bool,
}

const LEXC_HEADINGS: [&str; 4] = ["Multichar_Symbols", "Definitions", "LEXICON", "END"];
const TWOLC_HEADINGS: [&str; 6] = ["Alphabet", "Diacritics", "Rule-variables", "Sets", "Definitions", "Rules"];
const TWOLC_KEYWORDS: [&str; 7] = ["where", "in", "matched", "mixed", "freely", "except", "and"];
const LEXD_HEADINGS: [&str; 4] = ["PATTERNS", "PATTERN", "LEXICON", "ALIAS"];
const GRAM_KEYWORDS: [&str; 5] = ["start", "import", "apply", "stopwords", "context"];
const SCRIPT_KEYWORDS: &str = "define def regex re read source push pop save load set print echo clear apply substitute eliminate compose union invert test";

/// A word with what is near it. Comments do not count.
struct Surroundings<'a> {
    word: &'a Word<'a>,
    before: &'a str,
    after: [&'a str; 2],
    /// The last heading.
    section: &'a str,
    is_in_angles: bool,
}

const fn used(role: Role) -> (Role, bool) {
    (role, false)
}

const fn defined(role: Role) -> (Role, bool) {
    (role, true)
}

fn in_lexc(near: &Surroundings) -> (Role, bool) {
    let ends_entry = near.after[0] == ";" || (near.after[0].starts_with('"') && near.after[1] == ";");
    match near.section {
        "Multichar_Symbols" => defined(Role::Tag),
        "Definitions" if near.after[0] == "=" => defined(Role::Name),
        "LEXICON" if near.before == "LEXICON" => defined(Role::Lexicon),
        "LEXICON" if near.word.text == "#" => used(Role::Keyword),
        "LEXICON" if ends_entry => used(Role::Lexicon),
        "LEXICON" if !near.is_in_angles => used(Role::Form),
        _ => name_or_tag(near.word.text),
    }
}

/// A symbol with a special character in it is taken for a tag.
fn name_or_tag(text: &str) -> (Role, bool) {
    used(if text.starts_with(['%', '+', '<']) || text.ends_with("%+") { Role::Tag } else { Role::Name })
}

fn is_quoted_tag(text: &str) -> bool {
    let name = text.strip_prefix('"').unwrap_or_default().trim_end_matches('"');
    name.chars().count() > 1 && (name.starts_with(['+', '<', '[', '^', '{', '@']) || name.ends_with('+'))
}

fn of_plain_word(language: Language, near: &Surroundings) -> (Role, bool) {
    let Word { text, begins_line, .. } = *near.word;
    let begins_statement = near.before.is_empty() || near.before == ";" || near.before == "%%";
    match language {
        Language::Lexc => in_lexc(near),
        Language::Gram if begins_statement && matches!(near.after[0], "->" | "→" | ":") => defined(Role::Name),
        Language::Gram if (begins_statement && GRAM_KEYWORDS.contains(&text)) || text == "ε" => used(Role::Keyword),
        Language::Gram if near.before == "import" => defined(Role::Name),
        Language::Gram if text == "from" && near.after[0].starts_with('"') => used(Role::Keyword),
        Language::Script if matches!(near.before, "define" | "def") => defined(Role::Name),
        Language::Script
            if (begins_line || begins_statement) && SCRIPT_KEYWORDS.split(' ').any(|known| known == text) =>
        {
            used(Role::Keyword)
        }
        Language::Twolc if matches!(near.section, "Sets" | "Definitions") && near.after[0] == "=" => {
            defined(Role::Name)
        }
        Language::Twolc if TWOLC_KEYWORDS.contains(&text) => used(Role::Keyword),
        Language::Lexd if matches!(near.before, "PATTERN" | "LEXICON") => defined(Role::Lexicon),
        Language::Lexd if text.starts_with('<') => used(Role::Tag),
        Language::Lexd if near.section == "ALIAS" && near.before != "ALIAS" => defined(Role::Lexicon),
        Language::Lexd if near.section == "LEXICON" => used(Role::Form),
        Language::Lexd => used(Role::Lexicon),
        _ => name_or_tag(text),
    }
}

/// In the order of the text.
pub fn marks(language: Language, text: &str) -> Vec<Mark> {
    let (comments, words): (Vec<Word>, Vec<Word>) =
        language.words(text).into_iter().partition(|word| word.kind == WordKind::Comment);
    let headings: &[&str] = match language {
        Language::Lexc => &LEXC_HEADINGS,
        Language::Twolc => &TWOLC_HEADINGS,
        Language::Lexd => &LEXD_HEADINGS,
        Language::Gram | Language::Script => &[],
    };
    let text_at = |index: usize| words.get(index).map_or("", |word| word.text);
    let mut marks: Vec<Mark> = comments
        .into_iter()
        .map(|word| Mark { range: word.range, role: Role::Comment, is_definition: false })
        .collect();
    // A later file of a lexicon may begin with entries.
    let mut section = if language == Language::Lexc { "LEXICON" } else { "" };
    let mut is_in_angles = false;
    for (index, word) in words.iter().enumerate() {
        is_in_angles = word.text == "<" || (is_in_angles && word.text != ";");
        let near = Surroundings {
            word,
            before: text_at(index.wrapping_sub(1)),
            after: [1, 2].map(|ahead| text_at(index + ahead)),
            section,
            is_in_angles,
        };
        let (role, is_definition) = match word.kind {
            WordKind::Plain if headings.contains(&word.text) => {
                section = word.text;
                used(Role::Keyword)
            }
            WordKind::Plain => of_plain_word(language, &near),
            WordKind::Quoted if language == Language::Twolc => defined(Role::Rule),
            WordKind::Quoted if matches!(language, Language::Script | Language::Gram) && is_quoted_tag(word.text) => {
                used(Role::Tag)
            }
            WordKind::Quoted => used(Role::Text),
            WordKind::Sign | WordKind::Comment => used(Role::Operator),
        };
        marks.push(Mark { range: word.range.clone(), role, is_definition });
    }
    marks.sort_by_key(|mark| mark.range.start);
    marks
}
