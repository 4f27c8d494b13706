//! Scripts into the plan.
//!
//! A script has no conditions, so its stack can hold nodes instead of transducers. Whatever it prints, tests or saves
//! waits in `effects` until the plan has run.

mod compile_replace;
mod describe;
mod effects;
mod interactive;
mod variables;

use effects::{Action, Effect};
use hashbrown::HashMap;

use super::Session;
use super::definitions::Function;
use super::files::{Content, Text};
use super::plan::{NodeId, Op};
use crate::diagnostic::{Report, Reported, Span};
use crate::syntax::regex::Binary;
use crate::syntax::script::{Command, Label, Property, Reader, Subject, Substituted, Words};
use crate::syntax::unescape;

#[derive(Default)]
pub struct Script {
    stack: Vec<NodeId>,
    variables: HashMap<&'static str, String>,
    effects: Vec<Effect>,
    has_quit: bool,
    pub output: String,
}

impl Session<'_> {
    /// The top of the stack once the script has run.
    pub(super) fn whole_script(&mut self, text: &Text) -> Reported<NodeId> {
        let outer = (std::mem::take(&mut self.script.stack), std::mem::take(&mut self.script.variables));
        self.run_script(text);
        let top = self.script.stack.pop();
        (self.script.stack, self.script.variables) = outer;
        self.script.has_quit = false;
        match top {
            Some(top) => Ok(top),
            None if self.has_errors() => Ok(self.plan.nothing(text.start())),
            None => {
                let last_line = text.content.trim_end().rsplit('\n').next().unwrap_or(&text.content);
                let report = Report::error(
                    text.source().span(last_line),
                    "the script ends with an empty stack, so it has no result",
                );
                Err(report.help("end it with `regex Name ;`"))
            }
        }
    }

    fn run_script(&mut self, text: &Text) {
        let mut reader = Reader::new(text.source());
        while !self.script.has_quit && !self.has_too_many_errors() {
            let Some(parsed) = self.parse(|context| reader.next(context)) else { return };
            let done = parsed.and_then(|(command, span)| self.execute(command, span, text));
            self.recover(done);
        }
    }

    /// After an error the stack is not what the script expects, so its emptiness is no news.
    fn pop(&mut self, span: Span) -> Reported<NodeId> {
        match self.script.stack.pop() {
            Some(top) => Ok(top),
            None if self.has_errors() => Ok(self.plan.nothing(span)),
            None => Err(Report::error(span, "the stack has too few networks for this command")),
        }
    }

    /// The top `count` networks, topmost first.
    fn peek(&mut self, count: usize, span: Span) -> Reported<Vec<NodeId>> {
        let nodes = (0..count).map(|_| self.pop(span)).collect::<Reported<Vec<_>>>()?;
        self.script.stack.extend(nodes.iter().rev());
        Ok(nodes)
    }

    fn change_top(&mut self, op: Op, span: Span) -> Reported<()> {
        let top = self.pop(span)?;
        self.script.stack.push(self.plan.add(op, vec![top], span));
        Ok(())
    }

    fn network_named(&self, name: &str, span: Span) -> Reported<NodeId> {
        let known = self.definitions.networks().map(|(name, _)| name);
        self.definitions
            .network(name)
            .ok_or_else(|| Report::error(span, format!("`{name}` is not defined")).suggest(name, known))
    }

    fn execute(&mut self, command: Command, span: Span, text: &Text) -> Reported<()> {
        match command {
            Command::Define(name, name_span, body) => {
                let node = match body {
                    Some(body) => self.regex(&body),
                    None => self.pop(name_span)?,
                };
                self.plan.name(node, &name);
                self.definitions.define(&unescape(&name, '%'), node);
            }
            Command::DefineFunction(name, parameters, body) => {
                self.definitions.define_function(name, Function { parameters, body })
            }
            Command::Undefine(names) => {
                names.iter().for_each(|name| self.definitions.undefine(name));
                self.definitions
                    .lists
                    .retain(|&class, _| !names.iter().any(|name| name == self.plan.symbols.name(class)));
            }
            Command::List(name, symbols) => {
                let members = symbols.iter().map(|symbol| self.plan.symbol(symbol, span)).collect();
                self.definitions
                    .lists
                    .insert(self.plan.symbols.intern(&name), self.plan.chain(Binary::Union, members, span));
                self.definitions.calls.clear();
            }
            Command::Regex(expr) => {
                let node = self.regex(&expr);
                self.script.stack.push(node);
            }
            Command::Push(name) => self.script.stack.push(self.network_named(&name, span)?),
            Command::Read(format, path) => {
                let nodes = self.read(format, &path, span)?;
                self.script.stack.extend(nodes);
            }
            Command::ReadInline(format, lines) => {
                let node =
                    self.script_text(format, text.source(), &text.content[lines.start as usize..lines.end as usize]);
                self.script.stack.push(node);
            }
            Command::Source(path) => {
                let inner = self.open_text(&path, span)?;
                self.within(&inner, span, |session| {
                    session.run_script(&inner);
                    Ok(())
                })?;
            }
            Command::LoadDefined(path) => match self.open_for_script(&path, span)? {
                Content::Nets(nets, _) => nets.iter().for_each(|(name, node)| self.definitions.define(name, *node)),
                Content::Text(_) => return Err(Report::error(span, format!("{path} is text, not saved definitions"))),
            },
            Command::Clear => self.script.stack.clear(),
            Command::Pop => drop(self.pop(span)?),
            Command::Turn => self.script.stack.reverse(),
            Command::Rotate => {
                let top = self.script.stack.len().saturating_sub(1);
                if top > 0 {
                    self.script.stack.swap(0, top);
                }
            }
            Command::Unary(op) => self.change_top(Op::Unary(op), span)?,
            Command::Rebuild(how) => self.change_top(Op::Rebuild(how), span)?,
            Command::EliminateFlag(feature) => self.change_top(Op::EliminateFlag(feature), span)?,
            Command::Binary(op) => self.combine_stack(op, span)?,
            Command::CompileReplace(way) => self.compile_replace(way, span)?,
            Command::Substitute(what, new, old) => self.substitute_in_top(what, &new, &old, span)?,
            Command::Set(name, value) => self.script.set(&name, value, span)?,
            Command::System(line) => self.system(&line, span)?,
            Command::Quit => self.script.has_quit = true,
            Command::AlreadyDone => {}
            effectful => self.defer(effectful, span, text)?,
        }
        Ok(())
    }

    fn open_text(&mut self, path: &str, span: Span) -> Reported<Text> {
        match self.open_for_script(path, span)? {
            Content::Text(text) => Ok(text),
            Content::Nets(..) => Err(Report::error(span, format!("{path} is compiled, where text was expected"))),
        }
    }

    fn combine_stack(&mut self, op: Binary, span: Span) -> Reported<()> {
        let takes_two = matches!(op, Binary::Cross | Binary::Subtract | Binary::Ignore);
        let count = if takes_two { 2 } else { self.script.stack.len().max(1) };
        let operands = (0..count).map(|_| self.pop(span)).collect::<Reported<_>>()?;
        let node = self.combine_all(op, operands, span);
        self.script.stack.push(node);
        Ok(())
    }

    fn substitute_in_top(&mut self, what: Substituted, new: &[Label], old: &Label, span: Span) -> Reported<()> {
        let mut inputs = vec![self.pop(span)?];
        let mut symbols = vec![self.plan.symbols.intern(&old.0)];
        let op = match what {
            Substituted::Symbol => {
                symbols.extend(new.iter().map(|(name, _)| self.plan.symbols.intern(name)));
                Op::SubstituteSymbol
            }
            Substituted::Label => {
                symbols.push(self.plan.symbols.intern(&old.1));
                let mut labels = Vec::new();
                for (upper, lower) in new {
                    let pair = (self.plan.symbols.intern(upper), self.plan.symbols.intern(lower));
                    labels.push(self.plan.path([pair], span));
                }
                inputs.push(self.plan.chain(Binary::Union, labels, span));
                Op::SubstituteLabel
            }
            Substituted::Defined => {
                let [(name, _)] = new else {
                    return Err(Report::error(span, "expected one defined name before `for`"));
                };
                inputs.push(self.network_named(name, span)?);
                Op::SubstituteNetwork
            }
        };
        self.script.stack.push(self.plan.add_with_symbols(op, inputs, symbols, span));
        Ok(())
    }

    /// Notes a command that only shows or saves something.
    fn defer(&mut self, command: Command, span: Span, text: &Text) -> Reported<()> {
        let definitions = || self.definitions.networks().map(|(name, node)| (name.to_owned(), node)).unzip();
        let stack = || self.script.stack.iter().map(|&node| (String::new(), node)).unzip();
        let ((names, nodes), action, path): ((Vec<String>, Vec<NodeId>), _, _) = match command {
            Command::SaveStack(path) if self.script.stack.is_empty() => {
                ((vec![path.clone()], self.peek(1, span)?), Action::Save, Some(path))
            }
            Command::SaveStack(path) => (stack(), Action::Save, Some(path)),
            Command::SaveDefined(path) => (definitions(), Action::Save, Some(path)),
            Command::Print { subject: Subject::Stack, path, .. } => (stack(), Action::Print(Subject::Size), path),
            Command::Print { subject: Subject::Defined, path, .. } => {
                (definitions(), Action::Print(Subject::Size), path)
            }
            Command::Print { subject: Subject::Variables, path, .. } => {
                (Default::default(), Action::Text(self.script.show_variables()), path)
            }
            Command::Print { subject, name, path } => {
                let named = name.and_then(|name| self.definitions.network(&name));
                let nodes = named.map_or_else(|| self.peek(1, span), |node| Ok(vec![node]))?;
                ((vec![String::new()], nodes), Action::Print(subject), path)
            }
            Command::Test(property) | Command::Assert(property) => {
                let compares = matches!(property, Property::Equivalent | Property::Overlap | Property::Sublanguage);
                let must_hold = matches!(command, Command::Assert(_)) || self.script.variable("assert") == "ON";
                ((Vec::new(), self.peek(1 + usize::from(compares), span)?), Action::Test(property, must_hold), None)
            }
            Command::Apply(way, words) => {
                let words = match words {
                    Words::Inline(lines) => text.content[lines.start as usize..lines.end as usize].to_owned(),
                    Words::File(path) => self.open_text(&path, span)?.content.to_string(),
                };
                ((Vec::new(), self.peek(1, span)?), Action::Apply(way, words), None)
            }
            Command::Echo(line) => (Default::default(), Action::Text(line + "\n"), None),
            _ => return Ok(()),
        };
        let path = path.map(|path| self.writable(&path, span)).transpose()?;
        if let Some(path) = &path {
            self.files.saved.remove(path);
            if matches!(action, Action::Save | Action::Print(Subject::Att | Subject::Prolog)) {
                self.files.saved.insert(path.clone(), names.iter().cloned().zip(nodes.iter().copied()).collect());
            }
        }
        self.script.effects.push(Effect { action, names, nodes, path, span });
        Ok(())
    }
}
