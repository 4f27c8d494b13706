//! Tells how a word comes through a grammar, or what stops it.

use indexmap::IndexSet;

use super::near::nearest;
use super::{Subject, paths_of, spell};
use crate::automaton::Side;
use crate::compile::{Product, Tracer};
use crate::{Answers, Error, Model};

const SHOWN_ANSWERS: usize = 10;
const NEIGHBOURS: usize = 12;

fn section(title: &str, lines: &[String]) -> String {
    lines.iter().fold(format!("{title}\n"), |text, line| format!("{text}  {line}\n"))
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
            story += &section(&format!("{analysis} → {form}"), &tracer.derivation(analysis, form)?);
        }
        if answers.is_empty() && generates {
            story = section(&format!("{word} has no form"), &tracer.obstacles(&[word.to_owned()], None)?);
        } else if answers.is_empty() {
            story = rejection(product, &model, tracer, word)?;
        }
        Ok(story)
    })
}

fn rejection(product: &Product, model: &Model, tracer: &mut Tracer, word: &str) -> Result<String, Error> {
    let (paths, reach) = paths_of(&product.fst, &product.symbols, word, Side::Lower);
    if let Some(path) = paths.shortest_paths().next() {
        let analysis = spell(&path.arcs, Side::Upper, &product.symbols);
        return Ok(section(
            &format!("{word} would be {analysis}, but for a flag"),
            &tracer.obstacles(&[analysis], None)?,
        ));
    }
    let mut story = match word.split_at(reach) {
        (_, "") => format!("{word} is rejected: it is only the beginning of a word\n"),
        (read, rest) => format!("{word} is rejected: no word goes on from `{read}` with `{rest}`\n"),
    };
    let neighbours = nearest(&product.fst, &product.symbols, model, word, 2, NEIGHBOURS)?;
    let mut candidates: IndexSet<String> = tracer.analyses_without_rules(word).into_iter().collect();
    for neighbour in &neighbours {
        candidates.extend(outputs(&model.analyze(&neighbour.form)?));
    }
    let obstacles = tracer.obstacles(&Vec::from_iter(candidates), Some(word))?;
    if !obstacles.is_empty() {
        story += &section("a rule may be to blame", &obstacles);
    }
    for neighbour in neighbours
        .iter()
        .filter(|other| other.distance == neighbours[0].distance)
        .take(if obstacles.is_empty() { 4 } else { 1 })
    {
        for analysis in outputs(&model.analyze(&neighbour.form)?).iter().take(2) {
            story += &section(
                &format!("a near word is {analysis} → {}", neighbour.form),
                &tracer.derivation(analysis, &neighbour.form)?,
            );
        }
    }
    Ok(story)
}
