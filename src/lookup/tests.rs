//! The walks of a table against each other, on seeded random grammars with flags, weights and loops.

use std::collections::BTreeSet;

use super::input::Input;
use super::{Answers, Folds, Prefixes, Spellings, lattice};
use crate::model::binary::END;
use crate::support::casing::Casing;
use crate::{Compiler, Direction, Model};

const LETTERS: [&str; 6] = ["a", "A", "ж", "Ж", "b", "-"];

fn random_model(random: &mut fastrand::Rng) -> Model {
    let flags = ["@P.F.x@", "@R.F.x@", "@D.F@", "@U.F.y@", "@C.F@"];
    let mut text = format!("Multichar_Symbols {} {}\n", flags.join(" "), if random.u8(..4) == 0 { "ab" } else { "" });
    let names = ["Root", "One", "Two", "#"];
    for (index, name) in names[..3].iter().enumerate() {
        text += &format!("LEXICON {name}\n");
        for _ in 0..random.usize(2..8) {
            let flag = if random.u8(..4) == 0 { flags[random.usize(..flags.len())] } else { "" };
            let (upper, lower) = (word(random, 0..3), word(random, 0..3));
            // A loop must read something, or a word would have endless answers.
            let next = names[random.usize(if lower.is_empty() { index + 1 } else { 0 }..names.len())];
            text += &format!("{flag}{upper}0:{flag}{lower}0 {next} \"weight: {}\" ;\n", random.u8(..3));
        }
    }
    Compiler::new().source("a.lexc", text).compile(["a.lexc"]).unwrap().model
}

fn word(random: &mut fastrand::Rng, lengths: std::ops::Range<usize>) -> String {
    (0..random.usize(lengths)).map(|_| LETTERS[random.usize(..LETTERS.len())]).collect()
}

fn pairs(answers: &Answers) -> Vec<(String, f32)> {
    answers.iter().map(|answer| (answer.output.to_owned(), answer.weight)).collect()
}

/// Each way to take some capitals of `word` for small letters.
fn all_spellings(word: &str) -> Vec<(Folds, String)> {
    let capitals = Folds::all(word, Casing::Usual).0;
    let subsets = (0..=capitals).filter(|bits| bits & !capitals == 0).map(Folds);
    subsets.map(|folds| (folds, folds.apply(word, Casing::Usual).collect())).collect()
}

#[test]
fn search_lattice_and_cursor_agree() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut answered = 0;
    for _ in 0..150 {
        let model = random_model(&mut random);
        let table = model.table(Direction::Analyze);
        let mut spellings = Spellings::new(table, 10_000, std::iter::empty());
        for word in (0..60).map(|_| word(&mut random, 0..5)) {
            let by_search = pairs(&model.analyze(&word).unwrap());
            let (mut input, mut by_lattice) = (Input::default(), Answers::default());
            table.letters.split(&word, &mut input.symbols);
            input.symbols.extend([(END, word.len() as u32); 3]);
            lattice::run(&table, &word, &input, 10_000, &mut by_lattice).unwrap();
            by_lattice.settle(10_000);
            assert_eq!(pairs(&by_lattice), by_search, "{word}");

            spellings.search(&word, Casing::Usual).unwrap();
            let by_cursor = Vec::from_iter(spellings.found().iter().map(|one| (one.folds, pairs(&one.answers))));
            let look_up = |(folds, spelling): (Folds, String)| (folds, pairs(&model.analyze(&spelling).unwrap()));
            let mut expected = Vec::from_iter(all_spellings(&word).into_iter().map(look_up));
            expected.retain(|(_, answers)| !answers.is_empty());
            if table.letters.begins_multichar('a') {
                // Only the usual spellings are promised where a fold can change the symbols.
                assert!(by_cursor.iter().all(|found| expected.contains(found)), "{word}");
                assert_eq!(by_cursor.first().is_some_and(|first| first.0 == Folds::NONE), !by_search.is_empty());
            } else {
                assert_eq!(by_cursor, expected, "{word}");
            }
            answered += expected.len();
        }
    }
    assert!(answered > 500);
}

#[test]
fn prefixes_and_marks_are_those_that_lookup_finds() {
    let mut random = fastrand::Rng::with_seed(2);
    let mut continued = 0;
    for _ in 0..150 {
        let model = random_model(&mut random);
        let table = model.table(Direction::Analyze);
        if table.letters.begins_multichar('a') {
            continue;
        }
        let mut prefixes = Prefixes::new(table);
        let mut spellings = Spellings::new(table, 1, [('-', 1)].into_iter());
        for text in (0..60).map(|_| word(&mut random, 0..6)) {
            let mut expected = BTreeSet::new();
            for end in (0..=text.len()).filter(|&end| text.is_char_boundary(end)) {
                let known =
                    all_spellings(&text[..end]).into_iter().filter(|(_, one)| !model.analyze(one).unwrap().is_empty());
                expected.extend(known.map(|(folds, _)| (end, folds)));
            }
            for casing in [Some(Casing::Usual), None] {
                prefixes.search(&text, casing).unwrap();
                let wanted = expected.iter().copied().filter(|&(_, folds)| casing.is_some() || folds == Folds::NONE);
                assert!(prefixes.found.iter().map(|entry| (entry.length(), entry.folds)).eq(wanted), "{text}");
            }
            for (hyphen, _) in text.match_indices('-').filter(|&(at, _)| expected.iter().any(|&(end, _)| end > at)) {
                assert_ne!(spellings.marks_after(&text[..hyphen], Casing::Usual).unwrap() & 1, 0, "{text}");
                continued += 1;
            }
        }
    }
    assert!(continued > 50);
}
