//! `foma` and `hfst-xfst`. All the commands that are at hand are one plan, so nothing is written unless all succeed.

use std::ffi::OsString;
use std::io::IsTerminal;
use std::path::{Path, PathBuf};

use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches, value_parser};

use super::call::{Call, STANDARD_INPUT, decoded};
use super::shared::{BackendName, Verbosity};
use super::stop::{Ran, Stop};
use crate::cli::operands::Target;
use crate::cli::repl::converse;
use crate::cli::streams::{print, warn};
use crate::compile::{Conversation, Voice};
use crate::interop::SaveFormat;
use crate::support::bursts::Bursts;
use crate::{Compiler, Dialect, Error};

#[derive(Clone)]
enum Step {
    Commands(String),
    File(PathBuf),
}

/// foma's `-e`, `-l` and `-f`, which count in the order of the command line.
struct FomaSteps {
    steps: Vec<Step>,
    /// Whether there is an `-f`, after which foma ends.
    has_script: bool,
}

impl FomaSteps {
    const COMMANDS: &str = "e";
    const STARTUP_FILE: &str = "l";
    const SCRIPT: &str = "f";
    const FLAGS: [&str; 3] = [Self::COMMANDS, Self::STARTUP_FILE, Self::SCRIPT];
}

impl Args for FomaSteps {
    fn augment_args(command: Command) -> Command {
        let flag = |name: &'static str| Arg::new(name).short(name.chars().next()).value_name("VALUE");
        command.args(Self::FLAGS.map(|name| flag(name).action(ArgAction::Append).value_parser(value_parser!(OsString))))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for FomaSteps {
    fn from_arg_matches(matches: &ArgMatches) -> Result<FomaSteps, clap::Error> {
        let mut placed = Vec::new();
        for name in Self::FLAGS {
            let step = |value: &OsString| match name {
                Self::COMMANDS => Step::Commands(value.to_string_lossy().into_owned()),
                _ => Step::File(value.into()),
            };
            let places = matches.indices_of(name).into_iter().flatten();
            placed.extend(places.zip(matches.get_many(name).into_iter().flatten().map(step)));
        }
        placed.sort_by_key(|&(place, _)| place);
        let steps = placed.into_iter().map(|(_, step)| step).collect();
        Ok(FomaSteps { steps, has_script: matches.contains_id(Self::SCRIPT) })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|steps| *self = steps)
    }
}

#[derive(Args)]
pub struct Foma {
    #[command(flatten)]
    steps: FomaSteps,
    /// End without reading standard input
    #[arg(short)]
    stops: bool,
    #[arg(short, long)]
    quiet: bool,
    #[arg(hide = true)]
    _ignored: Vec<OsString>,
}

impl Foma {
    pub fn run(&self, call: &Call) -> Ran {
        let compiler = interpreter(call, Dialect::Foma, SaveFormat::Foma, self.quiet, false);
        Session { call, compiler, is_quiet: self.quiet }.run(&self.steps.steps, self.stops || self.steps.has_script)
    }
}

#[derive(Args)]
pub struct Xfst {
    #[command(flatten)]
    verbosity: Verbosity,
    #[command(flatten)]
    backend: BackendName,
    #[arg(short = 'l', long, value_name = "FILE")]
    startupfile: Vec<PathBuf>,
    #[arg(short, long, value_name = "COMMAND")]
    execute: Vec<String>,
    #[arg(short = 'E', long, value_name = "COMMAND")]
    execute_and_quit: Vec<String>,
    #[arg(short = 'F', long, value_name = "FILE")]
    scriptfile: Vec<PathBuf>,
    /// Run no command, and write only in the working folder
    #[arg(short = 'R', long)]
    restricted_mode: bool,
    #[arg(short = 'w', long)]
    print_weight: bool,
    #[arg(hide = true)]
    _ignored: Vec<OsString>,
}

impl Xfst {
    pub fn run(&self, call: &Call) -> Ran {
        let mut steps = Vec::from_iter(self.print_weight.then(|| Step::Commands("set print-weight ON".to_owned())));
        steps.extend(self.startupfile.iter().cloned().map(Step::File));
        steps.extend(self.execute.iter().chain(&self.execute_and_quit).cloned().map(Step::Commands));
        steps.extend(self.scriptfile.iter().cloned().map(Step::File));
        let (format, is_quiet) = (SaveFormat::Hfst(self.backend.or_usual()?), self.verbosity.quiet);
        let compiler = interpreter(call, Dialect::Hfst, format, is_quiet, self.restricted_mode);
        let stops = !self.execute_and_quit.is_empty() || !self.scriptfile.is_empty();
        Session { call, compiler, is_quiet }.run(&steps, stops)
    }
}

fn interpreter(call: &Call, dialect: Dialect, format: SaveFormat, is_quiet: bool, is_restricted: bool) -> Compiler {
    let mut compiler = call.compiler().dialect(dialect);
    compiler.options.save_format = format;
    compiler.options.voice = Voice { peer: Some(dialect), reports_sizes: !is_quiet };
    compiler.options.allow_system = !is_restricted;
    compiler.options.write_anywhere = !is_restricted;
    compiler
}

struct Session<'a> {
    call: &'a Call<'a>,
    compiler: Compiler,
    is_quiet: bool,
}

