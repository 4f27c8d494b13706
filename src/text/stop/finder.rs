//! Finds the words and phrases of a stop list among cohorts.
//!
//! Each word keeps a note of what it can be in the list, which settles most tokens. Only the rest are spelt out.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use fst::raw::{Fst, Node};

use super::list::StopList;
use super::phrases::PhraseSet;
use crate::support::casing::Casing;
use crate::support::shared_map::Lease;
use crate::text::cohort::{Cohort, Passage};
use crate::text::forms::folded;
use crate::text::words::{NoteKeeper, Traits};

bitflags::bitflags! {
    /// What a word does at the start of an entry of the list.
    #[derive(Clone, Copy, PartialEq)]
    struct Opening: u32 {
        const IS_ENTRY = 1;
        /// Some of its lemmas are entries, and others are not.
        const MAY_BE_ENTRY = 2;
        /// An entry goes on from it after a space, or without one.
        const GOES_ON_SPACED = 4;
        const GOES_ON_ATTACHED = 8;
    }
}

fn follow<'f>(fst: &'f Fst<Vec<u8>>, node: Node<'f>, text: &str) -> Option<Node<'f>> {
    text.bytes().try_fold(node, |node, byte| Some(fst.node(node.transition_addr(node.find_input(byte)?))))
}

pub struct StopFinder {
    casing: Casing,
    /// The last list, and who keeps the notes for it.
    noted: Option<(StopList, Option<NoteKeeper>)>,
}

/// One list at work on one text.
struct Search<'a> {
    list: &'a StopList,
    phrases: &'a PhraseSet,
    passage: Passage<'a>,
    casing: Casing,
    keeper: Option<NoteKeeper>,
}

impl StopFinder {
    pub fn new(casing: Casing) -> StopFinder {
        StopFinder { casing, noted: None }
    }

    /// Fills `found` with the cohorts of each stop word or phrase. They must have been read if the list is by lemma.
    pub fn find(&mut self, list: &StopList, passage: Passage, found: &mut Vec<Range<usize>>) {
        let search = self.search(list, passage);
        let cohorts = &passage.cohorts.list[..];
        found.clear();
        let mut index = 0;
        while index < cohorts.len() {
            let length = search.length(&cohorts[index..]);
            found.push(index..index + length);
            found.truncate(found.len() - usize::from(length == 0));
            index += length.max(1);
        }
    }

    /// Whether the token by itself is a stop word.
    pub fn is_listed(&mut self, list: &StopList, passage: Passage, cohort: &Cohort) -> bool {
        self.search(list, passage).is_listed(cohort)
    }

    pub fn has_as_written(&self, list: &StopList, form: &str) -> bool {
        list.phrases.set(self.casing).contains(&*folded(form, self.casing))
    }

    /// Whether the user has added these cohorts to the list, by their text or by the lemma of the first.
    pub fn is_added(&self, list: &StopList, passage: Passage, cohorts: &[Cohort]) -> bool {
        let Some(added) = &list.added else { return false };
        let has = |text: &str| added.set(self.casing).contains(&*folded(text, self.casing));
        let first = &cohorts[0];
        has(&passage.text[first.start as usize..cohorts[cohorts.len() - 1].end as usize])
            || (list.is_by_lemma && has(&passage.lemma(first)))
    }

    fn search<'a>(&mut self, list: &'a StopList, passage: Passage<'a>) -> Search<'a> {
        let phrases = list.phrases.set(self.casing);
        let is_same =
            |known: &StopList| Arc::ptr_eq(&known.phrases, &list.phrases) && known.is_by_lemma == list.is_by_lemma;
        self.noted.take_if(|(known, _)| !is_same(known));
        let (_, keeper) = self.noted.get_or_insert_with(|| {
            let description = [&[b's', list.is_by_lemma.into()], phrases.as_fst().as_bytes()].concat();
            (list.clone(), passage.table.note_keeper(&description, &mut Lease::default()))
        });
        Search { list, phrases, passage, casing: self.casing, keeper: *keeper }
    }
}

