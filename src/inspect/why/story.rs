//! The questions that `why` asks about a word, in the order in which their answers help most.

use std::cmp::Reverse;
use std::ops::Range;
use std::path::{Path, PathBuf};

use indexmap::IndexSet;

use super::derivation::TracedStep;
use super::finding::{Claim, Finding, Step};
use super::tracer::Tracer;
use crate::automaton::Side;
use crate::compiler::owned_paths;
use crate::inspect::paths_of;
use crate::transducer::Transducer;
use crate::{Answers, Compiler, Diagnostic, Direction, Error, Model, Suggestion};

const SHOWN_ANSWERS: usize = 10;
const MAX_DISTANCE: usize = 2;
/// Of the near words, so many are sought, so many are tried with each rule set aside, and so many are shown.
const SOUGHT_NEIGHBOURS: usize = 200;
const TRIED_NEIGHBOURS: usize = 16;
const SHOWN_NEIGHBOURS: usize = 6;
const TRIED_ANALYSES: usize = 2;

fn outputs(answers: &Answers) -> Vec<String> {
    answers.iter().take(SHOWN_ANSWERS).map(|answer| answer.output.to_owned()).collect()
}

impl Compiler {
    /// The entries and rules that give `word` each of its answers, or else what stops it.
    ///
    /// ```
    /// use lemmaton::{Claim, Compiler, Direction};
    ///
    /// let compiler = Compiler::new().source("a.lexc", "LEXICON Root\ncat Number ;\nLEXICON Number\n+Pl:s # ;");
    /// let findings = compiler.why(["a.lexc"], "cats", Direction::Analyze)?;
    /// assert!(matches!(&findings[0].claim, Claim::Derivation { analysis, .. } if analysis == "cat+Pl"));
    /// assert_eq!(findings[0].steps[1].line, Some(4));
    /// # Ok::<(), lemmaton::Error>(())
    /// ```
    pub fn why<P: AsRef<Path>>(
        &self,
        files: impl IntoIterator<Item = P>,
        word: &str,
        direction: Direction,
    ) -> Result<Vec<Finding>, Error> {
        self.why_with_warnings(owned_paths(files), word, direction, |_| {})
    }

    pub(crate) fn why_with_warnings(
        &self,
        files: Vec<PathBuf>,
        word: &str,
        direction: Direction,
        warn: impl FnOnce(&[Diagnostic]) + Send,
    ) -> Result<Vec<Finding>, Error> {
        let (mut compiler, files) = self.resolve(files)?;
        compiler.options.keeps_entries = true;
        compiler.options.keeps_alternatives = true;
        compiler.with_grammar(&files, |grammar| {
            let transducer = grammar.build()?;
            warn(&grammar.reports.take());
            let model = compiler.model_of(&transducer)?;
            let tracer = &mut Tracer::new(grammar)?;
            match direction {
                Direction::Generate => forms_of(&model, tracer, word),
                Direction::Analyze => analyses_of(&model, &transducer, tracer, word),
            }
        })
    }
}

fn forms_of(model: &Model, tracer: &mut Tracer, analysis: &str) -> Result<Vec<Finding>, Error> {
    let forms = outputs(&model.generate(analysis)?);
    if forms.is_empty() {
        let steps = tracer.obstacles(&[analysis.to_owned()], None)?;
        return Ok(vec![Finding { claim: Claim::NoForm { analysis: analysis.to_owned() }, steps }]);
    }
    forms.into_iter().map(|form| derivation(tracer, analysis.to_owned(), form)).collect()
}

fn analyses_of(model: &Model, transducer: &Transducer, tracer: &mut Tracer, form: &str) -> Result<Vec<Finding>, Error> {
    let analyses = outputs(&model.analyze(form)?);
    if analyses.is_empty() {
        return rejection(model, transducer, tracer, form);
    }
    analyses.into_iter().map(|analysis| derivation(tracer, analysis, form.to_owned())).collect()
}

fn derivation(tracer: &mut Tracer, analysis: String, form: String) -> Result<Finding, Error> {
    let steps = plain(tracer.derivation(&analysis, &form, 0..0)?);
    Ok(Finding { claim: Claim::Derivation { analysis, form }, steps })
}

