//! The user's own words and stop words, a new column, and a language for each record.

use crate::Sandbox;

const WORDS: &str =
    "saw\tsaw\tNOUN\nk8s\tKubernetes\tPROPN\nUS\tUSA\nblv.\tboulevard\tNOUN\ndata lakes\tdata lake\nC++\n";

fn with_dictionary(name: &str) -> Sandbox {
    Sandbox::new().with(&format!("{name}.aff"), "SET UTF-8\n").with(&format!("{name}.dic"), "1\nHund\n")
}

#[test]
fn own_words_win() {
    let sandbox =
        Sandbox::new().with("mine.tsv", WORDS).with("mine.lexc", "LEXICON Root\nkine+N:cows # ;\nx+N:a% b # ;");
    assert_eq!(sandbox.ok("stem en --words mine.tsv", "We saw K8S in the US"), "we saw Kubernetes in the USA");
    assert_eq!(sandbox.ok("stem en --words mine.tsv", "tell us"), sandbox.ok("stem en", "tell us"));
    assert_eq!(
        sandbox.ok("tokenize en --words mine.tsv", "On blv. Foch, Data Lakes use C++."),
        "On\nblv.\nFoch\n,\nData Lakes\nuse\nC++\n.\n\n"
    );
    assert!(sandbox.ok("analyze en --tokens --words mine.tsv", "I\nsaw\n").contains("saw\tsaw\tNOUN"));
    assert_eq!(sandbox.ok("stem en --words mine.lexc", "Cows and cats, a b"), "kine and cat, x");
    sandbox.write("bad.tsv", "a\tb\n\tc\n");
    sandbox.fails("stem en --words bad.tsv", "", 1, "bad.tsv:2");
    sandbox.fails("stem en --words mine.tsv -o mine.tsv", "", 2, "mine.tsv");
}

#[test]
fn a_dictionary_has_the_stop_words_of_its_language() {
    assert_eq!(with_dictionary("de_AT").ok("terms de_AT.dic", "Der Hund UND das Kind"), "hund kind\n");
    assert_eq!(with_dictionary("es").ok("terms es.dic", "el estado"), "estado\n");
    let sandbox = with_dictionary("tr").with("more.txt", "IŞIK\naußer\n");
    assert_eq!(sandbox.ok("stopwords tr.dic --also-stop more.txt --with _", "İÇİN ışık işik AUSSER"), "_ _ işik _");
    assert_eq!(sandbox.ok("stopwords en --list more.txt --print", ""), "IŞIK\naußer\n");
}

#[test]
fn terms_keeps_nouns_unless_the_user_lists_them() {
    let sandbox = Sandbox::new().with("more.txt", "will\n");
    let text = "She opened a can of beans and read the will. We can and will.";
    assert_eq!(sandbox.ok("terms en", text), "open can bean read will\n");
    assert_eq!(sandbox.ok("terms en --also-stop more.txt", text), "open can bean read\n");
}

#[test]
fn terms_says_what_it_cannot_do() {
    let notes = with_dictionary("mine").run("terms mine.dic --pos NOUN", "Hund").err;
    assert!(notes.contains("no stop list") && notes.contains("`NOUN`"), "{notes}");
    assert!(!Sandbox::new().run("terms en --pos NOUN,propn", "cats").err.contains("note"));
}

#[test]
fn a_result_goes_into_a_new_field() {
    let sandbox = Sandbox::new();
    let table = "text;n\r\n\"mice; geese\";1\r\ncats\r\n";
    assert_eq!(
        sandbox.ok("stem en --column text --into s", table),
        "text;n;s\r\n\"mice; geese\";1;\"mouse; goose\"\r\ncats;;cat\r\n"
    );
    assert_eq!(sandbox.ok("terms en --column t --into s", "t\nmice, geese\n"), "t,s\n\"mice, geese\",mouse goose\n");
    assert_eq!(
        sandbox.ok("stem en --field t --into s", "{\"t\": \"mice\" }\n{}\n"),
        "{\"t\": \"mice\",\"s\":\"mouse\" }\n{\"s\":null}\n"
    );
    sandbox.fails("stem en --column text --into n", table, 1, "already");
    sandbox.fails("stem en --into n", "", 2, "--column");
}

#[test]
fn a_record_names_its_model_but_no_file() {
    let sandbox = Sandbox::new().with("porter", "x").with("own.tsv", "secret\tmice\tN\n");
    let rows = "m,t\nporter,mice ran\nEN,mice ran\n,geese\n";
    assert_eq!(sandbox.ok("stem en --column t --model-from m", rows), "m,t\nporter,mice ran\nEN,mouse run\n,goose\n");
    sandbox.fails("stem en --column t --model-from m", "m,t\nown.tsv,mice\n", 1, "standard input:2");
    sandbox.fails("stem en --field t --model-from m", "{\"t\":\"a\"}\n", 1, "no field `m`");
}
