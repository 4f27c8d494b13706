//! The model-labelled grammars in `tests/cases`, each a folder with `case.json` and `expected.tsv`.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use lemmaton::{Compiler, Diagnostic, Dialect, Error};
use serde_json::Value;

fn assert_reported(diagnostics: &[Diagnostic], wanted: &Value, case: &Path) {
    let lines = wanted["line"].as_array().cloned().unwrap_or(vec![wanted["line"].clone()]);
    let fits = |found: &Diagnostic| {
        found.file.ends_with(wanted["file"].as_str().unwrap())
            && lines.contains(&found.line.into())
            && found.to_string().contains(wanted["mentions"].as_str().unwrap_or_default())
    };
    assert!(diagnostics.iter().any(fits), "{case:?}: {diagnostics:?}");
}

fn check(case: &Path) {
    let spec: Value = serde_json::from_slice(&std::fs::read(case.join("case.json")).unwrap()).unwrap();
    let compiler = Compiler::new().dialect(if spec["dialect"] == "foma" { Dialect::Foma } else { Dialect::Hfst });
    let compiled = match compiler
        .compile(spec["entry"].as_array().unwrap().iter().map(|name| case.join(name.as_str().unwrap())))
    {
        Err(Error::Grammar(errors)) if spec["error"].is_object() => {
            return assert_reported(&errors, &spec["error"], case);
        }
        other => other.unwrap_or_else(|error| panic!("{case:?}: {error}")),
    };
    assert!(spec["error"].is_null(), "{case:?} compiles");
    if spec["warning"].is_object() {
        assert_reported(&compiled.warnings, &spec["warning"], case);
    }
    if let Some(minimal) = spec.get("minimal") {
        assert_eq!(
            *minimal,
            serde_json::json!({"states": compiled.model.states(), "arcs": compiled.model.arcs()}),
            "{case:?}"
        );
    }
    let table = std::fs::read_to_string(case.join("expected.tsv")).unwrap();
    let mut expected: BTreeMap<&str, BTreeSet<(String, String)>> = BTreeMap::new();
    for row in table.lines().map(|line| line.split('\t').collect::<Vec<_>>()) {
        let weight: f32 = row.get(2).map_or(0.0, |written| written.parse().unwrap());
        let answers = expected.entry(row[0]).or_default();
        answers.extend((row[1] != "+?").then(|| (row[1].into(), format!("{weight:.3}"))));
    }
    let mut lookup =
        if spec["direction"] == "generate" { compiled.model.generator() } else { compiled.model.analyzer() };
    for (word, answers) in expected {
        let found =
            lookup.lookup(word).unwrap().iter().map(|answer| (answer.output.into(), format!("{:.3}", answer.weight)));
        assert_eq!(found.collect::<BTreeSet<_>>(), answers, "{case:?} on {word:?}");
    }
}

#[test]
fn textbook() {
    crate::entries("tests/cases/textbook").iter().for_each(|case| check(case));
}

#[test]
fn pitfalls() {
    crate::entries("tests/cases/pitfalls").iter().for_each(|case| check(case));
}
