//! The command line. Only this folder prints, chooses an exit status, or uses clap.
//!
//! Each command has a file of its name, with its `Arguments` and a `run` that calls the library and prints the result.
//! They share three groups of options: `options` for compiling a source, `operands` for the grammar that a workbench
//! command looks at, and `corpus` for the files of a text command. `failure` and `streams` end and print.

mod analyze;
mod cache;
mod check;
mod compile;
mod completions;
mod convert;
mod corpus;
mod coverage;
mod diff;
mod draw;
mod explain;
mod failure;
mod find;
mod generate;
mod get;
mod info;
mod lookup;
mod lsp;
mod manual;
mod models;
mod operands;
mod options;
mod paradigm;
mod reference;
mod regex;
mod repl;
mod rewrite;
mod score;
mod stem;
mod stopwords;
mod streams;
mod suggest;
mod terms;
mod test;
mod tokenize;
mod toolbox;
mod train;
mod watch;
mod why;
mod words;

use std::ffi::OsString;

use clap::{CommandFactory, Parser, Subcommand};

#[derive(Parser)]
#[command(
    name = "lemmaton",
    bin_name = "lemmaton",
    version,
    about = "Compiles finite-state morphologies, and runs them on words and text"
)]
#[command(after_help = "Example:\n  echo 'The mice were running.' | lemmaton analyze en")]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

// Only the chosen command's arguments are built, since building all would be most of the time to start.
#[derive(Subcommand)]
#[command(defer = true)]
enum Command {
    /// Compile source files to a .lmt model
    ///
    /// Leading lexc files are read as one text. Each later file is applied to the lower side of what came before: two-level
    /// rules by intersecting composition, and anything else by composition, with flags passing through.
    Compile(compile::Arguments),
    /// Print the analyses of words, or the forms of analyses
    ///
    /// Lookup is exact: it neither folds case nor normalises. Each distinct answer is printed once, lightest first.
    Lookup(lookup::Arguments),
    /// Describe a model
    Info(info::Arguments),
    /// List the models that go by a name: built in, your own, and installed Apertium and Hunspell dictionaries
    Models(models::Arguments),
    /// Print each token of a text with its lemma, part of speech and features
    Analyze(analyze::Arguments),
    /// Turn the analyses of an Apertium stream into forms, as `lt-proc -g` does
    Generate(generate::Arguments),
    /// Print a token on each line, and an empty line after each sentence
    Tokenize(tokenize::Arguments),
    /// Replace each word of a text by its lemma or stem
    Stem(stem::Arguments),
    /// Delete or replace the stop words of a text
    Stopwords(stopwords::Arguments),
    /// Print the lemmas of each record in lower case, without stop words and punctuation
    Terms(terms::Arguments),
    /// Print each match of a model's surface language in a text, as grep -o does
    Find(find::Arguments),
    /// Pass each line of a text through a transducer
    ///
    /// The line is read on the upper side, as replace rules read it, and the lightest answer is printed.
    Rewrite(rewrite::Arguments),
    /// Download a language's treebank, train a model on it, and install that under the language's code
    ///
    /// This is the only command that uses the network. LEMMATON_TREEBANKS names another address or a folder to take
    /// the treebanks of Universal Dependencies from.
    Get(get::Arguments),
    /// Learn a language's lemmas, parts of speech and tokens from a treebank
    Train(train::Arguments),
    /// Measure a model's lemmas, tags, tokens and sentences on a treebank
    Score(score::Arguments),
    /// Look for mistakes in a grammar, without writing a model
    Check(check::Arguments),
    /// Show the entries and rules that make a word, or what stops it
    Why(why::Arguments),
    /// Check pairs of analysis and form, in both directions
    Test(test::Arguments),
    /// Measure how much of a corpus a model knows
    Coverage(coverage::Arguments),
    /// Say whether two models are equal, and show the shortest pairs that only one has
    ///
    /// The exit status is 0 only if they are shown to be equal.
    Diff(diff::Arguments),
    /// List or count the pairs of analysis and form
    Words(words::Arguments),
    /// Print the forms of a word as a table, such as case by number
    Paradigm(paradigm::Arguments),
    /// Print the known words nearest to a word, with their edit distance and weight
    Suggest(suggest::Arguments),
    /// Turn an automaton into a regular expression or a linear grammar
    Regex(regex::Arguments),
    /// Draw an automaton as SVG or as Graphviz DOT
    Draw(draw::Arguments),
    /// Show each step from a grammar or an expression to its minimal automaton
    Explain(explain::Arguments),
    /// Run script commands one by one, as at foma's prompt
    Repl(repl::Arguments),
    /// Serve an editor by the Language Server Protocol
    Lsp(lsp::Arguments),
    /// Convert between .lmt, foma binaries, HFST optimised lookup, lttoolbox binaries and AT&T text
    Convert(convert::Arguments),
    /// Answer to the names of foma's, HFST's, lexd's and lttoolbox's commands, so that existing builds run unchanged
    Toolbox(toolbox::Arguments),
    /// Show where the build cache is and how large, or empty it
    Cache(cache::Arguments),
    /// Print a script that completes commands and options in a shell
    Completions(completions::Arguments),
    /// Print a manual page, as roff
    Man(manual::Arguments),
}

/// Runs the command, whose name comes first, and returns its exit status.
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let arguments: Vec<OsString> = arguments.into_iter().collect();
    if let Some(outcome) = toolbox::run_by_name(&arguments) {
        return outcome.map_or_else(streams::report, |()| 0);
    }
    let command = match Cli::try_parse_from(arguments) {
        Ok(cli) => cli.command,
        Err(usage) => {
            let _ = usage.print();
            return usage.exit_code() as u8;
        }
    };
    let outcome = match command {
        Command::Compile(arguments) => arguments.run(),
        Command::Lookup(arguments) => arguments.run(),
        Command::Info(arguments) => arguments.run(),
        Command::Analyze(arguments) => arguments.run(),
        Command::Generate(arguments) => arguments.run(),
        Command::Models(arguments) => arguments.run(),
        Command::Tokenize(arguments) => arguments.run(),
        Command::Stem(arguments) => arguments.run(),
        Command::Stopwords(arguments) => arguments.run(),
        Command::Terms(arguments) => arguments.run(),
        Command::Find(arguments) => arguments.run(),
        Command::Rewrite(arguments) => arguments.run(),
        Command::Get(arguments) => arguments.run(),
        Command::Train(arguments) => arguments.run(),
        Command::Score(arguments) => arguments.run(),
        Command::Check(arguments) => arguments.run(),
        Command::Why(arguments) => arguments.run(),
        Command::Test(arguments) => arguments.run(),
        Command::Coverage(arguments) => arguments.run(),
        Command::Diff(arguments) => arguments.run(),
        Command::Words(arguments) => arguments.run(),
        Command::Paradigm(arguments) => arguments.run(),
        Command::Suggest(arguments) => arguments.run(),
        Command::Regex(arguments) => arguments.run(),
        Command::Draw(arguments) => arguments.run(),
        Command::Explain(arguments) => arguments.run(),
        Command::Repl(arguments) => arguments.run(),
        Command::Lsp(arguments) => arguments.run(),
        Command::Convert(arguments) => arguments.run(),
        Command::Toolbox(arguments) => arguments.run(),
        Command::Cache(arguments) => arguments.run(),
        Command::Completions(arguments) => arguments.run(Cli::command()),
        Command::Man(arguments) => arguments.run(Cli::command()),
    };
    outcome.map_or_else(streams::report, |()| 0)
}
