//! A table of lemmas, forms and tags, as UniMorph has them, into the plan.

use crate::compile::entries::{Entries, Link};
use crate::compile::lowering::{Input, Lowering};
use crate::diagnostic::Reported;
use crate::plan::NodeId;
use crate::syntax::table;

pub fn lower(lowering: &mut Lowering, input: &Input) -> Reported<Vec<NodeId>> {
    let mut list = Entries::new(lowering);
    for row in table::rows(input.source()) {
        let Some(row) = lowering.reports.recover(row) else { continue };
        let symbols = &mut lowering.plan.symbols;
        let mut upper = symbols.letters(&row.lemma);
        upper.extend(row.tags.iter().map(|tag| symbols.intern(&format!("+{tag}"))));
        let lower = symbols.letters(&row.form);
        list.add_pair(&upper, &lower, Link::word(row.weight, Some(input.source().span(row.line))));
    }
    Ok(list.finish_list(lowering, "table", input))
}
