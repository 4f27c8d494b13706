//! The continuation classes of a dictionary: prefixes, stems, first suffixes, second suffixes and exits.
//!
//! A class is made when a stem first needs it, and is known both by the `Situation` that led to it and by its entries.

use std::collections::BTreeSet;

use hashbrown::{DefaultHashBuilder, HashMap};
use indexmap::{IndexMap, IndexSet};

use super::endings::{Branch, Derivation, Ending, Endings, ListId};
use super::exits::{SUFFIX_WEIGHT, Way, prefix_flag};

use super::labels::{Labels, Then, derives, field, tag};
use super::markers::{BARE_STEM, END_OF_STEM, JOINT, left_of_joint, right_of_joint};
use super::prefixes::{Front, Prefixes};
use super::uses::{Form, Place, Role, Suffix, Uses};
use crate::automaton::{Continuation, Symbol};
use crate::compile::entries::{Entries, Link};
use crate::compile::lowering::Lowering;
use crate::diagnostic::{Reported, Span};
use crate::plan::NodeId;
use crate::support::fingerprint::Fingerprint;
use crate::support::spelling_tags::{FORCES_CAPITAL, KEEPS_CASE};
use crate::syntax::hunspell::{Affix, AffixFile, EDGE, Flag, FlagSet, Mark, Word};

const ROOT: u32 = 0;

/// What has been read of a word, as far as it matters for the rest.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Situation {
    role: Role,
    /// The place in `Builder::stem_classes` of what its prefix has stripped.
    strip: usize,
    stem: FlagSet,
    front: Front,
    first: Option<Suffix>,
    second: Option<Suffix>,
}

/// A class, or `None` where no word would come of it.
type Class = Option<u32>;

/// What a lexicon is for.
#[derive(Clone, Copy, PartialEq, Hash)]
pub enum Purpose {
    /// The model, with the markers of its joints if filters are to see those.
    Model { has_joints: bool },
    /// Its forms are compared with others. They are no compounds.
    Forms { marks_end_of_stem: bool },
}

struct Builder<'a> {
    purpose: Purpose,
    lowering: &'a mut Lowering,
    file: &'a AffixFile<'a>,
    uses: Uses<'a>,
    endings: Endings<'a>,
    prefixes: Prefixes<'a>,
    labels: Labels<'a>,
    entries: Entries,
    class_count: u32,
    /// The class of the stems that have lost this to their prefix.
    stem_classes: IndexMap<&'a str, u32, DefaultHashBuilder>,
    used_prefixes: IndexSet<(u32, Role), DefaultHashBuilder>,
    /// For each set of flags, the first that has the same relevant ones.
    representatives: HashMap<FlagSet, FlagSet>,
    by_relevant_flags: HashMap<Vec<Flag>, FlagSet>,

    first_classes: HashMap<(Situation, ListId), Class>,
    first_classes_by_entries: HashMap<(Role, Vec<(Ending, u32)>), u32>,
    second_classes: HashMap<(Situation, ListId), Class>,
    second_classes_by_entries: HashMap<(Role, Vec<(u32, u32)>), u32>,
    exits: HashMap<Situation, Class>,
    exits_by_ways: HashMap<Exit, u32>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Exit {
    ways: Vec<Way>,
    role: Role,
    has_suffix: bool,
    forces_capital: bool,
    /// What stands at the joint after it.
    markers: Vec<Symbol>,
}

/// `hash` stands for the words and the affix file.
pub fn of_words(
    lowering: &mut Lowering,
    file: &AffixFile,
    words: &[&Word],
    purpose: Purpose,
    hash: u128,
    span: Span,
) -> Reported<NodeId> {
    Builder::new(lowering, file, purpose).build(words, Fingerprint::of((hash, purpose)), span)
}

impl<'a> Builder<'a> {
    fn new(lowering: &'a mut Lowering, file: &'a AffixFile<'a>, purpose: Purpose) -> Self {
        let uses = match purpose {
            Purpose::Model { .. } => Uses::new(file),
            Purpose::Forms { .. } => Uses::without_compounds(file),
        };
        Builder {
            purpose,
            entries: Entries::new(lowering),
            lowering,
            file,
            endings: Endings::new(file),
            prefixes: Prefixes::new(file, uses.shortest_part),
            uses,
            labels: Labels::new(&file.settings),
            class_count: ROOT + 1,
            stem_classes: IndexMap::default(),
            used_prefixes: IndexSet::default(),
            representatives: HashMap::new(),
            by_relevant_flags: HashMap::new(),
            first_classes: HashMap::new(),
            first_classes_by_entries: HashMap::new(),
            second_classes: HashMap::new(),
            second_classes_by_entries: HashMap::new(),
            exits: HashMap::new(),
            exits_by_ways: HashMap::new(),
        }
    }

