//! The kinds of warning.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Lint {
    Dialect,
    DuplicateLexicon,
    EmptyResult,
    IgnoredText,
    LostReplacement,
    RuleConflict,
    UndeclaredSymbol,
    UndefinedLexicon,
    UndefinedName,
    Unproductive,
    Unreachable,
}

impl Lint {
    pub fn name(self) -> &'static str {
        match self {
            Lint::Dialect => "dialect",
            Lint::DuplicateLexicon => "duplicate-lexicon",
            Lint::EmptyResult => "empty-result",
            Lint::IgnoredText => "ignored-text",
            Lint::LostReplacement => "lost-replacement",
            Lint::RuleConflict => "rule-conflict",
            Lint::UndeclaredSymbol => "undeclared-symbol",
            Lint::UndefinedLexicon => "undefined-lexicon",
            Lint::UndefinedName => "undefined-name",
            Lint::Unproductive => "unproductive",
            Lint::Unreachable => "unreachable",
        }
    }
}
