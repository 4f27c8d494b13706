//! Tokens, letter case and the parts of a reading, in languages other than English.

use crate::Sandbox;

fn with_words(words: &str) -> Sandbox {
    Sandbox::new().with("words.tsv", words)
}

#[test]
fn an_elided_word_is_a_token() {
    let sandbox = with_words("lo\tl'\tDET\nacqua\tacqua\tN\ndi\tdell'\tADP\n");
    assert_eq!(sandbox.ok("tokenize words.tsv", "L’acqua dell'acqua"), "L’\nacqua\ndell'\nacqua\n\n");
}

#[test]
fn capitals_find_entries_of_any_case() {
    let sandbox = with_words("ışık\tışıklar\tN\nip\tipler\tN\nMacAoidh\tMhicAoidh\tN\n");
    assert_eq!(sandbox.ok("stem words.tsv", "IŞIKLAR İpler MHICAOIDH\n"), "ışık ip MacAoidh\n");
}

#[test]
fn ligatures_and_soft_hyphens_do_not_hide_a_word() {
    assert_eq!(with_words("fisk\tfiskar\tN\n").ok("stem words.tsv", "ﬁskar fis\u{AD}kar\n"), "fisk fisk\n");
}

#[test]
fn tags_before_the_lemma_are_tags() {
    let sandbox = Sandbox::new().with("a.gram", r#"Word -> +Pl:"vi" "tabu" +N:ε | "c#" +N:ε ;"#);
    assert_eq!(sandbox.ok("stem a.gram", "vitabu c# d+N\n"), "tabu c# d+N\n");
}

#[test]
fn wrapped_lines_are_one_sentence() {
    let tokens = Sandbox::new().ok("tokenize en", "We wrote a long letter to the\nQueen of Denmark. She answered.\n");
    assert_eq!(tokens.matches("\n\n").count(), 2, "{tokens}");
}

#[test]
fn english_names_keep_their_spelling() {
    let stem = |text: &str| Sandbox::new().ok("stem en", text);
    assert_eq!(stem("Mr. Rogers visited Japan\n"), "Mr. Rogers visit Japan\n");
    assert_eq!(stem("write to bo+mice@example.org\n"), "write to bo+mice@example.org\n");
}
