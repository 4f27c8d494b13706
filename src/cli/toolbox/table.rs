//! The commands, each with the flags of its manual. `Tool` says how those are written.

use super::call::{Call, Tool};
use super::{compilers, files, operations, printing, running, scripts};
use crate::cli::failure::Outcome;

const OF_ALL: &str = "V|version v|verbose q|quiet s|silent d|debug |colour=? |color=?";
const WITH_ONE_INPUT: &str = "V|version v|verbose q|quiet s|silent d|debug |colour=? |color=? i|input= o|output=";
const WITH_TWO_INPUTS: &str =
    "V|version v|verbose q|quiet s|silent d|debug |colour=? |color=? 1|input1= 2|input2= o|output= C|do-not-convert";
const HARMONIZING: &str = "H|do-not-harmonize F|harmonize-flags";

const fn unary(names: &'static str, about: &'static str, flags: &'static str, work: fn(&Call) -> Outcome) -> Tool {
    Tool { names, about, common: WITH_ONE_INPUT, flags, accepted: "", refused: "", work }
}

const fn binary(names: &'static str, about: &'static str, flags: &'static str, work: fn(&Call) -> Outcome) -> Tool {
    Tool { common: WITH_TWO_INPUTS, ..unary(names, about, flags, work) }
}

pub fn tool_named(name: &str) -> Option<&'static Tool> {
    TOOLS.iter().find(|tool| tool.names.split(' ').any(|own| own == name))
}

