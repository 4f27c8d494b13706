//! Compilations that stop short of a model, or go on after it.

use std::path::PathBuf;

use crate::automaton::{Fst, SymbolTable};
use crate::compile::{Options, Product, Session, Tracer, default_dialect};
use crate::support::parallel::with_stack;
use crate::{Compiler, Error};

/// An ε-NFA, its symbols, and the files that it was read from.
type Textbook = (Fst, SymbolTable, Vec<(PathBuf, u128)>);

impl Compiler {
    pub(crate) fn with_tracer<T: Send>(
        &self,
        files: &[PathBuf],
        work: impl FnOnce(&Product, &mut Tracer) -> Result<T, Error> + Send,
    ) -> Result<T, Error> {
        let options = Options { keeps_origins: true, ..self.options.clone() };
        let trace = || {
            let mut session = Session::new(&options, default_dialect(files));
            let (root, span) = session.plan_of(files)?;
            let product = session.product(root, span)?;
            let mut tracer = session.tracer(root).map_err(|_| Error::TooLarge)?;
            work(&product, &mut tracer)
        };
        with_stack(self.options.limits.stack_bytes(), trace).map_err(|_| Error::TooLarge)?
    }

    pub(crate) fn textbook_nfa(&self, files: &[PathBuf]) -> Result<Textbook, Error> {
        let build = || {
            let mut session = Session::new(&self.options, default_dialect(files));
            let (root, _) = session.plan_of(files)?;
            let nfa = session.textbook_nfa(root).map_err(|report| session.failure(report))?;
            Ok((nfa, session.symbols().clone(), session.inputs()))
        };
        with_stack(self.options.limits.stack_bytes(), build).map_err(|_| Error::TooLarge)?
    }
}
