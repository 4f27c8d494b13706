//! What a change to a grammar does to the tokens of a corpus.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use hashbrown::HashMap;

use crate::{Error, Model, TextProcessor};

/// A token whose analyses differ between two models.
pub struct Change {
    pub token: String,
    pub count: usize,
    pub lost: Vec<String>,
    pub gained: Vec<String>,
}

pub struct CorpusDiff<'m> {
    models: [&'m Model; 2],
    /// Each model cuts the text itself, since an entry of several words may have come or gone.
    processors: [TextProcessor<'m>; 2],
    counts: HashMap<String, [usize; 2]>,
}

impl<'m> CorpusDiff<'m> {
    pub fn new(old: &'m Model, new: &'m Model) -> Result<Self, Error> {
        Ok(CorpusDiff {
            models: [old, new],
            processors: [old.text_processor()?, new.text_processor()?],
            counts: HashMap::new(),
        })
    }

    pub fn read(&mut self, text: &str) -> Result<(), Error> {
        for line in text.lines() {
            for (side, processor) in self.processors.iter_mut().enumerate() {
                for token in processor.tokenize(line)? {
                    self.counts.entry_ref(&line[token.range]).or_default()[side] += 1;
                }
            }
        }
        Ok(())
    }

    /// Commonest first.
    pub fn changes(self) -> Result<Vec<Change>, Error> {
        let mut lookups = self.models.map(Model::analyzer);
        let mut changes = Vec::new();
        for (token, counts) in self.counts {
            let mut analyses = [BTreeSet::new(), BTreeSet::new()];
            for (found, lookup) in analyses.iter_mut().zip(&mut lookups) {
                // A capital may be that of the sentence.
                for spelling in [token.clone(), token.to_lowercase()] {
                    match lookup.lookup(&spelling) {
                        Err(Error::WordTooLong { .. }) => {}
                        answers => found.extend(answers?.iter().map(|answer| answer.output.to_owned())),
                    }
                }
            }
            let [old, new] = &analyses;
            if old != new {
                let (lost, gained) = (old.difference(new).cloned().collect(), new.difference(old).cloned().collect());
                changes.push(Change { token, count: counts[0].max(counts[1]), lost, gained });
            }
        }
        changes.sort_by(|a, b| (Reverse(a.count), &a.token).cmp(&(Reverse(b.count), &b.token)));
        Ok(changes)
    }
}
