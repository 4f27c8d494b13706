//! Lists of stop words.

use std::sync::Arc;

use crate::Model;
use crate::support::casing::Casing;
use crate::text::forms::folded;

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
    pub(super) phrases: Arc<fst::Set<Vec<u8>>>,
    pub(crate) is_by_lemma: bool,
    /// A model's own list is of its function words, and does not mean the names that are spelt like them.
    pub(crate) spares_names: bool,
}

impl StopList {
    /// A list of these words and phrases.
    pub fn new<S: AsRef<str>>(phrases: impl IntoIterator<Item = S>) -> StopList {
        let tidy = |phrase: S| folded(phrase.as_ref(), Casing::Usual).split_whitespace().collect::<Vec<_>>().join(" ");
        let mut phrases: Vec<String> = phrases.into_iter().map(tidy).filter(|phrase| !phrase.is_empty()).collect();
        phrases.sort_unstable();
        phrases.dedup();
        StopList {
            phrases: Arc::new(fst::Set::from_iter(phrases).expect("they are sorted and distinct")),
            is_by_lemma: false,
            spares_names: false,
        }
    }

    /// The list that a model carries, if it has one. It spares names such as `US` and `May`.
    ///
    /// ```
    /// assert!(lemmaton::StopList::of_model(&lemmaton::Model::load("en")?).is_some());
    /// # Ok::<(), lemmaton::Error>(())
    /// ```
    pub fn of_model(model: &Model) -> Option<StopList> {
        Some(StopList { spares_names: true, ..StopList::parse(model.attachment("stopwords")?) })
    }

    /// The list in the text of a file. Line ends, commas, semicolons and tabs part its phrases, which may be quoted.
    /// A comment begins with `|`, or with `#` and a space.
    pub fn parse(text: &str) -> StopList {
        StopList::new(crate::syntax::stop_list::phrases(text))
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
