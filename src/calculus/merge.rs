//! Merging, for root-and-pattern morphology (Beesley and Karttunen 2000): the symbols of a filler take the places that
//! a template keeps for their classes. It is a product, in O(m₁ m₂) before determinisation.

use crate::automaton::{Algebra, Arc, Fst, FstBuilder, Outcome, PairTable, Side, Symbol};

/// A class symbol, and an automaton with an arc for each of its members.
pub type Class<'a> = (Symbol, &'a Fst);

#[derive(Clone, Copy, PartialEq)]
enum Places {
    AllFilled,
    MayStayOpen,
}

impl Algebra {
    /// A place stays open only where the filler cannot go on, and only in templates that it cannot fill whole.
    pub fn merge(self, template: &Fst, filler: &Fst, classes: &[Class]) -> Outcome {
        let whole = self.fill(template, filler, classes, Places::AllFilled)?;
        let partial = self.fill(template, filler, classes, Places::MayStayOpen)?;
        self.project(&self.priority_union(&whole, &partial, Side::Upper)?, Side::Lower)
    }

    /// Pairs each template with its filled forms.
    fn fill(self, template: &Fst, filler: &Fst, classes: &[Class], places: Places) -> Outcome {
        let (template, filler, alphabet) = self.harmonize(template, filler)?;
        let used = filler.used_symbols();
        let is_fed = |members: &Fst| used.symbols().iter().any(|&symbol| members.step(0, symbol).is_some());
        let fed: Vec<&Class> = classes.iter().filter(|(_, members)| is_fed(members)).collect();
        let mut states = PairTable::new(template.state_count(), 0);
        let mut product = FstBuilder::new(alphabet);
        while let Some((p, q)) = states.get(product.current_state()) {
            for place in template.arcs(p) {
                let members = fed.iter().find(|(class, _)| *class == place.lower).map(|(_, members)| members);
                let fits = |arc: &&Arc| members.is_some_and(|members| members.step(0, arc.lower).is_some());
                let mut fitting = filler.arcs(q).iter().filter(fits).peekable();
                if members.is_none() || (places == Places::MayStayOpen && fitting.peek().is_none()) {
                    product.push(place.to(states.number(place.target, q)));
                }
                for arc in fitting {
                    let filled = Arc { lower: arc.lower, ..place.plus(arc.weight) };
                    product.push(filled.to(states.number(place.target, arc.target)));
                }
            }
            product.end_state(template.final_weight(p) + filler.final_weight(q));
            self.allow(product.bytes() + states.bytes())?;
        }
        self.optimize(product.finish())
    }
}
