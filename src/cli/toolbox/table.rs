//! The commands. The flags that each follows are in its struct, and the others are here, written as `Tool` says.

use super::operations::{Combine, each};
use super::shared::OneInput;
use super::tool::{Family, Tool};
use super::{compilers, files, hfst_lookup, lttoolbox, operations, printing, running, scripts};
use crate::toolbox::change::Change;
use crate::toolbox::combine::Operator;

pub fn tools() -> Vec<Tool> {
    [compilers(), changes(), combinations(), files(), lookups(), dictionaries()].into_iter().flatten().collect()
}

fn compilers() -> Vec<Tool> {
    vec![
        Tool::new("hfst-lexc", "Compile lexc files", compilers::Lexc::run)
            .accepting("A|alignStrings E|encode-weights F|withFlags M|minimizeFlags R|renameFlags"),
        Tool::new("hfst-twolc", "Compile two-level rules", compilers::Twolc::run).refusing("D|dont-resolve-right"),
        Tool::new("hfst-xfst", "Run a script in HFST's dialect", scripts::Xfst::run)
            .accepting("p|pipe-mode=? r|no-readline"),
        Tool::new("hfst-regexp2fst", "Compile regular expressions", compilers::Regexp::run)
            .accepting("E|encode-weights M|do-not-minimize")
            .refusing("e|epsilon= H|do-not-harmonize"),
        Tool::new("hfst-strings2fst", "Compile pairs of strings", compilers::Strings::run),
        Tool::new("hfst-txt2fst", "Compile AT&T or Prolog text", compilers::Text::run)
            .accepting("C|check-negative-epsilon-cycles"),
        Tool::new("lexd", "Compile a lexd file to AT&T text", compilers::Lexd::run)
            .of(Family::Lexd)
            .accepting("a|align c|compress f|flags m|minimize t|tags v|verbose x|statistics")
            .refusing("b|bin"),
        Tool::new("foma", "Run a script in foma's dialect", scripts::Foma::run).of(Family::Foma).accepting("p| r|"),
    ]
}

fn changes() -> Vec<Tool> {
    let plain = Tool::new::<OneInput>;
    vec![
        plain("hfst-invert", "Swap the two sides", |files, call| each(files, call, &Change::Invert)),
        plain("hfst-reverse", "Reverse the paths", |files, call| each(files, call, &Change::Reverse)),
        plain("hfst-minimize hfst-minimise", "Minimise", |files, call| each(files, call, &Change::Minimize))
            .accepting("E|encode-weights"),
        plain("hfst-determinize hfst-determinise", "Determinise", |files, call| {
            each(files, call, &Change::Determinize)
        })
        .accepting("E|encode-weights"),
        plain("hfst-remove-epsilons", "Remove empty arcs", |files, call| each(files, call, &Change::RemoveEpsilons)),
        plain("hfst-realign", "Move symbols towards the start", |files, call| each(files, call, &Change::Realign))
            .refusing("b|boundary="),
        Tool::new("hfst-project", "Keep one side", operations::Project::run),
        Tool::new("hfst-repeat", "Repeat a transducer", operations::Repeat::run),
        Tool::new("hfst-reweight", "Change weights", operations::Reweight::run),
        Tool::new("hfst-push-weights", "Move weights along their paths", operations::PushWeights::run),
        Tool::new("hfst-substitute", "Relabel arcs", operations::Substitute::run)
            .accepting("C|do-not-convert 9|compose"),
        Tool::new("hfst-prune-alphabet", "Forget unused symbols", operations::PruneAlphabet::run),
        Tool::new("hfst-eliminate-flags", "Compile flag diacritics away", operations::EliminateFlags::run),
    ]
}

