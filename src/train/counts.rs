//! The tables from which readings are proposed: the forms, the lemmas, the guesser, and what outside analyses mean.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use hashbrown::HashMap;

use super::corpus::{Corpus, Entry};
use super::lexicon::FUNCTION_CLASSES;
use crate::model::learned::backoff::ending_key;
use crate::model::learned::candidates::OutsideReading;
use crate::model::learned::hash::Hash;
use crate::model::learned::inventory::{Inventory, front_class};

use crate::model::learned::map::{Filter, Key, MapWriter};
use crate::model::learned::precedence::lexicon_key;
use crate::model::learned::spelling::Shape;

/// Of a node.
const MOST_RULES: usize = 32;
/// The guesser learns from words no commoner than this, since unknown words are like those.
const MOST_FOR_GUESSER: u32 = 25;

/// A lexicon is trusted unless it lacks the lemma of more than one in so many of its words, and of more than a few.
const RAREST_MISSES: usize = 50;
const FEW_MISSES: usize = 2;

/// What the outside lexicons say of the treebank's words.
#[derive(Clone, Copy, Default)]
pub struct Analyses<'a> {
    pub lexicon_count: usize,
    /// By form; empty if there is no lexicon.
    pub by_form: &'a [Vec<OutsideReading>],
}

impl<'a> Analyses<'a> {
    fn of(self, entry: &Entry) -> &'a [OutsideReading] {
        self.by_form.get(entry.form as usize).map_or(&[], Vec::as_slice)
    }
}

/// The bytes of a `Map`. `counts` says how often each entry occurs.
pub fn tables(corpus: &Corpus, inventory: &Inventory, counts: &[u32], outside: Analyses) -> Vec<u8> {
    let seen: Vec<(&Entry, u32)> =
        corpus.entries.iter().zip(counts.iter().copied()).filter(|&(_, count)| count > 0).collect();
    let mut form_counts = vec![0; corpus.forms.len()];
    for &(entry, count) in &seen {
        form_counts[entry.form as usize] += count;
    }
    let mut map = MapWriter::default();
    add_forms(corpus, &seen, &mut map);
    add_lemmas(inventory, &seen, &mut map);
    if let Some(mark) = corpus.compound_mark {
        add_compounds(mark, &seen, &mut map);
    }
    add_trusted_lexicons(corpus, outside, &mut map);

    let fronts = inventory.fronts();

    let mut forms_by_ending: HashMap<Hash, u32> = HashMap::new();
    for (spelling, _) in corpus.forms.iter().zip(&form_counts).filter(|&(_, &count)| count > 0) {
        spelling.endings.iter().for_each(|&ending| *forms_by_ending.entry(ending).or_default() += 1);
    }
    let mut votes = Vec::new();
    for &(entry, count) in &seen {
        let spelling = corpus.form_of(entry);
        // Each word has about one vote, however common it is.
        let weight = (count as f32 / form_counts[entry.form as usize] as f32).sqrt();
        let mut vote = |key: Hash, choice: u32| votes.push(Vote { key, choice, weight });
        for reading in outside.of(entry) {
            vote(Key::OutsideAnalysis.of(reading.signature.with(spelling.shape as u8)), entry.rule);
            if reading.lemma == entry.lemma {
                vote(Key::OutsideTags.of(reading.all_tags), entry.tag);
            }
        }
        if form_counts[entry.form as usize] <= MOST_FOR_GUESSER {
            let front = front_class(&fronts, &spelling.lower);
            // An ending that no other word has tells little more than the one before it, and takes room.
            let is_shared = |ending: &&Hash| forms_by_ending[*ending] > 1;
            let useful = spelling.endings.iter().take_while(is_shared).count().max(1);
            // A word that ends in a pronoun is no pronoun.
            let is_function_word = FUNCTION_CLASSES.contains(&corpus.tags[entry.tag as usize].0.0);
            let useful = if is_function_word { useful.min(spelling.lower.chars().count()) } else { useful };
            for &ending in spelling.endings.iter().take(useful) {
                vote(ending_key(spelling.shape, front, ending), entry.rule);
                if let Some(rule) =
                    entry.lower_rule.filter(|_| matches!(spelling.shape, Shape::Capitalised | Shape::Upper))
                {
                    vote(ending_key(Shape::Lower, front, ending), rule);
                }
            }
        }
    }
    add_nodes(votes, &mut map);
    map.finish()
}

/// The bytes of a `Filter` for the keys of the lemmas and the forms, and of those in lower case.
pub fn filter(corpus: &Corpus) -> Vec<u8> {
    let spellings = corpus.forms.iter().flat_map(|spelling| [spelling.hash, spelling.lower_hash]);
    let forms = spellings.map(|form| Key::Form.of(form));
    let mut keys: Vec<Hash> = forms.chain(corpus.entries.iter().map(|entry| Key::Lemma.of(entry.lemma_hash))).collect();
    keys.sort_unstable();
    keys.dedup();
    Filter::write(&keys)
}

