//! Carries out a script's commands on a stack of nodes.

use super::stack::Stack;
use super::{compile_replace, output};
use crate::Dialect;
use crate::compile::definitions::Function;
use crate::compile::files::{Network, Text};
use crate::compile::lowering::{Input, Lowering};
use crate::compile::open::{self, Content};
use crate::compile::{combine, expression};
use crate::diagnostic::{Lint, Report, Reported, Span};
use crate::operators::Binary;
use crate::plan::{NodeId, Op};
use crate::syntax::script::{Command, Label, Reader, Substituted};
use crate::syntax::{LEFT_TO_THE_PEERS, unescape};

#[derive(Default)]
pub struct Script {
    pub stack: Stack,
    pub has_quit: bool,
}

impl Script {
    /// Errors are noted, and the script goes on after them.
    pub fn run(&mut self, lowering: &mut Lowering, text: &Text) {
        let mut reader = Reader::new(text.source());
        while !self.has_quit && !lowering.reports.has_too_many_errors() {
            let Some(parsed) = lowering.parse(|context| reader.next(context)) else { return };
            let done = parsed.and_then(|(command, span)| self.execute_and_report(lowering, command, span, text));
            lowering.reports.recover(done);
        }
    }

    fn execute_and_report(
        &mut self,
        lowering: &mut Lowering,
        command: Command,
        span: Span,
        text: &Text,
    ) -> Reported<()> {
        use Command::{
            Binary, CompileReplace, EliminateFlag, Function, Read, ReadInline, Rebuild, Regex, Substitute, Unary,
        };
        let makes_top = matches!(command, Regex(_) | Read(..) | ReadInline(..) | Unary(_) | Binary(_) | Rebuild(_))
            || matches!(command, EliminateFlag(_) | CompileReplace(_) | Substitute(..) | Function(_));
        self.execute(lowering, command, span, text)?;
        if let Some(&top) = self.stack.nodes.last().filter(|_| makes_top) {
            output::report_size(lowering, Network::nameless(top), span);
        }
        Ok(())
    }

    fn execute(&mut self, lowering: &mut Lowering, command: Command, span: Span, text: &Text) -> Reported<()> {
        match command {
            Command::Define(name, name_span, body) => {
                let node = match body {
                    Some(body) => expression::lower(lowering, &body),
                    None => self.stack.pop(lowering, name_span)?,
                };
                lowering.plan.name(node, &name);
                output::report_size(lowering, Network { name: name.clone(), node }, span);
                lowering.definitions.define(&unescape(&name, '%'), node);
            }
            Command::DefineFunction(name, parameters, body) => {
                lowering.definitions.define_function(name, Function { parameters, body });
            }
            Command::Undefine(names) => names.iter().for_each(|name| undefine(lowering, name)),
            Command::List(name, members) => define_list(lowering, &name, &members, span),
            Command::LoadDefined(path) => load_defined(lowering, &path, span)?,
            Command::Regex(expr) => self.stack.push(expression::lower(lowering, &expr)),
            Command::Push(name) => self.stack.push(network_named(lowering, &name, span)?),
            Command::Read(format, path) => {
                self.stack.nodes.extend(combine::networks_in(lowering, format, &path, span)?)
            }
            Command::ReadInline(format, lines) => {
                if let Some(language) = lowering.language_for(format) {
                    let input = Input { lines: text.part(lines), ..Input::of(text) };
                    self.stack.nodes.extend((language.lower)(lowering, &input)?);
                }
            }
            Command::Source(path) => {
                let inner = open::text_for_script(lowering, &path, span)?;
                open::within(lowering, &inner, span, |lowering| {
                    self.run(lowering, &inner);
                    Ok(())
                })?;
            }
            Command::Clear => self.stack.nodes.clear(),
            Command::Pop => _ = self.stack.pop(lowering, span)?,
            Command::Turn => self.stack.nodes.reverse(),
            Command::Rotate => self.stack.swap_ends(),
            Command::Unary(op) => self.change_top(lowering, Op::Unary(op), span)?,
            Command::Rebuild(how) => self.change_top(lowering, Op::Rebuild(how), span)?,
            Command::EliminateFlag(feature) => self.change_top(lowering, Op::EliminateFlag(feature), span)?,
            Command::Binary(op) => self.combine(lowering, op, span)?,
            Command::CompileReplace(way) => {
                let top = self.stack.pop(lowering, span)?;
                self.stack.push(compile_replace::lower(lowering, top, way, span)?);
            }
            Command::Substitute(what, new, old) => {
                let top = self.stack.pop(lowering, span)?;
                self.stack.push(substitute(lowering, top, what, &new, &old, span)?);
            }
            Command::Set(name, value) => lowering.variables.set(&name, value, span)?,
            Command::System(line) => output::system(lowering, &line, span)?,
            Command::Quit => self.has_quit = true,
            Command::AlreadyDone => {}
            Command::OptimizeForLookup(is_on) => self.stack.set_optimized(is_on),
            Command::NotShown => {
                let message = "this command changes no result, and is not carried out";
                lowering.reports.add(Report::warning(Lint::IgnoredText, span, message).help(LEFT_TO_THE_PEERS));
            }
            Command::Function(name) => {
                let top = self.stack.pop(lowering, span)?;
                self.stack.push(expression::built_in(lowering, name, &[top], span)?);
            }
            effect => output::defer(lowering, &mut self.stack, effect, span, text)?,
        }
        Ok(())
    }

