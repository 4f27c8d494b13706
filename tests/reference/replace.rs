use std::collections::BTreeSet;

use fastrand::Rng;
use lemmaton::Dialect;

use crate::regex::Language;
use crate::{compile, forms, pick, words};

struct Context {
    left: Language,
    right: Language,
    /// Whether `.#.` stands before the left part, and after the right.
    edges: (bool, bool),
}

struct Rule {
    target: Language,
    replacement: &'static str,
    contexts: Vec<Context>,
}

/// A stretch of the input, what it becomes, and by which rule.
type Piece = (usize, usize, String, Option<usize>);

impl Rule {
    fn random(random: &mut Rng) -> Rule {
        let context = |random: &mut Rng| {
            let depth = random.usize(..2);
            Context {
                left: Language::random(random, depth),
                right: Language::random(random, 1 - depth),
                edges: (random.u8(..5) == 0, random.u8(..5) == 0),
            }
        };
        let depth = random.usize(..2);
        let contexts = (0..random.usize(..3)).map(|_| context(random)).collect();
        Rule {
            target: Language::random(random, depth).nonempty(),
            replacement: pick(random, &["", "a", "c", "ba"]),
            contexts,
        }
    }

    fn text(&self, arrow: &str, sides: &str) -> String {
        let edge = |is_there| if is_there { ".#." } else { "" };
        let show = |context: &Context| {
            format!(
                "{} {} _ {} {}",
                edge(context.edges.0),
                context.left.text,
                context.right.text,
                edge(context.edges.1)
            )
        };
        let contexts = self.contexts.iter().map(show).collect::<Vec<_>>().join(" , ");
        format!(
            "{} {arrow} {{{}}} {} {contexts}",
            self.target.text,
            self.replacement,
            if contexts.is_empty() { "" } else { sides }
        )
    }

    fn fits(&self, before: &str, after: &str) -> bool {
        let fits = |context: &Context| {
            let left = if context.edges.0 { context.left.has(before) } else { context.left.ends(before) };
            left && if context.edges.1 { context.right.has(after) } else { context.right.begins(after) }
        };
        self.contexts.is_empty() || self.contexts.iter().any(fits)
    }
}

/// Every way to cut the word into copied letters and replaced matches.
fn cuttings(rules: &[Rule], word: &str, at: usize) -> Vec<Vec<Piece>> {
    if at == word.len() {
        return vec![Vec::new()];
    }
    let mut firsts = vec![(at, at + 1, word[at..=at].to_owned(), None)];
    for (index, rule) in rules.iter().enumerate() {
        let ends = (at + 1..=word.len()).filter(|&end| rule.target.has(&word[at..end]));
        firsts.extend(ends.map(|end| (at, end, rule.replacement.to_owned(), Some(index))));
    }
    let complete = |first: &Piece| {
        cuttings(rules, word, first.1).into_iter().map(|rest| [vec![first.clone()], rest].concat()).collect::<Vec<_>>()
    };
    firsts.iter().flat_map(complete).collect()
}

fn output(pieces: &[Piece]) -> String {
    pieces.iter().map(|piece| &*piece.2).collect()
}

fn replaced(rules: &[Rule], word: &str, sides: &str, is_optional: bool) -> BTreeSet<String> {
    let is_allowed = |pieces: &Vec<Piece>| {
        let fits = |rule: &Rule, first: usize, last: usize| {
            let before =
                if matches!(sides, "//" | "\\/") { output(&pieces[..first]) } else { word[..pieces[first].0].into() };
            let after = if matches!(sides, "\\\\" | "\\/") {
                output(&pieces[last + 1..])
            } else {
                word[pieces[last].1..].into()
            };
            rule.fits(&before, &after)
        };
        let copied_runs = (0..pieces.len()).flat_map(|first| {
            (first..pieces.len()).take_while(|&last| pieces[last].3.is_none()).map(move |last| (first, last))
        });
        let is_missed = |(first, last): (usize, usize)| {
            rules.iter().any(|rule| rule.target.has(&word[pieces[first].0..pieces[last].1]) && fits(rule, first, last))
        };
        let all_fit =
            pieces.iter().enumerate().all(|(index, piece)| piece.3.is_none_or(|rule| fits(&rules[rule], index, index)));
        all_fit && (is_optional || !copied_runs.into_iter().any(is_missed))
    };
    cuttings(rules, word, 0).iter().filter(|pieces| is_allowed(pieces)).map(|pieces| output(pieces)).collect()
}

