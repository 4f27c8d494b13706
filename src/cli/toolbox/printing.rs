//! The commands that say what a transducer holds.

use std::fmt::Write as _;
use std::ops::ControlFlow;

use super::call::{Call, refusal};
use super::operations::in_pairs;
use crate::automaton::{Arc, Path, Side, Symbol, SymbolTable};
use crate::cli::failure::{Failure, Outcome};
use crate::cli::streams::{is_standard_output, print};
use crate::inspect::diff::are_aligned_alike;
use crate::inspect::listing::{Listing, Order, SideFilter};
use crate::interop::att::{self, Weights};
use crate::interop::hfst::{Backend, Stored};
use crate::interop::{dot, prolog};
use crate::transducer::Transducer;

/// A long list goes to a pipe in parts of this size.
const PART_BYTES: usize = 1 << 16;

pub fn text(call: &Call) -> Outcome {
    let mut texts = Vec::new();
    let format = call.text("format");
    for Stored { transducer, backend, .. } in call.read_input()? {
        let has_weights = call.has("print-weights") || (backend.is_weighted() && !call.has("do-not-print-weights"));
        texts.push(match format.as_deref().unwrap_or("att") {
            "att" | "AT&T" | "openfst" => att::write_with(
                &att::fit_for_lt_comp(transducer),
                if has_weights { Weights::Fixed } else { Weights::None },
            ),
            "dot" | "graphviz" => dot::write(&transducer),
            "prolog" => prolog::write(&transducer),
            other => return Err(refusal(&format!("--format {other}"))),
        });
    }
    call.write_bytes(
        texts
            .join(if matches!(format.as_deref(), Some("dot" | "graphviz" | "prolog")) { "\n" } else { "--\n" })
            .as_bytes(),
    )
}

pub fn compare(call: &Call) -> Outcome {
    let (firsts, seconds) = call.read_both()?;
    let mut report = String::new();
    let mut are_equal = true;
    for (first, second) in in_pairs(&firsts, &seconds)? {
        let prepared = |Stored { transducer, .. }: &Stored| -> Outcome<Transducer> {
            Ok(if call.has("eliminate-flags") {
                transducer.with_fst(transducer.obeying_flags()?)
            } else {
                transducer.clone()
            })
        };
        let is_equal = are_aligned_alike(&prepared(first)?, &prepared(second)?)?;
        are_equal &= is_equal;
        let _ = writeln!(
            report,
            "{} {} {}",
            first.transducer.name,
            if is_equal { "==" } else { "!=" },
            second.transducer.name
        );
    }
    if !call.is_quiet() {
        call.write_bytes(report.as_bytes())?;
    }
    if are_equal { Ok(()) } else { Err(Failure::Reported) }
}

struct PathStyle {
    epsilon: String,
    has_weights: bool,
    has_flags: bool,
    has_pairs: bool,
    has_spaces: bool,
}

impl PathStyle {
    fn line(&self, path: &Path, symbols: &SymbolTable, text: &mut String) {
        let name = |symbol: Symbol| match symbol {
            Symbol::EPSILON => &*self.epsilon,
            _ if symbol.is_flag() && !self.has_flags => "",
            _ => symbols.name(symbol),
        };
        let is_shown = |arc: &&Arc| self.has_flags || !arc.upper.is_flag() || arc.upper != arc.lower;
        let separator = if self.has_spaces { " " } else { "" };
        if self.has_pairs {
            let pair = |arc: &Arc| {
                if arc.upper == arc.lower {
                    name(arc.upper).to_owned()
                } else {
                    [name(arc.upper), name(arc.lower)].join(":")
                }
            };
            *text += &path.arcs.iter().filter(is_shown).map(pair).collect::<Vec<_>>().join(separator);
        } else {
            let side = |side| {
                path.arcs.iter().filter(is_shown).map(|arc| name(arc.on(side))).collect::<Vec<_>>().join(separator)
            };
            *text += &side(Side::Upper);
            if path.arcs.iter().any(|arc| arc.upper != arc.lower) {
                text.extend([separator, ":", separator, &side(Side::Lower)]);
            }
        }
        let _ = if self.has_weights { writeln!(text, "\t{}", path.weight) } else { writeln!(text) };
    }
}

fn listing(call: &Call, obeys_flags: bool) -> Outcome<Listing> {
    let cycles = call.number("cycles")?;
    let (order, limit) = match (call.number("random")?, call.number("nbest")?, call.number("max-strings")?) {
        (Some(count), ..) => (Order::Random(fastrand::u64(..)), count),
        (_, Some(count), _) => (Order::Lightest, count),
        (.., Some(count)) if cycles.is_none() && !call.has("in-prefix") && !call.has("out-prefix") => {
            (Order::Shortest, count)
        }
        (.., Some(count)) => (Order::Any(cycles.or(Some(count))), count),
        _ => (Order::Any(cycles), usize::MAX),
    };
    let filter = |side: &str| -> Outcome<SideFilter> {
        Ok(SideFilter {
            longest: call.number(&format!("max-{side}-length"))?,
            prefix: call.text(&format!("{side}-prefix")).unwrap_or_default(),
            excluded: call.text(&format!("{side}-exclude")),
        })
    };
    Ok(Listing { order, limit, beam: call.number("beam")?, obeys_flags, upper: filter("in")?, lower: filter("out")? })
}

pub fn strings(call: &Call) -> Outcome {
    let variables = call.variables("obey-flags print-flags print-pairs print-space")?;
    let is_on = |name: &str| variables.iter().any(|given| given == name);
    let style = PathStyle {
        epsilon: call.text("epsilon-format").unwrap_or_default(),
        has_weights: call.has("print-weights"),
        has_flags: is_on("print-flags"),
        has_pairs: is_on("print-pairs"),
        has_spaces: is_on("print-space"),
    };
    let listing = listing(call, is_on("obey-flags"))?;
    let streams = is_standard_output(&call.output());
    let mut text = String::new();
    let mut printed = Ok(());
    for (index, Stored { transducer, .. }) in call.read_deterministic(&call.input()?)?.iter().enumerate() {
        if index > 0 && call.has("print-separator") {
            text += "--\n";
        }
        let mut visit = |path: &Path| {
            style.line(path, &transducer.symbols, &mut text);
            if streams && text.len() >= PART_BYTES {
                printed = print(std::mem::take(&mut text));
            }
            if printed.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        };
        listing.run(transducer, &mut visit).map_err(|cause| Failure::Message(cause.to_string()))?;
    }
    printed.and_then(|()| call.write_bytes(text.as_bytes()))
}

pub fn summarize(call: &Call) -> Outcome {
    let all = call.read_input()?;
    let mut text = String::new();
    for (stored, number) in all.iter().zip(1..) {
        if number > 1 {
            let _ = writeln!(text, "-- \nTransducer #{number}:");
        }
        for (name, value) in facts(stored) {
            let _ = writeln!(text, "{name}: {value}");
        }
        if call.has("verbose") {
            text += &alphabets(&stored.transducer);
        }
    }
    let _ = writeln!(text, "\nRead {} transducers in total.", all.len());
    call.write_bytes(text.as_bytes())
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
