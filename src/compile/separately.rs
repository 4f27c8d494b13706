//! Compiles files in a language that is given, to as many transducers as they have, as HFST's compilers do.

use std::path::PathBuf;

use super::files::Text;
use super::languages::LANGUAGES;
use super::lowering::{Input, Lowering};
use super::open::{self, Content};
use super::{Options, expression};
use crate::automaton::{Continuation, Fst, Lexicons, Symbol};
use crate::calculus::two_level::EDGE_NAME;
use crate::diagnostic::{Diagnostic, Report, Reported};
use crate::interop::{att, prolog};
use crate::operators::Binary;
use crate::plan::{Keep, NodeId, Op};
use crate::syntax::pair_strings::Notation;
use crate::syntax::regex::Parser;
use crate::transducer::Transducer;
use crate::{Dialect, Error};

/// What becomes of the weights of all lines.
#[derive(Clone, Copy)]
pub struct WeightScale {
    /// Whether each is divided by their sum.
    pub is_share: bool,
    /// If given, each then becomes its negative logarithm.
    pub logarithm_base: Option<f64>,
}

impl WeightScale {
    fn apply(self, weights: &mut [f32]) {
        let total: f64 = if self.is_share { weights.iter().copied().map(f64::from).sum() } else { 1.0 };
        for weight in weights {
            let share = f64::from(*weight) / total;
            *weight = self.logarithm_base.map_or(share, |base| -share.log(base)) as f32;
        }
    }
}

pub enum Kind {
    Lexc,
    Lexd,
    /// A transducer for each rule.
    TwoLevel,
    /// An expression on each line, or one before each `;`.
    RegexLines,
    RegexStatements,
    Att,
    Prolog,
    Strings(Notation, WeightScale),
}

pub struct Request {
    pub kind: Kind,
    /// Whether the result is the union of what the file has.
    pub unites: bool,
    /// As a script would `set` them.
    pub variables: Vec<(&'static str, String)>,
}

impl Request {
    /// It needs a stack of `Limits::stack_bytes`. The warnings come with the transducers.
    pub fn compile(&self, options: &Options, paths: &[PathBuf]) -> Result<(Vec<Transducer>, Vec<Diagnostic>), Error> {
        let mut lowering = Lowering::new(options, Dialect::Hfst, LANGUAGES);
        let mut texts = Vec::new();
        for path in paths {
            match open::entry(&mut lowering, path)? {
                Content::Text(text) => texts.push(text),
                other => {
                    lowering.reports.add(Report::error(other.start(), "this is compiled, where text was expected"))
                }
            }
        }
        let compiled = texts.split_first().and_then(|(text, continued)| {
            let compiled = self.transducers(&mut lowering, &Input { continued, ..Input::of(text) });
            lowering.reports.recover(compiled)
        });
        match compiled {
            Some(transducers) if !lowering.reports.has_errors() => Ok((transducers, lowering.reports.take())),
            _ => Err(Error::of_grammar(lowering.reports.take())),
        }
    }

    fn transducers(&self, lowering: &mut Lowering, input: &Input) -> Reported<Vec<Transducer>> {
        let start = input.text.start();
        for (name, value) in &self.variables {
            lowering.variables.set(name, value.clone(), start)?;
        }
        let mut nodes = match &self.kind {
            Kind::Lexc => lower_as("lexc", lowering, input)?,
            Kind::Lexd => lower_as("lexd", lowering, input)?,
            Kind::RegexLines => expressions(lowering, input.text, input.lines.lines())?,
            Kind::RegexStatements => expressions(lowering, input.text, [input.lines])?,
            Kind::Att if self.unites => lower_as("att", lowering, input)?,
            Kind::Prolog if self.unites => lower_as("prolog", lowering, input)?,
            Kind::Att => return att::read(input.source(), Dialect::Hfst, lowering.variables.get("att-epsilon")),
            Kind::Prolog => return prolog::read(input.source(), Dialect::Hfst),
            Kind::TwoLevel => return rules(lowering, input),
            Kind::Strings(notation, scale) => return self.strings(lowering, input, notation, *scale),
        };
        if lowering.reports.has_errors() {
            return Ok(Vec::new());
        }
        if self.unites {
            nodes = vec![lowering.plan.chain(Binary::Union, nodes, start)];
        }
        let roots = lowering.plan.regrouped(&nodes);
        let values = lowering.plan.evaluate(&roots, Keep::Roots)?;
        Ok(values
            .iter()
            .map(|fst| transducer_of(lowering, (**fst).clone(), input.text.path.display().to_string()))
            .collect())
    }

