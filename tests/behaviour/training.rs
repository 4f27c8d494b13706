//! `train` and `score`, on the toy treebank of `tests/data`.

use std::sync::LazyLock;

use lemmaton::{Model, Trainer};

use crate::{ROOT, Sandbox, finish};

static FRENCH: LazyLock<Model> = LazyLock::new(|| Trainer::new().train([folder()]).unwrap());

fn folder() -> String {
    format!("{ROOT}/tests/data/treebank")
}

fn with_french() -> Sandbox {
    Sandbox::new().with("fr.lmt", FRENCH.as_bytes())
}

fn with_treebank() -> Sandbox {
    let sandbox = Sandbox::new();
    for path in crate::entries("tests/data/treebank") {
        sandbox.write(&format!("toy/{}", path.file_name().unwrap().display()), std::fs::read(&path).unwrap());
    }
    sandbox
}

fn tagged(model: &Model, text: &str) -> String {
    let tokens = model.text_processor().unwrap().analyze(text).unwrap();
    tokens
        .iter()
        .map(|token| format!("{}/{}", token.readings[0].lemma, token.readings[0].pos))
        .collect::<Vec<_>>()
        .join(" ")
}

#[test]
fn context_chooses_among_readings() {
    assert_eq!(tagged(&FRENCH, "La ferme ferme la porte."), "le/DET ferme/NOUN fermer/VERB le/DET porte/NOUN ./PUNCT");
    assert_eq!(tagged(&FRENCH, "Le chat la porte."), "le/DET chat/NOUN la/PRON porter/VERB ./PUNCT");
}

#[test]
fn unknown_words_are_guessed() {
    let guessed = tagged(&FRENCH, "Les lapins chantaient les marins.");
    assert_eq!(guessed, "le/DET lapin/NOUN chanter/VERB le/DET marin/NOUN ./PUNCT");
}

#[test]
fn tokens_are_cut_as_the_treebank_cuts_them() {
    let sandbox = with_french();
    let text = "M. Roux garde l'école du port.";
    assert_eq!(sandbox.ok("tokenize fr.lmt", text), "M.\nRoux\ngarde\nl'\nécole\nde\nle\nport\n.\n\n");
    assert!(
        sandbox
            .ok("analyze fr.lmt --format conllu", text)
            .contains("\n6-7\tdu\t_\t_\t_\t_\t_\t_\t_\t_\n6\tde\tde\tADP")
    );
    assert_eq!(sandbox.ok("analyze fr.lmt --format jsonl", text).matches("\"start\":23,\"end\":25").count(), 2);
    assert_eq!(sandbox.ok("stem fr.lmt", "Le chat garde les livres du port."), "le chat garder le livre de le port.");
    assert_eq!(sandbox.ok("stopwords fr.lmt", "chat de la ferme"), "chat ferme");
}

#[test]
fn the_lexicon_is_a_transducer() {
    let sandbox = with_french();
    assert!(sandbox.ok("lookup -x fr.lmt chats", "").starts_with("chat+NOUN+Gender=Masc+Number=Plur"));
    assert!(sandbox.ok("lookup -x --generate fr.lmt chat+NOUN+Gender=Masc+Number=Plur", "").starts_with("chats"));
    sandbox.ok("convert fr.lmt -o copy.lmt", "");
    assert!(sandbox.read("copy.lmt") == FRENCH.as_bytes());
}

#[test]
fn a_folder_is_learnt_scored_and_installed() {
    let sandbox = with_treebank();
    let run = |arguments: &str| {
        let mut command = sandbox.command(arguments);
        command.env("XDG_DATA_HOME", sandbox.path("data")).env("HOME", sandbox.path("home"));
        finish(command, b"chats")
    };
    assert!(run("train toy --name xx").out.contains("raw text: tokens 100.00"));
    assert_eq!(run("stem xx").out, "chat");
    let facts = run("info xx").out;
    assert!(facts.contains("fr_toy-ud-train.conllu") && facts.contains("MIT or Apache-2.0") && !facts.contains("dev"));
}

#[test]
fn the_bytes_are_the_same_each_time_and_name_their_release() {
    let sandbox = with_treebank();
    sandbox.ok("train toy -o fr.lmt", "");
    assert!(sandbox.read("fr.lmt") == FRENCH.as_bytes());
    assert_eq!(&FRENCH.as_bytes()[8..17], b"\x02\0\0\x000.2.0");
    assert_eq!(crate::compile("a.regex", "a").unwrap().model.as_bytes()[8], 1);
}

#[test]
fn an_outside_lexicon_gives_lemmas_in_the_treebanks_tags() {
    // No rule could guess these lemmas, so the model learns to trust the lexicon.
    let mut random = fastrand::Rng::with_seed(1);
    let mut word = || -> String { (0..6).map(|_| random.lowercase()).collect() };
    let mut lexicon = String::from("œil\tyeux\tSubst\n");
    let mut treebank = String::new();
    for _ in 0..60 {
        let (form, lemma) = (word(), word());
        lexicon += &format!("{lemma}\t{form}\tSubst\n");
        treebank += &format!("1\tles\tle\tDET\t_\t_\t_\t_\t_\t_\n2\t{form}\t{lemma}\tNOUN\t_\t_\t_\t_\t_\t_\n\n");
    }
    let sandbox = Sandbox::new().with("a.conllu", treebank).with("nouns.tsv", lexicon);
    sandbox.ok("train a.conllu --lexicon nouns.tsv -o a.lmt", "");
    std::fs::remove_file(sandbox.path("nouns.tsv")).unwrap();
    assert!(sandbox.ok("analyze a.lmt", "les yeux").contains("yeux\tœil\tNOUN"));
}

#[test]
fn score_counts_what_is_right() {
    let row = |id, form, lemma, class| format!("{id}\t{form}\t{lemma}\t{class}\t_\t_\t_\t_\t_\t_\n");
    let rows = [
        row(1, "Le", "le", "DET"),
        row(2, "chat", "chatte", "NOUN"),
        row(3, "la", "_", "PRON"),
        row(4, "porte", "porter", "X"),
    ];
    let sandbox = Sandbox::new().with("a.conllu", rows.concat() + &row(5, ".", ".", "PUNCT"));
    let score = FRENCH.score([sandbox.path("a.conllu")]).unwrap();
    assert_eq!((score.all.lemmas, score.all.pos, score.all.features, score.tokens), (80.0, 80.0, 20.0, 100.0));
    assert_eq!((&*score.mistakes[0].given, &*score.mistakes[0].right), ("chat", "chatte"));
}

#[test]
fn what_cannot_be_learnt_from_is_named() {
    let row = |lemma| format!("1\tchat\t{lemma}\tNOUN\t_\t_\t_\t_\t_\t_\n\n");
    let sandbox = Sandbox::new().with("short.conllu", row("chat") + "1\tchat\n").with("small.conllu", row("chat"));
    sandbox.write("bare.conllu", row("_").repeat(200));
    sandbox.fails("train short.conllu -o a.lmt", "", 1, "short.conllu:3");
    sandbox.fails("train small.conllu -o a.lmt", "", 1, "too small");
    sandbox.fails("train bare.conllu -o a.lmt", "", 1, "no lemmas");
    assert!(!sandbox.path("a.lmt").exists());
}
