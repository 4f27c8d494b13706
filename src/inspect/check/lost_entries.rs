//! Finds the entries that are in no word of the result, and what stops them.
//!
//! Flags and rules are judged apart, and an entry is taken to survive if any word has an analysis that it could be part
//! of. So a loss may be missed, but each that is reported is one.

use std::collections::BTreeMap;
use std::sync::Arc;

use hashbrown::{HashMap, HashSet};

use super::conditions::{Flags, Free, Survival, flags_of};
use super::entry_graph::{EntryGraph, Links};
use crate::Error;
use crate::automaton::{Algebra, Fst, Side};
use crate::compile::{Grammar, TracedEntry, TracedLexicon};
use crate::diagnostic::{Lint, Report, Span};
use crate::inspect::why::obstacles_of;
use crate::operators::{Binary, Rebuild, Unary};
use crate::plan::{NodeId, Op};

/// To name the rule takes a run of the word for each rule.
const MOST_EXPLAINED: usize = 20;
const MOST_BLAMED: usize = 3;
/// The automaton of the analyses may take so many times the bytes of the result, and some more.
const MOST_GROWTH: usize = 6;
const SPARE_BYTES: usize = 8 << 20;

/// What has become of the entries at one place in the sources. lexd makes several of one line.
enum Fate {
    Used,
    StoppedByFlag(Box<Report>),
    /// With an analysis that has no form.
    StoppedByRules(Option<String>),
}

/// `result` is the grammar's own.
pub fn all(grammar: &mut Grammar, result: &Fst) -> Result<Vec<Report>, Error> {
    let (judged, has_rules) = judged_lexicons(grammar);
    let max_bytes = grammar.plan.algebra.max_bytes.min(MOST_GROWTH * result.bytes() + SPARE_BYTES);
    let algebra = Algebra { max_bytes, ..Algebra::default() };
    let analyses = || algebra.deterministic(algebra.strip_flags(&algebra.language(result, Side::Upper)?)?);
    let analyses = (has_rules && !judged.is_empty() && !result.is_empty()).then(analyses).and_then(Result::ok);
    if analyses.is_none() && !grammar.plan.symbols.all().iter().any(|symbol| symbol.is_flag()) {
        return Ok(Vec::new());
    }
    let mut fates = BTreeMap::new();
    for node in judged {
        let mut networks = HashMap::new();
        for input in grammar.plan.inputs(node).to_vec() {
            networks.insert(input, grammar.value_of(input)?);
        }
        judge(grammar, &grammar.origins.lexicons[&node], &networks, analyses.as_ref(), &mut fates);
    }

    let mut reports = Vec::new();
    let mut unexplained = Vec::new();
    for (span, fate) in fates {
        match fate {
            Fate::Used => {}
            Fate::StoppedByFlag(report) => reports.push(*report),
            Fate::StoppedByRules(example) => {
                unexplained.extend(example.map(|analysis| (reports.len(), analysis)));
                reports.push(*Report::warning(Lint::LostEntry, span, "the rules leave this entry without any form"));
            }
        }
    }
    let examples: Vec<&str> = unexplained.iter().take(MOST_EXPLAINED).map(|(_, analysis)| analysis.as_str()).collect();
    let mut obstacles = obstacles_of(grammar, &examples)?.into_iter();
    for (index, analysis) in &unexplained {
        let steps = obstacles.next().unwrap_or_default();
        let blamed =
            steps.iter().filter_map(|step| Some(format!("{} at {}:{}", step.source, step.file.as_ref()?, step.line?)));
        reports[*index].help = Some(match blamed.take(MOST_BLAMED).collect::<Vec<_>>().join(" and ") {
            rules if rules.is_empty() => format!("`lemmaton why --generate` shows what stops `{analysis}`"),
            rules => format!("`{analysis}` is stopped by {rules}"),
        });
    }
    Ok(reports)
}

/// The lexicons whose analyses reach the result as they are, wherever they are used; and whether anything is applied to them.
fn judged_lexicons(grammar: &Grammar) -> (Vec<NodeId>, bool) {
    let Grammar { plan, origins, root, .. } = grammar;
    let (mut seen, mut pending, mut has_rules) = (HashSet::new(), vec![(*root, true)], false);
    while let Some((node, is_kept)) = pending.pop() {
        if !seen.insert((node, is_kept)) {
            continue;
        }
        let kept_inputs = match plan.op(node) {
            Op::Binary(Binary::Compose)
            | Op::ComposePastFlags
            | Op::ComposeWithPlainFlags
            | Op::ComposeIntersect
            | Op::TwoLevel(_) => {
                has_rules |= is_kept;
                1
            }
            Op::Unary(Unary::EliminateFlags)
            | Op::EliminateFlag(_)
            | Op::Weighted(_)
            | Op::Rebuild(Rebuild::TwoSidedFlags) => 1,
            Op::Binary(Binary::Union) => usize::MAX,
            Op::Network(edges, start, end) if start != end && edges.iter().all(|edge| *edge == (*start, *end)) => {
                usize::MAX
            }
            _ => 0,
        };
        pending.extend(
            plan.inputs(node).iter().enumerate().map(|(index, &input)| (input, is_kept && index < kept_inputs)),
        );
    }
    let is_judged = |node: &NodeId| {
        origins.lexicons.contains_key(node) && seen.contains(&(*node, true)) && !seen.contains(&(*node, false))
    };
    (plan.nodes().filter(is_judged).collect(), has_rules)
}

