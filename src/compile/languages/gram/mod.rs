//! `.gram` into the plan.
//!
//! The `nonterminals` are gathered and `checks` looks them over. They are then lowered in the order of their
//! dependencies: by `linear` if they recur, and else by `terms`. Last come the `apply` steps and the attachments.

mod chains;
mod checks;
mod linear;
mod nonterminals;
mod own_states;
mod terms;

use nonterminals::{Nonterminal, Nonterminals, each_mention, each_mention_in_regex};

use crate::compile::lowering::{Input, Lowering};
use crate::compile::open::{self, Content};
use crate::compile::{combine, expression};
use crate::diagnostic::{Report, Reported, Reports, Source, Span};
use crate::operators::Binary;
use crate::plan::{NodeId, Op};
use crate::support::components::strong_components;
use crate::syntax::context::ContextFile;
use crate::syntax::gram::{self, Application, Rule, TermKind, Tree};
use crate::syntax::regex::Context;

pub fn lower(lowering: &mut Lowering, input: &Input) -> Reported<Vec<NodeId>> {
    let source = input.source();
    let start = input.text.start();
    lowering.reports.trust_dialect_of(source.file);
    if source.text.contains('_') {
        declare_names_with_underscores(lowering, source, start);
    }
    let (tree, errors) = lowering.parse(|context| gram::parse(source, context));
    let node = if errors.is_empty() { lower_tree(lowering, source, &tree) } else { Ok(lowering.plan.nothing(start)) };
    lowering.reports.add_all(errors);
    Ok(vec![lowering.or_nothing(node, start)])
}

/// Such names are whole in `[ … ]` only if the parser knows them, which takes a first reading.
fn declare_names_with_underscores(lowering: &mut Lowering, source: Source, start: Span) {
    let placeholder = lowering.plan.nothing(start);
    let mut context = Context { dialect: lowering.dialect(), scope: &lowering.definitions, warnings: Vec::new() };
    for name in gram::rule_names(source, &mut context) {
        if name.contains('_') {
            lowering.definitions.define(name, placeholder);
        }
    }
}

pub fn lower_tree(lowering: &mut Lowering, source: Source, tree: &Tree) -> Reported<NodeId> {
    let mut names = gather(&mut lowering.reports, source, tree);
    let starts = start_names(source, tree, &names)?;
    let mut roots = starts.clone();
    for step in &tree.applications {
        if let Application::Regex(expr) = step {
            let reports = &mut lowering.reports;
            each_mention_in_regex(expr, &mut |mention| roots.extend(checks::resolve(reports, &names, mention)));
        }
    }
    checks::warn_of_useless(&mut lowering.reports, &names, &roots);
    let own_states = lowering.options.keeps_states.then(|| own_states::of(&names, &starts, &mut lowering.plan.symbols));
    chains::join_chains(&mut names, &roots);
    define_all(lowering, &names, &roots);

    let words = starts.iter().filter_map(|&start| lowering.definitions.network(names.keys()[start])).collect();
    let mut result = lowering.plan.chain(Binary::Union, words, names[starts[0]].span);
    lowering.origins.states.extend(own_states.flatten().map(|own| (result, own)));
    for step in &tree.applications {
        result = apply(lowering, result, step)?;
    }
    for (kind, path, span) in &tree.attachments {
        attach(lowering, kind, path, *span)?;
    }
    Ok(result)
}

fn gather<'g>(reports: &mut Reports, source: Source, tree: &'g Tree) -> Nonterminals<'g> {
    let mut names = Nonterminals::default();
    for rule in &tree.rules {
        let first = Nonterminal { span: source.span(rule.name), ..Nonterminal::default() };
        names.entry(rule.name).or_insert(first).bodies.push(&rule.body);
    }
    for rule in &tree.rules {
        let mut uses = Vec::new();
        each_mention(&rule.body, &mut |mention| {
            if let Some(used) = checks::resolve(reports, &names, mention) {
                uses.push((used, mention.span));
            }
        });
        names[rule.name].uses.extend(uses);
    }
    let used_by = |user: u32| names[user as usize].uses.iter().map(|&(used, _)| used as u32);
    let components = strong_components(names.len(), used_by);
    for (nonterminal, component) in names.values_mut().zip(components) {
        nonterminal.component = component;
    }
    names
}

/// Those that `start` names, or else that of the first rule which is no import.
fn start_names(source: Source, tree: &Tree, names: &Nonterminals) -> Reported<Vec<usize>> {
    let index_of = |name: &str| {
        let unknown = || Report::error(source.span(name), format!("`{name}` has no rule"));
        names.get_index_of(name).ok_or_else(|| unknown().suggest(name, names.keys().copied()))
    };
    if !tree.starts.is_empty() {
        return tree.starts.iter().map(|name| index_of(name)).collect();
    }
    let is_import = |rule: &Rule| matches!(rule.body.kind, TermKind::Import(_));
    let Some(first) = tree.rules.iter().find(|rule| !is_import(rule)).or(tree.rules.first()) else {
        let report = Report::error(source.at(source.text), "this grammar has no rule");
        return Err(report.help("a rule looks like `Word -> \"cat\" ;`"));
    };
    Ok(vec![index_of(first.name)?])
}

fn define_all(lowering: &mut Lowering, names: &Nonterminals, roots: &[usize]) {
    let mut is_used_outside = vec![false; names.len()];
    for &root in roots {
        is_used_outside[root] = true;
    }
    for user in names.values() {
        for &(used, _) in &user.uses {
            is_used_outside[used] |= names[used].component != user.component;
        }
    }
    let mut order: Vec<usize> = (0..names.len()).collect();
    order.sort_by_key(|&index| names[index].component);
    for members in order.chunk_by(|&a, &b| names[a].component == names[b].component) {
        for (member, node) in lower_component(lowering, names, members, &is_used_outside) {
            let name = names.keys()[member];
            lowering.plan.name(node, name);
            lowering.definitions.define(name, node);
        }
    }
}

/// The nodes of those `members` that are wanted.
fn lower_component(
    lowering: &mut Lowering,
    names: &Nonterminals,
    members: &[usize],
    is_wanted: &[bool],
) -> Vec<(usize, NodeId)> {
    let first = &names[members[0]];
    let recurs = members.len() > 1 || first.uses.iter().any(|&(used, _)| used == members[0]);
    if !recurs {
        return vec![(members[0], terms::alternatives(lowering, first))];
    }
    linear::lower_cycle(lowering, names, members, is_wanted).unwrap_or_else(|error| {
        let nothing = lowering.or_nothing(Err(error), first.span);
        members.iter().map(|&member| (member, nothing)).collect()
    })
}

fn apply(lowering: &mut Lowering, above: NodeId, step: &Application) -> Reported<NodeId> {
    match step {
        Application::Regex(expr) => {
            let rule = expression::lower(lowering, expr);
            Ok(lowering.plan.add(Op::ComposePastFlags, vec![above, rule], expr.span))
        }
        Application::File(path, span) => {
            let content = open::beside(lowering, path, *span)?;
            combine::apply(lowering, Some(above), content)
        }
    }
}

fn attach(lowering: &mut Lowering, kind: &str, path: &str, span: Span) -> Reported<()> {
    let Content::Text(text) = open::beside(lowering, path, span)? else {
        return Err(Report::error(span, "this must be a text file"));
    };
    if kind == "context" {
        ContextFile::parse(&text.content)
            .map_err(|mistake| Report::error(text.source().span(mistake.part), mistake.message))?;
    }
    lowering.attach(kind, format!("{}\n", text.content));
    Ok(())
}
