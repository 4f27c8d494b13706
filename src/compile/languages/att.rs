//! AT&T text into the plan.

use crate::compile::lowering::{Input, Lowering};
use crate::diagnostic::{Lint, Report, Reported};
use crate::interop::att;
use crate::plan::NodeId;

const OPENFST_EPSILON: &str = "<eps>";

pub fn lower(lowering: &mut Lowering, input: &Input) -> Reported<Vec<NodeId>> {
    let transducers = att::read(input.source(), lowering.dialect(), lowering.variables.get("att-epsilon"))?;
    if transducers.iter().any(|transducer| transducer.symbols.find(OPENFST_EPSILON).is_some())
        && let Some((_, first)) = input.lines.match_indices(OPENFST_EPSILON).next()
    {
        let message = "`<eps>` is a symbol like any other here, and not the empty string as in OpenFst";
        let warning = Report::warning(Lint::LetterForNothing, input.source().span(first), message);
        lowering.reports.add(warning.help("write `@0@`, or in a script, `set att-epsilon <eps>`"));
    }
    Ok(transducers.iter().map(|transducer| lowering.plan.import(transducer, input.text.start())).collect())
}
