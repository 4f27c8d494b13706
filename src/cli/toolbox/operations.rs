//! The commands that make transducers of transducers.

use super::archive::text_of;
use super::call::Call;
use super::compilers::SWITCH;
use crate::Dialect;
use crate::automaton::{self, Algebra, Alphabet, FlagMode, Fst, Side, Symbol, SymbolTable, Towards};
use crate::calculus::two_level::EDGE_NAME;
use crate::calculus::{Relabelling, Reweighting};
use crate::cli::failure::{Failure, Outcome};
use crate::interop::att;
use crate::interop::hfst::Stored;

type Function = fn(f32) -> f32;

const FUNCTIONS: &[(Function, &str)] = &[
    (std::convert::identity, "id"),
    (f32::abs, "abs fabs"),
    (f32::acos, "acos"),
    (f32::asin, "asin"),
    (f32::atan, "atan"),
    (f32::ceil, "ceil"),
    (f32::cos, "cos"),
    (f32::cosh, "cosh"),
    (f32::exp, "exp"),
    (f32::floor, "floor"),
    (f32::ln, "log"),
    (f32::log10, "log10"),
    (f32::sin, "sin"),
    (f32::sinh, "sinh"),
    (f32::sqrt, "sqrt"),
    (f32::tan, "tan"),
    (f32::tanh, "tanh"),
];

/// Changes each transducer of the input, as its file has it. `verb` goes into the name of the result.
fn each(call: &Call, verb: &str, change: impl Fn(Fst, &mut SymbolTable, Algebra) -> Outcome<Fst>) -> Outcome {
    let mut changed = Vec::new();
    for mut stored in call.read_input()? {
        let transducer = &mut stored.transducer;
        transducer.fst =
            change(std::mem::replace(&mut transducer.fst, Fst::empty()), &mut transducer.symbols, call.algebra()?)?;
        transducer.name = format!("{verb}({})", transducer.name);
        changed.push(stored);
    }
    call.write(&changed)
}

/// Likewise with an operation of the algebra.
fn each_operand(
    call: &Call,
    verb: &str,
    operation: impl Fn(&Fst, &SymbolTable, Algebra) -> automaton::Outcome,
) -> Outcome {
    each(call, verb, |fst, symbols, algebra| Ok(operation(&algebra.deterministic(fst)?, symbols, algebra)?))
}

pub fn invert(call: &Call) -> Outcome {
    each(call, "invert", |fst, _, _| Ok(fst.inverted()))
}

pub fn reverse(call: &Call) -> Outcome {
    each(call, "reverse", |fst, _, _| Ok(fst.mirrored()))
}

pub fn minimize(call: &Call) -> Outcome {
    each(call, "minimize", |fst, _, algebra| Ok(algebra.optimize(fst)?))
}

/// It also removes ε arcs.
pub fn determinize(call: &Call) -> Outcome {
    each(call, "determinize", |fst, _, algebra| Ok(algebra.deterministic(fst)?))
}

pub fn project(call: &Call) -> Outcome {
    let sides = [(Side::Upper, "upper input first analysis"), (Side::Lower, "lower output second generation")];
    let side = call.choice("project", &sides)?.unwrap_or(Side::Lower);
    each_operand(call, "project", |fst, _, algebra| algebra.project(fst, side))
}

pub fn repeat(call: &Call) -> Outcome {
    let least = call.number::<f64>("from")?.unwrap_or(0.0);
    let most = call.number::<f64>("to")?.unwrap_or(f64::INFINITY);
    if !(0.0..=most).contains(&least) || least.is_infinite() {
        return Err(Failure::Usage(format!("cannot repeat from {least} to {most} times")));
    }
    each_operand(call, "repeat", |fst, _, algebra| {
        algebra.repeat(fst, least as usize, most.is_finite().then_some(most as usize))
    })
}

pub fn push_weights(call: &Call) -> Outcome {
    let towards = call.choice("push", &[(Towards::Start, "start initial begin"), (Towards::End, "end final")])?;
    let no_least = || Failure::Message("a cycle has a negative weight, so the weights cannot be pushed".to_owned());
    each(call, "push", |fst, _, _| fst.trimmed().pushed(towards.unwrap_or(Towards::End)).ok_or_else(no_least))
}

pub fn prune_alphabet(call: &Call) -> Outcome {
    each(call, "prune-alphabet", |fst, _, _| {
        let used = fst.used_symbols();
        Ok(if fst.has_wildcards() && !call.has("force") { fst } else { fst.with_alphabet(used) })
    })
}

