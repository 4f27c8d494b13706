//! Runs the nodes that some roots need, on all cores. A result is dropped as soon as its last user has it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use super::op::{OpError, Setting};
use super::{NodeId, Plan, Timing};
use crate::automaton::Fst;
use crate::diagnostic::{Report, Reported};
use crate::interop::net;
use std::sync::atomic::Ordering;

/// A result is cached once this much work lies behind it since the last cached one,
const CACHED_FROM: Duration = Duration::from_millis(40);
/// and once that work is many times what writing it takes.
const NANOS_TO_EARN_A_BYTE: u64 = 12;

const TIMED_FROM: Duration = Duration::from_micros(100);

/// Which results the plan holds on to after a run.
#[derive(Clone, Copy, PartialEq)]
pub enum Keep {
    Roots,
    /// Named ones too, since more of the script is to come.
    Definitions,
}

/// What running a node gave.
struct Finished {
    fst: Fst,
    /// The work behind it that no cache entry holds.
    unsaved: Duration,
}

/// The state of one node during a run.
#[derive(Clone, Default)]
struct Task {
    is_needed: bool,
    is_kept: bool,
    missing_inputs: usize,
    users: Vec<NodeId>,
    unserved_users: usize,
    value: Option<Arc<Fst>>,
    /// The work behind the value that no cache entry holds.
    unsaved: Duration,
}

/// What the workers share.
#[derive(Default)]
struct Board {
    tasks: Vec<Task>,
    /// The lowest number goes first, which follows the text and so keeps few results alive.
    ready: BinaryHeap<Reverse<NodeId>>,
    unfinished: usize,
    sleepers: usize,
    is_abandoned: bool,
    failure: Option<(NodeId, OpError)>,
}

struct Scheduler<'a> {
    plan: &'a Plan,
    setting: Setting<'a>,
    /// How many nodes are to be run.
    total: usize,
    board: Mutex<Board>,
    changed: Condvar,
}

impl Plan {
    /// The minimal automaton of each root.
    pub fn evaluate(&mut self, roots: &[NodeId], keep: Keep) -> Reported<Vec<Arc<Fst>>> {
        let board = self.lay_out(roots, keep);
        let scheduler = Scheduler {
            plan: self,
            setting: Setting { algebra: self.algebra, dialect: self.dialect, table: &self.symbols },
            total: board.unfinished,
            board: Mutex::new(board),
            changed: Condvar::new(),
        };
        self.resources.host.on_threads(scheduler.total, &|| scheduler.work());
        let board = scheduler.board.into_inner().unwrap_or_else(PoisonError::into_inner);

        match board.failure {
            None => {}
            Some((node, OpError::TooLarge)) => return Err(self.too_large(self.span(node))),
            Some((node, OpError::TooLargeAt(index))) => return Err(self.too_large(self.span(self.inputs(node)[index]))),
            Some((node, OpError::TwoLevelTooLarge(growth))) => {
                return Err(self.rules_too_large(self.span(node), &growth));
            }
            Some((node, OpError::Cancelled)) => {
                return Err(Report::error(self.span(node), "the compilation was cancelled here"));
            }
            Some((node, OpError::Damaged)) => {
                return Err(Report::error(self.span(node), "a network of this file is damaged"));
            }
            Some((node, OpError::NotRegular)) => {
                let message = "infinitely many strings could be repeated here, which is not regular";
                return Err(
                    Report::error(self.span(node), message).help("take the repeated part from a finite lexicon")
                );
            }
        }

        for (task, number) in board.tasks.into_iter().zip(0..) {
            if let Some(value) = task.value {
                self.values.insert(NodeId(number), value);
            }
        }
        Ok(roots.iter().map(|root| self.values[root].clone()).collect())
    }

    pub fn value_of(&mut self, node: NodeId, keep: Keep) -> Reported<Arc<Fst>> {
        Ok(self.evaluate(&[node], keep)?.remove(0))
    }

    /// Inputs come before their users, so one pass backwards finds what is needed.
    fn lay_out(&self, roots: &[NodeId], keep: Keep) -> Board {
        let mut board = Board { tasks: vec![Task::default(); self.nodes.len()], ..Board::default() };
        for root in roots {
            board.tasks[root.index()] = Task { is_needed: true, is_kept: true, ..Task::default() };
        }
        for (index, node) in self.nodes.iter().enumerate().rev() {
            let (id, task) = (NodeId(index as u32), &mut board.tasks[index]);
            if !task.is_needed {
                continue;
            }
            task.is_kept |= keep == Keep::Definitions && node.name.is_some();
            task.value = self.values.get(&id).cloned().or_else(|| self.cached(node.hash));
            if task.value.is_some() {
                for user in std::mem::take(&mut task.users) {
                    board.supply(user);
                }
                continue;
            }
            task.missing_inputs = node.inputs.len();
            board.unfinished += 1;
            if node.inputs.is_empty() {
                board.ready.push(Reverse(id));
            }
            for input in &node.inputs {
                let task = &mut board.tasks[input.index()];
                task.is_needed = true;
                task.users.push(id);
                task.unserved_users += 1;
            }
        }
        board
    }

