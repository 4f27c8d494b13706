//! The kinds of warning.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Lint {
    Dialect,
    DuplicateEntry,
    DuplicateLexicon,
    EmptyResult,
    IdleRule,
    IgnoredText,
    InfiniteAmbiguity,
    Leak,
    LetterForNothing,
    LookAlike,
    LostEntry,
    LostReplacement,
    NormalForms,
    RuleConflict,
    UndeclaredSymbol,
    UndefinedLexicon,
    UndefinedName,
    Unproductive,
    Unreachable,
    UnsetFlag,
    UnusedSymbol,
}

impl Lint {
    pub const NAMES: &[(Lint, &str)] = &[
        (Lint::Dialect, "dialect"),
        (Lint::DuplicateEntry, "duplicate-entry"),
        (Lint::DuplicateLexicon, "duplicate-lexicon"),
        (Lint::EmptyResult, "empty-result"),
        (Lint::IdleRule, "idle-rule"),
        (Lint::IgnoredText, "ignored-text"),
        (Lint::InfiniteAmbiguity, "infinite-ambiguity"),
        (Lint::Leak, "leak"),
        (Lint::LetterForNothing, "letter-for-nothing"),
        (Lint::NormalForms, "normal-forms"),
        (Lint::LookAlike, "look-alike"),
        (Lint::LostEntry, "lost-entry"),
        (Lint::LostReplacement, "lost-replacement"),
        (Lint::RuleConflict, "rule-conflict"),
        (Lint::UndeclaredSymbol, "undeclared-symbol"),
        (Lint::UndefinedLexicon, "undefined-lexicon"),
        (Lint::UndefinedName, "undefined-name"),
        (Lint::Unproductive, "unproductive"),
        (Lint::Unreachable, "unreachable"),
        (Lint::UnsetFlag, "unset-flag"),
        (Lint::UnusedSymbol, "unused-symbol"),
    ];

    pub fn name(self) -> &'static str {
        Lint::NAMES.iter().find(|(lint, _)| *lint == self).map_or("", |(_, name)| name)
    }
}
