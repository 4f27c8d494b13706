//! All the analyses that a lemma could have, as an automaton.

use super::paradigm::is_tag_symbol;
use crate::Error;
use crate::automaton::{Algebra, Fst, StateId, Symbol};
use crate::support::spelling_tags::IS_GUESSED;
use crate::transducer::Transducer;

/// Tags, the lemma, and more tags, in the symbols of `transducer`. Tags may be spelt letter by letter.
pub fn analyses_of(lemma: &str, transducer: &Transducer) -> Result<Fst, Error> {
    let algebra = Algebra::default();
    let one_that = |is_fit: &dyn Fn(&str) -> bool| {
        let all = transducer.fst.alphabet().symbols().iter().copied();
        let fitting = all.filter(|&symbol| !symbol.is_flag() && is_fit(transducer.symbols.name(symbol)));
        Fst::one_of(&fitting.collect::<Vec<Symbol>>())
    };
    let just = |wanted: &str| one_that(&|name| name == wanted);
    let letters_but = |marks: &[char]| algebra.repeat(&one_that(&|name| !name.contains(marks)), 1, None);

    let declared = one_that(&|name| is_tag_symbol(name) && name != IS_GUESSED);
    let angled = algebra.concat(&[&just("<"), &letters_but(&['<', '>'])?, &just(">")])?;
    let squared = algebra.concat(&[&just("["), &letters_but(&['[', ']'])?, &just("]")])?;
    let closed_tags = algebra.star(&algebra.union(&[&declared, &angled, &squared])?)?;
    // After these no bracket may come, for then the `+` was Apertium's, and joined a second lemma.
    let open_tag = algebra.concat(&[&just("+"), &letters_but(&['+', '#', '<', '[', ' '])?])?;
    let unbracketed = one_that(&|name| is_tag_symbol(name) && name != IS_GUESSED && !name.starts_with('<'));
    let tags = algebra.concat(&[&closed_tags, &algebra.star(&algebra.union(&[&open_tag, &unbracketed])?)?])?;

    // The model may spell `ch` as one symbol, and mark the joint of a compound that it lists.
    let spelt = |text: &str| {
        let (mut edges, mut parts) = (Vec::new(), Vec::new());
        for (at, _) in text.char_indices() {
            let symbols = transducer.fst.alphabet().symbols().iter().filter(|symbol| !symbol.is_flag());
            for &symbol in symbols {
                let name = transducer.symbols.name(symbol);
                let length =
                    if text[at..].starts_with(name) { Some(name.len()) } else { (name == "#" && at > 0).then_some(0) };
                edges.extend(length.map(|length| (at as StateId, (at + length) as StateId)));
                parts.extend(length.map(|_| Fst::string(&[symbol])));
            }
        }
        algebra.network(&edges, &parts.iter().collect::<Vec<_>>(), 0, text.len() as StateId)
    };
    let mut ways = vec![algebra.concat(&[&closed_tags, &spelt(lemma)?, &tags])?];
    // Apertium puts the later words of a lemma after the tags, as in `take<vblex># out`.
    for (head, queue) in lemma.match_indices(' ').map(|(at, _)| lemma.split_at(at)) {
        ways.push(algebra.concat(&[&spelt(head)?, &closed_tags, &just("#"), &spelt(queue)?])?);
    }
    Ok(algebra.union(&ways.iter().collect::<Vec<_>>())?)
}
