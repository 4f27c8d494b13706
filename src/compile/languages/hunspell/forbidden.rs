//! The forms that `FORBIDDENWORD` takes out.
//!
//! Hunspell stops at the first analysis that it finds, and tries the word as it stands, then the shortest suffixes, and
//! last compounds. So a form of a forbidden word stays if a good word has it with a shorter suffix.

use hashbrown::{HashMap, HashSet};

use super::dictionary::Dictionary;
use super::markers::END_OF_STEM;
use super::patterns::Patterns;
use crate::compile::lowering::Lowering;
use crate::diagnostic::{Reported, Span};
use crate::operators::{Binary, Unary};
use crate::plan::NodeId;
use crate::syntax::hunspell::{Mark, Word};

pub fn forms(lowering: &mut Lowering, dictionary: &Dictionary) -> Reported<NodeId> {
    let forbidden = dictionary.forms(lowering, "forbidden", &dictionary.forbidden, true)?;
    let rivals = dictionary.forms(lowering, "rivals", &rivals(dictionary), true)?;
    let first_lines: HashMap<&str, Span> =
        dictionary.forbidden.iter().rev().map(|word| (&*word.text, word.span)).collect();
    let stands_alone =
        |word: &Word| !dictionary.has(word, Mark::NeedsAffix) && !dictionary.has(word, Mark::OnlyInCompound);
    let comes_first = |word: &Word| first_lines.get(&*word.text).is_none_or(|first| word.span < *first);
    let listed = dictionary.allowed.iter().filter(|word| stands_alone(word) && comes_first(word));
    let listed = dictionary.list(lowering, "spared", listed.map(|word| &*word.text));

    let patterns = &mut Patterns::new(&mut lowering.plan, dictionary.span);
    let (marker, letter, letters) =
        (patterns.marker(END_OF_STEM), patterns.letter_that(|_| true), patterns.any_letters());
    let dropped = patterns.replaced(marker, "");
    let added = patterns.apply(Unary::Invert, dropped);
    let further_left = patterns.sequence([letters, added, letter, letters, dropped, letters]);
    let outdone = patterns.all(Binary::Compose, [rivals, further_left]);
    let outdone = patterns.apply(Unary::Lower, outdone);
    let winning = patterns.all(Binary::Subtract, [forbidden, outdone]);
    let without_marker = patterns.dropping(marker);
    let winning = patterns.all(Binary::Compose, [winning, without_marker]);
    let winning = patterns.apply(Unary::Lower, winning);
    Ok(patterns.all(Binary::Subtract, [winning, listed]))
}

/// The good words that begin with what some suffix leaves of a forbidden one.
fn rivals<'a>(dictionary: &Dictionary<'a>) -> Vec<&'a Word<'a>> {
    let file = dictionary.file;
    let strips: HashSet<_> = file.suffixes.iter().map(|suffix| (suffix.class, suffix.strip)).collect();
    let mut kept: HashSet<&str> = HashSet::new();
    for word in &dictionary.forbidden {
        let cuts = word.text.char_indices().map(|(at, _)| at).chain([word.text.len()]).map(|at| word.text.split_at(at));
        let is_stripped = |strip| file.flags.of(word.flags).iter().any(|&class| strips.contains(&(class, strip)));
        kept.extend(cuts.filter(|&(_, strip)| is_stripped(strip)).map(|(start, _)| start));
    }
    let begins_alike = |word: &&Word| {
        word.text.char_indices().map(|(at, _)| at).chain([word.text.len()]).any(|at| kept.contains(&word.text[..at]))
    };
    dictionary.allowed.iter().copied().filter(|word| !kept.is_empty() && begins_alike(word)).collect()
}
