//! One row of a pattern, as a chain of lexicons.
//!
//! The first mention of a tied lexicon chooses the entry. What that entry owes to later positions is carried in the
//! continuation, so entries that owe the same share all that follows.

use hashbrown::{DefaultHashBuilder, HashMap};
use indexmap::IndexSet;

use crate::automaton::{Continuation, Symbol};
use crate::compile::entries::{Entries, Link};
use crate::compile::lowering::Lowering;
use crate::diagnostic::{Report, Reported, Source, Span};
use crate::operators::{Binary, Unary};
use crate::plan::NodeId;
use crate::support::fingerprint::Fingerprint;
use crate::syntax::lexd::{Alias, Atom, Column, Filter, Item, Lexicon, Regex, Segment, Spelling, Tree};

/// Roughly what one morph of a chain takes while it is built.
const BYTES_A_MORPH: usize = 128;
const ONCE: (usize, Option<usize>) = (1, Some(1));

/// The entries of one `LEXICON`, each with a segment for each column.
#[derive(Clone)]
struct Table<'g> {
    columns: usize,
    entries: Vec<&'g [Segment<'g>]>,
}

pub struct Lexicons<'l, 'g> {
    pub lowering: &'l mut Lowering,
    /// Stands for the text in the hashes of what is built from it.
    text_hash: u128,
    lexicons: HashMap<&'g str, Table<'g>>,
    pattern_names: IndexSet<&'g str>,
}

/// A token with the tags that it has to meet: one of these filters.
#[derive(Clone)]
pub struct Slot<'g> {
    pub token: &'g Item<'g>,
    pub filters: Vec<Filter<'g>>,
    /// The token's own, or none at all where a `<` leaves it out. Its tags then still bind a tied lexicon.
    pub quantifier: (usize, Option<usize>),
}

/// What an entry puts at one position.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Morph {
    Pair(Vec<Symbol>, Vec<Symbol>),
    Network(NodeId),
}

impl Morph {
    fn add_to(&self, entries: &mut Entries, link: Link) {
        match self {
            Morph::Pair(upper, lower) => entries.add_pair(upper, lower, link),
            Morph::Network(node) => entries.add_network(*node, link),
        }
    }
}

/// Morphs with their positions, in order.
type Debt = Vec<(usize, Morph)>;

/// What an entry puts at each position, and where it was written.
type Pick = (Debt, Option<Span>);

enum Position {
    Free(NodeId),
    /// The first of a tied group, with what each entry puts here and later.
    Chooses(Vec<Pick>),
    Owed,
}

impl<'l, 'g> Lexicons<'l, 'g> {
    pub fn new(lowering: &'l mut Lowering, source: Source, tree: &'g Tree<'g>) -> Reported<Self> {
        let pattern_names = tree.patterns.iter().map(|(name, _)| *name).collect();
        let text_hash = Fingerprint::of((source.text, lowering.options.splits_marks));
        let mut all = Lexicons { lowering, text_hash, lexicons: HashMap::new(), pattern_names };
        let mut aliases = tree.aliases.iter().peekable();
        // lexd refuses an alias that comes before its lexicon. Here it gets all the entries.
        let mut premature = Vec::new();
        for (index, block) in tree.lexicons.iter().enumerate() {
            all.add_block(block, source)?;
            while let Some(alias) = aliases.next_if(|alias| alias.blocks_before <= index + 1) {
                match all.lexicons.get(alias.original).filter(|_| alias.blocks_before > 0) {
                    Some(table) => _ = all.lexicons.insert(alias.copy, table.clone()),
                    None => premature.push(alias),
                }
            }
        }
        for alias in premature.into_iter().chain(aliases) {
            all.add_entries_of(alias, source)?;
        }
        Ok(all)
    }

    fn add_block(&mut self, block: &'g Lexicon<'g>, source: Source) -> Reported<()> {
        let clash = |what: &str| Report::error(source.span(block.name), format!("`{}` {what}", block.name));
        if self.pattern_names.contains(block.name) {
            return Err(clash("is the name of a pattern too"));
        }
        let table = self.lexicons.entry(block.name).or_insert(Table { columns: block.columns, entries: Vec::new() });
        if table.columns != block.columns {
            return Err(clash(&format!("was first defined with {} columns", table.columns)));
        }
        table.entries.extend(block.segments.chunks(block.columns));
        Ok(())
    }

