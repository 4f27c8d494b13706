//! One row of a pattern, as a chain of lexicons.
//!
//! The first mention of a tied lexicon chooses the entry. What that entry owes to later positions is carried in the
//! continuation, so entries that owe the same share all that follows.

use hashbrown::DefaultHashBuilder;
use indexmap::IndexSet;

use super::{Builder, Slot, columns};
use crate::automaton::{Continuation, Symbol};
use crate::compile::entries::{Entries, Link};
use crate::compile::plan::{Fingerprint, NodeId};
use crate::diagnostic::{Report, Reported, Span};
use crate::syntax::lexd::{Atom, Column, Shape, Spelling};
use crate::syntax::regex::{Binary, Unary};

/// What an entry puts at one position.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Piece {
    Pair(Vec<Symbol>, Vec<Symbol>),
    Network(NodeId),
}

impl Piece {
    fn add_to(&self, entries: &mut Entries, link: Link) {
        match self {
            Piece::Pair(upper, lower) => entries.add_pair(upper, lower, link),
            Piece::Network(node) => entries.add_network(*node, link),
        }
    }
}

/// Pieces with their positions, in order.
type Debt = Vec<(usize, Piece)>;

/// What an entry puts at each position, and where it was written.
type Choice = (Debt, Option<Span>);

enum Position {
    Free(NodeId),
    /// The first of a tied group, with what each entry puts here and later.
    Chooses(Vec<Choice>),
    Owed,
}

impl<'g> Builder<'_, '_, 'g> {
    pub(super) fn row(&mut self, row: &[Vec<Slot<'g>>], tied: &[&'g str]) -> Reported<NodeId> {
        let span = row[0][0].token.span.to(row[row.len() - 1][0].token.span);
        let mut positions: Vec<Option<Position>> = row.iter().map(|_| None).collect();
        for (index, slots) in row.iter().enumerate() {
            if positions[index].is_some() {
                continue;
            }
            if !columns(slots[0].token).any(|column| tied.contains(&column.name)) {
                let choices = slots.iter().map(|slot| self.free(slot)).collect::<Reported<_>>()?;
                positions[index] = Some(Position::Free(self.session.plan.chain(Binary::Union, choices, span)));
                continue;
            }
            let group = group_of(row, index);
            group.iter().for_each(|&(member, _)| positions[member] = Some(Position::Owed));
            positions[index] = Some(Position::Chooses(self.choices(&group, true)?));
        }
        let positions: Vec<Position> = positions.into_iter().flatten().collect();
        let free = |position: &Position| if let Position::Free(node) = position { Some(*node) } else { None };
        if let Some(nodes) = positions.iter().map(free).collect() {
            return Ok(self.session.plan.chain(Binary::Concat, nodes, span));
        }
        let key: Vec<_> =
            row.iter().flatten().map(|slot| (slot.token.span.start, &slot.filters, slot.quantifier)).collect();
        let chain = self.chain(&positions, span)?;
        Ok(self.finish(chain, Fingerprint::of(key), span))
    }

    fn chain(&mut self, positions: &[Position], span: Span) -> Reported<Entries> {
        let mut chain = self.session.no_entries();
        let mut states: IndexSet<(usize, Debt), DefaultHashBuilder> = IndexSet::default();
        states.insert((0, Vec::new()));
        let (mut number, mut pieces) = (0, 0);
        while let Some((index, owed)) = states.get_index(number as usize).cloned() {
            let mut go_on = |piece: &Piece, mut debt: Debt, entry: Option<Span>| {
                debt.sort_by_key(|(position, _)| *position);
                pieces += 1 + debt.len();
                let is_last = index + 1 == positions.len();
                let next = if is_last {
                    Continuation::End
                } else {
                    Continuation::Lexicon(states.insert_full((index + 1, debt)).0 as u32)
                };
                piece.add_to(&mut chain, Link { class: number, next, weight: 0.0, span: entry });
            };
            match &positions[index] {
                Position::Free(node) => go_on(&Piece::Network(*node), owed, None),
                Position::Owed => go_on(&owed[0].1, owed[1..].to_vec(), None),
                Position::Chooses(choices) => {
                    choices.iter().for_each(|(debt, entry)| go_on(&debt[0].1, [&owed[..], &debt[1..]].concat(), *entry))
                }
            }
            let algebra = self.session.algebra;
            algebra.allow(128 * pieces).map_err(|_| crate::compile::too_large(span, algebra))?;
            number += 1;
        }
        Ok(chain)
    }

    fn finish(&mut self, chain: Entries, key: u128, span: Span) -> NodeId {
        self.session.plan_entries(chain, 0, Fingerprint::of((self.text_hash, key)), span)
    }

    /// The entries that a free token takes from its lexicon.
    pub(super) fn lexicon(&mut self, slot: &Slot<'g>) -> Reported<NodeId> {
        let mut chain = self.session.no_entries();
        for (debt, entry) in self.choices(&[(0, slot)], false)? {
            debt[0].1.add_to(&mut chain, Link::word(0.0, entry));
        }
        Ok(self.finish(chain, Fingerprint::of((sides(slot), &slot.filters)), slot.token.span))
    }

