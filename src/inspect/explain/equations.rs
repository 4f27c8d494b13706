//! Solves an automaton's equations by Arden's rule (1961), in a textbook's notation, with `+` for union.

use std::collections::BTreeMap;

use super::machine::Machine;
use super::stage::{Stage, heading};

const MOST_STATES: usize = 8;
const LONGEST_LINE: usize = 400;

/// A sum of products, each a list of factors. The product of none is ε.
type Sum = Vec<Vec<String>>;
/// The coefficient of each state, and under `CONSTANT` the term that has none.
type Equation = BTreeMap<usize, Sum>;
const CONSTANT: usize = usize::MAX;

struct Solver<'a> {
    machine: &'a Machine,
    /// What stands between two factors.
    gap: &'static str,
}

impl Solver<'_> {
    fn text(&self, sum: &Sum) -> String {
        let product = |factors: &Vec<String>| if factors.is_empty() { "ε".to_owned() } else { factors.join(self.gap) };
        if sum.is_empty() { "∅".to_owned() } else { sum.iter().map(product).collect::<Vec<_>>().join(" + ") }
    }

    fn factors(&self, sum: &Sum) -> Vec<String> {
        if let [only] = &sum[..] { only.clone() } else { vec![format!("({})", self.text(sum))] }
    }

    fn star(&self, sum: &Sum) -> Sum {
        let without_epsilon: Sum = sum.iter().filter(|product| !product.is_empty()).cloned().collect();
        vec![match &self.factors(&without_epsilon)[..] {
            _ if without_epsilon.is_empty() => Vec::new(),
            [only] => vec![format!("{}*", only.trim_end_matches('*'))],
            _ => vec![format!("({})*", self.text(&without_epsilon))],
        }]
    }

    fn times(&self, first: &Sum, second: &Sum) -> Sum {
        vec![[self.factors(first), self.factors(second)].concat()]
    }

    fn line(&self, state: usize, equation: &Equation) -> String {
        let term = |(&other, sum): (&usize, &Sum)| match self.machine.names.get(other) {
            Some(name) => format!("{} {name}", self.factors(sum).join(self.gap)).trim_start().to_owned(),
            None => self.text(sum),
        };
        let terms: Vec<String> = equation.iter().map(term).collect();
        format!("{} = {}", self.machine.names[state], if terms.is_empty() { "∅".to_owned() } else { terms.join(" + ") })
    }

    fn equation_of(&self, state: usize) -> Equation {
        let mut equation = Equation::new();
        for (label, targets) in self.machine.targets[state].iter().enumerate() {
            for &target in targets {
                equation.entry(target).or_default().push(Vec::from_iter(self.machine.labels.get(label).cloned()));
            }
        }
        equation.extend(self.machine.finals[state].then(|| (CONSTANT, vec![Vec::new()])));
        equation
    }
}

/// `None` if it would be too long to follow.
pub fn solved(machine: &Machine) -> Option<Stage> {
    if machine.len() > MOST_STATES {
        return None;
    }
    let solver =
        Solver { machine, gap: if machine.labels.iter().all(|label| label.chars().count() == 1) { "" } else { " " } };
    let mut equations: Vec<Equation> = (0..machine.len()).map(|state| solver.equation_of(state)).collect();
    let mut rows: Vec<_> =
        equations.iter().enumerate().map(|(state, own)| vec!["given".to_owned(), solver.line(state, own)]).collect();
    while let Some(mut last) = equations.pop() {
        let state = equations.len();
        if let Some(around) = last.remove(&state) {
            last.values_mut().for_each(|sum| *sum = solver.times(&solver.star(&around), sum));
            rows.push(vec!["Arden".to_owned(), solver.line(state, &last)]);
        }
        for (user, equation) in equations.iter_mut().enumerate() {
            let Some(before) = equation.remove(&state) else { continue };
            last.iter()
                .for_each(|(&other, after)| equation.entry(other).or_default().extend(solver.times(&before, after)));
            rows.push(vec![format!("put in {}", machine.names[state]), solver.line(user, equation)]);
        }
        if rows.iter().any(|row| row[1].len() > LONGEST_LINE) {
            return None;
        }
    }
    let note = format!(
        "A state stands for the words that lead from it to the end. X = AX + B has the solution X = A*B. The language is {}.",
        machine.names[0]
    );
    Some(Stage::of_table("Arden's rule", &note, heading(["step", "equation"], rows)))
}
