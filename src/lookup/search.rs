//! Depth-first search with an explicit stack. It notes only the numbers of the actions on its way, and writes their
//! texts once a path has reached the end of the word.

use std::ops::Range;

use super::Answers;
use super::input::Input;
use super::matcher::Ending;
use super::output::AnswerWriter;
use super::stack::Stack;
use crate::model::binary::{ACCEPT, Node, Record, Table};

/// A search gives up after this many choices, and more for each symbol.
const CHOICES: usize = 20_000;
const CHOICES_A_SYMBOL: usize = 50;
const LONG_WORD: usize = 100;
const STEPS: usize = 1_000_000;
/// A path longer than this, and more for each symbol, is probably going round a loop.
const DEPTH: usize = 120;
const DEPTH_A_SYMBOL: usize = 4;

/// More than these are worth a call to a tighter loop.
const FEW_RECORDS: usize = 8;

/// A record that is yet to be followed.
#[derive(Clone, Copy, Default)]
struct Choice {
    record: Record,
    /// In the input, after the record.
    position: u32,
    depth: u32,
    /// How much of the trail belongs to the path up to here.
    trail: u32,
}

impl Stack<Choice> {
    /// Pushes `here` with each of these records that admits the next two codes.
    #[inline(always)]
    fn push_admitting(
        &mut self,
        table: &Table,
        node: Node,
        numbers: Range<usize>,
        codes: [u32; 2],
        here: Choice,
    ) -> Option<()> {
        if numbers.len() > FEW_RECORDS {
            return self.push_from_many(table, node, numbers, codes, here);
        }
        for number in numbers {
            let record = table.record(&node, number)?;
            self.push_if(table.admits(record, codes[0], codes[1])?, Choice { record, ..here });
        }
        Some(())
    }

    /// A grammar that writes a whole lemma on its first arc has hundreds of records for a letter, and most fail.
    #[inline(never)]
    fn push_from_many(
        &mut self,
        table: &Table,
        node: Node,
        numbers: Range<usize>,
        codes: [u32; 2],
        here: Choice,
    ) -> Option<()> {
        const BATCH: usize = u64::BITS as usize;
        for start in numbers.clone().step_by(BATCH) {
            let end = numbers.end.min(start + BATCH);
            let mut bits = table.admitting(&node, start..end, codes)?;
            while bits != 0 {
                let record = table.record(&node, end - 1 - bits.trailing_zeros() as usize)?;
                self.push_if(true, Choice { record, ..here });
                bits &= bits - 1;
            }
        }
        Some(())
    }
}

struct Flags {
    values: Vec<i32>,
    /// The features that flags have set, with their earlier values. It is undone only when a flag is next met.
    trail: Vec<(usize, i32)>,
}

pub struct Search {
    choices: Stack<Choice>,
    /// The actions that led here, each with the position after it.
    path: Vec<(u32, u32)>,
    flags: Flags,
    writer: AnswerWriter,
}

impl Search {
    pub fn new(table: &Table) -> Search {
        let flags = Flags { values: vec![0; table.feature_count], trail: Vec::new() };
        Search { choices: Stack::default(), path: Vec::new(), flags, writer: AnswerWriter::default() }
    }

    /// `None` if the model is damaged.
    #[inline(never)]
    pub fn run(&mut self, table: &Table, word: &str, input: &Input, answers: &mut Answers) -> Option<Ending> {
        let symbols = &input.symbols[..];
        let max_depth = DEPTH + DEPTH_A_SYMBOL * symbols.len();
        if self.path.len() < max_depth {
            self.path.resize(max_depth, (0, 0));
        }
        // Between two choices the search reads on, so long words get fewer choices for each symbol.
        let mut budget = CHOICES.min(STEPS / symbols.len()) + CHOICES_A_SYMBOL * symbols.len().min(LONG_WORD);
        let path = &mut self.path[..max_depth];
        let choices = &mut self.choices;
        let flags = &mut self.flags;
        choices.clear();
        let mut offset = table.root;
        let mut record = Record::default();
        let mut position = 0;
        let mut depth = 0;
        let mut trail = 0;
        loop {
            // Most of a word leaves no choice, and goes through this small loop.
            while let (Some(&(code, _)), Some(step)) = (symbols.get(position), path.get_mut(depth))
                && let Some(record) = table.only_way_on(offset, code)
            {
                position += 1;
                *step = (table.action_number(record), position as u32);
                (offset, depth) = (table.target(record), depth + 1);
            }
            let mut is_stuck = true;
            if offset == ACCEPT {
                self.writer.write(table, &path[..depth], word, input, answers)?;
                budget = if answers.is_too_long() { 0 } else { budget };
            } else {
                let &[(first, _), (second, _), (third, _)] = symbols.get(position..position + 3)? else { return None };
                let node = table.node(offset)?;
                let reading = table.reading(&node, first)?;
                let here = Choice { record, position: position as u32, depth: depth as u32, trail };
                choices.push_admitting(table, node, 0..node.silent, [first, second], here)?;
                position += 1;
                if reading.end == reading.start + 1 {
                    (record, is_stuck) = (table.record(&node, reading.start)?, false);
                } else {
                    let onward = Choice { position: position as u32, ..here };
                    choices.push_admitting(table, node, reading, [second, third], onward)?;
                }
            }
            loop {
                if is_stuck {
                    let Some(choice) = choices.pop() else { return Some(Ending::Complete) };
                    let Some(remaining) = budget.checked_sub(1) else { return Some(Ending::GaveUp) };
                    (record, position, depth, trail) =
                        (choice.record, choice.position as usize, choice.depth as usize, choice.trail);
                    budget = remaining;
                }
                if !table.has_flags(table.action_number(record)) {
                    break;
                }
                if flags.pass(table, table.action_number(record), trail)? {
                    trail = flags.trail.len() as u32;
                    break;
                }
                is_stuck = true;
            }
            let Some(step) = path.get_mut(depth) else { return Some(Ending::GaveUp) };
            *step = (table.action_number(record), position as u32);
            (offset, depth) = (table.target(record), depth + 1);
        }
    }
}

impl Flags {
    #[inline(never)]
    fn pass(&mut self, table: &Table, action: u32, valid_trail: u32) -> Option<bool> {
        for (feature, value) in self.trail.drain(valid_trail as usize..).rev() {
            self.values[feature] = value;
        }
        table.run_flags(action, &mut self.values, |feature, value| self.trail.push((feature, value)))
    }
}
