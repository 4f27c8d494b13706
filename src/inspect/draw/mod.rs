//! Pictures of small automata, without Graphviz.
//!
//! `graph` turns an automaton into named states and labelled edges, `layout` places them, and `svg` writes them.

mod graph;
mod layout;
pub(super) mod svg;

pub use graph::{Edge, Graph, State};
pub use svg::{escape, svg};

use crate::Model;

impl Model {
    /// A drawing, for the Python package to show in a notebook. `None` if it would be too large to read.
    #[doc(hidden)]
    pub fn small_drawing(&self) -> Option<String> {
        const MAX_STATES: usize = 60;
        const MAX_ARCS: usize = 400;
        if self.states() > MAX_STATES || self.arcs() > MAX_ARCS {
            return None;
        }
        Some(svg(&Graph::of(&self.transducer().ok()?)))
    }
}
