//! `compile-replace` (Beesley and Karttunen 2000): what stands between `^[` and `^]` on one side is read as a regular
//! expression, and replaced by its language.

use std::path::PathBuf;

use crate::automaton::{Alphabet, Arc, Fst, Nfa, Side, StateId, Symbol};
use crate::compile::expression;
use crate::compile::lowering::Lowering;
use crate::diagnostic::{Report, Reported, Span};
use crate::operators::Binary;
use crate::plan::{Keep, NodeId};
use crate::syntax::regex::Parser;
use crate::syntax::script::Way;

/// A path from `^[` to `^]`.
struct Stretch {
    source: StateId,
    arcs: Vec<Arc>,
}

pub fn lower(lowering: &mut Lowering, top: NodeId, way: Way, span: Span) -> Reported<NodeId> {
    let side = if way == Way::Up { Side::Upper } else { Side::Lower };
    let fst = lowering.plan.value_of(top, Keep::Definitions)?;
    let open = lowering.plan.symbols.intern("^[");
    let close = lowering.plan.symbols.intern("^]");
    let stretches = stretches(lowering, &fst, side, (open, close), span)?;
    let nodes =
        stretches.iter().map(|stretch| compile_stretch(lowering, stretch, side, span)).collect::<Reported<Vec<_>>>()?;
    let compiled = lowering.plan.evaluate(&nodes, Keep::Definitions)?;

    let alphabet = Alphabet::of_all(compiled.iter().map(|part| &**part).chain([&*fst]));
    let plan = &lowering.plan;
    let widen = |part| plan.algebra.widen(part, &alphabet).map_err(|_| plan.too_large(span));
    let outer = widen(&fst)?;
    let mut nfa = Nfa::default();
    for _ in 1..outer.state_count() {
        nfa.add_state();
    }
    for state in outer.states() {
        nfa.set_final(state, outer.final_weight(state));
        outer.arcs(state).iter().filter(|arc| arc.on(side) != open).for_each(|&arc| nfa.add_arc(state, arc));
    }
    for (stretch, part) in stretches.iter().zip(&compiled) {
        nfa.splice(stretch.source, &*widen(part)?, stretch.arcs[stretch.arcs.len() - 1].target);
    }
    Ok(lowering.plan.given(nfa.finish(alphabet.clone()), span))
}

fn stretches(
    lowering: &Lowering,
    fst: &Fst,
    side: Side,
    (open, close): (Symbol, Symbol),
    span: Span,
) -> Reported<Vec<Stretch>> {
    let openings = |source| {
        fst.arcs(source).iter().filter(|arc| arc.on(side) == open).map(move |&arc| Stretch { source, arcs: vec![arc] })
    };
    let mut pending: Vec<Stretch> = fst.states().flat_map(openings).collect();
    let mut closed = Vec::new();
    let mut bytes = 0;
    while let Some(Stretch { source, arcs }) = pending.pop() {
        let state = arcs[arcs.len() - 1].target;
        if fst.is_final(state) || arcs.len() > fst.state_count() {
            return Err(Report::error(span, "a `^[` is never closed, or has infinitely many expressions after it"));
        }
        for &arc in fst.arcs(state) {
            let longer = Stretch { source, arcs: [&arcs[..], &[arc]].concat() };
            bytes += size_of_val(&longer.arcs[..]);
            if arc.on(side) == close { closed.push(longer) } else { pending.push(longer) }
        }
        lowering.plan.algebra.allow(bytes).map_err(|_| lowering.plan.too_large(span))?;
    }
    Ok(closed)
}

fn compile_stretch(lowering: &mut Lowering, stretch: &Stretch, side: Side, span: Span) -> Reported<NodeId> {
    let inside = &stretch.arcs[1..stretch.arcs.len() - 1];
    let names: Vec<&str> = inside.iter().map(|arc| lowering.plan.symbols.name(arc.on(side))).collect();
    let written = names.join(if lowering.variables.is_on("retokenize") { "" } else { " " });
    let text = lowering.add_text(PathBuf::from("(between ^[ and ^])"), written.into());
    let parsed = lowering.parse(|context| Parser::new(text.source(), &text.content, context).open_statement());
    let (expr, _) = parsed.map_err(|report| report.see(span, "compiled by this command"))?;
    let language = expression::lower(lowering, &expr);
    let other: Vec<Symbol> = stretch.arcs.iter().map(|arc| arc.on(side.other())).collect();
    let other = lowering.plan.string(&other, span);
    let sides = if side == Side::Upper { vec![language, other] } else { vec![other, language] };
    let pair = lowering.plan.chain(Binary::Cross, sides, span);
    Ok(lowering.plan.weighted(pair, stretch.arcs.iter().map(|arc| arc.weight).sum::<f32>() + 0.0, span))
}
