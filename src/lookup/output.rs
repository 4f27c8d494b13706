//! Writes what a path through a table stands for.

use super::Answers;
use super::input::Input;
use super::matcher::Path;
use crate::model::binary::Table;

const SHORT_ANSWER: usize = 256;

/// Room for a short answer, and for the rest of its last block.
type Scratch = [u8; 2 * SHORT_ANSWER];

pub struct AnswerWriter(Scratch);

impl Default for AnswerWriter {
    fn default() -> Self {
        AnswerWriter([0; 2 * SHORT_ANSWER])
    }
}

impl AnswerWriter {
    /// Adds an answer. `None` if the table is damaged.
    #[inline(always)]
    pub fn write(
        &mut self,
        table: &Table,
        path: &Path,
        word: &str,
        input: &Input,
        answers: &mut Answers,
    ) -> Option<()> {
        write_short_answer(table, path, &mut self.0, answers)
            .or_else(|| write_answer(table, path, word, input, answers))
    }
}

/// Copies whole blocks and checks only afterwards whether each text was that short. If not, it writes nothing.
#[inline(never)]
fn write_short_answer(table: &Table, path: &Path, scratch: &mut Scratch, answers: &mut Answers) -> Option<()> {
    let mut weight = 0.0;
    let mut end = 0;
    let mut fits = true;
    for &(action, _) in path {
        let (own_weight, length, block) = table.short_action(action)?;
        scratch[end % SHORT_ANSWER..][..block.len()].copy_from_slice(block);
        (weight, end, fits) = (weight + own_weight, end.wrapping_add(length), fits & (length <= block.len()));
    }
    if !fits || end >= SHORT_ANSWER {
        return None;
    }
    answers.text.extend_from_slice(&scratch[..end]);
    answers.end_answer(weight);
    Some(())
}

#[inline(never)]
fn write_answer(table: &Table, path: &Path, word: &str, input: &Input, answers: &mut Answers) -> Option<()> {
    let mut weight = 0.0;
    for &(action, position) in path {
        let action = table.action(action)?;
        if action.copies_input {
            answers.text.extend_from_slice(input.text_before(word, position as usize)?);
        }
        action.write(&mut answers.text);
        weight += action.weight;
    }
    answers.end_answer(weight);
    Some(())
}
