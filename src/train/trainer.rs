//! The public face of training.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::corpus::Corpus;
use super::examples::{Examples, FOLDS, Material};
use super::export::Parts;
use super::folder::{self, files_of, licence_in};
use super::treebank::{self, Sentence};
use super::{chooser, counts, lexicon, tokens};
use crate::model::binary::TAGGER;
use crate::model::learned::candidates::Outside;
use crate::model::learned::inventory::{Inventory, Version};
use crate::model::learned::map::{Filter, Map};
use crate::model::learned::tagger::Part;
use crate::support::host::Host;
use crate::support::system::System;
use crate::text::OutsideLexicons;
use crate::transducer::Attachment;
use crate::{Error, Model};

const FEWEST_WORDS: usize = 100;
/// The chooser is trained once with each, and the weights are averaged.
const SEEDS: [u64; 2] = [1, 2];

/// Learns lemmas, parts of speech, features and tokens from a treebank in CoNLL-U. The same input gives the same bytes.
///
/// ```no_run
/// let trainer = lemmaton::Trainer::new().lexicon("de_DE", lemmaton::Model::load("de_DE")?);
/// trainer.train(["UD_German-GSD"])?.save("de.lmt")?;
/// # Ok::<(), lemmaton::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct Trainer {
    lexicons: Vec<Model>,
    lexicon_names: Vec<String>,
    pub(crate) progress: Option<Arc<dyn Fn(usize, usize) + Send + Sync>>,
}

impl std::fmt::Debug for Trainer {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.debug_struct("Trainer").field("lexicons", &self.lexicon_names).finish_non_exhaustive()
    }
}

impl Trainer {
    /// One without outside lexicons.
    pub fn new() -> Trainer {
        Trainer::default()
    }

    /// Also learns from the analyses of `model`, whatever its tags. The result carries it, and notes its `name`.
    #[must_use]
    pub fn lexicon(mut self, name: impl Into<String>, model: Model) -> Trainer {
        self.lexicon_names.push(name.into());
        self.lexicons.push(model);
        self
    }

    /// Each of `treebanks` is a file, which may be gzipped, or a folder, of which only the train part is used.
    pub fn train<P: AsRef<Path>>(&self, treebanks: impl IntoIterator<Item = P>) -> Result<Model, Error> {
        let mut files = Vec::new();
        for path in treebanks {
            files.extend(training_files(path.as_ref())?);
        }
        let mut sentences = Vec::new();
        for file in &files {
            sentences.extend(treebank::read(file)?);
        }
        let last = files.last().ok_or(Error::NoSource)?;
        fit_to_learn_from(&sentences).map_err(|cause| Error::Treebank { path: last.clone(), line: None, cause })?;

        let words = || sentences.iter().flat_map(|sentence| &sentence.words);
        let has_lemmas = 2 * words().filter(|word| word.lemma.is_empty()).count() <= words().count();
        if !has_lemmas {
            self.take_lemmas_from_lexicons(&mut sentences);
        }

        let corpus = Corpus::new(&sentences);
        let mut transducer = lexicon::transducer(&corpus)?;
        let tagger = self.tagger(&sentences, &corpus, &Model::of(&transducer, &System)?)?;
        transducer.attachments = vec![
            Attachment::new("stopwords", lexicon::stop_list(&corpus)),
            Attachment::new("training", self.description(&files, &corpus, has_lemmas)),
            Attachment::new(TAGGER, tagger),
        ];
        Model::of(&transducer, &System)
    }

    /// The words that those lack stay their own lemmas.
    fn take_lemmas_from_lexicons(&self, sentences: &mut [Sentence]) {
        let mut lexicons = OutsideLexicons::new(&self.lexicons);
        for word in sentences.iter_mut().flat_map(|sentence| &mut sentence.words).filter(|word| word.lemma.is_empty()) {
            if let Some(reading) = lexicons.readings(&word.form).first() {
                word.lemma.clone_from(&reading.lemma);
            }
        }
    }

