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
fn a_long_chain_of_names_compiles_in_either_direction() {
    let rules = |rule: fn(usize) -> String| (0..30_000).map(rule).collect::<String>() + "L30000 -> x:ε ;";
    let right = compile("a.gram", &rules(|number| format!("L{number} -> a L{} | b ;\n", number + 1))).unwrap().model;
    let left = compile("a.gram", &rules(|number| format!("L{number} -> L{} a ;\n", number + 1))).unwrap().model;
    let word = "a".repeat(30_000);
    assert_eq!(outputs(&right.analyze("aab").unwrap()), ["aab"]);
    assert_eq!(outputs(&right.analyze(&word).unwrap()), [format!("{word}x")]);
    assert_eq!(outputs(&left.analyze(&word).unwrap()), [format!("x{word}")]);
}

/// Unused names make a grammar large enough for its chains to be joined.
#[test]
fn joining_chains_changes_no_language() {
    let mut random = fastrand::Rng::with_seed(1);
    let padding: String = (0..300).map(|number| format!("Spare{number} -> z ;\n")).collect();
    for _ in 0..100 {
        let mut rules = String::from("start N0 ;\nN6 -> c | ;\n");
        for name in 0..6 {
            let [first, second] = [(); 2].map(|()| format!("N{}", random.usize(name + 1..=6)));
            let bodies = [
                format!("a {first}"),
                format!("{first} b"),
                format!("{first} {second}?"),
                format!("a:b {first} | {second}"),
                format!("a N{name} | b {first}"),
                format!("N{name} b | {first} a"),
                format!("[ {first} - c ]"),
            ];
            rules += &format!("N{name} -> {} ;\n", bodies[random.usize(..bodies.len())]);
        }
        let [apart, joined] = [&rules, &format!("{rules}{padding}")].map(|text| compile("a.gram", text).unwrap().model);
        assert_eq!((apart.states(), apart.arcs()), (joined.states(), joined.arcs()), "{rules}");
        for word in (0..40).map(|_| (0..random.usize(..6)).map(|_| random.char('a'..='c')).collect::<String>()) {
            assert_eq!(outputs(&apart.analyze(&word).unwrap()), outputs(&joined.analyze(&word).unwrap()), "{rules}");
        }
    }
}

#[test]
fn each_limit_can_be_moved() {
    let deep = format!("{}a{}", "[".repeat(3000), "]".repeat(3000));
    let sandbox = Sandbox::new()
        .with("a.regex", deep)
        .with("a.foma", "source b.foma")
        .with("b.foma", "source c.foma")
        .with("c.foma", "regex a;");
    sandbox.fails("check a.regex", "", 1, "--max-depth");
    sandbox.ok("check a.regex --max-depth 10000", "");
    sandbox.fails("check a.foma --max-file-depth 2", "", 1, "--max-file-depth");
    sandbox.fails("check a.foma --max-expansions 1", "", 1, "--max-expansions");
}

#[test]
#[cfg(target_os = "linux")]
fn a_limited_process_refuses_before_it_runs_out() {
    let script = format!("ulimit -v 700000; exec '{}' check -e '[a|b]* a [a|b]^40'", crate::PROGRAM);
    let ran = std::process::Command::new("sh").args(["-c", &script]).output().unwrap();
    assert!(ran.status.code() == Some(1) && String::from_utf8_lossy(&ran.stderr).contains("memory limit"), "{ran:?}");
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

#[test]
fn rules_that_grow_too_large_are_named_with_the_loop_and_the_timings() {
    let mut random = fastrand::Rng::with_seed(1);
    let words: String =
        (0..3000).map(|_| (0..12).map(|_| random.char('a'..='b')).collect::<String>() + " Next ;\n").collect();
    let lexicon = format!("Multichar_Symbols +Cmp\nLEXICON Root\n{words}LEXICON Next\n# ;\n+Cmp:0 Root ;\n");
    let rules = "Alphabet a b a:x b:y ;\nRules\n\"near\" b:y => a _ ;\n\"far\" a:x => _ ? ? ? ? ? ? ? ? b ;\n";
    let sandbox = Sandbox::new().with("a.lexc", lexicon).with("a.twolc", rules);
    let ran = sandbox.fails(
        "compile a.lexc a.twolc --max-memory 1 --timings --no-build-cache -o a.lmt",
        "",
        1,
        "--> a.twolc:4",
    );
    assert!(
        ran.err.contains("loop over `") && ran.err.contains("+Cmp") && ran.err.contains("a.lexc:1  the lexicon"),
        "{}",
        ran.err
    );
}

#[test]
fn any_number_of_arcs_may_read_one_letter_or_none() {
    let forms = ["abc", "abd", "acb", "bca", "a"];
    for count in [8, 9, 64, 65, 130, 300] {
        // Each entry is a state of its own, since its number is also written last.
        for after_tag in [":", ":0 0:"] {
            let form_of = |number: usize| forms[number % forms.len()];
            let entry = |number: usize| {
                let letters = Vec::from_iter(form_of(number).chars().map(String::from)).join(" 0:");
                format!("\"<{number}>\"{after_tag}{letters} \"<{number}>\":0")
            };
            let union = Vec::from_iter((0..count).map(entry)).join(" | ");
            let model = compile("a.regex", &union).unwrap().model;
            for form in forms {
                let numbers = (0..count).filter(|&number| form_of(number) == form);
                let mut expected: Vec<String> = numbers.map(|number| format!("<{number}><{number}>")).collect();
                expected.sort();
                assert_eq!(outputs(&model.analyze(form).unwrap()), expected);
            }
        }
    }
}
