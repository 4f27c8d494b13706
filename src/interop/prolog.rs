//! The Prolog text of xfst: `network(n).`, `symbol(n, "a").`, `arc(n, 0, 1, "a":"b").` and `final(n, 1).`

use std::fmt::Write;

use nom::branch::alt;
use nom::bytes::complete::{tag, take_till1};
use nom::character::complete::{anychar, char, none_of, one_of, space0, u64 as number};
use nom::combinator::{opt, peek, verify};
use nom::multi::many0;
use nom::number::complete::float;
use nom::sequence::{delimited, preceded};
use nom::{IResult, Parser};

use super::draft::Draft;
use crate::Dialect;
use crate::automaton::{Symbol, SymbolTable};
use crate::diagnostic::{Report, Reported, Source};
use crate::transducer::Transducer;

enum Fact {
    Network,
    Symbol(String),
    Arc(u64, u64, String, Option<String>, f32),
    Final(u64, f32),
}

fn fact(line: &str) -> IResult<&str, Fact, ()> {
    let comma = || (space0, char(','), space0);
    let head = |name| (tag(name), char('('), take_till1(|letter| letter == ','), comma());
    // foma writes a lone quote or backslash without an escape.
    let lone = || nom::sequence::terminated(one_of("\"\\"), peek((char('"'), one_of(":)")))).map(String::from);
    let letters = || alt((lone(), many0(alt((preceded(char('\\'), anychar), none_of("\"")))).map(String::from_iter)));
    let name = || delimited(char('"'), letters(), char('"'));
    let weight =
        || opt(preceded(comma(), verify(float, |weight| weight.is_finite()))).map(|weight| weight.unwrap_or(0.0) + 0.0);
    let arc = (head("arc"), number, comma(), number, comma(), name(), opt(preceded(char(':'), name())), weight());
    let body = alt((
        (tag("network("), take_till1(|letter| letter == ')')).map(|_| Fact::Network),
        preceded(head("symbol"), name()).map(Fact::Symbol),
        arc.map(|(_, source, _, target, _, upper, lower, weight)| Fact::Arc(source, target, upper, lower, weight)),
        preceded(head("final"), (number, weight())).map(|(state, weight)| Fact::Final(state, weight)),
    ));
    nom::sequence::terminated(body, tag(").")).parse(line)
}

fn symbol(name: &str, symbols: &mut SymbolTable) -> Symbol {
    match name {
        "0" => Symbol::EPSILON,
        "?" => Symbol::UNKNOWN,
        "%0" | "%?" => symbols.intern(&name[1..]),
        _ => symbols.intern(name),
    }
}

pub fn read(source: Source, dialect: Dialect) -> Reported<Vec<Transducer>> {
    let mut drafts: Vec<Draft> = Vec::new();
    for line in source.text.lines().map(str::trim_ascii) {
        if line.is_empty() || line.starts_with(['#', '%']) {
            continue;
        }
        match (fact(line).map(|(_, fact)| fact), drafts.last_mut()) {
            (Ok(Fact::Network), _) => drafts.push(Draft::starting_at(0)),
            (Ok(Fact::Symbol(name)), Some(draft)) => _ = symbol(&name, &mut draft.symbols),
            (Ok(Fact::Final(state, weight)), Some(draft)) => draft.set_final(state, weight),
            (Ok(Fact::Arc(from, to, upper, None, weight)), Some(draft)) => {
                let both = if upper == "?" { Symbol::IDENTITY } else { symbol(&upper, &mut draft.symbols) };
                draft.add_arc(from, to, (both, both), weight);
            }
            (Ok(Fact::Arc(from, to, upper, Some(lower), weight)), Some(draft)) => {
                let label = (symbol(&upper, &mut draft.symbols), symbol(&lower, &mut draft.symbols));
                draft.add_arc(from, to, label, weight);
            }
            _ => {
                let message = "expected `network(…).`, and then `symbol`, `arc` or `final`";
                return Err(Report::error(source.span(line), message));
            }
        }
    }
    Ok(drafts.into_iter().map(|draft| draft.finish(dialect)).collect())
}

pub fn write(transducer: &Transducer) -> String {
    let Transducer { fst, symbols, .. } = transducer;
    let spell = |symbol: Symbol| match symbols.name(symbol) {
        _ if symbol.is_wildcard() => "\"?\"".to_owned(),
        "" => "\"0\"".to_owned(),
        name @ ("0" | "?") => format!("\"%{name}\""),
        name => format!("\"{}\"", name.replace('\\', "\\\\").replace('"', "\\\"")),
    };
    let weight = |weight: f32| if weight == 0.0 { String::new() } else { format!(", {weight}") };
    let mut text = "network(net).\n".to_owned();
    let used = fst.used_symbols();
    for &symbol in fst.alphabet().symbols().iter().filter(|&&symbol| !used.contains(symbol)) {
        let _ = writeln!(text, "symbol(net, {}).", spell(symbol));
    }
    for state in fst.states() {
        for arc in fst.arcs(state) {
            let is_copy = arc.upper == arc.lower && arc.upper != Symbol::UNKNOWN;
            let label = if is_copy { spell(arc.upper) } else { format!("{}:{}", spell(arc.upper), spell(arc.lower)) };
            let _ = writeln!(text, "arc(net, {state}, {}, {label}{}).", arc.target, weight(arc.weight));
        }
    }
    for state in fst.states().filter(|&state| fst.is_final(state)) {
        let _ = writeln!(text, "final(net, {state}{}).", weight(fst.final_weight(state)));
    }
    text
}
