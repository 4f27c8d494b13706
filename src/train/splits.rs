//! The rules that propose how a token is split into words.

use std::collections::{BTreeMap, BTreeSet};

use crate::model::learned::hash::Hash;
use crate::model::learned::map::{Key, MapWriter};
use crate::model::learned::splitting::{LONGEST_AFFIX, edge_key};

/// A token in lower case, with the words that the treebank makes of it.
pub struct Example {
    pub form: String,
    pub words: Vec<String>,
    pub is_multiword: bool,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Rule<'a> {
    is_multiword: bool,
    words: Vec<&'a str>,
}

/// A token that occurs once makes no rule of its own, so that the weights see those for its ends at work.
pub fn add_rules(examples: &[Example], map: &mut MapWriter) {
    // For each key and rule, the numbers of the examples that speak for it.
    let mut support: BTreeMap<Hash, BTreeMap<Rule, BTreeSet<usize>>> = BTreeMap::new();
    let mut edges = BTreeMap::new();
    let mut first_of_form = BTreeMap::new();
    for (number, example) in examples.iter().enumerate() {
        let Example { form, is_multiword, .. } = example;
        let mut add = |key: Key, text: &str, words, witness| {
            let rule = Rule { is_multiword: *is_multiword, words };
            support.entry(key.of(Hash::of_text(text))).or_default().entry(rule).or_default().insert(witness);
        };
        add(Key::SplitWhole, form, example.words.iter().map(String::as_str).collect(), number);
        if let Some((key, affix, words)) = by_affix(example) {
            let is_end = matches!(key, Key::SplitEnd);
            let edge = if is_end { edge_key(key, affix.chars().rev()) } else { edge_key(key, affix.chars()) };
            edges.insert(key.of(Hash::of_text(affix)), edge);
            add(key, affix, words, *first_of_form.entry(form).or_insert(number));
        }
    }
    let mut used_edges = BTreeSet::new();
    for (key, rules) in support {
        if let Some((rule, _)) =
            rules.iter().filter(|(_, witnesses)| witnesses.len() > 1).max_by_key(|(_, witnesses)| witnesses.len())
        {
            used_edges.extend(edges.get(&key));
            map.insert(key, |value| {
                value.number(rule.is_multiword.into());
                rule.words.iter().for_each(|word| _ = value.bytes(word.as_bytes()));
            });
        }
    }
    used_edges.into_iter().for_each(|edge| map.insert(edge, |_| {}));
}

/// What is left of the token and of its words once the letters are gone that it shares with the first or the last.
fn by_affix(example: &Example) -> Option<(Key, &str, Vec<&str>)> {
    let form = &example.form;
    let mut words: Vec<&str> = example.words.iter().map(String::as_str).collect();
    let last = words.len() - 1;
    let shared = |pairs: &mut dyn Iterator<Item = (char, char)>| -> usize {
        pairs.take_while(|(a, b)| a == b).map(|(letter, _)| letter.len_utf8()).sum()
    };
    let at_start = shared(&mut form.chars().zip(words[0].chars()));
    let at_end = shared(&mut form.chars().rev().zip(words[last].chars().rev()));
    let (key, affix) = if at_start >= at_end {
        words[0] = &words[0][at_start..];
        (Key::SplitEnd, &form[at_start..])
    } else {
        words[last] = &words[last][..words[last].len() - at_end];
        (Key::SplitStart, &form[..form.len() - at_end])
    };
    (affix.len() < form.len() && (1..=LONGEST_AFFIX).contains(&affix.chars().count())).then_some((key, affix, words))
}
