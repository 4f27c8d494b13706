//! twolc into the plan.
//!
//! `variables` expands each `where` into plain rules, `pairs` finds the feasible pairs, and `resolve` turns each name
//! into a set of them, of which `slips` finds the misspelt ones. The rules are compiled at once, so that their conflicts can be reported; applying them to the
//! lexicon, which is the costly part, becomes a node.

mod pairs;
mod resolve;
mod slips;
mod variables;

use hashbrown::HashSet;
use pairs::Feasible;

use crate::automaton::{Fst, Symbol, SymbolTable};
use crate::calculus::two_level::{Conflict, PairId, RuleSystem};
use crate::compile::lowering::{Input, Lowering};
use crate::compile::names::is_sign_for_nothing;
use crate::diagnostic::{Lint, Report, Reported, Source};
use crate::plan::{NodeId, Op, Shared, Timing};
use crate::support::fingerprint::Fingerprint;
use crate::syntax::twolc;

/// The rules applied to what came before, or to all strings.
pub fn lower(lowering: &mut Lowering, input: &Input) -> Reported<Vec<NodeId>> {
    let Lowering { plan, reports, options, origins, symbol_use, .. } = lowering;
    let source = input.source();
    let start = input.text.start();
    let started = options.host.now();
    let lexicon = input.above.unwrap_or_else(|| plan.given(Fst::universal(), start));
    let (tree, errors) = twolc::parse(source);
    if !errors.is_empty() {
        reports.add_all(errors);
        return Ok(vec![lexicon]);
    }
    for side in tree.alphabet.iter().flat_map(|(pair, _)| pair.lower.map(|lower| [pair.upper, lower])).flatten() {
        if is_sign_for_nothing(side) {
            symbol_use.signs_for_nothing.push((source.span(side), "0"));
        }
    }
    let instances = variables::expansions(source, &tree, options.limits)?;
    let names: Vec<&str> = instances.iter().map(|(rule, _)| rule.name).collect();
    slips::warn_of_undefined(&tree, &instances, &plan.symbols, reports);
    let feasible = Feasible::new(&tree, &instances, &mut plan.symbols)?;
    let rules = resolve::rules(&tree, &instances, &feasible, reports);
    if reports.has_errors() {
        return Ok(vec![lexicon]);
    }

    let pairs = feasible.pairs();
    let system = RuleSystem { pairs: pairs.clone(), alphabet: feasible.alphabet(), rules };
    let host = &*options.host;
    let compiled = if options.resolves_conflicts {
        system.compile_resolving(plan.algebra, host)
    } else {
        system.compile(plan.algebra, host)
    };
    let (rules, conflicts) = compiled.map_err(|rule| plan.too_large(source.span(names[rule])))?;
    // The instances of two rules may conflict many times over.
    let mut warned = HashSet::new();
    for conflict in conflicts {
        let both = conflict.rules.map(|rule| names[rule]);
        if warned.insert(both.map(|name| source.span(name))) {
            reports.add(conflict_warning(source, &conflict, both, &pairs, &plan.symbols));
        }
    }
    let (states, arcs) = rules.size();
    let name = Some("the two-level rules".to_owned());
    plan.resources.timings.add(Timing { span: start, name, time: options.host.now() - started, states, arcs });

    let node = plan.add(
        Op::TwoLevel(Shared::new(rules, Fingerprint::of((source.text, options.resolves_conflicts)))),
        vec![lexicon],
        start,
    );
    plan.name(node, "the lexicon through the two-level rules");
    origins.rules.insert(node, names.iter().map(|name| source.span(name)).collect());
    plan.rule_names.insert(start, origins.rules[&node].clone());
    Ok(vec![node])
}

fn conflict_warning(
    source: Source,
    conflict: &Conflict,
    [first, second]: [&str; 2],
    pairs: &[(Symbol, Symbol)],
    symbols: &SymbolTable,
) -> Box<Report> {
    let name = |symbol: Symbol| match symbol {
        Symbol::EPSILON => "0",
        Symbol::IDENTITY => "?",
        _ => symbols.name(symbol),
    };
    let show = |pair: PairId| match pairs[pair as usize] {
        (upper, lower) if upper == lower => name(upper).to_owned(),
        (upper, lower) => format!("{}:{}", name(upper), name(lower)),
    };
    let example: Vec<String> = conflict.example.iter().map(|pair| pair.map_or("_".to_owned(), show)).collect();
    let [one, other] = conflict.centres.map(show);
    let message = format!("\"{first}\" demands `{one}` and \"{second}\" demands `{other}` in `{}`", example.join(" "));
    Report::warning(Lint::RuleConflict, source.span(second), message)
        .see(source.span(first), "the other rule")
        .help("such a word gets no form; narrow one of the contexts, perhaps with `except`, or pass `--resolve`")
}
