//! What `hfst-summarize` and `hfst-compare` say.

use std::fmt::Write as _;

use super::combine::in_pairs;
use super::error::ToolResult;
use crate::automaton::{Algebra, Arc, Side, Symbol};
use crate::inspect::diff::are_aligned_alike;
use crate::interop::hfst::{Backend, Stored};
use crate::transducer::Transducer;

pub struct Comparison {
    /// A line for each pair.
    pub report: String,
    pub are_equal: bool,
}

pub fn compare(
    firsts: Vec<Stored>,
    seconds: Vec<Stored>,
    obeys_flags: bool,
    algebra: Algebra,
) -> ToolResult<Comparison> {
    let prepared = |Stored { transducer, .. }: &Stored| -> ToolResult<Transducer> {
        let fst = if obeys_flags { transducer.obeying_flags()? } else { transducer.fst.clone() };
        Ok(transducer.with_fst(algebra.deterministic(fst)?))
    };
    let mut comparison = Comparison { report: String::new(), are_equal: true };
    for (first, second) in in_pairs(firsts, seconds)? {
        let is_equal = are_aligned_alike(&prepared(&first)?, &prepared(&second)?)?;
        comparison.are_equal &= is_equal;
        let sign = if is_equal { "==" } else { "!=" };
        let _ = writeln!(comparison.report, "{} {sign} {}", first.transducer.name, second.transducer.name);
    }
    Ok(comparison)
}

pub fn summary(all: &[Stored], has_alphabets: bool) -> String {
    let mut text = String::new();
    for (stored, number) in all.iter().zip(1..) {
        if number > 1 {
            let _ = writeln!(text, "-- \nTransducer #{number}:");
        }
        for (name, value) in facts(stored) {
            let _ = writeln!(text, "{name}: {value}");
        }
        if has_alphabets {
            text += &alphabets(&stored.transducer);
        }
    }
    let _ = writeln!(text, "\nRead {} transducers in total.", all.len());
    text
}

fn facts(Stored { transducer, backend, .. }: &Stored) -> Vec<(&'static str, String)> {
    let fst = &transducer.fst;
    let yes_or_no = |holds: bool| if holds { "yes" } else { "no" }.to_owned();
    let count = |is_counted: fn(&Arc) -> bool| fst.all_arcs().iter().filter(|arc| is_counted(arc)).count().to_string();
    let is_deterministic = |side: Side| {
        fst.states().all(|state| {
            let mut symbols: Vec<Symbol> = fst.arcs(state).iter().map(|arc| arc.on(side)).collect();
            symbols.sort_unstable();
            symbols.first() != Some(&Symbol::EPSILON) && symbols.windows(2).all(|two| two[0] != two[1])
        })
    };
    let (kind, arc_kind) = match backend {
        Backend::OpenFst => ("OpenFST", "tropical"),
        Backend::Foma => ("foma", "foma"),
        Backend::Optimized => ("HFST optimized lookup", "unweighted"),
        Backend::WeightedOptimized => ("HFST optimized lookup", "weighted"),
    };
    let loop_heads = fst.postorder().loop_heads;
    vec![
        ("name", format!("\"{}\"", transducer.name)),
        ("fst type", kind.to_owned()),
        ("arc type", arc_kind.to_owned()),
        ("# of states", fst.state_count().to_string()),
        ("# of arcs", count(|_| true)),
        ("initial state", "0".to_owned()),
        ("# of final states", fst.states().filter(|&state| fst.is_final(state)).count().to_string()),
        ("# of input/output epsilons", count(Arc::is_epsilon)),
        ("# of input epsilons", count(|arc| arc.upper == Symbol::EPSILON)),
        ("# of output epsilons", count(|arc| arc.lower == Symbol::EPSILON)),
        ("acceptor", yes_or_no(fst.is_acceptor())),
        ("input deterministic", yes_or_no(is_deterministic(Side::Upper))),
        ("output deterministic", yes_or_no(is_deterministic(Side::Lower))),
        ("weighted", yes_or_no(backend.is_weighted())),
        ("cyclic", yes_or_no(!loop_heads.is_empty())),
        ("cyclic at initial state", yes_or_no(loop_heads.contains(&0))),
    ]
}

/// Builds read these lines to make their filters.
fn alphabets(Transducer { fst, symbols, .. }: &Transducer) -> String {
    let mut is_seen = vec![false; symbols.all().len()];
    fst.all_arcs().iter().flat_map(|arc| [arc.upper, arc.lower]).for_each(|symbol| is_seen[symbol.index()] = true);
    let name = |symbol: Symbol| if symbol == Symbol::EPSILON { "@_EPSILON_SYMBOL_@" } else { symbols.name(symbol) };
    let mut all = [&[Symbol::EPSILON, Symbol::UNKNOWN, Symbol::IDENTITY], fst.alphabet().symbols()].concat();
    all.sort_by_key(|&symbol| name(symbol));
    let list = |is_listed: &dyn Fn(Symbol) -> bool| {
        all.iter().copied().filter(|&symbol| is_listed(symbol)).map(name).collect::<Vec<_>>().join(", ")
    };
    let (seen, missing) = (list(&|symbol| is_seen[symbol.index()]), list(&|symbol| !is_seen[symbol.index()]));
    format!(
        "sigma set:\n{}\narc symbols actually seen in transducer:\n{seen}\nsigma symbols missing from transducer:\n{missing}\n",
        list(&|_| true)
    )
}
