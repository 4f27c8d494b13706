//! Runs the nodes that some roots need, on all cores. A result is dropped as soon as its last user has it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::op::{Failure, Setting};
use super::{NodeId, Plan};
use crate::automaton::{Algebra, Fst};
use crate::compile::audit::RuleUse;
use crate::compile::cache::Cache;
use crate::diagnostic::{Report, Reported, Span};
use crate::interop::net;
use crate::support::parallel::{core_count, on_threads};

/// Is told how many steps are done, and of how many.
pub type Progress = Arc<dyn Fn(usize, usize) + Send + Sync>;

/// A result is cached once this much work lies behind it since the last cached one,
const CACHED_FROM: Duration = Duration::from_millis(40);
/// and once that work is many times what writing it takes.
const NANOS_TO_EARN_A_BYTE: u64 = 12;

pub struct Timing {
    pub span: Span,
    pub name: Option<String>,
    pub time: Duration,
    pub states: usize,
    pub arcs: usize,
}

pub struct Run<'a> {
    pub algebra: Algebra,
    pub cache: Option<&'a Cache>,
    pub progress: Option<&'a Progress>,
    /// Keep named results too, since more of the script is to come.
    pub keeps_definitions: bool,
    pub rule_use: Option<&'a RuleUse>,
    pub timings: &'a mut Vec<Timing>,
}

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

#[derive(Default)]
struct Board {
    tasks: Vec<Task>,
    /// The lowest number goes first, which follows the text and so keeps few results alive.
    ready: BinaryHeap<Reverse<NodeId>>,
    unfinished: usize,
    sleepers: usize,
    is_abandoned: bool,
    failure: Option<(NodeId, Failure)>,
    timings: Vec<Timing>,
}

struct Scheduler<'a> {
    plan: &'a Plan,
    setting: Setting<'a>,
    cache: Option<&'a Cache>,
    progress: Option<&'a Progress>,
    rule_use: Option<&'a RuleUse>,
    total: usize,
    board: Mutex<Board>,
    changed: Condvar,
}

impl Plan {
    pub fn evaluate(&mut self, roots: &[NodeId], run: Run) -> Reported<Vec<Arc<Fst>>> {
        let board = self.lay_out(roots, &run);
        let setting = Setting { algebra: run.algebra, dialect: self.dialect, table: &self.symbols };
        let (cache, progress, total) = (run.cache, run.progress, board.unfinished);
        let scheduler = Scheduler {
            plan: self,
            setting,
            cache,
            progress,
            rule_use: run.rule_use,
            total,
            board: Mutex::new(board),
            changed: Condvar::new(),
        };
        on_threads(core_count().min(total), || scheduler.work());
        let board = scheduler.board.into_inner().unwrap_or_else(PoisonError::into_inner);
        if let Some((node, failure)) = board.failure {
            return Err(explain(failure, self.nodes[node.index()].span, run.algebra));
        }
        run.timings.extend(board.timings);
        let kept = board.tasks.into_iter().zip(0..).filter_map(|(task, number)| Some((NodeId(number), task.value?)));
        self.values.extend(kept);
        Ok(roots.iter().map(|root| self.values[root].clone()).collect())
    }

    /// Inputs come before their users, so one pass backwards finds what is needed.
    fn lay_out(&self, roots: &[NodeId], run: &Run) -> Board {
        let mut board = Board { tasks: vec![Task::default(); self.nodes.len()], ..Board::default() };
        for root in roots {
            board.tasks[root.index()] = Task { is_needed: true, is_kept: true, ..Task::default() };
        }
        for (index, node) in self.nodes.iter().enumerate().rev() {
            let (id, task) = (NodeId(index as u32), &mut board.tasks[index]);
            if !task.is_needed {
                continue;
            }
            task.is_kept |= run.keeps_definitions && node.name.is_some();
            task.value = self.values.get(&id).cloned().or_else(|| self.cached(run.cache?, node.hash));
            if task.value.is_some() {
                for user in std::mem::take(&mut task.users) {
                    board.supply(user);
                }
                continue;
            }
            task.missing_inputs = node.inputs.len();
            board.unfinished += 1;
            board.ready.extend(node.inputs.is_empty().then_some(Reverse(id)));
            for input in &node.inputs {
                let task = &mut board.tasks[input.index()];
                task.is_needed = true;
                task.users.push(id);
                task.unserved_users += 1;
            }
        }
        board
    }

    fn cached(&self, cache: &Cache, hash: u128) -> Option<Arc<Fst>> {
        let (_, fst) = net::read(&cache.load(hash)?, |name| self.symbols.find(name))?.pop()?;
        Some(Arc::new(fst))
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
                Ok((fst, unsaved, timing)) => {
                    board.timings.extend(timing);
                    self.finish(&mut board, id, fst, unsaved);
                }
                Err(failure) => {
                    board.failure.get_or_insert((id, failure));
                    break;
                }
            }
        }
        drop(board);
    }

    fn run(&self, id: NodeId, inputs: Vec<(Arc<Fst>, Duration)>) -> Result<(Fst, Duration, Option<Timing>), Failure> {
        let node = &self.plan.nodes[id.index()];
        let started = Instant::now();
        let values: Vec<&Fst> = inputs.iter().map(|(fst, _)| &**fst).collect();
        let fst = node.op.run(&values, &node.symbols, &self.setting)?;
        self.rule_use.iter().for_each(|uses| uses.observe(id, &node.op, &node.inputs, &values, &fst));
        let time = started.elapsed();
        let mut unsaved = time + inputs.into_iter().map(|(_, share)| share).sum::<Duration>();
        if let Some(cache) = self.cache
            && unsaved > CACHED_FROM + Duration::from_nanos(NANOS_TO_EARN_A_BYTE * fst.bytes() as u64)
        {
            cache.store(node.hash, &net::write(&[("", &fst)], &self.plan.symbols));
            unsaved = Duration::ZERO;
        }
        let (states, arcs) = (fst.state_count(), fst.all_arcs().len());
        let timing =
            (time.as_micros() >= 100).then(|| Timing { span: node.span, name: node.name.clone(), time, states, arcs });
        Ok((fst, unsaved, timing))
    }

    fn finish(&self, board: &mut Board, id: NodeId, fst: Fst, unsaved: Duration) {
        let task = &mut board.tasks[id.index()];
        (task.value, task.unsaved) = (Some(Arc::new(fst)), unsaved);
        for user in std::mem::take(&mut task.users) {
            board.supply(user);
        }
        board.unfinished -= 1;
        if let Some(progress) = self.progress {
            progress(self.total - board.unfinished, self.total);
        }
    }
}

fn explain(failure: Failure, span: Span, algebra: Algebra) -> Box<Report> {
    match failure {
        Failure::TooLarge => crate::compile::too_large(span, algebra),
        Failure::NotRegular => {
            Report::error(span, "infinitely many strings could be repeated here, which is not regular")
                .help("take the repeated part from a finite lexicon")
        }
    }
}
