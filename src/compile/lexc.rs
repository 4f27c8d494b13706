//! lexc into the plan, with warnings about its continuation classes and symbols.

use hashbrown::{DefaultHashBuilder, HashSet};
use indexmap::IndexMap;

use super::Session;
use super::entries::{Entries, Link};
use super::files::Text;
use super::multichar::Multichars;
use super::plan::{Fingerprint, NodeId};
use crate::Dialect;
use crate::automaton::{Continuation, Symbol};
use crate::diagnostic::{Lint, Report, Source, Span};
use crate::syntax::lexc::{Entry, Form, Item, Reader, Section};
use crate::syntax::unescape;

#[derive(Default)]
struct Class {
    heading: Option<Span>,
    first_use: Option<Span>,
    continuations: Vec<u32>,
}

#[derive(Default)]
struct Draft {
    classes: IndexMap<String, Class, DefaultHashBuilder>,
    current: u32,
    entries: Entries,
    multichars: Multichars,
    declared: Vec<String>,
    undeclared: IndexMap<String, Span>,

    upper: Vec<Symbol>,
    lower: Vec<Symbol>,
}

impl Draft {
    fn class(&mut self, written: &str) -> u32 {
        let name = unescape(written, '%');
        let known = self.classes.get_index_of(&*name);
        known.unwrap_or_else(|| self.classes.insert_full(name.into_owned(), Class::default()).0) as u32
    }

    fn continuation(&mut self, source: Source, written: &str) -> Continuation {
        if written == "#" {
            return Continuation::End;
        }
        let next = self.class(written);
        self.classes[next as usize].first_use.get_or_insert_with(|| source.span(written));
        let continuations = &mut self.classes[self.current as usize].continuations;
        if continuations.last() != Some(&next) {
            continuations.push(next);
        }
        Continuation::Lexicon(next)
    }
}

