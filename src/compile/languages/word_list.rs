//! A list with a word on each line, into the plan.

use crate::compile::entries::{Entries, Link};
use crate::compile::lowering::{Input, Lowering};
use crate::diagnostic::Reported;
use crate::plan::NodeId;
use crate::syntax::table;

pub fn lower(lowering: &mut Lowering, input: &Input) -> Reported<Vec<NodeId>> {
    let mut list = Entries::new(lowering);
    for word in table::words(input.lines) {
        let letters = lowering.plan.symbols.letters(word);
        list.add_pair(&letters, &letters, Link::word(0.0, Some(input.source().span(word))));
    }
    Ok(list.finish_list(lowering, "words", input))
}
