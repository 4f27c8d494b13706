//! A dictionary that has been read, from which several lexicons are built.

use super::lexicon::{self, Purpose};
use crate::compile::entries::{Entries, Link};
use crate::compile::lowering::Lowering;
use crate::diagnostic::{Reported, Span};
use crate::operators::Unary;
use crate::plan::NodeId;
use crate::support::fingerprint::Fingerprint;
use crate::syntax::hunspell::{AffixFile, Mark, Word};

pub struct Dictionary<'a> {
    pub file: &'a AffixFile<'a>,
    pub allowed: Vec<&'a Word<'a>>,
    pub forbidden: Vec<&'a Word<'a>>,
    /// Of both files.
    pub hash: u128,
    pub span: Span,
}

impl Dictionary<'_> {
    pub fn has(&self, word: &Word, mark: Mark) -> bool {
        self.file.settings.flag(mark).is_some_and(|flag| self.file.flags.has(word.flags, flag))
    }

    /// Some words with their affixes, but in no compounds. `name` tells them from the other selections.
    pub fn forms(
        &self,
        lowering: &mut Lowering,
        name: &str,
        words: &[&Word],
        marks_end_of_stem: bool,
    ) -> Reported<NodeId> {
        let (purpose, hash) = (Purpose::Forms { marks_end_of_stem }, Fingerprint::of((self.hash, name)));
        let lexicon = lexicon::of_words(lowering, self.file, words, purpose, hash, self.span)?;
        let forms = lowering.plan.unary(Unary::Lower, lexicon, self.span);
        Ok(lowering.plan.unary(Unary::EliminateFlags, forms, self.span))
    }

    /// Some words as they stand.
    pub fn list<'w>(&self, lowering: &mut Lowering, name: &str, words: impl Iterator<Item = &'w str>) -> NodeId {
        let mut entries = Entries::default();
        for word in words {
            let letters = lowering.plan.symbols.letters(word);
            entries.add_pair(&letters, &letters, Link::word(0.0, None));
        }
        entries.finish(lowering, 0, Fingerprint::of((self.hash, name)), self.span)
    }
}
