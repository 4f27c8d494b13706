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

/// A sentence on each line, a word as `form/lemma/CLASS`. A fourth part says that no space follows.
fn treebank(lines: &str) -> String {
    let mut rows = String::new();
    for line in lines.lines() {
        for (word, id) in line.split_whitespace().zip(1..) {
            let parts: Vec<&str> = word.split('/').collect();
            let misc = if parts.len() > 3 { "SpaceAfter=No" } else { "_" };
            rows += &format!("{id}\t{}\t_\t_\t_\t_\t_\t{misc}\n", parts[..3].join("\t").replace('~', " "));
        }
        rows.push('\n');
    }
    rows
}

fn trained_on(treebank: &str) -> Model {
    Trainer::new().train([Sandbox::new().with("a.conllu", treebank).path("a.conllu")]).unwrap()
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
    assert!(facts.lines().any(|line| line.starts_with("language") && line.ends_with("fr")));
}

#[test]
fn the_bytes_are_the_same_each_time_and_name_their_release() {
    let sandbox = with_treebank();
    sandbox.ok("train toy -o fr.lmt", "");
    assert!(sandbox.read("fr.lmt") == FRENCH.as_bytes());
    assert_eq!(&FRENCH.as_bytes()[8..17], b"\x03\0\0\x000.3.0");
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
    sandbox.fails("train short.conllu -o a.lmt", "", 1, "short.conllu:3");
    sandbox.fails("train small.conllu -o a.lmt", "", 1, "too small");
    assert!(!sandbox.path("a.lmt").exists());
}

/// Nouns that lose an `n` and verbs that gain `en`, so that there is much to guess wrongly.
fn german() -> String {
    let mut lines = String::new();
    for noun in "Katze Lampe Rose Tante Dose Hose Nase Vase Wiese Blume Birne Tasse Kerze Biene".split(' ') {
        lines += &format!("die/der/DET {noun}n/{noun}/NOUN\ndie/der/DET {noun}/{noun}/NOUN\n");
    }
    for verb in "bau kau hau tau stau schau trau brau klau lach mach mal spiel sing".split(' ') {
        lines += &format!("{verb}en/{verb}en/VERB\n{verb}t/{verb}en/VERB\nes/es/PRON {verb}t/{verb}en/VERB\n");
    }
    treebank(&(lines + "die/der/DET Nacht/Nacht/NOUN\ndie/der/DET Frauen/Frau/NOUN"))
}

#[test]
fn a_known_word_gets_no_invented_lemma_in_any_letter_case() {
    let model = trained_on(&german());
    for word in ["Nacht", "nacht", "NACHT"] {
        assert!(tagged(&model, word).to_lowercase().starts_with("nacht/"), "{word}");
    }
    let tokens = model.text_processor().unwrap().analyze("die frauen").unwrap();
    assert_eq!(tokens[1].readings[0].lemma, "Frau");
}

#[test]
fn a_listed_word_beats_a_guess() {
    let sandbox = Sandbox::new().with("a.conllu", german()).with("mine.tsv", "Kosten\tKosten\tNOUN\nfast\tfast\tDET\n");
    sandbox.ok("train a.conllu --lexicon mine.tsv -o a.lmt", "");
    assert_eq!(sandbox.ok("stem a.lmt", "die Kosten, die Pfosten"), "der Kosten, der Pfoste");
    assert!(sandbox.ok("analyze a.lmt", "es fast").contains("fast\tfast\tDET"));
}

#[test]
fn compounds_keep_their_parts_and_have_marks_only_between_them() {
    let nouns = "talo auto koulu kirja laiva juna kala sauna puisto metsä kone ruoka vesi tori".split(' ');
    let forms = |stem: &str| format!("{0}/{stem}/NOUN {0}ssa/{stem}/NOUN {0}lla/{stem}/NOUN\n", stem.replace('#', ""));
    let lines: String =
        nouns.chain(["kirja#talo", "laiva#kone", "kala#tori"]).flat_map(|noun| [forms(noun), forms(noun)]).collect();
    let model = trained_on(&treebank(&lines));
    for (word, lemma) in
        [("kirjatalossa", "kirja#talo"), ("koululaivassa", "koulu#laiva"), ("hammasrattaalla", "hammasrattaa")]
    {
        assert_eq!(tagged(&model, word), format!("{lemma}/NOUN"));
    }
}

