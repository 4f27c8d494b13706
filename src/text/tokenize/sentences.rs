//! Where sentences end within a line: after a stop, and after an abbreviation that a new sentence plainly follows.

use super::occurrence::{Occurrence, SentenceRole};

/// Ends a sentence at the last token, and at each stop, with its closing marks, that a new sentence follows.
pub fn mark_stops<Note: Default>(text: &str, tokens: &mut [Occurrence<Note>]) {
    let may_end =
        |token: &Occurrence<Note>| matches!(token.traits.role, SentenceRole::Stop | SentenceRole::Abbreviation);
    let mut index = 0;
    while let Some(skipped) = tokens[index..].iter().position(may_end) {
        index += skipped + 1;
        let is_stop = tokens[index - 1].traits.role == SentenceRole::Stop;
        while !tokens[index - 1].ends_sentence && closes(tokens, index) {
            index += 1;
        }
        let Some(next) = tokens.get(index) else { break };
        tokens[index - 1].ends_sentence |= match next.traits.role {
            SentenceRole::Opener => true,
            SentenceRole::Continuing | SentenceRole::Stop => false,
            SentenceRole::Abbreviation => is_stop && !next.form(text).starts_with(char::is_lowercase),
            _ => is_stop,
        };
    }
    if let Some(last) = tokens.last_mut() {
        last.ends_sentence = true;
    }
}

/// Whether the token at `index` belongs with the stop before it. French puts a space before `»`; in German, `»` opens.
fn closes<Note>(tokens: &[Occurrence<Note>], index: usize) -> bool {
    let Some(token) = tokens.get(index) else { return false };
    let is_attached = token.start == tokens[index - 1].end;
    let opens_word = tokens.get(index + 1).is_some_and(|next| next.start == token.end && next.traits.is_word);
    match token.traits.role {
        SentenceRole::Closing => is_attached || !opens_word,
        SentenceRole::Quote => is_attached,
        _ => false,
    }
}
