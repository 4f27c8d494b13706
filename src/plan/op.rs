//! The operations of a plan, and the algorithm behind each.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use crate::Dialect;
use crate::automaton::{
    Algebra, Alphabet, Continuation, FlagMode, Fst, Lexicons, Outcome, Side, StateId, Symbol, SymbolTable, TooLarge,
};
use crate::calculus::Relabelling;
use crate::calculus::replace::{self, Choice, Manner};
use crate::calculus::two_level::{Growth, RuleSet};
use crate::operators::{Arrow, Binary, Heading, Rebuild, Unary};

/// Something large, with a hash of the text that it came from.
pub struct Shared<T> {
    value: Arc<T>,
    hash: u128,
}

impl<T> Shared<T> {
    pub fn new(value: T, hash: u128) -> Self {
        Shared { value: Arc::new(value), hash }
    }

    pub fn value(&self) -> Arc<T> {
        self.value.clone()
    }
}

impl<T> Clone for Shared<T> {
    fn clone(&self) -> Self {
        Shared { value: self.value.clone(), hash: self.hash }
    }
}

impl<T> Hash for Shared<T> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.hash.hash(hasher);
    }
}

/// Gives `None` if the file is damaged.
pub type Reader = Box<dyn Fn() -> Option<Fst> + Send + Sync>;

#[derive(Clone, Copy, Hash)]
pub struct MappingShape {
    pub arrow: Arrow,
    pub dotted: bool,
    pub marks_up: bool,
}

/// How a replace rule's inputs are laid out: for each mapping its centre and its targets, then each context's two parts.
#[derive(Clone, Hash)]
pub struct RuleShape {
    pub mappings: Vec<MappingShape>,
    pub contexts: usize,
    pub context_sides: (Side, Side),
}

#[derive(Clone, Hash)]
pub enum Op {
    /// A union of paths. The node's symbols are their pairs, and these are their lengths in symbols.
    Paths(Vec<usize>),
    Any,
    Given(Shared<Fst>),
    /// A network of a file, which is read only if it is needed.
    Unread(Shared<Reader>),
    /// With the number of the first lexicon. The inputs are the embedded entries.
    Lexicons(Shared<Lexicons>, u32),
    /// Edges, start and end. The inputs label the edges.
    Network(Vec<(StateId, StateId)>, StateId, StateId),
    Unary(Unary),
    Binary(Binary),
    ComposePastFlags,
    ComposeWithPlainFlags,
    /// The first input through the second, past its flags. Then the lower strings of the third are taken out, the
    /// node's symbol is dropped from the lower side, and the lower strings of the fourth are taken out.
    Sifted,
    /// The composition of all inputs, in an order that is chosen as it goes. Perhaps only one side of it is needed.
    Cascade(Option<Side>),
    /// The inputs are a lexicon and compiled two-level rules. The node's symbol is their edge of the word.
    ComposeIntersect,
    /// The bits of the weight, since a float has no hash.
    Weighted(u32),
    Replace(Vec<RuleShape>),
    /// With the inputs of `Replace`: the first symbols of the replacements that foma leaves out.
    LostInFoma(Vec<RuleShape>),
    /// The inputs are the centre and each context's two parts.
    Restrict,
    TwoLevel(Shared<RuleSet>),
    /// The node's symbols are the old one and the new ones.
    SubstituteSymbol,
    SubstituteLabel,
    SubstituteNetwork,
    /// The first input with the symbols of the second in its alphabet, so that its wildcards do not match them.
    AdoptAlphabet,
    /// A context of a replace rule in the HFST dialect.
    EdgeAmongWildcards,
    EliminateFlag(String),
    StripFlags,
    EqualParts,
    Rebuild(Rebuild),
}

/// Why an operation has no result.
pub enum OpError {
    TooLarge,
    /// With the index of the input that is to blame.
    TooLargeAt(usize),
    TwoLevelTooLarge(Growth),
    NotRegular,
    Damaged,
    Cancelled,
}

impl From<TooLarge> for OpError {
    fn from(_: TooLarge) -> OpError {
        OpError::TooLarge
    }
}

/// All that an operation needs besides its operands.
pub struct Setting<'a> {
    pub algebra: Algebra,
    pub dialect: Dialect,
    pub table: &'a SymbolTable,
}