impl Search<'_> {
    /// How many of `cohorts` the longest entry at their start takes. A clitic is never parted from its word.
    #[inline(always)]
    fn length(&self, cohorts: &[Cohort]) -> usize {
        let first = &cohorts[0];
        let opening = self.opening(first);
        let (way_on, next_traits) = match cohorts.get(1) {
            Some(next) if next.start > first.end => (Opening::GOES_ON_SPACED, next.traits),
            Some(next) => (Opening::GOES_ON_ATTACHED, next.traits),
            None => (Opening::empty(), Traits::empty()),
        };
        if opening.intersects(way_on | Opening::MAY_BE_ENTRY) | (first.traits | next_traits).contains(Traits::CLITIC) {
            return self.length_in_doubt(cohorts);
        }
        usize::from(opening.contains(Opening::IS_ENTRY))
    }

    #[inline(never)]
    fn length_in_doubt(&self, cohorts: &[Cohort]) -> usize {
        let first = &cohorts[0];
        if first.is(Traits::CLITIC) {
            return 0;
        }
        let parts = &cohorts[..1 + cohorts[1..].iter().take_while(|next| next.is(Traits::CLITIC)).count()];
        if first.part != 0 && self.phrases.contains(&*folded(&self.passage.text[first.range()], self.casing)) {
            return parts.len();
        }
        match self.longest(cohorts) {
            // `it's` goes if all its parts are listed.
            0 if parts.len() > 1 && parts.iter().all(|part| self.is_listed(part)) => parts.len(),
            length => length,
        }
    }

    fn is_listed(&self, cohort: &Cohort) -> bool {
        match self.opening(cohort) {
            opening if opening.contains(Opening::MAY_BE_ENTRY) => self.longest(std::slice::from_ref(cohort)) == 1,
            opening => opening.contains(Opening::IS_ENTRY),
        }
    }

    #[inline(always)]
    fn opening(&self, cohort: &Cohort) -> Opening {
        match self.passage.table.note(cohort.word, self.keeper) {
            Some(note) => Opening::from_bits_retain(note),
            None => self.new_opening(cohort),
        }
    }

    #[inline(never)]
    fn new_opening(&self, cohort: &Cohort) -> Opening {
        let form = self.passage.form(cohort);
        let mut opening = self.opening_of(form);
        if self.list.is_by_lemma && cohort.row.has_other_lemma() {
            let row = self.passage.row(cohort);
            let count = if cohort.row.has_several_lemmas() { row.readings.len() } else { 1 };
            let (mut of_any, mut of_all) = (Opening::empty(), Opening::all());
            for of_lemma in (0..count).map(|reading| self.opening_of(&row.lemma(reading, form))) {
                (of_any, of_all) = (of_any | of_lemma, of_all & of_lemma);
            }
            opening |= (of_any - Opening::IS_ENTRY) | (of_all & Opening::IS_ENTRY);
            opening.set(Opening::MAY_BE_ENTRY, (of_any - opening).contains(Opening::IS_ENTRY));
        }
        self.passage.table.set_note(cohort.word, self.keeper, opening.bits());
        opening
    }

    fn opening_of(&self, written: &str) -> Opening {
        let fst = self.phrases.as_fst();
        let mut opening = Opening::empty();
        let word = folded(written, self.casing);
        let ways = spellings(&word).chain(in_capitals(written));
        for node in ways.filter_map(|spelling| follow(fst, fst.root(), spelling)) {
            let goes_on_spaced = node.find_input(b' ').is_some();
            // Between two letters of ASCII only a clitic begins, and a word with one is always spelt out.
            let may_begin_token =
                |byte: u8| !(byte.is_ascii_alphabetic() && word.ends_with(|last: char| last.is_ascii_alphabetic()));
            let goes_on_attached = node.transitions().any(|way| way.inp != b' ' && may_begin_token(way.inp));
            for (flag, is_so) in [
                (Opening::IS_ENTRY, node.is_final()),
                (Opening::GOES_ON_SPACED, goes_on_spaced),
                (Opening::GOES_ON_ATTACHED, goes_on_attached),
            ] {
                opening |= if is_so { flag } else { Opening::empty() };
            }
        }
        opening
    }

    fn longest(&self, cohorts: &[Cohort]) -> usize {
        let fst = self.phrases.as_fst();
        let mut nodes = vec![fst.root()];
        let mut best = 0;
        for (index, cohort) in cohorts.iter().enumerate() {
            let previous = index.checked_sub(1).map(|before| &cohorts[before]);
            let gap = previous
                .and_then(|before| self.passage.text.get(before.end as usize..cohort.start as usize))
                .unwrap_or("");
            if gap.contains(['\n', '\r', '\0']) && previous.is_some_and(Cohort::ends_sentence) {
                break;
            }
            let form = folded(self.passage.form(cohort), self.casing);
            let has_lemma = self.list.is_by_lemma && cohort.row.has_other_lemma();
            let lemma: Option<Cow<str>> =
                has_lemma.then(|| folded(&self.passage.lemma(cohort), self.casing).into_owned().into());
            let words = || {
                let of_lemma = lemma.iter().filter(|&lemma| *lemma != form).flat_map(|lemma| spellings(lemma));
                spellings(&form).chain(in_capitals(self.passage.form(cohort))).chain(of_lemma)
            };
            let spaced =
                nodes.iter().filter_map(|&node| if gap.is_empty() { Some(node) } else { follow(fst, node, " ") });
            nodes = spaced.flat_map(|node| words().filter_map(move |word| follow(fst, node, word))).collect();
            if nodes.is_empty() {
                break;
            }
            if nodes.iter().any(Node::is_final) && !cohorts.get(index + 1).is_some_and(|next| next.is(Traits::CLITIC)) {
                best = index + 1;
            }
        }
        best
    }
}

/// The word itself if it is all in capitals, since a list may have it so.
fn in_capitals(word: &str) -> Option<&str> {
    Some(word).filter(|word| word.starts_with(char::is_uppercase) && !word.contains(char::is_lowercase))
}

/// Lists often have an elided word, such as `l'`, without its apostrophe.
fn spellings(folded: &str) -> impl Iterator<Item = &str> {
    [folded].into_iter().chain(folded.strip_suffix('\'').filter(|bare| !bare.is_empty()))
}
