//! Seeded random grammars, compiled and looked up, against naive interpreters of the same languages.

mod flags;
mod hunspell;
mod lexd;
mod pipeline;
mod regex;
mod replace;
mod text;
mod two_level;

use std::collections::{BTreeMap, BTreeSet};

use lemmaton::{Compiler, Dialect, Model};

fn compile(name: &str, text: &str, dialect: Dialect) -> Model {
    let compiler = Compiler::new().dialect(dialect).source(name, text);
    compiler.compile([name]).unwrap_or_else(|error| panic!("{text}\n{error}")).model
}

/// Every word over `letters` of at most `length`.
fn words(letters: &str, length: usize) -> Vec<String> {
    let mut all = vec![String::new()];
    for index in 0.. {
        if all[index].len() == length {
            break;
        }
        let word = all[index].clone();
        all.extend(letters.chars().map(|letter| format!("{word}{letter}")));
    }
    all
}

fn weighted_forms(model: &Model, word: &str) -> BTreeMap<String, f32> {
    model.generate(word).unwrap().iter().map(|answer| (answer.output.to_owned(), answer.weight)).collect()
}

fn forms(model: &Model, word: &str) -> BTreeSet<String> {
    weighted_forms(model, word).into_keys().collect()
}

fn pick<T: Clone>(random: &mut fastrand::Rng, choices: &[T]) -> T {
    choices[random.usize(..choices.len())].clone()
}
