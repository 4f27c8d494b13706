//! The job of `lookup`: a word on each line, to its printed answers.

use super::answer_format::AnswerStyle;
use super::batch::{self, Chunk, Job, Output, Problem, Worker};
use super::memo::Memo;
use crate::binary::Direction;
use crate::{Answers, Lookup, Model};

pub struct WordJob<'m> {
    pub model: &'m Model,
    pub direction: Direction,
    pub style: AnswerStyle,
    pub remembers: bool,
    pub max_answers: usize,
    /// The user asked for the best few, so leaving out the rest needs no note.
    pub expects_cuts: bool,
    pub max_word_bytes: usize,
}

pub struct WordWorker<'j> {
    job: &'j WordJob<'j>,
    lookup: Lookup<'j>,
    memo: Memo,
    has_met_spaces: bool,
}

impl WordJob<'_> {
    pub fn word_worker(&self) -> WordWorker<'_> {
        let lookup = Lookup::new(self.model.table(self.direction))
            .max_answers(self.max_answers)
            .max_word_bytes(self.max_word_bytes);
        WordWorker { job: self, lookup, memo: Memo::default(), has_met_spaces: false }
    }
}

impl Job for WordJob<'_> {
    fn worker(&self) -> impl Worker {
        self.word_worker()
    }

    fn whole_part(&self, bytes: &[u8]) -> usize {
        batch::whole_lines(bytes)
    }
}

impl WordWorker<'_> {
    /// A word with a problem is printed as rejected, so that the output stays in step with the input.
    #[inline]
    pub fn answer(&mut self, word: &str, line: usize, output: &mut Output) {
        if self.job.remembers
            && let Some(printed) = self.memo.get(word)
        {
            return output.bytes.extend_from_slice(printed);
        }
        let start = output.bytes.len();
        match self.lookup.lookup(word) {
            Ok(answers) => {
                self.job.style.write(word, answers, &mut output.bytes);
                if answers.is_cut() && !self.job.expects_cuts {
                    let shown: String = word.chars().take(40).collect();
                    let message = format!(
                        "the answers to `{shown}` were cut after {} (`--max-answers` raises the limit)",
                        answers.len()
                    );
                    output.problems.push(Problem { line, message, is_error: false });
                } else if answers.is_empty()
                    && word.trim_ascii().len() < word.len()
                    && !std::mem::replace(&mut self.has_met_spaces, true)
                {
                    let message =
                        "this word has spaces round it, which are part of it, since lookup is exact".to_owned();
                    output.problems.push(Problem { line, message, is_error: false });
                } else if self.job.remembers {
                    self.memo.insert(word, &output.bytes[start..]);
                }
            }
            Err(error) => self.refuse(word, line, error.to_string(), output),
        }
    }

    fn refuse(&self, word: &str, line: usize, message: String, output: &mut Output) {
        self.job.style.write(word, &Answers::default(), &mut output.bytes);
        output.problems.push(Problem { line, message, is_error: true });
    }
}

impl Worker for WordWorker<'_> {
    fn work(&mut self, chunk: Chunk, output: &mut Output) {
        if let Ok(text) = simdutf8::basic::from_utf8(chunk.bytes) {
            return batch::lines(text).zip(chunk.line..).for_each(|(word, line)| self.answer(word, line, output));
        }
        for (bytes, line) in chunk.bytes.split_inclusive(|&byte| byte == b'\n').zip(chunk.line..) {
            if str::from_utf8(bytes).is_ok() {
                self.work(Chunk { bytes, line, ..chunk }, output);
            } else {
                let word = String::from_utf8_lossy(bytes);
                self.refuse(word.trim_end_matches(['\n', '\r']), line, crate::support::decode::not_utf8(bytes), output);
            }
        }
    }
}
