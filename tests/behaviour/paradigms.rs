//! `paradigm`, and `words --lemma`, which must find the same forms.

use std::collections::BTreeSet;

use lemmaton::paradigm::{Inflector, Paradigm};
use lemmaton::{Model, Trainer};

use crate::{ROOT, Sandbox, compile};

/// Each line is an analysis and its form. The tags are spelt letter by letter, unless they are `declared`.
fn model(declared: &str, pairs: &str) -> Model {
    let escaped = |text: &str| text.chars().flat_map(|letter| ['%', letter]).collect::<String>();
    let entry = |line: &str| {
        let (analysis, form) = line.trim().split_once('=').unwrap();
        format!("{}:{} # ;\n", escaped(analysis), escaped(form))
    };
    let symbols: Vec<String> = declared.split_whitespace().map(escaped).collect();
    let entries: String = pairs.trim().lines().map(entry).collect();
    compile("a.lexc", &format!("Multichar_Symbols {}\nLEXICON Root\n{entries}", symbols.join(" "))).unwrap().model
}

fn tables(model: &Model, word: &str) -> Vec<Paradigm> {
    Inflector::new(model).paradigms(word).unwrap()
}

fn forms(paradigm: &Paradigm) -> String {
    paradigm.forms.iter().map(|pair| pair.form.as_str()).collect::<Vec<_>>().join(" ")
}

fn squeezed(paradigm: &Paradigm) -> String {
    let line =
        |line: &str| line.split("  ").map(str::trim).filter(|cell| !cell.is_empty()).collect::<Vec<_>>().join("|");
    paradigm.to_string().lines().map(line).collect::<Vec<_>>().join("\n")
}

const TURKIC: &str = "
    ev<n><pl><dat>=evlere
    ev<n><pl>=evler
    ev<n><dat>=eve
    ev<n>=ev
    ev<n><dat>+mi<qst>=evemi
    ev<n><li><adj>=evli
    evrak<n>=evrak";

#[test]
fn a_noun_is_case_by_number_however_its_tags_are_spelt() {
    for declared in ["", "<n> <pl> <dat> <qst> <li> <adj>"] {
        let model = model(declared, TURKIC);
        for word in ["ev", "evlere", "EVE"] {
            let [table] = &tables(&model, word)[..] else { panic!("{word}") };
            assert_eq!(squeezed(table), "ev (noun)\nsingular|plural\nnominative|ev|evler\ndative|eve|evlere");
        }
        assert_eq!(forms(&tables(&model, "evemi")[0]), "ev eve evler evlere evemi");
        let all = Inflector::new(&model).all(true).paradigms("ev").unwrap();
        assert_eq!(forms(&all[0]), "ev eve evler evlere evli evemi");
    }
}

#[test]
fn a_verb_is_person_by_tense() {
    let pairs = "tala+V+Prt+Pl1=talaðum\ntala+V+Inf=tala\ntala+V+Prs+Pl1=talum\ntala+V+Prt+Sg2=talaðir\n\
        tala+V+Prs+Sg2=talar\ntala+V+Prs+Sg2+Err/Orth=taler\ntala+V+Der/NomAg+N=talari\ntala+N+Sg=tala";
    let model = model("", pairs);
    let [table] = &tables(&model, "talum")[..] else { panic!() };
    let expected = "tala (verb)\npresent|past\n2nd person singular|talar|talaðir\n1st person plural|talum|talaðum\n\ninfinitive|tala";
    assert_eq!(squeezed(table), expected);
    assert_eq!(tables(&model, "tala").len(), 2);
}

#[test]
fn unknown_tags_that_exclude_each_other_are_one_category() {
    let pairs = "ka+X+P+Q=a\nka+X+P+R=b\nka+X+S+Q=c\nka+X+S+R=d\nka+X+T+Q=e\nka+X+T+R=f";
    assert_eq!(squeezed(&tables(&model("", pairs), "d")[0]), "ka (X)\nP|S|T\nQ|a|c|e\nR|b|d|f");
}

#[test]
fn words_finds_the_same_forms() {
    for (declared, pairs, lemma, expected) in [
        ("PV/ka+ +V", "PV/ka+mito+V=kamito\nmito+V=mito\nmitos+V=mitos", "mito", "kamito mito"),
        ("", "[Pl]toto[N]=watoto\n[Sg]toto[N]=mtoto", "toto", "mtoto watoto"),
        ("<v> <past>", "go<v># out=go out\ngo<v><past># out=went out\ngo<v>=go", "go out", "go out went out"),
        ("ch +N +Pl", "chat+N=chat\nchat+N+Pl=chats", "chat", "chat chats"),
        ("", "sun#day+N=sunday\nsun#day+N+Pl=sundays\nsun+N=sun", "sunday", "sunday sundays"),
        ("", "C+++N=C++\nC+++N+Pl=C++s", "C++", "C++ C++s"),
    ] {
        let model = model(declared, pairs);
        let sorted = |pairs: &[lemmaton::Pair]| {
            Vec::from_iter(pairs.iter().map(|pair| pair.form.as_str()).collect::<BTreeSet<_>>()).join(" ")
        };
        let listed = model.words().unwrap().of_lemma(lemma).unwrap().shortest(99).unwrap();
        assert_eq!(sorted(&listed), expected);
        assert_eq!(sorted(&tables(&model, lemma).pop().unwrap().forms), expected);
    }
}