pub fn eliminate_flags(call: &Call) -> Outcome {
    let only = call.text("flag");
    each_operand(call, "eliminate-flags", |fst, symbols, algebra| {
        algebra.eliminate_flags(fst, only.as_deref(), symbols, Dialect::Hfst)
    })
}

/// The two columns of each line of a file, with the place of that line.
fn rows_of(call: &Call, flag: &str) -> Outcome<Vec<(String, String, String)>> {
    let Some(path) = call.path(flag) else { return Ok(Vec::new()) };
    let mut rows = Vec::new();
    for (line, number) in text_of(&path)?.lines().zip(1..) {
        let place = format!("{}:{number}", path.display());
        match line.split_once('\t') {
            _ if line.trim().is_empty() || (line.starts_with('#') && flag == "tsv-file") => {}
            Some((first, rest)) => {
                rows.push((first.to_owned(), rest.split('\t').next().unwrap_or(rest).to_owned(), place))
            }
            None if line.starts_with('#') => {}
            None => return Err(Failure::Message(format!("{place}: expected two columns with a tab between them"))),
        }
    }
    Ok(rows)
}

pub fn reweight(call: &Call) -> Outcome {
    let rows = rows_of(call, "tsv-file")?;
    each(call, "reweight", |fst, symbols, _| {
        let mut symbol = |flag: &str| call.text(flag).map(|name| att::symbol(&name, symbols));
        let given = Reweighting {
            addend: call.number("addition")?.unwrap_or(0.0),
            factor: call.number("multiplier")?.unwrap_or(1.0),
            function: call.choice("function", FUNCTIONS)?.unwrap_or(std::convert::identity),
            bounds: call.number("lower-bound")?.unwrap_or(0.0)..=call.number("upper-bound")?.unwrap_or(f32::MAX),
            changes_arcs: !call.has("end-states-only"),
            changes_finals: !call.has("arcs-only"),
            upper: symbol("input-symbol"),
            lower: symbol("output-symbol"),
            either: symbol("symbol"),
        };
        let mut changes = Vec::from_iter((!call.has("tsv-file")).then(|| given.clone()));
        for (name, amount, place) in &rows {
            let number = amount
                .trim()
                .parse()
                .map_err(|_| Failure::Message(format!("{place}: expected a number, found `{amount}`")))?;
            let (addend, factor) = if amount.starts_with('+') { (number, 1.0) } else { (0.0, number) };
            changes.push(Reweighting { addend, factor, either: Some(att::symbol(name, symbols)), ..given.clone() });
        }
        fst.reweighted_by(&changes)
            .ok_or_else(|| Failure::Message("a weight becomes infinite, or no number".to_owned()))
    })
}

/// The two sides of `a:b`; `None` for a single symbol.
fn label(text: &str, symbols: &mut SymbolTable) -> Option<(Symbol, Symbol)> {
    let is_separator = |&at: &usize| at > 0 && at + 1 < text.len() && !text[..at].ends_with('\\');
    let at = text.match_indices(':').map(|(at, _)| at).find(is_separator)?;
    Some((symbol(&text[..at], symbols), symbol(&text[at + 1..], symbols)))
}

fn symbol(text: &str, symbols: &mut SymbolTable) -> Symbol {
    att::symbol(&text.replace("\\:", ":"), symbols)
}

fn label_or_symbol(text: &str, symbols: &mut SymbolTable) -> (Symbol, Symbol) {
    label(text, symbols).unwrap_or_else(|| (symbol(text, symbols), symbol(text, symbols)))
}

pub fn substitute(call: &Call) -> Outcome {
    if let Some((old, path)) = call.text("from-label").zip(call.path("to-transducer")) {
        let new = call.read_deterministic(&path)?.swap_remove(0).transducer;
        return each(call, "substitute", |fst, symbols, algebra| {
            Ok(algebra.substitute_label(&fst, label_or_symbol(&old, symbols), &new.fst_over(symbols))?)
        });
    }
    let mut rows = rows_of(call, "from-file")?;
    rows.extend(call.text("from-label").zip(call.text("to-label")).map(|(old, new)| (old, new, String::new())));
    if rows.is_empty() && !call.has("from-file") {
        return Err(Failure::Usage("give `-f` with `-t` or `-T`, or give `-F`".to_owned()));
    }
    each(call, "substitute", |fst, symbols, _| {
        let mut changes = Vec::new();
        for (old, new, _) in &rows {
            changes.push(match label(old, symbols).zip(label(new, symbols)) {
                Some((old, new)) => Relabelling::Label(old, new),
                None => Relabelling::Symbol(symbol(old, symbols), symbol(new, symbols)),
            });
        }
        let at_once = if call.has("in-order") { 1 } else { changes.len().max(1) };
        Ok(changes.chunks(at_once).fold(fst, |fst, changes| fst.relabelled(changes)))
    })
}

