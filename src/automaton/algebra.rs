//! The settings under which operations run.

use super::Fst;
use crate::Error;

/// An intermediate automaton outgrew `Algebra::max_bytes`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TooLarge;

impl From<TooLarge> for Error {
    fn from(_: TooLarge) -> Error {
        Error::TooLarge
    }
}

pub type Outcome<T = Fst> = Result<T, TooLarge>;

/// The operations on transducers. Each takes minimal operands and gives a minimal result.
#[derive(Clone, Copy, Debug)]
pub struct Algebra {
    /// The most that one automaton and the tables that build it may take.
    pub max_bytes: usize,
    /// Whether one operand's `?` covers the flag diacritics of another, as in foma.
    pub wildcards_match_flags: bool,
    /// Whether a result is left as it was built, if determinising would make it many times as large. It is then no
    /// operand for intersection or subtraction, and no model can be made of it.
    pub is_thrifty: bool,
}

impl Default for Algebra {
    fn default() -> Self {
        Algebra { max_bytes: 2 << 30, wildcards_match_flags: true, is_thrifty: false }
    }
}

impl Algebra {
    /// Arcs are numbered with 32 bits.
    const ADDRESSABLE_BYTES: u64 = 32 << 30;

    #[inline]
    pub fn allow(self, bytes: usize) -> Outcome<()> {
        if bytes > self.max_bytes || bytes as u64 > Self::ADDRESSABLE_BYTES { Err(TooLarge) } else { Ok(()) }
    }

    pub fn matching_flags(self, wildcards_match_flags: bool) -> Algebra {
        Algebra { wildcards_match_flags, ..self }
    }

    pub fn thrifty(self) -> Algebra {
        Algebra { is_thrifty: true, ..self }
    }

    /// The minimal deterministic form of any transducer.
    pub fn optimize(self, fst: Fst) -> Outcome {
        if self.is_thrifty {
            let (Ok(result) | Err(result)) = self.try_determinize(fst).map(Fst::minimized);
            return Ok(result);
        }
        let trim = fst.trimmed();
        let deterministic = self.determinize(trim)?;
        Ok(deterministic.minimized())
    }

    /// Less work than `optimize`, and enough for an operand.
    pub fn deterministic(self, fst: Fst) -> Outcome {
        self.determinize(fst.trimmed())
    }

    /// The same, unless that would make it many times as large. Composition can do without.
    pub fn deterministic_if_cheap(self, fst: Fst) -> Fst {
        let (Ok(result) | Err(result)) = self.try_determinize(fst);
        result
    }

    /// The error is the transducer without its useless states.
    fn try_determinize(self, fst: Fst) -> Result<Fst, Fst> {
        let growth = if self.is_thrifty { 3 } else { 8 };
        let trim = fst.trimmed();
        if trim.is_deterministic() {
            return Ok(trim);
        }
        let budget = Algebra { max_bytes: self.max_bytes.min(growth * trim.bytes() + (1 << 20)), ..self };
        budget.determinize(trim.clone()).map_err(|_| trim)
    }
}
