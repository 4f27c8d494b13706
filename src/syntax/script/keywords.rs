//! The words that begin a command, and their abbreviations.

use super::{Command, Property, Substituted, Tapes, Topic, Way};
use crate::diagnostic::{Report, Reported, Source};
use crate::operators::{Binary, Rebuild, Unary};
use crate::syntax::LEFT_TO_THE_PEERS;
use crate::syntax::regex::{FileFormat, Scope};
use crate::syntax::scan::{skip_blank, split_line};

/// A command, or what is needed to read the rest of it.
#[derive(Clone)]
pub enum Keyword {
    Plain(Command),
    WithPath(fn(String) -> Command),
    WithWord(fn(String) -> Command),
    WithLine(fn(String) -> Command),
    Define,
    Undefine,
    Regex,
    List,
    Set,
    Assert,
    Read(FileFormat),
    Print(Topic),
    Write(Topic),
    Apply(Way),
    Substitute(Substituted),
}

use Keyword::{Apply, Plain, Print, Read, WithLine, WithPath, WithWord, Write};

/// Each row's spellings are parted by commas. A word in brackets may be left out, and any word may be cut short
/// after three letters. Of the rows that match, the one with the most words wins, then one spelt in full, then the first.
const KEYWORDS: &[(&str, Keyword)] = &[
    ("define", Keyword::Define),
    ("undefine, unlist", Keyword::Undefine),
    ("(read) regex, re", Keyword::Regex),
    ("list", Keyword::List),
    ("set", Keyword::Set),
    ("assert", Keyword::Assert),
    ("(read) lexc", Read(FileFormat::Lexc)),
    ("read text, rt", Read(FileFormat::Text)),
    ("read spaced-text, rs", Read(FileFormat::SpacedText)),
    ("read att", Read(FileFormat::Att)),
    ("read prolog, rpl", Read(FileFormat::Prolog)),
    ("load (stack)", Read(FileFormat::Binary)),
    ("load defined, loadd", WithPath(Command::LoadDefined)),
    ("save (stack), ss", WithPath(Command::SaveStack)),
    ("save defined, saved", WithPath(Command::SaveDefined)),
    ("source", WithPath(Command::Source)),
    ("push (defined)", WithWord(Command::Push)),
    ("eliminate flag", WithWord(Command::EliminateFlag)),
    ("eliminate flags", Plain(Command::Unary(Unary::EliminateFlags))),
    ("name (net), (print) name", WithLine(|_| Command::AlreadyDone)),
    ("echo", WithLine(Command::Echo)),
    ("system", WithLine(Command::System)),
    ("quit, exit, bye, stop, hyvästi", Plain(Command::Quit)),
    ("clear (stack)", Plain(Command::Clear)),
    ("pop (stack)", Plain(Command::Pop)),
    ("turn (stack)", Plain(Command::Turn)),
    ("rotate (stack)", Plain(Command::Rotate)),
    ("compose (net)", Plain(Command::Binary(Binary::Compose))),
    ("concatenate (net)", Plain(Command::Binary(Binary::Concat))),
    ("union (net), disjunct (net)", Plain(Command::Binary(Binary::Union))),
    ("intersect (net), conjunct (net)", Plain(Command::Binary(Binary::Intersect))),
    ("minus (net), subtract (net)", Plain(Command::Binary(Binary::Subtract))),
    ("crossproduct (net)", Plain(Command::Binary(Binary::Cross))),
    ("ignore (net)", Plain(Command::Binary(Binary::Ignore))),
    ("shuffle (net)", Plain(Command::Binary(Binary::Shuffle))),
    ("invert (net)", Plain(Command::Unary(Unary::Invert))),
    ("reverse (net)", Plain(Command::Unary(Unary::Reverse))),
    ("negate (net)", Plain(Command::Unary(Unary::Complement))),
    ("upper-side (net)", Plain(Command::Unary(Unary::Upper))),
    ("lower-side (net)", Plain(Command::Unary(Unary::Lower))),
    ("zero-plus (net)", Plain(Command::Unary(Unary::Repeat(0, None)))),
    ("one-plus (net)", Plain(Command::Unary(Unary::Repeat(1, None)))),
    ("optional (net)", Plain(Command::Unary(Unary::Repeat(0, Some(1))))),
    ("twosided flag-diacritics, tfd", Plain(Command::Rebuild(Rebuild::TwoSidedFlags))),
    ("sigma net", Plain(Command::Rebuild(Rebuild::Sigma))),
    ("label net", Plain(Command::Rebuild(Rebuild::Labels))),
    ("close sigma", Plain(Command::Rebuild(Rebuild::CloseSigma))),
    ("substring (net)", Plain(Command::Rebuild(Rebuild::Substrings))),
    ("minimize (net), minimise (net), determinize (net), determinise (net)", Plain(Command::AlreadyDone)),
    ("epsilon-remove (net), prune (net), complete (net), cleanup (net), compact sigma", Plain(Command::AlreadyDone)),
    ("sort (net), sort in, sort out, collect epsilon-loops, view (net)", Plain(Command::AlreadyDone)),
    ("letter machine", Plain(Command::Function("_lm"))),
    ("ambiguous (upper)", Plain(Command::Function("_ambdom"))),
    ("extract ambiguous, examb", Plain(Command::Function("_ambpart"))),
    ("extract unambiguous, exunamb", Plain(Command::Function("_unambpart"))),
    ("lookup-optimize, lookup-optimise", Plain(Command::OptimizeForLookup(true))),
    ("remove-optimization, remove-optimisation", Plain(Command::OptimizeForLookup(false))),
    (
        "(apply) med, read cmatrix, print cmatrix, export cmatrix, help, apropos, inspect (net)",
        WithLine(|_| Command::NotShown),
    ),
    (
        "print aliases, print arc-tally, print label-tally, print sigma-tally, print label-maps",
        WithLine(|_| Command::NotShown),
    ),
    (
        "print longest-string, print longest-string-size, print list, print lists, print directory",
        WithLine(|_| Command::NotShown),
    ),
    ("print file-info, write properties, test infinitely-ambiguous", WithLine(|_| Command::NotShown)),
    ("compile-replace upper", Plain(Command::CompileReplace(Way::Up))),
    ("compile-replace lower", Plain(Command::CompileReplace(Way::Down))),
    ("substitute symbol", Keyword::Substitute(Substituted::Symbol)),
    ("substitute label", Keyword::Substitute(Substituted::Label)),
    ("substitute defined", Keyword::Substitute(Substituted::Defined)),
    ("(apply) up", Apply(Way::Up)),
    ("(apply) down", Apply(Way::Down)),
    ("(print) words", Print(Topic::Words(Tapes::Both))),
    ("(print) pairs", Print(Topic::Pairs)),
    ("(print) upper-words", Print(Topic::Words(Tapes::Upper))),
    ("(print) lower-words", Print(Topic::Words(Tapes::Lower))),
    ("(print) random-words, (print) random-pairs", Print(Topic::Random(Tapes::Both))),
    ("(print) random-upper", Print(Topic::Random(Tapes::Upper))),
    ("(print) random-lower", Print(Topic::Random(Tapes::Lower))),
    ("(print) shortest-string, pss", Print(Topic::ShortestString)),
    ("(print) shortest-string-size, (print) shortest-string-length, psz", Print(Topic::ShortestSize)),
    ("(print) size, print properties", Print(Topic::Size)),
    ("(print) sigma", Print(Topic::Sigma)),
    ("(print) labels", Print(Topic::Labels)),
    ("(print) flags", Print(Topic::Flags)),
    ("(print) net", Print(Topic::Net)),
    ("(print) stack", Print(Topic::Stack)),
    ("print defined", Print(Topic::Defined)),
    ("show (variables)", Print(Topic::Variables)),
    ("write att, att", Write(Topic::Att)),
    ("write prolog, wpl", Write(Topic::Prolog)),
    ("write dot, (print) dot", Write(Topic::Dot)),
    ("write text, wt", Write(Topic::Words(Tapes::Upper))),
    ("test null, tnu", Plain(Command::Test(Property::Null))),
    ("test non-null, tnn", Plain(Command::Test(Property::NonNull))),
    ("(test) equivalent, te", Plain(Command::Test(Property::Equivalent))),
    ("(test) overlap, to", Plain(Command::Test(Property::Overlap))),
    ("(test) sublanguage, ts", Plain(Command::Test(Property::Sublanguage))),
    ("test identity, tid", Plain(Command::Test(Property::Identity))),
    ("test functional, tfu", Plain(Command::Test(Property::Functional))),
    ("test unambiguous, tunam", Plain(Command::Test(Property::Unambiguous))),
    ("test sequential, tseq", Plain(Command::Test(Property::Sequential))),
    ("test upper-universal, tuu", Plain(Command::Test(Property::Universal(Tapes::Upper)))),
    ("test lower-universal, tlu", Plain(Command::Test(Property::Universal(Tapes::Lower)))),
    ("test upper-bounded, tub", Plain(Command::Test(Property::Bounded(Tapes::Upper)))),
    ("test lower-bounded, tlb", Plain(Command::Test(Property::Bounded(Tapes::Lower)))),
];

