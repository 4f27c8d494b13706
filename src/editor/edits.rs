//! Applies an editor's changes to a text, in a gap buffer.
//!
//! A change costs its own length and its distance from the one before. Editors send the changes of one message in the
//! order of the text or against it, so all of them together take linear time.

use lsp_types::{Position, TextDocumentContentChangeEvent};

#[derive(Default)]
struct Gap {
    before: Vec<char>,
    /// Last letter first.
    after: Vec<char>,
    /// Of each whole line in `before`, in units of UTF-16.
    line_lengths: Vec<u32>,
    column: u32,
}

pub fn changed(text: &str, changes: &[TextDocumentContentChangeEvent]) -> String {
    let whole = |text: &str| Gap { after: text.chars().rev().collect(), ..Gap::default() };
    let mut gap = whole(text);
    for change in changes {
        let Some(range) = change.range else {
            gap = whole(&change.text);
            continue;
        };
        gap.seek(range.end);
        let end = gap.before.len();
        gap.seek(range.start);
        gap.after.truncate(gap.after.len() - end.saturating_sub(gap.before.len()));
        change.text.chars().for_each(|letter| gap.push(letter));
    }
    gap.before.iter().chain(gap.after.iter().rev()).collect()
}

impl Gap {
    fn position(&self) -> Position {
        Position::new(self.line_lengths.len() as u32, self.column)
    }

    fn push(&mut self, letter: char) {
        self.before.push(letter);
        match letter {
            '\n' => self.line_lengths.push(std::mem::take(&mut self.column)),
            _ => self.column += letter.len_utf16() as u32,
        }
    }

    fn step_back(&mut self) {
        match self.before.pop().inspect(|&letter| self.after.push(letter)) {
            Some('\n') => self.column = self.line_lengths.pop().unwrap_or(0),
            Some(letter) => self.column -= letter.len_utf16() as u32,
            None => {}
        }
    }

    /// A place past the end of its line is that end.
    fn seek(&mut self, target: Position) {
        while self.position() < target
            && let Some(letter) = self.after.pop()
        {
            self.push(letter);
        }
        while self.position() > target {
            self.step_back();
        }
        if self.before.last() == Some(&'\r') && self.after.last() == Some(&'\n') {
            self.step_back();
        }
    }
}

#[cfg(test)]
mod tests {
    use lsp_types::Range;

    use super::*;
    use crate::editor::document::Document;

    #[test]
    fn changes_come_to_the_same_as_one_by_one() {
        let mut random = fastrand::Rng::with_seed(3);
        let some_text = |random: &mut fastrand::Rng, most: usize| -> String {
            (0..random.usize(..most)).map(|_| ["a", "é", "😀", "\n", "\r\n"][random.usize(..5)]).collect()
        };
        for _ in 0..300 {
            let start = some_text(&mut random, 20);
            let (mut expected, mut changes) = (start.clone(), Vec::new());
            for _ in 0..5 {
                let mut ends = [(); 2].map(|()| Position::new(random.u32(..6), random.u32(..6)));
                ends.sort();
                let (text, document) =
                    (some_text(&mut random, 4), Document::new("a".as_ref(), expected.as_str().into()));
                expected.replace_range(document.offset(ends[0])..document.offset(ends[1]), &text);
                let range = Some(Range::new(ends[0], ends[1]));
                changes.push(TextDocumentContentChangeEvent { range, range_length: None, text });
            }
            assert_eq!(changed(&start, &changes), expected);
        }
    }
}
