//! Whole models in the build cache.
//!
//! A model takes two entries. The first is found by a `Key`, and lists the files that the model was made from. If those
//! are unchanged, key and list together name the second, which is the model.

use std::path::{Path, PathBuf};

use crate::Model;
use crate::compile::{Meaning, Options};
use crate::compiler::Built;
use crate::support::cache::Cache;
use crate::support::fingerprint::Fingerprint;

/// The files that a model was made from, each with the hash of its bytes, and those that must still be missing.
#[derive(Hash)]
pub struct Ingredients(Vec<(PathBuf, Option<String>)>);

impl Ingredients {
    pub fn of(built: &Built) -> Ingredients {
        let read = built.inputs.iter().map(|(path, hash)| (path.clone(), Some(hash.to_string())));
        Ingredients(read.chain(built.absent.iter().map(|path| (path.clone(), None))).collect())
    }

    pub fn paths(self) -> Vec<PathBuf> {
        self.0.into_iter().map(|(path, _)| path).collect()
    }

    fn are_unchanged(&self) -> bool {
        let hash_of = |path| std::fs::read(path).ok().map(|bytes| Fingerprint::of(bytes).to_string());
        self.0.iter().all(|(path, hash)| hash_of(path) == *hash)
    }
}

/// All that decides what a source means, but for the bytes of its files. What a model did not depend on is left out,
/// so that calls which differ only in that share it.
#[derive(Hash)]
struct Key<'a> {
    name: &'a Path,
    meaning: &'a Meaning<'a>,
    /// The working folder, if some file was found from there.
    folder: Option<&'a Path>,
    /// The name of the encoding that the user gave, or "" for none, if some file did not tell its own.
    encoding: Option<&'static str>,
}

/// The entries for one source, as one compiler reads it.
pub struct ModelCache<'a> {
    cache: Cache,
    name: &'a Path,
    meaning: Meaning<'a>,
    folder: PathBuf,
    encoding: &'static str,
}

impl<'a> ModelCache<'a> {
    pub fn new(name: &'a Path, options: &'a Options) -> Option<ModelCache<'a>> {
        Some(ModelCache {
            cache: options.cache()?,
            name,
            meaning: options.meaning(),
            folder: std::env::current_dir().unwrap_or_default(),
            encoding: options.encoding.map_or("", |encoding| encoding.0.name()),
        })
    }

    fn key(&self, needs_folder: bool, needs_encoding: bool) -> u128 {
        Fingerprint::of(Key {
            name: self.name,
            meaning: &self.meaning,
            folder: needs_folder.then_some(&self.folder),
            encoding: needs_encoding.then_some(self.encoding),
        })
    }

    pub fn find(&self) -> Option<(Model, Ingredients)> {
        let needs = [(false, false), (true, false), (false, true), (true, true)];
        needs.into_iter().find_map(|(folder, encoding)| self.find_by(self.key(folder, encoding)))
    }

    fn find_by(&self, key: u128) -> Option<(Model, Ingredients)> {
        let listed = serde_json::from_slice(&self.cache.load(key)?).ok();
        let ingredients = listed.map(Ingredients).filter(Ingredients::are_unchanged)?;
        let model = Model::open(self.cache.find(Fingerprint::of((key, &ingredients)))?).ok()?;
        model.verify().ok()?;
        Some((model, ingredients))
    }

    pub fn keep(&self, model: &Model, ingredients: &Ingredients, needs_encoding: bool) {
        let key = self.key(ingredients.0.iter().any(|(path, _)| path.is_relative()), needs_encoding);
        if let Ok(listing) = serde_json::to_vec(&ingredients.0) {
            self.cache.store(Fingerprint::of((key, ingredients)), model.as_bytes());
            self.cache.store(key, &listing);
        }
    }

    fn key_of_count(&self) -> u128 {
        Fingerprint::of((self.key(true, false), "partial builds"))
    }

    /// How many there have been since the sources last changed.
    pub fn partial_builds(&self) -> usize {
        let noted = self.cache.load(self.key_of_count()).and_then(|bytes| serde_json::from_slice(&bytes).ok());
        noted.map_or(0, |(count, listed)| if Ingredients(listed).are_unchanged() { count } else { 0 })
    }

    pub fn note_partial_builds(&self, count: usize, ingredients: &Ingredients) {
        if let Ok(note) = serde_json::to_vec(&(count, &ingredients.0)) {
            self.cache.store(self.key_of_count(), &note);
        }
    }
}