fn split_word(input: &str) -> (&str, &str) {
    let input = input.trim_start_matches([' ', '\t']);
    input.split_at(input.find(|letter: char| !letter.is_alphanumeric() && letter != '-').unwrap_or(input.len()))
}

fn spellings() -> impl Iterator<Item = (&'static str, &'static Keyword)> {
    KEYWORDS.iter().flat_map(|(row, keyword)| row.split(", ").map(move |spelling| (spelling, keyword)))
}

pub fn command_names() -> impl Iterator<Item = String> {
    spellings().map(|(spelling, _)| spelling.replace(['(', ')'], ""))
}

/// How many words of `input` the spelling matches, whether all are in full, and the text after them.
fn match_spelling<'a>(spelling: &str, input: &'a str) -> Option<(usize, bool, &'a str)> {
    let mut words = 0;
    let mut in_full = true;
    let mut rest = input;
    for part in spelling.split(' ') {
        let (wanted, (word, after)) = (part.trim_matches(['(', ')']), split_word(rest));
        let is_optional = wanted.len() < part.len();
        if word == wanted || (word.len() >= 3 && wanted.starts_with(word) && !is_optional) {
            (words, in_full, rest) = (words + 1, in_full && word == wanted, after);
        } else if !is_optional {
            return None;
        }
    }
    // `save stack.bin` names a file.
    (!rest.starts_with(['.', '/', '_'])).then_some((words, in_full, rest))
}

