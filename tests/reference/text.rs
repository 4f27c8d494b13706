//! Whatever the text, its tokens add up to it, and `stem` changes only the words that the model knows.

use lemmaton::Dialect;

use crate::{compile, pick};

const LEXICON: &str = "Multichar_Symbols +N +Pl +Det\nLEXICON Root\n\
    mus+N+Pl:myš # ;\nko+N:ko # ;\nko+N+Pl:kor # ;\nle+Det:l' # ;\nko% mus+N:kor% myš # ;\n";
const KNOWN: &[&str] = &["myš", "kor", "Kor", "KOR", "ko", "l'"];
const UNKNOWN: &[&str] =
    &["x+N", "a#b", "<n>", "[Pl]", "zz", "q@w.org", "http://a.b/c?d=e+f#g", "3,5", "ﬁn", "e\u{301}"];
const BETWEEN: &[&str] =
    &[" ", " ", " ", "  ", "\n", "\r\n", "\t", ". ", "...", "+", "#", "\u{200B}", "\u{A0}", "”", "-"];

fn text(random: &mut fastrand::Rng, kinds: &[&[&str]]) -> String {
    let mut text = String::new();
    for _ in 0..random.usize(..12) {
        let words = pick(random, kinds);
        text += pick(random, words);
        text += pick(random, BETWEEN);
    }
    text
}

#[test]
fn tokens_add_up_and_only_known_words_change() {
    let model = compile("words.lexc", LEXICON, Dialect::Hfst);
    let mut processor = model.text_processor().unwrap();
    let mut random = fastrand::Rng::with_seed(13);
    let is_blank = |gap: &str| gap.chars().all(|letter| letter.is_whitespace() || letter == '\u{200B}');
    for _ in 0..2000 {
        let text = text(&mut random, &[KNOWN, UNKNOWN]);
        let mut expected = String::new();
        let mut end = 0;
        for token in processor.analyze(&text).unwrap() {
            let gap = &text[end..token.range.start];
            assert!(is_blank(gap), "{text:?} loses {gap:?}");
            let written = &text[token.range.clone()];
            let lemma = &token.readings[0].lemma;
            assert!(["mus", "ko", "le", "ko mus", written].contains(&&**lemma), "{text:?}: {written:?} is {lemma:?}");
            expected += gap;
            expected += lemma;
            end = token.range.end;
        }
        assert!(is_blank(&text[end..]), "{text:?} loses its end");
        assert_eq!(processor.stem(&text).unwrap(), expected + &text[end..], "{text:?}");
    }
}

#[test]
fn a_text_of_unknown_words_stays_as_it_is() {
    let model = compile("words.lexc", LEXICON, Dialect::Hfst);
    let mut processor = model.text_processor().unwrap();
    let mut random = fastrand::Rng::with_seed(14);
    for _ in 0..2000 {
        let text = text(&mut random, &[UNKNOWN]);
        assert_eq!(processor.stem(&text).unwrap(), text);
    }
}
