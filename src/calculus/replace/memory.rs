//! What a replace transducer must remember about the string so far. A method gives `None` where a rule is broken.

use super::Choice;
use super::prepare::{Context, Parts};
use crate::automaton::{Arc, StateId, Symbol};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Role {
    /// The right context of a replacement that was made. It must come.
    Required,
    /// The right context of a replacement that should have been made instead. It must not come.
    Forbidden,
    /// A match within copied text.
    Missed,
    /// A match that began in copied text, and counts once it runs into a replacement.
    Earlier,
    /// A match that began before a replacement or outlasts it.
    Rival,
    /// A match that began with the current replacement, and counts if it outlasts it.
    Longer,
    /// A match that began with the current replacement, and counts if it ends sooner.
    Shorter,
}

/// A run of a right context (`Required`, `Forbidden`) or of a watch's target (the other roles).
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Thread {
    role: Role,
    index: u32,
    state: StateId,
}

/// What becomes of the stretch of text that an arc belongs to.
#[derive(Clone, Copy, PartialEq)]
pub enum Passage {
    Copied,
    Replaced,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Memory {
    lefts: Vec<StateId>,
    threads: Vec<Thread>,
    /// Whether the empty string at this position has had its one replacement.
    inserted: bool,
}

impl Memory {
    pub fn start(parts: &Parts) -> Option<Memory> {
        let lefts = parts.lefts.iter().map(|left| left.step(0, Symbol::BOUNDARY)).collect::<Option<_>>()?;
        Some(Memory { lefts, threads: Vec::new(), inserted: false })
    }

    pub fn bytes(&self) -> usize {
        size_of::<Memory>() + size_of_val(&self.lefts[..]) + size_of_val(&self.threads[..])
    }

    fn is_after(&self, parts: &Parts, context: Context) -> bool {
        parts.lefts[context.left].dfa.is_final(self.lefts[context.left])
    }

    fn spawn(&mut self, role: Role, index: usize) {
        self.threads.push(Thread { role, index: index as u32, state: 0 });
    }

    fn forbid(&mut self, parts: &Parts, context: Context) -> Option<()> {
        self.spawn(Role::Forbidden, context.right);
        (!parts.rights[context.right].dfa.is_final(0)).then_some(())
    }

    fn tidied(mut self) -> Option<Memory> {
        self.threads.sort_unstable();
        self.threads.dedup();
        let is_also_forbidden = |thread: &Thread| self.threads.contains(&Thread { role: Role::Forbidden, ..*thread });
        let is_doomed = self.threads.iter().take_while(|thread| thread.role == Role::Required).any(is_also_forbidden);
        (!is_doomed).then_some(self)
    }

    /// Moves on from a position, which is wrong if an insertion was due there.
    fn leave_position(&self, parts: &Parts) -> Option<Memory> {
        let mut next = Memory { inserted: false, ..self.clone() };
        for site in parts.sites.iter().filter(|site| site.inserts && site.manner.dotted && !site.manner.optional) {
            if !self.inserted && self.is_after(parts, site.context) {
                next.forbid(parts, site.context)?;
            }
        }
        Some(next)
    }

    pub fn before_copy(&self, parts: &Parts) -> Option<Memory> {
        let mut next = self.leave_position(parts)?;
        for (index, watch) in parts.watches.iter().enumerate().filter(|(_, watch)| self.is_after(parts, watch.context))
        {
            if !watch.manner.optional {
                next.spawn(Role::Missed, index);
            }
            if watch.manner.choice != Choice::Any {
                next.spawn(Role::Earlier, index);
            }
        }
        Some(next)
    }

