//! Expands patterns into plain rows of tokens.

use std::ops::Range;

use hashbrown::HashMap;
use indexmap::IndexMap;

use super::row::{Lexicons, Slot, columns};
use crate::diagnostic::{Lint, Report, Reported, Source, Span};
use crate::operators::{Binary, Unary};
use crate::plan::NodeId;
use crate::syntax::lexd::{Atom, Column, Filter, Item, Line, Tree};

pub struct Patterns<'l, 'g> {
    lexicons: Lexicons<'l, 'g>,
    /// The lines of each, with the empty name for `PATTERNS`.
    patterns: IndexMap<&'g str, Vec<&'g Line<'g>>>,
    /// `None` while a pattern is being built, which shows a cycle.
    built_patterns: HashMap<(&'g str, Filter<'g>), Option<NodeId>>,
    depth: usize,
}

impl<'l, 'g> Patterns<'l, 'g> {
    pub fn new(lexicons: Lexicons<'l, 'g>, tree: &'g Tree<'g>) -> Self {
        let mut patterns: IndexMap<&str, Vec<&Line>> = IndexMap::new();
        for (name, line) in &tree.patterns {
            patterns.entry(name).or_default().push(line);
        }
        Patterns { lexicons, patterns, built_patterns: HashMap::new(), depth: 0 }
    }

    /// The node of all words.
    pub fn root(mut self, source: Source) -> Reported<NodeId> {
        let start = source.at(source.text);
        if !self.patterns.contains_key("") {
            return Err(Report::error(start, "there is no `PATTERNS` section, in which words begin"));
        }
        let root = self.pattern("", &Filter::default(), start)?;
        for &name in self.patterns.keys() {
            if !self.built_patterns.keys().any(|(built, _)| *built == name) {
                let message = format!("no word reaches PATTERN `{name}`");
                self.lexicons.lowering.reports.add(Report::warning(Lint::Unreachable, source.span(name), message));
            }
        }
        Ok(root)
    }

    fn pattern(&mut self, name: &'g str, filter: &Filter<'g>, span: Span) -> Reported<NodeId> {
        let key = (name, filter.clone());
        if let Some(built) = self.built_patterns.get(&key) {
            return built.ok_or_else(|| {
                Report::error(span, format!("the pattern `{name}` contains itself"))
                    .help("`*` and `+` repeat a pattern")
            });
        }
        self.built_patterns.insert(key.clone(), None);
        let mut lines = Vec::new();
        for line in self.patterns[name].clone() {
            let node = self.line(line, filter, span);
            lines.extend(self.lexicons.lowering.reports.recover(node));
        }
        let node = self.lexicons.lowering.plan.chain(Binary::Union, lines, span);
        self.lexicons.lowering.plan.name(node, if name.is_empty() { "PATTERNS" } else { name });
        self.built_patterns.insert(key, Some(node));
        Ok(node)
    }

    fn line(&mut self, line: &'g Line<'g>, filter: &Filter<'g>, span: Span) -> Reported<NodeId> {
        let limit = self.lexicons.lowering.options.limits.depth;
        if self.depth > limit {
            let report = Report::error(span, format!("patterns are nested deeper than the limit of {limit} levels"));
            return Err(report.help("raise the limit with `--max-depth`"));
        }
        self.depth += 1;
        let nodes = self.sieved_rows(line, filter);
        self.depth -= 1;
        Ok(self.lexicons.lowering.plan.chain(Binary::Union, nodes?, span))
    }

    /// The sieves `<` and `>` let a word begin with any part up to the core, and end with any part from it on.
    fn sieved_rows(&mut self, line: &'g Line<'g>, filter: &Filter<'g>) -> Reported<Vec<NodeId>> {
        let positions: Vec<&[Item]> = line.parts.iter().flatten().map(Vec::as_slice).collect();
        let positions_before = |part: usize| line.parts[..part].iter().map(Vec::len).sum::<usize>();
        let mut nodes = Vec::new();
        for first in 0..=line.core {
            for last in line.core..line.parts.len() {
                let kept = positions_before(first)..positions_before(last + 1);
                nodes.extend(self.rows(&positions[..kept.end], kept, filter)?);
            }
        }
        Ok(nodes)
    }

