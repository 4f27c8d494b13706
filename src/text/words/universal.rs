//! The parts of speech of other schemes, as those of Universal Dependencies.

/// With the tags of the common schemes that mean each, in lower case.
const CLASSES: [(&str, &str); 17] = [
    ("ADJ", "a adj adjective sint ord"),
    ("ADP", "adp po post postp pr prep"),
    ("ADV", "adv adverb preadv"),
    ("AUX", "aux cop vaux vbdo vbhaver vbmod vbser"),
    ("CCONJ", "cc cconj cnjcoo conj"),
    ("DET", "art det detnt predet"),
    ("INTJ", "ij interj intj"),
    ("NOUN", "n nom noun"),
    ("NUM", "card num"),
    ("PART", "gen part pcle qst"),
    ("PRON", "pro prn pron rel"),
    ("PROPN", "np prop propn"),
    ("PUNCT", "apos clb cm guio lpar lquest lquot punct quot rpar rquot sent"),
    ("SCONJ", "cnjadv cnjsub comp cs sconj"),
    ("SYM", "mon percent sym"),
    ("VERB", "v v.cvb v.msdr v.ptcp vblex verb"),
    ("X", "x"),
];

/// `X` if the model's own is not known to us. `features` have `|` between them.
pub fn universal_pos(pos: &str, features: &str) -> &'static str {
    let pos = pos.trim_start_matches('/');
    if let Some((universal, _)) = CLASSES.iter().find(|(universal, _)| *universal == pos) {
        return universal;
    }
    let is_meant = |tags: &str| tags.split(' ').any(|tag| tag.eq_ignore_ascii_case(pos));
    match CLASSES.iter().find(|(_, tags)| is_meant(tags)) {
        Some(("NOUN", _)) if features.split('|').any(|feature| feature == "Prop") => "PROPN",
        Some((universal, _)) => universal,
        None => "X",
    }
}
