//! Joins and splits tokens as a trained model has learnt to.

use super::occurrence::{Occurrence, Part, Traits};
use super::vocabulary::Vocabulary;
use crate::model::learned::cutting::{Cutting, Look, Split, Window};
use crate::model::learned::weights::Hashed;
use crate::syntax::context::ContextFile;

/// What the decisions see of each word, worked out when it is first needed.
pub struct Looks<'m> {
    pub cutting: Cutting<'m>,
    by_word: Vec<Option<Look>>,
}

impl<'m> Looks<'m> {
    pub fn new(cutting: Cutting<'m>) -> Self {
        Looks { cutting, by_word: Vec::new() }
    }

    /// With the token at `index` second. It sees nothing beyond a line end that ends a sentence.
    pub fn window<Note: Default>(&mut self, text: &str, tokens: &[Occurrence<Note>], index: usize) -> Window {
        let follows = |index: usize| index > 0 && index < tokens.len() && !tokens[index - 1].ends_sentence;
        let are_there = [follows(index), true, follows(index + 1), follows(index + 1) && follows(index + 2)];
        let mut window = Window { looks: [Look::default(); 4], are_spaced: [true; 3] };
        for place in (0..4).filter(|&place| are_there[place]) {
            let token = &tokens[index + place - 1];
            if self.by_word.len() <= token.word.index() {
                self.by_word.resize(token.word.index() + 1, None);
            }
            window.looks[place] =
                *self.by_word[token.word.index()].get_or_insert_with(|| self.cutting.look_of(token.form(text)));
            if place < 3 && are_there[place + 1] {
                window.are_spaced[place] = token.end < tokens[index + place].start;
            }
        }
        window
    }
}

/// Whether there is a rule for a word.
#[derive(Clone, Copy)]
enum Proposal {
    NotYetKnown,
    Nothing,
    /// Its place in `Recutter::splits`.
    Split(u32),
}

pub struct Recutter<'m> {
    looks: Looks<'m>,
    weights: Hashed<'m>,
    by_word: Vec<Proposal>,
    splits: Vec<Split>,
}

impl<'m> Recutter<'m> {
    pub fn new(cutting: Cutting<'m>, weights: Hashed<'m>) -> Self {
        Recutter { looks: Looks::new(cutting), weights, by_word: Vec::new(), splits: Vec::new() }
    }

    pub fn bytes(&self) -> usize {
        const BYTES_A_SPLIT: usize = 150;
        size_of_val(&self.looks.by_word[..]) + size_of_val(&self.by_word[..]) + BYTES_A_SPLIT * self.splits.len()
    }

    pub fn recut<Note: Copy + Default>(
        &mut self,
        text: &str,
        tokens: &mut Vec<Occurrence<Note>>,
        vocabulary: &mut Vocabulary<Note>,
        rules: &ContextFile,
    ) {
        let mut token_of = |start: usize, end: usize, form: &str| {
            Occurrence::new(start..end, vocabulary.word(form), Traits::of(form, rules))
        };
        let mut joined = Vec::with_capacity(tokens.len());
        let mut first = 0;
        for (index, &last) in tokens.iter().enumerate() {
            if !self.joins_next(text, tokens, index) {
                let start = tokens[first].start;
                let whole = if first == index { last } else { token_of(start, last.end, &text[start..last.end]) };
                joined.push(Occurrence { ends_sentence: last.ends_sentence, ..whole });
                first = index + 1;
            }
        }
        tokens.clear();
        for (index, &token) in joined.iter().enumerate() {
            let Some(split) = self.split_of(text, &joined, index) else {
                tokens.push(token);
                continue;
            };
            let mut start = token.start;
            for (number, word) in split.words.iter().enumerate() {
                let (end, part) = match (split.is_multiword, number) {
                    (false, _) => (start + word.len(), Part::Whole),
                    (true, 0) => (token.end, Part::First),
                    (true, _) => (token.end, Part::Later((token.end - token.start) as u16)),
                };
                let mut next = token_of(start, end, word);
                next.traits.is_clitic = number > 0 && (split.is_multiword || next.traits.is_word);
                tokens.push(Occurrence {
                    part,
                    ends_sentence: token.ends_sentence && number + 1 == split.words.len(),
                    ..next
                });
                start = end;
            }
        }
    }

    fn joins_next<Note: Default>(&mut self, text: &str, tokens: &[Occurrence<Note>], index: usize) -> bool {
        let [token, next, ..] = &tokens[index..] else { return false };
        let is_near = token.end == next.start
            || (text.as_bytes()[next.start].is_ascii_digit()
                && matches!(&text[token.end..next.start], " " | "\u{A0}" | "\u{202F}"));
        if !is_near || token.ends_sentence {
            return false;
        }
        let window = self.looks.window(text, tokens, index);
        let mut score = 0;
        window.join_features(|feature| score += self.weights.get(feature));
        window.may_join() && score > 0
    }

    fn split_of<Note: Default>(&mut self, text: &str, tokens: &[Occurrence<Note>], index: usize) -> Option<&Split> {
        const LONGEST_TOKEN: usize = 200;
        let token = &tokens[index];
        if self.by_word.len() <= token.word.index() {
            self.by_word.resize(token.word.index() + 1, Proposal::NotYetKnown);
        }
        let proposal = &mut self.by_word[token.word.index()];
        if let Proposal::NotYetKnown = proposal {
            let split = Some(token.form(text))
                .filter(|form| form.len() <= LONGEST_TOKEN)
                .and_then(|form| self.looks.cutting.split_of(form));
            *proposal = if split.is_some() { Proposal::Split(self.splits.len() as u32) } else { Proposal::Nothing };
            self.splits.extend(split);
        }
        let Proposal::Split(number) = *proposal else { return None };
        let split = &self.splits[number as usize];
        let mut score = 0;
        self.looks.window(text, tokens, index).split_features(split, |feature| score += self.weights.get(feature));
        (score > 0).then_some(split)
    }
}
