//! Depth-first search with an explicit stack. It notes only the numbers of the actions on its way, and writes their
//! texts once a path has reached the end of the word.

use super::{Answers, Input};
use crate::binary::{ACCEPT, Record, Table};

/// A search gives up after this many choices, and more for each symbol.
const CHOICES: usize = 20_000;
const CHOICES_A_SYMBOL: usize = 50;
/// A path longer than this, and more for each symbol, is probably going round a loop.
const DEPTH: usize = 120;
const DEPTH_A_SYMBOL: usize = 4;
const OUTPUT_BYTES: usize = 1 << 24;

#[derive(PartialEq)]
pub enum Ending {
    Complete,
    GaveUp,
}

/// A record that is yet to be followed.
#[derive(Clone, Copy)]
struct Choice {
    record: Record,
    /// In the input, after the record.
    position: u32,
    depth: u32,
    /// How much of the trail belongs to the path up to here.
    trail: u32,
}

pub struct Search {
    choices: Vec<Choice>,
    /// The actions that led here, each with the position after it.
    path: Vec<(u32, u32)>,
    values: Vec<i32>,
    /// The features that flags have set, with their earlier values. It is undone only when a flag is next met.
    trail: Vec<(usize, i32)>,
}

impl Search {
    pub fn new(table: &Table) -> Search {
        Search { choices: Vec::new(), path: Vec::new(), values: vec![0; table.feature_count], trail: Vec::new() }
    }

    /// `None` if the model is damaged.
    pub fn run(&mut self, table: &Table, word: &str, input: &Input, answers: &mut Answers) -> Option<Ending> {
        let symbols = &input.symbols[..];
        let max_depth = DEPTH + DEPTH_A_SYMBOL * symbols.len();
        if self.path.len() < max_depth {
            self.path.resize(max_depth, (0, 0));
        }
        let mut budget = CHOICES + CHOICES_A_SYMBOL * symbols.len();
        self.choices.clear();
        let (mut offset, mut position, mut depth, mut trail) = (table.root, 0, 0, 0);
        loop {
            let mut certain = None;
            if offset == ACCEPT {
                write_answer(table, &self.path[..depth as usize], word, input, answers)?;
                budget = if answers.text.len() > OUTPUT_BYTES { 0 } else { budget };
            } else {
                let &[(first, _), (second, _), (third, _)] = symbols.get(position as usize..position as usize + 3)?
                else {
                    return None;
                };
                let node = table.node(offset)?;
                for number in 0..node.silent {
                    let record = table.record(&node, number)?;
                    if table.admits(record, first, second)? {
                        self.choices.push(Choice { record, position, depth, trail });
                    }
                }
                let reading = table.reading(&node, first)?;
                if reading.len() == 1 {
                    certain = Some(Choice {
                        record: table.record(&node, reading.start)?,
                        position: position + 1,
                        depth,
                        trail,
                    });
                } else {
                    for number in reading {
                        let record = table.record(&node, number)?;
                        if table.admits(record, second, third)? {
                            self.choices.push(Choice { record, position: position + 1, depth, trail });
                        }
                    }
                }
            }
            loop {
                let Some(choice) = certain.take().or_else(|| self.choices.pop()) else { return Some(Ending::Complete) };
                if budget == 0 || choice.depth as usize >= max_depth {
                    return Some(Ending::GaveUp);
                }
                budget -= 1;
                let action = table.action_number(choice.record);
                trail = choice.trail;
                if table.has_flags(action) {
                    if !self.passes_flags(table, action, trail)? {
                        continue;
                    }
                    trail = self.trail.len() as u32;
                }
                self.path[choice.depth as usize] = (action, choice.position);
                (offset, position, depth) = (table.target(choice.record), choice.position, choice.depth + 1);
                break;
            }
        }
    }

    fn passes_flags(&mut self, table: &Table, action: u32, valid_trail: u32) -> Option<bool> {
        for (feature, value) in self.trail.drain(valid_trail as usize..).rev() {
            self.values[feature] = value;
        }
        table.run_flags(action, &mut self.values, |feature, value| self.trail.push((feature, value)))
    }
}

fn write_answer(table: &Table, path: &[(u32, u32)], word: &str, input: &Input, answers: &mut Answers) -> Option<()> {
    let mut weight = 0.0;
    for &(action, position) in path {
        let action = table.action(action)?;
        if action.copies_input {
            answers.text.extend_from_slice(input.text_before(word, position as usize)?);
        }
        action.write(&mut answers.text);
        weight += action.weight;
    }
    answers.end_answer(weight);
    Some(())
}
