//! Readings that no context rule tells apart form a category, to which the rules are applied once.

use super::row::TagsId;
use super::table::{Addition, Category, Kind, WordTable};
use crate::support::shared_map::Lease;
use crate::syntax::context::{Capitals, ContextFile, Facts, Retag};

/// All that the rules can ask about a reading.
#[derive(Clone, Copy)]
pub struct Description<'a> {
    pub tags: TagsId,
    /// These two are in lower case if some rule names them, and else empty.
    pub form: &'a str,
    pub lemma: &'a str,
    pub capitals: Capitals,
    pub lemma_has_capital: bool,
}

pub fn category_of<'t>(
    table: &'t WordTable,
    rules: &ContextFile,
    reading: Description,
    lease: &mut Lease,
) -> &'t Category {
    let Description { tags, form, lemma, capitals, lemma_has_capital } = reading;
    let head = [b'c', capitals as u8, lemma_has_capital.into()];
    let key = [&head[..], &tags.0.to_le_bytes(), form.as_bytes(), b" ", lemma.as_bytes()].concat();
    let number = table.numbered(Kind::Other, &key, lease, |lease| {
        let tags = table.tags(tags);
        let facts = Facts { class: &tags.pos, features: &tags.features, form, lemma, capitals, lemma_has_capital };
        table.spend(2 * size_of::<Category>());
        table.categories.push(apply_rules(table, rules, &facts, lease)) as u32
    });
    &table.categories[number as usize]
}

fn apply_rules(table: &WordTable, rules: &ContextFile, facts: &Facts, lease: &mut Lease) -> Category {
    let [as_left, as_right] = rule_sets(table, rules, facts, lease);
    let addition = |retag: &Retag| Addition {
        tags: table.tags_id(&retag.class, retag.features.as_deref().unwrap_or(facts.features), lease),
        cost: retag.cost,
        is_as_written: retag.features.is_some(),
    };
    Category {
        cost: rules.costs.iter().filter(|(pattern, _)| pattern.matches(facts)).map(|(_, cost)| cost).sum(),
        additions: rules.retags.iter().filter(|retag| retag.pattern.matches(facts)).map(addition).collect(),
        may_join: rules.join.as_ref().is_none_or(|pattern| pattern.matches(facts)),
        as_left,
        as_right,
    }
}

/// The numbers of the set of rules whose left pattern matches, and of those whose right one does.
pub fn rule_sets(table: &WordTable, rules: &ContextFile, facts: &Facts, lease: &mut Lease) -> [u32; 2] {
    [0, 1].map(|side| {
        let patterns = rules.pair_costs.iter().map(|rule| if side == 0 { &rule.left } else { &rule.right });
        let set: Vec<u32> =
            patterns.zip(0..).filter(|(pattern, _)| pattern.matches(facts)).map(|(_, rule)| rule).collect();
        let key = [&[b's', side as u8], bytemuck::cast_slice::<u32, u8>(&set)].concat();
        table.numbered(Kind::Other, &key, lease, |_| {
            table.spend(2 * key.len());
            table.rule_sets[side].push(set) as u32
        })
    })
}
