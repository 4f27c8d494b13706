//! Collects the entries of lexc, lexd and word lists for the plan, and where they were written if that is wanted.

use super::lowering::{Input, Lowering};
use super::origins::TracedLexicon;
use crate::automaton::{Continuation, Lexicons, Symbol};
use crate::diagnostic::Span;
use crate::plan::{NodeId, Op, Shared};
use crate::support::fingerprint::Fingerprint;

#[derive(Default)]
pub struct Entries {
    lexicons: Lexicons,
    embedded: Vec<NodeId>,
    pub traced: Option<TracedLexicon>,
}

/// Where an entry stands among the continuation classes, and in its file.
#[derive(Clone, Copy)]
pub struct Link {
    pub class: u32,
    pub next: Continuation,
    pub weight: f32,
    pub span: Option<Span>,
}

impl Link {
    /// Of an entry that is a whole word.
    pub fn word(weight: f32, span: Option<Span>) -> Link {
        Link { class: 0, next: Continuation::End, weight, span }
    }
}

impl Entries {
    pub fn new(lowering: &Lowering) -> Entries {
        Entries { traced: lowering.options.keeps_entries.then(TracedLexicon::default), ..Entries::default() }
    }
    #[inline]
    pub fn add_pair(&mut self, upper: &[Symbol], lower: &[Symbol], link: Link) {
        self.lexicons.add(link.class, upper, lower, link.weight, link.next);
        if let Some(traced) = &mut self.traced {
            traced.add_pair(link.class, (upper, lower), link.next, link.span);
        }
    }

    pub fn add_network(&mut self, network: NodeId, link: Link) {
        self.lexicons.add_embedded(link.class, link.weight, link.next);
        self.embedded.push(network);
        if let Some(traced) = &mut self.traced {
            traced.add_network(link.class, network, link.next, link.span);
        }
    }

    pub fn bytes(&self) -> usize {
        self.lexicons.bytes()
    }

    /// Lets words end in a class that nobody defined. `why` still tells that it is missing.
    pub fn end_words_in(&mut self, class: u32) {
        self.lexicons.add(class, &[], &[], 0.0, Continuation::End);
    }

    /// The node of the words that begin in the class `root`. `hash` stands for all that the entries were made from.
    pub fn finish(mut self, lowering: &mut Lowering, root: u32, hash: u128, span: Span) -> NodeId {
        self.lexicons.place_weights();
        let node = lowering.plan.add(Op::Lexicons(Shared::new(self.lexicons, hash), root), self.embedded, span);
        if let Some(traced) = self.traced {
            lowering.origins.lexicons.insert(node, TracedLexicon { root, ..traced });
        }
        node
    }

    /// As `finish`, for a list of whole words. `language` keeps apart the hashes of one text in two languages.
    pub fn finish_list(self, lowering: &mut Lowering, language: &str, input: &Input) -> Vec<NodeId> {
        let start = input.source().span(&input.lines[..0]);
        vec![self.finish(lowering, 0, Fingerprint::of((language, input.lines)), start)]
    }
}