/// `merged` is given the number of each entry, and says which one stands for it in the graph.
fn links_of(lexicon: &TracedLexicon, entries: &[(u32, &TracedEntry)], merged: impl Fn(usize) -> usize) -> Links {
    let class_count = entries.iter().map(|&(class, _)| class as usize + 1).max().unwrap_or(0);
    let mut classes = vec![Vec::new(); class_count];
    for (number, &(class, _)) in entries.iter().enumerate().filter(|&(number, _)| merged(number) == number) {
        classes[class as usize].push(number);
    }
    Links { root: lexicon.root, classes, next: entries.iter().map(|(_, entry)| entry.next).collect() }
}

fn judge(
    grammar: &Grammar,
    lexicon: &TracedLexicon,
    networks: &HashMap<NodeId, Arc<Fst>>,
    analyses: Option<&Fst>,
    fates: &mut BTreeMap<Span, Fate>,
) {
    let plan = &grammar.plan;
    let mut classed: Vec<(u32, &TracedEntry)> =
        lexicon.entries.iter().flat_map(|(&class, entries)| entries.iter().map(move |entry| (class, entry))).collect();
    classed.sort_by_key(|&(class, _)| class);
    let entries: Vec<&TracedEntry> = classed.iter().map(|&(_, entry)| entry).collect();

    // To flags, most stems of a class are alike, and the first of them stands for all.
    let mut firsts = HashMap::new();
    let first_alike = |(number, &(class, entry)): (usize, &(u32, &TracedEntry))| {
        *firsts.entry((class, entry.next, Vec::from_iter(flags_of(entry)))).or_insert(number)
    };
    let alike: Vec<usize> = classed.iter().enumerate().map(first_alike).collect();
    let few_links = links_of(lexicon, &classed, |number| alike[number]);
    let Some(bare) = EntryGraph::new(&few_links, &mut Free) else { return };
    let mut flags = Flags::new(&entries, plan);
    let flagged = EntryGraph::new(&few_links, &mut flags);
    let surviving = analyses.and_then(|analyses| {
        EntryGraph::new(
            &links_of(lexicon, &classed, |number| number),
            &mut Survival { analyses, entries: &entries, networks },
        )
    });

    let spelt = |word: &[usize]| {
        let symbols =
            word.iter().flat_map(|&number| &entries[number].upper).copied().filter(|symbol| !symbol.is_flag());
        word.iter().all(|&number| entries[number].embedded.is_none()).then(|| plan.symbols.spell(symbols))
    };
    // An entry that no word reaches even so has a warning of its own.
    for (number, entry) in entries.iter().enumerate().filter(|&(number, _)| bare.is_used(alike[number])) {
        let Some(span) = entry.span else { continue };
        let word_in = |graph: &EntryGraph| -> Vec<usize> {
            graph
                .word_with(alike[number])
                .into_iter()
                .map(|other| if other == alike[number] { number } else { other })
                .collect()
        };
        let fate = if flagged.as_ref().is_some_and(|graph| !graph.is_used(alike[number])) {
            let mut report = Report::warning(Lint::LostEntry, span, "flags stop every word with this entry");
            let word = word_in(&bare);
            if let Some((flag, holder)) = flags.first_failure(&word) {
                let example = spelt(&word).map(|analysis| format!("in `{analysis}`, ")).unwrap_or_default();
                let place = entries[holder].span.map(|span| format!(" at {}", grammar.reports.sources.locate(span)));
                report =
                    report.help(format!("{example}`{}`{} fails", plan.symbols.name(flag), place.unwrap_or_default()));
            }
            Fate::StoppedByFlag(report)
        } else if surviving.as_ref().is_some_and(|graph| !graph.is_used(number)) {
            Fate::StoppedByRules(spelt(&word_in(flagged.as_ref().unwrap_or(&bare))))
        } else {
            Fate::Used
        };
        if !matches!(fates.get(&span), Some(Fate::Used)) {
            fates.insert(span, fate);
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::Compiler;

    /// Against the words of the result. Each entry has a letter of its own, so an analysis shows which it is made of.
    #[test]
    fn the_lost_entries_are_those_in_no_word() {
        let mut random = fastrand::Rng::with_seed(11);
        for round in 0..200 {
            let has_flags = round % 2 == 0;
            let mut lexicon = "Multichar_Symbols @P.F.A@ @P.F.B@ @R.F.A@ @D.F.B@ @U.F.A@\n".to_owned();
            let mut letters = Vec::new();
            for (class, next) in [("Root", "A"), ("A", "B"), ("B", "#")] {
                lexicon += &format!("LEXICON {class}\n");
                for _ in 0..3 {
                    let flags = ["", "@P.F.A@", "@P.F.B@", "@R.F.A@", "@D.F.B@", "@U.F.A@"];
                    let flag = if has_flags { flags[random.usize(..6)] } else { "" };
                    let letter = char::from(b'a' + letters.len() as u8);
                    letters.push((letter, lexicon.lines().count() + 1));
                    lexicon += &format!("{flag}{letter}:{flag}{} {next} ;\n", ["x", "y", "z"][random.usize(..3)]);
                }
            }
            let compiler = Compiler::new().source("a.lexc", lexicon.as_str()).source("a.regex", "~$[x y | z z]");
            let files = &["a.lexc", "a.regex"][..if has_flags { 1 } else { 2 }];
            let words = compiler.compile(files).unwrap().model.words().unwrap().shortest(99).unwrap();
            letters.retain(|&(letter, _)| !words.iter().any(|word| word.analysis.contains(letter)));
            let found = compiler.check(files).unwrap();
            let lost: Vec<usize> =
                found.iter().filter(|one| one.lint == Some("lost-entry")).map(|one| one.line).collect();
            // A result without any word has a warning of its own.
            assert!(words.is_empty() || lost == Vec::from_iter(letters.iter().map(|&(_, line)| line)), "{lexicon}");
        }
    }
}
