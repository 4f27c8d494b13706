//! Lists of stop words.

use std::sync::Arc;

use super::languages::words_of_language;
use super::phrases::Phrases;
use crate::Model;
use crate::syntax::stop_list;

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
    pub(super) phrases: Arc<Phrases>,
    pub(crate) is_by_lemma: bool,
    /// A model's own list is of its function words, and does not mean the names and nouns that are spelt like them.
    pub(crate) is_of_model: bool,
    /// Those of `phrases` that the user has added to a model's list, and that mean whatever is spelt like them.
    pub(super) added: Option<Arc<Phrases>>,
}

impl StopList {
    /// A list of these words and phrases.
    pub fn new<S: AsRef<str>>(phrases: impl IntoIterator<Item = S>) -> StopList {
        StopList { phrases: Arc::new(Phrases::new(phrases)), is_by_lemma: false, is_of_model: false, added: None }
    }

    /// The list that a model carries, or else that of its language, if there is one. It spares names such as `US` and
    /// `May`, and among terms it spares nouns such as `can`.
    ///
    /// ```
    /// assert!(lemmaton::StopList::of_model(&lemmaton::Model::load("en")?).is_some());
    /// # Ok::<(), lemmaton::Error>(())
    /// ```
    pub fn of_model(model: &Model) -> Option<StopList> {
        Some(StopList::of_model_or_empty(model)).filter(|list| !list.lacks_words_of_model())
    }

    pub(crate) fn of_model_or_empty(model: &Model) -> StopList {
        let mut list = StopList::parse(model.attachment("stopwords").unwrap_or_default());
        if list.phrases.written.is_empty()
            && let Some(language) = model.conventions().ok().and_then(|conventions| conventions.language.as_deref())
        {
            list = StopList::new(words_of_language(language));
        }
        StopList { is_of_model: true, ..list }
    }

    /// The list in the text of a file. Line ends, commas, semicolons and tabs part its phrases, which may be quoted.
    /// A comment begins with `|`, or with `#` and a space.
    pub fn parse(text: &str) -> StopList {
        StopList::new(stop_list::phrases(text))
    }

    /// This list with the phrases of another too. No name or noun is spared from those.
    ///
    /// ```
    /// let list = lemmaton::StopList::new(["the"]).also(&lemmaton::StopList::new(["cat"]));
    /// assert_eq!(list.phrases().collect::<Vec<_>>(), ["cat", "the"]);
    /// ```
    #[must_use]
    pub fn also(self, more: &StopList) -> StopList {
        let added = self.added.iter().flat_map(|added| &added.written).chain(&more.phrases.written);
        StopList {
            phrases: Arc::new(Phrases::new(self.phrases().chain(more.phrases()))),
            added: Some(Arc::new(Phrases::new(added))),
            ..self
        }
    }

    /// Its words and phrases as they were written, sorted. [`StopList::also`] has an example.
    pub fn phrases(&self) -> impl Iterator<Item = &str> {
        self.phrases.written.iter().map(String::as_str)
    }

    /// It is the same for clones of one list, and for no other list while one of those lives.
    pub(crate) fn identity(&self) -> usize {
        Arc::as_ptr(&self.phrases).addr()
    }

    /// Whether a word also matches by its lemma, so that `be` takes out `were`.
    #[must_use]
    pub fn by_lemma(self, is_by_lemma: bool) -> StopList {
        StopList { is_by_lemma, ..self }
    }

    /// Whether it should have a model's words, but that model has none.
    pub(crate) fn lacks_words_of_model(&self) -> bool {
        self.is_of_model && self.phrases.written.len() == self.added.as_ref().map_or(0, |added| added.written.len())
    }

    /// With the words of `model` in the place of another model's. The user's own stay.
    pub(crate) fn for_model(&self, model: &Model) -> StopList {
        if !self.is_of_model {
            return self.clone();
        }
        let own = StopList::of_model_or_empty(model).by_lemma(self.is_by_lemma);
        match &self.added {
            Some(added) => own.also(&StopList::new(&added.written)),
            None => own,
        }
    }
}

impl std::fmt::Debug for StopList {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.debug_struct("StopList").field("phrases", &self.phrases.written.len()).finish()
    }
}
