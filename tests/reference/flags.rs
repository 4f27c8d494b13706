use fastrand::Rng;
use lemmaton::Dialect;

use crate::{compile, pick, words};

const FLAGS: [&str; 14] = [
    "P.f.x", "P.f.y", "N.f.x", "C.f", "R.f", "R.f.x", "D.f", "D.f.x", "D.f.y", "U.f.x", "U.f.y", "P.g.x", "R.g.x",
    "D.g",
];

/// A feature is unset, or has a value that it is or is not.
fn passes(flags: &[&str], dialect: Dialect) -> bool {
    let mut features: [Option<(bool, &str)>; 2] = [None; 2];
    flags.iter().all(|flag| {
        let (setting, value) = (&mut features[usize::from(&flag[2..3] == "g")], flag.get(4..));
        let could_be = |value| setting.is_some_and(|(is, set)| is == (set == value));
        let (passes, next) = match (&flag[..1], value) {
            ("P", Some(value)) => (true, Some((true, value))),
            ("N", Some(value)) => (true, Some((false, value))),
            ("U", Some(value)) => (setting.is_none() || could_be(value), Some((true, value))),
            ("R", Some(value)) => (*setting == Some((true, value)), *setting),
            ("D", Some(value)) if dialect == Dialect::Foma => (!could_be(value), *setting),
            ("D", Some(value)) => (*setting != Some((true, value)), *setting),
            ("R", None) => (setting.is_some(), *setting),
            ("D", None) => (setting.is_none(), *setting),
            _ => (true, None),
        };
        *setting = next;
        passes
    })
}

#[test]
fn at_run_time_and_eliminated() {
    let mut random = Rng::with_seed(8);
    for round in 0..120 {
        let dialect = if round % 2 == 0 { Dialect::Foma } else { Dialect::Hfst };
        // Each letter has two readings, so that the search has to undo flags.
        let flags = [(); 6].map(|()| pick(&mut random, &FLAGS));
        let choices = flags
            .iter()
            .enumerate()
            .map(|(index, flag)| format!("\"@{flag}@\" \"{index}\":{}", &"abc"[index / 2..=index / 2]));
        let text = format!("[{}]*", choices.collect::<Vec<_>>().join(" | "));
        for text in [text.clone(), format!("[{text}].f")] {
            let model = compile("a.regex", &text, dialect);
            for word in words("abc", 4) {
                let fits = |digits: &String| {
                    digits.len() == word.len()
                        && digits.bytes().zip(word.bytes()).all(|(digit, letter)| (digit - b'0') / 2 == letter - b'a')
                };
                let is_allowed = |digits: &String| {
                    passes(&digits.bytes().map(|digit| flags[usize::from(digit - b'0')]).collect::<Vec<_>>(), dialect)
                };
                let expected: Vec<String> =
                    words("012345", word.len()).into_iter().filter(fits).filter(is_allowed).collect();
                assert_eq!(
                    model.analyze(&word).unwrap().iter().map(|answer| answer.output).collect::<Vec<_>>(),
                    expected,
                    "{text} on {word}"
                );
            }
        }
    }
}