    fn build(mut self, words: &[&'a Word<'a>], hash: u128, span: Span) -> Reported<NodeId> {
        for strip in [""].into_iter().chain(self.file.prefixes.iter().map(|prefix| prefix.strip)) {
            let class = self.new_class();
            self.stem_classes.entry(strip).or_insert(class);
        }
        for word in words {
            self.add_word(word);
            let plan = &self.lowering.plan;
            plan.algebra.allow(self.entries.bytes()).map_err(|_| plan.too_large(word.span))?;
        }
        self.add_prefixes();
        Ok(self.entries.finish(self.lowering, ROOT, hash, span))
    }

    fn add_prefixes(&mut self) {
        self.begin("", "");
        self.add(ROOT, self.stem_classes[""], None);
        for (number, role) in std::mem::take(&mut self.used_prefixes) {
            let next = self.stem_classes[self.prefixes.group(number).strip];
            for prefix in self.prefixes.groups[number as usize].clone() {
                let in_lemma =
                    if role == Role::Last { field(prefix.description, "sp").unwrap_or("") } else { &prefix.append };
                self.begin(in_lemma, &prefix.append);
                self.labels.add_flag(&prefix_flag('P', number, role), &mut self.lowering.plan.symbols);
                self.add(ROOT, next, Some(prefix.span));
            }
        }
    }

    fn add_word(&mut self, word: &'a Word<'a>) {
        let letters: Vec<char> = word.text.chars().rev().chain([EDGE]).collect();
        let branches = self.endings.of_stem(word.flags, &letters);
        let branches: Vec<Option<Branch>> =
            self.endings.branches.get(branches).iter().copied().map(Some).chain([None]).collect();
        let stem = self.representative(word.flags);
        let roles = if self.uses.has_compounds { &[Role::Last, Role::Earlier][..] } else { &[Role::Last] };
        for branch in branches {
            let kept = &word.text[..word.text.len() - branch.map_or(0, |branch| branch.cut as usize)];
            let front = self.prefixes.front_of(kept);
            for strip in 0..self.stem_classes.len() {
                let Some(form) = kept.strip_prefix(self.stripped(strip)) else { continue };
                for &role in roles {
                    let situation = Situation { role, strip, stem, front, first: None, second: None };
                    let next = match branch {
                        Some(branch) => self.first_class(situation, branch.endings),
                        None => self.exit(situation),
                    };
                    if let Some(next) = next {
                        self.label_stem(word, kept, form, role, branch);
                        self.mark_stem(word.flags);
                        self.add(self.stem_classes[strip], next, Some(word.span));
                    }
                }
            }
        }
    }

    /// `kept` is what the suffixes leave of the word, and `form` what the prefix leaves of that.
    fn label_stem(&mut self, word: &'a Word<'a>, kept: &str, form: &str, role: Role, branch: Option<Branch>) {
        if role == Role::Earlier {
            return self.begin(form, form);
        }
        if branch.is_some_and(|branch| branch.is_derived) {
            return self.begin(kept, form);
        }
        let description = word.description;
        match field(description, "st").filter(|_| !derives(description)) {
            Some(stem) => self.begin(&[field(description, "sp").unwrap_or(""), stem].concat(), form),
            None => self.begin(&word.text, form),
        }
        let symbols = &mut self.lowering.plan.symbols;
        self.labels.add_tags(description, if branch.is_some() { Then::Suffix } else { Then::End }, symbols);
        let may_change_case = self.file.settings.checks_sharp_s && word.text.contains('ß');
        if self.uses.has(word.flags, Mark::KeepsCase) && !may_change_case {
            self.labels.upper.push(symbols.intern(KEEPS_CASE));
        }
    }

    fn mark_stem(&mut self, flags: FlagSet) {
        let symbols = &mut self.lowering.plan.symbols;
        match self.purpose {
            Purpose::Forms { marks_end_of_stem: true } => self.labels.lower.push(symbols.intern(END_OF_STEM)),
            Purpose::Model { has_joints: true } => {
                let asked = self.file.settings.bad_joints.iter().filter_map(|joint| joint.right_flag);
                for flag in asked.filter(|&flag| self.file.flags.has(flags, flag)).collect::<BTreeSet<_>>() {
                    self.labels.upper.insert(0, Symbol::EPSILON);
                    self.labels.lower.insert(0, symbols.intern(&right_of_joint(flag)));
                }
            }
            _ => {}
        }
    }

