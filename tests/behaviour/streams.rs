//! Apertium and CG streams. The right values are what `hfst-proc` and `cg-conv` print.

use crate::Sandbox;

const LEXICON: &str = "Multichar_Symbols %<n%> %<pr%> %<cm%>\nLEXICON Root\n\
    hus%<n%>:hus # ;\nde%<pr%>:d' # ;\nstor% hus%<n%>:stor% hus # ;\n,%<cm%>:, # ;\nsol%<n%>+hus%<n%>:solhus # \"weight: 2\" ;\n";

fn analyzed(options: &str, input: &str) -> String {
    Sandbox::new().with("a.lexc", LEXICON).ok(&format!("analyze a.lexc {options}"), input)
}

#[test]
fn units_are_those_of_the_peers() {
    for (input, expected) in [
        ("d'hus,hus", "^d'/de<pr>$^hus/hus<n>$^,/,<cm>$^hus/hus<n>$"),
        ("[[a:1]]Hus[[/]]", "[[a:1]]^Hus/Hus<n>$[[/]]"),
        ("stor[<b>]hus", "^stor hus/stor hus<n>$[<b>]"),
        ("husar", "^husar/*husar$"),
    ] {
        assert_eq!(analyzed("--format apertium", input), expected);
    }
    assert_eq!(analyzed("--format apertium -w", "HUS"), "^HUS/hus<n>$");
}

#[test]
fn cohorts_have_subreadings_and_weights_if_asked() {
    let cohort = analyzed("--format cg --subreadings --weights", "solhus");
    assert!(cohort.starts_with("\"<solhus>\"\n\t\"hus\" n <W:2"), "{cohort}");
    assert!(cohort.contains("\n\t\t\"sol\" n"), "{cohort}");
}
