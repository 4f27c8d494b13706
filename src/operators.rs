//! The operators of the regular calculus, by name. The parsers put them in their trees, and the plan carries them out.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Unary {
    Repeat(usize, Option<usize>),
    Complement,
    TermComplement,
    Contains,
    /// With the bits of the weight of each occurrence.
    ContainsWeighted(u32),
    ContainsOne,
    ContainsAtMostOne,
    Upper,
    Lower,
    Invert,
    Reverse,
    EliminateFlags,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Binary {
    Concat,
    Union,
    Intersect,
    Subtract,
    /// The left operand fills the right one.
    MergeRight,
    MergeLeft,
    Implies,
    Equivalent,
    UpperPriority,
    LowerPriority,
    Compose,
    ComposeLeniently,
    Cross,
    Ignore,
    IgnoreInside,
    Shuffle,
    Precedes,
    Follows,
    LeftQuotient,
    RightQuotient,
    InterleavingQuotient,
}

/// Where an arrow points: `->`, `<-` or `<->`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Heading {
    Down,
    Up,
    Both,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Arrow {
    pub heading: Heading,
    pub optional: bool,
    /// `None` for an arrow that takes every match.
    pub directed: Option<Directed>,
}

/// Which of overlapping matches a directed arrow, such as `@->`, takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Directed {
    pub longest: bool,
    pub from_right: bool,
}

/// Changes to the top network that no regular expression spells.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Rebuild {
    TwoSidedFlags,
    Sigma,
    Labels,
    CloseSigma,
    Substrings,
    AllFinal,
}
