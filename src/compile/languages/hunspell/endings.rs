//! The suffixes that fit a stem, singly and in pairs.
//!
//! A stem's letters are given last first, and end in `EDGE`. Each step notes how many of them it has `seen`, so that
//! its result is remembered for all stems that end in those.

use hashbrown::HashMap;

use super::derivations::in_lemma;
use super::memo::LetterMemo;
use crate::support::interner::SliceInterner;
use crate::syntax::hunspell::{Affix, AffixFile, EDGE, Flag, FlagSet};

/// The number of a list in one of the interners.
pub type ListId = u32;

/// The last suffix that belongs to the lemma, since it makes a new word.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Derivation {
    None,
    First,
    Second,
}

/// A suffix alone, or with any of some second suffixes that strip alike.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Ending {
    /// How many bytes the stem loses, and how many of the first suffix stay.
    pub cut: u32,
    pub kept: u32,
    /// Places in `AffixFile::suffixes`.
    pub first: u32,
    pub seconds: Option<ListId>,
    pub derivation: Derivation,
    /// If the stem lacks the flag of the first suffix, a prefix must have it.
    pub is_allowed_by_stem: bool,
}

/// The endings that go on the same part of a stem, and that agree on whether the lemma is the stem's.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Branch {
    pub cut: u32,
    pub is_derived: bool,
    pub endings: ListId,
}

pub struct Endings<'a> {
    file: &'a AffixFile<'a>,
    rules_of_class: HashMap<Flag, Vec<u32>>,
    /// The suffix classes that the prefixes of a class allow.
    allowed_by_prefixes: HashMap<Flag, Vec<Flag>>,
    /// For each suffix, what the lemma has of it, if it makes a new word.
    pub in_lemma: Vec<Option<&'a str>>,
    pub rules: SliceInterner<u32>,
    pub endings: SliceInterner<Ending>,
    pub branches: SliceInterner<Branch>,
    fitting: LetterMemo<Flag, ListId>,
    of_rule: LetterMemo<u32, ListId>,
    of_class: LetterMemo<Flag, ListId>,
    of_flags: LetterMemo<FlagSet, ListId>,
}

impl<'a> Endings<'a> {
    pub fn new(file: &'a AffixFile<'a>) -> Self {
        let mut rules_of_class: HashMap<Flag, Vec<u32>> = HashMap::new();
        for (suffix, number) in file.suffixes.iter().zip(0..) {
            rules_of_class.entry(suffix.class).or_default().push(number);
        }
        let mut allowed_by_prefixes: HashMap<Flag, Vec<Flag>> = HashMap::new();
        for prefix in &file.prefixes {
            let allowed = allowed_by_prefixes.entry(prefix.class).or_default();
            allowed.extend(file.flags.of(prefix.flags).iter().filter(|flag| rules_of_class.contains_key(*flag)));
            allowed.sort_unstable();
            allowed.dedup();
        }
        Endings {
            file,
            rules_of_class,
            allowed_by_prefixes,
            in_lemma: in_lemma(&file.suffixes),
            rules: SliceInterner::default(),
            endings: SliceInterner::default(),
            branches: SliceInterner::default(),
            fitting: LetterMemo::default(),
            of_rule: LetterMemo::default(),
            of_class: LetterMemo::default(),
            of_flags: LetterMemo::default(),
        }
    }

    /// The branches of a stem with these flags.
    pub fn of_stem(&mut self, flags: FlagSet, letters: &[char]) -> ListId {
        let mut seen = 0;
        if let Some(known) = self.of_flags.get(&flags, letters, &mut seen) {
            return known;
        }
        let own = self.file.flags.of(flags);
        let mut classes: Vec<Flag> =
            own.iter().filter_map(|flag| self.allowed_by_prefixes.get(flag)).flatten().chain(own).copied().collect();
        classes.retain(|class| self.rules_of_class.contains_key(class));
        classes.sort_unstable();
        classes.dedup();
        let mut all = Vec::new();
        for class in classes {
            let is_allowed_by_stem = own.contains(&class);
            let list = self.of_class(class, letters, &mut seen);
            all.extend(self.endings.get(list).iter().map(|&ending| Ending { is_allowed_by_stem, ..ending }));
        }
        let key = |ending: &Ending| (ending.cut, ending.derivation != Derivation::None);
        all.sort_by_key(key);
        let mut branches = Vec::new();
        for alike in all.chunk_by(|a, b| key(a) == key(b)) {
            let (cut, is_derived) = key(&alike[0]);
            branches.push(Branch { cut, is_derived, endings: self.endings.intern(alike) });
        }
        let list = self.branches.intern(&branches);
        self.of_flags.insert(flags, &letters[..seen], list);
        list
    }