impl Op {
    pub fn run(&self, inputs: &[&Fst], symbols: &[Symbol], setting: &Setting) -> Result<Fst, OpError> {
        let Setting { algebra, dialect, table } = *setting;
        Ok(match self {
            Op::Paths(lengths) => paths(algebra, lengths, symbols),
            Op::Any => Ok(Fst::any()),
            Op::Given(fst) => algebra.optimize((*fst.value).clone()),
            Op::Unread(read) => algebra.optimize((read.value)().ok_or(OpError::Damaged)?),
            Op::Lexicons(lexicons, root) => algebra.lexicon(&lexicons.value, *root, inputs),
            Op::Network(edges, start, end) => algebra.network(edges, inputs, *start, *end),
            Op::Unary(op) => unary(*op, inputs[0], setting),
            Op::Binary(op) => binary(*op, inputs, symbols, algebra),
            Op::ComposePastFlags => algebra.compose(inputs[0], inputs[1], FlagMode::Skipped),
            Op::ComposeWithPlainFlags => algebra.compose_with_plain_flags(inputs[0], inputs[1]),
            Op::Sifted => sifted(algebra, inputs, symbols[0]),
            Op::ComposeIntersect => algebra.compose_intersect(inputs[0], &inputs[1..], symbols[0], Side::Lower),
            Op::Cascade(wanted) => return algebra.cascade(inputs, *wanted).map_err(OpError::TooLargeAt),
            Op::Weighted(bits) => Ok(inputs[0].clone().weighted(f32::from_bits(*bits))),
            Op::LostInFoma(shapes) => Ok(Fst::one_of(&algebra.symbols_lost_in_foma(&rules(shapes, inputs), table)?)),
            Op::Replace(shapes) if dialect == Dialect::Foma => algebra.replace_as_foma(rules(shapes, inputs), table),
            Op::Replace(shapes) => algebra.replace(&rules(shapes, inputs)),
            Op::Restrict => {
                let contexts: Vec<_> = inputs[1..].chunks(2).map(|parts| (parts[0], parts[1])).collect();
                algebra.restrict(inputs[0], &contexts, dialect == Dialect::Hfst)
            }
            Op::TwoLevel(rules) => {
                let applied = algebra.apply_two_level(inputs[0], &rules.value);
                Ok(applied.map_err(|_| OpError::TwoLevelTooLarge(rules.value.growth(inputs[0])))?)
            }
            Op::SubstituteSymbol => algebra.substitute_symbol(inputs[0], symbols[0], &symbols[1..]),
            Op::SubstituteLabel => algebra.substitute_label(inputs[0], (symbols[0], symbols[1]), inputs[1]),
            Op::SubstituteNetwork => algebra.substitute_network(inputs[0], symbols[0], inputs[1]),
            Op::EliminateFlag(feature) => algebra.eliminate_flags(inputs[0], Some(feature), table, dialect),
            Op::AdoptAlphabet => Ok(inputs[0].clone().with_alphabet(Alphabet::of_all(inputs.iter().copied()))),
            Op::EdgeAmongWildcards => algebra.edge_among_wildcards(inputs[0]),
            Op::StripFlags => algebra.strip_flags(inputs[0]),
            Op::EqualParts => Ok(algebra.equal_parts(inputs[0], inputs[1], inputs[2])?.ok_or(OpError::NotRegular)?),
            Op::Rebuild(how) => rebuild(*how, inputs[0], algebra),
        }?)
    }
}

fn sifted(algebra: Algebra, inputs: &[&Fst], marker: Symbol) -> Outcome {
    let mut fst = algebra.compose_as_it_comes(inputs[0], inputs[1], FlagMode::Skipped)?;
    fst = algebra.without_lower_strings(&fst, inputs[2])?;
    fst = fst.relabelled(&[Relabelling::Symbol(marker, Symbol::EPSILON)]);
    fst = algebra.without_lower_strings(&fst, inputs[3])?;
    algebra.optimize(fst)
}

fn paths(algebra: Algebra, lengths: &[usize], mut symbols: &[Symbol]) -> Outcome {
    if lengths.len() == 1 {
        return Ok(Fst::path(&symbols.chunks(2).map(|pair| (pair[0], pair[1])).collect::<Vec<_>>()));
    }
    let mut lexicons = Lexicons::default();
    for &length in lengths {
        let (upper, lower): (Vec<Symbol>, Vec<Symbol>) =
            symbols[..length].chunks(2).map(|pair| (pair[0], pair[1])).unzip();
        lexicons.add(0, &upper, &lower, 0.0, Continuation::End);
        symbols = &symbols[length..];
    }
    algebra.lexicon(&lexicons, 0, &[])
}

fn unary(op: Unary, fst: &Fst, setting: &Setting) -> Outcome {
    let algebra = setting.algebra;
    match op {
        Unary::Repeat(least, most) => algebra.repeat(fst, least, most),
        Unary::Complement => algebra.complement(fst),
        Unary::TermComplement => algebra.term_complement(fst),
        Unary::Contains => algebra.contains(fst),
        Unary::ContainsOne => algebra.contains_one(fst),
        Unary::ContainsAtMostOne => algebra.contains_at_most_one(fst),
        Unary::ContainsWeighted(bits) => algebra.contains_weighted(fst, f32::from_bits(bits)),
        Unary::Upper => projection(fst, Side::Upper, setting),
        Unary::Lower => projection(fst, Side::Lower, setting),
        Unary::Invert => Ok(fst.inverted()),
        Unary::Reverse => algebra.reverse(fst),
        Unary::EliminateFlags => algebra.eliminate_flags(fst, None, setting.table, setting.dialect),
    }
}

