//! Cuts a text at Unicode's word boundaries, as far as the model's entries agree.
//!
//! It goes through the text a window at a time. Most atoms are certain to be tokens, and those go straight through.

use std::ops::Range;

use super::atoms::Atoms;
use super::entries::ModelEntries;
use super::lines::{LineEnds, end_sentence_at_line_end};
use super::phrases::{join_numbered_abbreviations, join_phrases};
use super::pieces::LONGEST_NAME;
use super::runs::Runs;
use crate::Error;
use crate::support::selection::Selection;
use crate::text::cohort::Cohort;
use crate::text::words::{Batch, Followers, Reader, Traits, WordTable};

/// The atoms of about this much text stay in the nearest cache between the passes over them.
const WINDOW_BYTES: usize = 2048;

pub struct UnicodeCutter<'m> {
    pub entries: ModelEntries<'m>,
    runs: Runs,
    /// Those of the current window, and their likely entries.
    atoms: Atoms,
    batch: Batch,
    selection: Selection,
}

/// The text that is being cut.
#[derive(Clone, Copy)]
struct Input<'t> {
    text: &'t str,
    line_ends: LineEnds,
}

fn next_blank(text: &[u8], from: usize) -> usize {
    from + text[from..].iter().take_while(|&&byte| byte > b' ').count()
}

/// The first place from which an address could begin, since no blank parts it from an `@` or a `/` near it.
fn next_address(text: &[u8], within: Range<usize>) -> usize {
    let Some(found) = memchr::memchr2(b'@', b'/', &text[within.clone()]) else { return usize::MAX };
    let mark = within.start + found;
    mark - text[..mark].iter().rev().take(LONGEST_NAME + 1).take_while(|&&byte| byte > b' ').count()
}

impl<'m> UnicodeCutter<'m> {
    pub fn new(entries: ModelEntries<'m>) -> Self {
        let (runs, atoms, batch, selection) = Default::default();
        UnicodeCutter { entries, runs, atoms, batch, selection }
    }

    /// Adds the tokens of `text`. Only line ends end sentences yet.
    pub fn cut(
        &mut self,
        reader: &mut Reader,
        text: &str,
        line_ends: LineEnds,
        cohorts: &mut Vec<Cohort>,
    ) -> Result<(), Error> {
        let mut start = 0;
        while start < text.len() {
            let end = next_blank(text.as_bytes(), text.len().min(start + WINDOW_BYTES));
            self.atoms.find(text.as_bytes(), start..end);
            self.batch.locate(reader.table.map.view(), text.as_bytes(), self.atoms.starts(), self.atoms.ends());
            self.add_window(reader, Input { text, line_ends }, start..end, cohorts)?;
            start = end;
        }
        self.join_over_spaces(reader, text, cohorts)
    }

    fn join_over_spaces(&mut self, reader: &mut Reader, text: &str, cohorts: &mut Vec<Cohort>) -> Result<(), Error> {
        if self.entries.has_phrases {
            join_phrases(&mut self.entries, reader, &mut self.selection, text, cohorts)?;
        }
        if !self.entries.rules.before_numbers.is_empty() {
            join_numbered_abbreviations(&mut self.entries, reader, &mut self.selection, text, cohorts)?;
        }
        Ok(())
    }

    fn add_window(
        &mut self,
        reader: &mut Reader,
        input: Input,
        window: Range<usize>,
        cohorts: &mut Vec<Cohort>,
    ) -> Result<(), Error> {
        let bytes = input.text.as_bytes();
        let mut index = 0;
        let mut rest = window;
        loop {
            let address = next_address(bytes, rest.clone());
            let limit = self.atoms.starts().partition_point(|&start| (start as usize) < address);
            while index < limit {
                index = self.add_certain_atoms(&reader.table, input, index..limit, cohorts);
                if index < limit {
                    index = self.add_doubtful_atom(reader, input, index, cohorts)?;
                }
            }
            if index == self.atoms.starts().len() {
                return Ok(());
            }
            // Unless a run that began before the address has taken it in.
            if index == limit {
                index = self.add_rest_of_run(reader, input.text, index, cohorts)?;
            }
            rest.start = self.atoms.ends()[index - 1] as usize;
        }
    }

    /// Adds some atoms, and returns the index of the first that is new or in doubt. This is the hottest loop.
    #[inline(never)]
    fn add_certain_atoms(
        &self,
        table: &WordTable,
        input: Input,
        atoms: Range<usize>,
        cohorts: &mut Vec<Cohort>,
    ) -> usize {
        let view = table.map.view();
        let text = input.text.as_bytes();
        let places = self.atoms.starts()[atoms.clone()].iter().zip(&self.atoms.ends()[atoms.clone()]);
        let words = self.batch.keys[atoms.clone()].iter().zip(&self.batch.entries[atoms.clone()]);
        for (index, ((&start, &end), (&key, &word))) in places.zip(words).enumerate() {
            let (outline, row) = WordTable::outline_and_row(view, word);
            if !(view.has_key(word, key) & outline.certain.meets(Followers::at(text, end as usize))) {
                return atoms.start + index;
            }
            if outline.traits.contains(Traits::LINE_END) {
                end_sentence_at_line_end(cohorts, text, start as usize, input.line_ends, self.entries.rules);
            } else {
                cohorts.push(Cohort::new(start as usize..end as usize, word, row, outline.traits));
            }
        }
        atoms.end
    }

