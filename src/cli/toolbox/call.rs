//! What a row of the table is, and a command line that has been parsed by one.

use std::ffi::OsString;
use std::path::PathBuf;
use std::str::FromStr;

use clap::{Arg, ArgAction, ArgMatches, Command, value_parser};

use crate::Compiler;
use crate::automaton::Algebra;
use crate::cli::failure::{Failure, Outcome};
use crate::cli::streams::{print, warn};
use crate::compile::Limits;
use crate::diagnostic::Diagnostic;

/// The peers have no limit, and a Makefile cannot pass one.
const USUAL_MEGABYTES: usize = 8192;

/// Flags are written with spaces between them, each as `s|long`, `s|` or `|long`. It ends in `=` if it takes a value,
/// and in `=?` if it may. The code asks for a flag by its long name, or else by its letter.
pub struct Tool {
    /// With its other spellings.
    pub names: &'static str,
    pub about: &'static str,
    /// What it shares with its family.
    pub common: &'static str,
    pub flags: &'static str,
    /// Those that choose among ways to the same result.
    pub accepted: &'static str,
    /// Those that would change the result, and are not followed.
    pub refused: &'static str,
    pub work: fn(&Call) -> Outcome,
}

pub struct Call {
    matches: ArgMatches,
}

fn argument(written: &'static str) -> Arg {
    let (short, long) = written.trim_end_matches(['=', '?']).split_once('|').unwrap_or_default();
    let argument = Arg::new(if long.is_empty() { short } else { long }).short(short.chars().next());
    let argument = if long.is_empty() { argument } else { argument.long(long) };
    let with_value =
        argument.clone().action(ArgAction::Append).value_name("VALUE").value_parser(value_parser!(OsString));
    match written.rsplit_once('=') {
        None => argument.action(ArgAction::SetTrue),
        Some((_, "?")) => with_value.num_args(0..=1).require_equals(true).default_missing_value(""),
        Some(_) => with_value.allow_hyphen_values(true),
    }
}

impl Tool {
    fn name(&self) -> &'static str {
        self.names.split(' ').next().unwrap_or_default()
    }

    pub fn command(&self) -> Command {
        let arguments = |flags: &'static str| flags.split_whitespace().map(argument);
        Command::new(self.name())
            .about(format!(
                "{}\n\nLemmaton answers to this name. The flags are those of the original's manual.",
                self.about
            ))
            .infer_long_args(true)
            .args_override_self(true)
            .args(arguments(self.common).chain(arguments(self.flags)).chain([argument("|max-memory=")]))
            .args(arguments(self.accepted).map(|flag| flag.help_heading("Without effect")))
            .args(arguments(self.refused).map(|flag| flag.help_heading("Refused")))
            .arg(Arg::new("FILE").action(ArgAction::Append).value_parser(value_parser!(OsString)))
    }

    pub fn run(&self, arguments: &[OsString]) -> Outcome {
        let call = match self.command().try_get_matches_from(arguments) {
            Ok(matches) => Call { matches },
            Err(usage) => {
                let _ = usage.print();
                return if usage.use_stderr() { Err(Failure::Reported) } else { Ok(()) };
            }
        };
        if call.has("version") {
            return print(self.version());
        }
        if let Some(flag) = self.refused.split_whitespace().map(argument).find(|flag| call.has(flag.get_id().as_str()))
        {
            let spellings =
                [flag.get_short().map(|short| format!("-{short}")), flag.get_long().map(|long| format!("--{long}"))];
            return Err(refusal(&spellings.into_iter().flatten().collect::<Vec<_>>().join(", ")));
        }
        (self.work)(&call)
    }

    /// `configure` scripts look for a number in this, so it has only that of the peer whose manual is followed.
    fn version(&self) -> String {
        let first_line = match self.name() {
            "foma" => "foma 0.10.0alpha".to_owned(),
            "flookup" => "flookup 1.03 (foma library version 0.10.0alpha)".to_owned(),
            "lexd" => "lexd 1.3.1".to_owned(),
            name => format!("{name} 0.1 (hfst 3.16.0)"),
        };
        first_line + "\nLemmaton answers to this name; `lemmaton --version` has its release.\n"
    }
}

pub fn refusal(flag: &str) -> Failure {
    Failure::Usage(format!(
        "Lemmaton does not follow `{flag}`, which would change the result; use the original command here"
    ))
}