fn plain(steps: Vec<TracedStep>) -> Vec<Step> {
    steps.into_iter().map(|traced| traced.step).collect()
}

fn rejection(model: &Model, transducer: &Transducer, tracer: &mut Tracer, word: &str) -> Result<Vec<Finding>, Error> {
    if let Some((analysis, steps)) = tracer.despite_flags(word)? {
        let claim = Claim::StoppedByFlag { analysis, form: word.to_owned() };
        return Ok(vec![Finding { claim, steps: plain(steps) }]);
    }
    let (_, reach) = paths_of(transducer, word, Side::Lower);
    let claim = Claim::Rejected { read: word[..reach].to_owned(), unread: word[reach..].to_owned() };
    let mut findings = vec![Finding { claim, steps: Vec::new() }];

    let mut neighbours = model.suggester()?.suggest(word, MAX_DISTANCE, SOUGHT_NEIGHBOURS)?;
    // Two words, or one in other capitals, have no entries to show.
    neighbours.retain(|near| model.analyze(&near.form).is_ok_and(|answers| !answers.is_empty()));
    neighbours.sort_by_key(|near| likelihood_rank(near, word));
    neighbours.truncate(TRIED_NEIGHBOURS);
    let mut candidates: IndexSet<String> = tracer.analyses_without_rules(word).into_iter().collect();
    for neighbour in &neighbours {
        candidates.extend(outputs(&model.analyze(&neighbour.form)?));
    }
    let mut hints = [
        Finding { claim: Claim::BeginsLike, steps: tracer.stems(word) },
        Finding { claim: Claim::RuleToBlame, steps: tracer.obstacles(&Vec::from_iter(candidates), Some(word))? },
    ];
    hints.iter_mut().for_each(|hint| hint.steps.dedup());
    findings.extend(hints.into_iter().filter(|hint| !hint.steps.is_empty()));

    let mut contrasts = Vec::new();
    for near in neighbours.iter().filter(|near| near.distance == neighbours[0].distance) {
        let (claim, causes) = contrast(model, tracer, &near.form, word)?;
        let is_only_lexical = !causes.iter().any(|cause| cause.is_rule);
        contrasts.push(((likelihood_rank(near, word), is_only_lexical), Finding { claim, steps: plain(causes) }));
    }
    contrasts.sort_by_key(|(rank, _)| *rank);
    findings.extend(contrasts.into_iter().take(SHOWN_NEIGHBOURS).map(|(_, finding)| finding));
    Ok(findings)
}

/// A slip in a grammar more often changes a letter than their number, and an ending than a stem.
fn likelihood_rank(near: &Suggestion, word: &str) -> (usize, bool, Reverse<usize>) {
    let has_other_length = near.form.chars().count() != word.chars().count();
    (near.distance, has_other_length, Reverse(difference(&near.form, word).start))
}

/// How a known form differs from `word`, and the steps that make it so.
fn contrast(model: &Model, tracer: &mut Tracer, form: &str, word: &str) -> Result<(Claim, Vec<TracedStep>), Error> {
    let own = difference(form, word);
    // A missing letter is put down to the letters beside it.
    let focus = if own.is_empty() { own.start.saturating_sub(1)..own.end + 1 } else { own.clone() };
    let mut causes = Vec::new();
    let mut places = IndexSet::new();
    for analysis in outputs(&model.analyze(form)?).iter().take(TRIED_ANALYSES) {
        for traced in tracer.derivation(analysis, form, focus.clone())? {
            if traced.is_cause && places.insert((traced.step.file.clone(), traced.step.line)) {
                causes.push(traced);
            }
        }
    }
    let lacks = word[difference(word, form)].to_owned();
    Ok((Claim::NearWord { form: form.to_owned(), has: form[own].to_owned(), lacks }, causes))
}

/// The bytes of `text` between the beginning and the end that it shares with `other`.
fn difference(text: &str, other: &str) -> Range<usize> {
    let shared = |pairs: &mut dyn Iterator<Item = (char, char)>| -> usize {
        pairs.take_while(|(a, b)| a == b).map(|(letter, _)| letter.len_utf8()).sum()
    };
    let start = shared(&mut text.chars().zip(other.chars()));
    start..text.len() - shared(&mut text[start..].chars().rev().zip(other[start..].chars().rev()))
}