    pub fn begin_replacement(&self, parts: &Parts, site: usize) -> Option<Memory> {
        let site = &parts.sites[site];
        let once = site.inserts && site.manner.dotted;
        if !self.is_after(parts, site.context) || (once && self.inserted) {
            return None;
        }
        let mut next = if site.inserts { self.clone() } else { self.leave_position(parts)? };
        next.inserted |= once;
        next.threads.retain(|thread| thread.role != Role::Missed);
        for (index, watch) in parts.watches.iter().enumerate() {
            match watch.manner.choice {
                _ if site.inserts || !self.is_after(parts, watch.context) => {}
                Choice::Longest => next.spawn(Role::Longer, index),
                Choice::Shortest => next.spawn(Role::Shorter, index),
                Choice::Any => {}
            }
        }
        next.tidied()
    }

    pub fn end_replacement(&self, parts: &Parts, site: usize) -> Option<Memory> {
        let mut next = self.clone();
        next.threads.retain(|thread| thread.role != Role::Shorter);
        for thread in next.threads.iter_mut().filter(|thread| thread.role == Role::Longer) {
            thread.role = Role::Rival;
        }
        let right = parts.sites[site].context.right;
        if !parts.rights[right].dfa.is_final(0) {
            next.spawn(Role::Required, right);
        }
        next.tidied()
    }

    pub fn may_end_word(&self, parts: &Parts) -> bool {
        let edge = Arc::new(Symbol::BOUNDARY, Symbol::BOUNDARY, 0);
        let last = self.leave_position(parts).and_then(|last| last.read(parts, &edge, Passage::Copied));
        last.is_some_and(|last| last.threads.iter().all(|thread| thread.role != Role::Required))
    }

    pub fn read(&self, parts: &Parts, arc: &Arc, passage: Passage) -> Option<Memory> {
        let mut next = Memory { lefts: self.lefts.clone(), threads: Vec::new(), inserted: self.inserted };
        for (state, left) in next.lefts.iter_mut().zip(&parts.lefts) {
            if arc.on(left.side) != Symbol::EPSILON {
                *state = left.step(*state, arc.on(left.side))?;
            }
        }
        for &thread in &self.threads {
            match thread.role {
                Role::Required | Role::Forbidden => next.follow_context(parts, thread, arc)?,
                _ => next.follow_match(parts, thread, arc, passage)?,
            }
        }
        next.tidied()
    }

    fn follow_context(&mut self, parts: &Parts, thread: Thread, arc: &Arc) -> Option<()> {
        let right = &parts.rights[thread.index as usize];
        let symbol = arc.on(right.side);
        let stepped = if symbol == Symbol::EPSILON { Some(thread.state) } else { right.step(thread.state, symbol) };
        match stepped {
            None => (thread.role == Role::Forbidden).then_some(()),
            Some(state) if right.dfa.is_final(state) => (thread.role == Role::Required).then_some(()),
            Some(state) => {
                self.threads.push(Thread { state, ..thread });
                Some(())
            }
        }
    }

    fn follow_match(&mut self, parts: &Parts, thread: Thread, arc: &Arc, passage: Passage) -> Option<()> {
        let watch = &parts.watches[thread.index as usize];
        let target = &parts.targets[watch.target];
        if arc.on(target.side) == Symbol::EPSILON {
            self.threads.push(thread);
            return Some(());
        }
        if thread.role == Role::Shorter && target.dfa.is_final(thread.state) {
            // The shorter match ended before this arc, so its right context reads the arc too.
            let right = watch.context.right;
            if parts.rights[right].dfa.is_final(0) {
                return None;
            }
            self.follow_context(parts, Thread { role: Role::Forbidden, index: right as u32, state: 0 }, arc)?;
        }
        let Some(state) = target.step(thread.state, arc.on(target.side)) else { return Some(()) };
        let role = if thread.role == Role::Earlier && passage == Passage::Replaced { Role::Rival } else { thread.role };
        if matches!(role, Role::Missed | Role::Rival) && target.dfa.is_final(state) {
            self.forbid(parts, watch.context)?;
        }
        if role == Role::Shorter || !target.dfa.arcs(state).is_empty() {
            self.threads.push(Thread { role, state, ..thread });
        }
        Some(())
    }
}