fn find(input: &str) -> Option<(&'static Keyword, bool, &str)> {
    // Nearly every command of a long script is this one.
    if let Some(rest) = input.strip_prefix("define").filter(|rest| rest.starts_with([' ', '\t'])) {
        return Some((&Keyword::Define, true, rest));
    }
    let matches = spellings().filter_map(|(spelling, keyword)| Some((match_spelling(spelling, input)?, keyword)));
    let best = matches.min_by_key(|((words, in_full, _), _)| std::cmp::Reverse((*words, *in_full)));
    best.map(|((_, in_full, rest), keyword)| (keyword, in_full, rest))
}

pub fn begins_with_command(text: &str) -> bool {
    let start = skip_blank(text, "!#");
    // `set⇥sets⇥N;PL` is a row of a table.
    find(start).is_some_and(|(_, _, rest)| !rest.starts_with('\t') || split_line(rest).0.trim_end().ends_with(';'))
}

/// Whether `input` surely begins a command rather than an expression.
pub fn is_command(input: &str, scope: &dyn Scope) -> bool {
    let first = split_word(input).0;
    first.len() > 2 && !scope.is_defined(first) && find(input).is_some_and(|(_, in_full, _)| in_full)
}

pub fn keyword<'a>(source: Source, input: &'a str) -> Reported<(Keyword, &'a str)> {
    if let Some((keyword, _, rest)) = find(input) {
        return Ok((keyword.clone(), rest));
    }
    let (first, after) = split_word(input);
    let full: Vec<String> = command_names().collect();
    let first_words = || full.iter().filter_map(|spelling| spelling.split(' ').next());
    let is_begun = first_words().any(|word| word == first);
    let typed = if is_begun { input[..input.len() - split_word(after).1.len()].trim_end() } else { first };
    if typed.is_empty() {
        return Err(Report::error(source.at(input), "expected a command such as `define` or `regex`"));
    }
    let report = Report::error(source.span(typed), format!("`{typed}` is not a command that Lemmaton knows"));
    Err(report.help(LEFT_TO_THE_PEERS).suggest(typed, full.iter().map(String::as_str).chain(first_words())))
}