#[test]
fn other_spellings_and_double_cases_are_folded() {
    let model =
        model("", "ev<n>=ev\nev<n>=Ev\nev<n><loc>=evde\nev<n><loc>=ev'de\nev<n><loc>=EVDE\nev<n><loc><dat>=evdekine");
    assert_eq!(forms(&tables(&model, "ev")[0]), "ev evde");
}

#[test]
fn a_compound_inflects_as_its_last_member() {
    let model = model("", "sun+N+Cmp#day+N+Sg=sunday\nsun+N+Cmp#day+N+Pl=sundays\nsun+N+Sg=sun");
    assert_eq!(squeezed(&tables(&model, "sundays")[0]), "sunday (noun)\nsingular|sunday\nplural|sundays");
    assert_eq!(forms(&tables(&model, "sun")[0]), "sun");
}

/// Against the pairs that the grammar was made of.
#[test]
fn a_table_has_just_the_forms_of_its_lemma_each_in_one_cell() {
    let mut random = fastrand::Rng::with_seed(7);
    for _ in 0..40 {
        let mut pairs = BTreeSet::new();
        for number in 0..30 {
            let lemma = ["a", "ab", "b"][random.usize(..3)];
            let slots = [["", "+Sg", "+Pl"], ["", "+Nom", "+Gen"], ["", "+1", "+Prs"], ["", "+Foo", "+Bar"]];
            let tags: String = slots.iter().map(|slot| slot[random.usize(..3)]).collect();
            pairs.insert((format!("{lemma}+N{tags}"), format!("form{number}")));
        }
        let lines: String = pairs.iter().map(|(analysis, form)| format!("{analysis}={form}\n")).collect();
        let table = tables(&model(["", "+Sg +Pl"][random.usize(..2)], &lines), "a").remove(0);
        pairs.retain(|(analysis, _)| analysis.starts_with("a+"));
        assert_eq!(
            BTreeSet::from_iter(table.forms.iter().map(|pair| (pair.analysis.clone(), pair.form.clone()))),
            pairs
        );
        let rows = table.sections.iter().flat_map(|section| &section.rows);
        assert_eq!(rows.flat_map(|row| row.cells.concat()).count(), pairs.len());
    }
}

#[test]
fn an_endless_paradigm_is_cut_and_keeps_the_asked_word() {
    let grammar = "Word -> ka +V:ε (+A:a | +B:b | +C:c | +D:d | +E:e | +F:f | +G:g | +H:h | +I:i)* ;";
    let model = compile("a.gram", &grammar.replace("ka", "\"ka\"")).unwrap().model;
    let table = tables(&model, "kaabcdefghi").remove(0);
    assert!(table.forms.len() <= 150 && !table.is_complete && forms(&table).contains("kaabcdefghi"));
}

#[test]
fn english_teaches_only_standard_forms() {
    let english = Model::load("en").unwrap();
    assert_eq!(forms(&tables(&english, "worked")[0]), "work work works worked worked working");
    assert_eq!(forms(&tables(&english, "were")[0]), "be are am is was were been being");
    assert!(forms(&tables(&english, "goed")[0]).ends_with("going goed"));
    assert!(tables(&english, "Zorbo").is_empty() && tables(&english, "XYZs").is_empty());
}

#[test]
fn a_dictionary_gives_a_list_and_a_trained_model_its_attested_forms() {
    let sandbox =
        Sandbox::new().with("a.dic", "1\nami/SL\n").with("a.aff", "SFX S Y 1\nSFX S 0 s .\nPFX L Y 1\nPFX L 0 l' .\n");
    assert_eq!(sandbox.ok("paradigm a.dic amis", ""), "ami\n  ami\n  amis\n");
    let french = Trainer::new().train([format!("{ROOT}/tests/data/treebank")]).unwrap();
    let table = tables(&french, "chats").remove(0);
    assert!(forms(&table).starts_with("chat chats") && table.to_string().contains("attested"));
}

#[test]
fn formats_keep_text_as_text() {
    let sandbox = Sandbox::new().with("a.lexc", "LEXICON Root\nr&b+N+Sg:r&b # ;\nr&b+N+Pl:r&b%\"%<s # ;\n");
    assert_eq!(sandbox.ok("paradigm a.lexc r&b --format tsv", ""), "r&b+N+Sg\tr&b\nr&b+N+Pl\tr&b\"<s\n");
    assert!(
        sandbox.ok("paradigm a.lexc r&b --format jsonl", "").contains(r#"{"cells":[["r&b\"<s"]],"label":"plural"}"#)
    );
    let page = sandbox.ok("paradigm a.lexc r&b --format html", "");
    assert!(page.contains("<mark><bdi>r&amp;b</bdi></mark>") && page.contains("r&amp;b&quot;&lt;s"));
    assert!(sandbox.fails("paradigm a.lexc rock r&b", "", 1, "`rock` is neither").out.starts_with("r&b (noun)"));
    sandbox.write("tags.toml", "hide = 3");
    sandbox.fails("paradigm a.lexc r&b --tags tags.toml", "", 1, "tags.toml: `hide` must be a list");
}
