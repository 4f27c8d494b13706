//! Turns the argument of `Model.with_words` into the user's own words.

use std::path::PathBuf;

use lemmaton::OwnWords;
use pyo3::prelude::*;
use pyo3::types::PyMapping;

use crate::batch::Object;
use crate::errors::raised;
use crate::model::Model;

pub fn own_words(words: &Object) -> PyResult<OwnWords> {
    if let Ok(model) = words.cast::<Model>() {
        return OwnWords::of_model(model.get().model.clone()).map_err(raised);
    }
    let Ok(mapping) = words.cast::<PyMapping>() else {
        let path: PathBuf = words.extract()?;
        return words.py().detach(|| OwnWords::load(path)).map_err(raised);
    };
    let entry = |item: Object| -> PyResult<(String, String, Option<String>)> {
        let (form, reading): (String, Object) = item.extract()?;
        let (lemma, pos) = reading.extract().map(|lemma| (lemma, None)).or_else(|_| reading.extract())?;
        Ok((form, lemma, pos))
    };
    Ok(OwnWords::new(mapping.items()?.iter().map(entry).collect::<PyResult<Vec<_>>>()?))
}