impl Session<'_> {
    /// Reads the files as one text.
    pub(super) fn lexc(&mut self, texts: &[Text]) -> NodeId {
        let mut draft = Draft { entries: self.no_entries(), ..Draft::default() };
        let mut section = Section::default();
        for text in texts {
            let mut reader = Reader::new(text.source(), section);
            while let Some(item) = self.parse(|context| reader.next(context)).filter(|_| !self.has_too_many_errors()) {
                if let Some(item) = self.recover(item) {
                    self.add_item(&mut draft, text.source(), item);
                }
            }
            section = reader.section;
        }
        let start = texts[0].start();
        let is_root = |name: &str| draft.classes.get(name).is_some_and(|class| class.heading.is_some());
        let root = draft.classes.get_index_of("Root").filter(|_| is_root("Root")).unwrap_or(0);
        if draft.classes.is_empty() {
            self.report(Report::error(start, "there is no LEXICON in this file").help("words begin in `LEXICON Root`"));
            return self.plan.nothing(start);
        }
        self.check_classes(&mut draft, root);
        self.check_symbols(&draft);
        let hash = Fingerprint::of(texts.iter().map(|text| &text.content).collect::<Vec<_>>());
        if let Some(traced) = &mut draft.entries.traced {
            traced.classes = draft.classes.into_iter().map(|(name, class)| (name, class.heading)).collect();
        }
        let node = self.plan_entries(draft.entries, root as u32, hash, start);
        self.plan.name(node, "the lexicon");
        node
    }

    fn add_item(&mut self, draft: &mut Draft, source: Source, item: Item) {
        match item {
            Item::Entry(entry) => self.add_entry(draft, source, entry),
            Item::Multichar(written) => {
                let name = unescape(written, '%').into_owned();
                self.note_flag(&name, source.span(written));
                if name != "0" {
                    let symbol = crate::interop::att::symbol(&name, &mut self.plan.symbols);
                    if let Some(traced) = &mut draft.entries.traced {
                        traced.declared.push((symbol, source.span(written)));
                    }
                    draft
                        .multichars
                        .declare(&name, if symbol.is_wildcard() { self.plan.symbols.intern(&name) } else { symbol });
                }
                self.names.meant.insert(name.clone());
                draft.declared.push(name);
            }
            Item::Definition(name, expr) => {
                let node = self.regex(&expr);
                self.definitions.define(&unescape(name, '%'), node);
            }
            Item::Lexicon(name) => {
                draft.current = draft.class(name);
                let span = source.span(name);
                let first = *draft.classes[draft.current as usize].heading.get_or_insert(span);
                if first != span {
                    let message = format!("LEXICON `{name}` is defined again; its entries are merged");
                    self.report(
                        Report::warning(Lint::DuplicateLexicon, span, message).see(first, "first defined here"),
                    );
                }
            }
        }
    }

    fn add_entry(&mut self, draft: &mut Draft, source: Source, entry: Entry) {
        let next = draft.continuation(source, entry.continuation);
        let Draft { multichars, upper, lower, entries, current, .. } = draft;
        let start = match &entry.form {
            Form::Regex(expr) => expr.span,
            Form::Same(written) | Form::Pair(written, _) => source.span(written),
        };
        let span = Some(start.to(source.span(entry.continuation)));
        let link = Link { class: *current, next, weight: entry.weight, span };
        match &entry.form {
            Form::Regex(expr) => entries.add_network(self.regex(expr), link),
            Form::Same(form) => {
                multichars.split(form, &mut self.plan.symbols, upper);
                entries.add_pair(upper, upper, link);
            }
            Form::Pair(above, below) => {
                multichars.split(above, &mut self.plan.symbols, upper);
                multichars.split(below, &mut self.plan.symbols, lower);
                entries.add_pair(upper, lower, link);
            }
        }
        while let Some(tag) = draft.multichars.undeclared.pop() {
            draft.undeclared.entry(tag).or_insert(start);
        }
    }

    fn check_classes(&mut self, draft: &mut Draft, root: usize) {
        let mut reached: HashSet<u32> = HashSet::from([root as u32]);
        let mut pending = vec![root];
        while let Some(class) = pending.pop() {
            let onward = draft.classes[class].continuations.iter().filter(|&&next| reached.insert(next));
            pending.extend(onward.map(|&next| next as usize));
        }
        let defined =
            || draft.classes.iter().filter(|(_, class)| class.heading.is_some()).map(|(name, _)| name.as_str());
        let mut suggestions = 0..100;
        for ((name, class), number) in draft.classes.iter().zip(0..) {
            if class.heading.is_none() && self.dialect == Dialect::Foma && number != root as u32 {
                draft.entries.end_words_in(number);
            }
            match (class.heading, class.first_use) {
                (None, Some(span)) => {
                    let effect = if self.dialect == Dialect::Foma {
                        "words end here"
                    } else {
                        "entries that lead to it are dropped"
                    };
                    let warning = Report::warning(
                        Lint::UndefinedLexicon,
                        span,
                        format!("there is no LEXICON `{name}`, so {effect}"),
                    );
                    self.report(if suggestions.next().is_some() { warning.suggest(name, defined()) } else { warning });
                }
                (Some(span), _) if !reached.contains(&number) => {
                    self.report(Report::warning(Lint::Unreachable, span, format!("no word reaches LEXICON `{name}`")));
                }
                _ => {}
            }
        }
    }

    fn check_symbols(&mut self, draft: &Draft) {
        for (tag, &span) in &draft.undeclared {
            let warning = Report::warning(
                Lint::UndeclaredSymbol,
                span,
                format!("`{tag}` is not declared, so it is read letter by letter"),
            );
            let differs_in_case = draft.declared.iter().find(|name| name.eq_ignore_ascii_case(tag));
            self.report(
                warning.help(
                    differs_in_case
                        .map_or("add it to `Multichar_Symbols`".to_owned(), |name| format!("did you mean `{name}`?")),
                ),
            );
        }
    }
}
