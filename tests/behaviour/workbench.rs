//! The commands for grammar writers. `docs/workbench.md` has further examples, which `docs.rs` runs.

use crate::Sandbox;

const LEXICON: &str = "Multichar_Symbols +N +Pl +Du +Spare ^X @P.C.A@ @R.C.A@ @R.C.B@
LEXICON Root
kat@P.C.A@ Noun ;
LEXICON Noun
+N:0 # ;
@R.C.A@+Pl:@R.C.A@a # ;
@R.C.B@+Du:@R.C.B@u # ;
";

#[test]
fn why_points_at_the_flag_the_entry_or_the_rule() {
    let twolc = "Alphabet a k t u t:d ;\nRules\n\"Voicing\" t:d <=> _ u ;";
    let script = "read lexc a.lexc\ndefine Words\ndefine Voicing t -> d || _ u ;\nregex Words .o. Voicing ;";
    let sandbox = Sandbox::new()
        .with("a.lexc", LEXICON)
        .with("a.twolc", twolc)
        .with("a.foma", script)
        .with("b.foma", "read lexc a.lexc\neliminate flags");
    for (arguments, expected) in [
        ("a.lexc kata", "a.lexc:6  @R.C.A@+Pl:@R.C.A@a #"),
        ("a.lexc katu", "a.lexc:7  @R.C.B@  fails here"),
        ("--generate a.lexc kat+Spare", "a.lexc:4  LEXICON Noun  has no entry that leads on to `+Spare`"),
        ("--generate a.lexc kot+N", "a.lexc:3  kat@P.C.A@ Noun  comes close"),
        ("a.lexc a.twolc kada", "a.twolc:3  \"Voicing\"  stops it"),
        ("b.foma katu", "a.lexc:7  @R.C.B@  fails here"),
        ("a.foma kada", "a.foma:3  Voicing  would give it"),
    ] {
        let story = sandbox.ok(&format!("why {arguments}"), "");
        assert!(story.contains(expected), "{arguments}: {story}");
    }
}

#[test]
fn why_names_the_lines_of_every_kind_of_lexicon() {
    let gram = "import Nouns from \"n.txt\" ;\nWord -> Nouns Number ;\nNumber -> +Sg:ε\n | +Pl:\"^s\"\n | +Du:x Number ;\napply [ \"^\" -> i ] ;";
    let lexd = "PATTERNS\nRoot(1) Vowel Root(2)\nLEXICON Root(2)\nk t\ns m\nLEXICON Vowel\n<a>:a\n";
    let sandbox = Sandbox::new()
        .with("a.gram", gram)
        .with("n.txt", "cat\nfox\n")
        .with("a.lexd", lexd)
        .with("a.lexc", "LEXICON Root\nkat Nuon ;");
    for (arguments, expected) in [
        ("a.gram foxxis", "  n.txt:2  fox\n  a.gram:5  +Du:x Number\n  a.gram:4  +Pl:\"^s\"\n  a.gram:6"),
        ("a.gram foxes", "foxis is a word, with `i` for `e` from\n  a.gram:4  +Pl:\"^s\"\n  a.gram:6"),
        ("--generate a.gram fix+Pl", "n.txt:2  fox  comes close"),
        ("a.lexd sam", "  a.lexd:5  s m\n  a.lexd:7  <a>:a\n"),
        ("a.lexc katter", "a.lexc:2  kat Nuon  but there is no LEXICON Nuon"),
    ] {
        let story = sandbox.ok(&format!("why {arguments}"), "");
        assert!(story.contains(expected), "{arguments}: {story}");
    }
}

#[test]
fn check_finds_each_kind_and_can_deny_it() {
    let lexicon = format!("{LEXICON}+N:^X # ;\nкoт # ;\n+Pl:0 Noun ;\nLEXICON Lost\n# ;");
    let sandbox = Sandbox::new().with("a.lexc", lexicon).with("a.regex", "z -> s");
    let found = sandbox.ok("check --message-format json a.lexc a.regex", "");
    let found: Vec<serde_json::Value> = found.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    let found: Vec<String> =
        found.iter().map(|warning| format!("{} {}", warning["name"].as_str().unwrap(), warning["line"])).collect();
    assert_eq!(
        found,
        [
            "unused-symbol 1",
            "infinite-ambiguity 6",
            "lost-entry 7",
            "unset-flag 7",
            "leak 8",
            "look-alike 9",
            "unreachable 11",
            "idle-rule 1"
        ]
    );
    sandbox.fails("check --deny leak --allow warnings a.lexc", "", 1, "`^X` is left");
    assert!(sandbox.run("check --deny warnings -e a", "").status == Some(0));
}

