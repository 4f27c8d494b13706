//! Prolog text into the plan.

use crate::compile::lowering::{Input, Lowering};
use crate::diagnostic::Reported;
use crate::interop::prolog;
use crate::plan::NodeId;

pub fn lower(lowering: &mut Lowering, input: &Input) -> Reported<Vec<NodeId>> {
    let transducers = prolog::read(input.source(), lowering.dialect())?;
    Ok(transducers.iter().map(|transducer| lowering.plan.import(transducer, input.text.start())).collect())
}
