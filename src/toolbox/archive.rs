//! A file of transducers as a whole: its bytes, its text, its parts and their properties.

use crate::automaton::{Algebra, Outcome};
use crate::interop::att::{self, Weights};
use crate::interop::hfst::{self, Backend, Stored};
use crate::interop::{dot, prolog};

pub fn bytes_for(all: &[Stored]) -> Outcome<Vec<u8>> {
    let mut bytes = Vec::new();
    all.iter().try_for_each(|stored| hfst::write(stored, &mut bytes))?;
    Ok(bytes)
}

/// The bytes with another back end. A bare file lacks HFST's own headers.
pub fn converted(all: Vec<Stored>, backend: Backend, is_bare: bool, algebra: Algebra) -> Outcome<Vec<u8>> {
    let write = if is_bare { hfst::write_bare } else { hfst::write };
    let mut bytes = Vec::new();
    for mut stored in all {
        // Lookup is much faster without ε arcs and repeated choices.
        if backend.is_optimized() {
            stored.transducer.fst = algebra.deterministic_if_cheap(stored.transducer.fst);
        }
        write(&Stored { backend, ..stored }, &mut bytes)?;
    }
    Ok(bytes)
}

#[derive(Clone, Copy, PartialEq)]
pub enum TextFormat {
    Att,
    Dot,
    Prolog,
}

/// Unless `has_weights` says otherwise, AT&T text has weights if the back end does.
pub fn text_of(all: Vec<Stored>, format: TextFormat, has_weights: Option<bool>) -> String {
    let text = |Stored { transducer, backend, .. }| match format {
        TextFormat::Att => {
            let weights = if has_weights.unwrap_or(backend.is_weighted()) { Weights::Fixed } else { Weights::None };
            att::write_with(&att::fit_for_lt_comp(transducer), weights)
        }
        TextFormat::Dot => dot::write(&transducer),
        TextFormat::Prolog => prolog::write(&transducer),
    };
    all.into_iter().map(text).collect::<Vec<_>>().join(if format == TextFormat::Att { "--\n" } else { "\n" })
}

/// Which transducers of a file are kept.
#[derive(Clone, Copy)]
pub enum Part {
    First(usize),
    AllButLast(usize),
    Last(usize),
    AllButFirst(usize),
}

impl Part {
    pub fn of(self, all: &[Stored]) -> &[Stored] {
        match self {
            Part::First(count) => &all[..count.min(all.len())],
            Part::AllButLast(count) => &all[..all.len().saturating_sub(count)],
            Part::Last(count) => &all[all.len().saturating_sub(count)..],
            Part::AllButFirst(count) => &all[count.min(all.len())..],
        }
    }
}

/// All but these two may be set.
pub fn is_fixed_property(name: &str) -> bool {
    matches!(name, "type" | "version")
}

pub fn set_property(stored: &mut Stored, name: &str, value: String) {
    stored.properties.retain(|(own, _)| own != name);
    match name {
        "name" => stored.transducer.name = value,
        _ => stored.properties.push((name.to_owned(), value)),
    }
}

/// The value of one property, or all of them if `wanted` is empty.
pub fn properties(stored: &Stored, wanted: &str) -> String {
    let mut properties = vec![("name", &*stored.transducer.name), ("type", stored.backend.name()), ("version", "3.3")];
    properties.extend(stored.properties.iter().map(|(name, value)| (&**name, &**value)));
    properties.sort_unstable();
    if wanted.is_empty() {
        return properties.iter().flat_map(|&(name, value)| [name, ": ", value, "\n"]).collect();
    }
    format!("{}\n", properties.iter().find(|(name, _)| *name == wanted).map_or("", |(_, value)| value))
}
