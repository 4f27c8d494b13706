//! The textbook pipeline from an ε-NFA to the minimal DFA, with every step shown. Nothing here is built for speed.
//!
//! The first automaton is the author's `own`, the result of one of the `operations`, or else `thompson`'s.
//! `equations` solves it.
//! `pipeline` takes it through determinisation and `minimize`, as a `machine`:
//! a table of sets. Each step leaves a `stage`, and `page` writes the stages as text or HTML.

mod equations;
mod machine;
mod minimize;
mod operations;
mod own;
mod page;
mod pipeline;
mod stage;
mod thompson;

pub use minimize::Method;
pub use page::{html, text};
pub use pipeline::stages;
impl crate::Compiler {
    /// The page of `explain --html`, for the playground. `None` if some automaton is too large to show.
    #[doc(hidden)]
    pub fn explanation(
        &self,
        files: &[std::path::PathBuf],
        word: Option<&str>,
    ) -> Result<Option<String>, crate::Error> {
        let mut compiler = self.clone();
        compiler.options.keeps_states = true;
        let stages = compiler.with_grammar(files, |grammar| stages(grammar, Method::Partition, word))?;
        Ok(stages.map(|stages| html("Step by step", &stages, word.unwrap_or_default())))
    }
}
