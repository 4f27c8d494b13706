//! The lines of an affix file other than its affixes.

use super::flags::{Flag, Flags, leading_number};
use crate::diagnostic::Span;

/// A meaning that the affix file gives to a flag.
#[derive(Clone, Copy, PartialEq)]
pub enum Mark {
    NeedsAffix,
    Forbidden,
    Warn,
    KeepsCase,
    Circumfix,
    OnlyInCompound,
    Compound,
    CompoundBegin,
    CompoundMiddle,
    CompoundEnd,
    CompoundPermit,
    CompoundForbid,
    ForcesCapital,
    Unsuggested,
}

const MARKS: &[(&str, Mark)] = &[
    ("NEEDAFFIX", Mark::NeedsAffix),
    ("PSEUDOROOT", Mark::NeedsAffix),
    ("FORBIDDENWORD", Mark::Forbidden),
    ("WARN", Mark::Warn),
    ("KEEPCASE", Mark::KeepsCase),
    ("CIRCUMFIX", Mark::Circumfix),
    ("ONLYINCOMPOUND", Mark::OnlyInCompound),
    ("COMPOUNDFLAG", Mark::Compound),
    ("COMPOUNDBEGIN", Mark::CompoundBegin),
    ("COMPOUNDMIDDLE", Mark::CompoundMiddle),
    ("COMPOUNDEND", Mark::CompoundEnd),
    ("COMPOUNDPERMITFLAG", Mark::CompoundPermit),
    ("COMPOUNDFORBIDFLAG", Mark::CompoundForbid),
    ("NOSUGGEST", Mark::Unsuggested),
    ("FORCEUCASE", Mark::ForcesCapital),
];

/// These are read elsewhere, or describe the file, or serve only suggestions. Hunspell ignores the last few too.
const HARMLESS: &str = "SET FLAG AF AM IGNORE CHECKCOMPOUNDREP PHONE NONGRAMSUGGEST SUBSTANDARD \
    MAXCPDSUGS MAXNGRAMSUGS MAXDIFF ONLYMAXDIFF NOSPLITSUGS SUGSWITHDOTS WORDCHARS LEMMA_PRESENT VERSION NAME HOME \
    LANGCODE";

/// One flag of a `COMPOUNDRULE`.
#[derive(Clone, Copy)]
pub struct RuleStep {
    pub flag: Flag,
    pub is_optional: bool,
    pub repeats: bool,
}

pub type CompoundRule = Vec<RuleStep>;

/// A `CHECKCOMPOUNDPATTERN`: an end of one part and a start of the next that may not meet.
pub struct BadJoint<'a> {
    pub end: &'a str,
    /// Whether the first part must be a stem that no suffix has changed.
    pub needs_bare_stem: bool,
    pub start: &'a str,
    /// What the stems of the two parts must have.
    pub left_flag: Option<Flag>,
    pub right_flag: Option<Flag>,
    /// What may be written for `end` and `start` together.
    pub replacement: Option<&'a str>,
}

