//! Where a stem with its affixes may stand: alone, or in which places of a compound.

use hashbrown::HashSet;

use super::prefixes::Group;
use crate::syntax::hunspell::{AffixFile, CompoundRule, Flag, FlagSet, Mark};

const USUAL_SHORTEST_PART: u32 = 3;

/// How far a compound has come.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Place {
    Start,
    /// After so many parts that have compound flags. They are counted only if there is a limit.
    After(u32),
    /// In this `COMPOUNDRULE`, before this step.
    InRule(u32, u32),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Use {
    pub from: Place,
    /// `None` at the end of the word.
    pub to: Option<Place>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Role {
    /// A whole word or the last part of one, which gives the word its stem and tags.
    Last,
    /// An earlier part of a compound, which stands in the lemma as it is written.
    Earlier,
}

/// All that matters here of a suffix.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Suffix {
    /// `None` if the stem allows it.
    pub needed_from_prefix: Option<Flag>,
    pub is_cross: bool,
    pub is_empty: bool,
    /// Only noted of one that is empty.
    pub strips: bool,
    pub flags: FlagSet,
}

/// A stem with its affixes.
pub struct Form<'a> {
    pub stem: FlagSet,
    pub prefix: Option<&'a Group<'a>>,
    pub first: Option<Suffix>,
    pub second: Option<Suffix>,
    /// In characters, up to the shortest part of a compound.
    pub length: usize,
}

pub struct Uses<'a> {
    file: &'a AffixFile<'a>,
    pub has_compounds: bool,
    pub shortest_part: usize,
    /// The flags that can make a difference here.
    pub relevant: HashSet<Flag>,
}

impl<'a> Uses<'a> {
    /// For words that only stand alone.
    pub fn without_compounds(file: &'a AffixFile<'a>) -> Self {
        let marks = file.settings.marks.iter().map(|&(_, flag)| flag);
        let relevant = marks.chain(file.prefixes.iter().map(|prefix| prefix.class)).collect();
        Uses { file, has_compounds: false, shortest_part: 0, relevant }
    }

    pub fn new(file: &'a AffixFile<'a>) -> Self {
        let settings = &file.settings;
        let mut uses = Uses::without_compounds(file);
        let begins_compounds = settings.flag(Mark::Compound).or(settings.flag(Mark::CompoundBegin)).is_some();
        if begins_compounds || !settings.compound_rules.is_empty() {
            uses.has_compounds = true;
            uses.shortest_part = settings.shortest_part.unwrap_or(USUAL_SHORTEST_PART).max(1) as usize;
            uses.relevant.extend(settings.bad_joints.iter().filter_map(|joint| joint.left_flag));
            uses.relevant.extend(settings.compound_rules.iter().flatten().map(|step| step.flag));
        }
        uses
    }

    pub fn has(&self, flags: FlagSet, mark: Mark) -> bool {
        self.file.settings.flag(mark).is_some_and(|flag| self.file.flags.has(flags, flag))
    }

    pub fn of(&self, form: &Form, role: Role) -> Vec<Use> {
        let mut uses = Vec::new();
        if !self.affixes_agree(form) {
            return uses;
        }
        let is_only_in_compound =
            self.has(form.stem, Mark::OnlyInCompound) || self.inner_affix_has(form, Mark::OnlyInCompound);
        if role == Role::Last && !is_only_in_compound {
            uses.push(Use { from: Place::Start, to: None });
        }
        if self.has_compounds && form.length >= self.shortest_part {
            self.add_by_flags(form, role, &mut uses);
            for (rule, number) in self.file.settings.compound_rules.iter().zip(0..) {
                self.add_by_rule(form, role, rule, number, &mut uses);
            }
        }
        uses
    }

    /// The prefix or the first suffix.
    fn inner_affix_has(&self, form: &Form, mark: Mark) -> bool {
        let prefix = form.prefix.map(|prefix| prefix.flags);
        prefix.into_iter().chain(form.first.map(|first| first.flags)).any(|flags| self.has(flags, mark))
    }