    fn markers_at_joint(&mut self, situation: Situation) -> Vec<Symbol> {
        if situation.role == Role::Last || self.purpose != (Purpose::Model { has_joints: true }) {
            return Vec::new();
        }
        let joints = &self.file.settings.bad_joints;
        let asked = joints.iter().filter_map(|joint| joint.left_flag);
        let mut names: BTreeSet<String> =
            asked.filter(|&flag| self.file.flags.has(situation.stem, flag)).map(left_of_joint).collect();
        let is_bare = situation.first.iter().chain(&situation.second).all(|suffix| suffix.is_empty && !suffix.strips);
        names.extend((is_bare && joints.iter().any(|joint| joint.needs_bare_stem)).then(|| BARE_STEM.to_owned()));
        names.iter().map(String::as_str).chain([JOINT]).map(|name| self.lowering.plan.symbols.intern(name)).collect()
    }

    fn first_class(&mut self, before: Situation, endings: ListId) -> Class {
        if let Some(&known) = self.first_classes.get(&(before, endings)) {
            return known;
        }
        let mut entries = Vec::new();
        for ending in self.endings.endings.get(endings).to_vec() {
            let suffix = &self.file.suffixes[ending.first as usize];
            let needed_from_prefix = (!ending.is_allowed_by_stem).then_some(suffix.class);
            let first = Some(Suffix { needed_from_prefix, ..self.traits(suffix) });
            let front = self.prefixes.extended(before.front, &suffix.append[..ending.kept as usize]);
            let after = Situation { first, front, ..before };
            let next = match ending.seconds {
                Some(seconds) => self.second_class(after, seconds),
                None => self.exit(after),
            };
            entries.extend(next.map(|next| (ending, next)));
        }
        let key = (before.role, entries);
        let class = self.first_classes_by_entries.get(&key).copied().or_else(|| {
            let class = (!key.1.is_empty()).then(|| self.new_class())?;
            for &(ending, next) in &key.1 {
                self.label_first(ending, before.role);
                self.add(class, next, Some(self.file.suffixes[ending.first as usize].span));
            }
            self.first_classes_by_entries.insert(key, class);
            Some(class)
        });
        self.first_classes.insert((before, endings), class);
        class
    }

    fn label_first(&mut self, ending: Ending, role: Role) {
        let suffix = &self.file.suffixes[ending.first as usize];
        let kept = &suffix.append[..ending.kept as usize];
        let second = ending.seconds.map(|seconds| &self.file.suffixes[self.endings.rules.get(seconds)[0] as usize]);
        match ending.derivation {
            _ if role == Role::Earlier => return self.begin(kept, kept),
            Derivation::Second => return self.begin(kept, kept),
            Derivation::First => {
                // A second suffix may have cut into the stem too.
                let whole = [kept, second.map_or("", |second| second.strip)].concat();
                let of_stem = whole.strip_suffix(&*suffix.append).unwrap_or("");
                self.begin(&[of_stem, self.endings.in_lemma[ending.first as usize].unwrap_or("")].concat(), kept);
            }
            Derivation::None => self.begin("", kept),
        }
        let then = if second.is_some() { Then::Suffix } else { Then::End };
        self.labels.add_tags(suffix.description, then, &mut self.lowering.plan.symbols);
    }

    fn second_class(&mut self, before: Situation, rules: ListId) -> Class {
        if let Some(&known) = self.second_classes.get(&(before, rules)) {
            return known;
        }
        let mut entries = Vec::new();
        for rule in self.endings.rules.get(rules).to_vec() {
            let suffix = &self.file.suffixes[rule as usize];
            let second = Some(self.traits(suffix));
            let front = self.prefixes.extended(before.front, &suffix.append);
            entries.extend(self.exit(Situation { second, front, ..before }).map(|next| (rule, next)));
        }
        let key = (before.role, entries);
        let class = self.second_classes_by_entries.get(&key).copied().or_else(|| {
            let class = (!key.1.is_empty()).then(|| self.new_class())?;
            for &(rule, next) in &key.1 {
                let suffix = &self.file.suffixes[rule as usize];
                let in_lemma = self.endings.in_lemma[rule as usize].unwrap_or("");
                self.begin(if before.role == Role::Earlier { &suffix.append } else { in_lemma }, &suffix.append);
                if before.role == Role::Last {
                    self.labels.add_tags(suffix.description, Then::End, &mut self.lowering.plan.symbols);
                }
                self.add(class, next, Some(suffix.span));
            }
            self.second_classes_by_entries.insert(key, class);
            Some(class)
        });
        self.second_classes.insert((before, rules), class);
        class
    }

