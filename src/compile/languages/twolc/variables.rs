//! Expands `where` clauses into one rule for each choice of values.

use crate::compile::Limits;
use crate::diagnostic::{Report, Reported, Source};
use crate::syntax::twolc::{Matching, Pair, Rule, Tree, Variables};

#[derive(Clone, Default)]
pub struct Bindings<'a>(Vec<(&'a str, &'a str)>);

impl<'a> Bindings<'a> {
    pub fn apply(&self, pair: Pair<'a>) -> Pair<'a> {
        let value = |name: &'a str| self.0.iter().find(|binding| binding.0 == name).map_or(name, |binding| binding.1);
        Pair { upper: value(pair.upper), lower: pair.lower.map(value) }
    }
}

/// The members of the set called `name`, with inner sets spelt out. A set can only use those before it.
pub fn members<'a>(sets: &[(&'a str, Vec<&'a str>)], name: &str) -> Option<Vec<&'a str>> {
    let mut wanted = indexmap::IndexSet::<&str>::new();
    let index = sets.iter().rposition(|set| set.0 == name)?;
    wanted.extend(&sets[index].1);
    for (inner, symbols) in sets[..index].iter().rev() {
        if wanted.contains(inner) {
            wanted = wanted
                .iter()
                .flat_map(|member| if member == inner { &symbols[..] } else { std::slice::from_ref(member) })
                .copied()
                .collect();
        }
    }
    let has_inner_sets = sets[index].1.iter().any(|member| !wanted.contains(member));
    // A matched variable needs a set's repeated members too.
    Some(if has_inner_sets { wanted.into_iter().collect() } else { sets[index].1.clone() })
}

pub fn expansions<'g, 'a>(
    source: Source,
    tree: &'g Tree<'a>,
    limits: Limits,
) -> Reported<Vec<(&'g Rule<'a>, Bindings<'a>)>> {
    let mut all = Vec::new();
    for rule in &tree.rules {
        let too_many = || limits.too_many("rules", source.span(rule.name));
        let mut choices = vec![Bindings::default()];
        for block in &rule.variables {
            let of_block = block_choices(source, tree, block, limits)?.ok_or_else(too_many)?;
            if choices.len() * of_block.len() > limits.expansions {
                return Err(too_many());
            }
            choices =
                choices.iter().flat_map(|a| of_block.iter().map(|b| Bindings([&a.0[..], &b.0[..]].concat()))).collect();
        }
        all.extend(choices.into_iter().map(|bindings| (rule, bindings)));
    }
    Ok(all)
}

/// `None` if there are too many.
fn block_choices<'a>(
    source: Source,
    tree: &Tree<'a>,
    block: &Variables<'a>,
    limits: Limits,
) -> Reported<Option<Vec<Bindings<'a>>>> {
    let spell_out = |value: &&'a str| members(&tree.sets, value).unwrap_or(vec![value]);
    let values: Vec<Vec<&str>> =
        block.values.iter().map(|(_, values)| values.iter().flat_map(spell_out).collect()).collect();
    let mut positions: Vec<Vec<usize>> = vec![Vec::new()];
    for (index, own) in values.iter().enumerate() {
        if block.matching == Matching::Matched && own.len() != values[0].len() {
            let (name, first) = (block.values[index].0, block.values[0].0);
            let message = format!(
                "`{name}` has {} values, and is matched with `{first}`, which has {}",
                own.len(),
                values[0].len()
            );
            return Err(Report::error(source.span(name), message));
        }
        let fits = |chosen: &[usize], next: usize| match block.matching {
            Matching::Matched => chosen.iter().all(|&position| position == next),
            Matching::Mixed => !chosen.contains(&next),
            Matching::Freely => true,
        };
        let extend = |chosen: &Vec<usize>| -> Vec<Vec<usize>> {
            (0..own.len()).filter(|&next| fits(chosen, next)).map(|next| [&chosen[..], &[next]].concat()).collect()
        };
        positions = positions.iter().flat_map(extend).take(limits.expansions.saturating_add(1)).collect();
        if positions.len() > limits.expansions {
            return Ok(None);
        }
    }
    let bind = |chosen: Vec<usize>| {
        Bindings(chosen.iter().enumerate().map(|(index, &at)| (block.values[index].0, values[index][at])).collect())
    };
    Ok(Some(positions.into_iter().map(bind).collect()))
}