    fn affixes_agree(&self, form: &Form) -> bool {
        let flags = &self.file.flags;
        let Some(first) = form.first else {
            return match form.prefix {
                Some(prefix) => flags.has(form.stem, prefix.class) && !self.has(prefix.flags, Mark::NeedsAffix),
                None => !self.has(form.stem, Mark::NeedsAffix),
            };
        };
        if form.prefix.zip(form.second).is_some_and(|(prefix, second)| !prefix.is_cross || !second.is_cross) {
            return false;
        }
        // A prefix that the second suffix allows is not seen by the first.
        let is_allowed_by_second =
            |prefix: &&Group| form.second.is_some_and(|second| flags.has(second.flags, prefix.class));
        let prefix = form.prefix.filter(|prefix| !is_allowed_by_second(prefix));
        let prefix_has = |mark| prefix.is_some_and(|prefix| self.has(prefix.flags, mark));
        let allows_prefix = |prefix: &Group| {
            prefix.is_cross
                && first.is_cross
                && (flags.has(form.stem, prefix.class) || flags.has(first.flags, prefix.class))
        };
        let has_further_affix = form.second.is_some() || (prefix.is_some() && !prefix_has(Mark::NeedsAffix));
        prefix.is_none_or(allows_prefix)
            && first.needed_from_prefix.is_none_or(|class| prefix.is_some_and(|prefix| flags.has(prefix.flags, class)))
            && prefix_has(Mark::Circumfix) == self.has(first.flags, Mark::Circumfix)
            && (has_further_affix || !self.has(first.flags, Mark::NeedsAffix))
    }

    fn add_by_flags(&self, form: &Form, role: Role, uses: &mut Vec<Use>) {
        let is_forbidden = self.inner_affix_has(form, Mark::CompoundForbid)
            || form.second.is_some_and(|second| self.has(second.flags, Mark::CompoundForbid));
        if is_forbidden || !self.affixes_fit_compound(form, role) {
            return;
        }
        // An affix can make a word fit for compounds. With a suffix, a prefix cannot.
        let deciding = form.first.map(|first| first.flags).or(form.prefix.map(|prefix| prefix.flags));
        let has = |mark| self.has(form.stem, mark) || deciding.is_some_and(|flags| self.has(flags, mark));
        // A suffix for the end keeps a word from going first by the general flag, but not by one for that place.
        let ends_only = role == Role::Earlier
            && form.prefix.is_none()
            && form.first.is_some_and(|first| self.has(first.flags, Mark::CompoundEnd));
        let may_be = |mark| (has(Mark::Compound) && !ends_only) || has(mark);
        let most_parts = self.most_parts();
        let counted = most_parts.map_or(1, |most| most.saturating_sub(1));
        for parts in 1..=counted {
            let from = Place::After(parts);
            if role == Role::Last && may_be(Mark::CompoundEnd) {
                uses.push(Use { from, to: None });
            } else if role == Role::Earlier && may_be(Mark::CompoundMiddle) {
                let to = if most_parts.is_some() { parts + 1 } else { parts };
                uses.extend((to <= counted).then_some(Use { from, to: Some(Place::After(to)) }));
            }
        }
        if role == Role::Earlier && counted > 0 && may_be(Mark::CompoundBegin) {
            uses.push(Use { from: Place::Start, to: Some(Place::After(1)) });
        }
    }

    /// No real limit is this high, and each count adds to the lexicon.
    fn most_parts(&self) -> Option<u32> {
        const MOST_COUNTED: u32 = 20;
        let settings = &self.file.settings;
        settings
            .most_parts
            .filter(|&most| most <= MOST_COUNTED)
            .map(|most| most + u32::from(settings.most_syllables.is_some()))
    }

    /// An affix stands at a joint only if it is permitted there.
    fn affixes_fit_compound(&self, form: &Form, role: Role) -> bool {
        let permits = |flags| self.has(flags, Mark::CompoundPermit);
        match (role, form.first) {
            (Role::Earlier, _) if self.has(form.stem, Mark::CompoundForbid) => false,
            (Role::Earlier, None) => true,
            (Role::Earlier, Some(_)) if form.second.is_some() => self.file.settings.allows_twofold_suffixes_inside,
            (Role::Earlier, Some(first)) => permits(first.flags),
            (Role::Last, first) => match form.prefix {
                Some(prefix) => permits(prefix.flags),
                None => first.is_none_or(|first| first.is_empty || !self.has(first.flags, Mark::OnlyInCompound)),
            },
        }
    }

    /// Only the last part of such a compound has affixes.
    fn add_by_rule(&self, form: &Form, role: Role, rule: &CompoundRule, number: u32, uses: &mut Vec<Use>) {
        let is_bare = form.prefix.is_none() && form.first.is_none();
        if !is_bare && (role == Role::Earlier || !self.affixes_fit_compound(form, role)) {
            return;
        }
        for (step, index) in rule.iter().zip(0..).filter(|(step, _)| self.file.flags.has(form.stem, step.flag)) {
            let next = if step.repeats { index } else { index + 1 };
            let to = (role == Role::Earlier).then_some(Place::InRule(number, next));
            if to.is_none() && !rule[index as usize + 1..].iter().all(|later| later.is_optional) {
                continue;
            }
            let skippable =
                rule[..index as usize].iter().rev().take_while(|earlier| earlier.is_optional).count() as u32;
            uses.extend((index - skippable..=index).map(|from| Use { from: Place::InRule(number, from), to }));
            if skippable == index && to.is_some() {
                uses.push(Use { from: Place::Start, to });
            }
        }
    }
}
