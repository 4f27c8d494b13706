//! The continuation classes of a lexicon, and the warnings about them.

use hashbrown::{DefaultHashBuilder, HashSet};
use indexmap::IndexMap;

use crate::Dialect;
use crate::automaton::Continuation;
use crate::diagnostic::{Lint, Report, Reports, Source, Span};
use crate::syntax::unescape;

/// Each suggestion compares a name with all others.
const MAX_SUGGESTIONS: usize = 100;

#[derive(Default)]
struct Class {
    /// `None` for a class that is only continued to.
    heading: Option<Span>,
    first_use: Option<Span>,
    continuations: Vec<u32>,
}

/// They are numbered in the order in which they are first named.
#[derive(Default)]
pub struct ContinuationClasses {
    by_name: IndexMap<String, Class, DefaultHashBuilder>,
    /// The one whose entries are being read.
    pub current: u32,
}

impl ContinuationClasses {
    fn number(&mut self, written: &str) -> u32 {
        let name = unescape(written, '%');
        let known = self.by_name.get_index_of(&*name);
        known.unwrap_or_else(|| self.by_name.insert_full(name.into_owned(), Class::default()).0) as u32
    }

    /// Reads the heading `LEXICON name`.
    pub fn begin(&mut self, source: Source, name: &str, reports: &mut Reports) {
        self.current = self.number(name);
        let span = source.span(name);
        let first = *self.by_name[self.current as usize].heading.get_or_insert(span);
        if first != span {
            let message = format!("LEXICON `{name}` is defined again; its entries are merged");
            reports.add(Report::warning(Lint::DuplicateLexicon, span, message).see(first, "first defined here"));
        }
    }

    /// Reads what an entry of the current class continues to.
    pub fn continuation(&mut self, source: Source, written: &str) -> Continuation {
        if written == "#" {
            return Continuation::End;
        }
        let next = self.number(written);
        self.by_name[next as usize].first_use.get_or_insert_with(|| source.span(written));
        let continuations = &mut self.by_name[self.current as usize].continuations;
        if continuations.last() != Some(&next) {
            continuations.push(next);
        }
        Continuation::Lexicon(next)
    }

    /// `Root`, or else the first class; `None` if there is none.
    pub fn root(&self) -> Option<u32> {
        match self.by_name.get_full("Root") {
            Some((number, _, class)) if class.heading.is_some() => Some(number as u32),
            _ => (!self.by_name.is_empty()).then_some(0),
        }
    }

    pub fn undefined(&self) -> impl Iterator<Item = u32> {
        self.by_name.values().zip(0..).filter(|(class, _)| class.heading.is_none()).map(|(_, number)| number)
    }

    pub fn into_headings(self) -> Vec<(String, Option<Span>)> {
        self.by_name.into_iter().map(|(name, class)| (name, class.heading)).collect()
    }

    pub fn warn_of_unreachable(&self, root: u32, reports: &mut Reports) {
        let mut reached: HashSet<u32> = HashSet::from([root]);
        let mut pending = vec![root];
        while let Some(class) = pending.pop() {
            pending.extend(self.by_name[class as usize].continuations.iter().filter(|&&next| reached.insert(next)));
        }
        for ((name, class), number) in self.by_name.iter().zip(0..) {
            if let Some(heading) = class.heading
                && !reached.contains(&number)
            {
                reports.add(Report::warning(Lint::Unreachable, heading, format!("no word reaches LEXICON `{name}`")));
            }
        }
    }

    pub fn warn_of_undefined(&self, dialect: Dialect, reports: &mut Reports) {
        let effect = match dialect {
            Dialect::Foma => "words end here",
            Dialect::Hfst => "entries that lead to it are dropped",
        };
        let defined = self.by_name.iter().filter(|(_, class)| class.heading.is_some()).map(|(name, _)| name.as_str());
        let undefined = self.by_name.iter().filter(|(_, class)| class.heading.is_none());
        for (count, (name, class)) in undefined.enumerate() {
            let Some(span) = class.first_use else { continue };
            let message = format!("there is no LEXICON `{name}`, so {effect}");
            let warning = Report::warning(Lint::UndefinedLexicon, span, message);
            reports.add(if count < MAX_SUGGESTIONS { warning.suggest(name, defined.clone()) } else { warning });
        }
    }
}
