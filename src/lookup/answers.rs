//! The answers to one word, in one buffer.

use std::fmt;

/// One answer. Flag diacritics are not part of it.
///
/// ```
/// let answers = lemmaton::Model::load("en")?.analyze("mice")?;
/// assert_eq!(answers.best().map(|answer| answer.output), Some("mouse+NOUN+Number=Plur"));
/// # Ok::<(), lemmaton::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Answer<'a> {
    /// The string on the other side.
    pub output: &'a str,
    /// The least sum of weights on a path that gives it.
    pub weight: f32,
}

#[derive(Clone, Copy)]
struct Entry {
    start: usize,
    end: usize,
    weight: f32,
}

/// The distinct answers to a word: lightest first, and in the order of their bytes where weights are equal.
///
/// ```
/// let answers = lemmaton::Model::load("en")?.analyze("leaves")?;
/// assert!(answers.len() > 1 && !answers.is_cut());
/// assert!(answers.iter().any(|answer| answer.output.starts_with("leaf+NOUN")));
/// # Ok::<(), lemmaton::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct Answers {
    pub(super) text: Vec<u8>,
    entries: Vec<Entry>,
    pub(super) is_cut: bool,
}

impl Answers {
    /// How many there are.
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// Whether the model rejects the word.
    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    /// Whether there are more than these: infinitely many, or more than the limit.
    pub fn is_cut(&self) -> bool {
        self.is_cut
    }

    /// All of them, in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Answer<'_>> {
        // Only a damaged model can write bytes that are not UTF-8.
        self.iter_bytes().map(|(bytes, weight)| Answer { output: str::from_utf8(bytes).unwrap_or("\u{FFFD}"), weight })
    }

    /// The first.
    pub fn best(&self) -> Option<Answer<'_>> {
        self.iter().next()
    }

    /// As [`Answers::iter`], with each output as its bytes, which spares checking that they are UTF-8.
    #[inline]
    pub fn iter_bytes(&self) -> impl ExactSizeIterator<Item = (&[u8], f32)> {
        self.entries.iter().map(|entry| (&self.text[entry.start..entry.end], entry.weight))
    }

    /// Whether a search that writes every path should give up.
    #[inline]
    pub(super) fn is_too_long(&self) -> bool {
        self.text.len() > 1 << 24
    }

    pub(super) fn clear(&mut self) {
        self.text.clear();
        self.entries.clear();
        self.is_cut = false;
    }

    /// Ends the answer that has been written to `text` since the last one.
    #[inline]
    pub(super) fn end_answer(&mut self, weight: f32) {
        let start = self.entries.last().map_or(0, |last| last.end);
        self.entries.push(Entry { start, end: self.text.len(), weight });
    }

    /// Sorts them, and drops the repeated ones and those past `limit`.
    #[inline]
    pub(super) fn settle(&mut self, limit: usize) {
        if self.entries.len() < 2 {
            return;
        }
        let text = |entry: &Entry| &self.text[entry.start..entry.end];
        self.entries.sort_unstable_by(|a, b| text(a).cmp(text(b)).then(a.weight.total_cmp(&b.weight)));
        self.entries.dedup_by(|a, b| text(a) == text(b));
        if !self.entries.is_sorted_by(|a, b| a.weight <= b.weight) {
            self.entries.sort_unstable_by(|a, b| a.weight.total_cmp(&b.weight).then_with(|| text(a).cmp(text(b))));
        }
        self.is_cut |= self.entries.len() > limit;
        self.entries.truncate(limit);
    }
}

impl fmt::Debug for Answers {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_list().entries(self.iter()).finish()
    }
}