impl Call {
    pub fn has(&self, flag: &str) -> bool {
        self.matches.try_contains_id(flag).is_ok()
            && self.matches.value_source(flag) == Some(clap::parser::ValueSource::CommandLine)
    }

    fn all(&self, flag: &str) -> impl Iterator<Item = &OsString> {
        self.matches.try_get_many::<OsString>(flag).ok().flatten().into_iter().flatten()
    }

    pub fn texts(&self, flag: &str) -> Vec<String> {
        self.all(flag).map(|value| value.to_string_lossy().into_owned()).collect()
    }

    /// The values of several flags, in the order of the command line, each with its flag.
    pub fn in_order<'a>(&self, flags: &[&'a str]) -> Vec<(&'a str, OsString)> {
        let mut values = Vec::new();
        for &flag in flags.iter().filter(|flag| self.has(flag)) {
            let places = self.matches.indices_of(flag).into_iter().flatten();
            values.extend(places.zip(self.all(flag)).map(|(place, value)| (place, flag, value.clone())));
        }
        values.sort();
        values.into_iter().map(|(_, flag, value)| (flag, value)).collect()
    }

    /// The last one counts.
    pub fn text(&self, flag: &str) -> Option<String> {
        self.texts(flag).pop()
    }

    pub fn path(&self, flag: &str) -> Option<PathBuf> {
        self.all(flag).last().map(PathBuf::from)
    }

    pub fn number<T: FromStr>(&self, flag: &str) -> Outcome<Option<T>> {
        let parse = |text: String| {
            text.trim().parse().map_err(|_| Failure::Usage(format!("`{text}` is not a number that `{flag}` takes")))
        };
        self.text(flag).map(parse).transpose()
    }

    /// `choices` has each value with its spellings, which have spaces between them.
    pub fn choice<T: Copy>(&self, flag: &str, choices: &[(T, &str)]) -> Outcome<Option<T>> {
        let choose = |text: String| {
            let found = choices.iter().find(|(_, names)| names.split(' ').any(|name| name.eq_ignore_ascii_case(&text)));
            let all = || choices.iter().map(|&(_, names)| names).collect::<Vec<_>>().join(" ").replace(' ', ", ");
            found
                .map(|&(value, _)| value)
                .ok_or_else(|| Failure::Usage(format!("`--{flag} {text}` is not followed; it takes {}", all())))
        };
        self.text(flag).map(choose).transpose()
    }

    /// Those of `-X`, each of which must be among the `known`.
    pub fn variables(&self, known: &str) -> Outcome<Vec<String>> {
        let given = self.texts("xfst");
        match given.iter().find(|name| !known.split(' ').any(|own| own == *name)) {
            Some(name) => Err(refusal(&format!("--xfst {name}"))),
            None => Ok(given),
        }
    }

    pub fn files(&self) -> Vec<PathBuf> {
        self.all("FILE").map(PathBuf::from).collect()
    }

    /// The one input; `-` is standard input.
    pub fn input(&self) -> Outcome<PathBuf> {
        let mut inputs = self.files();
        inputs.extend(self.path("input"));
        if inputs.len() > 1 {
            return Err(Failure::Usage("this command takes one input file".to_owned()));
        }
        Ok(inputs.pop().unwrap_or_else(|| "-".into()))
    }

    pub fn output(&self) -> PathBuf {
        self.path("output").unwrap_or_else(|| "-".into())
    }

    pub fn is_quiet(&self) -> bool {
        self.has("quiet") || self.has("silent")
    }

    pub fn warn(&self, warnings: &[Diagnostic]) {
        if !self.is_quiet() {
            warn(warnings);
        }
    }

    pub fn max_bytes(&self) -> Outcome<usize> {
        let from_environment = std::env::var("LEMMATON_MAX_MEMORY").ok().and_then(|text| text.parse().ok());
        let megabytes = self.number::<usize>("max-memory")?.or(from_environment);
        Ok(megabytes.map_or_else(
            || Limits::affordable(USUAL_MEGABYTES.saturating_mul(1 << 20)),
            |given| given.saturating_mul(1 << 20),
        ))
    }

    pub fn algebra(&self) -> Outcome<Algebra> {
        Ok(Algebra { max_bytes: self.max_bytes()?, wildcards_match_flags: false })
    }

    pub fn compiler(&self) -> Outcome<Compiler> {
        Ok(Compiler::new().max_memory(self.max_bytes()?))
    }
}