    fn change_top(&mut self, lowering: &mut Lowering, op: Op, span: Span) -> Reported<()> {
        let top = self.stack.pop(lowering, span)?;
        self.stack.push(lowering.plan.add(op, vec![top], span));
        Ok(())
    }

    /// Most operators take the whole stack.
    fn combine(&mut self, lowering: &mut Lowering, op: Binary, span: Span) -> Reported<()> {
        let takes_two = matches!(op, Binary::Cross | Binary::Subtract | Binary::Ignore);
        let count = if takes_two { 2 } else { self.stack.nodes.len().max(1) };
        let operands = self.stack.take(lowering, count, span)?;
        self.stack.push(expression::chain(lowering, op, operands, span));
        Ok(())
    }
}

fn network_named(lowering: &Lowering, name: &str, span: Span) -> Reported<NodeId> {
    let known = lowering.definitions.networks().map(|(name, _)| name);
    let undefined = || Report::error(span, format!("`{name}` is not defined")).suggest(name, known);
    lowering.definitions.network(name).ok_or_else(undefined)
}

fn undefine(lowering: &mut Lowering, name: &str) {
    lowering.definitions.undefine(name);
    if let Some(class) = lowering.plan.symbols.find(name) {
        lowering.definitions.lists.shift_remove(&class);
    }
}

fn define_list(lowering: &mut Lowering, name: &str, members: &[String], span: Span) {
    let plan = &mut lowering.plan;
    let members = members.iter().map(|member| plan.symbol(member, span)).collect();
    lowering.definitions.lists.insert(plan.symbols.intern(name), plan.chain(Binary::Union, members, span));
    lowering.definitions.calls.clear();
}

fn load_defined(lowering: &mut Lowering, path: &str, span: Span) -> Reported<()> {
    let Content::Compiled(networks, ..) = open::for_script(lowering, path, span)? else {
        return Err(Report::error(span, format!("{path} is text, not saved definitions")));
    };
    for network in networks {
        lowering.definitions.define(&network.name, network.node);
    }
    Ok(())
}

fn substitute(
    lowering: &mut Lowering,
    operand: NodeId,
    what: Substituted,
    new: &[Label],
    (old_upper, old_lower): &Label,
    span: Span,
) -> Reported<NodeId> {
    let plan = &mut lowering.plan;
    let old = plan.symbols.intern(old_upper);
    match what {
        Substituted::Symbol => {
            let mut symbols = vec![old];
            symbols.extend(new.iter().map(|(name, _)| plan.symbols.intern(name)));
            Ok(plan.add_with_symbols(Op::SubstituteSymbol, vec![operand], symbols, span))
        }
        Substituted::Label => {
            let old_label = vec![old, plan.symbols.intern(old_lower)];
            let mut labels = Vec::new();
            for (upper, lower) in new {
                let pair = (plan.symbols.intern(upper), plan.symbols.intern(lower));
                labels.push(plan.path([pair], span));
            }
            let labels = plan.chain(Binary::Union, labels, span);
            Ok(plan.add_with_symbols(Op::SubstituteLabel, vec![operand, labels], old_label, span))
        }
        Substituted::Defined => {
            let [(name, _)] = new else { return Err(Report::error(span, "expected one defined name before `for`")) };
            let network = network_named(lowering, name, span)?;
            // In HFST, the wildcards of the operand cease to match the symbols that it gains.
            let is_hfst = lowering.dialect() == Dialect::Hfst;
            let operand =
                if is_hfst { lowering.plan.add(Op::AdoptAlphabet, vec![operand, network], span) } else { operand };
            Ok(lowering.plan.add_with_symbols(Op::SubstituteNetwork, vec![operand, network], vec![old], span))
        }
    }
}
