//! Stop lists, and finding their words and phrases among tokens.

use std::sync::Arc;

use fst::raw::{Fst, Node};

use super::case::folded;
use super::readings::{ReadingStore, Readings};
use super::tokenize::{Occurrence, Tokenizer, segment};
use crate::Model;

/// Words and phrases to take out of a text. They match whole words, in any letter case.
///
/// ```
/// let english = lemmaton::Model::load("en")?;
/// let list = lemmaton::StopList::new(["be", "as well as"]).by_lemma(true);
/// let kept = english.text_processor()?.remove_stop_words("Cats as well as dogs were fed.", &list, None)?;
/// assert_eq!(kept, "Cats dogs fed.");
/// # Ok::<(), lemmaton::Error>(())
/// ```
#[derive(Clone)]
pub struct StopList {
    /// Folded, with one space between words.
    phrases: Arc<fst::Set<Vec<u8>>>,
    pub(super) is_by_lemma: bool,
}

impl StopList {
    /// A list of these words and phrases.
    pub fn new<S: AsRef<str>>(phrases: impl IntoIterator<Item = S>) -> StopList {
        let tidy = |phrase: S| folded(phrase.as_ref()).split_whitespace().collect::<Vec<_>>().join(" ");
        let mut phrases: Vec<String> = phrases.into_iter().map(tidy).filter(|phrase| !phrase.is_empty()).collect();
        phrases.sort_unstable();
        phrases.dedup();
        StopList {
            phrases: Arc::new(fst::Set::from_iter(phrases).expect("they are sorted and distinct")),
            is_by_lemma: false,
        }
    }

    /// The list that a model carries, if it has one.
    ///
    /// ```
    /// assert!(lemmaton::StopList::of_model(&lemmaton::Model::load("en")?).is_some());
    /// # Ok::<(), lemmaton::Error>(())
    /// ```
    pub fn of_model(model: &Model) -> Option<StopList> {
        model.attachment("stopwords").map(StopList::parse)
    }

    /// The list in the text of a file: a phrase on each line. A line that begins with `# ` is a comment.
    pub fn parse(text: &str) -> StopList {
        StopList::new(text.lines().filter(|line| !line.starts_with("# ")))
    }

    /// Whether a word also matches by its lemma, so that `be` takes out `were`.
    #[must_use]
    pub fn by_lemma(self, is_by_lemma: bool) -> StopList {
        StopList { is_by_lemma, ..self }
    }
}

impl std::fmt::Debug for StopList {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.debug_struct("StopList").field("phrases", &self.phrases.len()).finish()
    }
}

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

#[derive(Default)]
pub struct StopFinder {
    list: Option<StopList>,
    /// By word.
    openings: Vec<Opening>,
}

impl StopFinder {
    /// `text` without its stop words. The tokenizer has just cut it.
    pub fn remove(
        &mut self,
        list: &StopList,
        tokenizer: &Tokenizer<Readings>,
        store: &ReadingStore,
        text: &str,
        replacement: Option<&str>,
    ) -> String {
        if !self.list.as_ref().is_some_and(|known| Arc::ptr_eq(&known.phrases, &list.phrases)) {
            *self = StopFinder { list: Some(list.clone()), openings: Vec::new() };
        }
        self.openings.resize(tokenizer.vocabulary.len(), Opening::NotYetKnown);

        let mut kept = String::with_capacity(text.len());
        let mut copied = 0;
        let mut rest = &tokenizer.tokens[..];
        while !rest.is_empty() {
            let length = self.length(list, store, text, rest);
            if length > 0 {
                kept.push_str(&text[copied..rest[0].start]);
                copied = rest[length - 1].end;
                // A deleted word takes one space along: the one before it, or else the one after it.
                let is_joined = kept.ends_with(|last: char| last.is_alphanumeric() || "-/".contains(last));
                match replacement {
                    Some(replacement) => kept.push_str(replacement),
                    None if kept.ends_with(' ') => _ = kept.pop(),
                    None if text[copied..].starts_with(' ') && !is_joined => copied += 1,
                    None => {}
                }
            }
            rest = &rest[length.max(1)..];
        }
        kept + &text[copied..]
    }

    /// How many of `tokens` the longest entry at their start takes. A clitic is never parted from its word.
    #[inline]
    fn length(&mut self, list: &StopList, store: &ReadingStore, text: &str, tokens: &[Occurrence<Readings>]) -> usize {
        let opening = &mut self.openings[tokens[0].word.index()];
        if *opening == Opening::NotYetKnown {
            *opening = opening_of(list, &folded(tokens[0].form(text)));
        }
        let has_clitic = tokens.get(1).is_some_and(|next| next.traits.is_clitic);
        match *opening {
            _ if tokens[0].traits.is_clitic => 0,
            Opening::Nothing if !list.is_by_lemma && !has_clitic => 0,
            Opening::Alone if !list.is_by_lemma && !has_clitic => 1,
            _ => match longest(list, store, text, tokens) {
                // `it's` goes if both its parts are listed.
                0 if has_clitic && tokens[..2].iter().all(|&part| longest(list, store, text, &[part]) == 1) => 2,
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

fn longest(list: &StopList, store: &ReadingStore, text: &str, tokens: &[Occurrence<Readings>]) -> usize {
    let fst = list.phrases.as_fst();
    let mut nodes = vec![fst.root()];
    let mut best = 0;
    for (index, token) in tokens.iter().enumerate() {
        let gap = if index == 0 { "" } else { &text[tokens[index - 1].end..token.start] };
        let lemma = list.is_by_lemma.then(|| store.lemma(token.note.chosen(), token.form(text)));
        let (lemma, form) = (lemma.as_deref().map(folded), folded(token.form(text)));
        let spellings = [Some(&form), lemma.as_ref().filter(|&lemma| *lemma != form)];
        let spaced = nodes.iter().filter_map(|&node| if gap.is_empty() { Some(node) } else { follow(fst, node, " ") });
        nodes = spaced
            .flat_map(|node| spellings.into_iter().flatten().filter_map(move |word| follow(fst, node, word)))
            .collect();
        if nodes.is_empty() || gap.contains(['\n', '\r']) {
            break;
        }
        if nodes.iter().any(Node::is_final) && !tokens.get(index + 1).is_some_and(|next| next.traits.is_clitic) {
            best = index + 1;
        }
    }
    best
}
