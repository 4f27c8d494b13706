//! Tells how a word comes through a grammar, or what stops it.

use std::cmp::Reverse;
use std::ops::Range;

use indexmap::IndexSet;

use super::near::{Neighbour, nearest};
use super::{Subject, paths_of};
use crate::automaton::Side;
use crate::compile::{Product, Step, Tracer};
use crate::{Answers, Error, Model};

const SHOWN_ANSWERS: usize = 10;
const MAX_DISTANCE: usize = 2;
/// Of the near words, so many are sought, so many are tried with each rule set aside, and so many are shown.
const SOUGHT_NEIGHBOURS: usize = 200;
const TRIED_NEIGHBOURS: usize = 16;
const SHOWN_NEIGHBOURS: usize = 6;
const TRIED_ANALYSES: usize = 2;

/// Nothing if there are no lines.
fn section(title: &str, lines: Vec<String>) -> String {
    if lines.is_empty() { String::new() } else { headed(title.to_owned(), lines) }
}

fn headed(title: String, lines: impl IntoIterator<Item = String>) -> String {
    lines.into_iter().fold(title + "\n", |text, line| format!("{text}  {line}\n"))
}

fn outputs(answers: &Answers) -> Vec<String> {
    answers.iter().take(SHOWN_ANSWERS).map(|answer| answer.output.to_owned()).collect()
}

pub fn why(subject: &Subject, word: &str, generates: bool) -> Result<String, Error> {
    subject.compiler.with_tracer(&subject.files, |product, tracer| {
        let model = product.model()?;
        let answers = outputs(&if generates { model.generate(word) } else { model.analyze(word) }?);
        let mut story = String::new();
        for answer in &answers {
            let (analysis, form) = if generates { (word, answer.as_str()) } else { (answer.as_str(), word) };
            let steps = tracer.derivation(analysis, form, 0..0)?;
            story += &headed(format!("{analysis} → {form}"), steps.into_iter().map(|step| step.text));
        }
        if answers.is_empty() && generates {
            story = headed(format!("{word} has no form"), tracer.obstacles(&[word.to_owned()], None)?);
        } else if answers.is_empty() {
            story = rejection(product, &model, tracer, word)?;
        }
        Ok(story)
    })
}

fn rejection(product: &Product, model: &Model, tracer: &mut Tracer, word: &str) -> Result<String, Error> {
    if let Some((analysis, steps)) = tracer.despite_flags(word)? {
        return Ok(headed(
            format!("{word} would be {analysis}, but for a flag"),
            steps.into_iter().map(|step| step.text),
        ));
    }
    let (_, reach) = paths_of(&product.fst, &product.symbols, word, Side::Lower);
    let mut story = match word.split_at(reach) {
        (_, "") => format!("{word} is rejected: it is only the beginning of a word\n"),
        (read, rest) => format!("{word} is rejected: no word goes on from `{read}` with `{rest}`\n"),
    };
    story += &section("it begins like", tracer.stems(word));

    // A slip in a grammar more often changes a letter than their number, and an ending than a stem.
    let mut neighbours = nearest(&product.fst, &product.symbols, model, word, MAX_DISTANCE, SOUGHT_NEIGHBOURS)?;
    let rank = |near: &Neighbour| {
        let has_other_length = near.form.chars().count() != word.chars().count();
        (near.distance, has_other_length, Reverse(difference(&near.form, word).start))
    };
    neighbours.sort_by_key(rank);
    neighbours.truncate(TRIED_NEIGHBOURS);
    let mut candidates: IndexSet<String> = tracer.analyses_without_rules(word).into_iter().collect();
    for neighbour in &neighbours {
        candidates.extend(outputs(&model.analyze(&neighbour.form)?));
    }
    story += &section("a rule may be to blame", tracer.obstacles(&Vec::from_iter(candidates), Some(word))?);

    let mut contrasts = Vec::new();
    for near in neighbours.iter().filter(|near| near.distance == neighbours[0].distance) {
        let (title, causes) = contrast(model, tracer, &near.form, word)?;
        let is_only_lexical = !causes.iter().any(|step| step.is_rule);
        contrasts.push(((rank(near), is_only_lexical), headed(title, causes.into_iter().map(|step| step.text))));
    }
    contrasts.sort_by_key(|(rank, _)| *rank);
    story.extend(contrasts.into_iter().take(SHOWN_NEIGHBOURS).map(|(_, text)| text));
    Ok(story)
}

/// How a known form differs from `word`, and the steps that make it so.
fn contrast(model: &Model, tracer: &mut Tracer, form: &str, word: &str) -> Result<(String, Vec<Step>), Error> {
    let (own, wanted) = (difference(form, word), difference(word, form));
    // A missing letter is put down to the letters beside it.
    let focus = if own.is_empty() { own.start.saturating_sub(1)..own.end + 1 } else { own.clone() };
    let (mut causes, mut places) = (Vec::new(), IndexSet::new());
    for analysis in outputs(&model.analyze(form)?).iter().take(TRIED_ANALYSES) {
        let steps = tracer.derivation(analysis, form, focus.clone())?;
        causes.extend(
            steps
                .into_iter()
                .filter(|step| step.is_cause && places.insert(step.text.split("  ").next().map(str::to_owned))),
        );
    }
    let title = match (&form[own], &word[wanted]) {
        ("", wanted) => format!("{form} is a word, without the `{wanted}`, from"),
        (own, "") => format!("{form} is a word, with an extra `{own}` from"),
        (own, wanted) => format!("{form} is a word, with `{own}` for `{wanted}` from"),
    };
    Ok((title, causes))
}

/// The bytes of `text` between the beginning and the end that it shares with `other`.
fn difference(text: &str, other: &str) -> Range<usize> {
    let shared = |pairs: &mut dyn Iterator<Item = (char, char)>| -> usize {
        pairs.take_while(|(a, b)| a == b).map(|(letter, _)| letter.len_utf8()).sum()
    };
    let start = shared(&mut text.chars().zip(other.chars()));
    start..text.len() - shared(&mut text[start..].chars().rev().zip(other[start..].chars().rev()))
}