    fn exit(&mut self, situation: Situation) -> Class {
        if let Some(&known) = self.exits.get(&situation) {
            return known;
        }
        let exit = Exit {
            ways: self.ways(situation),
            role: situation.role,
            has_suffix: situation.first.is_some(),
            forces_capital: self.uses.has(situation.stem, Mark::ForcesCapital),
            markers: self.markers_at_joint(situation),
        };
        let class = self.exits_by_ways.get(&exit).copied().or_else(|| {
            let class = (!exit.ways.is_empty()).then(|| self.new_class())?;
            exit.ways.iter().for_each(|&way| self.add_way(class, way, &exit));
            self.exits_by_ways.insert(exit, class);
            Some(class)
        });
        self.exits.insert(situation, class);
        class
    }

    fn ways(&mut self, situation: Situation) -> Vec<Way> {
        let Situation { role, stem, first, second, .. } = situation;
        let (groups, length) = self.prefixes.settle(situation.front);
        let stripped = self.stripped(situation.strip);
        let mut ways = Vec::new();
        for number in self.prefixes.lists.get(groups).iter().copied().map(Some).chain([None]) {
            let prefix = number.map(|number| self.prefixes.group(number));
            if prefix.map_or("", |prefix| prefix.strip) == stripped {
                let length = length + prefix.map_or(0, |prefix| prefix.length) - stripped.chars().count();
                let uses = self.uses.of(&Form { stem, prefix, first, second, length }, role);
                ways.extend(uses.into_iter().map(|place| Way { prefix: number, place }));
            }
        }
        ways
    }

    fn add_way(&mut self, class: u32, way: Way, exit: &Exit) {
        self.begin("", "");
        let symbols = &mut self.lowering.plan.symbols;
        for flag in way.flags(exit.role, !self.file.prefixes.is_empty(), self.uses.has_compounds) {
            self.labels.add_flag(&flag, symbols);
        }
        self.used_prefixes.extend(way.prefix.map(|group| (group, exit.role)));
        let next = if exit.role == Role::Earlier {
            self.labels.lower.extend(exit.markers.iter().filter(|_| matches!(way.place.to, Some(Place::After(_)))));
            Continuation::Lexicon(ROOT)
        } else {
            let fields = way.prefix.iter().flat_map(|&group| &self.prefixes.group(group).tags);
            self.labels.upper.extend(fields.map(|&field| tag(field, symbols)));
            if exit.forces_capital && way.place.from != Place::Start {
                self.labels.upper.push(symbols.intern(FORCES_CAPITAL));
            }
            Continuation::End
        };
        let weight = way.weight() + if exit.has_suffix { SUFFIX_WEIGHT } else { 0.0 };
        self.entries.add_pair(&self.labels.upper, &self.labels.lower, Link { class, next, weight, span: None });
    }

    fn traits(&mut self, suffix: &Affix) -> Suffix {
        let flags = self.representative(suffix.flags);
        let is_empty = suffix.append.is_empty();
        let strips = is_empty && !suffix.strip.is_empty();
        Suffix { needed_from_prefix: None, is_cross: suffix.is_cross, is_empty, strips, flags }
    }

    fn representative(&mut self, flags: FlagSet) -> FlagSet {
        *self.representatives.entry(flags).or_insert_with(|| {
            let relevant = self.file.flags.of(flags).iter().copied().filter(|flag| self.uses.relevant.contains(flag));
            *self.by_relevant_flags.entry(relevant.collect()).or_insert(flags)
        })
    }

    fn stripped(&self, strip: usize) -> &'a str {
        self.stem_classes.get_index(strip).map_or("", |(text, _)| text)
    }

    fn begin(&mut self, lemma: &str, form: &str) {
        self.labels.begin(lemma, form, &mut self.lowering.plan.symbols);
    }

    /// Adds the entry that the labels hold.
    fn add(&mut self, class: u32, next: u32, span: Option<Span>) {
        let link = Link { class, next: Continuation::Lexicon(next), weight: 0.0, span };
        self.entries.add_pair(&self.labels.upper, &self.labels.lower, link);
    }

    fn new_class(&mut self) -> u32 {
        self.class_count += 1;
        self.class_count - 1
    }
}
