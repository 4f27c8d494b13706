//! `lemmaton.toml`, and the commands that follow a grammar as it is edited.

use std::io::{BufRead, BufReader, Write};

use crate::{Sandbox, entries, finish};

fn project() -> Sandbox {
    Sandbox::new()
        .with("lemmaton.toml", "sources = [\"root.lexc\", \"stems/*.lexc\"]\ntests = [\"nouns.tsv\"]\n")
        .with("root.lexc", "Multichar_Symbols +Pl\nLEXICON Root\nNouns ;\nLEXICON N\n+Pl:s # ;\n")
        .with("stems/nouns.lexc", "LEXICON Nouns\ncat N ;\n")
        .with("nouns.tsv", "cat+Pl\tcats\ndog+Pl\tdogs\n")
}

#[test]
fn a_project_needs_no_file_arguments() {
    let sandbox = project();
    sandbox.ok("check", "");
    sandbox.ok("compile", "");
    assert_eq!(sandbox.ok("lookup model.lmt cats", ""), "cats\tcat+Pl\n\n");
    assert!(sandbox.run("test", "").out.ends_with("1 passed, 1 failed\n"));
    let from_below = sandbox.command("why cats").current_dir(sandbox.path("stems")).output().unwrap();
    assert!(String::from_utf8(from_below.stdout).unwrap().contains("nouns.lexc:2"));
}

#[test]
fn a_mistake_in_the_project_has_its_line() {
    let sandbox = project().with("lemmaton.toml", "sources = [\"root.lexc\"]\ndialekt = \"foma\"\n");
    sandbox.fails("check", "", 1, "lemmaton.toml:2: `dialekt`");
}

#[test]
fn watching_runs_the_tests_again_on_a_save() {
    let sandbox = project();
    let mut child = sandbox.command("test --watch").spawn().unwrap();
    let lines = BufReader::new(child.stdout.take().unwrap()).lines().map(Result::unwrap);
    let mut tallies = lines.filter(|line| line.contains("passed"));
    let before = tallies.next();
    sandbox.write("stems/nouns.lexc", "LEXICON Nouns\ncat N ;\ndog N ;\n");
    // The save may be seen half done.
    let is_mended = tallies.any(|tally| tally == "2 passed, 0 failed");
    child.kill().unwrap();
    child.wait().unwrap();
    assert_eq!((before.as_deref(), is_mended), (Some("1 passed, 1 failed"), true));
}

#[test]
fn the_repl_reloads_any_source_and_says_why() {
    let sandbox = Sandbox::new().with("a.gram", "Word -> \"cat\" +Pl:s ;");
    let mut child = sandbox.command("repl a.gram").spawn().unwrap();
    let mut input = child.stdin.take().unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines().map(Result::unwrap);
    input.write_all(b"up cats\n").unwrap();
    assert!(lines.any(|line| line == "cat+Pl"));
    sandbox.write("a.gram", "Word -> \"dog\" +Pl:s ;");
    input.write_all(b"reload\nwhy dogs\n").unwrap();
    drop(input);
    assert!(lines.any(|line| line == "dog+Pl → dogs"));
    assert!(child.wait().unwrap().success());
}

/// Enough that a few words get only a part of the grammar.
fn many_stems() -> String {
    (0..40_000).map(|number| format!("{:o}y N ;\n", number * 7919).replace('0', "o")).collect()
}

#[test]
fn a_few_words_build_only_a_part() {
    let lexicon = format!("LEXICON Root\nfly # ;\n{}LEXICON N\n# ;", many_stems());
    let sandbox = Sandbox::new().with("a.lexc", lexicon).with("a.tsv", "fly\tfli\n");
    sandbox.write("a.xfst", "read lexc a.lexc\ndefine L\nregex L .o. y -> i ;");
    // A whole model would be kept, and is far larger than all else in the cache.
    let cached_bytes = |arguments: &str, input: &str| -> u64 {
        let cache = Sandbox::new();
        let mut command = sandbox.command(arguments);
        command.env("XDG_CACHE_HOME", cache.path(""));
        assert_eq!(finish(command, input.as_bytes()).status, Some(0));
        entries(cache.path("lemmaton")).iter().map(|path| path.metadata().unwrap().len()).sum()
    };
    let whole = cached_bytes("lookup a.xfst", "fli\n");
    assert!(cached_bytes("lookup a.xfst fli", "") * 10 < whole);
    assert!(cached_bytes("test a.xfst a.tsv", "") * 10 < whole);
}

