//! The analyses that a lexical unit is printed with.

use super::recase::in_case_of;
use crate::model::Conventions;
use crate::text::words::Analysis;

#[derive(Clone, Copy, Debug, Hash)]
pub struct UnitStyle {
    /// Whether lemmas keep the letter case that the model has.
    pub dictionary_case: bool,
    /// Only so many analyses of a unit are given, and only those of so many weights, lightest first.
    pub most_analyses: usize,
    pub most_weights: usize,
}

impl Default for UnitStyle {
    fn default() -> Self {
        UnitStyle { dictionary_case: false, most_analyses: usize::MAX, most_weights: usize::MAX }
    }
}

impl UnitStyle {
    /// Each once, in the letter case of `form`. They stay in their order unless `sorts`.
    pub fn analyses<'a>(
        self,
        form: &str,
        found: impl Iterator<Item = Analysis<'a>>,
        conventions: &Conventions,
        sorts: bool,
    ) -> Vec<String> {
        let mut seen = hashbrown::HashSet::new();
        let mut analyses: Vec<(String, f32)> = Vec::new();
        for Analysis { text, weight, is_folded } in found.filter(|analysis| !analysis.text.is_empty()) {
            // A dictionary with sections leaves an entry alone that has the capitals itself.
            let keeps_case = self.dictionary_case || (conventions.sections.is_some() && !is_folded);
            let analysis = if keeps_case { text.to_owned() } else { in_case_of(form, text, conventions.casing) };
            if seen.insert(analysis.clone()) {
                analyses.push((analysis, weight));
            }
        }
        if sorts {
            analyses.sort_by(|a, b| a.1.total_cmp(&b.1));
        }
        let light_enough: usize = analyses.chunk_by(|a, b| a.1 == b.1).take(self.most_weights).map(<[_]>::len).sum();
        analyses.into_iter().take(light_enough.min(self.most_analyses)).map(|(analysis, _)| analysis).collect()
    }
}