    fn tagger(&self, sentences: &[Sentence], corpus: &Corpus, lexicon: &Model) -> Result<Vec<u8>, Error> {
        let host: &dyn Host = &System;
        let steps = AtomicUsize::new(0);
        let advance = || {
            if let Some(progress) = &self.progress {
                progress(steps.fetch_add(1, Ordering::Relaxed) + 1, FOLDS + SEEDS.len() * chooser::PASSES + 1);
            }
        };
        let inventory = Inventory::new(&corpus.inventory, Version::Three).expect("it has just been written");
        if inventory.rule_count() > crate::model::learned::map::MOST_CHOICES {
            return Err(Error::TooLarge);
        }
        let mut lexicons = OutsideLexicons::new(&self.lexicons);
        let forms = corpus.forms.iter().filter(|_| !self.lexicons.is_empty());
        let by_form: Vec<_> = forms.map(|spelling| lexicons.readings(&spelling.form).to_vec()).collect();
        let outside = counts::Analyses { lexicon_count: self.lexicons.len(), by_form: &by_form };
        let material = Material { corpus, inventory, lexicons: &self.lexicons, outside };

        let examples = Examples::new(material, host, &advance);
        let runs = host.map_in_parallel(&SEEDS, |&seed| chooser::learn(corpus, inventory, &examples, seed, &advance));
        let mut parts = Parts::new();
        parts.set_weights(&examples, &runs);
        parts.set(Part::Inventory, corpus.inventory.clone());
        let all: Vec<u32> = corpus.entries.iter().map(|entry| entry.count).collect();
        parts.set(Part::Counts, counts::tables(corpus, &inventory, &all, outside));
        parts.set(Part::Filter, counts::filter(corpus));
        let tables = (Map(parts.get(Part::Counts)), Filter(parts.get(Part::Filter)));
        let (rules, weights) = tokens::learn(sentences, lexicon, tables, corpus.casing)?;
        parts.set(Part::SplitRules, rules);
        parts.set(Part::CuttingWeights, weights);
        parts.set_ready_answers(material);
        let tagger = parts.finish(material);
        u32::try_from(tagger.len()).map(|_| tagger).map_err(|_| Error::TooLarge)
    }

    /// A name and a value on each line, with a tab between them. It has no folder, so that the bytes are the same anywhere.
    fn description(&self, files: &[PathBuf], corpus: &Corpus, has_lemmas: bool) -> String {
        let name_of = |path: &Path| path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        let mut licences: Vec<String> = files.iter().filter_map(|file| licence_in(file.parent()?)).collect();
        licences.dedup();
        let facts = [
            ("language", folder::language_of(files).unwrap_or_default().to_owned()),
            ("trained_on", files.iter().map(|file| name_of(file)).collect::<Vec<_>>().join(", ")),
            ("sentences", corpus.sentences.len().to_string()),
            ("words", corpus.word_count().to_string()),
            ("lemmas", if has_lemmas { "" } else { "none in the treebank" }.to_owned()),
            ("licence", licences.join("; ")),
            ("lexicons", self.lexicon_names.iter().map(|name| name_of(name.as_ref())).collect::<Vec<_>>().join(", ")),
        ];
        let mut text = String::new();
        for (name, value) in facts.iter().filter(|(_, value)| !value.is_empty()) {
            let _ = writeln!(text, "{name}\t{}", value.replace(['\n', '\t'], " "));
        }
        text
    }
}

fn training_files(path: &Path) -> Result<Vec<PathBuf>, Error> {
    if !path.is_dir() {
        return Ok(vec![path.to_owned()]);
    }
    let files = files_of(path, folder::Part::Train)?;
    if files.is_empty() {
        let cause = "this folder has no train part, such as `xx-ud-train.conllu`; to learn from another file, name it"
            .to_owned();
        return Err(Error::Treebank { path: path.to_owned(), line: None, cause });
    }
    Ok(files)
}

fn fit_to_learn_from(sentences: &[Sentence]) -> Result<(), String> {
    let words = || sentences.iter().flat_map(|sentence| &sentence.words);
    let count = words().count();
    if count < FEWEST_WORDS {
        return Err(format!(
            "the treebank is too small to learn from: it has {count} words, and needs at least {FEWEST_WORDS}"
        ));
    }
    if 2 * words().filter(|word| word.form == "_").count() > count {
        return Err("the treebank has `_` for its words; its README should say how to get the text".to_owned());
    }
    Ok(())
}
