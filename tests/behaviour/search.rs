//! `terms --search`.

use crate::{ROOT, Sandbox};

fn keys(words: &str, text: &str) -> String {
    Sandbox::new().with("words.tsv", words).ok("terms words.tsv --search", text)
}

#[test]
fn a_word_is_found_however_it_is_typed() {
    assert_eq!(keys("ёж\tёжики\tN\n", "Ёжики ежики е\u{308}жики Е\u{301}ЖИКИ\n"), "еж еж еж еж\n");
    assert_eq!(
        keys("Straße\tStraßen\tN\n", "Straßen STRASSEN strassen Stra\u{AD}ßen\n"),
        "strasse strasse strasse strasse\n"
    );
    assert_eq!(keys("οδός\tοδούς\tN\n", "οδούς ΟΔΟΥΣ\n"), "οδοσ οδοσ\n");
    assert_eq!(keys("ışık\tışıklar\tN\n", "IŞIKLAR Işıklar İş Linux'ta\n"), "ışık ışık iş linux\n");
    assert_eq!(keys("ספר\tספרים\tN\n", "סְפָרִים ספרים\n"), "ספר ספר\n");
}

#[test]
fn words_are_cut_alike_everywhere() {
    let words = "le\tl'\tDET\nécole\técoles\tN\n北京\t北京\tN\n";
    assert_eq!(keys(words, "L’ÉCOLES, e-mail (3,5) o'clock\n"), "le école e mail 3,5 o'clock\n");
    assert_eq!(keys(words, "在北京abc。\n"), "在 北京 abc\n");
}

#[test]
fn a_stop_word_goes_in_every_spelling() {
    let sandbox = Sandbox::new().with("words.tsv", "быть\tбыл\tV\n").with("stop.txt", "её\nбыть\n");
    assert_eq!(sandbox.ok("terms words.tsv --search --list stop.txt", "ЕЕ её Быть был дом\n"), "быть дом\n");
    assert_eq!(sandbox.ok("terms en --search", "the mines\n").split_whitespace().count(), 1);
}

/// Indexes have stored these. Whatever makes this fail breaks them.
#[test]
fn the_keys_of_a_model_file_never_change() {
    let mut trained = Vec::new();
    let packed = std::fs::File::open(format!("{ROOT}/tests/data/version-2/model.lmt.gz")).unwrap();
    std::io::copy(&mut flate2::read::GzDecoder::new(packed), &mut trained).unwrap();
    let grammar = std::fs::read(format!("{ROOT}/tests/data/version-1/model.lmt")).unwrap();
    let sandbox = Sandbox::new().with("trained.lmt", trained).with("grammar.lmt", grammar).with("none.txt", "");
    let table = std::fs::read_to_string(format!("{ROOT}/tests/data/search-keys.tsv")).unwrap();
    for [model, text, expected] in
        table.lines().map(|line| <[&str; 3]>::try_from(Vec::from_iter(line.split('\t'))).unwrap())
    {
        assert_eq!(sandbox.ok(&format!("terms {model} --search --list none.txt"), text).trim_end(), expected);
    }
}
