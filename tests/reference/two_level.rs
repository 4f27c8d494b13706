use fastrand::Rng;
use lemmaton::Dialect;

use crate::{compile, forms, pick, words};

type Pair = (char, char);

const PAIRS: [Pair; 6] = [('a', 'a'), ('b', 'b'), ('c', 'c'), ('a', 'b'), ('a', '0'), ('b', 'c')];
const EDGE: Pair = ('#', '#');
const ITEMS: [&str; 10] = ["a", "b", "c", "a:", ":b", "a:0", "Set:", "?", ".#.", "\\c"];

fn is_match(item: &str, pair: Pair) -> bool {
    match item {
        "a:" => pair.0 == 'a',
        ":b" => pair.1 == 'b',
        "a:0" => pair == ('a', '0'),
        "Set:" => "bc".contains(pair.0),
        "?" => true,
        ".#." => pair == EDGE,
        "\\c" => pair != ('c', 'c'),
        letter => letter.starts_with(pair.0) && pair.0 == pair.1,
    }
}

struct Context(Vec<&'static str>, Vec<&'static str>);

struct Rule {
    centre: Pair,
    operator: &'static str,
    contexts: Vec<Context>,
    exceptions: Vec<Context>,
}

impl Rule {
    fn applies(&self, pairs: &[Pair], at: usize) -> bool {
        let holds = |Context(left, right): &Context| {
            let fits = |items: &[&str], start: usize| {
                items.iter().zip(start..).all(|(item, at)| pairs.get(at).is_some_and(|&pair| is_match(item, pair)))
            };
            at >= left.len() && fits(left, at - left.len()) && fits(right, at + 1)
        };
        self.contexts.iter().any(holds) && !self.exceptions.iter().any(holds)
    }
}

fn obeys(rules: &[Rule], pairs: &[Pair]) -> bool {
    pairs.iter().enumerate().all(|(at, &pair)| {
        let restricting: Vec<&Rule> =
            rules.iter().filter(|rule| rule.centre == pair && rule.operator.ends_with('>')).collect();
        let forbids = |rule: &Rule| match rule.operator {
            "/<=" => pair == rule.centre,
            "=>" => false,
            _ => pair.0 == rule.centre.0 && pair != rule.centre,
        };
        (restricting.is_empty() || restricting.iter().any(|rule| rule.applies(pairs, at)))
            && !rules.iter().any(|rule| forbids(rule) && rule.applies(pairs, at))
    })
}

#[test]
fn rules_in_parallel() {
    let mut random = Rng::with_seed(6);
    for _ in 0..250 {
        let items = |random: &mut Rng| (0..random.usize(..3)).map(|_| pick(random, &ITEMS)).collect();
        let contexts = |random: &mut Rng, least: usize| {
            (0..least + random.usize(..2)).map(|_| Context(items(random), items(random))).collect()
        };
        let rule = |random: &mut Rng| Rule {
            centre: pick(random, &PAIRS[3..]),
            operator: pick(random, &["=>", "<=", "<=>", "/<="]),
            contexts: contexts(random, 1),
            exceptions: contexts(random, 0),
        };
        let rules: Vec<Rule> = (0..random.usize(1..4)).map(|_| rule(&mut random)).collect();
        let show = |contexts: &[Context]| {
            contexts
                .iter()
                .map(|context| format!("{} _ {} ;\n", context.0.join(" "), context.1.join(" ")))
                .collect::<String>()
        };
        let mut text = "Alphabet a b c a:b a:0 b:c ;\nSets Set = b c ;\nRules\n".to_owned();
        for Rule { centre, operator, contexts, exceptions } in &rules {
            let except = if exceptions.is_empty() { "" } else { "except " };
            text += &format!(
                "\"rule\" {}:{} {operator} {}{except}{}",
                centre.0,
                centre.1,
                show(contexts),
                show(exceptions)
            );
        }
        let model = compile("a.twolc", &text, Dialect::Hfst);
        for word in words("abcx", 3) {
            let mut strings = vec![vec![EDGE]];
            for letter in word.chars().chain(['#']) {
                let pairs: Vec<Pair> =
                    PAIRS.into_iter().chain([('x', 'x'), EDGE]).filter(|pair| pair.0 == letter).collect();
                strings =
                    strings.iter().flat_map(|start| pairs.iter().map(|&pair| [&start[..], &[pair]].concat())).collect();
            }
            let surface =
                |pairs: &Vec<Pair>| pairs.iter().map(|pair| pair.1).filter(|letter| !"#0".contains(*letter)).collect();
            assert_eq!(
                forms(&model, &word),
                strings.iter().filter(|pairs| obeys(&rules, pairs)).map(surface).collect(),
                "{text} on {word:?}"
            );
        }
    }
}
