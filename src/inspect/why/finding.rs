//! What `why` has to say.

use std::fmt;

/// A claim about a word, with the lines of the grammar behind it. It displays as `lemmaton why` prints it.
/// [`Compiler::why`](crate::Compiler::why) has an example.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Finding {
    /// What is the case.
    pub claim: Claim,
    /// The entries and rules that make it so, from the analysis towards the surface.
    pub steps: Vec<Step>,
}

/// What a [`Finding`] says.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Claim {
    /// The steps make a form of an analysis.
    #[non_exhaustive]
    Derivation {
        /// The upper side.
        analysis: String,
        /// The lower side.
        form: String,
    },
    /// An analysis has no form, and the steps show where it is stopped.
    #[non_exhaustive]
    NoForm {
        /// The upper side.
        analysis: String,
    },
    /// A form would have an analysis, if flags were not obeyed.
    #[non_exhaustive]
    StoppedByFlag {
        /// The upper side.
        analysis: String,
        /// The lower side.
        form: String,
    },
    /// A form has no analysis.
    #[non_exhaustive]
    Rejected {
        /// As much of it as some word begins with.
        read: String,
        /// The rest.
        unread: String,
    },
    /// The steps are entries that the rejected form begins like.
    BeginsLike,
    /// The steps are rules without which the rejected form would be a word.
    RuleToBlame,
    /// A word is much like the rejected form, and the steps make the part in which they differ.
    #[non_exhaustive]
    NearWord {
        /// The word.
        form: String,
        /// What it has there.
        has: String,
        /// What the rejected form has there.
        lacks: String,
    },
}

/// An entry or a rule, and what it does to the word.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Step {
    /// `None` for a remark that is about no line.
    pub file: Option<String>,
    /// Counted from 1.
    pub line: Option<usize>,
    /// The name of the rule, or the beginning of its text or the entry's.
    pub source: String,
    /// What happens there, if there is anything to add.
    pub effect: String,
}

impl Step {
    pub(super) fn remark(effect: String) -> Step {
        Step { file: None, line: None, source: String::new(), effect }
    }
}

impl fmt::Display for Step {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let Step { file: Some(file), line: Some(line), source, effect } = self else {
            return formatter.write_str(&self.effect);
        };
        formatter.write_str(format!("{file}:{line}  {source}  {effect}").trim_end())
    }
}

impl fmt::Display for Claim {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Claim::Derivation { analysis, form } => write!(formatter, "{analysis} → {form}"),
            Claim::NoForm { analysis } => write!(formatter, "{analysis} has no form"),
            Claim::StoppedByFlag { analysis, form } => write!(formatter, "{form} would be {analysis}, but for a flag"),
            Claim::Rejected { read, unread } if unread.is_empty() => {
                write!(formatter, "{read} is rejected: it is only the beginning of a word")
            }
            Claim::Rejected { read, unread } => {
                write!(formatter, "{read}{unread} is rejected: no word goes on from `{read}` with `{unread}`")
            }
            Claim::BeginsLike => formatter.write_str("it begins like"),
            Claim::RuleToBlame => formatter.write_str("a rule may be to blame"),
            Claim::NearWord { form, has, lacks } => match (has.as_str(), lacks.as_str()) {
                ("", _) => write!(formatter, "{form} is a word, without the `{lacks}`, from"),
                (_, "") => write!(formatter, "{form} is a word, with an extra `{has}` from"),
                _ => write!(formatter, "{form} is a word, with `{has}` for `{lacks}` from"),
            },
        }
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{}", self.claim)?;
        self.steps.iter().try_for_each(|step| write!(formatter, "\n  {step}"))
    }
}
