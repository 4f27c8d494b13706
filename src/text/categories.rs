//! Readings that no context rule tells apart form a category, whose costs are worked out once.

use std::sync::Arc;

use hashbrown::HashMap;

use super::rules::{Facts, Shape, TextRules};
use super::spelling::fold_into;
use crate::support::interner::SliceInterner;
use crate::support::text_interner::TextInterner;

pub type Category = u32;

/// The start or the end of a sentence.
pub const EDGE: Category = 0;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Key {
    pub tags: u32,
    /// These two are from `Categories::name`.
    pub form: u32,
    pub lemma: u32,
    pub shape: Shape,
}

struct Traits {
    cost: f32,
    /// The tags of each further reading, and what it costs more.
    retags: Vec<(u32, f32)>,
    may_join: bool,
}

/// The numbers of the sets of pair rules that a category matches as their first pattern, and as their second.
#[derive(Clone, Copy)]
pub struct Sides {
    pub as_left: u32,
    pub as_right: u32,
}

pub struct Categories {
    rules: Arc<TextRules>,
    /// The empty name is first.
    names: Vec<String>,
    name_numbers: HashMap<String, u32>,
    folded: String,
    numbers: HashMap<Key, Category>,
    traits: Vec<Traits>,
    sides: Vec<Sides>,
    left_sets: SliceInterner<u32>,
    right_sets: SliceInterner<u32>,
    /// By the right side and then the left one. A row is filled when it is needed.
    pair_costs: Vec<Vec<f32>>,
    pair_cells: usize,
}

impl Categories {
    pub fn new(rules: Arc<TextRules>) -> Categories {
        let names: Vec<String> = [String::new()].into_iter().chain(rules.named.iter().cloned()).collect();
        let name_numbers = names.iter().cloned().zip(0..).skip(1).collect();
        let (folded, numbers, traits, sides, left_sets, right_sets, pair_costs, pair_cells) = Default::default();
        let mut categories = Categories {
            rules,
            names,
            name_numbers,
            folded,
            numbers,
            traits,
            sides,
            left_sets,
            right_sets,
            pair_costs,
            pair_cells,
        };
        let mut no_tags = TextInterner::default();
        categories.add(Key { tags: no_tags.intern(""), form: 0, lemma: 0, shape: Shape::Edge }, &mut no_tags);
        categories
    }

    pub fn bytes(&self) -> usize {
        4 * self.pair_cells + 100 * self.traits.len() + self.left_sets.bytes() + self.right_sets.bytes()
    }

    /// 0 unless a rule names this word.
    pub fn name(&mut self, word: &str) -> u32 {
        if self.name_numbers.is_empty() {
            return 0;
        }
        fold_into(word, &mut self.folded);
        self.name_numbers.get(&self.folded).copied().unwrap_or(0)
    }

    /// `tags` has the text of `key.tags`.
    #[inline]
    pub fn of(&mut self, key: Key, tags: &mut TextInterner) -> Category {
        self.numbers.get(&key).copied().unwrap_or_else(|| {
            let category = self.add(key, tags);
            self.numbers.insert(key, category);
            category
        })
    }

    #[cold]
    fn add(&mut self, key: Key, tags: &mut TextInterner) -> Category {
        let (rules, own_tags) = (&self.rules, tags.get(key.tags).to_owned());
        let (class, features) = own_tags.split_once('\t').unwrap_or_default();
        let (form, lemma) = (&self.names[key.form as usize], &self.names[key.lemma as usize]);
        let facts = Facts { class, features, form, lemma, shape: key.shape };
        let retags = rules.retags.iter().filter(|retag| retag.pattern.matches(&facts));
        self.traits.push(Traits {
            cost: rules.costs.iter().filter(|(pattern, _)| pattern.matches(&facts)).map(|rule| rule.1).sum(),
            retags: retags.map(|retag| (tags.intern(&format!("{}\t{features}", retag.class)), retag.cost)).collect(),
            may_join: rules.join.as_ref().is_none_or(|pattern| pattern.matches(&facts)),
        });
        let (mut as_left, mut as_right) = (Vec::new(), Vec::new());
        for ((left, right, _), rule) in rules.pair_costs.iter().zip(0..) {
            as_left.extend(left.matches(&facts).then_some(rule));
            as_right.extend(right.matches(&facts).then_some(rule));
        }
        self.sides
            .push(Sides { as_left: self.left_sets.intern(&as_left), as_right: self.right_sets.intern(&as_right) });
        self.pair_costs.resize(self.right_sets.len() as usize, Vec::new());
        self.traits.len() as Category - 1
    }

    pub fn own_cost(&self, category: Category) -> f32 {
        self.traits[category as usize].cost
    }

    pub fn retags(&self, category: Category) -> &[(u32, f32)] {
        &self.traits[category as usize].retags
    }

    pub fn may_join(&self, category: Category) -> bool {
        self.traits[category as usize].may_join
    }

    #[inline]
    pub fn sides(&self, category: Category) -> Sides {
        self.sides[category as usize]
    }

    /// What each left side costs before this right one.
    #[inline]
    pub fn costs_before(&mut self, right: u32) -> &[f32] {
        if self.pair_costs[right as usize].len() < self.left_sets.len() as usize {
            self.fill_row(right);
        }
        &self.pair_costs[right as usize]
    }

    #[cold]
    fn fill_row(&mut self, right: u32) {
        let (row, as_right) = (&mut self.pair_costs[right as usize], self.right_sets.get(right));
        for left in row.len() as u32..self.left_sets.len() {
            let both = self.left_sets.get(left).iter().filter(|rule| as_right.binary_search(rule).is_ok());
            row.push(both.map(|&rule| self.rules.pair_costs[rule as usize].2).sum());
            self.pair_cells += 1;
        }
    }
}
