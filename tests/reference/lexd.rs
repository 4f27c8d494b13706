use std::collections::BTreeSet;

use fastrand::Rng;
use lemmaton::Dialect;

use crate::{compile, forms, pick};

/// The upper side, the lower side, and whether it has the tag `t`.
type Segment = (&'static str, &'static str, bool);

/// By lexicon, entry and column.
const LEXICONS: [[[Segment; 2]; 2]; 2] = [
    [[("a", "b", true), ("c", "", false)], [("aa", "d", false), ("c", "e", true)]],
    [[("f", "f", false), ("", "g", true)], [("h", "i", true), ("j", "kk", true)]],
];

struct Token {
    lexicon: usize,
    column: usize,
    /// `#` stands for the name.
    sides: &'static str,
    filter: &'static str,
    is_optional: bool,
    is_tied: bool,
}

fn pairs(tokens: &[Token], entries: [usize; 2]) -> Vec<(String, String)> {
    let Some((token, rest)) = tokens.split_first() else { return vec![Default::default()] };
    let (upper, lower, is_tagged) = LEXICONS[token.lexicon][entries[token.lexicon]][token.column];
    let own = (if token.sides == ":#" { "" } else { upper }, if token.sides == "#:" { "" } else { lower });
    let is_admitted = token.filter.is_empty() || is_tagged == (token.filter == "[t]");
    // A filter binds all mentions of its lexicon, even if its own token is left out.

    let choices = is_admitted
        .then_some(own)
        .into_iter()
        .chain((token.is_optional && (is_admitted || !token.is_tied)).then_some(("", "")));
    choices
        .flat_map(|own| {
            pairs(rest, entries)
                .into_iter()
                .map(move |(upper, lower)| (own.0.to_owned() + &upper, own.1.to_owned() + &lower))
        })
        .collect()
}

#[test]
fn mentions_of_a_lexicon_share_their_entry() {
    let mut random = Rng::with_seed(7);
    for _ in 0..300 {
        let token = |random: &mut Rng| Token {
            lexicon: random.usize(..2),
            column: random.usize(..2),
            sides: pick(random, &["#", "#", "#:", ":#"]),
            filter: pick(random, &["", "", "[t]", "[-t]"]),
            is_optional: random.u8(..3) == 0,
            is_tied: false,
        };
        let mut tokens: Vec<Token> = (0..random.usize(1..5)).map(|_| token(&mut random)).collect();
        let mentions = [0, 1].map(|lexicon| tokens.iter().filter(|token| token.lexicon == lexicon).count());
        tokens.iter_mut().for_each(|token| token.is_tied = mentions[token.lexicon] > 1);
        let mut text = "PATTERNS\n".to_owned();
        for Token { lexicon, column, sides, filter, is_optional, .. } in &tokens {
            text += &(sides.replace('#', &format!("L{lexicon}({}){filter}", column + 1))
                + if *is_optional { "? " } else { " " });
        }
        for (number, entries) in LEXICONS.iter().enumerate() {
            let segment = |(upper, lower, is_tagged): (&str, &str, bool)| {
                format!("{upper}:{lower}{}", if is_tagged { "[t]" } else { "" })
            };
            text +=
                &format!("\nLEXICON L{number}(2)\n{}", entries.map(|entry| entry.map(segment).join(" ")).join("\n"));
        }
        let expected: BTreeSet<_> =
            [[0, 0], [0, 1], [1, 0], [1, 1]].into_iter().flat_map(|entries| pairs(&tokens, entries)).collect();
        let model = compile("a.lexd", &text, Dialect::Hfst);
        let unfiltered: Vec<Token> =
            tokens.iter().map(|token| Token { filter: "", is_optional: true, ..*token }).collect();
        for (upper, _) in [[0, 0], [0, 1], [1, 0], [1, 1]].into_iter().flat_map(|entries| pairs(&unfiltered, entries)) {
            let lowers = expected.iter().filter(|pair| pair.0 == upper).map(|pair| pair.1.clone()).collect();
            assert_eq!(forms(&model, &upper), lowers, "{text}\non {upper:?}");
        }
    }
}
