//! A place in a table, and the steps that lead on from it.
//!
//! Every walk of a table but `Search` goes through a `Walker`, so none of them decodes a record or runs a flag itself.
//! Each method gives `None` where the table is damaged.

use std::ops::Range;

use crate::model::binary::{ACCEPT, END, Node, Record, Table};
use crate::support::interner::SliceInterner;

/// Past so many, the next walk begins with none.
const MOST_FLAG_STATES: u32 = 10_000;
const REMEMBERED_FLAG_STEPS: usize = 1 << 12;

/// The values of all features, by their number in a `Walker`.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct FlagStateId(u32);

/// A node, and the values that flags have set on the way to it. It holds until its walker's next `start`.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Cursor {
    node: u32,
    flags: FlagStateId,
}

impl Cursor {
    /// Whether it has read the end of a word. No step leads on from there.
    #[inline]
    pub fn is_accepted(self) -> bool {
        self.node == ACCEPT
    }
}

/// The codes that may be read next, and after that. Each has the bit of its number modulo 64.
#[derive(Clone, Copy)]
pub struct Ahead {
    pub first: u64,
    pub second: u64,
}

impl Ahead {
    pub const ANY: Ahead = Ahead { first: u64::MAX, second: u64::MAX };

    #[inline]
    pub const fn bit(code: u32) -> u64 {
        1u64.wrapping_shl(code)
    }
}

/// Some of the ways on from a cursor.
#[derive(Clone)]
pub struct Steps {
    node: Node,
    records: Range<usize>,
    flags: FlagStateId,
}

impl Steps {
    pub fn count(&self) -> usize {
        self.records.len()
    }
}

/// A way on whose flags have not been tested yet.
#[derive(Clone, Copy, Default)]
pub struct Step {
    record: Record,
    flags: FlagStateId,
}

/// What the flags of an action did to a state; `to` is `None` if they failed.
#[derive(Clone, Copy)]
struct FlagStep {
    from: FlagStateId,
    action: u32,
    to: Option<FlagStateId>,
}

pub struct Walker<'m> {
    pub table: Table<'m>,
    flag_states: SliceInterner<i32>,
    /// The recent ones, each in the slot that its hash gives. Empty until a flag is met.
    flag_steps: Vec<Option<FlagStep>>,
    /// The values of the state that is being made.
    values: Vec<i32>,
}

impl<'m> Walker<'m> {
    pub fn new(table: Table<'m>) -> Self {
        Walker { table, flag_states: SliceInterner::default(), flag_steps: Vec::new(), values: Vec::new() }
    }

    /// Begins a walk at the root.
    #[inline]
    pub fn start(&mut self) -> Cursor {
        if !(1..MOST_FLAG_STATES).contains(&self.flag_states.len()) {
            self.flag_states = SliceInterner::default();
            self.flag_states.intern(&vec![0; self.table.feature_count]);
            self.flag_steps.clear();
        }
        Cursor { node: self.table.root, flags: FlagStateId(0) }
    }

    /// The steps that read nothing.
    #[inline(always)]
    pub fn silent(&self, cursor: Cursor) -> Option<Steps> {
        let node = self.table.node(cursor.node)?;
        Some(Steps { node, records: 0..node.silent, flags: cursor.flags })
    }

    /// The steps that read the symbol with this code, which may be `END`.
    #[inline(always)]
    pub fn reading(&self, cursor: Cursor, code: u32) -> Option<Steps> {
        let node = self.table.node(cursor.node)?;
        Some(Steps { node, records: self.table.reading(&node, code)?, flags: cursor.flags })
    }

    /// Calls `visit` with each code that some step reads. A code may come several times in a row.
    #[inline]
    pub fn for_each_code(&self, cursor: Cursor, visit: impl FnMut(u32)) -> Option<()> {
        self.table.for_each_code(&self.table.node(cursor.node)?, visit)
    }

    /// Calls `visit` with each step, and whether what lies `ahead` of it can be read from there. No branch predictor
    /// could guess that, so it is left to the caller to do without a branch.
    #[inline(always)]
    pub fn for_each(&self, steps: Steps, ahead: Ahead, mut visit: impl FnMut(Step, bool)) -> Option<()> {
        for number in steps.records {
            let record = self.table.record(&steps.node, number)?;
            self.table.expect_target(record);
            visit(Step { record, flags: steps.flags }, self.table.admits_some(record, ahead.first, ahead.second)?);
        }
        Some(())
    }

    /// Takes each step that `ahead` and the flags allow, and calls `visit` with its action and where it leads.
    pub fn take_all(&mut self, steps: Steps, ahead: Ahead, mut visit: impl FnMut(u32, Cursor)) -> Option<()> {
        for number in steps.records {
            let step = Step { record: self.table.record(&steps.node, number)?, flags: steps.flags };
            if self.table.admits_some(step.record, ahead.first, ahead.second)?
                && let Some(cursor) = self.take(step)?
            {
                visit(self.action_of(step), cursor);
            }
        }
        Some(())
    }

    /// The number of what a step writes and weighs, for `Table::action`.
    #[inline(always)]
    pub fn action_of(&self, step: Step) -> u32 {
        self.table.action_number(step.record)
    }

    /// Where a step leads; `Some(None)` if its flags fail.
    #[inline(always)]
    pub fn take(&mut self, step: Step) -> Option<Option<Cursor>> {
        let node = self.table.target(step.record);
        let action = self.action_of(step);
        let flags = if self.table.has_flags(action) { self.after_flags(step.flags, action)? } else { Some(step.flags) };
        Some(flags.map(|flags| Cursor { node, flags }))
    }

    /// The action and the end of the step that reads `code`, if it is plainly the only one. Most of a word is so.
    #[inline(always)]
    pub fn take_only_step(&self, cursor: Cursor, code: u32) -> Option<(u32, Cursor)> {
        let record = self.table.only_way_on(cursor.node, code)?;
        let onward = Cursor { node: self.table.target(record), ..cursor };
        (code != END && !onward.is_accepted()).then(|| (self.table.action_number(record), onward))
    }

    /// Whether a word may end at a cursor from which `take_only_step` has a step.
    #[inline(always)]
    pub fn may_end_at_small_node(&self, cursor: Cursor) -> bool {
        self.table.may_end(cursor.node)
    }

    #[inline]
    fn after_flags(&mut self, from: FlagStateId, action: u32) -> Option<Option<FlagStateId>> {
        let slot = (from.0.wrapping_mul(0x9E37_79B9) >> 16 ^ action) as usize % REMEMBERED_FLAG_STEPS;
        if let Some(Some(known)) = self.flag_steps.get(slot)
            && (known.from, known.action) == (from, action)
        {
            return Some(known.to);
        }
        self.run_flags(from, action, slot)
    }

    #[cold]
    fn run_flags(&mut self, from: FlagStateId, action: u32, slot: usize) -> Option<Option<FlagStateId>> {
        self.values.clear();
        self.values.extend_from_slice(self.flag_states.get(from.0));
        let passes = self.table.run_flags(action, &mut self.values, |_, _| {})?;
        let to = passes.then(|| FlagStateId(self.flag_states.intern(&self.values)));
        self.flag_steps.resize(REMEMBERED_FLAG_STEPS, None);
        self.flag_steps[slot] = Some(FlagStep { from, action, to });
        Some(to)
    }
}
