//! A lemma keeps the meaning of its word, and shows nothing of a dictionary's workings.

use crate::Sandbox;

const AFFIXES: &str = "SET UTF-8\nPFX U Y 2\nPFX U 0 un .\nPFX U 0 m m\nPFX L Y 1\nPFX L 0 l' .\n\
    PFX B Y 1\nPFX B 0 leg . ip:superlative\nSFX S Y 1\nSFX S 0 s .\n";
const WORDS: &str = "5\nlock/USL\nm/U\ngood/B\nHaus/S\nuncle/S\n";

fn dictionary(name: &str) -> Sandbox {
    Sandbox::new().with(&format!("{name}.aff"), AFFIXES).with(&format!("{name}.dic"), WORDS)
}

#[test]
fn a_prefix_that_makes_another_word_stays() {
    let sandbox = dictionary("words");
    assert_eq!(sandbox.ok("stem words.dic", "Unlocks mm uncles l'locks leggood\n"), "unlock mm uncle lock good\n");
    assert_eq!(sandbox.ok("lookup words.dic unlocks", "").trim_end(), "unlocks\tlock");
    let all = sandbox.ok("analyze words.dic --all", "unlocks\n");
    assert_eq!(Vec::from_iter(all.lines().filter_map(|line| line.split('\t').nth(1))), ["unlock", "lock"]);
    assert_eq!(dictionary("sw_TZ").ok("stem sw_TZ.dic", "unlocks\n"), "lock\n");
}

#[test]
fn a_noun_without_its_capital_has_its_term() {
    assert_eq!(dictionary("words").ok("terms words.dic", "hauss Hauss\n"), "haus haus\n");
    assert_eq!(dictionary("words").ok("analyze words.dic", "hauss\n").trim_end(), "hauss\thauss\tX\tUnknown=Yes");
}

#[test]
fn numbers_of_homographs_and_stand_ins_are_no_lemmas() {
    let sandbox = Sandbox::new().with("words.tsv", "bank²\tbanks\tn\nprpers\tyo\tprn\nm²\tm2\tn\n");
    assert_eq!(sandbox.ok("stem words.tsv", "banks Yo m2\n"), "bank yo m²\n");
}

#[test]
fn a_name_does_not_hide_a_function_word() {
    let sandbox = Sandbox::new().with("words.tsv", "Les\tLes\tnp\nle\tles\tdet\nParis\tParis\tnp\npari\tparis\tn\n");
    assert_eq!(sandbox.ok("stem words.tsv", "Les Paris\n"), "le Paris\n");
}

#[test]
fn a_stress_mark_makes_no_other_word() {
    let sandbox = Sandbox::new().with("words.tsv", "книга\tкниги\tN\n");
    assert_eq!(sandbox.ok("stem words.tsv", "кни\u{301}ги ру\u{301}ки\n"), "книга ру\u{301}ки\n");
}

#[test]
fn a_letter_after_a_number_or_mark_is_no_verb() {
    assert_eq!(
        Sandbox::new().ok("stem en", "5 m long, 10 s, file(s), thats it\n"),
        "5 m long, 10 s, file(s), that be it\n"
    );
}

#[test]
fn a_noun_is_no_form_of_a_stop_word() {
    let sandbox = Sandbox::new().with("de_XX.aff", "SFX S Y 1\nSFX S 0 e .\n").with("de_XX.dic", "2\nWeg/S\nund\n");
    assert_eq!(sandbox.ok("terms de_XX.dic", "Wege und Wege\n"), "weg weg\n");
}

#[test]
fn an_elided_stop_word_leaves_its_space() {
    let sandbox = Sandbox::new().with("words.tsv", "le\tl'\tdet\neau\teau\tn\n").with("stop.txt", "l'\nde\n");
    for options in ["", " --markup html"] {
        let command = format!("stopwords words.tsv --list stop.txt{options}");
        assert_eq!(sandbox.ok(&command, "chat l'eau de(x) y de, z\n"), "chat eau (x) y, z\n");
        assert_eq!(sandbox.ok(&command, "x %de y (de z)\n"), "x % y (z)\n");
    }
}

#[test]
fn a_space_of_no_width_stays_between_words() {
    assert_eq!(Sandbox::new().ok("stem en", "mice\u{200B}geese\n"), "mouse\u{200B}goose\n");
}