#[rustfmt::skip]
pub const TOOLS: &[Tool] = &[
    Tool {
        accepted: "A|alignStrings E|encode-weights F|withFlags M|minimizeFlags R|renameFlags",
        ..unary("hfst-lexc", "Compile lexc files", "f|format= x|xerox-composition= X|xfst= W|Werror", compilers::lexc)
    },
    Tool {
        refused: "D|dont-resolve-right",
        ..unary("hfst-twolc", "Compile two-level rules", "f|format= R|resolve", compilers::twolc)
    },
    Tool {
        names: "hfst-xfst",
        about: "Run a script in HFST's dialect",
        common: OF_ALL,
        flags: "e|execute= E|execute-and-quit= f|format= F|scriptfile= l|startupfile= R|restricted-mode",
        accepted: "p|pipe-mode=? r|no-readline w|print-weight",
        refused: "",
        work: scripts::xfst,
    },
    Tool {
        accepted: "l|line E|encode-weights M|do-not-minimize",
        refused: "e|epsilon= H|do-not-harmonize",
        ..unary(
            "hfst-regexp2fst",
            "Compile regular expressions",
            "f|format= j|disjunct S|semicolon x|xerox-composition= X|xfst= F|harmonize-flags",
            compilers::regexp,
        )
    },
    unary(
        "hfst-strings2fst",
        "Compile pairs of strings",
        "f|format= j|disjunct-strings |norm |log |log10 p|pairstrings S|has-spaces e|epsilon= m|multichar-symbols=",
        compilers::strings,
    ),
    Tool {
        accepted: "C|check-negative-epsilon-cycles",
        ..unary("hfst-txt2fst", "Compile AT&T or Prolog text", "f|format= e|epsilon= p|prolog j|disjunct", compilers::text)
    },
    Tool {
        names: "lexd",
        about: "Compile a lexd file to AT&T text",
        common: "V|version",
        flags: "",
        accepted: "a|align c|compress f|flags m|minimize t|tags v|verbose x|statistics",
        refused: "b|bin U|no-combine",
        work: compilers::lexd,
    },
    Tool {
        names: "foma",
        about: "Run a script in foma's dialect",
        common: "v|version q|quiet",
        flags: "e|= f|= l|= s|",
        accepted: "p| r|",
        refused: "",
        work: scripts::foma,
    },

    binary(
        "hfst-compose",
        "Compose two transducers",
        "H|do-not-harmonize F|harmonize-flags x|xerox-composition= X|xfst=",
        operations::compose,
    ),
    Tool {
        accepted: "f|fast e|encode-weights",
        ..binary("hfst-compose-intersect", "Apply two-level rules", "I|invert a|harmonize", operations::compose_intersect)
    },
    binary("hfst-disjunct hfst-union", "Unite two transducers", HARMONIZING, operations::disjunct),
    binary("hfst-conjunct hfst-intersect", "Intersect two transducers", HARMONIZING, operations::conjunct),
    binary("hfst-subtract hfst-minus", "Subtract one transducer from another", HARMONIZING, operations::subtract),
    binary("hfst-concatenate", "Concatenate two transducers", HARMONIZING, operations::concatenate),
    unary("hfst-invert", "Swap the two sides", "", operations::invert),
    unary("hfst-reverse", "Reverse the paths", "", operations::reverse),
    unary("hfst-project", "Keep one side", "p|project=", operations::project),
    Tool { accepted: "E|encode-weights", ..unary("hfst-minimize hfst-minimise", "Minimise", "", operations::minimize) },
    Tool {
        accepted: "E|encode-weights",
        ..unary("hfst-determinize hfst-determinise", "Determinise", "", operations::determinize)
    },
    unary("hfst-remove-epsilons", "Remove the arcs that have no symbol", "", operations::determinize),
    unary("hfst-repeat", "Repeat a transducer", "f|from= t|to=", operations::repeat),
    unary(
        "hfst-reweight",
        "Change weights",
        "a|addition= b|multiplier= F|function= l|lower-bound= u|upper-bound= I|input-symbol= O|output-symbol= \
         S|symbol= e|end-states-only A|arcs-only T|tsv-file=",
        operations::reweight,
    ),
    unary("hfst-push-weights", "Move weights along their paths", "p|push=", operations::push_weights),
    Tool {
        accepted: "C|do-not-convert 9|compose",
        ..unary(
            "hfst-substitute",
            "Relabel arcs",
            "f|from-label= t|to-label= T|to-transducer= F|from-file= R|in-order",
            operations::substitute,
        )
    },
    unary("hfst-prune-alphabet", "Forget unused symbols", "f|force S|safe", operations::prune_alphabet),
    unary("hfst-eliminate-flags", "Compile flag diacritics away", "F|flag=", operations::eliminate_flags),

    Tool {
        accepted: "Q|quick",
        refused: "x|xfsm",
        ..unary(
            "hfst-fst2fst",
            "Convert to another back end",
            "f|format= b|use-backend-format S|sfst F|foma t|openfst-tropical l|openfst-log \
             O|optimized-lookup-unweighted w|optimized-lookup-weighted",
            files::convert,
        )
    },
    unary("hfst-fst2txt", "Print as text", "w|print-weights D|do-not-print-weights f|format=", printing::text),
    unary(
        "hfst-fst2strings hfst-expand",
        "Print the paths",
        "n|max-strings= N|nbest= r|random= c|cycles= w|print-weights S|print-separator e|epsilon-format= X|xfst= b|beam= \
         l|max-in-length= L|max-out-length= p|in-prefix= P|out-prefix= u|in-exclude= U|out-exclude=",
        printing::strings,
    ),
    Tool {
        refused: "H|do-not-harmonize",
        ..binary("hfst-compare", "Say whether two transducers are equal", "e|eliminate-flags", printing::compare)
    },
    Tool {
        refused: "S|print-symbol-pair-statistics=?",
        ..unary("hfst-summarize hfst-summarise", "Print sizes and properties", "", printing::summarize)
    },
    unary("hfst-head", "Keep the first transducers of a file", "n|n-first=", files::head),
    unary("hfst-tail", "Keep the last transducers of a file", "n|n-last=", files::tail),
    unary("hfst-split", "Write a file for each transducer", "p|prefix= e|extension=", files::split),
    unary("hfst-name", "Set or print names", "n|name= p|print-name t|truncate_length=", files::name),
    unary("hfst-edit-metadata", "Set or print properties", "a|add= p|print=? t|truncate_length=", files::edit_metadata),

    Tool {
        accepted: "p|pipe-mode=? c|cycles= t|time-cutoff= P|progress",
        refused: "e|epsilon-format= x|statistics",
        ..unary(
            "hfst-lookup",
            "Look words up",
            "I|input-strings= O|output-format= F|input-format= X|xfst= n|max-number= b|beam= C|cascade=",
            running::lookup,
        )
    },
    Tool {
        names: "hfst-optimized-lookup hfst-optimised-lookup",
        about: "Look words up",
        common: OF_ALL,
        flags: "w|show-weights n|analyses= b|beam=",
        accepted: "u|unique t|time-cutoff= x|xerox f|fast p|pipe-mode=?",
        refused: "e|echo",
        work: running::optimized_lookup,
    },
    Tool {
        names: "hfst-proc hfst-apertium-proc",
        about: "Analyse or generate an Apertium stream",
        common: "V|version v|verbose q|quiet s|silent",
        flags: "g|generation n|non-marked-gen d|debugged-gen N|analyses= |weight-classes= w|dictionary-case",
        accepted: "a|analysis p|apertium z|null-flush k|keep-compounds",
        refused: "t|tokenize C|cg x|xerox e|do-compounds W|show-weights r|show-raw-in-cg c|case-sensitive X|raw",
        work: running::proc,
    },
    Tool {
        names: "flookup",
        about: "Look words up",
        common: "v|version",
        flags: "a| i| s|= w|= x|",
        accepted: "b| I|= q|",
        refused: "S| A|= P|=",
        work: running::flookup,
    },
];

#[cfg(test)]
mod tests {
    #[test]
    fn no_two_flags_of_a_command_clash() {
        super::TOOLS.iter().for_each(|tool| tool.command().debug_assert());
    }
}
