//! Lexicons whose entries continue in other lexicons, as in lexc.
//!
//! Each lexicon is built as a minimal acyclic automaton from its sorted entries (Daciuk, Mihov, Watson and Watson
//! 2000), in time linear in their length after sorting. ε arcs then join the lexicons.

use hashbrown::{HashMap, HashSet};

use super::{Algebra, Alphabet, Arc, Fst, Nfa, Outcome, StateId, Symbol};
use crate::support::interner::SliceInterner;

const FEW_ENTRIES: usize = 16;
const RECENT_STEP_BITS: u32 = 11;

/// What follows an entry.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Continuation {
    End,
    Lexicon(u32),
}

impl Continuation {
    fn state(self) -> StateId {
        match self {
            Continuation::End => 1,
            Continuation::Lexicon(number) => number + 2,
        }
    }
}

fn lexicon_at(state: StateId) -> Option<usize> {
    (state as usize).checked_sub(2)
}

/// The entries of lexicons that are numbered from 0.
#[derive(Default)]
pub struct Lexicons {
    /// The distinct steps of all entries. An entry's last step is an ε arc to its continuation.
    steps: Vec<Arc>,
    step_numbers: HashMap<Arc, u32>,
    /// By a cheap hash, the step that last had it. Millions of letters are spared `step_numbers` so.
    recent_steps: Vec<u32>,
    spellings: Vec<u32>,
    /// The range of each entry in `spellings`, by lexicon.
    entries: Vec<Vec<(u32, u32)>>,
    /// Entries that are whole transducers: lexicon, weight and continuation.
    embedded: Vec<(u32, f32, Continuation)>,
}

impl Lexicons {
    /// Adds an entry that pairs `upper` with `lower`, symbol by symbol from the left.
    pub fn add(&mut self, lexicon: u32, upper: &[Symbol], lower: &[Symbol], weight: f32, next: Continuation) {
        let start = self.spellings.len();
        let at = |side: &[Symbol], index: usize| side.get(index).copied().unwrap_or(Symbol::EPSILON);
        for index in 0..upper.len().max(lower.len()) {
            let arc = Arc::new(at(upper, index), at(lower, index), 0);
            if !arc.is_epsilon() {
                let step = self.step(arc);
                self.spellings.push(step);
            }
        }
        let exit = self.step(Arc::epsilon(weight, next.state()));
        self.spellings.push(exit);
        self.make_room(lexicon, next);
        self.entries[lexicon as usize].push((start as u32, self.spellings.len() as u32));
    }

    /// Adds an entry whose transducer is the next of those given to `Algebra::lexicon`.
    pub fn add_embedded(&mut self, lexicon: u32, weight: f32, next: Continuation) {
        self.make_room(lexicon, next);
        self.embedded.push((lexicon, weight, next));
    }

    pub fn bytes(&self) -> usize {
        // Each entry has its range too, and each lexicon a list.
        2 * size_of_val(&self.spellings[..]) + size_of_val(&self.entries[..])
    }

    /// Call this once all entries are added.
    ///
    /// The weight of an entry stands after its symbols, where lookup meets no choice between it and the longer entries
    /// that begin alike. But each distinct weight then copies the first arcs of the continuation. So before a large
    /// lexicon, the weight is moved onto the last symbol.
    pub fn place_weights(&mut self) {
        if self.steps.iter().all(|step| step.weight == 0.0) {
            return;
        }
        let has_network: HashSet<usize> = self.embedded.iter().map(|entry| entry.0 as usize).collect();
        let is_large: Vec<bool> = (0..self.entries.len()).map(|lexicon| self.is_large(lexicon, &has_network)).collect();
        let entries = std::mem::take(&mut self.entries);
        for &(_, end) in entries.iter().flatten().filter(|(start, end)| end - start > 1) {
            let end = end as usize;
            let [last, exit] = [end - 2, end - 1].map(|at| self.steps[self.spellings[at] as usize]);
            if exit.weight != 0.0 && lexicon_at(exit.target).is_some_and(|next| is_large[next]) {
                self.spellings[end - 2] = self.step(last.plus(exit.weight));
                self.spellings[end - 1] = self.step(Arc::epsilon(0.0, exit.target));
            }
        }
        self.entries = entries;
    }

    /// Whether many entries can come first in a lexicon, with those that its empty entries lead to.
    fn is_large(&self, lexicon: usize, has_network: &HashSet<usize>) -> bool {
        let mut pending = vec![lexicon];
        let mut count = 0;
        while let Some(lexicon) = pending.pop() {
            count += self.entries[lexicon].len();
            if count > FEW_ENTRIES || has_network.contains(&lexicon) {
                return true;
            }
            let empty =
                self.entries[lexicon].iter().map(|&entry| self.spelling(entry)).filter(|steps| steps.len() == 1);
            pending.extend(empty.filter_map(|steps| lexicon_at(self.steps[steps[0] as usize].target)));
        }
        false
    }

    fn make_room(&mut self, lexicon: u32, next: Continuation) {
        let highest = lexicon.max(next.state().saturating_sub(2)) as usize;
        if self.entries.len() <= highest {
            self.entries.resize(highest + 1, Vec::new());
        }
    }

    #[inline]
    fn step(&mut self, arc: Arc) -> u32 {
        let hash = (arc.pair() + u64::from(arc.target)).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        let slot = (hash >> (u64::BITS - RECENT_STEP_BITS)) as usize;
        match self.recent_steps.get(slot) {
            Some(&step) if self.steps[step as usize] == arc => step,
            _ => self.rare_step(arc, slot),
        }
    }

