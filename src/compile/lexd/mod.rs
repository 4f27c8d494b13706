//! lexd into the plan. Patterns are expanded into plain rows of tokens here; `row` builds each.

mod row;

use hashbrown::HashMap;
use indexmap::IndexMap;

use super::Session;
use super::files::Text;
use super::plan::{Fingerprint, NodeId};
use crate::diagnostic::{Lint, Report, Reported, Source, Span};
use crate::syntax::lexd::{self, Atom, Column, Filter, Grammar, Line, Segment, Token};
use crate::syntax::regex::{Binary, Unary};

#[derive(Clone)]
struct Lexicon<'g> {
    columns: usize,
    entries: Vec<&'g [Segment<'g>]>,
}

/// A token with the tags that it has to meet: one of these filters.
#[derive(Clone)]
struct Slot<'g> {
    token: &'g Token<'g>,
    filters: Vec<Filter<'g>>,
    /// The token's own, or none at all where a `<` leaves it out. Its tags then still bind a tied lexicon.
    quantifier: (usize, Option<usize>),
}

struct Builder<'s, 'o, 'g> {
    session: &'s mut Session<'o>,
    /// Stands for the text in the hashes of what is built from it.
    text_hash: u128,
    lexicons: HashMap<&'g str, Lexicon<'g>>,
    patterns: IndexMap<&'g str, Vec<&'g Line<'g>>>,
    /// `None` while a pattern is being built, which shows a cycle.
    built_patterns: HashMap<(&'g str, Filter<'g>), Option<NodeId>>,
    depth: usize,
}

impl Session<'_> {
    pub(super) fn lexd(&mut self, text: &Text) -> NodeId {
        let (grammar, errors) = lexd::parse(text.source());
        self.report_all(errors);
        let (lexicons, patterns, built_patterns) = Default::default();
        let text_hash = Fingerprint::of(&text.content);
        let mut builder = Builder { session: self, text_hash, lexicons, patterns, built_patterns, depth: 0 };
        let node = builder.grammar(text.source(), &grammar);
        self.recover(node).unwrap_or_else(|| self.plan.nothing(text.start()))
    }
}

fn columns<'g>(token: &Token<'g>) -> impl Iterator<Item = Column<'g>> + use<'g> {
    let sides = if let Atom::Named(upper, lower) = token.atom { [upper, lower] } else { [None, None] };
    sides.into_iter().flatten()
}

impl<'g> Builder<'_, '_, 'g> {
    fn grammar(&mut self, source: Source, grammar: &'g Grammar<'g>) -> Reported<NodeId> {
        grammar.patterns.iter().for_each(|(name, line)| self.patterns.entry(name).or_default().push(line));
        for block in &grammar.lexicons {
            let lexicon =
                self.lexicons.entry(block.name).or_insert(Lexicon { columns: block.columns, entries: Vec::new() });
            let clash = match () {
                () if self.patterns.contains_key(block.name) => "is the name of a pattern too".to_owned(),
                () if lexicon.columns != block.columns => format!("was first defined with {} columns", lexicon.columns),
                () => {
                    lexicon.entries.extend(block.segments.chunks(block.columns));
                    continue;
                }
            };
            return Err(Report::error(source.span(block.name), format!("`{}` {clash}", block.name)));
        }
        for &(old, new) in &grammar.aliases {
            let lexicon = self.lexicons.get(old).ok_or_else(|| self.undefined(old, source.span(old)))?.clone();
            self.lexicons.insert(new, lexicon);
        }
        let start = source.at(source.text);
        if !self.patterns.contains_key("") {
            return Err(Report::error(start, "there is no `PATTERNS` section, in which words begin"));
        }
        let root = self.pattern("", &Filter::default(), start)?;
        for &name in self.patterns.keys().filter(|&&name| !self.built_patterns.keys().any(|built| built.0 == name)) {
            self.session.report(Report::warning(
                Lint::Unreachable,
                source.span(name),
                format!("no word reaches PATTERN `{name}`"),
            ));
        }
        Ok(root)
    }