/// foma forgets the symbols of the other side, so that they no longer cut the input.
fn projection(fst: &Fst, side: Side, setting: &Setting) -> Outcome {
    let projected = setting.algebra.project(fst, side)?;
    if setting.dialect != Dialect::Foma || projected.has_wildcards() {
        return Ok(projected);
    }
    let used = projected.used_symbols();
    Ok(projected.with_alphabet(used))
}

/// A merge also has class symbols, and the members of each as further inputs.
fn binary(op: Binary, inputs: &[&Fst], symbols: &[Symbol], algebra: Algebra) -> Outcome {
    let classes = || symbols.iter().copied().zip(inputs[2..].iter().copied()).collect::<Vec<_>>();
    let (left, right) = (inputs[0], inputs[1]);
    match op {
        Binary::Concat => algebra.concat(inputs),
        Binary::Union => algebra.union(inputs),
        Binary::Intersect => algebra.intersect(left, right),
        Binary::Subtract => algebra.subtract(left, right),
        Binary::MergeLeft => algebra.merge(left, right, &classes()),
        Binary::MergeRight => algebra.merge(right, left, &classes()),
        Binary::Implies => algebra.subtract(&Fst::universal(), &algebra.subtract(left, right)?),
        Binary::Equivalent => {
            let either_alone = algebra.union(&[&algebra.subtract(left, right)?, &algebra.subtract(right, left)?])?;
            algebra.subtract(&Fst::universal(), &either_alone)
        }
        Binary::UpperPriority => algebra.priority_union(left, right, Side::Upper),
        Binary::LowerPriority => algebra.priority_union(left, right, Side::Lower),
        Binary::Compose => algebra.compose(left, right, FlagMode::Matched),
        Binary::ComposeLeniently => algebra.compose_leniently(left, right, FlagMode::Matched),
        Binary::Cross => algebra.cross(left, right),
        Binary::Ignore => algebra.ignore(left, right),
        Binary::IgnoreInside => algebra.ignore_inside(left, right),
        Binary::Shuffle => algebra.shuffle(left, right),
        Binary::Precedes => algebra.precedes(left, right),
        Binary::Follows => algebra.precedes(right, left),
        Binary::LeftQuotient => algebra.left_quotient(left, right),
        Binary::RightQuotient => algebra.right_quotient(left, right),
        Binary::InterleavingQuotient => algebra.interleaving_quotient(left, right),
    }
}

fn rebuild(how: Rebuild, fst: &Fst, algebra: Algebra) -> Outcome {
    match how {
        Rebuild::TwoSidedFlags => algebra.two_sided_flags(fst),
        Rebuild::Sigma => Ok(fst.sigma_net()),
        Rebuild::Labels => algebra.label_net(fst),
        Rebuild::CloseSigma => algebra.without_wildcards(fst),
        Rebuild::Substrings => algebra.substrings(fst),
        Rebuild::AllFinal => algebra.prefixes(fst),
    }
}

fn rules<'a>(shapes: &[RuleShape], inputs: &[&'a Fst]) -> Vec<replace::Rule<'a>> {
    let mut inputs = inputs.iter().copied();
    let mut next = || inputs.next().expect("the shape counts its inputs");
    let mut rules = Vec::new();
    for shape in shapes {
        let mut mappings = Vec::new();
        for &MappingShape { arrow, dotted, marks_up } in &shape.mappings {
            let sides: &[Side] = match arrow.heading {
                Heading::Down => &[Side::Upper],
                Heading::Up => &[Side::Lower],
                Heading::Both => &[Side::Upper, Side::Lower],
            };
            let choice = match arrow.directed {
                None => Choice::Any,
                Some(directed) if directed.longest => Choice::Longest,
                Some(_) => Choice::Shortest,
            };
            let from_right = arrow.directed.is_some_and(|directed| directed.from_right);
            let centre = next().clone();
            let targets = sides.iter().map(|&side| (side, next().clone())).collect();
            let manner = Manner { optional: arrow.optional, choice, from_right, dotted, marks_up };
            mappings.push(replace::Mapping { centre, targets, manner });
        }
        let contexts = (0..shape.contexts).map(|_| (next(), next())).collect();
        rules.push(replace::Rule { mappings, contexts, context_sides: shape.context_sides });
    }
    rules
}
