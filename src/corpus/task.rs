//! What each text command wants done, and where its input may be cut.

use std::sync::Arc;

use super::chunks::LONGEST_STRETCH;
use super::coverage::Coverage;
use super::generation::Formless;
use super::superblanks::open_superblank;
use crate::support::lines::whole_lines;
use crate::text::Options;
use crate::text::write::{TermCounts, TokenFormat, TokenStyle};
use crate::{Model, Pipeline, Segmenter, StopList};

#[derive(Clone)]
pub enum Task {
    Tokenize,
    Analyze { style: TokenStyle, is_tokenized: bool },
    Generate(Formless),
    Terms(TermOptions),
    Stem,
    StopWords { list: StopList, replacement: Option<String> },
    Find(FindOptions),
    Rewrite,
    Coverage(Arc<Coverage>),
}

#[derive(Clone)]
pub struct TermOptions {
    pub stop_list: Option<StopList>,
    /// The parts of speech to keep; all if it is empty.
    pub classes: Vec<String>,
    /// Whether the terms are search keys, which have no part of speech.
    pub is_for_search: bool,
    /// If there are any, the terms are added to them and not printed.
    pub counts: Option<Arc<TermCounts>>,
}

#[derive(Clone)]
pub struct FindOptions {
    /// Without one, the model's surface language is sought.
    pub lemma: Option<String>,
    pub whole_words: bool,
    pub shows_file: bool,
    pub shows_line: bool,
}

impl Task {
    pub const NEEDS_RUNNING_TEXT: &str =
        "`--markup` is for running text, and not for ready tokens or an Apertium stream";

    pub fn reads_running_text(&self) -> bool {
        !(self.prints_stream() || matches!(self, Task::Generate(_) | Task::Analyze { is_tokenized: true, .. }))
    }

    /// Whether the output is the input with changes, so that a record's other fields belong in it.
    pub fn edits(&self) -> bool {
        matches!(self, Task::Stem | Task::StopWords { .. } | Task::Rewrite | Task::Generate(_))
    }

    /// Whether it prints an Apertium stream.
    pub fn prints_stream(&self) -> bool {
        matches!(self, Task::Analyze { style, .. } if style.format == TokenFormat::Apertium)
    }

    /// The same task for another model, with that one's stop words in the place of the first one's.
    pub fn for_model(&self, model: &Model) -> Task {
        let mut task = self.clone();
        if let Task::StopWords { list, .. } | Task::Terms(TermOptions { stop_list: Some(list), .. }) = &mut task {
            *list = list.for_model(model);
        }
        task
    }

    /// What it was asked for, but cannot do with this model.
    pub fn shortcomings(&self, pipeline: &Pipeline) -> Vec<String> {
        let (lacks_list, classes) = match self {
            Task::StopWords { list, .. } => (list.lacks_words_of_model(), &[][..]),
            Task::Terms(TermOptions { stop_list: Some(list), classes, .. }) => {
                (list.lacks_words_of_model(), &classes[..])
            }
            Task::Terms(TermOptions { classes, .. }) => (StopList::of_model(pipeline.model()).is_none(), &classes[..]),
            _ => return Vec::new(),
        };
        let lacking = classes.iter().filter(|class| !pipeline.may_give_class(class));
        let of_list = lacks_list.then(|| "the model has no stop list, so its function words are kept".to_owned());
        let of_classes = lacking.map(|class| format!("the model tags no word with the part of speech `{class}`"));
        of_list.into_iter().chain(of_classes).collect()
    }

    /// `pipeline` with the defaults of this task, for what the user has left open.
    /// Records and markup have structure: there, a line is no text by itself.
    pub fn complete(&self, pipeline: &Pipeline, has_structure: bool) -> Pipeline {
        let mut options = pipeline.options();
        if self.prints_stream() && options.segmenter.is_none() {
            let segmenter = (!pipeline.model().has_text_rules()).then_some(Segmenter::LongestMatch);
            options = Options { segmenter, merges_cases: true };
        }
        let pipeline = pipeline.with_options(options);
        if matches!(self, Task::Terms(_)) && !has_structure { pipeline.by_line() } else { pipeline }
    }

    /// How much of plain text can be worked on without knowing what follows.
    pub fn whole_part(&self, pipeline: &Pipeline, bytes: &[u8]) -> usize {
        // A long sentence is then cut at the same place, however much of it has arrived.
        let bytes = &bytes[..bytes.len().min(LONGEST_STRETCH)];
        let last_break = |is_break: fn(&[u8]) -> bool| {
            let mut ends = memchr::memchr2_iter(b'\n', 0, bytes).rev();
            ends.find(|&at| bytes[at] == 0 || is_break(&bytes[..at])).map_or(0, |at| at + 1)
        };
        let whole = match self {
            Task::Analyze { is_tokenized: true, .. } => last_break(|before| last_line(before).trim_ascii().is_empty()),
            _ if self.prints_stream() => outside_superblanks(pipeline, bytes),
            Task::Generate(_) => last_break(|before| open_superblank(last_lines(before)).is_none()),
            Task::Rewrite | Task::Find(FindOptions { lemma: None, .. }) => last_break(|_| true),
            _ => pipeline.settled_length(bytes),
        };
        if whole == 0 && bytes.len() == LONGEST_STRETCH { emergency_cut(bytes) } else { whole }
    }
}

fn last_line(bytes: &[u8]) -> &[u8] {
    &bytes[memchr::memrchr(b'\n', bytes).map_or(0, |at| at + 1)..]
}

/// After the last line end, sentence or space, or before the last character.
fn emergency_cut(bytes: &[u8]) -> usize {
    let after_sentence = || memchr::memmem::rfind(bytes, b". ").map(|at| at + 2);
    let after_full_stop = || memchr::memmem::rfind(bytes, "。".as_bytes()).map(|at| at + "。".len());
    let after_space = || memchr::memrchr2(b' ', b'\t', bytes).map(|at| at + 1);
    let before_character = || bytes.iter().rposition(|byte| byte & 0xC0 != 0x80).filter(|&at| at > 0);
    Some(whole_lines(bytes))
        .filter(|&at| at > 0)
        .or_else(after_sentence)
        .or_else(after_full_stop)
        .or_else(after_space)
        .or_else(before_character)
        .unwrap_or(bytes.len())
}

fn outside_superblanks(pipeline: &Pipeline, bytes: &[u8]) -> usize {
    let mut length = pipeline.settled_length(bytes);
    while !bytes[..length].ends_with(b"\0")
        && let Some(start) = open_superblank(&bytes[..length])
    {
        length = pipeline.settled_length(&bytes[..start]);
    }
    length
}

/// No superblank is taken to be longer.
fn last_lines(bytes: &[u8]) -> &[u8] {
    &bytes[bytes.len().saturating_sub(1 << 16)..]
}
