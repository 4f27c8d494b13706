//! Remembers results that depend on only the first few letters of a word, however many those turn out to be.

use std::hash::Hash;

use hashbrown::HashMap;

/// A trie for each key, with the results at its leaves.
pub struct LetterMemo<K, V> {
    roots: HashMap<K, u32>,
    children: HashMap<(u32, char), u32>,
    results: Vec<Option<V>>,
}

impl<K, V> Default for LetterMemo<K, V> {
    fn default() -> Self {
        LetterMemo { roots: HashMap::new(), children: HashMap::new(), results: Vec::new() }
    }
}

impl<K: Hash + Eq, V: Copy> LetterMemo<K, V> {
    /// `seen` is raised to the number of letters that the result depends on.
    pub fn get(&self, key: &K, letters: &[char], seen: &mut usize) -> Option<V> {
        let mut node = *self.roots.get(key)?;
        let mut depth = 0;
        while self.results[node as usize].is_none() {
            node = *self.children.get(&(node, *letters.get(depth)?))?;
            depth += 1;
        }
        *seen = depth.max(*seen);
        self.results[node as usize]
    }

    /// `letters` are just those that the result depends on.
    pub fn insert(&mut self, key: K, letters: &[char], result: V) {
        let mut new_node = || {
            self.results.push(None);
            self.results.len() as u32 - 1
        };
        let mut node = *self.roots.entry(key).or_insert_with(&mut new_node);
        for &letter in letters {
            node = *self.children.entry((node, letter)).or_insert_with(&mut new_node);
        }
        self.results[node as usize] = Some(result);
    }
}
