//! Flag diacritics at compile time: eliminating them, and putting them on both sides.
//!
//! Elimination is the product with the values of a feature, one feature after another, so each step multiplies the
//! states by at most the square of that feature's values. Each side is checked by itself.

use indexmap::IndexSet;

use crate::Dialect;
use crate::automaton::{Algebra, Arc, Fst, FstBuilder, Nfa, Outcome, PairTable, Symbol, SymbolTable};
use crate::support::flag::{Flag, FlagOp};
use crate::support::interner::SliceInterner;

/// A flag with its names turned into numbers.
#[derive(Clone, Copy)]
struct Test {
    op: FlagOp,
    feature: usize,
    operand: i32,
}

impl Test {
    fn passes(self, values: &mut [i32]) -> bool {
        let operand = if self.op == FlagOp::Equal { values[self.operand as usize] } else { self.operand };
        self.op.apply(values[self.feature], operand).map(|next| values[self.feature] = next).is_some()
    }
}

/// If both operands have flags, the two with their features renamed to `F_1` and `F_2`, as in HFST, so that neither
/// tests what the other sets.
pub fn flags_set_apart(first: &Fst, second: &Fst, symbols: &mut SymbolTable) -> Option<[Fst; 2]> {
    let flags_of =
        |fst: &Fst| Vec::from_iter(fst.alphabet().symbols().iter().copied().filter(|symbol| symbol.is_flag()));
    if flags_of(first).is_empty() || flags_of(second).is_empty() {
        return None;
    }
    Some([(first, "_1"), (second, "_2")].map(|(fst, suffix)| {
        let mut renamed = symbols.all().to_vec();
        for flag in flags_of(fst) {
            // The feature begins after `@P.`, and ends at a dot or at the last `@`.
            let name = symbols.name(flag);
            let end = name[3..].find('.').map_or(name.len() - 1, |length| 3 + length);
            renamed[flag.index()] = symbols.intern(&[&name[..end], suffix, &name[end..]].concat());
        }
        fst.renamed(|symbol| renamed[symbol.index()])
    }))
}

impl Algebra {
    /// Turns every flag into ε without obeying it.
    pub fn strip_flags(self, fst: &Fst) -> Outcome {
        let plain = |symbol: Symbol| if symbol.is_flag() { Symbol::EPSILON } else { symbol };
        self.optimize(fst.map_arcs(|arc| Some(Arc { upper: plain(arc.upper), lower: plain(arc.lower), ..arc })))
    }

    /// Lets the flags that only `other` has stand anywhere in `fst`.
    pub fn admitting_flags_of(self, fst: &Fst, other: &Fst) -> Outcome {
        let is_new = |symbol: &Symbol| symbol.is_flag() && !fst.alphabet().contains(*symbol);
        let flags: Vec<Symbol> = other.alphabet().symbols().iter().copied().filter(is_new).collect();
        self.matching_flags(false).ignore(fst, &Fst::one_of(&flags))
    }

    /// Eliminates the flags of one feature, or of all.
    pub fn eliminate_flags(self, fst: &Fst, only: Option<&str>, symbols: &SymbolTable, dialect: Dialect) -> Outcome {
        let flag_of = |&symbol| Some((symbol, symbols.flag(symbol)?));
        let mut flags: Vec<(Symbol, Flag)> = fst.alphabet().symbols().iter().filter_map(flag_of).collect();
        flags.sort_by_key(|(symbol, _)| symbols.name(*symbol));
        let mut result = fst.clone();
        while let Some(&(_, first)) = flags.iter().find(|(_, flag)| only.is_none_or(|name| name == flag.feature)) {
            let features = compared_features(first.feature, &flags, dialect);
            let mut values = IndexSet::new();
            let mut tests = vec![None; symbols.all().len()];
            flags.retain(|&(symbol, flag)| {
                let Some(feature) = features.get_index_of(flag.feature) else { return true };
                let op = flag.op(dialect);
                let operand = match flag.value {
                    Some(other) if op == FlagOp::Equal => features.get_index_of(other).unwrap_or(feature),
                    Some(value) => values.insert_full(value).0 + 1,
                    None => 0,
                };
                tests[symbol.index()] = Some(Test { op, feature, operand: operand as i32 });
                false
            });
            result = self.run_tests(&result, &tests, features.len())?;
        }
        Ok(result)
    }

    fn run_tests(self, fst: &Fst, tests: &[Option<Test>], features: usize) -> Outcome {
        let is_kept = |symbol: &Symbol| tests[symbol.index()].is_none();
        // Beside wildcards the flags stay in the alphabet, or `?` would come to match them.
        let has_wildcards = fst.has_wildcards();
        let alphabet = fst.alphabet().symbols().iter().copied().filter(|symbol| has_wildcards || is_kept(symbol));
        let mut product = FstBuilder::new(alphabet.collect());
        let mut settings = SliceInterner::default();
        let mut states = PairTable::new(fst.state_count(), settings.intern(&vec![0; 2 * features]));
        while let Some((state, setting)) = states.get(product.current_state()) {
            for arc in fst.arcs(state) {
                if is_kept(&arc.upper) && is_kept(&arc.lower) {
                    product.push(arc.to(states.number(arc.target, setting)));
                    continue;
                }
                let mut values = settings.get(setting).to_vec();
                let (upper_values, lower_values) = values.split_at_mut(features);
                let pass = |symbol: Symbol, values: &mut [i32]| match tests[symbol.index()] {
                    Some(test) => test.passes(values).then_some(Symbol::EPSILON),
                    None => Some(symbol),
                };
                if let (Some(upper), Some(lower)) = (pass(arc.upper, upper_values), pass(arc.lower, lower_values)) {
                    let target = states.number(arc.target, settings.intern(&values));
                    product.push(Arc { upper, lower, weight: arc.weight, target });
                }
            }
            product.end_state(fst.final_weight(state));
            self.allow(product.bytes() + states.bytes() + settings.bytes())?;
        }
        drop(states);
        self.optimize(product.finish())
    }

    /// Gives each flag an arc of its own, on which it stands on both sides.
    pub fn two_sided_flags(self, fst: &Fst) -> Outcome {
        let mut nfa = Nfa::default();
        for _ in 1..fst.state_count() {
            nfa.add_state();
        }
        for state in fst.states() {
            nfa.set_final(state, fst.final_weight(state));
            for &arc in fst.arcs(state) {
                let mut source = state;
                let mut rest = arc;
                for side in [&mut rest.upper, &mut rest.lower] {
                    if side.is_flag() && arc.upper != arc.lower {
                        let flag = std::mem::replace(side, Symbol::EPSILON);
                        let between = nfa.add_state();
                        nfa.add_arc(source, Arc::new(flag, flag, between));
                        source = between;
                    }
                }
                nfa.add_arc(source, rest);
            }
        }
        self.optimize(nfa.finish(fst.alphabet().clone()))
    }
}

/// `feature` and all that `@E@` flags compare it with, which must be eliminated together.
fn compared_features<'a>(feature: &'a str, flags: &[(Symbol, Flag<'a>)], dialect: Dialect) -> IndexSet<&'a str> {
    let mut features = IndexSet::from([feature]);
    loop {
        let known = features.len();
        for (_, flag) in flags.iter().filter(|(_, flag)| flag.op(dialect) == FlagOp::Equal) {
            let both = [flag.feature, flag.value.unwrap_or(flag.feature)];
            if both.iter().any(|name| features.contains(name)) {
                features.extend(both);
            }
        }
        if features.len() == known {
            return features;
        }
    }
}