impl Session<'_> {
    /// Unless it `stops`, more commands come from standard input.
    fn run(&self, steps: &[Step], stops: bool) -> Ran {
        self.compiler.on_large_stack(|| {
            let mut conversation = Conversation::new(&self.compiler.options, &[])?;
            for step in steps {
                match step {
                    Step::Commands(commands) => conversation.queue("(command line)", commands.clone()),
                    Step::File(path) => {
                        self.call.will_read(path);
                        conversation.queue_file(path)?;
                    }
                }
            }
            if stops || conversation.has_quit() {
                return self.answer(&mut conversation, true);
            }
            if !std::io::stdin().is_terminal() {
                return self.follow_pipe(&mut conversation);
            }
            self.answer(&mut conversation, false)?;
            Ok(converse(&mut conversation, &Target { compiler: self.compiler.clone(), files: Vec::new() })?)
        })?
    }

    /// Whenever the writer pauses after a whole command, it may be waiting for an answer.
    fn follow_pipe(&self, conversation: &mut Conversation) -> Ran {
        let unreadable = |cause| Error::reading(Path::new(STANDARD_INPUT), cause);
        let bursts = Bursts::of_standard_input().map_err(unreadable)?;
        let mut pending = Vec::new();
        // Empty lines in the place of those that are done, so that messages count from the start.
        let mut done_lines = String::new();
        while bursts.read_into(&mut pending).map_err(unreadable)? {
            let Ok(text) = decoded(STANDARD_INPUT, pending.clone()) else { continue };
            if conversation.awaits_answer(&text) {
                self.call.commit();
                conversation.queue(STANDARD_INPUT, format!("{done_lines}{text}"));
                done_lines.extend(text.matches('\n'));
                pending.clear();
                self.answer(conversation, false)?;
                if conversation.has_quit() {
                    return Ok(());
                }
            }
        }
        self.call.keep_input(pending.clone());
        conversation.queue(STANDARD_INPUT, done_lines + &decoded(STANDARD_INPUT, pending)?);
        self.answer(conversation, true)
    }

    fn answer(&self, conversation: &mut Conversation, is_last: bool) -> Ran {
        if conversation.has_run_a_program() {
            self.call.commit();
        }
        if let Some(what) = conversation.first_unfollowed().filter(|_| self.call.original().is_some()) {
            return Err(Stop::NotFollowed(what));
        }
        self.call.commit();
        let reply = if is_last { conversation.finish() } else { conversation.catch_up() }?;
        if !self.is_quiet {
            warn(&reply.diagnostics);
        }
        Ok(print(reply.printed)?)
    }
}
