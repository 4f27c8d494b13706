//! The files that a command reads, which none of its outputs may replace.

use std::path::{Path, PathBuf};

use hashbrown::HashSet;

pub struct Inputs(HashSet<PathBuf>);

impl Inputs {
    pub fn new<P: AsRef<Path>>(paths: impl IntoIterator<Item = P>) -> Inputs {
        let real = paths.into_iter().flat_map(|path| path.as_ref().canonicalize());
        Inputs(real.filter(|path| path.is_file()).collect())
    }

    pub fn of_grammar(hashed: &[(PathBuf, u128)]) -> Inputs {
        Inputs::new(hashed.iter().map(|(path, _)| path))
    }

    /// The error says that `output` is one of them.
    pub fn check(&self, output: &Path) -> Result<(), String> {
        if output.canonicalize().is_ok_and(|real| self.0.contains(&real)) {
            return Err(format!("{} is an input too, and would be lost; name another output", output.display()));
        }
        Ok(())
    }
}
