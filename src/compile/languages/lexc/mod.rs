//! lexc into the plan.
//!
//! A lexicon may have millions of entries, so no tree is built: each entry is cut into symbols (`multichar`) and added
//! as it is read. `classes` keeps track of which class continues to which.

mod classes;
mod multichar;

use classes::ContinuationClasses;
use indexmap::IndexMap;
use multichar::Multichars;

use crate::Dialect;
use crate::automaton::Symbol;
use crate::compile::entries::{Entries, Link};
use crate::compile::expression;
use crate::compile::lowering::{Input, Lowering};
use crate::compile::names::sign_for_nothing_in;
use crate::diagnostic::{Lint, Report, Reported, Reports, Source, Span};
use crate::interop::att;
use crate::plan::NodeId;
use crate::support::fingerprint::Fingerprint;
use crate::syntax::lexc::{Entry, Form, Item, Reader, Section};
use crate::syntax::unescape;

/// The lexicon so far.
#[derive(Default)]
struct LexcLexicon {
    classes: ContinuationClasses,
    entries: Entries,
    multichars: Multichars,
    declared: Vec<String>,
    /// What looks like a tag but is not declared, and the first entry that has it.
    undeclared: IndexMap<String, Span>,
    /// Buffers for the two sides of an entry.
    upper: Vec<Symbol>,
    lower: Vec<Symbol>,
}

pub fn lower(lowering: &mut Lowering, input: &Input) -> Reported<Vec<NodeId>> {
    let texts: Vec<_> = [input.text].into_iter().chain(input.continued).collect();
    let mut lexicon = LexcLexicon { entries: Entries::new(lowering), ..LexcLexicon::default() };
    if lowering.dialect() == Dialect::Hfst {
        lexicon.multichars.declare("@0@", Symbol::EPSILON);
    }
    let mut section = Section::default();
    for text in &texts {
        let mut reader = Reader::new(text.source(), section);
        while !lowering.reports.has_too_many_errors()
            && let Some(item) = lowering.parse(|context| reader.next(context))
        {
            if let Some(item) = lowering.reports.recover(item) {
                lexicon.add_item(lowering, text.source(), item);
            }
        }
        section = reader.section;
    }
    let hash = Fingerprint::of(texts.iter().map(|text| &text.content).collect::<Vec<_>>());
    let node = lexicon.finish(lowering, hash, input.text.start());
    Ok(vec![lowering.or_nothing(node, input.text.start())])
}

impl LexcLexicon {
    fn add_item(&mut self, lowering: &mut Lowering, source: Source, item: Item) {
        match item {
            Item::Entry(entry) => self.add_entry(lowering, source, entry),
            Item::Multichar(written) => self.declare(lowering, written, source.span(written)),
            Item::Lexicon(name) => self.classes.begin(source, name, &mut lowering.reports),
            Item::Definition(name, expr) => {
                let node = expression::lower(lowering, &expr);
                lowering.definitions.define(&unescape(name, '%'), node);
            }
        }
    }

    fn declare(&mut self, lowering: &mut Lowering, written: &str, span: Span) {
        let name = unescape(written, '%').into_owned();
        expression::warn_if_flag_differs(&mut lowering.reports, &name, span);
        if name != "0" {
            // Only HFST has other names for white space.
            let is_literal = lowering.dialect() == Dialect::Foma && att::is_spelt_out(&name);
            let symbols = &mut lowering.plan.symbols;
            let symbol = if is_literal { symbols.intern(&name) } else { att::symbol(&name, symbols) };
            if let Some(traced) = &mut self.entries.traced {
                traced.declared.push((symbol, span));
            }
            self.multichars.declare(&name, if symbol.is_wildcard() { symbols.intern(&name) } else { symbol });
        }
        lowering.symbol_use.meant.insert(name.clone());
        self.declared.push(name);
    }

    fn add_entry(&mut self, lowering: &mut Lowering, source: Source, entry: Entry) {
        let start = match &entry.form {
            Form::Regex(expr) => expr.span,
            Form::Same(written) | Form::Pair(written, _) => source.span(written),
        };
        let link = Link {
            class: self.classes.current,
            next: self.classes.continuation(source, entry.continuation),
            weight: entry.weight,
            span: Some(start.to(source.span(entry.continuation))),
        };
        let symbols = &mut lowering.plan.symbols;
        match &entry.form {
            Form::Regex(expr) => self.entries.add_network(expression::lower(lowering, expr), link),
            Form::Same(form) => {
                self.multichars.split(form, symbols, &mut self.upper);
                self.entries.add_pair(&self.upper, &self.upper, link);
            }
            Form::Pair(above, below) => {
                for sign in [above, below].into_iter().filter_map(|side| sign_for_nothing_in(side)) {
                    lowering.symbol_use.signs_for_nothing.push((source.span(sign), "0"));
                }
                self.multichars.split(above, symbols, &mut self.upper);
                self.multichars.split(below, symbols, &mut self.lower);
                self.entries.add_pair(&self.upper, &self.lower, link);
            }
        }
        while let Some(tag) = self.multichars.undeclared.pop() {
            self.undeclared.entry(tag).or_insert(start);
        }
    }

    fn finish(mut self, lowering: &mut Lowering, hash: u128, start: Span) -> Reported<NodeId> {
        let Some(root) = self.classes.root() else {
            return Err(Report::error(start, "there is no LEXICON in this file").help("words begin in `LEXICON Root`"));
        };
        self.classes.warn_of_unreachable(root, &mut lowering.reports);
        self.classes.warn_of_undefined(lowering.dialect(), &mut lowering.reports);
        self.warn_of_undeclared(&mut lowering.reports);
        if lowering.dialect() == Dialect::Foma {
            for class in self.classes.undefined().filter(|&class| class != root) {
                self.entries.end_words_in(class);
            }
        }
        if let Some(traced) = &mut self.entries.traced {
            traced.classes = self.classes.into_headings();
        }
        let node = self.entries.finish(lowering, root, hash, start);
        lowering.plan.name(node, "the lexicon");
        Ok(node)
    }

    fn warn_of_undeclared(&self, reports: &mut Reports) {
        for (tag, &span) in &self.undeclared {
            let message = format!("`{tag}` is not declared, so it is read letter by letter");
            let help = match self.declared.iter().find(|name| name.eq_ignore_ascii_case(tag)) {
                Some(in_other_case) => format!("did you mean `{in_other_case}`?"),
                None => "add it to `Multichar_Symbols`".to_owned(),
            };
            reports.add(Report::warning(Lint::UndeclaredSymbol, span, message).help(help));
        }
    }
}
