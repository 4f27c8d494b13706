//! Chooses the components that tags share their weights through.

use std::cmp::Reverse;

use indexmap::IndexMap;

use crate::model::learned::inventory::{COMPONENTS, FIRST_OF_TAGS, MOST_COMPONENTS, NAMES, TAG_BYTES};

/// So that the commonest whole tags still have room.
const MOST_FEATURES: usize = 85;
const MOST_CLASSES: usize = 36;

/// The `limit` commonest, commonest first.
fn commonest<T: std::hash::Hash + Eq>(counted: impl Iterator<Item = (T, u32)>, limit: usize) -> IndexMap<T, u32> {
    let mut totals = IndexMap::new();
    for (item, count) in counted {
        *totals.entry(item).or_default() += count;
    }
    totals.sort_by_cached_key(|_, count| Reverse(*count));
    totals.truncate(limit);
    totals
}

fn name_of(feature: &str) -> &str {
    feature.split('=').next().unwrap_or(feature)
}

/// The bytes of each tag, which is given as its class and its features, with how often it occurs.
pub fn with_components(tags: &[((&str, &str), u32)]) -> Vec<u8> {
    // The edge of a sentence is first, and must have a class.
    let classes = commonest(tags.iter().map(|&((class, _), count)| (class, count)), MOST_CLASSES);
    let all_features =
        || tags.iter().flat_map(|&((_, features), count)| features.split_terminator('|').map(move |one| (one, count)));
    let features = commonest(all_features(), MOST_FEATURES);
    let names = commonest(all_features().map(|(feature, count)| (name_of(feature), count)), NAMES);
    let first_feature = usize::from(FIRST_OF_TAGS) + classes.len();
    let first_whole = first_feature + features.len();
    let wholes =
        commonest(tags.iter().copied().filter(|((_, features), _)| !features.is_empty()), COMPONENTS - first_whole);

    let mut bytes = Vec::new();
    for &(tag @ (class, own_features), _) in tags {
        let mut listed = vec![FIRST_OF_TAGS + classes.get_index_of(class).unwrap_or(classes.len() - 1) as u8];
        listed.extend(wholes.get_index_of(&tag).map(|index| (first_whole + index) as u8));
        let mut written = [0; TAG_BYTES];
        for feature in own_features.split_terminator('|') {
            let Some(component) = features.get_index_of(feature).map(|index| (first_feature + index) as u8) else {
                continue;
            };
            listed.push(component);
            if let Some(name) = names.get_index_of(name_of(feature)) {
                written[MOST_COMPONENTS + name] = component;
            }
        }
        listed.truncate(MOST_COMPONENTS);
        written[..listed.len()].copy_from_slice(&listed);
        bytes.extend(written);
    }
    bytes
}
