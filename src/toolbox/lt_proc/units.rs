//! Generation and lexical transfer. Each `^unit$` is looked up by itself, and all else passes through.

use std::io::{BufRead, Write};

use hashbrown::HashMap;

use super::input::{Input, StreamError, push_escaped};
use super::machine::{Capitals, Machine};

/// What has been printed for so many units is remembered.
const MOST_REMEMBERED: usize = 1 << 17;

/// What shows that a unit has no form.
#[derive(Clone, Copy, PartialEq)]
pub enum Marks {
    None,
    /// `#`, `*` or `@` before the lemma.
    OnLemma,
    /// The same, and the tags stay.
    OnAnalysis,
}

#[derive(Clone, Copy)]
enum Piece<'a> {
    Letter(char),
    Tag(&'a str),
}

fn pieces(mut unit: &str) -> Vec<Piece<'_>> {
    let mut pieces = Vec::new();
    while !unit.is_empty() {
        if let Some(end) = unit.starts_with('<').then(|| unit.find('>')).flatten() {
            pieces.push(Piece::Tag(&unit[..=end]));
            unit = &unit[end + 1..];
        } else {
            let mut letters = unit.strip_prefix('\\').unwrap_or(unit).chars();
            pieces.extend(letters.next().map(Piece::Letter));
            unit = letters.as_str();
        }
    }
    pieces
}

fn read(machine: &mut Machine, piece: Piece) {
    match piece {
        Piece::Letter(letter) => machine.read_letter(letter),
        Piece::Tag(name) => machine.read_tag(name),
    }
}

fn spell(pieces: &[Piece], text: &mut String) {
    for piece in pieces {
        match *piece {
            Piece::Letter(letter) => push_escaped(letter, text),
            Piece::Tag(name) => *text += name,
        }
    }
}

/// By the first two letters.
fn capitals_of(pieces: &[Piece]) -> Capitals {
    let is_capital = |index| matches!(pieces.get(index), Some(Piece::Letter(letter)) if letter.is_uppercase());
    Capitals { first: is_capital(0), all: is_capital(1) }
}

fn for_each_unit(
    machine: &mut Machine,
    input: impl BufRead,
    output: &mut impl Write,
    answer: impl Fn(&mut Machine, &[Piece], &mut String),
) -> Result<(), StreamError> {
    let mut input = Input::new(input);
    let mut answers: HashMap<String, String> = HashMap::new();
    let (mut text, mut unit) = (String::new(), String::new());
    while let Some(letter) = input.next()? {
        text.clear();
        match letter {
            '\\' => text.extend([letter, input.escaped()?]),
            '[' => input.copy_blank(&mut text)?,
            '^' => {
                unit.clear();
                input.copy_through('$', &mut unit)?;
                if let Some(known) = answers.get(&unit) {
                    text += known;
                } else {
                    machine.restart();
                    answer(machine, &pieces(unit[..unit.len() - 1].trim_start()), &mut text);
                    if answers.len() >= MOST_REMEMBERED {
                        answers.clear();
                    }
                    answers.insert(unit.clone(), text.clone());
                }
            }
            _ => text.push(letter),
        }
        output.write_all(text.as_bytes()).map_err(StreamError::Write)?;
        if letter == '\0' {
            output.flush().map_err(StreamError::Write)?;
        }
    }
    let null = &[0][..usize::from(machine.settings.ends_with_null)];
    output.write_all(null).and_then(|()| output.flush()).map_err(StreamError::Write)
}

/// Each unit gives way to its forms.
pub fn generate(
    machine: &mut Machine,
    marks: Marks,
    input: impl BufRead,
    output: &mut impl Write,
) -> Result<(), StreamError> {
    for_each_unit(machine, input, output, |machine, unit, text| write_forms(machine, marks, unit, text))
}

fn write_forms(machine: &mut Machine, marks: Marks, unit: &[Piece], text: &mut String) {
    // As lt-proc does, this escapes the brackets of the tags that stay.
    let plain = |pieces: &[Piece], keeps_tags: bool, text: &mut String| {
        for piece in pieces.iter().take_while(|piece| keeps_tags || matches!(piece, Piece::Letter(_))) {
            match *piece {
                Piece::Letter(letter) => push_escaped(letter, text),
                Piece::Tag(name) => name.chars().for_each(|letter| push_escaped(letter, text)),
            }
        }
    };
    let after_mark = usize::from(marks == Marks::None);
    // Earlier stages mark the words that they did not know, and `=` one that is to be checked.
    match unit {
        [] => {}
        [Piece::Letter('='), rest @ ..] => {
            text.push('=');
            write_forms(machine, marks, rest, text);
        }
        [Piece::Letter('*' | '%'), ..] => plain(&unit[after_mark..], true, text),
        [Piece::Letter('@'), ..] => plain(&unit[after_mark..], marks == Marks::OnAnalysis, text),
        _ => {
            unit.iter().for_each(|&piece| read(machine, piece));
            let (mut finals, mut forms) = (Vec::new(), String::new());
            machine.whole_words(&mut finals);
            let capitals = if machine.settings.dictionary_case { Capitals::default() } else { capitals_of(unit) };
            machine.write(&mut finals, capitals, "", &mut forms);
            match forms.strip_prefix('/') {
                Some(forms) => *text += forms,
                None => {
                    text.extend((marks != Marks::None).then_some('#'));
                    plain(unit, marks == Marks::OnAnalysis, text);
                }
            }
        }
    }
}

/// Each unit gains its translations. The tags that an entry leaves unread go after those.
pub fn transfer(
    machine: &mut Machine,
    marks: Marks,
    input: impl BufRead,
    output: &mut impl Write,
) -> Result<(), StreamError> {
    for_each_unit(machine, input, output, |machine, unit, text| {
        text.push('^');
        spell(unit, text);
        if let [Piece::Letter('*'), ..] = unit {
            text.push('/');
            spell(&unit[usize::from(marks == Marks::None)..], text);
        } else if !write_translations(machine, unit, text) {
            *text += if marks == Marks::OnAnalysis { "/#" } else { "/@" };
            spell(unit, text);
        }
        text.push('$');
    })
}

/// Returns whether there are any.
fn write_translations(machine: &mut Machine, unit: &[Piece], text: &mut String) -> bool {
    let (mut finals, mut unread) = (Vec::new(), String::new());
    for &piece in unit {
        read(machine, piece);
        match piece {
            _ if machine.final_kind().is_some() => {
                machine.whole_words(&mut finals);
                unread.clear();
            }
            Piece::Tag(name) => unread += name,
            Piece::Letter(_) if machine.paths.is_empty() => finals.clear(),
            Piece::Letter(_) => {}
        }
    }
    // A unit without tags must match whole.
    if unit.iter().all(|piece| matches!(piece, Piece::Letter(_))) {
        machine.whole_words(&mut finals);
    }
    machine.write(&mut finals, capitals_of(unit), &unread, text);
    !finals.is_empty()
}
