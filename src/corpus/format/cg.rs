//! The cohorts of Constraint Grammar: a line for the word, and one for each reading. As in cg-conv's output, nothing
//! is escaped: vislcg3 takes the outermost quotes.

use std::io::Write;

use crate::Reading;

/// The tag of a word that the model lacks.
pub const UNKNOWN: &str = "?";

#[derive(Clone, Copy, Default)]
pub struct CohortStyle {
    /// Whether the earlier members of a compound stand below the last, indented.
    pub has_subreadings: bool,
    pub has_weights: bool,
}

pub fn word(word: &str, output: &mut Vec<u8>) {
    let _ = writeln!(output, "\"<{word}>\"");
}

impl CohortStyle {
    pub fn reading<'a>(self, lemma: &str, tags: impl Iterator<Item = &'a str>, weight: f32, output: &mut Vec<u8>) {
        let _ = write!(output, "\t\"{lemma}\"");
        for tag in tags.filter(|tag| !tag.is_empty()) {
            output.push(b' ');
            output.extend(tag.bytes());
        }
        if self.has_weights {
            let _ = write!(output, " <W:{weight:.6}>");
        }
        output.push(b'\n');
    }

    pub fn members(self, members: &[Reading], weight: f32, output: &mut Vec<u8>) {
        for (depth, member) in members.iter().rev().enumerate() {
            output.extend(std::iter::repeat_n(b'\t', depth));
            self.reading(
                &member.lemma,
                [&member.pos].into_iter().chain(&member.features).map(String::as_str),
                weight,
                output,
            );
        }
    }
}
