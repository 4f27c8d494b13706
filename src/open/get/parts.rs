//! Which sentences of a treebank are learnt, and which are scored.

use super::treebanks::{File, Treebank};

/// A smaller train part is only a sample, if the other parts have more.
const FEWEST_TRAIN_WORDS: usize = 5000;
/// Of pooled sentences, one in so many is kept for the score.
const SCORED_ONE_IN: usize = 10;

pub enum Parts {
    /// The treebank's own train part, and its dev part, or else its test part.
    Published { learnt: Vec<File>, scored: Vec<File> },
    /// All its files, whose sentences [`hold_out`] divides.
    Pooled(Vec<File>),
}

impl Parts {
    pub fn of(treebank: &Treebank) -> Parts {
        if treebank.train_words < FEWEST_TRAIN_WORDS && 2 * treebank.train_words < treebank.words {
            return Parts::Pooled(treebank.files.clone());
        }
        let part = |name: &str| -> Vec<File> {
            treebank.files.iter().filter(|file| file.name.contains(&format!("-ud-{name}"))).copied().collect()
        };
        let dev = part("dev");
        Parts::Published { learnt: part("train"), scored: if dev.is_empty() { part("test") } else { dev } }
    }

    pub fn files(&self) -> Vec<File> {
        match self {
            Parts::Published { learnt, scored } => [&learnt[..], scored].concat(),
            Parts::Pooled(files) => files.clone(),
        }
    }
}

/// Divides CoNLL-U into the sentences to learn and those to score. The last is always scored, so that one is.
pub fn hold_out(conllu: &str) -> (String, String) {
    let sentences: Vec<&str> =
        conllu.split("\n\n").map(|one| one.trim_matches('\n')).filter(|one| !one.is_empty()).collect();
    let (mut learnt, mut scored) = (String::new(), String::new());
    for (sentence, after_it) in sentences.iter().zip((0..sentences.len()).rev()) {
        let part = if after_it % SCORED_ONE_IN == 0 { &mut scored } else { &mut learnt };
        part.extend([sentence, "\n\n"]);
    }
    (learnt, scored)
}
