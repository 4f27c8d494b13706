//! One thread's stages, with the setup that they borrow from.

use std::ops::Range;
use std::sync::Arc;

use super::cohort::Passage;
use super::find::Finder;
use super::segment::{LineEnds, settled_length};
use super::setup::Setup;
use super::stages::{Detail, Stages};
use super::stop::StopList;
use crate::model::Conventions;
use crate::{Error, Lookup, Model};

/// A long text is worked on in stretches of about this size, whose cohorts stay in the processor's cache.
const STRETCH_BYTES: usize = 32 << 10;
/// Offsets have 32 bits, and a composed text may be looked at a little past its end.
const LONGEST_TEXT: usize = u32::MAX as usize - 1024;

/// Each is made when it is first needed.
#[derive(Default)]
struct Tools<'m> {
    stages: Option<Stages<'m>>,
    finder: Option<Finder<'m>>,
    generator: Option<Lookup<'m>>,
}

self_cell::self_cell!(
    struct Owned {
        owner: Arc<Setup>,
        #[not_covariant]
        dependent: Tools,
    }
);

pub struct Scratch {
    tools: Owned,
    pub line_ends: LineEnds,
}

impl Scratch {
    pub fn new(setup: Arc<Setup>, line_ends: LineEnds) -> Scratch {
        Scratch { tools: Owned::new(setup, |_| Tools::default()), line_ends }
    }

    pub fn setup(&self) -> &Arc<Setup> {
        self.tools.borrow_owner()
    }

    pub fn model(&self) -> &Model {
        &self.setup().model
    }

    pub fn conventions(&self) -> Result<&Conventions, Error> {
        self.model().conventions()
    }

    pub fn settled_length(&self, start: &[u8]) -> usize {
        self.conventions().map_or(0, |conventions| settled_length(start, self.line_ends, &conventions.context))
    }

    /// The first part of `text` that gives the same tokens by itself.
    pub fn first_stretch<'t>(&self, text: &'t str) -> &'t str {
        let lengths = std::iter::successors(Some(STRETCH_BYTES), |length| length.checked_mul(2));
        let mut settled = lengths
            .take_while(|&length| length < text.len())
            .map(|length| self.settled_length(&text.as_bytes()[..length]));
        &text[..settled.find(|&length| length > 0).unwrap_or(text.len())]
    }

    /// The cohorts of `text`.
    pub fn run<'a>(&'a mut self, text: &'a str, detail: Detail) -> Result<Passage<'a>, Error> {
        let line_ends = self.line_ends;
        self.with_stages(text, |stages| stages.run(text, line_ends, detail))
    }

    /// The same with its `stop_phrases`.
    pub fn run_for_stop_phrases<'a>(&'a mut self, text: &'a str, list: &StopList) -> Result<Passage<'a>, Error> {
        let line_ends = self.line_ends;
        self.with_stages(text, |stages| {
            stages.run(text, line_ends, if list.is_by_lemma { Detail::Lemmas } else { Detail::Tokens })?;
            stages.find_stop_phrases(text, list)
        })
    }

    /// The same with each form of a stop word marked as `STOPPED`.
    pub fn run_for_terms<'a>(
        &'a mut self,
        text: &'a str,
        list: Option<&StopList>,
        detail: Detail,
    ) -> Result<Passage<'a>, Error> {
        let line_ends = self.line_ends;
        let conventions = self.conventions()?;
        let needs_capitals = !(conventions.tries_names || conventions.has_guesser || self.model().tagger()?.is_some());
        let casing = conventions.casing;
        self.with_stages(text, |stages| {
            stages.run(text, line_ends, detail)?;
            if needs_capitals {
                stages.restore_capitals(text, casing)?;
            }
            list.map_or(Ok(()), |list| stages.mark_stop_words(text, &list.clone().by_lemma(true)))
        })
    }

    /// A cohort for each search key, whose lemma it is.
    pub fn run_for_keys<'a>(&'a mut self, text: &'a str, list: Option<&StopList>) -> Result<Passage<'a>, Error> {
        self.with_stages(text, |stages| stages.run_for_keys(text, list))
    }

    /// For one sentence whose tokens are known; or, if `are_alone`, for words that have no context.
    pub fn run_on_tokens<'a>(
        &'a mut self,
        text: &'a str,
        tokens: &[Range<usize>],
        are_alone: bool,
        detail: Detail,
    ) -> Result<Passage<'a>, Error> {
        self.with_stages(text, |stages| stages.run_on_tokens(text, tokens.iter().cloned(), are_alone, detail))
    }

    fn with_stages<'a>(
        &'a mut self,
        text: &'a str,
        work: impl FnOnce(&mut Stages) -> Result<(), Error>,
    ) -> Result<Passage<'a>, Error> {
        if text.len() > LONGEST_TEXT {
            return Err(Error::TextTooLong);
        }
        self.tools.with_dependent_mut(|setup, tools| {
            // What the stages remember holds for one table only.
            tools.stages.take_if(|stages| stages.table().is_spent(text.len()));
            let stages = match &mut tools.stages {
                Some(stages) => stages,
                none => none.insert(setup.stages(text.len())?),
            };
            work(stages)?;
            Ok(stages.passage(text))
        })
    }

    pub fn find(&mut self, text: &str, whole_words: bool) -> Result<Vec<Range<usize>>, Error> {
        self.tools.with_dependent_mut(|setup, tools| match &mut tools.finder {
            Some(finder) => finder.matches(text, whole_words),
            none => none.insert(Finder::new(&setup.model)?).matches(text, whole_words),
        })
    }

    pub fn rewrite(&mut self, line: &str) -> Result<Option<&str>, Error> {
        self.tools.with_dependent_mut(|setup, tools| {
            let make = || setup.model.generator().max_answers(1).max_word_bytes(usize::MAX);
            Ok(tools.generator.get_or_insert_with(make).lookup(line)?.best().map(|answer| answer.output))
        })
    }
}
