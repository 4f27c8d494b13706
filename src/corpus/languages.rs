//! The models that records name, each opened once for all files and threads.

use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};

use hashbrown::HashMap;

use super::problem::Problem;
use super::task::Task;
use crate::open::catalog;
use crate::open::load::Loader;
use crate::{Compiler, Error, Pipeline};

/// A column of free text must not fill the memory with its values.
const MOST_REMEMBERED_NAMES: usize = 10_000;

/// A job as it is done with one model.
pub struct Language {
    file: PathBuf,
    pub pipeline: Pipeline,
    pub task: Task,
}

pub struct Languages<'a> {
    /// These two are for the records that name no language.
    pipeline: &'a Pipeline,
    task: &'a Task,
    opened: boxcar::Vec<Language>,
    /// The number of each name's language, or why there is none.
    names: Mutex<HashMap<String, Result<usize, String>>>,
}

impl<'a> Languages<'a> {
    pub fn new(pipeline: &'a Pipeline, task: &'a Task) -> Self {
        Languages { pipeline, task, opened: boxcar::Vec::new(), names: Mutex::default() }
    }

    pub fn get(&self, number: usize) -> &Language {
        &self.opened[number]
    }

    /// The number of the language that the record on this line names. What the job cannot do in it is noted once.
    pub fn number_of(&self, name: &str, line: usize, problems: &mut Vec<Problem>) -> Result<usize, String> {
        let mut names = self.names.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(known) = names.get(name) {
            return known.clone();
        }
        let mut note = |message| problems.push(Problem::note(line, format!("for `{name}`, {message}")));
        let number = self.open(name, &mut note).map_err(|error| error.to_string());
        if names.len() < MOST_REMEMBERED_NAMES {
            names.insert(name.to_owned(), number.clone());
        }
        number
    }

    fn open(&self, name: &str, note: impl FnMut(String)) -> Result<usize, Error> {
        let choice = catalog::choose_for_record(name)?;
        if let Some((number, _)) = self.opened.iter().find(|(_, language)| language.file == choice.path) {
            return Ok(number);
        }
        let file = choice.path.clone();
        let model = Loader::new(&Compiler::new().cache(true)).open_choice(choice)?.model;
        let task = self.task.for_model(&model);
        let pipeline = task.complete(&self.pipeline.with_model(model)?, true);
        task.shortcomings(&pipeline).into_iter().for_each(note);
        Ok(self.opened.push(Language { file, pipeline, task }))
    }
}