/// The transducers of two files in pairs. A lone one goes with each of the other file's.
pub fn in_pairs<'a>(
    first: &'a [Stored],
    second: &'a [Stored],
) -> Outcome<impl Iterator<Item = (&'a Stored, &'a Stored)>> {
    if first.len() != second.len() && first.len() > 1 && second.len() > 1 {
        return Err(Failure::Message(format!(
            "the first file has {} transducers, and the second {}",
            first.len(),
            second.len()
        )));
    }
    Ok(first.iter().cycle().zip(second.iter().cycle()).take(first.len().max(second.len())))
}

fn pairwise(call: &Call, verb: &str, operation: impl Fn(&Fst, &Fst, Algebra) -> automaton::Outcome) -> Outcome {
    let (firsts, seconds) = call.read_both()?;
    let mut results = Vec::new();
    for (first, second) in in_pairs(&firsts, &seconds)? {
        let mut transducer = first.transducer.clone();
        let mut other = second.transducer.fst_over(&mut transducer.symbols);
        if call.has("do-not-harmonize") {
            let both = Alphabet::of_all([&transducer.fst, &other]);
            transducer.fst = transducer.fst.with_alphabet(both.clone());
            other = other.with_alphabet(both);
        }
        transducer.fst = operation(&transducer.fst, &other, call.algebra()?)?;
        transducer.name = format!("{verb}({}, {})", transducer.name, second.transducer.name);
        results.push(Stored::new(transducer, first.backend));
    }
    call.write(&results)
}

/// With `-F`, each operand lets the other's flags stand anywhere.
fn harmonized(call: &Call, verb: &str, operation: fn(Algebra, &Fst, &Fst) -> automaton::Outcome) -> Outcome {
    pairwise(call, verb, |first, second, algebra| {
        if !call.has("harmonize-flags") {
            return operation(algebra, first, second);
        }
        operation(algebra, &algebra.admitting_flags_of(first, second)?, &algebra.admitting_flags_of(second, first)?)
    })
}

pub fn disjunct(call: &Call) -> Outcome {
    harmonized(call, "union", |algebra, first, second| algebra.union(&[first, second]))
}

pub fn concatenate(call: &Call) -> Outcome {
    harmonized(call, "concatenate", |algebra, first, second| algebra.concat(&[first, second]))
}

pub fn conjunct(call: &Call) -> Outcome {
    harmonized(call, "intersect", Algebra::intersect)
}

pub fn subtract(call: &Call) -> Outcome {
    harmonized(call, "subtract", Algebra::subtract)
}

pub fn compose(call: &Call) -> Outcome {
    let skips_flags = call.has("harmonize-flags") || !call.variables("flag-is-epsilon")?.is_empty();
    let is_xerox = call.choice("xerox-composition", SWITCH)?.unwrap_or(false);
    pairwise(call, "compose", |first, second, algebra| match (skips_flags, is_xerox) {
        (true, _) => algebra.compose(first, second, FlagMode::Skipped),
        (false, true) => algebra.compose(first, second, FlagMode::Matched),
        (false, false) => algebra.compose_with_plain_flags(first, second),
    })
}

pub fn compose_intersect(call: &Call) -> Outcome {
    let algebra = call.algebra()?;
    let (mut lexicons, rules) = call.read_both_with(|fst| Ok(fst.trimmed()))?;
    for Stored { transducer, .. } in &mut lexicons {
        let mut fsts: Vec<Fst> = rules.iter().map(|rule| rule.transducer.fst_over(&mut transducer.symbols)).collect();
        if call.has("harmonize") {
            let all = Alphabet::of_all(fsts.iter().chain([&transducer.fst]));
            for rule in &mut fsts {
                let known = all
                    .symbols()
                    .iter()
                    .copied()
                    .filter(|&symbol| !symbol.is_flag() || rule.alphabet().contains(symbol));
                *rule = algebra.widen(rule, &all)?.into_owned().with_alphabet(known.collect());
            }
        }
        let side = if call.has("invert") { Side::Upper } else { Side::Lower };
        let edge = transducer.symbols.intern(EDGE_NAME);
        let lexicon = std::mem::replace(&mut transducer.fst, Fst::empty());
        transducer.fst = algebra.compose_intersect_as_given(lexicon, fsts, edge, side)?;
        transducer.name = format!("compose({}, intersect(rules))", transducer.name);
    }
    call.write(&lexicons)
}
