//! Random affix files against a list of every form.

use std::collections::{BTreeMap, BTreeSet};

use lemmaton::Compiler;

use crate::{pick, words};

const SUFFIX_CLASSES: &str = "ABC";

struct Rule {
    class: char,
    strip: &'static str,
    append: &'static str,
    flags: String,
    /// The letters that may stand at each place.
    condition: Vec<&'static str>,
}

impl Rule {
    fn random(random: &mut fastrand::Rng, class: char, flags: &str) -> Rule {
        Rule {
            class,
            strip: pick(random, &["", "", "a", "ab"]),
            append: pick(random, &["", "a", "c", "ba"]),
            flags: some_of(random, flags),
            condition: (0..random.usize(..4)).map(|_| pick(random, &["a", "ab", "bc", "abc"])).collect(),
        }
    }

    fn line(&self, kind: &str) -> String {
        let or_zero = |text: &'static str| if text.is_empty() { "0" } else { text };
        let condition: String = self.condition.iter().map(|letters| format!("[{letters}]")).collect();
        let Rule { class, strip, append, flags, .. } = self;
        format!("{kind} {class} Y 1\n{kind} {class} {} {}/{flags} {condition}\n", or_zero(strip), or_zero(append))
    }

    fn fits(&self, part: Option<&str>) -> bool {
        part.is_some_and(|part| part.chars().zip(&self.condition).all(|(letter, allowed)| allowed.contains(letter)))
    }

    fn suffixed(&self, word: &str, flags: &str) -> Option<String> {
        let end = word.len().checked_sub(self.condition.len()).map(|start| &word[start..]);
        let kept = word.strip_suffix(self.strip).filter(|kept| !kept.is_empty())?;
        (flags.contains(self.class) && self.fits(end)).then(|| format!("{kept}{}", self.append))
    }
}

fn some_of(random: &mut fastrand::Rng, flags: &str) -> String {
    flags.chars().filter(|_| random.bool()).collect()
}

#[test]
fn each_form_has_the_stems_that_make_it() {
    let mut random = fastrand::Rng::with_seed(14);
    let all_words = words("abc", 6);
    for _ in 0..150 {
        let classes = SUFFIX_CLASSES.chars().cycle().take(7);
        let suffixes: Vec<Rule> = classes.map(|class| Rule::random(&mut random, class, "ABCP")).collect();
        let prefix = Rule { strip: "", ..Rule::random(&mut random, 'P', "") };
        let stems: Vec<(String, String)> =
            (0..5).map(|_| (pick(&mut random, &all_words[1..121]), some_of(&mut random, "ABCP"))).collect();

        let mut expected: BTreeMap<String, BTreeSet<&str>> = BTreeMap::new();
        for (stem, flags) in &stems {
            // Each with all the flags that may allow the prefix.
            let mut forms = vec![(stem.clone(), flags.clone())];
            for first in &suffixes {
                let Some(once) = first.suffixed(stem, flags) else { continue };
                let twice = |second: &Rule| {
                    Some((second.suffixed(&once, &first.flags)?, [&**flags, &first.flags, &second.flags].concat()))
                };
                forms.extend(suffixes.iter().filter_map(twice));
                forms.push((once, format!("{flags}{}", first.flags)));
            }
            for (form, flags) in forms {
                if flags.contains('P') && prefix.fits(form.get(..prefix.condition.len())) {
                    expected.entry(format!("{}{form}", prefix.append)).or_default().insert(stem);
                }
                expected.entry(form).or_default().insert(stem);
            }
        }

        let affixes = suffixes.iter().map(|rule| rule.line("SFX")).collect::<String>() + &prefix.line("PFX");
        let dictionary: String = stems.iter().map(|(stem, flags)| format!("{stem}/{flags}\n")).collect();
        let compiler = Compiler::new().source("a.aff", &affixes).source("a.dic", format!("5\n{dictionary}"));
        let model = compiler.compile(["a.dic"]).unwrap().model;
        let mut analyzer = model.analyzer();
        for word in all_words.iter().chain(expected.keys()) {
            let found: BTreeSet<&str> = analyzer.lookup(word).unwrap().iter().map(|answer| answer.output).collect();
            assert_eq!(found, expected.get(word).cloned().unwrap_or_default(), "{word}\n{affixes}{dictionary}");
        }
    }
}