    /// A required tag may be met by any one position, and a banned tag binds them all.
    fn rows(&mut self, positions: &[&'g [Item<'g>]], kept: Range<usize>, filter: &Filter<'g>) -> Reported<Vec<NodeId>> {
        let tied = self.tied_names(positions);
        let elsewhere = Filter { required: Vec::new(), banned: filter.banned.clone() };
        let mut nodes = Vec::new();
        for bearer in kept.clone().take(if filter.required.is_empty() { 1 } else { usize::MAX }) {
            let mut rows: Vec<Vec<Vec<Slot>>> = vec![Vec::new()];
            for (index, tokens) in positions.iter().enumerate() {
                let outer = if index == bearer { filter } else { &elsewhere };
                let slot = |token: &'g Item| Slot {
                    token,
                    filters: token.filters.iter().map(|own| own.and(outer)).collect(),
                    quantifier: if kept.contains(&index) { token.quantifier } else { (0, Some(0)) },
                };
                // Alternatives that are tied to other positions each need a row of their own.
                let (bound, free): (Vec<Slot>, Vec<Slot>) = tokens
                    .iter()
                    .map(slot)
                    .partition(|slot| columns(slot.token).any(|column| tied.contains(&column.name)));
                let choices: Vec<Vec<Slot>> =
                    bound.into_iter().map(|slot| vec![slot]).chain((!free.is_empty()).then_some(free)).collect();
                let limits = self.lexicons.lowering.options.limits;
                if rows.len() * choices.len() > limits.expansions {
                    return Err(limits.too_many("rows", tokens[0].span));
                }
                rows = rows
                    .iter()
                    .flat_map(|row| choices.iter().map(|choice| [&row[..], std::slice::from_ref(choice)].concat()))
                    .collect();
            }
            for row in rows {
                let free = row.iter().map(|slots| self.free_position(slots, &tied)).collect::<Reported<_>>()?;
                nodes.push(self.lexicons.row(&row, free)?);
            }
        }
        Ok(nodes)
    }

    /// The lexicons that several positions mention, and that must give them all the same entry.
    fn tied_names(&self, positions: &[&'g [Item<'g>]]) -> Vec<&'g str> {
        let mut first_positions = HashMap::new();
        let mut tied = Vec::new();
        for (index, tokens) in positions.iter().enumerate() {
            let names =
                tokens.iter().flat_map(columns).map(|column| column.name).filter(|name| self.lexicons.contains(name));
            tied.extend(names.filter(|name| *first_positions.entry(*name).or_insert(index) != index));
        }
        tied
    }

    /// The node of a position's alternatives; `None` if it is tied to another position.
    fn free_position(&mut self, slots: &[Slot<'g>], tied: &[&str]) -> Reported<Option<NodeId>> {
        if columns(slots[0].token).any(|column| tied.contains(&column.name)) {
            return Ok(None);
        }
        let choices = slots.iter().map(|slot| self.free(slot)).collect::<Reported<_>>()?;
        Ok(Some(self.lexicons.lowering.plan.chain(Binary::Union, choices, slots[0].token.span)))
    }

    /// A token that is tied to no other.
    fn free(&mut self, slot: &Slot<'g>) -> Reported<NodeId> {
        let Item { atom, span, .. } = slot.token;
        let (least, most) = slot.quantifier;
        let mut nodes = Vec::new();
        match atom {
            Atom::Entry(segment) if slot.filters.iter().any(|filter| filter.admits(&segment.tags)) => {
                nodes.push(self.lexicons.spelling(&segment.spelling, *span));
            }
            Atom::Entry(_) => {}
            Atom::Group(line) => {
                for filter in &slot.filters {
                    nodes.push(self.line(line, filter, *span)?);
                }
            }
            Atom::Named(upper, lower) => match columns(slot.token)
                .find(|column| self.patterns.contains_key(column.name))
            {
                Some(Column { name, number: 1, .. }) if upper == lower => {
                    for filter in &slot.filters {
                        nodes.push(self.pattern(name, filter, *span)?);
                    }
                }
                Some(Column { name, .. }) => {
                    return Err(Report::error(*span, format!("`{name}` is a pattern, which has no sides or columns")));
                }
                None => nodes.push(self.lexicons.lexicon(slot)?),
            },
        }
        let node = self.lexicons.lowering.plan.chain(Binary::Union, nodes, *span);
        Ok(self.lexicons.lowering.plan.unary(Unary::Repeat(least, most), node, *span))
    }
}
