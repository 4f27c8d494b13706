//! The native part of the Python package. `python/lemmaton/_native.pyi` has its types.

mod batch;
mod errors;
mod model;
mod processors;
mod tokens;

use pyo3::prelude::*;

#[pymodule]
mod _native {
    use std::collections::HashMap;
    use std::ffi::OsString;
    use std::path::PathBuf;

    use lemmaton::{Compiler, Dialect};
    use pyo3::exceptions::PyValueError;
    use pyo3::prelude::*;

    use crate::errors::{raised, warn_of};
    #[pymodule_export]
    use crate::model::Model;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// Opens a model: `"en"`, `"porter"`, a `.lmt` file, a foma or HFST binary, or a grammar.
    ///
    /// A `.lmt` file is memory-mapped. Anything else is compiled on first use, and cached.
    #[pyfunction]
    fn load(py: Python, name: PathBuf) -> PyResult<Model> {
        py.detach(|| lemmaton::Model::load(name)).map(Model::new).map_err(raised)
    }

    /// Takes the bytes of a `.lmt` file, which `bytes(model)` gives.
    #[pyfunction]
    fn from_bytes(data: &[u8]) -> PyResult<Model> {
        lemmaton::Model::from_bytes(data.to_vec()).map(Model::new).map_err(raised)
    }

    #[pyfunction]
    fn compile(
        py: Python,
        files: Vec<PathBuf>,
        sources: HashMap<String, String>,
        dialect: Option<&str>,
        cache: bool,
        max_memory: Option<usize>,
    ) -> PyResult<Model> {
        let mut compiler = match dialect {
            None => Compiler::new(),
            Some("foma") => Compiler::new().dialect(Dialect::Foma),
            Some("hfst") => Compiler::new().dialect(Dialect::Hfst),
            Some(other) => {
                return Err(PyValueError::new_err(format!("the dialect is 'foma' or 'hfst', not '{other}'")));
            }
        };
        for (name, text) in sources {
            compiler = compiler.source(name, text);
        }
        if let Some(megabytes) = max_memory {
            compiler = compiler.max_memory(megabytes.saturating_mul(1 << 20));
        }
        let compiled = py.detach(|| compiler.cache(cache).compile(files)).map_err(raised)?;
        warn_of(py, &compiled.warnings)?;
        Ok(Model::new(compiled.model))
    }

    #[pyfunction]
    fn run_command(py: Python, arguments: Vec<OsString>) -> u8 {
        py.detach(|| lemmaton::cli::run(arguments))
    }
}