    fn cached(&self, hash: u128) -> Option<Arc<Fst>> {
        let bytes = self.resources.cache.as_ref()?.load(hash)?;
        net::read_first(&bytes, &self.symbols).map(Arc::new)
    }
}

impl Board {
    fn supply(&mut self, user: NodeId) {
        self.tasks[user.index()].missing_inputs -= 1;
        if self.tasks[user.index()].missing_inputs == 0 {
            self.ready.push(Reverse(user));
        }
    }

    /// An input's value, and this user's share of the work behind it.
    fn take(&mut self, input: NodeId) -> (Arc<Fst>, Duration) {
        let task = &mut self.tasks[input.index()];
        let share = task.unsaved / task.unserved_users as u32;
        task.unsaved -= share;
        task.unserved_users -= 1;
        let value = if task.unserved_users == 0 && !task.is_kept { task.value.take() } else { task.value.clone() };
        (value.expect("a ready node has its inputs"), share)
    }
}

/// Wakes the other workers when this one stops, even by a panic, so that none waits for ever.
struct Shift<'a>(&'a Scheduler<'a>);

impl Drop for Shift<'_> {
    fn drop(&mut self) {
        self.0.lock().is_abandoned = true;
        self.0.changed.notify_all();
    }
}

impl Scheduler<'_> {
    fn lock(&self) -> MutexGuard<'_, Board> {
        self.board.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn work(&self) {
        let _shift = Shift(self);
        let mut board = self.lock();
        while board.unfinished > 0 && !board.is_abandoned {
            let Some(Reverse(id)) = board.ready.pop() else {
                board.sleepers += 1;
                board = self.changed.wait(board).unwrap_or_else(PoisonError::into_inner);
                board.sleepers -= 1;
                continue;
            };
            if board.sleepers > 0 && !board.ready.is_empty() {
                self.changed.notify_one();
            }
            let inputs = self.plan.nodes[id.index()].inputs.iter().map(|&input| board.take(input)).collect();
            drop(board);
            let outcome = self.run(id, inputs);
            board = self.lock();
            match outcome {
                Ok(finished) => self.finish(&mut board, id, finished),
                Err(failure) => {
                    board.failure.get_or_insert((id, failure));
                    break;
                }
            }
        }
        drop(board);
    }

    fn run(&self, id: NodeId, inputs: Vec<(Arc<Fst>, Duration)>) -> Result<Finished, OpError> {
        let node = &self.plan.nodes[id.index()];
        let resources = &self.plan.resources;
        if resources.cancellation.load(Ordering::Relaxed) {
            return Err(OpError::Cancelled);
        }
        let started = resources.host.now();
        let operands: Vec<&Fst> = inputs.iter().map(|(fst, _)| &**fst).collect();
        let fst = node.op.run(&operands, &node.symbols, &self.setting)?;

        let time = resources.host.now() - started;
        let mut unsaved = time + inputs.into_iter().map(|(_, share)| share).sum::<Duration>();
        if let Some(cache) = &resources.cache
            && unsaved > CACHED_FROM + Duration::from_nanos(NANOS_TO_EARN_A_BYTE * fst.bytes() as u64)
        {
            cache.store(node.hash, &net::write(&[("", &fst)], &self.plan.symbols));
            unsaved = Duration::ZERO;
        }
        if time >= TIMED_FROM {
            let name = node.name.clone();
            resources.timings.add(Timing {
                span: node.span,
                name,
                time,
                states: fst.state_count(),
                arcs: fst.all_arcs().len(),
            });
        }
        Ok(Finished { fst, unsaved })
    }

    fn finish(&self, board: &mut Board, id: NodeId, finished: Finished) {
        let task = &mut board.tasks[id.index()];
        task.value = Some(Arc::new(finished.fst));
        task.unsaved = finished.unsaved;
        for user in std::mem::take(&mut task.users) {
            board.supply(user);
        }
        board.unfinished -= 1;
        if let Some(progress) = &self.plan.resources.progress {
            progress(self.total - board.unfinished, self.total);
        }
    }
}