#[test]
fn test_reads_giellalt_files() {
    let yaml = "Config:\n  hfst:\n    Gen: x\nTests:\n  Noun - kat:\n    kat+N: kat\n    kat+Pl: [katta, kati]\n    kat+Du: ~katu\n";
    let ran = Sandbox::new().with("a.lexc", LEXICON).with("t.yaml", yaml).fails("test a.lexc t.yaml", "", 1, "");
    assert_eq!(
        ran.out.replace("t.yaml:7: kat+Pl: ", ""),
        "extra form kata\nmissing form kati\nmissing form katta\n2 passed, 1 failed\n"
    );
}

#[test]
fn diff_sees_through_alignments_or_says_that_it_cannot() {
    let sandbox = Sandbox::new();
    for (first, second, verdict) in [
        ("[a:b]*", "[[a:0][0:b]]*", "equal"),
        ("a::1", "a::2", "different"),
        ("[a:b|a:c]*", "[[a:0][0:b|0:c]]*", "undecided"),
    ] {
        assert!(sandbox.run(&format!("diff -e {first} -e {second}"), "").out.starts_with(verdict), "{first}");
    }
}

#[test]
fn random_automata_minimise_alike_and_survive_the_way_back() {
    let (sandbox, mut random) = (Sandbox::new(), fastrand::Rng::with_seed(1));
    for round in 0..40 {
        let labels = if round % 2 == 0 {
            ["a\ta", "b\tb", "@0@\t@0@", "a\ta"]
        } else {
            ["0\t0", "<b>\t\"", "@_IDENTITY_SYMBOL_@\t@_IDENTITY_SYMBOL_@", "Z\t@0@\t1.5"]
        };
        let arcs: String =
            (0..8).map(|arc| format!("{}\t{}\t{}\n", arc % 4, random.u8(..4), labels[random.usize(..4)])).collect();
        sandbox.write("a.att", format!("{arcs}{}\n", random.u8(..4)));
        for (option, file) in [("", "b.regex"), (" --grammar right", "b.gram"), (" --grammar left", "b.gram")] {
            sandbox.write(file, sandbox.ok(&format!("regex a.att{option}"), ""));
            assert_eq!(sandbox.run(&format!("diff a.att {file}"), "").out, "equal\n", "{arcs}{option}");
        }
        let rules: String = arcs
            .lines()
            .map(|arc| arc.split('\t').collect::<Vec<_>>())
            .map(|arc| format!("S{} -> {} S{} ;\n", arc[0], if arc[2].len() == 1 { arc[2] } else { "" }, arc[1]))
            .collect();
        sandbox.write("c.gram", format!("{rules}S3 -> ;"));
        let info: serde_json::Value = serde_json::from_str(&sandbox.ok("info --json c.gram", "")).unwrap();
        for method in ["partition", "table", "brzozowski"] {
            assert!(
                sandbox
                    .ok(&format!("explain c.gram --method {method}"), "")
                    .contains(&format!("It has {} states", info["states"])),
                "{rules}"
            );
        }
    }
}

