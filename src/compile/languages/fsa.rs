//! A transition table into the plan.

use crate::compile::lowering::{Input, Lowering};
use crate::compile::origins::{Form, OwnStates, Production};
use crate::diagnostic::Reported;
use crate::plan::{NodeId, Op};
use crate::syntax::fsa;

pub fn lower(lowering: &mut Lowering, input: &Input) -> Reported<Vec<NodeId>> {
    let table = fsa::parse(input.source())?;
    let (plan, span) = (&mut lowering.plan, input.text.start());
    let mut own = OwnStates { form: Form::Table, names: Vec::new(), starts: Vec::new(), productions: Vec::new() };
    for (head, row) in table.rows.iter().enumerate() {
        own.names.push(row.name.to_owned());
        own.starts.extend(row.is_start.then_some(head));
        own.productions.extend(row.is_final.then(|| Production { head, symbols: Vec::new(), next: None }));
        for (name, targets) in table.symbols.iter().zip(&row.targets) {
            let symbols = Vec::from_iter((!name.is_empty()).then(|| plan.symbols.intern(name)));
            own.productions.extend(targets.iter().map(|&next| Production {
                head,
                symbols: symbols.clone(),
                next: Some(next),
            }));
        }
    }
    let (entry, exit) = (table.rows.len() as u32, table.rows.len() as u32 + 1);
    let mut edges: Vec<_> = own.starts.iter().map(|&start| (entry, start as u32)).collect();
    let mut labels = vec![plan.epsilon(span); edges.len()];
    for production in &own.productions {
        edges.push((production.head as u32, production.next.map_or(exit, |next| next as u32)));
        labels.push(plan.string(&production.symbols, span));
    }
    let node = plan.add(Op::Network(edges, entry, exit), labels, span);
    lowering.origins.states.insert(node, own);
    Ok(vec![node])
}