    fn add_entries_of(&mut self, &Alias { original, copy, .. }: &Alias<'g>, source: Source) -> Reported<()> {
        let missing = || self.undefined(original, source.span(original));
        let mut table = self.lexicons.get(original).ok_or_else(missing)?.clone();
        if let Some(own) = self.lexicons.get(copy).filter(|_| copy != original) {
            if own.columns != table.columns {
                let message = format!("`{copy}` and `{original}` have different numbers of columns");
                return Err(Report::error(source.span(copy), message));
            }
            table.entries.extend(&own.entries);
        }
        self.lexicons.insert(copy, table);
        Ok(())
    }

    pub fn contains(&self, name: &str) -> bool {
        self.lexicons.contains_key(name)
    }

    fn undefined(&self, name: &str, span: Span) -> Box<Report> {
        let report = Report::error(span, format!("there is no lexicon or pattern `{name}`"));
        report.suggest(name, self.lexicons.keys().chain(&self.pattern_names).copied())
    }
    /// `free` has the node of each position that is tied to no other.
    pub fn row(&mut self, row: &[Vec<Slot<'g>>], free: Vec<Option<NodeId>>) -> Reported<NodeId> {
        let span = row[0][0].token.span.to(row[row.len() - 1][0].token.span);
        if let Some(nodes) = free.iter().copied().collect() {
            return Ok(self.lowering.plan.chain(Binary::Concat, nodes, span));
        }
        let mut positions = Vec::new();
        for (index, node) in free.into_iter().enumerate() {
            let group = group_of(row, index);
            positions.push(match node {
                Some(node) => Position::Free(node),
                None if group[0].0 == index => Position::Chooses(self.choices(&group)?),
                None => Position::Owed,
            });
        }
        let key: Vec<_> =
            row.iter().flatten().map(|slot| (slot.token.span.start, &slot.filters, slot.quantifier)).collect();
        let chain = self.chain(&positions, span)?;
        Ok(self.finish(chain, Fingerprint::of(key), span))
    }

    fn chain(&mut self, positions: &[Position], span: Span) -> Reported<Entries> {
        let mut chain = Entries::new(self.lowering);
        let mut states: IndexSet<(usize, Debt), DefaultHashBuilder> = IndexSet::default();
        states.insert((0, Vec::new()));
        let mut number = 0;
        let mut morphs = 0;
        while let Some((index, owed)) = states.get_index(number as usize).cloned() {
            let mut go_on = |morph: &Morph, mut debt: Debt, entry: Option<Span>| {
                debt.sort_by_key(|(position, _)| *position);
                morphs += 1 + debt.len();
                let is_last = index + 1 == positions.len();
                let next = if is_last {
                    Continuation::End
                } else {
                    Continuation::Lexicon(states.insert_full((index + 1, debt)).0 as u32)
                };
                morph.add_to(&mut chain, Link { class: number, next, weight: 0.0, span: entry });
            };
            match &positions[index] {
                Position::Free(node) => go_on(&Morph::Network(*node), owed, None),
                Position::Owed => go_on(&owed[0].1, owed[1..].to_vec(), None),
                Position::Chooses(choices) => {
                    for (debt, entry) in choices {
                        go_on(&debt[0].1, [&owed[..], &debt[1..]].concat(), *entry);
                    }
                }
            }
            let plan = &self.lowering.plan;
            plan.algebra.allow(BYTES_A_MORPH * morphs).map_err(|_| plan.too_large(span))?;
            number += 1;
        }
        Ok(chain)
    }

    fn finish(&mut self, chain: Entries, key: u128, span: Span) -> NodeId {
        chain.finish(self.lowering, 0, Fingerprint::of((self.text_hash, key)), span)
    }

    /// The entries that a free token takes from its lexicon.
    pub fn lexicon(&mut self, slot: &Slot<'g>) -> Reported<NodeId> {
        let mut chain = Entries::new(self.lowering);
        // The whole lexicon is repeated, not each of its entries.
        let once = Slot { quantifier: ONCE, ..slot.clone() };
        for (debt, entry) in self.choices(&[(0, &once)])? {
            debt[0].1.add_to(&mut chain, Link::word(0.0, entry));
        }
        Ok(self.finish(chain, Fingerprint::of((sides(slot), &slot.filters)), slot.token.span))
    }

    /// For each entry that suits all of `group`, what it puts at their positions.
    fn choices(&mut self, group: &[(usize, &Slot<'g>)]) -> Reported<Vec<Pick>> {
        let mut choices = Vec::new();
        'entries: for entry in 0..self.entry_count(group)? {
            let mut debt = Vec::new();
            for &(position, slot) in group {
                let ((least, most), span) = (slot.quantifier, slot.token.span);
                let morph = match self.morph(slot, entry)? {
                    Some(morph) if slot.quantifier != ONCE => {
                        let once = match morph {
                            Morph::Pair(upper, lower) => self.lowering.plan.aligned(&upper, &lower, span),
                            Morph::Network(node) => node,
                        };
                        Morph::Network(self.lowering.plan.unary(Unary::Repeat(least, most), once, span))
                    }
                    Some(morph) => morph,
                    None => continue 'entries,
                };
                debt.push((position, morph));
            }
            let segments = columns(group[0].1.token).map(|column| self.lexicons[column.name].entries[entry]).next();
            choices.push((debt, segments.map(|all| all[0].span.to(all[all.len() - 1].span))));
        }
        if group.iter().any(|(_, slot)| columns(slot.token).any(|column| column.optional)) {
            let nothing = group.iter().map(|&(position, _)| (position, Morph::Pair(Vec::new(), Vec::new())));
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
    fn morph(&mut self, slot: &Slot<'g>, entry: usize) -> Reported<Option<Morph>> {
        let (upper, lower) = sides(slot);
        let segment =
            |column: Option<Column>| column.map(|column| &self.lexicons[column.name].entries[entry][column.number - 1]);
        let (above, below) = (segment(upper), segment(lower));
        let tags: Vec<&str> = above.iter().chain(&below).flat_map(|segment| segment.tags.iter().copied()).collect();
        if !slot.filters.iter().any(|filter| filter.admits(&tags)) {
            return Ok(None);
        }
        let mut intern = |names: &[&str]| symbols_of(self.lowering, names);
        Ok(Some(match (above.map(|segment| &segment.spelling), below.map(|segment| &segment.spelling)) {
            (Some(Spelling::Sides(upper, _)), Some(Spelling::Sides(_, lower))) => {
                Morph::Pair(intern(upper), intern(lower))
            }
            (Some(Spelling::Sides(upper, _)), None) => Morph::Pair(intern(upper), Vec::new()),
            (None, Some(Spelling::Sides(_, lower))) => Morph::Pair(Vec::new(), intern(lower)),
            (Some(regex), _) if upper == lower => Morph::Network(self.spelling(regex, slot.token.span)),
            _ => {
                return Err(Report::error(
                    slot.token.span,
                    "a lexicon with a regular expression cannot be used on one side only",
                ));
            }
        }))
    }

    pub fn spelling(&mut self, spelling: &Spelling, span: Span) -> NodeId {
        match spelling {
            Spelling::Regex(regex) => self.regex(regex, span),
            Spelling::Sides(upper, lower) => {
                let [upper, lower] = [upper, lower].map(|side| symbols_of(self.lowering, side));
                self.lowering.plan.aligned(&upper, &lower, span)
            }
        }
    }

    fn regex(&mut self, regex: &Regex, span: Span) -> NodeId {
        let (op, parts) = match regex {
            Regex::Symbol(name) => {
                let symbols = symbols_of(self.lowering, &[name]);
                return self.lowering.plan.string(&symbols, span);
            }
            Regex::Repeat(inner, least, most) => {
                let inner = self.regex(inner, span);
                return self.lowering.plan.unary(Unary::Repeat(*least, *most), inner, span);
            }
            Regex::Sequence(parts) => (Binary::Concat, &parts[..]),
            Regex::Choice(parts) => (Binary::Union, &parts[..]),
            Regex::Pair(sides) => (Binary::Cross, &sides[..]),
        };
        let parts = parts.iter().map(|part| self.regex(part, span)).collect();
        self.lowering.plan.chain(op, parts, span)
    }
}

/// Each name is a tag, an archiphoneme, or a letter with its marks.
fn symbols_of(lowering: &mut Lowering, names: &[&str]) -> Vec<Symbol> {
    let table = &mut lowering.plan.symbols;
    let mut symbols = Vec::with_capacity(names.len());
    for name in names {
        if lowering.options.splits_marks && !name.ends_with(['>', '}']) {
            symbols.extend(table.letters(name));
        } else {
            symbols.push(table.intern(name));
        }
    }
    symbols
}

/// The columns of lexicons that a token names: none, one or two.
pub fn columns<'g>(token: &Item<'g>) -> impl Iterator<Item = Column<'g>> + use<'g> {
    let sides = if let Atom::Named(upper, lower) = token.atom { [upper, lower] } else { [None, None] };
    sides.into_iter().flatten()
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
