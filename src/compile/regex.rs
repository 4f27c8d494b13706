//! Regular expressions into the plan.

use hashbrown::HashSet;
use indexmap::{IndexMap, IndexSet};

use super::Session;
use super::plan::{MappingShape, NodeId, Op, RuleShape};
use crate::Dialect;
use crate::automaton::{Side, Symbol};
use crate::diagnostic::{Lint, Report, Reported, Span, closest};
use crate::support::flag::{Flag, FlagOp};
use crate::syntax::regex::{Binary, Direction, Expr, Kind, Mapping, ReplaceRule, Replacement, RuleContext, Unary};
use crate::syntax::script::Rebuild;
use crate::syntax::unescape;

/// What it takes to tell a misspelt name from a multi-character symbol, which only the whole grammar can show.
#[derive(Default)]
pub struct Names {
    /// Undefined names of several letters, and where each is used.
    bare: IndexMap<String, IndexSet<Span>>,
    /// Symbols that were declared, quoted or escaped, and so are meant.
    pub meant: HashSet<String>,
    /// Names that are no longer in scope.
    pub defined: IndexSet<String>,
    /// The arguments of the function that is being called.
    arguments: Vec<(String, NodeId)>,
    depth: usize,
}

impl Session<'_> {
    /// An error is noted, and gives the empty language.
    pub(super) fn regex(&mut self, expr: &Expr) -> NodeId {
        self.names.depth += 1;
        let node = match self.names.depth > 4 * self.options.limits.depth || self.has_too_many_errors() {
            true => Err(Report::error(
                expr.span,
                "functions call one another without end, or deeper than `--max-depth` allows",
            )),
            false => self.lower(expr),
        };
        self.names.depth -= 1;
        self.recover(node).unwrap_or_else(|| self.plan.nothing(expr.span))
    }

    fn lower(&mut self, expr: &Expr) -> Reported<NodeId> {
        let span = expr.span;
        Ok(match &expr.kind {
            Kind::Epsilon => self.plan.epsilon(span),
            Kind::Nothing => self.plan.nothing(span),
            Kind::Any => self.plan.add(Op::Any, Vec::new(), span),
            Kind::Boundary => self.plan.string(&[Symbol::BOUNDARY], span),
            Kind::Name(name) => self.name(name, span),
            Kind::Quoted(name) => self.quoted(name, span),
            Kind::Letters(text) => self.plan.letters(text, span),
            Kind::Call(name, arguments) => self.call(name, arguments, span)?,
            Kind::File(format, path) => match self.read(*format, path, span)?.first() {
                Some(&node) => node,
                None => return Err(Report::error(span, format!("{path} holds no network"))),
            },
            Kind::Unary(op, operand) => {
                let operand = self.regex(operand);
                self.plan.unary(*op, operand, span)
            }
            Kind::Chain(op, operands) => {
                let operands = operands.iter().map(|operand| self.regex(operand)).collect();
                self.combine_all(*op, operands, span)
            }
            Kind::Weighted(operand, weight) => {
                let operand = self.regex(operand);
                self.plan.weighted(operand, *weight, span)
            }
            Kind::Dotted(inner) => self.regex(inner),
            Kind::Substitute(operand, old, new) => {
                let operand = self.regex(operand);
                self.substitute(operand, old, new, span)
            }
            Kind::Replace(rules) => self.replace(rules, span)?,
            Kind::Restrict(centre, contexts) => {
                let mut inputs = vec![self.regex(centre)];
                self.add_contexts(contexts, &mut inputs);
                self.plan.add(Op::Restrict, inputs, span)
            }
        })
    }

    pub(super) fn combine_all(&mut self, op: Binary, operands: Vec<NodeId>, span: Span) -> NodeId {
        if op == Binary::Compose && self.script.composes_past_flags() && !operands.is_empty() {
            let compose = |left, &right| self.plan.add(Op::ComposePastFlags, vec![left, right], span);
            return operands[1..].iter().fold(operands[0], compose);
        }
        if matches!(op, Binary::MergeLeft | Binary::MergeRight) && !operands.is_empty() {
            let (classes, members): (Vec<Symbol>, Vec<NodeId>) = self.definitions.lists.clone().into_iter().unzip();
            let merge = |left, &right| {
                self.plan.add_with_symbols(
                    Op::Binary(op),
                    [&[left, right], &members[..]].concat(),
                    classes.clone(),
                    span,
                )
            };
            return operands[1..].iter().fold(operands[0], merge);
        }
        self.plan.chain(op, operands, span)
    }

    fn defined(&self, name: &str) -> Option<NodeId> {
        let argument = self.names.arguments.iter().find(|(parameter, _)| parameter == name);
        argument.map(|&(_, node)| node).or_else(|| self.definitions.network(name))
    }

    fn name(&mut self, written: &str, span: Span) -> NodeId {
        let name = unescape(written, '%');
        if let Some(node) = self.defined(&name) {
            return node;
        }
        if name.len() < written.len() {
            self.names.meant.insert(name.to_string());
        } else if name.chars().nth(1).is_some() {
            self.names.bare.entry(name.to_string()).or_default().insert(span);
        }
        self.symbol(&name, span)
    }

    fn quoted(&mut self, name: &str, span: Span) -> NodeId {
        if let Some(node) = self.defined(name) {
            let message = format!("`\"{name}\"` is a symbol in foma, and the definition of that name in HFST");
            self.report(Report::warning(Lint::Dialect, span, message));
            if self.dialect == Dialect::Hfst && !self.sources.name(span.file).ends_with(".gram") {
                return node;
            }
        }
        self.names.meant.insert(name.to_owned());
        self.symbol(name, span)
    }

    fn symbol(&mut self, name: &str, span: Span) -> NodeId {
        self.note_flag(name, span);
        match name {
            "@_EPSILON_SYMBOL_@" => self.plan.epsilon(span),
            "@_IDENTITY_SYMBOL_@" | "@_UNKNOWN_SYMBOL_@" => self.plan.add(Op::Any, Vec::new(), span),
            _ => self.plan.symbol(name, span),
        }
    }

    pub(super) fn note_flag(&mut self, name: &str, span: Span) {
        let difference = match Flag::parse(name).map(|flag| flag.op(Dialect::Foma)) {
            Some(FlagOp::Equal) => "an `E` flag compares two features in foma, and always fails in HFST",
            Some(FlagOp::SetNegative) => {
                "after an `N` flag, a `D` flag with another value fails in foma and passes in HFST"
            }
            _ => return,
        };
        self.report(Report::warning(Lint::Dialect, span, difference));
    }

    fn call(&mut self, name: &str, arguments: &[Expr], span: Span) -> Reported<NodeId> {
        let values: Vec<NodeId> = arguments.iter().map(|argument| self.regex(argument)).collect();
        let Some(function) = self.definitions.function(name, values.len()) else {
            let op = match (name, values.len()) {
                ("_eq", 3) => Op::EqualParts,
                ("_allfinal", 1) => Op::Rebuild(Rebuild::AllFinal),
                ("_close", 1) => Op::Rebuild(Rebuild::CloseSigma),
                (_, count) => {
                    return Err(Report::error(span, format!("there is no function `{name}` with {count} arguments")));
                }
            };
            return Ok(self.plan.add(op, values, span));
        };
        let key = (name.to_owned(), values);
        if let Some(&known) = self.definitions.calls.get(&key) {
            return Ok(known);
        }
        let bound = function.parameters.iter().cloned().zip(key.1.iter().copied()).collect();
        let outer = std::mem::replace(&mut self.names.arguments, bound);
        let node = self.regex(&function.body);
        self.names.arguments = outer;
        self.definitions.calls.insert(key, node);
        Ok(node)
    }

    fn substitute(&mut self, operand: NodeId, old: &str, new: &[String], span: Span) -> NodeId {
        let old = self.plan.symbols.intern(old);
        if let [name] = new
            && let Some(network) = self.defined(name).filter(|_| self.dialect == Dialect::Hfst)
        {
            return self.plan.add_with_symbols(Op::SubstituteNetwork, vec![operand, network], vec![old], span);
        }
        let symbols = [old].into_iter().chain(new.iter().map(|name| self.plan.symbols.intern(name))).collect();
        self.plan.add_with_symbols(Op::SubstituteSymbol, vec![operand], symbols, span)
    }

    fn add_contexts(&mut self, contexts: &[RuleContext], inputs: &mut Vec<NodeId>) {
        for context in contexts {
            inputs.extend([self.regex(&context.left), self.regex(&context.right)]);
        }
    }

    fn replace(&mut self, rules: &[ReplaceRule], span: Span) -> Reported<NodeId> {
        let (mut shapes, mut inputs) = (Vec::new(), Vec::new());
        for rule in rules {
            let mut mappings = Vec::new();
            for mapping in &rule.mappings {
                let dotted = self.add_mapping(mapping, &mut inputs)?;
                mappings.push(MappingShape {
                    arrow: mapping.arrow,
                    dotted,
                    marks_up: matches!(mapping.right, Replacement::Around(..)),
                });
            }
            self.add_contexts(&rule.contexts, &mut inputs);
            // HFST's `<-` is the inverse of `->`, contexts and all; foma keeps them where they are.
            let is_inverted = self.dialect == Dialect::Hfst && rule.mappings[0].arrow.direction == Direction::Up;
            let side = |on_output: bool| if on_output != is_inverted { Side::Lower } else { Side::Upper };
            let context_sides = (side(rule.on_output.0), side(rule.on_output.1));
            shapes.push(RuleShape { mappings, contexts: rule.contexts.len(), context_sides });
        }
        let directions = rules.iter().flat_map(|rule| &rule.mappings).filter_map(|mapping| mapping.arrow.directed);
        if directions.clone().any(|(_, from_right)| from_right) && directions.clone().any(|(_, from_right)| !from_right)
        {
            return Err(Report::error(span, "parallel rules cannot go from the left and from the right at once"));
        }
        if self.dialect == Dialect::Foma
            && rules.iter().flat_map(|rule| &rule.mappings).any(|mapping| mapping.arrow.optional)
        {
            let lost = self.plan.add(Op::LostInFoma(shapes.clone()), inputs.clone(), span);
            self.warn_if_lost(lost, span);
        }
        Ok(self.plan.add(Op::Replace(shapes), inputs, span))
    }

    /// Adds the centre and the targets, and says whether the empty string matches just once.
    fn add_mapping(&mut self, mapping: &Mapping, inputs: &mut Vec<NodeId>) -> Reported<bool> {
        let (left, span) = (self.regex(&mapping.left), mapping.left.span);
        let direction = mapping.arrow.direction;
        let (centre, right, target) = match &mapping.right {
            Replacement::With(expr) => {
                let right = self.regex(expr);
                let target = if direction == Direction::Up { expr } else { &mapping.left };
                (self.plan.chain(Binary::Cross, vec![left, right], span), right, target)
            }
            _ if direction != Direction::Down => {
                return Err(Report::error(span, "this arrow needs an expression on each side"));
            }
            Replacement::Around(before, after) => {
                let [before, after] = [before, after].map(|mark| {
                    let operands = vec![self.plan.epsilon(span), self.regex(mark)];
                    self.plan.chain(Binary::Cross, operands, span)
                });
                let kept = self.plan.unary(Unary::Upper, left, span);
                (self.plan.chain(Binary::Concat, vec![before, kept, after], span), left, &mapping.left)
            }
            Replacement::Itself => (left, left, &mapping.left),
        };
        inputs.push(centre);
        inputs.extend((direction != Direction::Up).then_some(left));
        inputs.extend((direction != Direction::Down).then_some(right));
        if matches!(target.kind, Kind::Epsilon | Kind::Unary(Unary::Repeat(0, _), _)) {
            let message = "the empty string is replaced any number of times in foma, and once in HFST";
            self.report(
                Report::warning(Lint::Dialect, target.span, message).help("`[..]` or `[. … .]` means once in both"),
            );
        }
        Ok(matches!(target.kind, Kind::Dotted(_)) || self.dialect == Dialect::Hfst)
    }

    pub(super) fn warn_of_undefined_names(&mut self) {
        let mut defined = std::mem::take(&mut self.names.defined);
        defined.extend(self.definitions.networks().map(|(name, _)| name.to_owned()));
        for (name, uses) in std::mem::take(&mut self.names.bare) {
            let is_word = name.chars().count() >= 4 && name.starts_with(char::is_alphabetic);
            if self.names.meant.contains(&name) || !(is_word || defined.contains(&name)) {
                continue;
            }
            let help = if defined.contains(&name) {
                "its definition comes later or is out of scope".to_owned()
            } else if uses.len() > 2 {
                continue;
            } else if let Some(near) = closest(&name, defined.iter().map(String::as_str)) {
                format!("did you mean `{near}`?")
            } else if uses.len() == 1 {
                format!("write `{{{name}}}` for its letters, or `\"{name}\"` if one symbol is meant")
            } else {
                continue;
            };
            let message = format!("`{name}` is not defined here, so it is one multi-character symbol");
            self.report(Report::warning(Lint::UndefinedName, uses[0], message).help(help));
        }
    }
}
