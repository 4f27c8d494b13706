//! Some treebanks put spaces round their punctuation, which real text does not have.

use super::treebank::Sentence;

/// The spaces are a habit of the treebank if they are in one of so many sentences.
const RAREST: usize = 10;

/// The treebank with its punctuation spaced as usual, if that changes it much.
pub fn as_usual(treebank: &[Sentence]) -> Option<Vec<Sentence>> {
    let usual: Vec<Sentence> = treebank.iter().map(with_marks_attached).collect();
    let changed = usual.iter().zip(treebank).filter(|(usual, own)| usual.text != own.text).count();
    (changed * RAREST >= treebank.len()).then_some(usual)
}

fn with_marks_attached(sentence: &Sentence) -> Sentence {
    let mut usual = Sentence { text: String::new(), ..sentence.clone() };
    let (mut last_end, mut last_opens, mut is_in_quotes) = (0, false, false);
    for token in &mut usual.tokens {
        let form = &sentence.text[token.range.clone()];
        let is_quote = form == "\"";
        is_in_quotes ^= is_quote;
        let closes = form.chars().all(|mark| ".,;:!?…)]”»".contains(mark)) || (is_quote && !is_in_quotes);
        if token.range.start > last_end && !last_opens && !closes {
            usual.text.push(' ');
        }
        last_end = token.range.end;
        last_opens = matches!(form, "(" | "[" | "“" | "«") || (is_quote && is_in_quotes);
        token.range = usual.text.len()..usual.text.len() + form.len();
        usual.text += form;
    }
    usual
}