    fn strings(
        &self,
        lowering: &mut Lowering,
        input: &Input,
        notation: &Notation,
        scale: WeightScale,
    ) -> Reported<Vec<Transducer>> {
        let mut sides = Vec::new();
        let mut weights = Vec::new();
        for text in input.lines.lines() {
            let line = notation.parse(input.source(), text)?;
            let mut symbols = |names: &[String]| -> Vec<Symbol> {
                names.iter().map(|name| att::symbol(name, &mut lowering.plan.symbols)).collect()
            };
            sides.push((symbols(&line.upper), symbols(&line.lower), text));
            weights.push(line.weight.unwrap_or(0.0));
        }
        scale.apply(&mut weights);
        let mut lists = Vec::from_iter(self.unites.then(Lexicons::default));
        for ((upper, lower, text), weight) in sides.into_iter().zip(weights) {
            if !weight.is_finite() {
                return Err(Report::error(input.source().span(text), "the weight of this line becomes infinite"));
            }
            lists.extend((!self.unites).then(Lexicons::default));
            if let Some(list) = lists.last_mut() {
                list.add(0, &upper, &lower, weight + 0.0, Continuation::End);
            }
        }
        let too_large = |_| lowering.plan.too_large(input.text.start());
        let transducer = |list: &Lexicons| {
            let fst = lowering.plan.algebra.lexicon(list, 0, &[]).map_err(too_large)?;
            Ok(Transducer {
                name: "strings".to_owned(),
                ..Transducer::canonical(&fst, &lowering.plan.symbols, Dialect::Hfst)
            })
        };
        lists.iter().map(transducer).collect()
    }
}

fn transducer_of(lowering: &Lowering, fst: Fst, name: String) -> Transducer {
    Transducer { name, ..Transducer::new(fst, lowering.plan.symbols.clone(), Dialect::Hfst) }
}

fn lower_as(extension: &str, lowering: &mut Lowering, input: &Input) -> Reported<Vec<NodeId>> {
    let language = LANGUAGES.iter().find(|language| language.extensions.contains(&extension));
    (language.expect("it is in the table").lower)(lowering, input)
}

fn expressions<'a>(
    lowering: &mut Lowering,
    text: &'a Text,
    parts: impl IntoIterator<Item = &'a str>,
) -> Reported<Vec<NodeId>> {
    let is_filler = |letter: char| letter == ';' || letter.is_ascii_whitespace();
    let mut nodes = Vec::new();
    for mut rest in parts.into_iter().map(|part| part.trim_start_matches(is_filler)) {
        while lowering.parse(|context| Parser::new(text.source(), rest, context).first_span()).is_some() {
            let (expr, after) = lowering.parse(|context| Parser::new(text.source(), rest, context).open_statement())?;
            nodes.push(expression::lower(lowering, &expr));
            rest = after.trim_start_matches(is_filler);
        }
    }
    Ok(nodes)
}

fn rules(lowering: &mut Lowering, input: &Input) -> Reported<Vec<Transducer>> {
    let node = lower_as("twolc", lowering, input)?[0];
    let edge = lowering.plan.symbols.intern(EDGE_NAME);
    // After an error there are no rules.
    let Op::TwoLevel(rules) = lowering.plan.op(node) else { return Ok(Vec::new()) };
    let name_of = |rule: usize| format!("\"{}\"", lowering.reports.sources.text(lowering.origins.rules[&node][rule]));
    let named = |(fst, rule): (Fst, Option<usize>)| transducer_of(lowering, fst, rule.map(name_of).unwrap_or_default());
    Ok(rules.value().transducers(edge).into_iter().map(named).collect())
}