    /// Adds the atom at `index` if a closer look shows that it is a token, and else the rest of its run. Returns the index
    /// of the next.
    fn add_doubtful_atom(
        &mut self,
        reader: &mut Reader,
        input: Input,
        index: usize,
        cohorts: &mut Vec<Cohort>,
    ) -> Result<usize, Error> {
        let Input { text, line_ends } = input;
        let range = self.atoms.starts()[index] as usize..self.atoms.ends()[index] as usize;
        let form = &text[range.clone()];
        let follower = Followers::at(text.as_bytes(), range.end);
        if form.as_bytes()[0] > b' ' && !follower.meets(Followers::ALL.without(Followers::OTHER)) {
            return self.add_rest_of_run(reader, text, index, cohorts);
        }
        let word = reader.word(form);
        let outline = self.entries.outline(reader, word, form)?;
        if outline.traits.contains(Traits::LINE_END) {
            end_sentence_at_line_end(cohorts, text.as_bytes(), range.start, line_ends, self.entries.rules);
        } else if outline.certain.meets(follower) {
            cohorts.push(Cohort::new(range, word, reader.table.row_of(word), outline.traits));
        } else {
            return self.add_rest_of_run(reader, text, index, cohorts);
        }
        Ok(index + 1)
    }

    /// From the atom at `index` to the next blank. Returns the index of the atom after that.
    fn add_rest_of_run(
        &mut self,
        reader: &mut Reader,
        text: &str,
        index: usize,
        cohorts: &mut Vec<Cohort>,
    ) -> Result<usize, Error> {
        let start = self.atoms.starts()[index] as usize;
        let end = next_blank(text.as_bytes(), start);
        self.add_runs(reader, text, start..end, cohorts)?;
        Ok(index + self.atoms.starts()[index..].iter().take_while(|&&start| (start as usize) < end).count())
    }

    /// `stretch` has no blank of ASCII, but may have others.
    fn add_runs(
        &mut self,
        reader: &mut Reader,
        text: &str,
        stretch: Range<usize>,
        cohorts: &mut Vec<Cohort>,
    ) -> Result<(), Error> {
        for run in text[stretch].split_whitespace() {
            let start = run.as_ptr().addr() - text.as_ptr().addr();
            self.runs.add(&mut self.entries, reader, text, start..start + run.len(), cohorts)?;
        }
        Ok(())
    }
}

#[cfg(all(test, feature = "compiler"))]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::text::words::{Cases, TagSymbols};
    use crate::{Compiler, Model};

    /// With every run cut by the definition.
    fn by_runs(cutter: &mut UnicodeCutter, reader: &mut Reader, text: &str) -> Vec<Cohort> {
        let mut cohorts = Vec::new();
        let mut start = 0;
        while start < text.len() {
            let end = next_blank(text.as_bytes(), start);
            cutter.add_runs(reader, text, start..end, &mut cohorts).unwrap();
            if let Some(b'\n' | b'\r' | 0) = text.as_bytes().get(end) {
                end_sentence_at_line_end(&mut cohorts, text.as_bytes(), end, LineEnds::Likely, cutter.entries.rules);
            }
            start = end + 1;
        }
        cutter.join_over_spaces(reader, text, &mut cohorts).unwrap();
        cohorts
    }

    #[test]
    fn the_short_cut_changes_no_token() {
        let compile = |sources: &[(&str, &str)]| {
            let compiler = sources.iter().fold(Compiler::new(), |compiler, &(name, text)| compiler.source(name, text));
            compiler.compile([sources[0].0]).unwrap().model
        };
        let grammar = compile(&[("a.regex", r#"{a b} | {dr.} | {a(b} | {(a} | {ё-1} | "e,(" b | {ד"ר} | "dr" %! ;"#)]);
        let dictionary =
            compile(&[("a.dic", "3\nb-a\ne\u{301}.\nb!"), ("a.aff", "SET UTF-8\nICONV 2\nICONV ё b\nICONV * !")]);
        let bits = "a b e A Dr dr e.g www mailto: http:// anti cannot n't tis 1 555 2026 é ё Ё ד ר 中 \u{301} \u{A0} ’ … \
                    . . , ; : ' \" - - ( ) * ! _ @ # & fig s / % + < \u{7F} \t \n \r \0";
        let bits: Vec<&str> = bits.split(' ').chain([" "; 8]).collect();
        let mut random = fastrand::Rng::with_seed(1);
        for model in [Model::load("en").unwrap(), grammar, dictionary] {
            let table = WordTable::new(Arc::new(TagSymbols::new(model.symbols()))).successor();
            let mut reader = Reader::new(&model, Arc::new(table), Cases::AsNeeded).unwrap();
            let mut cutter = UnicodeCutter::new(ModelEntries::new(&model, None).unwrap());
            for round in 0..15_000 {
                let length = if round % 1000 == 0 { 6000 } else { 12 };
                let text: String = (0..length).map(|_| bits[random.usize(..bits.len())]).collect();
                reader.wants_readings = round % 2 == 0;
                let mut by_short_cut = Vec::new();
                cutter.cut(&mut reader, &text, LineEnds::Likely, &mut by_short_cut).unwrap();
                let plain =
                    |cohorts: &[Cohort]| Vec::from_iter(cohorts.iter().map(|one| (one.range(), one.word, one.traits)));
                assert!(plain(&by_short_cut) == plain(&by_runs(&mut cutter, &mut reader, &text)), "{text:?}");
            }
        }
    }
}
