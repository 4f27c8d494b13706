//! `compile-replace` (Beesley and Karttunen 2000): what stands between `^[` and `^]` on one side is read as a regular
//! expression, and replaced by its language.

use std::path::PathBuf;

use crate::automaton::{Alphabet, Arc, Fst, Nfa, Side, StateId, Symbol};
use crate::compile::plan::NodeId;
use crate::compile::{Session, too_large};
use crate::diagnostic::{Report, Reported, Span};
use crate::syntax::regex::{Binary, Parser};
use crate::syntax::script::Way;

/// A path from `^[` to `^]`.
struct Stretch {
    source: StateId,
    arcs: Vec<Arc>,
}

impl Session<'_> {
    pub(super) fn compile_replace(&mut self, way: Way, span: Span) -> Reported<()> {
        let side = if way == Way::Up { Side::Upper } else { Side::Lower };
        let top = self.pop(span)?;
        let fst = self.evaluate(&[top], true)?.remove(0);
        let (open, close) = (self.plan.symbols.intern("^["), self.plan.symbols.intern("^]"));
        let stretches = self.stretches(&fst, side, (open, close), span)?;
        let nodes =
            stretches.iter().map(|stretch| self.compile_stretch(stretch, side, span)).collect::<Reported<Vec<_>>>()?;
        let compiled = self.evaluate(&nodes, true)?;

        let alphabet = Alphabet::of_all(compiled.iter().map(|part| &**part).chain([&*fst]));
        let algebra = self.algebra;
        let widen = |part| algebra.widen(part, &alphabet).map_err(|_| too_large(span, algebra));
        let (outer, mut nfa) = (widen(&fst)?, Nfa::default());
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
        self.script.stack.push(self.plan.given(nfa.finish(alphabet.clone()), span));
        Ok(())
    }

    fn stretches(&self, fst: &Fst, side: Side, (open, close): (Symbol, Symbol), span: Span) -> Reported<Vec<Stretch>> {
        let openings = |source| {
            fst.arcs(source)
                .iter()
                .filter(|arc| arc.on(side) == open)
                .map(move |&arc| Stretch { source, arcs: vec![arc] })
        };
        let mut pending: Vec<Stretch> = fst.states().flat_map(openings).collect();
        let (mut closed, mut bytes) = (Vec::new(), 0);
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
            self.algebra.allow(bytes).map_err(|_| too_large(span, self.algebra))?;
        }
        Ok(closed)
    }

    fn compile_stretch(&mut self, stretch: &Stretch, side: Side, span: Span) -> Reported<NodeId> {
        let inside = &stretch.arcs[1..stretch.arcs.len() - 1];
        let names: Vec<&str> = inside.iter().map(|arc| self.plan.symbols.name(arc.on(side))).collect();
        let written = names.join(if self.script.variable("retokenize") == "ON" { "" } else { " " });
        let text = self.add_text(PathBuf::from("(between ^[ and ^])"), written.into());
        let parsed = self.parse(|context| Parser::new(text.source(), &text.content, context).statement(true));
        let (expr, _) = parsed.map_err(|report| report.see(span, "compiled by this command"))?;
        let language = self.regex(&expr);
        let is_delimiter = |symbol: &Symbol| matches!(self.plan.symbols.name(*symbol), "^[" | "^]");
        let other: Vec<Symbol> =
            stretch.arcs.iter().map(|arc| arc.on(side.other())).filter(|symbol| !is_delimiter(symbol)).collect();
        let other = self.plan.string(&other, span);
        let pair = self.plan.chain(
            Binary::Cross,
            if side == Side::Upper { vec![language, other] } else { vec![other, language] },
            span,
        );
        Ok(self.plan.weighted(pair, stretch.arcs.iter().map(|arc| arc.weight).sum::<f32>() + 0.0, span))
    }
}