    /// For each entry that suits all of `group`, what it puts at their positions.
    fn choices(&mut self, group: &[(usize, &Slot<'g>)], quantified: bool) -> Reported<Vec<Choice>> {
        let mut choices = Vec::new();
        'entries: for entry in 0..self.entry_count(group)? {
            let mut debt = Vec::new();
            for &(position, slot) in group {
                let ((least, most), span) = (slot.quantifier, slot.token.span);
                let piece = match self.piece(slot, entry)? {
                    Some(piece) if quantified && (least, most) != (1, Some(1)) => {
                        let once = match piece {
                            Piece::Pair(upper, lower) => self.session.plan.aligned(&upper, &lower, span),
                            Piece::Network(node) => node,
                        };
                        Piece::Network(self.session.plan.unary(Unary::Repeat(least, most), once, span))
                    }
                    Some(piece) => piece,
                    None => continue 'entries,
                };
                debt.push((position, piece));
            }
            let segments = columns(group[0].1.token).map(|column| self.lexicons[column.name].entries[entry]).next();
            choices.push((debt, segments.map(|all| all[0].span.to(all[all.len() - 1].span))));
        }
        if group.iter().any(|(_, slot)| columns(slot.token).any(|column| column.optional)) {
            let nothing = group.iter().map(|&(position, _)| (position, Piece::Pair(Vec::new(), Vec::new())));
            choices.push((nothing.collect(), None));
        }
        Ok(choices)
    }

    fn entry_count(&self, group: &[(usize, &Slot<'g>)]) -> Reported<usize> {
        let mut count = None;
        for (_, slot) in group {
            for Column { name, number, .. } in columns(slot.token) {
                let lexicon = self.lexicons.get(name).ok_or_else(|| self.undefined(name, slot.token.span))?;
                if !(1..=lexicon.columns).contains(&number) {
                    return Err(Report::error(
                        slot.token.span,
                        format!("`{name}` has the columns 1 to {}", lexicon.columns),
                    ));
                }
                if *count.get_or_insert(lexicon.entries.len()) != lexicon.entries.len() {
                    return Err(Report::error(
                        slot.token.span,
                        "lexicons that are paired must have the same number of entries",
                    ));
                }
            }
        }
        Ok(count.unwrap_or(0))
    }

    /// `None` if the entry lacks the tags.
    fn piece(&mut self, slot: &Slot<'g>, entry: usize) -> Reported<Option<Piece>> {
        let (upper, lower) = sides(slot);
        let segment =
            |column: Option<Column>| column.map(|column| &self.lexicons[column.name].entries[entry][column.number - 1]);
        let (above, below) = (segment(upper), segment(lower));
        let tags: Vec<&str> = above.iter().chain(&below).flat_map(|segment| segment.tags.iter().copied()).collect();
        if !slot.filters.iter().any(|filter| filter.admits(&tags)) {
            return Ok(None);
        }
        let mut intern = |names: &[&str]| names.iter().map(|name| self.session.plan.symbols.intern(name)).collect();
        Ok(Some(match (above.map(|segment| &segment.spelling), below.map(|segment| &segment.spelling)) {
            (Some(Spelling::Sides(upper, _)), Some(Spelling::Sides(_, lower))) => {
                Piece::Pair(intern(upper), intern(lower))
            }
            (Some(Spelling::Sides(upper, _)), None) => Piece::Pair(intern(upper), Vec::new()),
            (None, Some(Spelling::Sides(_, lower))) => Piece::Pair(Vec::new(), intern(lower)),
            (Some(regex), _) if upper == lower => Piece::Network(self.spelling(regex, slot.token.span)),
            _ => {
                return Err(Report::error(
                    slot.token.span,
                    "a lexicon with a regular expression cannot be used on one side only",
                ));
            }
        }))
    }

    pub(super) fn spelling(&mut self, spelling: &Spelling, span: Span) -> NodeId {
        match spelling {
            Spelling::Regex(shape) => self.shape(shape, span),
            Spelling::Sides(upper, lower) => {
                let plan = &mut self.session.plan;
                let [upper, lower] =
                    [upper, lower].map(|side| side.iter().map(|name| plan.symbols.intern(name)).collect::<Vec<_>>());
                plan.aligned(&upper, &lower, span)
            }
        }
    }

    fn shape(&mut self, shape: &Shape, span: Span) -> NodeId {
        let (op, parts) = match shape {
            Shape::Symbol(name) => return self.session.plan.symbol(name, span),
            Shape::Repeat(inner, least, most) => {
                let inner = self.shape(inner, span);
                return self.session.plan.unary(Unary::Repeat(*least, *most), inner, span);
            }
            Shape::Sequence(parts) => (Binary::Concat, &parts[..]),
            Shape::Choice(parts) => (Binary::Union, &parts[..]),
            Shape::Pair(sides) => (Binary::Cross, &sides[..]),
        };
        let parts = parts.iter().map(|part| self.shape(part, span)).collect();
        self.session.plan.chain(op, parts, span)
    }
}

fn sides<'g>(slot: &Slot<'g>) -> (Option<Column<'g>>, Option<Column<'g>>) {
    if let Atom::Named(upper, lower) = slot.token.atom { (upper, lower) } else { (None, None) }
}

/// The positions that must take the same entry as `first`: those that share a lexicon with it, or with one another.
fn group_of<'r, 'g>(row: &'r [Vec<Slot<'g>>], first: usize) -> Vec<(usize, &'r Slot<'g>)> {
    let mut names: IndexSet<&str> = columns(row[first][0].token).map(|column| column.name).collect();
    loop {
        let slots = row.iter().enumerate().map(|(index, slots)| (index, &slots[0]));
        let group: Vec<_> =
            slots.filter(|(_, slot)| columns(slot.token).any(|column| names.contains(column.name))).collect();
        let known = names.len();
        names.extend(group.iter().flat_map(|(_, slot)| columns(slot.token)).map(|column| column.name));
        if names.len() == known {
            return group;
        }
    }
}
