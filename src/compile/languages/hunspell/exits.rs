//! The two ends of a word, or of a part of a compound, which flag diacritics tie together.
//!
//! All prefixes lead to the same stems, and set the feature `PREFIX`. All earlier parts of a compound lead back to the
//! start, and set `PLACE`. The exit after a stem and its suffixes tests both.

use super::uses::{Place, Role, Use};

/// So that a word is first taken for itself, then for an inflected one, and last for a compound.
pub const SUFFIX_WEIGHT: f32 = 0.5;
const PREFIX_WEIGHT: f32 = 1.0;
const JOINT_WEIGHT: f32 = 2.0;

/// One way through an exit.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Way {
    /// The number of a group of prefixes.
    pub prefix: Option<u32>,
    pub place: Use,
}

pub fn prefix_flag(operation: char, group: u32, role: Role) -> String {
    let role = if role == Role::Last { "" } else { "e" };
    format!("@{operation}.PREFIX.{group}{role}@")
}

fn place_flag(operation: char, place: Place) -> String {
    match place {
        Place::Start => "@D.PLACE@".to_owned(),
        Place::After(parts) => format!("@{operation}.PLACE.{parts}@"),
        Place::InRule(rule, step) => format!("@{operation}.PLACE.{rule}r{step}@"),
    }
}

impl Way {
    /// A test for any value comes before that for one, so that most words pass over all such ways at once.
    pub fn flags(self, role: Role, has_prefixes: bool, has_compounds: bool) -> Vec<String> {
        let mut flags = Vec::new();
        match self.prefix {
            Some(group) => flags.extend(["@R.PREFIX@".to_owned(), prefix_flag('R', group, role)]),
            None if has_prefixes => flags.push("@D.PREFIX@".to_owned()),
            None => {}
        }
        if matches!(self.place.from, Place::InRule(..)) {
            flags.push("@R.PLACE@".to_owned());
        }
        if has_compounds {
            flags.push(place_flag('R', self.place.from));
        }
        if let Some(to) = self.place.to {
            flags.extend(self.prefix.map(|_| "@C.PREFIX@".to_owned()));
            flags.push(place_flag('P', to));
        }
        flags
    }

    pub fn weight(self) -> f32 {
        self.prefix.map_or(0.0, |_| PREFIX_WEIGHT) + self.place.to.map_or(0.0, |_| JOINT_WEIGHT)
    }
}
