//! A row of the table: from a command line to its typed flags, and to the original if ours does not follow it.

use std::ffi::OsString;

use clap::error::{ContextKind, ErrorKind};
use clap::parser::ValueSource;
use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches, value_parser};

use super::call::{Call, Limit};
use super::original;
use super::stop::{Ran, Stop, failure};
use crate::cli::failure::{Failure, Outcome};
use crate::cli::streams::{print, tell};
use crate::support::handover::hand_over;

/// Whose command it is.
#[derive(Clone, Copy)]
pub enum Family {
    Hfst,
    Foma,
    Flookup,
    Lexd,
    Lttoolbox,
}

type Work = dyn Fn(&ArgMatches, &Call) -> Ran;

/// The flags that no code reads are written with spaces between them, each as `s|long`, `s|` or `|long`. It ends in `=`
/// if it takes a value, and in `=?` if it may.
pub struct Tool {
    /// With its other spellings, and spaces between them.
    names: &'static str,
    about: &'static str,
    family: Family,
    /// Those that choose among ways to the same result.
    accepted: &'static str,
    /// Those that would change the result, and are not followed.
    refused: &'static str,
    add_flags: fn(Command) -> Command,
    work: Box<Work>,
}

fn argument(written: &'static str) -> Arg {
    let (short, long) = written.trim_end_matches(['=', '?']).split_once('|').unwrap_or_default();
    let argument = Arg::new(written).short(short.chars().next());
    let argument = if long.is_empty() { argument } else { argument.long(long) };
    let with_value = argument.clone().value_name("VALUE").value_parser(value_parser!(OsString));
    match written.rsplit_once('=') {
        None => argument.action(ArgAction::SetTrue),
        Some((_, "?")) => with_value.num_args(0..=1).require_equals(true).default_missing_value(""),
        Some(_) => with_value,
    }
}

/// As with `getopt`, whatever follows a flag that needs a value is that value.
fn taking_any_value(flag: Arg) -> Arg {
    let needs_value = !flag.is_positional() && flag.get_action().takes_values() && !flag.is_require_equals_set();
    flag.allow_hyphen_values(needs_value)
}

impl Tool {
    /// A command of HFST, unless `of` says otherwise. `F` declares the flags that it follows.
    pub fn new<F: Args + 'static>(names: &'static str, about: &'static str, work: fn(&F, &Call) -> Ran) -> Tool {
        let work = move |matches: &ArgMatches, call: &Call| work(&typed(matches)?, call);
        let add_flags = F::augment_args;
        Tool { names, about, family: Family::Hfst, accepted: "", refused: "", add_flags, work: Box::new(work) }
    }

    pub fn of(self, family: Family) -> Tool {
        Tool { family, ..self }
    }

    pub fn accepting(self, accepted: &'static str) -> Tool {
        Tool { accepted, ..self }
    }

    pub fn refusing(self, refused: &'static str) -> Tool {
        Tool { refused, ..self }
    }

    pub fn names(&self) -> impl Iterator<Item = &'static str> + use<> {
        self.names.split(' ')
    }

    pub fn command(&self) -> Command {
        let arguments = |flags: &'static str| flags.split_whitespace().map(argument);
        let letter = match self.family {
            Family::Foma | Family::Flookup => Some('v'),
            Family::Hfst | Family::Lexd => Some('V'),
            Family::Lttoolbox => None,
        };
        let about = "Lemmaton answers to this name. The flags are those of the original's manual.";
        Limit::augment_args((self.add_flags)(Command::new(self.names().next().unwrap_or_default())))
            .about(format!("{}\n\n{about}", self.about))
            .long_about(None)
            .version("")
            .disable_version_flag(true)
            .arg(Arg::new("version").short(letter).long("version").action(ArgAction::Version))
            .infer_long_args(true)
            .args_override_self(true)
            .args(arguments(self.accepted).map(|flag| flag.help_heading("Without effect")))
            .args(arguments(self.refused).map(|flag| flag.help_heading("Left to the original")))
            .mut_args(taking_any_value)
    }

    /// `name` is the spelling that it was called by.
    pub fn run(&self, name: &str, arguments: &[OsString]) -> Outcome {
        let mut call = Call::new(name);
        let what = match self.parse_and_work(arguments, &mut call) {
            Ok(()) => return Ok(()),
            Err(Stop::Failed(failure)) => return Err(failure),
            Err(Stop::NotFollowed(what)) => what,
        };
        let Some(program) = call.original() else {
            return Err(Failure::Message(format!("Lemmaton does not follow {what}; use the original `{name}` here")));
        };
        tell(format_args!("note: Lemmaton does not follow {what}, so {} runs instead\n", program.display()));
        let cause = hand_over(name, &program, &original::arguments_for(arguments), call.take_input().as_deref());
        Err(Failure::Message(format!("cannot run {}: {cause}", program.display())))
    }

    fn parse_and_work(&self, arguments: &[OsString], call: &mut Call) -> Ran {
        let matches = match self.command().try_get_matches_from(arguments) {
            Ok(matches) => matches,
            Err(usage) => return self.answer(&usage, call),
        };
        let is_given = |flag: &&str| matches.value_source(flag) == Some(ValueSource::CommandLine);
        if let Some(flag) = self.refused.split_whitespace().find(is_given).map(argument) {
            let short = flag.get_short().map(|short| format!("-{short}"));
            let spellings: Vec<String> =
                short.into_iter().chain(flag.get_long().map(|long| format!("--{long}"))).collect();
            return Err(Stop::NotFollowed(format!("`{}`", spellings.join(", "))));
        }
        call.set_limit(&typed(&matches)?);
        (self.work)(&matches, call)
    }

    /// A command line that is not understood may be right for another version of the original.
    fn answer(&self, usage: &clap::Error, call: &Call) -> Ran {
        match (usage.kind(), usage.get(ContextKind::InvalidArg)) {
            (ErrorKind::DisplayVersion, _) => Ok(print(self.version())?),
            (_, Some(flag)) if call.original().is_some() => {
                let value = usage.get(ContextKind::InvalidValue).map(|value| format!(" with `{value}`"));
                Err(Stop::NotFollowed(format!("`{flag}`{}", value.unwrap_or_default())))
            }
            _ => {
                let _ = usage.print();
                if usage.use_stderr() { Err(Failure::Reported.into()) } else { Ok(()) }
            }
        }
    }

    /// `configure` scripts look for a number in this, so it has only that of the peer whose manual is followed.
    fn version(&self) -> String {
        let name = self.names().next().unwrap_or_default();
        let number = match self.family {
            Family::Foma => "0.10.0alpha",
            Family::Flookup => "1.03 (foma library version 0.10.0alpha)",
            Family::Lexd => "1.3.1",
            Family::Lttoolbox => "version 3.7.1",
            Family::Hfst => "0.1 (hfst 3.16.0)",
        };
        format!("{name} {number}\nLemmaton answers to this name; `lemmaton --version` has its release.\n")
    }
}

fn typed<F: FromArgMatches>(matches: &ArgMatches) -> Ran<F> {
    F::from_arg_matches(matches).map_err(|error| failure(error.to_string()))
}
