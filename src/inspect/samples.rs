//! A few words that show what a line of a grammar does.

use crate::automaton::{Arc, FlagMode, Fst, FstBuilder, NOT_FINAL, Side, Symbol};
use crate::calculus::two_level::RuleSet;
use crate::compile::Grammar;
use crate::diagnostic::Span;
use crate::operators::Binary;
use crate::plan::{NodeId, Op};
use crate::transducer::Transducer;
use crate::{Error, Pair, Words};

const SHOWN: usize = 8;
/// So many words with its symbol are tried on a two-level rule.
const TRIED: usize = 3000;

pub enum Samples {
    /// Words of the whole grammar that an entry is part of, or the pairs of a name.
    Words(Vec<Pair>),
    /// Strings before and after a rule.
    Changes(Vec<Pair>),
}

/// `is_here` says whether a span is on the line in question, and `name` is the word there. The grammar keeps its entries.
pub fn of_line(
    grammar: &mut Grammar,
    is_here: &dyn Fn(&Grammar, Span) -> bool,
    name: Option<&str>,
) -> Result<Option<Samples>, Error> {
    let plan = &grammar.plan;
    let named = plan.nodes().filter(|&node| name.is_some() && plan.name_of(node) == name).last();
    let is_rule = |&node: &NodeId| matches!(plan.op(node), Op::Replace(_));
    let here = || plan.nodes().filter(is_rule).find(|&node| is_here(grammar, plan.span(node)));
    if let Some(rule) = named.map_or_else(here, |node| Some(node).filter(is_rule)) {
        return changes_by(grammar, rule).map(|pairs| Some(Samples::Changes(pairs)));
    }
    if let Some(node) = named {
        let fst = (*grammar.value_of(node)?).clone();
        return shortest(grammar, fst).map(|pairs| Some(Samples::Words(pairs)));
    }
    for (&node, names) in &grammar.origins.rules {
        let indices: Vec<usize> = (0..names.len()).filter(|&index| is_here(grammar, names[index])).collect();
        if let (Op::TwoLevel(rules), [_, ..]) = (plan.op(node), &indices[..]) {
            let (rules, lexicon) = (rules.value(), plan.inputs(node)[0]);
            return changes_by_two_level(grammar, lexicon, &rules, &indices).map(|pairs| Some(Samples::Changes(pairs)));
        }
    }
    let entries = || grammar.origins.lexicons.values().flat_map(|lexicon| lexicon.written_entries());
    let upper = entries().find(|&(_, span)| is_here(grammar, span)).map(|(entry, _)| entry.upper.clone());
    upper.map(|upper| words_with(grammar, upper).map(Samples::Words)).transpose()
}

fn shortest(grammar: &Grammar, fst: Fst) -> Result<Vec<Pair>, Error> {
    Words::new(Transducer::new(fst, grammar.plan.symbols.clone(), grammar.plan.dialect)).shortest(SHOWN)
}

/// Those that have these symbols for their lemma, or else anywhere in their analysis.
fn words_with(grammar: &mut Grammar, mut upper: Vec<Symbol>) -> Result<Vec<Pair>, Error> {
    upper.retain(|symbol| *symbol != Symbol::EPSILON && !symbol.is_flag());
    let whole = grammar.build()?;
    let (algebra, symbols) = (grammar.plan.algebra, &grammar.plan.symbols);
    let is_letter = |symbol: &&Symbol| symbols.name(**symbol).chars().count() == 1;
    let lemma = symbols.spell(upper.iter().take_while(is_letter).copied());
    let of_lemma =
        if lemma.is_empty() { Vec::new() } else { Words::new(whole.clone()).of_lemma(&lemma)?.shortest(SHOWN)? };
    if !of_lemma.is_empty() || upper.is_empty() {
        return Ok(of_lemma);
    }
    let with_entry = algebra.contains(&Fst::string(&upper))?;
    let fst = algebra.compose(&with_entry, &whole.fst_over(&mut grammar.plan.symbols), FlagMode::Skipped)?;
    shortest(grammar, fst)
}

/// On the words that reach the rule, if it is applied to any, and else on the shortest strings.
fn changes_by(grammar: &mut Grammar, rule: NodeId) -> Result<Vec<Pair>, Error> {
    let plan = &grammar.plan;
    let applies = |&node: &NodeId| {
        matches!(plan.op(node), Op::Binary(Binary::Compose) | Op::ComposePastFlags) && plan.inputs(node)[1] == rule
    };
    let above = plan.nodes().find(applies).map(|node| plan.inputs(node)[0]);
    let algebra = plan.algebra;
    let mut applied = (*grammar.value_of(rule)?).clone();
    if let Some(above) = above {
        let [above] = grammar.plan.regrouped(&[above])[..] else { return Ok(Vec::new()) };
        applied = algebra.compose(
            &algebra.language(&*grammar.value_of(above)?, Side::Lower)?,
            &applied,
            FlagMode::Skipped,
        )?;
    }
    shortest(grammar, changing_paths(&applied))
}

/// Two copies of the transducer. A change leads from the first to the second, and only that has final states.
fn changing_paths(fst: &Fst) -> Fst {
    let count = fst.state_count() as u32;
    let mut both = FstBuilder::new(fst.alphabet().clone());
    for state in fst.states() {
        both.extend(
            fst.arcs(state).iter().map(|arc| arc.to(arc.target + if arc.upper == arc.lower { 0 } else { count })),
        );
        both.end_state(NOT_FINAL);
    }
    for state in fst.states() {
        both.extend(fst.arcs(state).iter().map(|arc| arc.to(arc.target + count)));
        both.end_state(fst.final_weight(state));
    }
    both.finish().trimmed()
}

fn changes_by_two_level(
    grammar: &mut Grammar,
    lexicon: NodeId,
    rules: &RuleSet,
    indices: &[usize],
) -> Result<Vec<Pair>, Error> {
    let algebra = grammar.plan.algebra;
    let mut centres: Vec<Symbol> = rules
        .centre_uppers()
        .enumerate()
        .filter(|(index, _)| indices.contains(index))
        .flat_map(|(_, uppers)| uppers)
        .collect();
    centres.sort_unstable();
    centres.dedup();
    let mut words = (*grammar.value_of(lexicon)?).clone();
    if !centres.contains(&Symbol::EPSILON) {
        words = algebra.compose(&words, &algebra.contains(&Fst::one_of(&centres))?, FlagMode::Skipped)?;
    }
    let words = Transducer::new(words, grammar.plan.symbols.clone(), grammar.plan.dialect);
    let mut found: Vec<Pair> = Vec::new();
    let paths = words.fst.shortest_paths().take(TRIED / 10).chain(words.fst.random_paths(1)).take(TRIED);
    let strings: Vec<Fst> = paths
        .filter(|path| words.flags_allow(&path.arcs))
        .map(|path| {
            Fst::string(&path.arcs.iter().map(|arc| arc.lower).filter(|symbol| !symbol.is_flag()).collect::<Vec<_>>())
        })
        .collect();
    let applied = algebra.apply_two_level(&algebra.union(&Vec::from_iter(&strings))?, rules)?;
    for path in applied.shortest_paths().take(TRIED) {
        let pairs: Vec<_> = path.arcs.iter().map(|&Arc { upper, lower, .. }| (upper, lower)).collect();
        if found.len() < SHOWN && rules.licences(&pairs).iter().any(|(_, rule)| indices.contains(rule)) {
            found.push(Pair {
                analysis: words.spell(&path.arcs, Side::Upper),
                form: words.spell(&path.arcs, Side::Lower),
                weight: 0.0,
            });
        }
    }
    Ok(found)
}