    #[inline(never)]
    fn rare_step(&mut self, arc: Arc, slot: usize) -> u32 {
        let step = *self.step_numbers.entry(arc).or_insert_with(|| {
            self.steps.push(arc);
            self.steps.len() as u32 - 1
        });
        self.recent_steps.resize(1 << RECENT_STEP_BITS, 0);
        self.recent_steps[slot] = step;
        step
    }

    fn spelling(&self, (start, end): (u32, u32)) -> &[u32] {
        &self.spellings[start as usize..end as usize]
    }

    /// Each entry is sorted with its first steps packed beside it, so that few comparisons wait for memory.
    fn sorted(&self, entries: &[(u32, u32)]) -> impl Iterator<Item = &[u32]> + use<'_> {
        let bits = self.steps.len().max(1).ilog2() + 1;
        let head = |entry| {
            let shifts = (0..u64::BITS / bits).rev().map(|place| place * bits);
            self.spelling(entry).iter().zip(shifts).fold(0, |head, (&step, shift)| head | u64::from(step) << shift)
        };
        let mut keyed: Vec<(u64, (u32, u32))> = entries.iter().map(|&entry| (head(entry), entry)).collect();
        keyed.sort_unstable_by_key(|&(head, _)| head);
        for alike in keyed.chunk_by_mut(|a, b| a.0 == b.0) {
            alike.sort_unstable_by_key(|&(_, entry)| self.spelling(entry));
        }
        keyed.into_iter().map(|(_, entry)| self.spelling(entry))
    }
}

/// The finished states, each known by its steps and their targets.
struct Register<'a> {
    steps: &'a [Arc],
    states: SliceInterner<(u32, StateId)>,
    first_state: StateId,
    /// The arcs of the states along the latest entry, which may still get more.
    open_arcs: Vec<(u32, StateId)>,
    /// Where each of those states begins in `open_arcs`, but for the root.
    open_states: Vec<usize>,
}

impl Register<'_> {
    fn close_down_to(&mut self, depth: usize, nfa: &mut Nfa) {
        while self.open_states.len() > depth {
            let first = self.open_states.pop().expect("the length was checked");
            let known = self.states.len();
            let number = self.states.intern(&self.open_arcs[first..]);
            if number == known {
                let state = nfa.add_state();
                self.emit(state, first, nfa);
            }
            self.open_arcs.truncate(first);
            self.open_arcs[first - 1].1 = self.first_state + number;
        }
    }

    fn emit(&self, state: StateId, first: usize, nfa: &mut Nfa) {
        for &(step, target) in &self.open_arcs[first..] {
            nfa.add_arc(state, self.steps[step as usize].to(target));
        }
    }

    fn add_lexicon<'s>(&mut self, root: StateId, sorted: impl Iterator<Item = &'s [u32]>, nfa: &mut Nfa) {
        let mut previous: &[u32] = &[];
        for spelling in sorted {
            let shared = spelling.iter().zip(previous).take_while(|(a, b)| a == b).count();
            if shared == spelling.len() {
                continue;
            }
            self.close_down_to(shared, nfa);
            for (index, &step) in spelling.iter().enumerate().skip(shared) {
                if index > shared {
                    self.open_states.push(self.open_arcs.len());
                }
                self.open_arcs.push((step, self.steps[step as usize].target));
            }
            previous = spelling;
        }
        self.close_down_to(0, nfa);
        self.emit(root, 0, nfa);
        self.open_arcs.clear();
    }
}

impl Algebra {
    /// The words that begin in the lexicon `root`.
    pub fn lexicon(self, lexicons: &Lexicons, root: u32, embedded: &[&Fst]) -> Outcome {
        self.optimize(self.joined_lexicons(lexicons, root, embedded)?)
    }

    /// The same before it is determinised, which is most of the work.
    pub fn joined_lexicons(self, lexicons: &Lexicons, root: u32, embedded: &[&Fst]) -> Outcome {
        let spelled = lexicons.steps.iter().flat_map(|arc| [arc.upper, arc.lower]);
        let alphabet: Alphabet =
            spelled.chain(embedded.iter().flat_map(|fst| fst.alphabet.symbols()).copied()).collect();
        let mut nfa = Nfa::default();
        let end = nfa.add_state();
        nfa.set_final(end, 0.0);
        let mut last_root = end;
        for _ in 0..lexicons.entries.len().max(root as usize + 1) {
            last_root = nfa.add_state();
        }
        nfa.add_arc(0, Arc::epsilon(0.0, Continuation::Lexicon(root).state()));

        let mut register = Register {
            steps: &lexicons.steps,
            states: SliceInterner::default(),
            first_state: last_root + 1,
            open_arcs: Vec::new(),
            open_states: Vec::new(),
        };
        for (number, entries) in lexicons.entries.iter().enumerate() {
            register.add_lexicon(Continuation::Lexicon(number as u32).state(), lexicons.sorted(entries), &mut nfa);
        }
        drop(register);

        for (&(lexicon, weight, next), fst) in lexicons.embedded.iter().zip(embedded) {
            let exit = nfa.add_state();
            nfa.splice(Continuation::Lexicon(lexicon).state(), &*self.widen(fst, &alphabet)?, exit);
            nfa.add_arc(exit, Arc::epsilon(weight, next.state()));
            self.allow(nfa.bytes())?;
        }
        Ok(nfa.finish(alphabet))
    }
}
