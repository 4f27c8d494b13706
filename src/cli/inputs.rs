//! The files that a command reads, which none of its outputs may replace.

use std::path::{Path, PathBuf};

use hashbrown::HashSet;

use super::failure::{Failure, Outcome};
use crate::Error;
use crate::support::atomic::write_atomically;

pub struct Inputs(HashSet<PathBuf>);

impl Inputs {
    pub fn new<P: AsRef<Path>>(paths: impl IntoIterator<Item = P>) -> Inputs {
        let real = paths.into_iter().flat_map(|path| path.as_ref().canonicalize());
        Inputs(real.filter(|path| path.is_file()).collect())
    }

    pub fn of_grammar(hashed: &[(PathBuf, u128)]) -> Inputs {
        Inputs::new(hashed.iter().map(|(path, _)| path))
    }

    pub fn check(&self, output: &Path) -> Outcome {
        if output.canonicalize().is_ok_and(|real| self.0.contains(&real)) {
            return Err(Failure::Usage(format!(
                "{} is an input too, and would be lost; name another output",
                output.display()
            )));
        }
        Ok(())
    }

    pub fn save(&self, output: &Path, bytes: &[u8]) -> Outcome {
        self.check(output)?;
        Ok(write_atomically(output, bytes).map_err(|cause| Error::writing(output, cause))?)
    }
}
