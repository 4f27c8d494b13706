//! What a binary of lttoolbox holds.

use crate::Dialect;
use crate::automaton::{Algebra, Alphabet, Fst, Nfa, Outcome, Symbol, SymbolTable};
use crate::interop::sections::{self, Sections};
use crate::transducer::{Attachment, Transducer};

pub const MAGIC: &[u8] = b"LTTB";
pub const SECTION_MAGIC: &[u8] = b"LTTD";
/// The one feature that a section may have.
pub const HAS_WEIGHTS: u64 = 1;

/// What the tool reads is on the lower side. Each symbol is a character or a `<tag>`.
pub struct File {
    /// The characters that words are made of.
    pub letters: String,
    pub symbols: SymbolTable,
    pub tags: Vec<Symbol>,
    /// Upper and lower symbols in the order of their numbers, which decides that of lt-proc's readings. The labels
    /// that are not listed come last.
    pub pairs: Vec<(Symbol, Symbol)>,
    /// In the order of their names, which are such as `main@standard`.
    pub sections: Vec<(String, Fst)>,
}

impl File {
    /// One transducer with its tags on the upper side, and the attachment that tells the sections apart.
    pub fn joined(self, algebra: Algebra) -> Outcome<Transducer> {
        let mut nfa = Nfa::default();
        let end = nfa.add_state();
        nfa.set_final(end, 0.0);
        for (_, fst) in &self.sections {
            nfa.splice(0, fst, end);
        }
        let fst = nfa.finish(Alphabet::of_all(self.sections.iter().map(|(_, fst)| fst)));
        let whole = Transducer::new(fst, self.symbols, Dialect::Hfst);
        if whole.has_tags_below() {
            return Ok(whole.with_fst(whole.fst.inverted()));
        }
        let mut attachment = Sections::new(self.letters.chars());
        for kind in sections::KINDS {
            let of_kind = self.sections.iter().filter(|(name, _)| name.ends_with(&format!("@{kind}")));
            let parts: Vec<&Fst> = of_kind.map(|(_, fst)| fst).collect();
            if !parts.is_empty() {
                attachment.add(kind, &algebra.union(&parts)?, &whole.symbols, algebra)?;
            }
        }
        let attachments = vec![Attachment::new(sections::NAME, attachment.text)];
        Ok(Transducer { attachments, ..whole })
    }
}
