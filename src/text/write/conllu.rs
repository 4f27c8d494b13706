//! CoNLL-U, as the validator of Universal Dependencies wants it.
//!
//! The columns of the syntax are left empty. Where the input is CoNLL-U itself, only lemmas and tags change.

use std::io::Write;

use super::blocks::{push_if, push_number, push_start, push_word};
use super::columns::or_blank;
use super::tag_texts::{TagTexts, Tagged};
use super::writer::{Id, Origin, Printed, Writer};
use crate::support::conllu::{Columns, NO_SPACE, columns_of};
use crate::support::lines::{lines, offset_in};
use crate::text::cohort::{Cohort, Passage};

/// What is put in the last column of a word that the model guessed, or lacks.
const GUESSED: &str = "Guess=Yes";
const UNKNOWN: &str = "Unknown=Yes";

#[derive(Default)]
pub struct ConlluWriter {
    /// The columns after the lemma; the variant is for a token that no space follows.
    tags: TagTexts,
}

impl Writer for ConlluWriter {
    fn write(&mut self, passage: Passage, origin: &Origin, output: &mut Printed) {
        if origin.is_tokenized && lines(passage.text).any(|line| columns_of(line).is_some()) {
            return annotate(passage, origin, output);
        }
        self.tags.begin(passage.table);
        origin.by_sentence(passage, |sentence, id| {
            passage.expect_rows(sentence.iter());
            write_sentence_id(id, output);
            write_text(passage, sentence, &mut output.bytes);
            self.write_rows(passage, sentence, &mut output.bytes);
            output.bytes.push(b'\n');
        });
    }
}

/// `id` is that of the record which the sentence comes from.
fn write_sentence_id(id: Option<&Id>, output: &mut Printed) {
    output.bytes.extend_from_slice(b"# sent_id = ");
    output.serials.push(output.bytes.len());
    output.bytes.push(b'\n');
    if let Some(id) = id {
        let _ = writeln!(output.bytes, "# id = {}", id.text);
    }
}

#[inline(always)]
fn is_spaced(passage: Passage, cohort: &Cohort) -> bool {
    match passage.text.as_bytes().get(cohort.end as usize) {
        Some(&next) if next.is_ascii() => next <= b' ',
        _ => passage.text[cohort.end as usize..].chars().next().is_none_or(char::is_whitespace),
    }
}

#[inline]
fn write_text(passage: Passage, sentence: &[Cohort], output: &mut Vec<u8>) {
    output.extend_from_slice(b"# text =");
    let mut needs_space = true;
    for cohort in sentence.iter().filter(|cohort| !cohort.is_later_part()) {
        push_if(needs_space, b' ', output);
        push_start::<16>(&passage.text.as_bytes()[cohort.start as usize..], cohort.range().len(), output);
        needs_space = is_spaced(passage, cohort);
    }
    output.push(b'\n');
}

impl ConlluWriter {
    #[inline]
    fn write_rows(&mut self, passage: Passage, sentence: &[Cohort], output: &mut Vec<u8>) {
        for (index, cohort) in sentence.iter().enumerate() {
            if cohort.part != 0 && !cohort.is_later_part() {
                write_range(passage, sentence, index, output);
            }
            let row = passage.row(cohort);
            let reading = &row.readings[usize::from(cohort.choice)];
            push_number(index + 1, output);
            output.push(b'\t');
            push_word(passage.onward(cohort), output);
            output.push(b'\t');
            let lemma_start = output.len();
            passage.write_lemma(cohort, row, reading, output);
            let lemma = &output[lemma_start..];
            if lemma.first().zip(lemma.last()).is_none_or(|(&first, &last)| first.min(last) <= b' ') {
                output.truncate(lemma_start);
                output.extend_from_slice(or_blank(passage.lemma(cohort).trim()).as_bytes());
            }
            let lacks_space = !is_spaced(passage, cohort) & (cohort.part == 0);
            self.tags.write(passage.table, (row, reading), lacks_space, output, |tagged, text| {
                let mut tags = TagColumns::of(tagged);
                tags.misc.extend(lacks_space.then_some(NO_SPACE));
                let [xpos, feats, misc] = [&tags.xpos, &tags.feats, &tags.misc].map(|tags| cell(tags));
                let _ = writeln!(text, "\t{}\t{xpos}\t{feats}\t_\t_\t_\t{misc}", tagged.tags.universal_pos);
            });
        }
    }
}

/// The row of the multiword token whose first word has this index.
#[cold]
fn write_range(passage: Passage, sentence: &[Cohort], index: usize, output: &mut Vec<u8>) {
    let first = &sentence[index];
    let last = index + 1 + sentence[index + 1..].iter().take_while(|next| next.is_later_part()).count();
    let spacing = if is_spaced(passage, first) { "_" } else { NO_SPACE };
    let _ = writeln!(output, "{}-{last}\t{}{}\t{spacing}", index + 1, &passage.text[first.range()], "\t_".repeat(7));
}

