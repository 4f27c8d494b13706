//! Which letters of a model are mistaken for which, by their looks, the keyboard, and what a dictionary states.

use hashbrown::{HashMap, HashSet};
use unicode_normalization::char::{decompose_canonical, is_combining_mark};

use crate::model::binary::Direction;
use crate::support::casing::Casing;
use crate::support::spelling_tags::GUESS;
use crate::{Error, Model};

/// As in Hunspell's `KEY`, each key is next to those beside it. These are the rows and the columns of two keyboards.
const USUAL_KEYS: &str = "qwertyuiop|asdfghjkl|zxcvbnm|qaz|wsx|edc|rfv|tgb|yhn|ujm|ik|ol|wa|es|rd|tf|yg|uh|ij|ok|pl|\
    йцукенгшщзхъ|фывапролджэ|ячсмитьбю";
const VOWELS: [&str; 3] = ["aeiouy", "аеиоуыэюя", "αεηιουω"];
/// What is typed for a letter that a keyboard lacks, where no accent can be taken off it.
const STAND_INS: [(&str, &str); 8] =
    [("ss", "ß"), ("oe", "œ"), ("ae", "æ"), ("ae", "ä"), ("oe", "ö"), ("ue", "ü"), ("oe", "ø"), ("aa", "å")];

pub struct Habits {
    pub casing: Casing,
    /// By code. Empty for what is no part of a word.
    pub symbols: Vec<String>,
    /// By code: from 0 for the commonest letter to 4 for a rare one.
    pub rarities: Vec<u16>,
    /// The letters of the model with their codes, by what is left of them without case and accents.
    variants: HashMap<char, Vec<(char, u32)>>,
    keys: Vec<char>,
    /// Strings that are as near as a letter and its accented form: what is typed, and what is meant.
    pub stand_ins: Vec<(String, String)>,
    /// Common misspellings, likewise. `^` and `$` tie the first to an end of the word.
    pub replacements: Vec<(String, String)>,
    /// The stems whose forms are accepted, but never offered.
    pub unsuggested: HashSet<String>,
}

impl Habits {
    pub fn of(model: &Model) -> Result<Habits, Error> {
        let casing = model.conventions()?.casing;
        let mut symbols: Vec<String> =
            model.symbols_by_code(Direction::Analyze).into_iter().map(str::to_owned).collect();
        symbols.iter_mut().filter(|symbol| *symbol == GUESS).for_each(String::clear);
        let mut variants: HashMap<char, Vec<(char, u32)>> = HashMap::new();
        for (letter, code) in symbols.iter().zip(0..).filter_map(|(symbol, code)| Some((symbol.parse().ok()?, code))) {
            variants.entry(base_of(letter)).or_default().push((letter, code));
        }
        // Without a `TRY` line, the codes tell: the table gives the lowest to the symbols that it reads most.
        let tried = model.stated("try").next();
        let rarity = |(code, symbol): (usize, &String)| {
            let rank = tried.map_or(Some(code), |letters| letters.find(symbol).map(|at| letters[..at].chars().count()));
            rank.map_or(4, |rank| (rank / 8).min(4) as u16)
        };
        let mut stand_ins: Vec<(String, String)> = STAND_INS.map(|(typed, meant)| (typed.into(), meant.into())).into();
        for group in model.stated("similar").map(members_of) {
            let pairs = group.iter().flat_map(|typed| group.iter().map(move |meant| (*typed, *meant)));
            let is_news = |(typed, meant): &(&str, &str)| !typed.chars().map(base_of).eq(meant.chars().map(base_of));
            stand_ins.extend(pairs.filter(is_news).map(|(typed, meant)| (typed.to_owned(), meant.to_owned())));
        }
        let replacements = model.stated("replace").filter_map(|pair| pair.split_once('\t'));
        Ok(Habits {
            casing,
            rarities: symbols.iter().enumerate().map(rarity).collect(),
            symbols,
            variants,
            keys: model.stated("keys").next().unwrap_or(USUAL_KEYS).chars().collect(),
            stand_ins,
            replacements: replacements.map(|(typed, meant)| (typed.to_owned(), meant.replace('_', " "))).collect(),
            unsuggested: model.stated("unsuggested").map(str::to_owned).collect(),
        })
    }

    /// The letters of the model that differ from this one in case and accents at most.
    pub fn variants_of(&self, letter: char) -> &[(char, u32)] {
        self.variants.get(&base_of(letter)).map_or(&[], Vec::as_slice)
    }

    pub fn keys_beside(&self, letter: char) -> impl Iterator<Item = char> {
        let beside = move |two: &[char]| (two[0] == letter).then_some(two[1]).or((two[1] == letter).then_some(two[0]));
        self.keys.windows(2).filter_map(beside).filter(|&key| key != '|')
    }
}

/// The other vowels of its script, if it is one.
pub fn vowels_like(letter: char) -> impl Iterator<Item = char> {
    let base = base_of(letter);
    VOWELS
        .iter()
        .filter(move |vowels| vowels.contains(base))
        .flat_map(|vowels| vowels.chars())
        .filter(move |&vowel| vowel != base)
}

/// A letter in lower case and without its accents.
pub fn base_of(letter: char) -> char {
    let mut base = None;
    decompose_canonical(letter, |part| {
        base = if base.is_none() || is_combining_mark(part) { base.or(Some(part)) } else { Some(letter) }
    });
    match Casing::Usual.small(base.unwrap_or(letter)) {
        'ı' => 'i',
        'ł' => 'l',
        'ø' => 'o',
        'đ' | 'ð' => 'd',
        'ħ' => 'h',
        'ŧ' => 't',
        'ς' => 'σ',
        '’' | 'ʼ' => '\'',
        other => other,
    }
}

/// Of a line of `MAP`: its letters, and its strings in round brackets.
fn members_of(mut group: &str) -> Vec<&str> {
    let mut members = Vec::new();
    while let Some(first) = group.chars().next() {
        let bracketed = group.strip_prefix('(').and_then(|rest| rest.split_once(')'));
        let member;
        (member, group) = bracketed.unwrap_or(group.split_at(first.len_utf8()));
        members.extend(Some(member).filter(|member| !member.is_empty()));
    }
    members
}