    fn undefined(&self, name: &str, span: Span) -> Box<Report> {
        let report = Report::error(span, format!("there is no lexicon or pattern `{name}`"));
        report.suggest(name, self.lexicons.keys().chain(self.patterns.keys()).copied())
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
            lines.extend(self.session.recover(node));
        }
        let node = self.session.plan.chain(Binary::Union, lines, span);
        self.session.plan.name(node, if name.is_empty() { "PATTERNS" } else { name });
        self.built_patterns.insert(key, Some(node));
        Ok(node)
    }

    fn line(&mut self, line: &'g Line<'g>, filter: &Filter<'g>, span: Span) -> Reported<NodeId> {
        let limit = self.session.options.limits.depth;
        if self.depth > limit {
            let report = Report::error(span, format!("patterns are nested deeper than the limit of {limit} levels"));
            return Err(report.help("raise the limit with `--max-depth`"));
        }
        self.depth += 1;
        let ranges = (0..=line.core).flat_map(|first| (line.core..line.parts.len()).map(move |last| first..=last));
        let positions: Vec<&[Token]> = line.parts.iter().flatten().map(Vec::as_slice).collect();
        let before = |part: usize| line.parts[..part].iter().map(Vec::len).sum::<usize>();
        let rows = |kept: std::ops::RangeInclusive<usize>| {
            self.rows(&positions[..before(kept.end() + 1)], before(*kept.start())..before(kept.end() + 1), filter)
        };
        let nodes: Reported<Vec<Vec<NodeId>>> = ranges.map(rows).collect();
        self.depth -= 1;
        Ok(self.session.plan.chain(Binary::Union, nodes?.concat(), span))
    }

    /// A required tag may be met by any one position, and a banned tag binds them all.
    fn rows(
        &mut self,
        positions: &[&'g [Token<'g>]],
        kept: std::ops::Range<usize>,
        filter: &Filter<'g>,
    ) -> Reported<Vec<NodeId>> {
        let tied = self.tied_names(positions);
        let elsewhere = Filter { required: Vec::new(), banned: filter.banned.clone() };
        let mut nodes = Vec::new();
        for bearer in kept.clone().take(if filter.required.is_empty() { 1 } else { usize::MAX }) {
            let mut rows: Vec<Vec<Vec<Slot>>> = vec![Vec::new()];
            for (index, tokens) in positions.iter().enumerate() {
                let outer = if index == bearer { filter } else { &elsewhere };
                let slot = |token: &'g Token| Slot {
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
                let limits = self.session.options.limits;
                if rows.len() * choices.len() > limits.expansions {
                    return Err(limits.too_many("rows", tokens[0].span));
                }
                rows = rows
                    .iter()
                    .flat_map(|row| choices.iter().map(|choice| [&row[..], std::slice::from_ref(choice)].concat()))
                    .collect();
            }
            for row in rows {
                nodes.push(self.row(&row, &tied)?);
            }
        }
        Ok(nodes)
    }

    /// The lexicons that several positions mention, and that must give them all the same entry.
    fn tied_names(&self, positions: &[&'g [Token<'g>]]) -> Vec<&'g str> {
        let mut first_positions = HashMap::new();
        let mut tied = Vec::new();
        for (index, tokens) in positions.iter().enumerate() {
            let names = tokens
                .iter()
                .flat_map(columns)
                .map(|column| column.name)
                .filter(|name| self.lexicons.contains_key(name));
            tied.extend(names.filter(|name| *first_positions.entry(*name).or_insert(index) != index));
        }
        tied
    }

    /// A token that is tied to no other.
    fn free(&mut self, slot: &Slot<'g>) -> Reported<NodeId> {
        let (Token { atom, span, .. }, (least, most)) = (slot.token, slot.quantifier);
        let mut nodes = Vec::new();
        match atom {
            Atom::Entry(segment) if slot.filters.iter().any(|filter| filter.admits(&segment.tags)) => {
                nodes.push(self.spelling(&segment.spelling, *span));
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
                None => nodes.push(self.lexicon(slot)?),
            },
        }
        let node = self.session.plan.chain(Binary::Union, nodes, *span);
        Ok(self.session.plan.unary(Unary::Repeat(least, most), node, *span))
    }
}
