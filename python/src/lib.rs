//! The native part of the Python package. `python/lemmaton/_native.pyi` has its types.

mod batch;
mod corpus;
mod errors;
mod get;
mod grammar;
mod interrupt;
mod model;
mod own_words;
mod paradigm;
mod results;
mod tokens;

use pyo3::prelude::*;

#[pymodule]
mod _native {

    use std::ffi::OsString;
    use std::path::PathBuf;

    use pyo3::prelude::*;

    use crate::errors::raised;
    #[pymodule_export]
    use crate::get::get;
    #[pymodule_export]
    use crate::grammar::Grammar;
    use crate::interrupt::interruptible;
    #[pymodule_export]
    use crate::model::Model;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// Opens a model: `"en"`, `"porter"`, a `.lmt` file, a foma or HFST binary, or a grammar.
    ///
    /// A `.lmt` file is memory-mapped. Anything else is compiled on first use, and cached.
    #[pyfunction]
    fn load(py: Python, name: PathBuf) -> PyResult<Model> {
        interruptible(py, |_| lemmaton::Model::load(name)).map(Model::new)
    }

    /// Takes the bytes of a `.lmt` file, which `bytes(model)` gives.
    #[pyfunction]
    fn from_bytes(data: &[u8]) -> PyResult<Model> {
        lemmaton::Model::from_bytes(data.to_vec()).map(Model::new).map_err(raised)
    }

    /// Learns a model from treebanks in CoNLL-U: files, which may be gzipped, or the train parts of folders.
    ///
    /// Each of `lexicons` is a `Model` or what `load` takes. The result learns from their analyses, and carries them.
    #[pyfunction]
    #[pyo3(signature = (*treebanks, lexicons = Vec::new()))]
    fn train(py: Python, treebanks: Vec<PathBuf>, lexicons: Vec<Bound<PyAny>>) -> PyResult<Model> {
        let mut trainer = lemmaton::Trainer::new();
        for lexicon in lexicons {
            trainer = match lexicon.cast::<Model>() {
                Ok(given) => trainer.lexicon("a model", given.get().model.clone()),
                Err(_) => {
                    let name: PathBuf = lexicon.extract()?;
                    trainer.lexicon(name.display().to_string(), load(py, name)?.model)
                }
            };
        }
        interruptible(py, move |_| trainer.train(treebanks)).map(Model::new)
    }

    #[pyfunction]
    fn run_command(py: Python, arguments: Vec<OsString>) -> u8 {
        py.detach(|| lemmaton::cli::run(arguments))
    }
}
