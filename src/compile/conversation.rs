//! A script that is typed a command at a time.

use std::path::{Path, PathBuf};

use super::languages::{LANGUAGES, Script};
use super::lowering::Lowering;
use super::open::{self, Content};
use super::{Options, combine};
use crate::diagnostic::{Diagnostic, Report, Reported, Source, Span};
use crate::syntax::LEFT_TO_THE_PEERS;
use crate::syntax::regex::Context;
use crate::syntax::script::Reader;
use crate::{Dialect, Error};

/// It needs a stack of `Limits::stack_bytes`.
pub struct Conversation {
    lowering: Lowering,
    script: Script,
}

/// What some commands printed, and what is wrong with them.
pub struct Reply {
    pub printed: String,
    pub diagnostics: Vec<Diagnostic>,
}

impl Conversation {
    /// It begins with what `files` compile to on the stack. Without any, it speaks foma's dialect.
    pub fn new(options: &Options, files: &[PathBuf]) -> Result<Conversation, Error> {
        let dialect = if files.is_empty() { Dialect::Foma } else { combine::usual_dialect(options, files) };
        let options = Options { script_effects: true, ..options.clone() };
        let mut lowering = Lowering::new(&options, dialect, LANGUAGES);
        let mut script = Script::default();
        if !files.is_empty() {
            let (root, _) = combine::entries(&mut lowering, files)?;
            script.stack.push(root);
        }
        Ok(Conversation { lowering, script })
    }

    /// After an error, the stack and the definitions are as they were.
    pub fn say(&mut self, commands: &str) -> Reply {
        let Conversation { lowering, script } = self;
        let old_stack = script.stack.clone();
        let old_definitions = lowering.definitions.clone();
        let text = lowering.add_text("(typed)".into(), commands.to_owned().into());
        script.run(lowering, &text);
        if !lowering.reports.has_errors() {
            if lowering.options.voice.reports_sizes {
                lowering.effects.reported.clone_from(&script.stack.nodes);
            } else if script.stack != old_stack && !script.stack.nodes.is_empty() {
                let size = lowering.add_text("(typed)".into(), "print size".to_owned().into());
                script.run(lowering, &size);
            }
            let unwritable = |error: Error| Report::error(text.start(), error.to_string());
            let done = lowering.run_effects().and_then(|()| lowering.files.flush().map_err(unwritable));
            lowering.reports.recover(done);
        }
        if lowering.reports.has_errors() {
            script.stack = old_stack;
            lowering.definitions = old_definitions;
            lowering.effects.forget_waiting();
        }
        Reply { printed: lowering.effects.take_printed(), diagnostics: lowering.reports.take() }
    }

    /// Notes some commands, which `finish` carries out together with all others.
    pub fn queue(&mut self, name: &str, commands: String) {
        let text = self.lowering.add_text(name.into(), commands.into());
        self.script.run(&mut self.lowering, &text);
    }

    /// Likewise the commands of a file.
    pub fn queue_file(&mut self, path: &Path) -> Result<(), Error> {
        let Conversation { lowering, script } = self;
        let content = open::entry(lowering, path)?;
        let done = match &content {
            Content::Text(text) => open::within(lowering, text, text.start(), |lowering| {
                script.run(lowering, text);
                Ok(())
            }),
            Content::Compiled(..) => {
                Err(Report::error(content.start(), "this is compiled, where a script was expected"))
            }
        };
        lowering.reports.recover(done);
        Ok(())
    }

    /// Carries out all that has been queued. After an error, nothing is written.
    pub fn finish(&mut self) -> Result<Reply, Error> {
        self.carry_out(|Lowering { plan, files, reports, effects, .. }| {
            effects.run_last(plan.nothing(Span::default()), plan, files, reports).map(drop)
        })
    }

    /// The same, but what has been built is kept for the commands that may follow.
    pub fn catch_up(&mut self) -> Result<Reply, Error> {
        self.carry_out(Lowering::run_effects)
    }

    fn carry_out(&mut self, run: impl FnOnce(&mut Lowering) -> Reported<()>) -> Result<Reply, Error> {
        let lowering = &mut self.lowering;
        if !lowering.reports.has_errors() {
            lowering.effects.reported.clone_from(&self.script.stack.nodes);
            let done = run(lowering);
            lowering.reports.recover(done);
        }
        if lowering.reports.has_errors() {
            return Err(Error::of_grammar(lowering.reports.take()));
        }
        lowering.files.flush()?;
        Ok(Reply { printed: lowering.effects.take_printed(), diagnostics: lowering.reports.take() })
    }

    /// Whether `commands` can be carried out without seeing what follows them.
    pub fn awaits_answer(&self, commands: &str) -> bool {
        let Lowering { options, definitions, .. } = &self.lowering;
        let source = Source { file: Span::default().file, text: commands, max_depth: options.limits.depth };
        let mut context = Context { dialect: self.lowering.dialect(), scope: definitions, warnings: Vec::new() };
        Reader::new(source).ends_with_whole_command(&mut context)
    }

    /// Where the queued commands have something that only the peers can carry out, and what that is.
    pub fn first_unfollowed(&self) -> Option<String> {
        self.lowering.reports.first_with_help(LEFT_TO_THE_PEERS)
    }

    pub fn has_run_a_program(&self) -> bool {
        self.lowering.effects.has_run_a_program
    }

    pub fn has_quit(&self) -> bool {
        self.script.has_quit
    }

    pub fn stack_height(&self) -> usize {
        self.script.stack.nodes.len()
    }

    pub fn defined_names(&self) -> Vec<String> {
        self.lowering.definitions.networks().map(|(name, _)| name.to_owned()).collect()
    }
}
