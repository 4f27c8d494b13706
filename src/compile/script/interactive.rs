//! A script that is typed a command at a time.

use std::path::PathBuf;

use crate::Error;
use crate::compile::Session;
use crate::diagnostic::{Diagnostic, Report};

impl Session<'_> {
    /// Puts what `files` compile to on the stack.
    pub fn preload(&mut self, files: &[PathBuf]) -> Result<(), Error> {
        if !files.is_empty() {
            let (root, _) = self.plan_of(files)?;
            self.script.stack.push(root);
        }
        Ok(())
    }

    /// What the commands print, and what is wrong with them. After an error, the stack is as it was.
    pub fn interpret_typed(&mut self, commands: &str) -> (String, Vec<Diagnostic>) {
        let (text, stack) = (self.add_text("(typed)".into(), commands.to_owned().into()), self.script.stack.clone());
        let definitions = self.definitions.clone();
        self.run_script(&text);
        if !self.has_errors() {
            if self.script.stack != stack && !self.script.stack.is_empty() {
                let size = self.add_text("(typed)".into(), "print size".to_owned().into());
                self.run_script(&size);
            }
            let done = self
                .run_effects(None)
                .and_then(|_| self.write_files().map_err(|error| Report::error(text.start(), error.to_string())));
            self.recover(done);
        }
        if self.has_errors() {
            (self.script.stack, self.definitions) = (stack, definitions);
            self.script.effects.clear();
        }
        (std::mem::take(&mut self.script.output), self.start_afresh())
    }

    pub fn has_quit(&self) -> bool {
        self.script.has_quit
    }

    pub fn stack_height(&self) -> usize {
        self.script.stack.len()
    }

    pub fn defined_names(&self) -> Vec<String> {
        self.definitions.networks().map(|(name, _)| name.to_owned()).collect()
    }
}