#[test]
fn a_treebank_needs_no_lemmas() {
    let sandbox = Sandbox::new().with("a.conllu", treebank(&"we/_/PRON saw/_/VERB mice/_/NOUN\n".repeat(40)));
    assert!(finish(sandbox.command("train a.conllu -o a.lmt"), b"").err.contains("no lemmas"));
    assert!(sandbox.ok("analyze a.lmt", "we saw mice").contains("mice\tmice\tNOUN"));
    sandbox.write("mine.tsv", "mouse\tmice\tN\n");
    sandbox.ok("train a.conllu --lexicon mine.tsv -o a.lmt", "");
    assert_eq!(sandbox.ok("stem a.lmt", "we saw mice"), "we saw mouse");
}

#[test]
fn normal_form_and_spaces_at_line_ends_change_nothing() {
    let plain = treebank(&"L'/le/DET/- été/été/NOUN passe/passer/VERB/- ././PUNCT\n".repeat(30));
    let odd = plain.replace('é', "e\u{301}").replace('\n', " \r\n");
    assert!(trained_on(&plain).as_bytes() == trained_on(&odd).as_bytes());
}

#[test]
fn a_ready_token_that_the_treebank_always_splits_is_known() {
    assert!(with_french().ok("analyze fr.lmt --tokens", "garde\ndu\nport\n").contains("du\tde le\tADP"));
}

#[test]
fn score_puts_no_space_between_sentences_where_the_treebank_has_none() {
    let sandbox = Sandbox::new().with("a.conllu", treebank("Go/go/VERB home/home/ADV/-\nwork/work/NOUN"));
    assert_eq!(Model::load("en").unwrap().score([sandbox.path("a.conllu")]).unwrap().tokens, 40.0);
}

fn tokens(model: &Model, text: &str) -> String {
    let tokens = model.text_processor().unwrap().tokenize(text).unwrap();
    let shown = |token: &lemmaton::Token| {
        token.word.as_deref().unwrap_or(&text[token.range.clone()]).to_owned()
            + if token.ends_sentence { "¶" } else { "|" }
    };
    tokens.iter().map(shown).collect()
}

#[test]
fn marks_are_cut_off_although_the_treebank_spaces_them() {
    let lines: String =
        (0..40).map(|n| format!("Nó/_/PRON ăn/_/VERB {n}%/_/NUM ,/_/PUNCT bánh~mì/_/NOUN ./_/PUNCT\n")).collect();
    let model = trained_on(&treebank(&lines));
    assert_eq!(tokens(&model, "Nó ăn bánh mì. Nó ăn, 50% ăn!"), "Nó|ăn|bánh mì|.¶Nó|ăn|,|50%|ăn|!¶");
}

#[test]
fn sentences_end_where_the_treebank_ends_them() {
    let lines = "puer/_/NOUN currit/_/VERB/- ./_/PUNCT\npuella/_/NOUN cantat/_/VERB/- ;/_/PUNCT\n";
    let latin = trained_on(&treebank(&lines.repeat(30)));
    assert_eq!(tokens(&latin, "puella currit. puer cantat; puer. Puer"), "puella|currit|.¶puer|cantat|;¶puer|.¶Puer¶");
    let korean = trained_on(&treebank(&"맛이/_/NOUN 좋아요/_/VERB\n방이/_/NOUN 정말/_/ADV 넓어요/_/VERB\n".repeat(30)));
    assert_eq!(tokens(&korean, "방이 좋아요 맛이 정말 좋아요"), "방이|좋아요¶맛이|정말|좋아요¶");
}

#[test]
fn a_known_word_is_not_taken_where_its_letters_belong_to_others() {
    let lines = "他/_/X/- 是/_/X/- 研究生/_/X/- 。/_/X/-\n他/_/X/- 研究/_/X/- 生命/_/X/- 。/_/X/-\n";
    let model = trained_on(&treebank(&lines.repeat(30)));
    assert_eq!(tokens(&model, "他研究生命。他是研究生。"), "他|研究|生命|。¶他|是|研究生|。¶");
}
