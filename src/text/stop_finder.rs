//! Finds the words and phrases of a stop list among tokens.

use std::ops::Range;
use std::sync::Arc;

use fst::raw::{Fst, Node};

use super::case::folded;
use super::readings::{ReadingStore, Readings};
use super::stop_list::StopList;
use super::tokenize::{Occurrence, Part, Vocabulary, segment};

fn follow<'f>(fst: &'f Fst<Vec<u8>>, node: Node<'f>, text: &str) -> Option<Node<'f>> {
    text.bytes().try_fold(node, |node, byte| Some(fst.node(node.transition_addr(node.find_input(byte)?))))
}

/// What a word's form does at the start of a phrase.
#[derive(Clone, Copy, PartialEq)]
enum Opening {
    NotYetKnown,
    Nothing,
    /// It is a whole entry, and no longer one begins with it.
    Alone,
    Perhaps,
}

/// What tokens refer to.
pub struct Passage<'a> {
    pub text: &'a str,
    pub vocabulary: &'a Vocabulary<Readings>,
    pub store: &'a ReadingStore,
}

impl Passage<'_> {
    #[inline]
    fn form(&self, token: &Occurrence<Readings>) -> &str {
        self.vocabulary.form_of(token, self.text)
    }
}

#[derive(Default)]
pub struct StopFinder {
    list: Option<StopList>,
    /// By word.
    openings: Vec<Opening>,
    /// The tokens of each stop word or phrase of the last text.
    pub found: Vec<Range<usize>>,
}

impl StopFinder {
    /// Fills `found`.
    pub fn find(&mut self, list: &StopList, tokens: &[Occurrence<Readings>], passage: &Passage) {
        if !self.list.as_ref().is_some_and(|known| Arc::ptr_eq(&known.phrases, &list.phrases)) {
            *self = StopFinder { list: Some(list.clone()), ..StopFinder::default() };
        }
        self.found.clear();
        let mut index = 0;
        while index < tokens.len() {
            let length = self.length(list, passage, &tokens[index..]);
            if length > 0 {
                self.found.push(index..index + length);
            }
            index += length.max(1);
        }
    }

    /// `text` without what has been found in it.
    pub fn removed(&self, tokens: &[Occurrence<Readings>], text: &str, replacement: Option<&str>) -> String {
        let mut kept = String::with_capacity(text.len());
        let mut copied = 0;
        for found in &self.found {
            let start = tokens[found.start].start;
            kept.push_str(&text[copied..start]);
            copied = tokens[found.end - 1].end;
            // A deleted word takes one space along: the one before it, or else the one after it.
            let is_joined = kept.ends_with(|last: char| last.is_alphanumeric() || "-/".contains(last));
            let mut takes_next_space = false;
            match replacement {
                Some(replacement) => kept.push_str(replacement),
                None if kept.ends_with(' ') => _ = kept.pop(),
                None => takes_next_space = !is_joined,
            }
            // The lines of the text stay as they are.
            if found.len() > 1 && text[start..copied].contains('\n') {
                kept.extend(text[start..copied].matches(['\r', '\n']));
                takes_next_space = true;
            }
            if takes_next_space && text[copied..].starts_with(' ') {
                copied += 1;
            }
        }
        kept + &text[copied..]
    }

    /// How many of `tokens` the longest entry at their start takes. A clitic is never parted from its word.
    #[inline]
    fn length(&mut self, list: &StopList, passage: &Passage, tokens: &[Occurrence<Readings>]) -> usize {
        let word = tokens[0].word.index();
        if self.openings.len() <= word {
            self.openings.resize(word + 1, Opening::NotYetKnown);
        }
        let opening = &mut self.openings[word];
        if *opening == Opening::NotYetKnown {
            *opening = opening_of(list, &folded(passage.form(&tokens[0])));
        }
        let parts = &tokens[..1 + tokens[1..].iter().take_while(|next| next.traits.is_clitic).count()];
        let has_clitic = parts.len() > 1;
        match *opening {
            _ if tokens[0].traits.is_clitic => 0,
            _ if tokens[0].part == Part::First && list.phrases.contains(&*folded(tokens[0].form(passage.text))) => {
                parts.len()
            }
            Opening::Nothing if !list.is_by_lemma && !has_clitic => 0,
            Opening::Alone if !list.is_by_lemma && !has_clitic => 1,
            _ => match longest(list, passage, tokens) {
                // `it's` goes if all its parts are listed.
                0 if has_clitic && parts.iter().all(|part| is_listed(list, passage, part)) => parts.len(),
                length => length,
            },
        }
    }
}

fn opening_of(list: &StopList, form: &str) -> Opening {
    let fst = list.phrases.as_fst();
    let Some(node) = follow(fst, fst.root(), form) else { return Opening::Nothing };
    // A longer entry matters only if another token could supply its next character.
    let may_begin_token = |byte: u8| {
        let mut ends = Vec::new();
        segment(&format!("{form}{}", char::from(byte)), &mut ends);
        !byte.is_ascii_alphabetic() || ends.len() > 1
    };
    match node.transitions().any(|transition| may_begin_token(transition.inp)) {
        true => Opening::Perhaps,
        false if node.is_final() => Opening::Alone,
        false => Opening::Nothing,
    }
}

fn longest(list: &StopList, passage: &Passage, tokens: &[Occurrence<Readings>]) -> usize {
    let fst = list.phrases.as_fst();
    let mut nodes = vec![fst.root()];
    let mut best = 0;
    for (index, token) in tokens.iter().enumerate() {
        let gap = if index == 0 { "" } else { &passage.text[tokens[index - 1].end..token.start] };
        let lemma = list.is_by_lemma.then(|| passage.store.lemma(token.note.chosen(), passage.form(token)));
        let (lemma, form) = (lemma.as_deref().map(folded), folded(passage.form(token)));
        let spellings = [Some(&form), lemma.as_ref().filter(|&lemma| *lemma != form)];
        let spaced = nodes.iter().filter_map(|&node| if gap.is_empty() { Some(node) } else { follow(fst, node, " ") });
        nodes = spaced
            .flat_map(|node| spellings.into_iter().flatten().filter_map(move |word| follow(fst, node, word)))
            .collect();
        if nodes.is_empty() || (gap.contains(['\n', '\r']) && tokens[index - 1].ends_sentence) {
            break;
        }
        if nodes.iter().any(Node::is_final) && !tokens.get(index + 1).is_some_and(|next| next.traits.is_clitic) {
            best = index + 1;
        }
    }
    best
}

/// Whether the token by itself is a stop word.
pub fn is_listed(list: &StopList, passage: &Passage, token: &Occurrence<Readings>) -> bool {
    longest(list, passage, std::slice::from_ref(token)) == 1
}
