//! `.gram` into the plan. Names are compiled in the order of their dependencies; `linear` takes those that recur.

mod chains;
mod checks;
mod linear;

use hashbrown::DefaultHashBuilder;
use indexmap::IndexMap;
use unicode_segmentation::UnicodeSegmentation;

use super::Session;
use super::files::{Content, Text};
use super::plan::{NodeId, Op};
use crate::diagnostic::{Report, Reported, Source, Span};
use crate::support::components::strong_components;
use crate::syntax::gram::{self, Grammar, Kind, Step, Term};
use crate::syntax::regex::{self, Binary, Expr, Unary};

/// A nonterminal.
#[derive(Default)]
struct Name<'g> {
    span: Span,
    bodies: Vec<&'g Term<'g>>,
    /// The nonterminals that its rules mention, and where.
    uses: Vec<(usize, Span)>,
    /// The number of its cycle of recursion, or of its chain; a name outside any has one to itself.
    component: u32,
}

type Names<'g> = IndexMap<&'g str, Name<'g>, DefaultHashBuilder>;

/// Calls `visit` for each name in `term`, and says whether it stands in a regular expression.
fn each_name<'g>(term: &'g Term, visit: &mut impl FnMut(&'g str, Span, bool)) {
    match &term.kind {
        Kind::Name(name) => visit(name, term.span, false),
        Kind::Regex(expr) => each_name_in_regex(expr, visit),
        Kind::Sequence(parts) | Kind::Choice(parts) => parts.iter().for_each(|part| each_name(part, visit)),
        Kind::Pair(sides) => sides.iter().for_each(|side| each_name(side, visit)),
        Kind::Repeat(inner, ..) | Kind::Weighted(inner, _) => each_name(inner, visit),
        Kind::Letters(_) | Kind::Tag(_) | Kind::Import(_) => {}
    }
}

fn each_name_in_regex<'g>(expr: &'g Expr, visit: &mut impl FnMut(&'g str, Span, bool)) {
    if let regex::Kind::Name(name) = &expr.kind {
        visit(name, expr.span, true);
    }
    expr.children().into_iter().for_each(|child| each_name_in_regex(child, visit));
}

fn is_terminal(name: &str) -> bool {
    name.graphemes(true).count() == 1
}

