//! The workbench's results as the classes of `lemmaton.results`.

use lemmaton::{Accuracy, Claim, Comparison, Difference, Finding, Operand, Pair, Score, Suggestion};
use pyo3::call::PyCallArgs;
use pyo3::prelude::*;
use pyo3::types::PyTuple;

use crate::batch::Object;

fn make<'py>(py: Python<'py>, class: &str, fields: impl PyCallArgs<'py>) -> PyResult<Object<'py>> {
    py.import("lemmaton.results")?.call_method1(class, fields)
}

pub fn pair(py: Python, pair: Pair) -> PyResult<Object> {
    make(py, "Pair", (pair.analysis, pair.form, pair.weight))
}

pub fn suggestion(py: Python, near: Suggestion) -> PyResult<Object> {
    make(py, "Suggestion", (near.form, near.distance, near.weight))
}

pub fn finding(py: Python, finding: Finding) -> PyResult<Object> {
    let rendered = finding.to_string();
    let (kind, analysis, form) = match finding.claim {
        Claim::Derivation { analysis, form, .. } => ("derivation", Some(analysis), Some(form)),
        Claim::NoForm { analysis, .. } => ("no-form", Some(analysis), None),
        Claim::StoppedByFlag { analysis, form, .. } => ("stopped-by-flag", Some(analysis), Some(form)),
        Claim::Rejected { read, unread, .. } => ("rejected", None, Some(read + &unread)),
        Claim::BeginsLike => ("begins-like", None, None),
        Claim::RuleToBlame => ("rule-to-blame", None, None),
        Claim::NearWord { form, .. } => ("near-word", None, Some(form)),
        _ => ("other", None, None),
    };
    let steps =
        finding.steps.into_iter().map(|step| make(py, "Step", (step.file, step.line, step.source, step.effect)));
    let steps = PyTuple::new(py, steps.collect::<PyResult<Vec<_>>>()?)?;
    make(py, "Finding", (kind, analysis, form, steps, rendered))
}

pub fn comparison(py: Python, comparison: Comparison) -> PyResult<Object> {
    let (verdict, differences) = match comparison {
        Comparison::Equal => ("equal", Vec::new()),
        Comparison::Different(differences) => ("different", differences),
        _ => ("undecided", Vec::new()),
    };
    let mut objects = Vec::new();
    for difference in differences {
        let (kind, owner, own_pair, attachment) = match difference {
            Difference::Pair(owner, own) => ("pair", owner, Some(pair(py, own)?), None),
            Difference::Weight(owner, own) => ("weight", owner, Some(pair(py, own)?), None),
            Difference::Attachment(owner, name) => ("attachment", owner, None, Some(name)),
            _ => continue,
        };
        let owner = if owner == Operand::First { "first" } else { "second" };
        objects.push(make(py, "Difference", (kind, owner, own_pair, attachment))?);
    }
    make(py, "Comparison", (verdict, PyTuple::new(py, objects)?))
}

pub fn score(py: Python, score: Score) -> PyResult<Object> {
    let rendered = score.to_string();
    let row = |row: Accuracy| make(py, "Accuracy", (row.words, row.lemmas, row.pos, row.features));
    let Score { tokens, sentences, words, raw, all, known, unknown, mistakes, .. } = score;
    let mistakes = mistakes.into_iter().map(|one| make(py, "Mistake", (one.count, one.word, one.given, one.right)));
    let mistakes = PyTuple::new(py, mistakes.collect::<PyResult<Vec<_>>>()?)?;
    make(py, "Score", (tokens, sentences, words, row(raw)?, row(all)?, row(known)?, row(unknown)?, mistakes, rendered))
}
