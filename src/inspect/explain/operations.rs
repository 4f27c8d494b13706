//! The constructions for an intersection, a difference, a complement and a reversal.

use indexmap::IndexSet;

use super::machine::{Machine, Set};
use super::stage::Stage;
use crate::Error;
use crate::automaton::{Alphabet, Fst};
use crate::compile::Grammar;
use crate::operators::{Binary, Unary};
use crate::plan::{NodeId, Op};

const MOST_STATES: usize = 12;
const MOST_STAGES: usize = 30;

/// Adds the stages of each such operation in the expression, innermost first. Returns the result if `node` is one.
pub fn explain(
    grammar: &mut Grammar,
    node: NodeId,
    stages: &mut Vec<Stage>,
    seen: &mut IndexSet<NodeId>,
) -> Result<Option<Machine>, Error> {
    let op = grammar.plan.op(node).clone();
    let is_regular = matches!(op, Op::Binary(Binary::Concat | Binary::Union) | Op::Unary(Unary::Repeat(..)));
    let is_shown =
        matches!(op, Op::Binary(Binary::Intersect | Binary::Subtract) | Op::Unary(Unary::Complement | Unary::Reverse));
    if !(is_regular || is_shown) || !seen.insert(node) || seen.len() > MOST_STAGES * MOST_STAGES {
        return Ok(None);
    }
    let inputs = grammar.plan.inputs(node).to_vec();
    for &input in &inputs {
        explain(grammar, input, stages, seen)?;
    }
    if !is_shown || stages.len() > MOST_STAGES {
        return Ok(None);
    }
    let mut operands = Vec::from_iter(matches!(op, Op::Unary(Unary::Complement)).then(Fst::universal));
    for &input in &inputs {
        operands.push((*grammar.value_of(input)?).clone());
    }
    if operands.iter().any(|fst| fst.state_count() > MOST_STATES || !fst.is_acceptor() || fst.is_weighted()) {
        return Ok(None);
    }
    let alphabet = Alphabet::of_all(&operands);
    let mut machines = Vec::new();
    for fst in &operands {
        machines.push(Machine::of(&*grammar.plan.algebra.widen(fst, &alphabet)?, &grammar.plan.symbols));
    }
    let last = &machines[machines.len() - 1];
    let (first, second) = (machines[0].beside(last, 'p'), last.beside(&machines[0], 'q'));
    let accepts_all = first.finals == [true] && first.completed().len() == 1;
    let whole = grammar.reports.sources.excerpt(grammar.plan.span(node));
    let show = |title: &str, machine: &Machine| {
        Stage::of_machine(&format!("{title} of {whole}"), "This is its minimal DFA.", machine)
    };
    Ok(Some(match op {
        Op::Unary(Unary::Reverse) => {
            stages.push(show("The operand", &second));
            reversal(&second, stages)
        }
        Op::Binary(Binary::Intersect) => {
            stages.extend([show("The first operand", &first), show("The second operand", &second)]);
            product(&first, &second, stages)
        }
        _ if accepts_all => {
            stages.push(show("The operand", &second));
            complement(&second, stages)
        }
        _ => {
            stages.extend([show("The first operand", &first), show("The second operand", &second)]);
            product(&first, &complement(&second, stages), stages)
        }
    }))
}

fn complement(dfa: &Machine, stages: &mut Vec<Stage>) -> Machine {
    let mut flipped = dfa.completed();
    flipped.finals.iter_mut().for_each(|is_final| *is_final = !*is_final);
    // `∅` is kept for a trap, which this no longer is.
    flipped.names.iter_mut().filter(|name| *name == "∅").for_each(|name| *name = "else".to_owned());
    let note = "Each missing arc leads to the new state `else`. Then the final states and the others change places.";
    stages.push(Stage::of_machine("The complement", note, &flipped));
    flipped
}

fn product(first: &Machine, second: &Machine, stages: &mut Vec<Stage>) -> Machine {
    let mut pairs = IndexSet::from([(0, 0)]);
    let mut both = Machine { names: Vec::new(), finals: Vec::new(), labels: first.labels.clone(), targets: Vec::new() };
    while let Some(&(p, q)) = pairs.get_index(both.len()) {
        let cell =
            |(own, other): (&Set, &Set)| own.iter().zip(other).map(|(&p, &q)| pairs.insert_full((p, q)).0).collect();
        both.targets.push(first.targets[p].iter().zip(&second.targets[q]).map(cell).collect());
        both.finals.push(first.finals[p] && second.finals[q]);
        both.names.push(format!("({},{})", first.names[p], second.names[q]));
    }
    let note =
        "Each state is a pair, since both automata read the word at once. It is final if both of its states are.";
    stages.push(Stage::of_machine("The product", note, &both));
    both
}

fn reversal(dfa: &Machine, stages: &mut Vec<Stage>) -> Machine {
    let (mut mirror, starts) = dfa.reversed();
    let mut new_row = vec![Set::new(); dfa.labels.len()];
    new_row.push(starts);
    mirror.targets.insert(0, new_row);
    mirror.targets.iter_mut().flatten().for_each(|cell| *cell = cell.iter().map(|state| state + 1).collect());
    mirror.names.insert(0, "start".to_owned());
    mirror.finals.insert(0, false);
    let note = "The arcs are turned round. The old start is final, and a new start leads by ε to the old final states.";
    stages.push(Stage::of_machine("The reversal", note, &mirror));
    mirror
}
