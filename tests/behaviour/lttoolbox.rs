//! The commands of lttoolbox. The right values are those of lttoolbox 3.7.

use crate::Sandbox;

const DICTIONARY: &str = r#"<dictionary><alphabet>acst</alphabet><sdefs><sdef n="n"/><sdef n="pl"/></sdefs>
<pardefs><pardef n="noun">
  <e><p><l/><r><s n="n"/></r></p></e>
  <e r="LR"><p><l>z</l><r><s n="n"/><s n="pl"/></r></p></e>
  <e><p><l>s</l><r><s n="n"/><s n="pl"/></r></p></e>
</pardef></pardefs>
<section id="main" type="standard"><e><i>cat</i><par n="noun"/></e><e vl="old"><i>a:<b/>t</i></e></section>
<section id="signs" type="inconditional"><e><i>.</i></e></section></dictionary>"#;

#[test]
fn a_dictionary_is_compiled_for_each_direction() {
    let sandbox = Sandbox::new().with("a.dix", DICTIONARY);
    assert_eq!(sandbox.ok("toolbox run lt-comp lr a.dix a.bin", ""), "main@standard 9 11\nsigns@inconditional 2 1\n");
    assert_eq!(sandbox.ok("analyze a.bin --format apertium", "Catz.cat"), "^Catz/Cat<n><pl>$^./.$^cat/cat<n>$");
    assert!(sandbox.ok("toolbox run lt-print a.bin", "").ends_with("--\n0\t1\t.\t.\t0.000000\t\n1\t0.000000\n"));
    sandbox.ok("toolbox run lt-comp rl a.dix g.bin", "");
    assert_eq!(sandbox.ok("generate g.bin", "^cat<n><pl>$ ^a: t$"), "cats #a: t");
    sandbox.ok("toolbox run lt-comp -l old rl a.dix g.bin", "");
    assert_eq!(sandbox.ok("generate g.bin", "^a: t$"), "a: t");
}

#[test]
fn a_dictionary_is_expanded() {
    let listed = Sandbox::new().with("a.dix", DICTIONARY).ok("toolbox run lt-expand a.dix", "");
    assert_eq!(listed, "cat:cat<n>\ncats:cat<n><pl>\ncatz:>:cat<n><pl>\na\\: t:>:a\\: t\n.:.\n");
}

#[test]
fn att_text_has_its_punctuation_apart() {
    let sandbox = Sandbox::new().with("a.att", "0\t1\tab\tab\n1\t2\t@0@\t<n>\t1.5\n0\t2\t!\t!\n2\n");
    assert_eq!(sandbox.ok("toolbox run lt-comp lr a.att a.bin", ""), "final@inconditional 2 1\nmain@standard 4 3\n");
    assert_eq!(sandbox.ok("lookup a.bin ab --format tsv", ""), "ab\tab<n>\t1.5\n");
    assert_eq!(sandbox.ok("toolbox run lt-print -a a.bin", ""), "A\nB\na\nb\n<n>\n");
}

#[test]
fn convert_keeps_the_sections_and_the_directions() {
    let sandbox = Sandbox::new().with("a.dix", DICTIONARY);
    sandbox.ok("convert a.dix --to lttoolbox -o a.bin", "");
    let analyze = |model: &str| sandbox.ok(&format!("analyze {model} --format apertium"), "catz.cats a: t");
    assert_eq!(analyze("a.bin"), analyze("a.dix"));
    sandbox.ok("convert a.dix --to lttoolbox --generate -o g.bin", "");
    assert_eq!(sandbox.ok("generate g.bin", "^cat<n><pl>$"), "cats");
}

#[test]
fn lt_proc_analyses_generates_and_translates() {
    let sandbox = Sandbox::new().with("a.dix", DICTIONARY);
    sandbox.ok("toolbox run lt-comp lr a.dix a.bin", "");
    sandbox.ok("toolbox run lt-comp rl a.dix g.bin", "");
    for (flags, input, expected) in [
        ("a.bin", "CATS, a:[<b>]t.ca\u{AD}t x\\/", "^CATS/CAT<n><pl>$, ^a: t/a: t$[<b>]^./.$^cat/cat<n>$ ^x/*x$\\/"),
        ("-w -z a.bin", "Cat\0cat", "^Cat/cat<n>$\0^cat/cat<n>$\0"),
        ("-g g.bin", "[^]^Cat<n><pl>$ ^*x$ ^cat<v>$", "[^]Cats *x #cat"),
        ("-n g.bin", "^*x$ ^cat<v>$", "x cat"),
        ("-b g.bin", "^cat<n><sg>$ ^dog<n>$", "^cat<n><sg>/cat<sg>$ ^dog<n>/@dog<n>$"),
    ] {
        assert_eq!(sandbox.ok(&format!("toolbox run lt-proc {flags}"), input), expected, "{flags}");
    }
    sandbox.fails("toolbox run lt-proc -g g.bin", "\n^cat", 1, "standard input:2");
}

#[test]
fn lt_proc_joins_compounds_and_keeps_the_order_of_the_entries() {
    let entries = r#"<dictionary><sdefs><sdef n="n"/><sdef n="v"/><sdef n="compound-only-L"/><sdef n="compound-R"/></sdefs>
<section id="main" type="standard">
<e><p><l>sun</l><r>sun<s n="v"/></r></p></e>
<e><p><l>sun</l><r>sun<s n="n"/></r></p></e>
<e><p><l>sun</l><r>sun<s n="n"/><s n="compound-only-L"/></r></p></e>
<e><p><l>hat</l><r>hat<s n="n"/><s n="compound-R"/></r></p></e></section></dictionary>"#;
    let sandbox = Sandbox::new().with("a.dix", entries);
    sandbox.ok("toolbox run lt-comp lr a.dix a.bin", "");
    let analysed = sandbox.ok("toolbox run lt-proc -e a.bin", "sun sunhat hatsun");
    assert_eq!(analysed, "^sun/sun<v>/sun<n>$ ^sunhat/sun<n>+hat<n>$ ^hatsun/*hatsun$");
}
