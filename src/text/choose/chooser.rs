//! What every way of choosing among readings has in common.

use crate::text::cohort::Cohort;
use crate::text::words::WordTable;

/// What the choice is wanted for.
#[derive(Clone, Copy, PartialEq)]
pub enum Goal {
    /// A choice that changes no lemma may be spared.
    Lemmas,
    Tags,
}

/// Narrows or orders cohorts. It takes them as it finds them, so one chooser can follow another.
pub trait Chooser: Send + Sync {
    /// `cohorts` are whole sentences, and have been read. The table is the same from call to call.
    fn choose(&mut self, table: &WordTable, cohorts: &mut [Cohort], goal: Goal);
}
