//! A path as `hfst-fst2strings` prints it.

use std::fmt::Write as _;

use crate::automaton::{Arc, Path, Side, Symbol, SymbolTable};

pub struct PathStyle {
    pub epsilon: String,
    pub has_weights: bool,
    pub has_flags: bool,
    pub has_pairs: bool,
    pub has_spaces: bool,
}

impl PathStyle {
    pub fn line(&self, path: &Path, symbols: &SymbolTable, text: &mut String) {
        let name = |symbol: Symbol| match symbol {
            Symbol::EPSILON => &*self.epsilon,
            _ if symbol.is_flag() && !self.has_flags => "",
            _ => symbols.name(symbol),
        };
        let is_shown = |arc: &&Arc| self.has_flags || !arc.upper.is_flag() || arc.upper != arc.lower;
        let separator = if self.has_spaces { " " } else { "" };
        if self.has_pairs {
            let pair = |arc: &Arc| {
                if arc.upper == arc.lower {
                    name(arc.upper).to_owned()
                } else {
                    [name(arc.upper), name(arc.lower)].join(":")
                }
            };
            *text += &path.arcs.iter().filter(is_shown).map(pair).collect::<Vec<_>>().join(separator);
        } else {
            let side = |side| {
                path.arcs.iter().filter(is_shown).map(|arc| name(arc.on(side))).collect::<Vec<_>>().join(separator)
            };
            *text += &side(Side::Upper);
            if path.arcs.iter().any(|arc| arc.upper != arc.lower) {
                text.extend([separator, ":", separator, &side(Side::Lower)]);
            }
        }
        let _ = if self.has_weights { writeln!(text, "\t{}", path.weight) } else { writeln!(text) };
    }
}
