use std::collections::BTreeMap;
use std::rc::Rc;

use fastrand::Rng;
use lemmaton::Dialect;

use crate::{compile, pick, weighted_forms, words};

/// A language, as its text and as a test of words. `x` stands in no expression, and so tests the wildcards.
#[derive(Clone)]
pub struct Language {
    pub text: String,
    test: Rc<dyn Fn(&str) -> bool>,
}

fn language(text: String, test: impl Fn(&str) -> bool + 'static) -> Language {
    Language { text: format!("[{text}]"), test: Rc::new(test) }
}

fn splits(word: &str) -> impl Iterator<Item = (&str, &str)> {
    (0..=word.len()).map(|at| word.split_at(at))
}

/// Each way to deal the letters into two hands.
fn dealings(word: &str) -> impl Iterator<Item = [String; 2]> {
    let hand = move |mask: usize, side: usize| {
        word.chars().enumerate().filter(|(at, _)| mask >> at & 1 == side).map(|(_, letter)| letter).collect()
    };
    (0..1 << word.len()).map(move |mask| [hand(mask, 0), hand(mask, 1)])
}

impl Language {
    pub fn has(&self, word: &str) -> bool {
        (self.test)(word)
    }

    fn repeats_to(&self, word: &str) -> bool {
        word.is_empty() || splits(word).skip(1).any(|(first, rest)| self.has(first) && self.repeats_to(rest))
    }

    fn occurrences(&self, word: &str) -> Vec<(usize, usize)> {
        let stretches = (0..=word.len()).flat_map(|start| (start..=word.len()).map(move |end| (start, end)));
        stretches.filter(|&(start, end)| self.has(&word[start..end])).collect()
    }

    pub fn ends(&self, word: &str) -> bool {
        splits(word).any(|(_, end)| self.has(end))
    }

    pub fn begins(&self, word: &str) -> bool {
        splits(word).any(|(start, _)| self.has(start))
    }

    pub fn nonempty(self) -> Language {
        language(format!("{} - 0", self.text), move |word| !word.is_empty() && self.has(word))
    }

    pub fn random(random: &mut Rng, depth: usize) -> Language {
        if depth == 0 {
            return match pick(random, &["a", "b", "c", "a", "b", "ab", "ba", "", "?", "\\a"]) {
                "?" => language("?".into(), |word| word.len() == 1),
                "\\a" => language("\\a".into(), |word| word.len() == 1 && word != "a"),
                letters => language(format!("{{{letters}}}"), move |word| word == letters),
            };
        }
        let (a, b, c) =
            (Language::random(random, depth - 1), Language::random(random, depth - 1), Language::random(random, 0));
        let (x, y) = (a.text.clone(), b.text.clone());
        match random.u8(..18) {
            0..3 => {
                language(format!("{x} {y}"), move |word| splits(word).any(|(left, right)| a.has(left) && b.has(right)))
            }
            3..6 => language(format!("{x} | {y}"), move |word| a.has(word) || b.has(word)),
            6 => language(format!("{x} & {y}"), move |word| a.has(word) && b.has(word)),
            7 => language(format!("{x} - {y}"), move |word| a.has(word) && !b.has(word)),
            8 => language(format!("{x}*"), move |word| a.repeats_to(word)),
            9 => language(format!("~{x}"), move |word| !a.has(word)),
            10 => language(format!("${x}"), move |word| !a.occurrences(word).is_empty()),
            11 => language(format!("$.{x}"), move |word| a.occurrences(word).len() == 1),
            12 => language(format!("{x}.r"), move |word| a.has(&word.chars().rev().collect::<String>())),
            13 => language(format!("{x} <> {y}"), move |word| {
                dealings(word).any(|[left, right]| a.has(&left) && b.has(&right))
            }),
            14 => language(format!("{x} / c"), move |word| {
                dealings(word).any(|[kept, noise]| a.has(&kept) && noise.chars().all(|letter| letter == 'c'))
            }),
            15 => language(format!("{x} < {y}"), move |word| {
                a.occurrences(word).iter().all(|early| b.occurrences(word).iter().all(|late| late.1 > early.0))
            }),
            16 => language(format!("{{ab}} \\\\\\ {x} /// c"), move |word| a.has(&format!("ab{word}c"))),
            _ => language(format!("{x} => {y} _ , _ {}", c.text), move |word| {
                a.occurrences(word).into_iter().all(|(start, end)| b.ends(&word[..start]) || c.begins(&word[end..]))
            }),
        }
    }
}

