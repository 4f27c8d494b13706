//! Slips in a grammar, and what the peers' less common commands do.

use crate::Sandbox;

#[test]
fn a_slip_is_named() {
    for (name, source, lint) in [
        ("a.lexc", "Multichar_Symbols +N\nLEXICON Root\nhus+N:husε # ;\n", "letter-for-nothing"),
        ("a.gram", "W -> \"a^b\" ;\napply [ \"^\" -> 0 ] ;\napply [ b -> c || \"^\" _ ] ;\n", "idle-rule"),
        ("a.gram", "W -> \"hus\" +Pl:\"^ar\" ;\n", "leak"),
        ("a.txt", "caf\u{E9}\nide\u{301}\n", "normal-forms"),
        ("a.xfst", "define Vowel a | e ;\nregex b -> p || Vowl _ ;\n", "undefined-name"),
    ] {
        let ran = Sandbox::new().with(name, source).run(&format!("check {name}"), "");
        assert!((ran.out + &ran.err).contains(&format!("[{lint}]")), "{source}");
    }
}

#[test]
fn a_deliberate_symbol_is_no_slip() {
    let ran = Sandbox::new().with("a.xfst", "define Vowel a | e ;\nregex Vowel Plural:s ;\n").run("check a.xfst", "");
    assert!(!(ran.out + &ran.err).contains("undefined-name"));
}

#[test]
fn lookup_shows_the_warnings() {
    let sandbox = Sandbox::new().with("a.lexc", "LEXICON Root\nhus # ;\nbil Noun ;\n");
    assert!(sandbox.run("lookup a.lexc hus", "").err.contains("undefined-lexicon"));
}

#[test]
fn the_more_specific_rule_wins_if_asked() {
    let rules = "Alphabet a b c k k:g k:h ;\nRules\n\"general\" k:g <=> a _ ;\n\"specific\" k:h <=> a _ b ;\n";
    let sandbox = Sandbox::new().with("a.twolc", rules);
    assert_eq!(sandbox.ok("lookup --generate -x a.twolc akb", ""), "+?\n\n");
    assert_eq!(sandbox.ok("lookup --generate -x --resolve a.twolc akb akc", ""), "ahb\n\nagc\n\n");
}

#[test]
fn the_functions_of_foma() {
    for (expression, same) in [
        ("_ambdom(a:b|a:c|d:e)", "a"),
        ("_ambpart(a:b|a:c|d:e)", "a:b|a:c"),
        ("_unambpart(a:b|a:c|d:e)", "d:e"),
        ("_notid(a|b:c)", "b"),
        ("_isfunctional(a:b|a:c)|x", "x"),
        ("_isidentity(a|b)", "0"),
        ("_flatten(a:b c:0,E)", "a b c E"),
        ("_sublabel(a b,a,x y)", "x y b"),
        ("_addfinalloop(a b,c)", "a b c*"),
    ] {
        let sandbox = Sandbox::new().with("a.regex", format!("{expression};")).with("b.regex", format!("{same};"));
        assert_eq!(sandbox.ok("diff --dialect foma a.regex b.regex", ""), "equal\n", "{expression}");
    }
}