impl<'a> BadJoint<'a> {
    fn read(left: &'a str, right: &'a str, rest: &[&'a str], flags: &Flags) -> BadJoint<'a> {
        let side = |text: &'a str| text.split_once('/').map_or((text, None), |(text, flag)| (text, flags.first(flag)));
        let ((end, left_flag), (start, right_flag)) = (side(left), side(right));
        let needs_bare_stem = end.starts_with('0');
        let replacement = rest.first().copied().filter(|word| !word.starts_with('#'));
        BadJoint {
            end: if needs_bare_stem { "" } else { end },
            needs_bare_stem,
            start,
            left_flag,
            right_flag,
            replacement,
        }
    }
}

#[derive(Default)]
pub struct Settings<'a> {
    pub marks: Vec<(Mark, Flag)>,
    pub language: Option<&'a str>,
    pub has_twofold_prefixes: bool,
    pub strips_whole_words: bool,
    pub forbids_warned: bool,
    pub checks_sharp_s: bool,
    /// The characters of `IGNORE`.
    pub ignored: &'a str,
    pub input_conversions: Vec<(&'a str, &'a str)>,
    pub output_conversions: Vec<(&'a str, &'a str)>,
    /// `None` for the usual hyphens.
    pub breaks: Option<Vec<&'a str>>,
    /// For suggestions: the letters of `TRY`, the keys of `KEY`, and the groups of `MAP`.
    pub tried: Option<&'a str>,
    pub keys: Option<&'a str>,
    pub similar: Vec<&'a str>,

    pub compound_rules: Vec<CompoundRule>,
    /// In characters.
    pub shortest_part: Option<u32>,
    pub most_parts: Option<u32>,
    /// A compound of no more syllables may have any number of parts. With the vowels.
    pub most_syllables: Option<(u32, &'a str)>,
    pub allows_twofold_suffixes_inside: bool,
    pub checks_case: bool,
    pub checks_triples: bool,
    pub simplifies_triples: bool,
    pub bad_joints: Vec<BadJoint<'a>>,
    /// The line `CHECKCOMPOUNDREP`.
    pub checks_replacements: Option<Span>,
    /// The `REP` lines: a common slip, and what was meant.
    pub replacements: Vec<(&'a str, &'a str)>,
    /// The first line that forbids something, for messages.
    pub first_check: Option<Span>,
}

impl<'a> Settings<'a> {
    pub fn flag(&self, wanted: Mark) -> Option<Flag> {
        self.marks.iter().find(|&&(mark, _)| mark == wanted).map(|&(_, flag)| flag)
    }

    /// Follows a line, or says that it cannot. `is_heading` is for the first line of a table, which has only its length.
    pub fn follow(&mut self, words: &[&'a str], is_heading: bool, flags: &Flags) -> Option<()> {
        match *words {
            [name, ..] if HARMLESS.split(' ').any(|harmless| harmless == name) => {}
            ["LANG", ref rest @ ..] => self.language = rest.first().copied(),
            ["TRY", ref rest @ ..] => self.tried = rest.first().copied(),
            ["KEY", ref rest @ ..] => self.keys = rest.first().copied(),
            ["MAP", group, ..] if !is_heading => self.similar.push(group),
            ["MAP", ..] | ["NOSUGGEST"] => {}
            ["BREAK", _, ..] if is_heading => self.breaks = Some(Vec::new()),
            ["ICONV" | "OCONV" | "COMPOUNDRULE" | "CHECKCOMPOUNDPATTERN" | "REP", _, ..] if is_heading => {}
            ["REP", slip, meant, ..] => self.replacements.push((slip, meant)),
            ["REP", ..] => {}
            ["BREAK", pattern, ..] => self.breaks.get_or_insert_default().push(pattern),
            ["ICONV", from, to, ..] => self.input_conversions.push((from, to)),
            ["OCONV", from, to, ..] => self.output_conversions.push((from, to)),
            ["COMPLEXPREFIXES", ..] => self.has_twofold_prefixes = true,
            ["FULLSTRIP", ..] => self.strips_whole_words = true,
            ["FORBIDWARN", ..] => self.forbids_warned = true,
            ["CHECKSHARPS", ..] => self.checks_sharp_s = true,
            ["COMPOUNDRULE", rule, ..] => self.compound_rules.push(compound_rule(rule, flags)?),
            ["COMPOUNDMIN", count, ..] => self.shortest_part = Some(leading_number(count)?),
            ["COMPOUNDWORDMAX", count, ..] => self.most_parts = Some(leading_number(count)?),
            ["COMPOUNDSYLLABLE", count, vowels, ..] => self.most_syllables = Some((leading_number(count)?, vowels)),
            ["COMPOUNDMORESUFFIXES", ..] => self.allows_twofold_suffixes_inside = true,
            ["CHECKCOMPOUNDCASE", ..] => self.checks_case = true,
            ["CHECKCOMPOUNDTRIPLE", ..] => self.checks_triples = true,
            ["SIMPLIFIEDTRIPLE", ..] => self.simplifies_triples = true,
            ["CHECKCOMPOUNDPATTERN", left, right, ref rest @ ..] => {
                self.bad_joints.push(BadJoint::read(left, right, rest, flags));
            }
            [name, flag, ..] => {
                let &(_, mark) = MARKS.iter().find(|(own_name, _)| *own_name == name)?;
                self.marks.push((mark, flags.first(flag)?));
            }
            _ => return None,
        }
        Some(())
    }
}

/// Such as `AB*C?` or `(aa)(bb)*`.
fn compound_rule(mut text: &str, flags: &Flags) -> Option<CompoundRule> {
    let mut rule: CompoundRule = Vec::new();
    while !text.is_empty() {
        if let Some(rest) = text.strip_prefix(['*', '?']) {
            let last = rule.last_mut()?;
            last.is_optional = true;
            last.repeats = text.starts_with('*');
            text = rest;
            continue;
        }
        let (written, rest) = match text.strip_prefix('(') {
            Some(inside) => inside.split_once(')')?,
            None => text.split_at(text.find(['*', '?', '(']).unwrap_or(text.len())),
        };
        rule.extend(flags.split(written).into_iter().map(|flag| RuleStep { flag, is_optional: false, repeats: false }));
        text = rest;
    }
    Some(rule)
}