type Outputs = BTreeMap<String, f32>;

#[derive(Clone)]
struct Relation {
    text: String,
    apply: Rc<dyn Fn(&str) -> Outputs>,
}

fn relation<I: IntoIterator<Item = (String, f32)>>(text: String, apply: impl Fn(&str) -> I + 'static) -> Relation {
    let lightest = move |word: &str| {
        let mut outputs = Outputs::new();
        for (output, weight) in apply(word) {
            outputs.entry(output).and_modify(|known| *known = known.min(weight)).or_insert(weight);
        }
        outputs
    };
    Relation { text: format!("[{text}]"), apply: Rc::new(lightest) }
}

fn random_relation(random: &mut Rng, depth: usize) -> Relation {
    if depth == 0 {
        let (upper, lower, weight) =
            (Language::random(random, 1), pick(random, &["", "a", "bc", "copy"]), random.u8(..3));
        let crossed = if lower == "copy" { upper.text.clone() } else { format!("{}:{{{lower}}}", upper.text) };
        let output = move |word: &str| {
            upper.has(word).then(|| ((if lower == "copy" { word } else { lower }).to_owned(), weight.into()))
        };
        return relation(format!("[{crossed}]::{weight}"), output);
    }
    let [Relation { text: x, apply: a }, Relation { text: y, apply: b }] =
        [(); 2].map(|()| random_relation(random, depth - 1));
    let glued = |left: Outputs, right: Outputs| -> Vec<(String, f32)> {
        left.iter()
            .flat_map(|(first, v)| right.iter().map(move |(second, w)| (format!("{first}{second}"), v + w)))
            .collect()
    };
    match random.u8(..4) {
        0 => relation(format!("{x} | {y}"), move |word| a(word).into_iter().chain(b(word))),
        1 => relation(format!("{x} {y}"), move |word| {
            splits(word).flat_map(|(left, right)| glued(a(left), b(right))).collect::<Vec<_>>()
        }),
        2 => relation(format!("{x} .P. {y}"), move |word| if a(word).is_empty() { b(word) } else { a(word) }),
        _ => relation(format!("{x} .o. {y}"), move |word| {
            a(word)
                .into_iter()
                .flat_map(|(middle, weight)| glued([(String::new(), weight)].into(), b(&middle)))
                .collect::<Vec<_>>()
        }),
    }
}

#[test]
fn languages() {
    let mut random = Rng::with_seed(1);
    for round in 0..400 {
        let language = Language::random(&mut random, 1 + round % 2);
        let model = compile("a.regex", &language.text, Dialect::Foma);
        for word in words("abcx", 4) {
            assert_eq!(!model.analyze(&word).unwrap().is_empty(), language.has(&word), "{} on {word:?}", language.text);
        }
    }
}

#[test]
fn weighted_relations_in_both_directions() {
    let mut random = Rng::with_seed(2);
    for round in 0..300 {
        let relation = random_relation(&mut random, 1 + round % 2);
        let model = compile("a.regex", &relation.text, Dialect::Foma);
        let inverse = compile("a.regex", &format!("{}.i", relation.text), Dialect::Foma);
        for word in words("abcx", 3) {
            let expected = (relation.apply)(&word);
            assert_eq!(weighted_forms(&model, &word), expected, "{} on {word:?}", relation.text);
            let analyses: Outputs =
                inverse.analyze(&word).unwrap().iter().map(|answer| (answer.output.into(), answer.weight)).collect();
            assert_eq!(analyses, expected, "the inverse of {} on {word:?}", relation.text);
        }
    }
}

#[test]
fn finding_takes_the_leftmost_longest_matches() {
    let mut random = Rng::with_seed(3);
    for round in 0..200 {
        let language = Language::random(&mut random, 1 + round % 2);
        // Arcs that read nothing, and a second way through the same words, make the search choose.
        let model = compile("a.regex", &format!("{0} | T:0 {0} U:0", language.text), Dialect::Foma);
        let mut processor = model.text_processor().unwrap();
        for text in words("abcx", 4) {
            let (mut expected, mut start) = (Vec::new(), 0);
            while start < text.len() {
                let end = (start + 1..=text.len()).rfind(|&end| language.has(&text[start..end]));
                expected.extend(end.map(|end| start..end));
                start = end.unwrap_or(start + 1);
            }
            assert_eq!(processor.find(&text, false).unwrap(), expected, "{} in {text:?}", language.text);
        }
    }
}
