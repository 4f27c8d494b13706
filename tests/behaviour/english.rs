//! The built-in models. The expected values are model-labelled.

use crate::Sandbox;

#[test]
fn context_chooses_readings() {
    for expected in [
        "The/the/DET mice/mouse/NOUN were/be/AUX running/run/VERB",
        "Two/two/NUM oxen/ox/NOUN saw/see/VERB the/the/DET elves/elf/NOUN",
        "She/she/PRON leaves/leave/VERB the/the/DET leaves/leaf/NOUN",
        "I/I/PRON ca/can/AUX n't/not/PART find/find/VERB better/good/ADJ colours/colour/NOUN",
        "Zorbo/Zorbo/PROPN flurbled/flurble/VERB 12/12/NUM snarkies/snarky/NOUN",
    ] {
        let tokens: Vec<&str> = expected.split(' ').map(|token| token.split('/').next().unwrap()).collect();
        let table = Sandbox::new().ok("analyze en --tokens", tokens.join("\n"));
        let rows = table.trim_end().lines().map(|row| row.split('\t').take(3).collect::<Vec<_>>().join("/"));
        assert_eq!(rows.collect::<Vec<_>>().join(" "), expected);
    }
}

#[test]
fn tokens_follow_universal_dependencies() {
    let tokens = Sandbox::new().ok("tokenize en", "Dr. Lee’s well-known e-mail cannot wait... \"Really?\" I'm off :)");
    assert_eq!(
        tokens.replace('\n', "|"),
        "Dr.|Lee|’s|well|-|known|e-mail|can|not|wait|...||\"|Really|?|\"||I|'m|off|:)||"
    );
}

#[test]
fn the_usual_form_is_generated_first() {
    let analyses = "mouse+NOUN+Number=Plur box+NOUN+Number=Plur brother+NOUN+Number=Plur stop+VERB+VerbForm=Ger visit+VERB+VerbForm=Ger \
        die+VERB+VerbForm=Ger try+VERB+Tense=Past+VerbForm=Fin sing+VERB+Tense=Past+VerbForm=Part big+ADJ+Degree=Cmp";
    let forms = Sandbox::new().ok(&format!("lookup --generate --best 1 -x en {analyses}"), "");
    assert_eq!(
        forms.split_whitespace().collect::<Vec<_>>().join(" "),
        "mice boxes brothers stopping visiting dying tried sung bigger"
    );
}

#[test]
fn a_wrong_or_archaic_form_is_analysed_as_such_and_not_generated() {
    let english = lemmaton::Model::load("en").unwrap();
    let forms = |analysis: &str| crate::outputs(&english.generate(analysis).unwrap()).join(" ");
    for (analysis, expected) in [
        ("go+VERB+Number=Sing+Person=3+Tense=Pres+VerbForm=Fin", "goes"),
        ("go+VERB+Tense=Past+VerbForm=Fin", "went"),
        ("go+VERB+Tense=Past+VerbForm=Fin+Style=Nonstd", "goed"),
        ("work+VERB+Tense=Past+VerbForm=Fin", "worked"),
        ("work+VERB+Tense=Past+VerbForm=Fin+Style=Arch", "wrought"),
        ("learn+VERB+Tense=Past+VerbForm=Fin", "learned learnt"),
        ("show+VERB+Tense=Past+VerbForm=Part", "shown showed"),
        ("prefer+VERB+VerbForm=Ger", "preferring"),
        ("hero+NOUN+Number=Plur", "heroes"),
        ("photo+NOUN+Number=Plur", "photos"),
        ("news+NOUN+Number=Plur", ""),
        ("advice+NOUN+Number=Plur", ""),
        ("better+ADJ+Degree=Cmp", ""),
        ("famous+ADJ+Degree=Cmp", ""),
    ] {
        assert_eq!(forms(analysis), expected, "{analysis}");
    }
}

#[test]
fn abbreviations_keep_their_stops_and_acronyms_their_capitals() {
    let tokens = Sandbox::new().ok("tokenize en", "an M.B.A. or LL.M. a.k.a. a degree");
    assert_eq!(tokens.split_whitespace().count(), 7, "{tokens}");
    assert_eq!(Sandbox::new().ok("stem en", "the APIs and ETAs of cats"), "the API and ETA of cat");
}

#[test]
fn porter_stems() {
    let words =
        "Caresses ponies feed agreed hopping filing falling happy sky relational adoption controlling rate cease";
    assert_eq!(
        Sandbox::new().ok("stem porter", words),
        "caress poni feed agre hop file fall happi sky relat adopt control rate ceas"
    );
}

#[test]
fn the_forms_of_a_lemma_have_no_guesses() {
    let forms =
        |lemma| lemmaton::Model::load("en").unwrap().words().unwrap().of_lemma(lemma).unwrap().shortest(50).unwrap();
    assert!(forms("see").iter().any(|pair| pair.form == "saw"));
    assert!(forms("see").iter().all(|pair| !pair.form.contains("<guess>")));
    assert!(forms("blorf").is_empty() && forms("Zorbo").is_empty());
}