fn add_forms(corpus: &Corpus, seen: &[(&Entry, u32)], map: &mut MapWriter) {
    let mut seen = seen.to_vec();
    seen.sort_by_key(|&(entry, count)| (entry.form, Reverse(count)));
    for alike in seen.chunk_by(|a, b| a.0.form == b.0.form) {
        map.insert(Key::Form.of(corpus.form_of(alike[0].0).hash), |value| {
            value.number(alike.iter().map(|&(_, count)| count).sum());
            alike.iter().for_each(|&(entry, count)| _ = value.number(entry.rule).number(count));
        });
    }
}

fn add_lemmas(inventory: &Inventory, seen: &[(&Entry, u32)], map: &mut MapWriter) {
    let class_of = |entry: &Entry| inventory.tag(entry.tag).class();
    let total = |entries: &[(&Entry, u32)]| entries.iter().map(|&(_, count)| count).sum();
    let mut seen = seen.to_vec();
    seen.sort_by_key(|&(entry, _)| (entry.lemma_hash, class_of(entry)));
    for of_lemma in seen.chunk_by(|a, b| a.0.lemma_hash == b.0.lemma_hash) {
        let lemma = of_lemma[0].0.lemma_hash;
        map.insert(Key::Lemma.of(lemma), |value| _ = value.number(total(of_lemma)));
        for of_class in of_lemma.chunk_by(|a, b| class_of(a.0) == class_of(b.0)) {
            let mut components = 0u128;
            for (entry, _) in of_class {
                inventory.tag(entry.tag).components().for_each(|component| components |= 1 << component);
            }
            let key = Key::LemmaInClass.of(lemma.with(class_of(of_class[0].0)));
            map.insert(key, |value| value.number(total(of_class)).0.extend(components.to_le_bytes()));
        }
    }
}

fn add_compounds(mark: char, seen: &[(&Entry, u32)], map: &mut MapWriter) {
    let mut compounds: Vec<_> = seen.iter().filter(|(entry, _)| entry.lemma != entry.marked_lemma).collect();
    compounds.sort_by_key(|&&(entry, count)| (entry.lemma_hash, Reverse(count)));
    compounds.dedup_by_key(|(entry, _)| entry.lemma_hash);
    let mut parts = BTreeSet::new();
    for (entry, _) in compounds {
        map.insert(Key::Compound.of(entry.lemma_hash), |value| _ = value.bytes(entry.marked_lemma.as_bytes()));
        let Some((start, last)) = entry.marked_lemma.rsplit_once(mark) else { continue };
        parts.extend(start.split(mark).map(|part| Key::EarlyPart.of(Hash::of_text(part))));
        parts.insert(Key::LastPart.of(Hash::of_text(last)));
    }
    parts.into_iter().for_each(|key| map.insert(key, |_| {}));
}

fn add_trusted_lexicons(corpus: &Corpus, outside: Analyses, map: &mut MapWriter) {
    let mut by_count: Vec<(u32, &str, u32)> =
        corpus.tags.iter().zip(0..).map(|(&((class, _), count), tag)| (count, class, tag)).collect();
    by_count.sort_by_key(|&(count, class, _)| (class, Reverse(count)));
    by_count.dedup_by_key(|(_, class, _)| *class);
    for lexicon in (0..=u8::MAX).take(outside.lexicon_count) {
        let (mut listed, mut misses) = (0, 0);
        for entry in &corpus.entries {
            let mut own = outside.of(entry).iter().filter(|reading| reading.lexicon == lexicon).peekable();
            if own.peek().is_some() {
                listed += 1;
                misses += usize::from(own.all(|reading| reading.lemma != entry.lemma));
            }
        }
        if misses <= FEW_MISSES.max(listed / RAREST_MISSES) {
            map.insert(lexicon_key(lexicon), |_| {});
            for &(_, class, tag) in by_count.iter().filter(|(_, class, _)| !class.is_empty()) {
                let as_outside_tag = Hash::of_kind(lexicon).with(Hash::of_text(class));
                map.insert(Key::TrustedClass.of(as_outside_tag), |value| _ = value.number(tag));
            }
        }
    }
}

/// For a rule or a tag, in some node.
struct Vote {
    key: Hash,
    choice: u32,
    weight: f32,
}

/// A node is trusted the more, the fewer different choices its votes are for (Witten and Bell 1991).
fn add_nodes(mut votes: Vec<Vote>, map: &mut MapWriter) {
    votes.sort_unstable_by_key(|vote| (vote.key, vote.choice, vote.weight.to_bits()));
    let mut choices: Vec<(u32, f32)> = Vec::new();
    for node in votes.chunk_by(|a, b| a.key == b.key) {
        choices.clear();
        let alike = node.chunk_by(|a, b| a.choice == b.choice);
        choices.extend(alike.map(|votes| (votes[0].choice, votes.iter().map(|vote| vote.weight).sum::<f32>())));
        choices.sort_by(|a, b| b.1.total_cmp(&a.1));
        let total: f32 = choices.iter().map(|&(_, weight)| weight).sum();
        map.insert(node[0].key, |value| {
            value.choice(0, total / (total + choices.len() as f32));
            choices.iter().take(MOST_RULES).for_each(|&(choice, weight)| _ = value.choice(choice, weight / total));
        });
    }
}
