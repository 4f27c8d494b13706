//! How likely each rule is for a word, by its endings: a longer one counts as far as it is trusted, and leaves the rest
//! to the shorter ones (Witten and Bell 1991).

use super::hash::Hash;
use super::map::{Key, Map, Value};
use super::spelling::Shape;

/// Of the share of the best guess.
const LEAST_GUESS: f32 = 0.001;
/// Shorter endings are not asked once so little is left for them, and there are enough guesses.
const NEGLIGIBLE_SHARE: f32 = 0.002;
const ENOUGH_GUESSES: usize = 14;

/// The key of an ending's node among the counts.
#[inline]
pub fn ending_key(shape: Shape, front_class: u32, ending: Hash) -> Hash {
    Key::Ending.of(ending.with(shape as u8).with(front_class))
}

pub struct Backoff<'a> {
    /// The rules for the last word with their shares, likeliest first.
    pub guesses: Vec<(u32, f32)>,
    counts: Map<'a>,
    /// By rule. All are 0 between words.
    shares: Vec<f32>,
    /// Those of the word's endings, shortest first.
    nodes: Vec<Value<'a>>,
}

impl<'a> Backoff<'a> {
    pub fn new(counts: Map<'a>, rule_count: usize) -> Self {
        Backoff { guesses: Vec::new(), counts, shares: vec![0.0; rule_count], nodes: Vec::new() }
    }

    /// Fills `guesses`. `endings` are those of a `Spelling`. Returns the length of the longest that is known.
    pub fn guess(&mut self, endings: &[Hash], shape: Shape, front_class: u32) -> usize {
        let nodes = &mut self.nodes;
        nodes.clear();
        nodes.extend(endings.iter().map_while(|&ending| self.counts.get(ending_key(shape, front_class, ending))));
        let longest = nodes.len().saturating_sub(1);
        if nodes.is_empty() {
            nodes.extend(self.counts.get(ending_key(Shape::Lower, 0, endings[0])));
        }
        self.guesses.clear();
        let mut left = 1.0;
        while let Some(mut node) =
            nodes.pop().filter(|_| left > NEGLIGIBLE_SHARE || self.guesses.len() < ENOUGH_GUESSES)
        {
            let trust = node.choice().map_or(0.0, |(_, trust)| trust);
            while let Some((rule, share)) = node.choice() {
                let Some(total) = self.shares.get_mut(rule as usize) else { break };
                if *total == 0.0 {
                    self.guesses.push((rule, 0.0));
                }
                *total += (left * trust * share).max(f32::MIN_POSITIVE);
            }
            left *= 1.0 - trust;
        }
        for (rule, share) in &mut self.guesses {
            *share = std::mem::take(&mut self.shares[*rule as usize]);
        }
        let least = self.guesses.iter().map(|&(_, share)| share).fold(0.0, f32::max) * LEAST_GUESS;
        self.guesses.retain(|&(_, share)| share >= least);
        self.guesses.sort_unstable_by_key(|&(rule, share)| u64::from(!share.to_bits()) << 32 | u64::from(rule));
        longest
    }
}
