//! Exercises as courses write them.

use crate::Sandbox;

fn language(sandbox: &Sandbox, operands: &str, count: usize) -> String {
    let listed = sandbox.ok(&format!("words {operands} -n {count}"), "");
    listed.lines().map(|line| line.split('\t').next().unwrap()).collect::<Vec<_>>().join(" ")
}

fn stage_titles(explanation: &str) -> Vec<&str> {
    let headings = explanation.lines().filter_map(|line| line.split_once(". "));
    headings.filter(|(number, _)| number.parse::<u32>().is_ok()).map(|(_, title)| title).collect()
}

#[test]
fn expressions_mean_what_the_course_means() {
    let sandbox = Sandbox::new();
    for (textbook, xfst) in [
        ("(0|1)*00", "[%0|1]*[%0][%0]"),
        ("(a+b)*abb", "[a|b]*{abb}"),
        ("ab+|c", "[a][b+]|c"),
        ("(λ+a)(b+ϵ)+∅", "(a)(b)"),
        ("(a|b)*a∩a(a|b)*", "a|a[a|b]*a"),
    ] {
        assert_eq!(
            language(&sandbox, &format!("--textbook -e {textbook}"), 20),
            language(&sandbox, &format!("-e {xfst}"), 20)
        );
    }
    assert!(sandbox.run("words -n 1 -e (a|b)*abb", "").err.contains("--textbook"));
    assert!(!sandbox.run("words -n 1 -e [a|b]*", "").err.contains("--textbook"));
    sandbox.fails("words --textbook -e (a|b", "", 1, ":1:");
}

#[test]
fn grammars_and_equations_need_no_semicolons() {
    let sandbox = Sandbox::new().with("a.gram", "S → xS | yT\nT → zT | ε\n").with("b.gram", "A = aB + ε\nB = bA\n");
    assert_eq!(language(&sandbox, "--textbook a.gram", 6), "y xy yz xxy xyz yzz");
    assert_eq!(language(&sandbox, "--textbook b.gram", 3), " ab abab");
}

#[test]
fn a_table_has_sets_and_an_epsilon_column() {
    let table = "      x      y    ε\n→ p   {p,q}  -    r\n  q   ∅      r    ∅\n* r   ∅      ∅    ∅\n";
    let sandbox = Sandbox::new().with("a.fsa", table).with("b.fsa", table.replace("{p,q}", "{p,s}"));
    assert_eq!(language(&sandbox, "a.fsa", 4), " x xx xy");
    let copied = Sandbox::new().with("a.fsa", "# From a page\n  x\n→ p {p, q}\n* q ∅\n".replace(' ', "\u{A0}"));
    assert_eq!(language(&copied, "a.fsa", 2), "x xx");
    sandbox.fails("words b.fsa", "", 1, "b.fsa:2:");
}

#[test]
fn explain_keeps_the_authors_states() {
    let sandbox = Sandbox::new().with("a.gram", "Even → aOdd | ε\nOdd → aEven\n");
    let explanation = sandbox.ok("explain --textbook a.gram --word aa", "");
    assert!(explanation.contains("aOdd") || explanation.contains("a Odd"), "{explanation}");
    let titles = stage_titles(&explanation);
    assert!(titles.contains(&"Deriving aa") && titles.contains(&"Arden's rule"), "{titles:?}");
    assert!(!titles.contains(&"ε-closures"), "{titles:?}");
}

#[test]
fn explain_shows_the_construction_of_an_operation() {
    for (expression, construction) in [("a*∩(aa)*", "product"), ("~(ab)", "complement"), ("(ab*)ᴿ", "revers")] {
        let explanation = Sandbox::new().ok(&format!("explain --textbook -e {expression}"), "");
        let titles = stage_titles(&explanation);
        assert!(titles.iter().any(|title| title.to_lowercase().contains(construction)), "{titles:?}");
    }
}
