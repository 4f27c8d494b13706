//! The tiny grammars in `tests/data/*.examples`.
//!
//! `=== NAME [DIALECT]` begins an example and its main file, and `--- NAME` a further file. Lines with `>` are checks:
//! `> down WORD = FORM…`, `> up WORD = ANALYSIS…`, `> prints TEXT`, `> says LINE:COLUMN TEXT` and `> fails LINE:COLUMN TEXT`.

use crate::Sandbox;

fn check(example: &str) {
    let (sandbox, mut checks) = (Sandbox::new(), Vec::new());
    let (heading, body) = example.split_once('\n').unwrap();
    let (main, dialect) = heading
        .split_once(' ')
        .map_or((heading, String::new()), |(main, dialect)| (main, format!(" --dialect {dialect}")));
    let (mut name, mut text) = (main, String::new());
    for line in body.lines().chain(["--- "]) {
        if let Some(check) = line.strip_prefix("> ") {
            checks.push(check.split_once(' ').unwrap());
        } else if let Some(next) = line.strip_prefix("--- ") {
            sandbox.write(std::mem::replace(&mut name, next), std::mem::take(&mut text));
        } else {
            text += &format!("{line}\n");
        }
    }
    let ran = sandbox.run(&format!("compile {} -o out.lmt{dialect}", main.replace('+', " ")), "");
    assert!(!checks.is_empty());
    assert_eq!(ran.status, Some(checks.iter().any(|check| check.0 == "fails").into()), "{example}\n{}", ran.err);
    for (kind, rest) in checks {
        let (first, expected) = rest.split_once(' ').unwrap_or((rest, ""));
        match kind {
            "prints" => assert!(ran.out.contains(&rest.replace("\\n", "\n")), "{example}\n{}", ran.out),
            "says" | "fails" => assert!(
                ran.err.contains(&format!(":{first}\n")) && ran.err.contains(expected),
                "{example}\n{}",
                ran.err
            ),
            _ => {
                let model = lemmaton::Model::open(sandbox.path("out.lmt")).unwrap();
                let answers = if kind == "up" { model.analyze(first) } else { model.generate(first) }.unwrap();
                let shown = answers.iter().map(|answer| {
                    if answer.weight == 0.0 {
                        format!(" {}", answer.output)
                    } else {
                        format!(" {}/{}", answer.output, answer.weight)
                    }
                });
                assert_eq!(format!("={}", shown.collect::<String>()), expected, "{example}\non {first}");
            }
        }
    }
}

#[test]
fn each_gives_what_it_should() {
    let mut failures = 0;
    for file in crate::entries("tests/data")
        .iter()
        .filter(|path| path.extension().is_some_and(|extension| extension == "examples"))
    {
        let text = std::fs::read_to_string(file).unwrap();
        failures +=
            text.split("=== ").skip(1).filter(|example| std::panic::catch_unwind(|| check(example)).is_err()).count();
    }
    assert_eq!(failures, 0);
}
