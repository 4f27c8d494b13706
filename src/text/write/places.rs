//! Where the stretches of a text stand in the marked-up source that it was taken from.

use std::ops::Range;

/// A stretch of the text, and what the source has for it.
#[derive(Clone)]
pub struct Stretch {
    pub text: Range<usize>,
    pub source: Range<usize>,
}

#[derive(Clone, Copy)]
pub struct Places<'a> {
    pub source: &'a str,
    /// In order. They cover the text, and none is empty in it.
    pub stretches: &'a [Stretch],
}

impl Places<'_> {
    /// Where the character begins that begins at this offset of the text.
    pub fn start(&self, offset: usize) -> usize {
        match self.stretches.get(self.stretches.partition_point(|stretch| stretch.text.end <= offset)) {
            Some(stretch) if stretch.is_copied() => stretch.source.start + (offset - stretch.text.start),
            Some(stretch) => stretch.source.start,
            None => self.source.len(),
        }
    }

    /// How much of the text comes before this offset of the source, at which a line ends.
    pub fn text_before(&self, line_end: usize) -> usize {
        let before = self.stretches.partition_point(|stretch| stretch.source.start < line_end);
        self.stretches[..before].last().map_or(0, |last| last.text.end)
    }

    /// Where the character ends that ends at this offset of the text.
    pub fn end(&self, offset: usize) -> usize {
        match self.stretches.get(self.stretches.partition_point(|stretch| stretch.text.end < offset)) {
            Some(stretch) if stretch.is_copied() => stretch.source.start + (offset - stretch.text.start),
            Some(stretch) => stretch.source.end,
            None => self.source.len(),
        }
    }
}

impl Stretch {
    fn is_copied(&self) -> bool {
        self.text.len() == self.source.len()
    }
}
