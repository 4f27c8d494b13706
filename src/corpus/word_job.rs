//! The job of `lookup`: a word on each line, to its printed answers.

use std::io::{self, BufReader, Write};
use std::path::Path;

use super::chunks::{Layout, Place};
use super::memo::Memo;
use super::ordered::{Output, Sink};
use super::problem::{BatchError, Listener, Problem};
use super::stream::{Stream, StreamJob, Worker};
use crate::support::decode::{decoding, not_utf8};
use crate::support::lines::{lines, whole_lines};
use crate::text::write::{AnswerPrinter, AnswerStyle};
use crate::{Answers, Direction, Encoding, Error, Lookup, Model};

/// So many words wait for memory together.
const WORDS_A_BATCH: usize = 64;

pub struct WordJob<'m> {
    pub model: &'m Model,
    pub direction: Direction,
    pub style: AnswerStyle,
    /// Whether what was printed for a word is kept for its next time.
    pub remembers: bool,
    pub max_answers: usize,
    /// The user asked for the best few, so leaving out the rest needs no note.
    pub expects_cuts: bool,
    pub max_word_bytes: usize,
}

struct WordWorker<'j> {
    printer: AnswerPrinter<'j>,
    job: &'j WordJob<'j>,
    lookup: Lookup<'j>,
    memo: Memo,
    has_met_spaces: bool,
}

impl WordJob<'_> {
    pub fn run_on_standard_input(
        &self,
        encoding: Option<Encoding>,
        threads: Option<usize>,
        listener: &mut Listener,
    ) -> Result<(), BatchError> {
        let name = Path::new("standard input");
        let input =
            &mut decoding(BufReader::new(io::stdin()), encoding).map_err(|cause| Error::reading(name, cause))?;
        let sink = Sink { name, output: &mut io::stdout(), serial: &mut 0, listener, keeps_going: true };
        Stream { input, first_line: 1, sink, threads }.run(self)
    }

    pub fn run_on_arguments(&self, words: &[String], listener: &mut Listener) -> Result<(), BatchError> {
        let printed = self.answers_to(words.iter().map(String::as_str), "arguments", listener)?;
        io::stdout().write_all(&printed).and_then(|()| io::stdout().flush()).map_err(BatchError::Output)
    }

    /// What is printed for `words`, which messages call `name`.
    pub fn answers_to<'a>(
        &self,
        words: impl Iterator<Item = &'a str>,
        name: &str,
        listener: &mut Listener,
    ) -> Result<Vec<u8>, Error> {
        let mut worker = self.word_worker()?;
        let mut output = Output::default();
        for (word, number) in words.zip(1..) {
            worker.answer(word, number, &mut output);
        }
        for problem in output.problems {
            listener(name, problem);
        }
        Ok(output.printed.bytes)
    }

    fn word_worker(&self) -> Result<WordWorker<'_>, Error> {
        let lookup = match self.direction {
            Direction::Analyze => self.model.analyzer(),
            Direction::Generate => self.model.generator(),
        };
        Ok(WordWorker {
            job: self,
            printer: AnswerPrinter::new(&self.style, self.model),
            lookup: lookup.max_answers(self.max_answers).max_word_bytes(self.max_word_bytes),
            memo: Memo::default(),
            has_met_spaces: false,
        })
    }
}

impl StreamJob for WordJob<'_> {
    fn worker(&self) -> Result<impl Worker, Error> {
        self.word_worker()
    }
}

impl Layout for WordJob<'_> {
    fn whole_part(&self, bytes: &[u8]) -> usize {
        whole_lines(bytes)
    }
}

impl WordWorker<'_> {
    fn answer_lines(&mut self, text: &str, first_line: usize, output: &mut Output) {
        let mut words = lines(text).zip(first_line..).peekable();
        if !self.job.remembers {
            return words.for_each(|(word, line)| self.answer(word, line, output));
        }
        let mut batch = Vec::with_capacity(WORDS_A_BATCH);
        while words.peek().is_some() {
            batch.extend(words.by_ref().take(WORDS_A_BATCH).map(|(word, line)| (self.memo.key_in(text, word), line)));
            for (key, line) in batch.drain(..) {
                match self.memo.find(&key) {
                    Some(printed) => output.printed.bytes.extend_from_slice(printed),
                    None => self.answer_and_remember(key.word, line, output),
                }
            }
        }
    }

    /// A word with a problem is not remembered, so that the problem can be reported again.
    fn answer_and_remember(&mut self, word: &str, line: usize, output: &mut Output) {
        let start = output.printed.bytes.len();
        let earlier_problems = output.problems.len();
        self.answer(word, line, output);
        if output.problems.len() == earlier_problems {
            self.memo.insert(word, &output.printed.bytes[start..]);
        }
    }

    /// A word with a problem is printed as rejected, so that the output stays in step with the input.
    fn answer(&mut self, word: &str, line: usize, output: &mut Output) {
        let answers = match self.lookup.lookup(word) {
            Ok(answers) => answers,
            Err(error) => return self.refuse(word, line, error.to_string(), output),
        };
        self.printer.write(word, answers, &mut output.printed.bytes);
        if answers.is_cut() && !self.job.expects_cuts {
            let shown: String = word.chars().take(40).collect();
            let count = answers.len();
            let message = format!("the answers to `{shown}` were cut after {count} (`--max-answers` raises the limit)");
            output.problems.push(Problem::note(line, message));
        } else if answers.is_empty() && word.trim_ascii().len() < word.len() && !self.has_met_spaces {
            self.has_met_spaces = true;
            let message = "this word has spaces round it, which are part of it, since lookup is exact";
            output.problems.push(Problem::note(line, message));
        }
    }

    fn refuse(&self, word: &str, line: usize, message: String, output: &mut Output) {
        self.printer.write(word, &Answers::default(), &mut output.printed.bytes);
        output.problems.push(Problem::error(line, message));
    }
}

impl Worker for WordWorker<'_> {
    fn work(&mut self, chunk: &[u8], place: Place, output: &mut Output) {
        if let Ok(text) = simdutf8::basic::from_utf8(chunk) {
            return self.answer_lines(text, place.line, output);
        }
        for (bytes, line) in chunk.split_inclusive(|&byte| byte == b'\n').zip(place.line..) {
            if str::from_utf8(bytes).is_ok() {
                self.work(bytes, Place { line, ..place }, output);
            } else {
                let word = String::from_utf8_lossy(bytes);
                self.refuse(word.trim_end_matches(['\n', '\r']), line, not_utf8(bytes), output);
            }
        }
    }
}