/// Writes a sentence of CoNLL-U again, with its comments, ranges, empty nodes, syntax and spacing as they were.
fn annotate(passage: Passage, origin: &Origin, output: &mut Printed) {
    let text = passage.text;
    let has_comment = |name: &str| {
        let mut comments = lines(text).filter_map(|line| line.strip_prefix('#')?.split_once('='));
        comments.any(|(own_name, _)| own_name.trim() == name)
    };
    let mut has_rows = false;
    let mut cohorts = passage.cohorts.list.iter().peekable();
    for line in lines(text).filter(|line| !line.trim_ascii().is_empty()) {
        if !has_rows && !line.starts_with('#') {
            has_rows = true;
            if !has_comment("sent_id") {
                write_sentence_id(origin.id_at(origin.line).as_deref(), output);
            }
            if !has_comment("text") {
                let _ = writeln!(output.bytes, "# text = {}", text_of_rows(text));
            }
        }
        let cohort = cohorts.next_if(|cohort| (cohort.start as usize) < offset_in(text, line) + line.len());
        let _ = match cohort.zip(columns_of(line)) {
            Some((cohort, columns)) => writeln!(output.bytes, "{}", annotated(passage, cohort, columns)),
            None => writeln!(output.bytes, "{line}"),
        };
    }
    output.bytes.push(b'\n');
}

/// The text that the rows of a sentence spell.
fn text_of_rows(sentence: &str) -> String {
    let mut text = String::new();
    let mut last_of_range = 0;
    for [id, form, .., misc] in lines(sentence).filter_map(columns_of) {
        match id.split_once('-') {
            Some((_, last)) => last_of_range = last.parse().unwrap_or(0),
            None if id.parse().is_ok_and(|number: usize| number > last_of_range) => {}
            None => continue,
        }
        text += form;
        text += if misc.split('|').any(|remark| remark == NO_SPACE) { "" } else { " " };
    }
    text.trim_end().to_owned()
}

fn annotated(passage: Passage, cohort: &Cohort, columns: Columns) -> String {
    let [id, form, _, _, own_xpos, _, head, relation, enhanced, own_misc] = columns;
    let tagged = Tagged::of(passage.table, passage.row(cohort), passage.chosen(cohort));
    let tags = TagColumns::of(tagged);
    let xpos = if tags.xpos.is_empty() { own_xpos.to_owned() } else { cell(&tags.xpos) };
    let kept = own_misc.split('|').filter(|remark| !["", "_", GUESSED, UNKNOWN].contains(remark));
    let misc = tags.misc.iter().copied().chain(kept).collect::<Vec<_>>().join("|");
    let (lemma, feats) = (passage.lemma(cohort), cell(&tags.feats));
    [id, form, lemma.trim(), tagged.tags.universal_pos, &xpos, &feats, head, relation, enhanced, &misc]
        .map(or_blank)
        .join("\t")
}

fn cell(tags: &[&str]) -> String {
    or_blank(&tags.join("|")).replace(' ', "_")
}

/// UPOS and FEATS take only the universal scheme, so a model's own tags go to XPOS.
#[derive(Default)]
struct TagColumns<'a> {
    xpos: Vec<&'a str>,
    feats: Vec<&'a str>,
    misc: Vec<&'a str>,
}

impl<'a> TagColumns<'a> {
    fn of(Tagged { tags, is_unknown }: Tagged<'a>) -> TagColumns<'a> {
        let mut columns = TagColumns::default();
        if &*tags.pos != tags.universal_pos && !tags.pos.is_empty() {
            columns.xpos.push(&tags.pos);
        }
        columns.misc.extend(is_unknown.then_some(UNKNOWN));
        for tag in tags.features.split_terminator('|') {
            let is_new = |name: &str| columns.feats.iter().all(|known| feature_name(known) != Some(name));
            match tag {
                GUESSED => columns.misc.push(tag),
                _ if feature_name(tag).is_some_and(is_new) => columns.feats.push(tag),
                _ => columns.xpos.push(tag),
            }
        }
        columns.feats.sort_by_key(|feature| feature.to_lowercase());
        columns
    }
}

/// `None` unless the tag has the form `Name=Value` or `Name[layer]=Value,Value`.
fn feature_name(tag: &str) -> Option<&str> {
    let (name, values) = tag.split_once('=')?;
    let is_word = |word: &str| {
        word.starts_with(|first: char| first.is_ascii_uppercase() || first.is_ascii_digit())
            && word.bytes().all(|byte| byte.is_ascii_alphanumeric())
    };
    (is_word(name.split('[').next()?) && values.split(',').all(is_word)).then_some(name)
}