/// Scans from one end, and takes the longest or the shortest match at each point.
fn directed(rule: &Rule, word: &str, arrow: &str) -> String {
    let (is_from_right, mut rest, mut parts) = (arrow.ends_with('@'), 0..word.len(), Vec::new());
    while !rest.is_empty() {
        let stretch =
            |length: usize| if is_from_right { rest.end - length..rest.end } else { rest.start..rest.start + length };
        let is_match = |&length: &usize| {
            rule.target.has(&word[stretch(length)])
                && rule.fits(&word[..stretch(length).start], &word[stretch(length).end..])
        };
        let mut lengths = (1..=rest.len()).filter(is_match);
        let length = if arrow.contains("->") { lengths.next_back() } else { lengths.next() };
        let taken = stretch(length.unwrap_or(1));
        parts.insert(
            if is_from_right { 0 } else { parts.len() },
            if length.is_some() { rule.replacement } else { &word[taken.clone()] },
        );
        rest = if is_from_right { rest.start..taken.start } else { taken.end..rest.end };
    }
    parts.concat()
}

#[test]
fn parallel_rules_with_contexts_on_any_side() {
    let mut random = Rng::with_seed(3);
    for _ in 0..250 {
        let rules: Vec<Rule> = (0..random.usize(1..3)).map(|_| Rule::random(&mut random)).collect();
        let (arrow, sides) =
            (pick(&mut random, &["->", "->", "(->)"]), pick(&mut random, &["||", "//", "\\\\", "\\/"]));
        let text = rules.iter().map(|rule| rule.text(arrow, sides)).collect::<Vec<_>>().join(" ,, ");
        // foma loses some optional replacements, and in HFST's restrictions `?` matches the edge of the word.
        if arrow != "->" && text.contains("=>") {
            continue;
        }
        let model = compile("a.regex", &text, if arrow == "->" { Dialect::Foma } else { Dialect::Hfst });
        for word in words("abx", 4) {
            assert_eq!(forms(&model, &word), replaced(&rules, &word, sides, arrow != "->"), "{text} on {word:?}");
        }
    }
}

#[test]
fn directed_rules() {
    let mut random = Rng::with_seed(4);
    for _ in 0..250 {
        let (rule, arrow) = (Rule::random(&mut random), pick(&mut random, &["@->", "@>", "->@", ">@"]));
        let text = rule.text(arrow, "||");
        let model = compile("a.regex", &text, Dialect::Foma);
        for word in words("abx", 5) {
            assert_eq!(forms(&model, &word), [directed(&rule, &word, arrow)].into(), "{text} on {word:?}");
        }
    }
}

#[test]
fn insertions() {
    let mut random = Rng::with_seed(5);
    for _ in 0..100 {
        let mut rule = Rule::random(&mut random);
        rule.target.text = "[..]".into();
        let model = compile("a.regex", &rule.text("->", "||"), Dialect::Foma);
        for word in words("abx", 4) {
            let inserted = |at: usize| if rule.fits(&word[..at], &word[at..]) { rule.replacement } else { "" };
            let expected = (0..=word.len()).flat_map(|at| [inserted(at), word.get(at..=at).unwrap_or("")]).collect();
            assert_eq!(forms(&model, &word), [expected].into(), "{} on {word:?}", rule.text("->", "||"));
        }
    }
}
