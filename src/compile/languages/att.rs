//! AT&T text into the plan.

use crate::compile::lowering::{Input, Lowering};
use crate::diagnostic::Reported;
use crate::interop::att;
use crate::plan::NodeId;

pub fn lower(lowering: &mut Lowering, input: &Input) -> Reported<Vec<NodeId>> {
    let transducers = att::read(input.source(), lowering.dialect(), lowering.variables.get("att-epsilon"))?;
    Ok(transducers.iter().map(|transducer| lowering.plan.import(transducer, input.text.start())).collect())
}
