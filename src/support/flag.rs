//! Flag diacritics such as `@U.Case.Gen@`: how they are spelt and what they do.

/// What a flag does with its feature.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum FlagOp {
    Set,
    SetNegative,
    Clear,
    Require,
    Disallow,
    Unify,
    /// `@E.F.G@` in foma: the features F and G have the same value.
    Equal,
    /// `@D.F.X@` in foma, which also fails after `@N.F.Y@`, since F may then be X.
    DisallowCompatible,
    /// `@E.F.G@` in HFST, which knows no such flag.
    Fail,
}

impl FlagOp {
    pub const ALL: [FlagOp; 9] = [
        FlagOp::Set,
        FlagOp::SetNegative,
        FlagOp::Clear,
        FlagOp::Require,
        FlagOp::Disallow,
        FlagOp::Unify,
        FlagOp::Equal,
        FlagOp::DisallowCompatible,
        FlagOp::Fail,
    ];

    /// The feature's next value, or `None` if the flag blocks the path.
    ///
    /// Values count from 1; `-v` is "anything but v", and 0 is unset. `operand` is the flag's value, or 0 if it has
    /// none; for `Equal` it is the current value of the other feature.
    #[inline]
    pub fn apply(self, current: i32, operand: i32) -> Option<i32> {
        let may_be_operand = current == operand || (current < 0 && current != operand.wrapping_neg());
        let passes = match self {
            FlagOp::Set => return Some(operand),
            FlagOp::SetNegative => return Some(operand.wrapping_neg()),
            FlagOp::Clear => return Some(0),
            FlagOp::Unify => return (current == 0 || may_be_operand).then_some(operand),
            FlagOp::Require if operand == 0 => current != 0,
            FlagOp::Disallow | FlagOp::DisallowCompatible if operand == 0 => current == 0,
            FlagOp::Require | FlagOp::Equal => current == operand,
            FlagOp::Disallow => current != operand,
            FlagOp::DisallowCompatible => !may_be_operand,
            FlagOp::Fail => false,
        };
        passes.then_some(current)
    }
}

#[cfg(feature = "compiler")]
pub use spelling::Flag;

#[cfg(feature = "compiler")]
mod spelling {
    use super::FlagOp;
    use crate::Dialect;

    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct Flag<'a> {
        letter: u8,
        pub feature: &'a str,
        pub value: Option<&'a str>,
    }

    impl<'a> Flag<'a> {
        pub fn parse(name: &'a str) -> Option<Flag<'a>> {
            let inside = name.strip_prefix('@')?.strip_suffix('@')?;
            let &[letter, b'.', ..] = inside.as_bytes() else { return None };
            let (feature, value) = match inside[2..].split_once('.') {
                Some((feature, value)) => (feature, Some(value)),
                None => (&inside[2..], None),
            };
            let is_whole = match letter {
                b'P' | b'N' | b'U' | b'E' => value.is_some(),
                b'R' | b'D' | b'C' => true,
                _ => false,
            };
            let is_flag = is_whole && !feature.is_empty() && value != Some("") && !inside.contains('@');
            is_flag.then_some(Flag { letter, feature, value })
        }

        pub fn op(&self, dialect: Dialect) -> FlagOp {
            match (self.letter, dialect) {
                (b'P', _) => FlagOp::Set,
                (b'N', _) => FlagOp::SetNegative,
                (b'C', _) => FlagOp::Clear,
                (b'R', _) => FlagOp::Require,
                (b'U', _) => FlagOp::Unify,
                (b'D', Dialect::Foma) => FlagOp::DisallowCompatible,
                (b'D', _) => FlagOp::Disallow,
                (_, Dialect::Foma) => FlagOp::Equal,
                _ => FlagOp::Fail,
            }
        }
    }
}