impl Session<'_> {
    pub(super) fn gram(&mut self, text: &Text) -> NodeId {
        let source = text.source();
        // Names with underscores are whole in `[ … ]` only if the parser knows them, which takes a first reading.
        if text.content.contains('_') {
            let placeholder = self.plan.nothing(text.start());
            let mut context = regex::Context { dialect: self.dialect, scope: &self.definitions, warnings: Vec::new() };
            let names = gram::rule_names(source, &mut context);
            names
                .into_iter()
                .filter(|name| name.contains('_'))
                .for_each(|name| self.definitions.define(name, placeholder));
        }
        let (grammar, errors) = self.parse(|context| gram::parse(source, context));
        let result =
            if errors.is_empty() { self.grammar(source, &grammar) } else { Ok(self.plan.nothing(text.start())) };
        self.report_all(errors);
        self.recover(result).unwrap_or_else(|| self.plan.nothing(text.start()))
    }

    fn grammar(&mut self, source: Source, grammar: &Grammar) -> Reported<NodeId> {
        let mut names = self.gather_names(source, grammar);
        let starts = start_names(source, grammar, &names)?;
        let mut roots = starts.clone();
        for step in &grammar.steps {
            if let Step::Regex(expr) = step {
                each_name_in_regex(expr, &mut |name, span, _| roots.extend(self.resolve(&names, name, span, true)));
            }
        }
        self.check_names(&names, &roots);
        chains::join_chains(&mut names, &roots);
        self.define_names(&names, &roots);

        let span = names[starts[0]].span;
        let words = starts.iter().filter_map(|&start| self.definitions.network(names.get_index(start)?.0)).collect();
        let mut result = self.plan.chain(Binary::Union, words, span);
        for step in &grammar.steps {
            result = match step {
                Step::Regex(expr) => {
                    let rule = self.regex(expr);
                    self.plan.add(Op::ComposePastFlags, vec![result, rule], expr.span)
                }
                Step::File(path, span) => {
                    let content = self.open_beside(path, *span)?;
                    self.apply_content(Some(result), content)?
                }
            };
        }
        for (kind, path, span) in &grammar.attachments {
            let Content::Text(text) = self.open_beside(path, *span)? else {
                return Err(Report::error(*span, "this must be a text file"));
            };
            crate::formats::check_attachment(kind, text.source())?;
            let attached = self.attachments.entry((*kind).to_owned()).or_default();
            attached.extend([text.content.as_str(), "\n"]);
        }
        Ok(result)
    }

    fn gather_names<'g>(&mut self, source: Source, grammar: &'g Grammar) -> Names<'g> {
        let mut names = Names::default();
        for rule in &grammar.rules {
            names
                .entry(rule.name)
                .or_insert(Name { span: source.span(rule.name), ..Name::default() })
                .bodies
                .push(&rule.body);
        }
        for rule in &grammar.rules {
            let mut uses = Vec::new();
            each_name(&rule.body, &mut |name, span, in_regex| {
                uses.extend(self.resolve(&names, name, span, in_regex).map(|index| (index, span)));
            });
            names[rule.name].uses.extend(uses);
        }
        let components =
            strong_components(names.len(), |name| names[name as usize].uses.iter().map(|used| used.0 as u32));
        names.values_mut().zip(components).for_each(|(name, component)| name.component = component);
        names
    }

    fn define_names(&mut self, names: &Names, roots: &[usize]) {
        let mut is_used_outside = vec![false; names.len()];
        roots.iter().for_each(|&root| is_used_outside[root] = true);
        for user in names.values() {
            user.uses.iter().for_each(|&(used, _)| is_used_outside[used] |= names[used].component != user.component);
        }
        let mut order: Vec<usize> = (0..names.len()).collect();
        order.sort_by_key(|&index| names[index].component);
        for members in order.chunk_by(|&a, &b| names[a].component == names[b].component) {
            let first = &names[members[0]];
            let nodes = if members.len() > 1
                || first.uses.iter().any(|&(used, _)| names[used].component == first.component)
            {
                let nodes = self.recursive_names(names, members, &is_used_outside);
                self.recover(nodes)
                    .unwrap_or_else(|| members.iter().map(|&member| (member, self.plan.nothing(first.span))).collect())
            } else {
                vec![(members[0], self.alternatives(first))]
            };
            for (name, node) in nodes.into_iter().filter_map(|(member, node)| Some((names.get_index(member)?.0, node)))
            {
                self.plan.name(node, name);
                self.definitions.define(name, node);
            }
        }
    }

    /// The node of a name outside any cycle. For `why`, its alternatives stay apart.
    fn alternatives(&mut self, name: &Name) -> NodeId {
        if !self.options.keeps_origins {
            let bodies = name.bodies.iter().map(|body| self.term(body)).collect();
            return self.plan.chain(Binary::Union, bodies, name.span);
        }
        let alternatives = || {
            name.bodies.iter().flat_map(|&body| {
                if let Kind::Choice(parts) = &body.kind { &parts[..] } else { std::slice::from_ref(body) }
            })
        };
        let labels: Vec<NodeId> = alternatives().map(|alternative| self.term(alternative)).collect();
        let node = self.plan.add(Op::Network(vec![(0, 1); labels.len()], 0, 1), labels, name.span);
        self.origins.alternatives.insert(node, alternatives().map(|alternative| Some(alternative.span)).collect());
        node
    }

    /// A term that does not lead back to its own rule.
    fn term(&mut self, term: &Term) -> NodeId {
        let span = term.span;
        let mut chain = |op: Binary, parts: &[Term]| {
            let parts = parts.iter().map(|part| self.term(part)).collect();
            self.plan.chain(op, parts, span)
        };
        match &term.kind {
            Kind::Sequence(parts) => chain(Binary::Concat, parts),
            Kind::Choice(parts) => chain(Binary::Union, parts),
            Kind::Pair(sides) => chain(Binary::Cross, &sides[..]),
            Kind::Name(name) => self.definitions.network(name).unwrap_or_else(|| self.plan.letters(name, span)),
            Kind::Letters(text) => self.plan.letters(text, span),
            Kind::Tag(name) => self.plan.symbol(name, span),
            Kind::Regex(expr) => self.regex(expr),
            Kind::Import(paths) => {
                let contents: Reported<Vec<Content>> =
                    paths.iter().map(|(path, span)| self.open_beside(path, *span)).collect();
                let node = contents.and_then(|contents| self.isolated(|session| session.combine(contents)));
                self.recover(node).unwrap_or_else(|| self.plan.nothing(span))
            }
            Kind::Repeat(inner, least, most) => {
                let inner = self.term(inner);
                self.plan.unary(Unary::Repeat(*least, *most), inner, span)
            }
            Kind::Weighted(inner, weight) => {
                let inner = self.term(inner);
                self.plan.weighted(inner, *weight, span)
            }
        }
    }
}

fn start_names(source: Source, grammar: &Grammar, names: &Names) -> Reported<Vec<usize>> {
    if grammar.starts.is_empty() {
        let is_import = |rule: &&gram::Rule| matches!(rule.body.kind, Kind::Import(_));
        let first = grammar.rules.iter().find(|rule| !is_import(rule)).or(grammar.rules.first());
        let missing = || {
            Report::error(source.at(source.text), "this grammar has no rule")
                .help("a rule looks like `Word -> \"cat\" ;`")
        };
        return Ok(vec![first.and_then(|rule| names.get_index_of(rule.name)).ok_or_else(missing)?]);
    }
    let unknown =
        |name| Report::error(source.span(name), format!("`{name}` has no rule")).suggest(name, names.keys().copied());
    grammar.starts.iter().map(|name| names.get_index_of(name).ok_or_else(|| unknown(name))).collect()
}
