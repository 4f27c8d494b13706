use crate::{Compiler, Model};

fn model(files: &[(&str, &str)]) -> Model {
    let compiler = files.iter().fold(Compiler::new(), |compiler, (name, text)| compiler.source(*name, *text));
    compiler.compile([files[0].0]).unwrap().model
}

fn offers(model: &Model, word: &str, limit: usize) -> String {
    let found = model.suggester().unwrap().corrections(word, limit).unwrap();
    found.iter().map(|near| near.form.as_str()).collect::<Vec<_>>().join(", ")
}

/// Against the distance to every word of a list.
#[test]
fn it_finds_just_the_words_within_the_distance_and_a_limit_keeps_the_best() {
    let mut random = fastrand::Rng::with_seed(5);
    let mut word = || -> String { (0..random.usize(1..7)).map(|_| ['b', 'c', 'd', 'e'][random.usize(..4)]).collect() };
    for _ in 0..20 {
        let mut list: Vec<String> = (0..60).map(|_| word()).collect();
        let suggester = model(&[("a.txt", &list.join("\n"))]).suggester().unwrap();
        list.sort();
        list.dedup();
        for distance in (0..12).map(|round| round % 3) {
            let typed = word();
            let all = suggester.suggest(&typed, distance, usize::MAX).unwrap();
            let mut single: Vec<&String> =
                all.iter().map(|near| &near.form).filter(|form| !form.contains(' ')).collect();
            single.sort();
            let near = list.iter().filter(|word| strsim::osa_distance(word, &typed) <= distance);
            assert_eq!(single, near.collect::<Vec<_>>(), "{typed}");
            assert_eq!(suggester.suggest(&typed, distance, 3).unwrap(), all[..all.len().min(3)], "{typed}");
        }
    }
}

#[test]
fn likelier_slips_come_first() {
    let list =
        model(&[("a.txt", "Bus\nbus\nmus\nhús\nélève\nleve\nParis\nparts\ntall\ntab\ncat\ncap\ncar\nsat\nstraße")]);
    for (typed, expected) in [
        ("hus", "hús"),
        ("eleve", "élève"),
        ("paris", "Paris"),
        ("tal", "tall"),
        ("cao", "cap"),
        ("strasse", "straße"),
        ("catsat", "cat sat"),
        ("Tal", "Tall"),
        ("ELEVE", "ÉLÈVE"),
        ("e\u{301}leve", "élève"),
        ("xxxraße", "straße"),
    ] {
        assert_eq!(offers(&list, typed, 1), expected);
    }
}

#[test]
fn a_dictionary_has_its_say() {
    let words = "8\nphone\nfine\ndarn/!S\ndart\nbait\nbaht\nlot\na\nkaw\nkam";
    let affixes = "NOSUGGEST !\nKEY nw\nREP 2\nREP ^f ph\nREP alot a_lot\nMAP 1\nMAP (ei)(ai)\nSFX S Y 1\nSFX S 0 s .";
    let dictionary = model(&[("a.dic", words), ("a.aff", affixes)]);
    for (typed, expected) in [("fone", "phone"), ("darns", "dart"), ("alot", "a lot"), ("beit", "bait"), ("kan", "kaw")]
    {
        assert_eq!(offers(&dictionary, typed, 1), expected);
    }
    assert!(!dictionary.analyze("darns").unwrap().is_empty());
}

#[test]
fn patterns_and_errors_are_no_words() {
    let letter = "[a|c|f|i|n|r|s|t|u|v|w]";
    let regex = format!("{{français}} | {letter}+ \"@\" {letter}+ | {{fransais}} \"+Err/Orth\":0");
    assert_eq!(offers(&model(&[("a.regex", &regex)]), "francais", 9), "français");
}