#[test]
fn a_large_grammar_answers_for_a_new_stem() {
    let stems = many_stems();
    let sandbox = project()
        .with("lemmaton.toml", "sources = [\"root.lexc\", \"stems/*.lexc\", \"a.twolc\"]\ntests = [\"nouns.tsv\"]\n")
        .with("a.twolc", "Alphabet y y:i s ;\nRules\n\"y\" y:i <=> _ s ;\n")
        .with("stems/nouns.lexc", format!("LEXICON Nouns\n{stems}"))
        .with("nouns.tsv", "fly+Pl\tflis\n");
    assert!(sandbox.run("test", "").out.ends_with("0 passed, 1 failed\n"));
    sandbox.write("stems/nouns.lexc", format!("LEXICON Nouns\n{stems}fly N ;\n"));
    assert!(sandbox.ok("test", "").ends_with("1 passed, 0 failed\n"));
}

#[test]
fn a_project_stands_for_a_model_and_follows_its_patterns() {
    let sandbox = project().with("stems/.#nouns.lexc", "not lexc ; ;").with("text.txt", "cats dogs");
    assert_eq!(sandbox.ok("lookup -x lemmaton.toml cats dogs", ""), "cat+Pl\n\n+?\n\n");
    assert!(sandbox.ok("coverage lemmaton.toml text.txt", "").contains("1 of 2 known"));
    sandbox.ok("compile -o old.lmt", "");
    sandbox.write("stems/pets.lexc", "dog N ;\n");
    assert_eq!(sandbox.ok("stem lemmaton.toml", "dogs"), "dog");
    assert!(sandbox.ok("paradigm lemmaton.toml dog", "").contains("dogs"));
    assert!(sandbox.run("diff old.lmt lemmaton.toml", "").out.contains("> dog+Pl"));
}

#[test]
fn a_project_leaves_lines_out_and_filters_its_analyses() {
    let lexicon = "Multichar_Symbols +N +Old\nLEXICON Root\ncat+N:cat # ;\ncat+N:kat # ; ! Dir/LR\nox+N+Old:ox # ;\n";
    let sandbox = Sandbox::new().with("a.lexc", lexicon).with("tags.regex", "0 <- \"+Old\"");
    sandbox.write("n.twolc", "Alphabet c a t o x %+N:%+Noun %+Old ;\nRules\n\"n\" %+N:%+Noun <=> _ ;");
    sandbox.write("generator.toml", "sources = ['a.lexc']\nleave-out = ['Dir/LR']\nupper = ['tags.regex', 'n.twolc']");
    sandbox.write("analyser.toml", "sources = ['a.lexc']");
    assert_eq!(sandbox.ok("words generator.toml", ""), "ox+Noun\tox\ncat+Noun\tcat\n");
    assert_eq!(sandbox.ok("lookup -x generator.toml kat", ""), "+?\n\n");
    assert_eq!(sandbox.ok("lookup -x analyser.toml kat", ""), "cat+N\n\n");
}

#[test]
fn one_file_of_tests_runs_on_the_project_and_a_failure_has_its_line() {
    let sandbox = project().with("T.YAML", "Tests:\n  Nouns:\n    ~cat+Pl: cat\n\n    dog+Pl: dogs\n");
    assert_eq!(sandbox.run("test nouns.tsv", "").out, "nouns.tsv:2: dog+Pl: missing form dogs\n1 passed, 1 failed\n");
    assert_eq!(sandbox.run("test T.YAML", "").out, "T.YAML:5: dog+Pl: missing form dogs\n1 passed, 1 failed\n");
}

#[test]
fn watching_sees_a_file_come() {
    let sandbox = project();
    let mut child = sandbox.command("test --watch").spawn().unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines().map(Result::unwrap);
    assert!(lines.any(|line| line == "1 passed, 1 failed"));
    sandbox.write("stems/pets.lexc", "dog N ;\n");
    let is_seen = lines.any(|line| line == "2 passed, 0 failed");
    child.kill().unwrap();
    child.wait().unwrap();
    assert!(is_seen);
}