fn combinations() -> Vec<Tool> {
    let binary = Tool::new::<Combine>;
    vec![
        Tool::new("hfst-compose", "Compose two transducers", operations::Compose::run),
        Tool::new("hfst-compose-intersect", "Apply two-level rules", operations::ComposeIntersect::run)
            .accepting("f|fast e|encode-weights"),
        binary("hfst-disjunct hfst-union", "Unite", |flags, call| flags.run(call, Operator::Union)),
        binary("hfst-conjunct hfst-intersect", "Intersect", |flags, call| flags.run(call, Operator::Intersect)),
        binary("hfst-subtract hfst-minus", "Subtract", |flags, call| flags.run(call, Operator::Subtract)),
        binary("hfst-concatenate", "Concatenate", |flags, call| flags.run(call, Operator::Concatenate)),
    ]
}

fn files() -> Vec<Tool> {
    vec![
        Tool::new("hfst-fst2fst", "Convert to another back end", files::Convert::run)
            .accepting("Q|quick")
            .refusing("x|xfsm"),
        Tool::new("hfst-fst2txt", "Print as text", printing::Text::run),
        Tool::new("hfst-fst2strings hfst-expand", "Print the paths", printing::Paths::run),
        Tool::new("hfst-compare", "Say whether two transducers are equal", printing::Compare::run)
            .refusing("H|do-not-harmonize"),
        Tool::new("hfst-summarize hfst-summarise", "Print sizes and properties", printing::summarize)
            .refusing("S|print-symbol-pair-statistics=?"),
        Tool::new("hfst-head", "Keep the first transducers of a file", files::Head::run),
        Tool::new("hfst-tail", "Keep the last transducers of a file", files::Tail::run),
        Tool::new("hfst-split", "Write a file for each transducer", files::Split::run),
        Tool::new("hfst-name", "Set or print names", files::Name::run),
        Tool::new("hfst-edit-metadata", "Set or print properties", files::EditMetadata::run),
    ]
}

fn lookups() -> Vec<Tool> {
    vec![
        Tool::new("hfst-lookup", "Look words up", hfst_lookup::HfstLookup::run)
            .accepting("p|pipe-mode=? t|time-cutoff= P|progress")
            .refusing("e|epsilon-format= x|statistics"),
        Tool::new("hfst-optimized-lookup hfst-optimised-lookup", "Look words up", running::OptimizedLookup::run)
            .accepting("u|unique t|time-cutoff= x|xerox f|fast p|pipe-mode=?")
            .refusing("e|echo"),
        Tool::new("hfst-proc hfst-apertium-proc", "Analyse or generate an Apertium stream", running::HfstProc::run)
            .accepting("v|verbose q|quiet s|silent a|analysis p|apertium z|null-flush k|keep-compounds")
            .refusing("t|tokenize C|cg x|xerox e|do-compounds W|show-weights r|show-raw-in-cg c|case-sensitive X|raw"),
        Tool::new("flookup", "Look words up", running::Flookup::run)
            .of(Family::Flookup)
            .accepting("b| I|= q|")
            .refusing("S| A|= P|="),
    ]
}

fn dictionaries() -> Vec<Tool> {
    [
        Tool::new("lt-comp", "Compile a dictionary or AT&T text", lttoolbox::Compile::run)
            .accepting("j|jobs V|verbose")
            .refusing("d|debug m|keep-boundaries"),
        Tool::new("lt-print", "Print a compiled dictionary as AT&T text", lttoolbox::Print::run),
        Tool::new("lt-expand", "List the forms of a dictionary", lttoolbox::Expand::run).refusing("m|keep-boundaries"),
        Tool::new("lt-proc", "Analyse, generate or translate an Apertium stream", lttoolbox::Process::run)
            .accepting("a|analysis")
            .refusing(
                "p|post-generation x|inter-generation t|transliteration o|surf-bilingual s|sao l|tagged-gen \
                 m|tagged-nm-gen C|careful-case i|ignored-chars= r|restore-chars= L|weight-classes=",
            ),
    ]
    .map(|tool| tool.of(Family::Lttoolbox))
    .into()
}

#[cfg(test)]
mod tests {
    #[test]
    fn no_two_flags_of_a_command_clash() {
        super::tools().iter().for_each(|tool| tool.command().debug_assert());
    }
}
