//! Context restriction, `A => L _ R`, as a generalised restriction (Yli-Jyrä and Koskenniemi 2004).
//!
//! A mark stands for the occurrence in question. The marked strings that fit no context are the violations.
//! Removing the mark takes a subset construction, which can be exponential in the contexts.

use crate::automaton::{Algebra, Arc, Fst, FstBuilder, Outcome, Side, Symbol};

impl Algebra {
    /// `wildcards_match_edge` says whether `?` in a context may be the edge of the word, as in HFST.
    pub fn restrict(self, centre: &Fst, contexts: &[(&Fst, &Fst)], wildcards_match_edge: bool) -> Outcome {
        let algebra = self.matching_flags(true);
        let (edge, mark) = (Fst::string(&[Symbol::BOUNDARY]), Fst::string(&[Symbol::MARK]));
        let anything = Fst::any_sequence_of(&[Symbol::IDENTITY, Symbol::BOUNDARY]);
        let context = |fst: &Fst| {
            let language = algebra.language(fst, Side::Upper)?;
            Ok(if wildcards_match_edge { with_edge_as_wildcard(language) } else { language })
        };
        let mut misplaced = algebra.concat(&[&edge, &Fst::universal(), &mark, &Fst::universal(), &edge])?;
        for (left, right) in contexts {
            let allowed = algebra.concat(&[&anything, &context(left)?, &mark, &context(right)?, &anything])?;
            misplaced = algebra.subtract(&misplaced, &allowed)?;
        }
        let misplaced = algebra.substitute_symbol(&misplaced, Symbol::BOUNDARY, &[Symbol::EPSILON])?;
        let centre = algebra.language(centre, Side::Upper)?;
        algebra.complement(&algebra.substitute_network(&misplaced, Symbol::MARK, &centre)?)
    }

    /// In a context that names the edge of the word, HFST lets a wildcard match it too.
    pub fn edge_among_wildcards(self, context: &Fst) -> Outcome {
        let has_edge = context.all_arcs().iter().any(|arc| arc.upper == Symbol::BOUNDARY);
        if !has_edge || !context.has_wildcards() {
            return Ok(context.clone());
        }
        self.optimize(with_edge_beside_wildcards(context))
    }
}

fn with_edge_as_wildcard(language: Fst) -> Fst {
    if language.all_arcs().iter().any(|arc| arc.upper == Symbol::BOUNDARY) {
        return language;
    }
    with_edge_beside_wildcards(&language)
}

fn with_edge_beside_wildcards(language: &Fst) -> Fst {
    let mut result = FstBuilder::new(language.alphabet().clone());
    for state in language.states() {
        result.extend(language.arcs(state).iter().copied());
        result
            .extend(language.step(state, Symbol::IDENTITY).map(|to| Arc::new(Symbol::BOUNDARY, Symbol::BOUNDARY, to)));
        result.end_state(language.final_weight(state));
    }
    result.finish()
}
