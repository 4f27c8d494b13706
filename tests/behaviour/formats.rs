//! What the commands print, to the byte.

use crate::Sandbox;

const NOUNS: &str = r#"Word -> "cat" +N:ε (+Sg:ε | +Pl:s) | "saw" +N:ε +Sg:ε ::1 | ("see" +V +Past):"saw" ;"#;

fn nouns() -> Sandbox {
    Sandbox::new().with("a.gram", NOUNS)
}

#[test]
fn analyze_prints_conllu() {
    let expected = "# sent_id = 1\n# text = Mice ran.\n\
        1\tMice\tmouse\tNOUN\t_\tNumber=Plur\t_\t_\t_\t_\n\
        2\tran\trun\tVERB\t_\tTense=Past|VerbForm=Fin\t_\t_\t_\tSpaceAfter=No\n\
        3\t.\t.\tPUNCT\t_\t_\t_\t_\t_\t_\n\n";
    assert_eq!(Sandbox::new().ok("analyze en --format conllu", "Mice ran.\n"), expected);
}

#[test]
fn analyze_prints_a_table() {
    assert_eq!(nouns().ok("analyze a.gram --format table", "cats saw\n"), "cats  cat  N  Pl\nsaw   see  V  Past\n\n");
}

#[test]
fn analyze_prints_json_lines() {
    let expected = r#"{"token":"cats","start":0,"end":4,"known":true,"ends_sentence":true,"lemma":"cat","pos":"N","features":["Pl"]}"#;
    assert_eq!(nouns().ok("analyze a.gram --format jsonl", "cats\n"), format!("{expected}\n"));
}

#[test]
fn analyze_prints_cohorts() {
    let expected = "\"<saw>\"\n\t\"see\" V Past\n\t\"saw\" N Sg\n\"<dog>\"\n\t\"dog\" ?\n\n";
    assert_eq!(nouns().ok("analyze a.gram --format cg --all", "saw dog\n"), expected);
}

#[test]
fn all_gives_every_reading_with_the_chosen_one_first() {
    assert_eq!(nouns().ok("analyze a.gram", "saw\n"), "saw\tsee\tV\tPast\n\n");
    assert_eq!(nouns().ok("analyze a.gram --all", "saw\n"), "saw\tsee\tV\tPast\nsaw\tsaw\tN\tSg\n\n");
}

#[test]
fn lines_makes_each_line_a_sentence() {
    assert_eq!(nouns().ok("tokenize a.gram", "cats\nsaw\n"), "cats\nsaw\n\n");
    assert_eq!(nouns().ok("tokenize a.gram --lines", "cats\nsaw\n"), "cats\n\nsaw\n\n");
}

#[test]
fn random_words_are_distinct_words_and_follow_the_seed() {
    let sandbox = Sandbox::new();
    let drawn = sandbox.ok("words -e [a|b]^9 --random -n 5", "");
    let lines: std::collections::BTreeSet<&str> = drawn.lines().collect();
    assert_eq!(lines.len(), 5);
    for (upper, lower) in lines.iter().map(|line| line.split_once('\t').unwrap()) {
        assert!(upper == lower && upper.len() == 9 && upper.trim_matches(['a', 'b']).is_empty());
    }
    let seeded = |seed: u8| sandbox.ok(&format!("words -e [a|b]^9 --random --seed {seed} -n 5"), "");
    assert_eq!(seeded(1), seeded(1));
    assert_ne!(seeded(1), seeded(2));
}

#[test]
fn info_verifies_the_checksum() {
    let sandbox = Sandbox::new().with("a.regex", "a b::1");
    sandbox.ok("compile a.regex -o a.lmt", "");
    let mut bytes = sandbox.read("a.lmt");
    let expected = format!(
        "states          3\narcs            2\nsymbols         2\nweighted        true\ndialect         hfst\n\
         bytes           {}\nformat version  1\nverified        true\n",
        bytes.len()
    );
    assert_eq!(sandbox.ok("info --verify a.lmt", ""), expected);
    *bytes.last_mut().unwrap() ^= 1;
    sandbox.write("a.lmt", bytes);
    assert!(sandbox.ok("info a.lmt", "").ends_with("verified        false\n"));
    sandbox.fails("info --verify a.lmt", "", 1, "the model is damaged");
}

#[test]
fn attachments_survive_convert_and_count_in_diff() {
    let sandbox = nouns().with("stop.txt", "cat\n").with("b.gram", format!("{NOUNS} stopwords \"stop.txt\" ;"));
    sandbox.ok("compile b.gram -o b.lmt", "");
    sandbox.ok("convert b.lmt -o copy.lmt", "");
    assert_eq!(sandbox.read("copy.lmt"), sandbox.read("b.lmt"));
    assert_eq!(sandbox.run("diff a.gram copy.lmt", "").out, "different\n> (attachment: stopwords)\n");
    assert!(sandbox.run("convert b.lmt -o b.att", "").err.contains("`stopwords` is left out"));
}

#[test]
fn an_error_keeps_the_warnings() {
    let sandbox = Sandbox::new().with("a.gram", "Word -> Missing ;\nSpare -> b ;");
    assert!(sandbox.fails("compile a.gram -o a.lmt", "", 1, "`Missing` is not defined").err.contains("[unreachable]"));
}