    fn of_class(&mut self, class: Flag, letters: &[char], all_seen: &mut usize) -> ListId {
        if let Some(known) = self.of_class.get(&class, letters, all_seen) {
            return known;
        }
        let mut seen = 0;
        let rules = self.fitting(class, letters, &mut seen);
        let mut all = Vec::new();
        for rule in self.rules.get(rules).to_vec() {
            let stripped = self.file.suffixes[rule as usize].strip.chars().count();
            let mut seen_beyond = 0;
            let list = self.of_rule(rule, &letters[stripped..], &mut seen_beyond);
            seen = seen.max(stripped + seen_beyond);
            all.extend_from_slice(self.endings.get(list));
        }
        let list = self.endings.intern(&all);
        self.of_class.insert(class, &letters[..seen], list);
        *all_seen = seen.max(*all_seen);
        list
    }

    /// The endings that begin with the suffix `first`. `letters` are those that it leaves of the stem.
    fn of_rule(&mut self, first: u32, letters: &[char], seen: &mut usize) -> ListId {
        if let Some(known) = self.of_rule.get(&first, letters, seen) {
            return known;
        }
        let file = self.file;
        let suffix = &file.suffixes[first as usize];
        let suffixed: Vec<char> = suffix.append.chars().rev().chain(letters.iter().copied()).collect();
        let mut seen_of_suffixed = 0;
        let mut seconds = Vec::new();
        for &class in file.flags.of(suffix.flags).iter().filter(|_| !file.settings.has_twofold_prefixes) {
            let rules = self.fitting(class, &suffixed, &mut seen_of_suffixed);
            seconds.extend_from_slice(self.rules.get(rules));
        }
        *seen = seen_of_suffixed.saturating_sub(suffixed.len() - letters.len());

        let alone = Ending {
            cut: suffix.strip.len() as u32,
            kept: suffix.append.len() as u32,
            first,
            seconds: None,
            derivation: if self.in_lemma[first as usize].is_some() { Derivation::First } else { Derivation::None },
            is_allowed_by_stem: true,
        };
        let mut all = vec![alone];
        let key = |second: &u32| {
            (file.suffixes[*second as usize].strip.len() as u32, self.in_lemma[*second as usize].is_some())
        };
        seconds.sort_by_key(key);
        for alike in seconds.chunk_by(|a, b| key(a) == key(b)) {
            let (stripped, derives) = key(&alike[0]);
            all.push(Ending {
                cut: alone.cut + stripped.saturating_sub(alone.kept),
                kept: alone.kept.saturating_sub(stripped),
                seconds: Some(self.rules.intern(alike)),
                derivation: if derives { Derivation::Second } else { alone.derivation },
                ..alone
            });
        }
        let list = self.endings.intern(&all);
        self.of_rule.insert(first, &letters[..*seen], list);
        list
    }

    /// The rules of a class that apply to a word.
    fn fitting(&mut self, class: Flag, letters: &[char], all_seen: &mut usize) -> ListId {
        if let Some(known) = self.fitting.get(&class, letters, all_seen) {
            return known;
        }
        let mut seen = 0;
        let mut rules = self.rules_of_class.get(&class).cloned().unwrap_or_default();
        rules.retain(|&rule| self.fits(&self.file.suffixes[rule as usize], letters, &mut seen));
        let list = self.rules.intern(&rules);
        self.fitting.insert(class, &letters[..seen], list);
        *all_seen = seen.max(*all_seen);
        list
    }

    fn fits(&self, suffix: &Affix, letters: &[char], seen: &mut usize) -> bool {
        let may_strip_all = self.file.settings.strips_whole_words;
        suffix.condition.holds(letters, seen) && can_strip(suffix.strip.chars().rev(), letters, may_strip_all, seen)
    }
}

/// Whether `letters` begin with `strip`, and may lose it.
pub fn can_strip(strip: impl Iterator<Item = char>, letters: &[char], may_strip_all: bool, seen: &mut usize) -> bool {
    let mut count = 0;
    for wanted in strip {
        *seen = (count + 1).max(*seen);
        if letters[count] == EDGE || letters[count] != wanted {
            return false;
        }
        count += 1;
    }
    if may_strip_all || count == 0 {
        return true;
    }
    *seen = (count + 1).max(*seen);
    letters[count] != EDGE
}
