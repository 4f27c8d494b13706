//! Stop lists, and finding their words and phrases among tokens.

use std::sync::Arc;

use fst::raw::{Fst, Node};

use super::segment::segment;
use super::spelling::folded;
use super::tokens::Piece;
use super::vocabulary::Vocabulary;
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

    /// A phrase on each line; a line that begins with `# ` is a comment.
    pub(crate) fn parse(text: &str) -> StopList {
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
    pub fn prepare(&mut self, list: &StopList, vocabulary: &Vocabulary) {
        if !self.list.as_ref().is_some_and(|known| Arc::ptr_eq(&known.phrases, &list.phrases)) {
            *self = StopFinder { list: Some(list.clone()), openings: Vec::new() };
        }
        self.openings.resize(vocabulary.words.len(), Opening::NotYetKnown);
    }

    /// How many of `pieces` the longest entry at their start takes. A clitic is never parted from its word.
    #[inline]
    pub fn length(&mut self, list: &StopList, vocabulary: &Vocabulary, text: &str, pieces: &[Piece]) -> usize {
        let opening = &mut self.openings[pieces[0].word as usize];
        if *opening == Opening::NotYetKnown {
            *opening = opening_of(list, &folded(vocabulary.form(pieces[0].word)));
        }
        let has_clitic = pieces.get(1).is_some_and(|next| next.kind.is_clitic);
        match *opening {
            _ if pieces[0].kind.is_clitic => 0,
            Opening::Nothing if !list.is_by_lemma && !has_clitic => 0,
            Opening::Alone if !list.is_by_lemma && !has_clitic => 1,
            _ => match longest(list, vocabulary, text, pieces) {
                // `it's` goes if both its parts are listed.
                0 if has_clitic && pieces[..2].iter().all(|&part| longest(list, vocabulary, text, &[part]) == 1) => 2,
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

fn longest(list: &StopList, vocabulary: &Vocabulary, text: &str, pieces: &[Piece]) -> usize {
    let fst = list.phrases.as_fst();
    let (mut nodes, mut best) = (vec![fst.root()], 0);
    for (index, piece) in pieces.iter().enumerate() {
        let gap = if index == 0 { "" } else { &text[pieces[index - 1].end..piece.start] };
        let lemma = list.is_by_lemma.then(|| vocabulary.paradigms.lemma(piece.reading, piece.form(text)));
        let (lemma, form) = (lemma.as_deref().map(folded), folded(piece.form(text)));
        let spellings = [Some(&form), lemma.as_ref().filter(|&lemma| *lemma != form)];
        let spaced = nodes.iter().filter_map(|&node| if gap.is_empty() { Some(node) } else { follow(fst, node, " ") });
        nodes = spaced
            .flat_map(|node| spellings.into_iter().flatten().filter_map(move |word| follow(fst, node, word)))
            .collect();
        if nodes.is_empty() || gap.contains(['\n', '\r']) {
            break;
        }
        if nodes.iter().any(Node::is_final) && !pieces.get(index + 1).is_some_and(|next| next.kind.is_clitic) {
            best = index + 1;
        }
    }
    best
}
