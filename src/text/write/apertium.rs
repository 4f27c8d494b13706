//! Writes an Apertium stream, in which a word is `^form/analysis/analysis$` and all else is a blank.

use super::blocks::push_if;
use super::writer::{Label, Origin, Printed, Writer};
use crate::Model;
use crate::support::shared_map::{EntryId, Lease};
use crate::text::cohort::{Cohort, Passage};
use crate::text::units::UnitStyle;
use crate::text::words::{Analysis, NoteKeeper, Status, Traits};

pub fn unit<'a>(word: &str, analyses: impl Iterator<Item = &'a str>, output: &mut Vec<u8>) {
    output.push(b'^');
    escaped(word, output);
    let without_analyses = output.len();
    for analysis in analyses {
        output.push(b'/');
        escaped_analysis(analysis, output);
    }
    if output.len() == without_analyses {
        output.extend(b"/*");
        escaped(word, output);
    }
    output.push(b'$');
}

/// For a surface form or a blank in an Apertium stream.
pub fn escaped(text: &str, output: &mut Vec<u8>) {
    for byte in text.bytes() {
        if matches!(byte, b'^' | b'$' | b'/' | b'\\' | b'[' | b']' | b'{' | b'}' | b'<' | b'>' | b'@') {
            output.push(b'\\');
        }
        output.push(byte);
    }
}

/// For an analysis in an Apertium stream, in which `<tag>` stays a tag.
fn escaped_analysis(mut text: &str, output: &mut Vec<u8>) {
    let is_tag = |inside: &&str| !inside.is_empty() && !inside.contains(['<', '^', '$', '/', '\\', '[', ']']);
    while let Some((before, after)) = text.split_once('<') {
        let tag = after.split_once('>').map(|(inside, _)| inside).filter(is_tag);
        let end = before.len() + tag.map_or(1, |tag| tag.len() + 2);
        let (plain, kept) = text[..end].split_at(if tag.is_some() { before.len() } else { end });
        escaped(plain, output);
        output.extend(kept.bytes());
        text = &text[end..];
    }
    escaped(text, output);
}

/// Prints every reading of each unit, and copies all else.
pub struct StreamWriter {
    model: Model,
    style: UnitStyle,
    /// If not, a known mark is a unit too.
    has_only_own_units: bool,
    /// The `serial` of a word table, and who keeps the printed units in it.
    keeper: (u64, Option<NoteKeeper>),
    lease: Lease,
}

/// Copies what lies between units.
struct Blanks<'a> {
    text: &'a str,
    copied: usize,
    /// Those that have not been written.
    superblanks: &'a [(usize, &'a str)],
}

impl<'a> Blanks<'a> {
    #[inline]
    fn next_superblank_before(&mut self, end: usize) -> Option<(usize, &'a str)> {
        self.superblanks.first().filter(|&&(at, _)| at < end)?;
        self.superblanks.split_off_first().copied()
    }

    #[inline]
    fn write_until(&mut self, end: usize, output: &mut Vec<u8>) {
        while let Some((at, superblank)) = self.next_superblank_before(end) {
            escaped(&self.text[self.copied..at], output);
            output.extend_from_slice(superblank.as_bytes());
            self.copied = at + 1;
        }
        escaped(&self.text[self.copied..end], output);
        self.copied = end;
    }

    /// The superblanks within a unit come after it.
    #[inline]
    fn pass_over(&mut self, end: usize, output: &mut Vec<u8>) {
        while let Some((_, superblank)) = self.next_superblank_before(end) {
            output.extend_from_slice(superblank.as_bytes());
        }
        self.copied = end;
    }
}

impl StreamWriter {
    pub fn new(model: Model, style: UnitStyle, has_only_own_units: bool) -> StreamWriter {
        StreamWriter { model, style, has_only_own_units, keeper: (0, None), lease: Lease::default() }
    }

    /// The word table keeps what is printed for a word whose readings are in their own order.
    #[inline]
    fn write_word(&mut self, passage: Passage, cohort: &Cohort, output: &mut Vec<u8>) {
        let table = passage.table;
        let keeper = self.keeper.1.filter(|_| cohort.choice == 0);
        if let Some(printed) = table.note(cohort.word, keeper) {
            return table.map.copy_bytes(EntryId(printed), output);
        }
        let start = output.len();
        unit(passage.form(cohort), self.analyses(passage, cohort).iter().map(String::as_str), output);
        if let Some(printed) = keeper.and_then(|_| table.map.add_bytes(&output[start..], &mut self.lease)) {
            table.set_note(cohort.word, keeper, printed.0);
        }
    }

    /// A multiword token is one unit, whose analyses have a `+` between those of its words.
    fn write_contraction(&self, passage: Passage, words: &[Cohort], output: &mut Vec<u8>) {
        const MOST_COMBINATIONS: usize = 200;
        let mut analyses = self.analyses(passage, &words[0]);
        for word in &words[1..] {
            let own = self.analyses(passage, word);
            let combinations = analyses.iter().flat_map(|before| own.iter().map(move |own| format!("{before}+{own}")));
            analyses = combinations.take(MOST_COMBINATIONS).collect();
        }
        unit(&passage.text[words[0].range()], analyses.iter().map(String::as_str), output);
    }

    fn analyses(&self, passage: Passage, cohort: &Cohort) -> Vec<String> {
        let Ok(conventions) = self.model.conventions() else { return Vec::new() };
        let row = passage.row(cohort);
        let texts = Vec::from_iter(
            cohort.chosen_first(row).map(|place| (passage.analysis(cohort, place), &row.readings[place])),
        );
        let found =
            texts.iter().map(|(text, reading)| Analysis { text, weight: reading.weight, is_folded: reading.is_folded });
        self.style.analyses(passage.form(cohort), found, conventions, false)
    }
}

impl Writer for StreamWriter {
    fn write(&mut self, passage: Passage, origin: &Origin, output: &mut Printed) {
        let output = &mut output.bytes;
        if self.keeper.0 != passage.table.map.serial {
            let keeper = passage.table.note_keeper(format!("{:?}", self.style).as_bytes(), &mut self.lease);
            self.keeper = (passage.table.map.serial, keeper);
        }
        if let Label::Record(id) = origin.label {
            output.push(b'[');
            escaped(&id.text, output);
            output.push(b']');
        }
        let mut blanks = Blanks { text: passage.text, copied: 0, superblanks: origin.superblanks };
        for words in passage.cohorts.list.chunk_by(|_, next| next.is_later_part()) {
            let cohort = &words[0];
            if !cohort.is(Traits::UNIT) && (self.has_only_own_units || passage.row(cohort).status == Status::Unknown) {
                continue;
            }
            blanks.write_until(cohort.start as usize, output);
            push_if(cohort.is(Traits::SPACE_BEFORE), b' ', output);
            match words {
                [only] => self.write_word(passage, only, output),
                _ => self.write_contraction(passage, words, output),
            }
            blanks.pass_over(cohort.end as usize, output);
            push_if(cohort.is(Traits::SPACE_AFTER), b' ', output);
        }
        blanks.write_until(passage.text.len(), output);
        push_if(origin.is_record, b'\n', output);
    }
}
