//! Past a limit the refusal names it; below the limits, size is no danger.

use lemmaton::Compiler;

use crate::{Sandbox, compile, outputs};

#[test]
fn grammars_that_blow_up_are_refused() {
    let brackets = |open: &str| open.repeat(100_000);
    for (name, text, limit) in [
        ("a.regex", "[a|b]* a [a|b]^40".to_owned(), "memory limit"),
        ("a.regex", "a^999999999".to_owned(), "memory limit"),
        ("a.regex", "a^99999999999999999999999".to_owned(), "memory limit"),
        ("a.regex", brackets("["), "nested deeper"),
        ("a.regex", brackets("~"), "nested deeper"),
        ("a.regex", format!("a{}", brackets("*")), "nested deeper"),
        ("a.gram", format!("S -> {}", brackets("(")), "nested deeper"),
        ("a.twolc", format!("Rules \"r\" a => {}", brackets("[")), "nested deeper"),
        ("a.lexd", format!("PATTERNS\n{}", brackets("(")), "nested deeper"),
        ("a.foma", "source a.foma".to_owned(), "cycle"),
        ("a.gram", "import A from \"a.gram\" ;".to_owned(), "cycle"),
    ] {
        let message = Compiler::new().max_memory(8 << 20).source(name, text).compile([name]).unwrap_err().to_string();
        assert!(message.contains(limit) && message.contains(&format!("{name}:")), "{message}");
    }
}

#[test]
fn long_chains_and_wide_unions_compile() {
    let chain: String = (0..50_000).map(|number| format!("LEXICON L{number}\n:a L{} ;\n", number + 1)).collect();
    let model = compile("a.lexc", &format!("{chain}LEXICON L50000\nend: # ;")).unwrap().model;
    assert_eq!(outputs(&model.analyze(&"a".repeat(50_000)).unwrap()), ["end"]);
    let union: Vec<String> = (0..50_000).map(|number| format!("{{{number}}}")).collect();
    assert_eq!(compile("a.regex", &union.join(" | ")).unwrap().model.states(), 6);
}

#[test]
fn ambiguity_takes_no_exponential_time() {
    let word = "a".repeat(60);
    let many_answers = compile("a.regex", "[x:a::1 | y:a]*").unwrap().model.analyze(&word).unwrap();
    assert!(many_answers.is_cut() && many_answers.len() == 10_000);
    assert_eq!(many_answers.best().unwrap().output, "y".repeat(60));
    let many_paths = compile("a.regex", "[x:a | x:0 0:a]*").unwrap().model.analyze(&word).unwrap();
    assert!(!many_paths.is_cut() && outputs(&many_paths) == ["x".repeat(60)]);
    assert!(compile("a.regex", "[x:a | y:a]* b").unwrap().model.analyze(&word).unwrap().is_empty());
}

#[test]
fn loops_give_a_bounded_list_that_says_so() {
    let sandbox = Sandbox::new().with("a.regex", "[x:0]* a | [y:0::-1]* b | \"@P.f.x@\"* c");
    for (word, first, is_cut) in [("a", "a\nxa\n", true), ("b", "yyy", true), ("c", "c\n\n", false)] {
        let ran = sandbox.run(&format!("lookup -x a.regex {word}"), "");
        assert!(
            ran.status == Some(0) && ran.out.starts_with(first) && ran.err.contains("cut after") == is_cut,
            "{ran:?}"
        );
    }
    sandbox.fails("lookup a.regex", "a".repeat(10 << 20), 1, "--max-word-bytes");
}

#[test]
fn threads_share_a_model() {
    let model = compile("a.regex", "[\"@U.f.x@\" x:a | \"@U.f.y@\" y:a | b]*").unwrap().model;
    let check = || {
        (1..2000).all(|length| {
            outputs(model.analyzer().lookup(&"a".repeat(1 + length % 9)).unwrap())
                == ["x", "y"].map(|letter| letter.repeat(1 + length % 9))
        })
    };
    std::thread::scope(|scope| {
        [(); 16].map(|()| scope.spawn(check)).into_iter().for_each(|thread| assert!(thread.join().unwrap()))
    });
}
