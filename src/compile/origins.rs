//! Where entries and rules were written.

use hashbrown::HashMap;

use crate::automaton::{Continuation, Symbol};
use crate::diagnostic::Span;
use crate::plan::NodeId;

/// Entries and alternatives are kept only if the options ask for them.
#[derive(Default)]
pub struct Origins {
    pub lexicons: HashMap<NodeId, TracedLexicon>,
    /// The name of each two-level rule.
    pub rules: HashMap<NodeId, Vec<Span>>,
    /// For each input of the node of a `.gram` name, the alternative that it begins.
    pub alternatives: HashMap<NodeId, Vec<Option<Span>>>,
    /// For a table, or a grammar that is plainly linear, its own states.
    pub states: HashMap<NodeId, OwnStates>,
}

/// An automaton under the names that its author gave it.
pub struct OwnStates {
    pub form: Form,
    pub names: Vec<String>,
    pub starts: Vec<usize>,
    pub productions: Vec<Production>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    Table,
    RightLinear,
    LeftLinear,
}

/// An alternative of a name: some symbols, and perhaps a name at one end. An arc of a table is one too.
pub struct Production {
    pub head: usize,
    pub symbols: Vec<Symbol>,
    pub next: Option<usize>,
}

/// A lexicon with its entries as they were written.
#[derive(Default)]
pub struct TracedLexicon {
    /// The class in which words begin.
    pub root: u32,
    /// The name and the heading of each continuation class. Only lexc names them.
    pub classes: Vec<(String, Option<Span>)>,
    /// By class.
    pub entries: HashMap<u32, Vec<TracedEntry>>,
    /// Its multi-character symbols.
    pub declared: Vec<(Symbol, Span)>,
}

pub struct TracedEntry {
    pub upper: Vec<Symbol>,
    pub lower: Vec<Symbol>,
    /// The network of an entry that is an expression. Its sides are then empty.
    pub embedded: Option<NodeId>,
    pub next: Continuation,
    /// `None` for a link that nobody wrote.
    pub span: Option<Span>,
}

impl TracedLexicon {
    pub fn add_pair(
        &mut self,
        class: u32,
        (upper, lower): (&[Symbol], &[Symbol]),
        next: Continuation,
        span: Option<Span>,
    ) {
        let entry = TracedEntry { upper: upper.to_vec(), lower: lower.to_vec(), embedded: None, next, span };
        self.entries.entry(class).or_default().push(entry);
    }

    pub fn add_network(&mut self, class: u32, embedded: NodeId, next: Continuation, span: Option<Span>) {
        let entry = TracedEntry { upper: Vec::new(), lower: Vec::new(), embedded: Some(embedded), next, span };
        self.entries.entry(class).or_default().push(entry);
    }

    pub fn written_entries(&self) -> impl Iterator<Item = (&TracedEntry, Span)> {
        self.entries.values().flatten().filter_map(|entry| Some((entry, entry.span?)))
    }
}