#[test]
fn drawings_keep_symbols_as_text_and_refuse_the_huge() {
    let sandbox = Sandbox::new().with("a.regex", "%<b%> %\" %& | %<%/script%>");
    sandbox.ok("draw a.regex -o a.svg", "");
    sandbox.ok("explain a.regex --html a.html", "");
    for page in ["a.svg", "a.html"].map(|name| String::from_utf8(sandbox.read(name)).unwrap()) {
        assert!(page.contains("&lt;b&gt;") && !page.contains("<b>") && page.matches("</script>").count() <= 1);
    }
    assert!(sandbox.ok("draw a.regex", "").contains(r#"[label="\""]"#));
    sandbox.fails("explain -e [?*]a[?^9]", "", 1, "too large to explain");
    sandbox.fails("draw -e a^999 -o a.svg", "", 1, "--depth");
    assert_eq!(sandbox.ok("draw -e a^999 --depth 2", "").matches("label").count(), 2);
}

#[test]
fn the_prompt_survives_mistakes() {
    let ran = Sandbox::new().run("repl", "define A a:b ;\nregex A\n c ;\nregex ] ;\nup bc\nhelp twos\nquit\nup bc\n");
    assert!(ran.err.contains("found `]`") && ran.status == Some(0));
    assert_eq!(ran.out, "3 states, 2 arcs, 1 paths.\nac\ntwosided flag-diacritics\n");
}

#[test]
fn check_finds_lost_words_and_what_loses_them() {
    let stems = "Multichar_Symbols +N\nLEXICON Root\nlumo N ;\nlupo N ;\nlumo N ;\nLEXICON N\n+N:0 # ;\n";
    let sandbox = Sandbox::new()
        .with("a.lexc", LEXICON)
        .with("k.lexc", stems)
        .with("k.twol", "Alphabet l u m o p:b %+N ;\nRules\n\"voicing\" p:b => o _ o ;\n")
        .with("k.regex", "~$[u p]")
        .with("v.twol", "Alphabet l u m o p p:b ;\nSets\nVowel = u o ;\nRules\n\"v\" p:b <=> Vowl _ ;\n")
        .with("g.foma", "define Nouns {lumo} ;\nregex [Nouns .o. Tidy] | {kaj} ;\n")
        .with("g.gram", "Word -> \"b\u{25B}\u{301}\" ;\napply [ \u{25B}\u{301} -> e ] ;\n");
    for (files, expected) in [
        ("k.lexc k.twol", ["k.lexc:4", "`lupo+N` is stopped by \"voicing\" at k.twol:3"]),
        ("k.lexc k.regex", ["k.lexc:4", "at k.regex:1"]),
        ("k.lexc", ["k.lexc:5", "same entry"]),
        ("a.lexc", ["a.lexc:7", "in `kat+Du`, `@R.C.B@` at a.lexc:7 fails"]),
        ("k.lexc v.twol", ["v.twol:5", "did you mean `Vowel`?"]),
        ("g.foma", ["g.foma:2", "`Tidy` is not defined"]),
        ("g.gram", ["g.gram:2", "is one symbol"]),
    ] {
        let said = sandbox.run(&format!("check {files}"), "").err;
        assert!(expected.iter().all(|part| said.contains(part)) && !said.contains("k.lexc:7"), "{files}: {said}");
    }
}

#[test]
fn diff_on_a_corpus_lists_the_commonest_changes_first() {
    let sandbox = Sandbox::new()
        .with("old.lexc", "LEXICON Root\ncat+N:cat # ;\nsaw+N:saw # ;\nox+N:ox # ;")
        .with("new.lexc", "LEXICON Root\ncat+N:cat # ;\nsaw+N:saw # ;\nsee+V:saw # ;")
        .with("texts/a.txt", "Ox saw cat.\nA cat saw.");
    let ran = sandbox.fails("diff old.lexc new.lexc --on texts", "", 1, "1 tokens lose analyses, and 2 gain");
    assert_eq!(ran.out, "2\tsaw\t+\tsee+V\n1\tOx\t-\tox+N\n");
    assert_eq!(sandbox.ok("diff old.lexc old.lexc --on texts/a.txt", ""), "");
}

#[test]
fn explain_reads_a_word_as_lookup_does() {
    let sandbox = Sandbox::new().with("g.gram", "Word -> \"go\" +V:ε +Pres:\"es\" ;").with("a.lexc", LEXICON);
    for (arguments, verdict) in [
        ("g.gram --word goes", "accepted"),
        ("g.gram --word go+V+Pres", "rejected"),
        ("a.lexc --word katu", "rejected, since a flag stops it"),
    ] {
        assert!(
            sandbox.ok(&format!("explain {arguments}"), "").contains(&format!("The word is {verdict}.")),
            "{arguments}"
        );
    }
}

#[test]
fn a_language_that_is_not_read_is_named() {
    for (file, text, language) in [
        ("a.fst", "% nouns\nALPHABET = [a-z]\n$Noun$ = cat\n$Noun$", "SFST"),
        ("a.txt", "\\_sh v3.0  400  MDF 4.0\n\n\\lx cat\n\\ps n\n", "Toolbox"),
        ("a.lift", "<?xml version=\"1.0\"?>\n<lift version=\"0.13\">\n</lift>", "LIFT"),
    ] {
        Sandbox::new().with(file, text).fails(&format!("compile {file} -o a.lmt"), "", 1, language);
    }
}

#[test]
fn a_course_is_read_as_it_is_typed() {
    let sandbox = Sandbox::new().with("g.gram", "S → aS | 𝜀").with("t.fsa", "State\ta\tb\n->p\tq\n*q\tq\n");
    assert_eq!(sandbox.ok("lookup -x --textbook g.gram aa", ""), "aa\n\n");
    assert_eq!(sandbox.ok("words --textbook -e a^12", ""), "aaaaaaaaaaaa\taaaaaaaaaaaa\n");
    assert_eq!(sandbox.ok("words --textbook -e 0^20", ""), "000\t000\n");
    assert_eq!(sandbox.ok("words -n 1 t.fsa", ""), "a\ta\n");
}

#[test]
fn suggest_reads_standard_input_and_keeps_capitals() {
    let found = Sandbox::new().with("a.txt", "receive").ok("suggest a.txt", "RECIEVE\r\n\nRecieve\nzzzzzzzzzzzz");
    assert_eq!(found, "RECIEVE\tRECEIVE\t1\t0\nRecieve\tReceive\t1\t0\nzzzzzzzzzzzz\t+?\n");
}
