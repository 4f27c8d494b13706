//! The text processor's jobs with stop words.

use super::disambiguate::Goal;
use super::processor::{Detail, TextProcessor};
use super::stop_finder::{Passage, is_listed};
use super::stop_list::StopList;
use super::token::{ReadingRef, TokenRef};
use super::tokenize::Tokenizer;
use crate::Error;
use crate::syntax::context::Capitals;

impl TextProcessor<'_> {
    /// `text` with each stop word replaced, or deleted with one space. [`StopList`] has an example.
    pub fn remove_stop_words(
        &mut self,
        text: &str,
        list: &StopList,
        replacement: Option<&str>,
    ) -> Result<String, Error> {
        self.run_stages(text, if list.is_by_lemma { Detail::Lemmas } else { Detail::Tokens })?;
        self.find_stop_words(text, list)?;
        Ok(self.stop_finder.removed(&self.tokenizer.tokens, text, replacement))
    }

    /// The lemmas of the words of `text` in lower case, without punctuation and without any form of a stop word.
    /// If `classes` names any, only those parts of speech are kept, in the model's tags or the universal ones.
    ///
    /// ```
    /// let english = lemmaton::Model::load("en")?;
    /// let list = lemmaton::StopList::of_model(&english);
    /// let mut processor = english.text_processor()?;
    /// assert_eq!(processor.terms("The mice weren't running.", list.as_ref(), &[])?, ["mouse", "run"]);
    /// assert_eq!(processor.terms("The mice weren't running.", None, &["NOUN"])?, ["mouse"]);
    /// # Ok::<(), lemmaton::Error>(())
    /// ```
    pub fn terms(&mut self, text: &str, list: Option<&StopList>, classes: &[&str]) -> Result<Vec<String>, Error> {
        self.run_stages(text, if classes.is_empty() { Detail::Lemmas } else { Detail::Tags })?;
        let mut is_stopped = vec![false; self.tokenizer.tokens.len()];
        if let Some(list) = list.map(|list| list.clone().by_lemma(true)) {
            self.find_stop_words(text, &list)?;
            for found in &self.stop_finder.found {
                is_stopped[found.clone()].fill(true);
            }
            // No text is kept here, so a word and its clitic may part.
            let Tokenizer { tokens, vocabulary, .. } = &self.tokenizer;
            let passage = Passage { text, vocabulary, store: &self.reader.store };
            for clitic in (1..tokens.len()).filter(|&index| tokens[index].traits.is_clitic) {
                for index in [clitic - 1, clitic] {
                    is_stopped[index] |= is_listed(&list, &passage, &tokens[index]);
                }
            }
        }
        let is_wanted = |reading: &ReadingRef| {
            let is_named = |class: &&str| {
                [reading.pos(), reading.universal_pos()].iter().any(|own| own.eq_ignore_ascii_case(class))
            };
            classes.is_empty() || classes.iter().any(is_named)
        };
        let words = self
            .tokens(text, Detail::Tags)
            .zip(is_stopped)
            .filter(|(token, is_stopped)| token.is_word() && !is_stopped);
        let readings = words.filter_map(|(token, _)| token.reading()).filter(is_wanted);
        Ok(readings.map(|reading| reading.lemma().replace('İ', "i").to_lowercase()).collect())
    }

    fn find_stop_words(&mut self, text: &str, list: &StopList) -> Result<(), Error> {
        let passage = Passage { text, vocabulary: &self.tokenizer.vocabulary, store: &self.reader.store };
        self.stop_finder.find(list, &self.tokenizer.tokens, &passage);
        if !list.spares_names {
            return Ok(());
        }
        let mut kept = 0;
        for index in 0..self.stop_finder.found.len() {
            let first = self.stop_finder.found[index].start;
            let has_capital = text[self.tokenizer.tokens[first].start..].starts_with(char::is_uppercase);
            if !(has_capital && self.is_name(text, first)?) {
                self.stop_finder.found.swap(kept, index);
                kept += 1;
            }
        }
        self.stop_finder.found.truncate(kept);
        Ok(())
    }

    /// Whether the token at `index`, which has a capital, is a name by its nearest neighbours.
    fn is_name(&mut self, text: &str, index: usize) -> Result<bool, Error> {
        const NEIGHBOURS: usize = 2;
        let Tokenizer { tokens, vocabulary, .. } = &mut self.tokenizer;
        let form = tokens[index].form(text);
        let is_acronym = Capitals::of(form) == Capitals::Upper;
        let begins_sentence = index == 0 || tokens[index - 1].ends_sentence || !tokens[index - 1].traits.is_word;
        if form.len() == 1 || (begins_sentence && !is_acronym) {
            return Ok(false);
        }
        let first = index.saturating_sub(NEIGHBOURS);
        let mut near = tokens[first..tokens.len().min(index + NEIGHBOURS + 1)].to_vec();
        // In a title, or where all is in capitals, a capital says nothing.
        if !near.iter().any(|token| token.form(text).starts_with(char::is_lowercase)) {
            return Ok(false);
        }
        self.reader.read_all(vocabulary, &mut near)?;
        if let Some(disambiguator) = &mut self.disambiguator {
            disambiguator.choose(&self.reader.store, &mut near, Goal::Tags);
        }
        let occurrence = &near[index - first];
        let token =
            TokenRef { text, word: vocabulary.form_of(occurrence, text), occurrence, store: Some(&self.reader.store) };
        Ok(token.reading().is_some_and(|reading| reading.universal_pos() == "PROPN"))
    }
}
