//! foma's own functions. Most are rare, and some make new symbols, so they are worked out at once and not planned.

use crate::automaton::{Fst, Outcome, Side, Symbol};
use crate::calculus::LoopsAt;
use crate::compile::lowering::Lowering;
use crate::diagnostic::{Report, Reported, Span};
use crate::operators::Rebuild;
use crate::plan::{Keep, NodeId, Op, Plan};

pub fn built_in(lowering: &mut Lowering, name: &str, arguments: &[NodeId], span: Span) -> Reported<NodeId> {
    let plan = &mut lowering.plan;
    let planned = match (name, arguments.len()) {
        ("_eq", 3) => Some(Op::EqualParts),
        ("_allfinal", 1) => Some(Op::Rebuild(Rebuild::AllFinal)),
        ("_close", 1) => Some(Op::Rebuild(Rebuild::CloseSigma)),
        _ => None,
    };
    if let Some(op) = planned {
        return Ok(plan.add(op, arguments.to_vec(), span));
    }
    let values = plan.evaluate(arguments, Keep::Definitions)?;
    let values: Vec<&Fst> = values.iter().map(|value| &**value).collect();
    let unknown =
        || Report::error(span, format!("there is no function `{name}` that takes these {} arguments", values.len()));
    let result = apply(plan, name, &values).ok_or_else(unknown)?.map_err(|_| plan.too_large(span))?;
    Ok(plan.given(result, span))
}

fn apply(plan: &mut Plan, name: &str, arguments: &[&Fst]) -> Option<Outcome> {
    let algebra = plan.algebra;
    let truth = |holds: bool| if holds { Fst::epsilon() } else { Fst::empty() };
    let only_arc = |fst: &Fst| if let [arc] = fst.all_arcs() { Some(*arc) } else { None };
    let mut numeral = |number: usize| plan.symbols.intern(&format!("{number:012}"));
    Some(match (name, arguments) {
        ("_isidentity", [fst]) => Ok(truth(fst.is_identity())),
        ("_isfunctional", [fst]) => algebra.is_functional(fst).map(truth),
        ("_isunambiguous", [fst]) => algebra.is_unambiguous(fst).map(truth),
        ("_notid", [fst]) => algebra.changed_words(fst),
        ("_ambdom", [fst]) => algebra.ambiguous_words(fst),
        ("_ambpart", [fst]) => {
            algebra.ambiguous_words(fst).and_then(|words| algebra.limited_to(fst, &words, Side::Upper))
        }
        ("_unambpart", [fst]) => {
            let others = algebra.ambiguous_words(fst).and_then(|words| algebra.complement(&words));
            others.and_then(|words| algebra.limited_to(fst, &words, Side::Upper))
        }
        ("_loweruniq", [fst]) => Ok(fst.with_numbered_arcs(numeral)),
        ("_loweruniqeps", [fst]) => {
            Ok(fst.with_numbered_arcs(|number| number.checked_sub(1).map_or(Symbol::EPSILON, &mut numeral)))
        }
        ("_lm", [fst]) => Ok(fst.letter_machine(&mut plan.symbols)),
        ("_flatten", [fst, epsilon]) => Ok(fst.flattened(only_arc(epsilon)?.upper)),
        ("_sublabel", [fst, symbol, new]) => algebra.substitute_network(fst, only_arc(symbol)?.upper, new),
        ("_marktail", [fst, mark]) => algebra.mark_tail(fst, mark),
        ("_addloop", [fst, labels]) => algebra.add_loops(fst, labels, LoopsAt::All),
        ("_addfinalloop", [fst, labels]) => algebra.add_loops(fst, labels, LoopsAt::Final),
        ("_addnonfinalloop", [fst, labels]) => algebra.add_loops(fst, labels, LoopsAt::NotFinal),
        ("_addsink", [fst]) => Ok(fst.with_final_sink()),
        ("_leftrewr", [context, pair]) => algebra.rewrite_after(context, only_arc(pair)?),
        _ => return None,
    })
}
