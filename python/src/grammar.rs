//! Source files with the compiler that reads them. `lemmaton.compile`, `check` and `why` make one for each call.

use std::collections::HashMap;
use std::path::PathBuf;

use lemmaton::{Compiler, Dialect, Direction, Error};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::batch::Object;
use crate::errors::{Fields, fields, raised, warn_of};
use crate::interrupt::interruptible;
use crate::model::Model;
use crate::results;

/// The keyword arguments of `lemmaton.compile`.
#[derive(FromPyObject)]
pub struct Options {
    dialect: Option<String>,
    cache: bool,
    resolve: bool,
    encoding: Option<String>,
    max_memory: Option<usize>,
    max_depth: Option<usize>,
    max_file_depth: Option<usize>,
    max_expansions: Option<usize>,
}

#[pyclass(frozen, module = "lemmaton._native")]
pub struct Grammar {
    compiler: Compiler,
    files: Vec<PathBuf>,
}

#[pymethods]
impl Grammar {
    #[new]
    fn new(files: Vec<PathBuf>, sources: HashMap<String, String>, options: Options) -> PyResult<Grammar> {
        let mut compiler = options.compiler()?;
        for (name, text) in sources {
            compiler = compiler.source(name, text);
        }
        Ok(Grammar { compiler, files })
    }

    fn compile(&self, py: Python) -> PyResult<Model> {
        let compiled = self.run(py, |compiler, files| compiler.compile(files))?;
        warn_of(py, &compiled.warnings)?;
        Ok(Model::new(compiled.model))
    }

    fn check(&self, py: Python) -> PyResult<Vec<Fields>> {
        Ok(self.run(py, |compiler, files| compiler.check(files))?.iter().map(fields).collect())
    }

    fn why<'py>(&self, py: Python<'py>, word: String, generate: bool) -> PyResult<Vec<Object<'py>>> {
        let direction = if generate { Direction::Generate } else { Direction::Analyze };
        let findings = self.run(py, move |compiler, files| compiler.why(files, &word, direction))?;
        findings.into_iter().map(|finding| results::finding(py, finding)).collect()
    }
}

impl Grammar {
    fn run<T: Send + 'static>(
        &self,
        py: Python,
        work: impl FnOnce(Compiler, Vec<PathBuf>) -> Result<T, Error> + Send + 'static,
    ) -> PyResult<T> {
        let (compiler, files) = (self.compiler.clone(), self.files.clone());
        interruptible(py, move |flag| work(compiler.cancelled_by(flag), files))
    }
}

impl Options {
    fn compiler(self) -> PyResult<Compiler> {
        let mut compiler = Compiler::new().cache(self.cache).resolve_conflicts(self.resolve);
        match self.dialect.as_deref() {
            None => {}
            Some("foma") => compiler = compiler.dialect(Dialect::Foma),
            Some("hfst") => compiler = compiler.dialect(Dialect::Hfst),
            Some(other) => {
                return Err(PyValueError::new_err(format!("the dialect is 'foma' or 'hfst', not '{other}'")));
            }
        }
        if let Some(label) = self.encoding {
            compiler = compiler.encoding(label.parse().map_err(raised)?);
        }
        if let Some(megabytes) = self.max_memory {
            compiler = compiler.max_memory(megabytes.saturating_mul(1 << 20));
        }
        if let Some(levels) = self.max_depth {
            compiler = compiler.max_depth(levels);
        }
        if let Some(levels) = self.max_file_depth {
            compiler = compiler.max_file_depth(levels);
        }
        if let Some(count) = self.max_expansions {
            compiler = compiler.max_expansions(count);
        }
        Ok(compiler)
    }
}
