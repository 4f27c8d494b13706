//! Reads an affix file.

use std::borrow::Cow;

use hashbrown::{HashMap, HashSet};

use super::condition::Condition;
use super::flags::{Flag, FlagSet, Flags, Spelling, leading_number};
use super::settings::Settings;
use crate::diagnostic::{Lint, Report, Reported, Reports, Source, Span};

/// One rule of a class of prefixes or suffixes.
#[derive(Clone)]
pub struct Affix<'a> {
    pub class: Flag,
    /// Whether it may stand with an affix of the other kind.
    pub is_cross: bool,
    pub strip: &'a str,
    pub append: Cow<'a, str>,
    pub flags: FlagSet,
    pub condition: Condition,
    /// Its morphological fields.
    pub description: &'a str,
    pub span: Span,
}

pub struct AffixFile<'a> {
    pub flags: Flags,
    pub settings: Settings<'a>,
    pub prefixes: Vec<Affix<'a>>,
    pub suffixes: Vec<Affix<'a>>,
    /// The texts of the `AM` lines.
    descriptions: Vec<&'a str>,
}

fn words_of(line: &str) -> impl Iterator<Item = &str> {
    line.split([' ', '\t']).filter(|word| !word.is_empty())
}

/// All of `line` from its word `first` on.
fn rest_from<'a>(line: &'a str, first: &str) -> &'a str {
    line[first.as_ptr().addr() - line.as_ptr().addr()..].trim_ascii_end()
}

/// The name after `SET`.
pub fn declared_encoding(text: &str) -> Option<&str> {
    text.lines().filter(|line| line.starts_with("SET")).find_map(|line| words_of(line).nth(1))
}

impl<'a> AffixFile<'a> {
    pub fn read(source: Source<'a>, is_utf8: bool, reports: &mut Reports) -> Reported<AffixFile<'a>> {
        let mut file = AffixFile {
            flags: Flags::new(is_utf8),
            settings: Settings::default(),
            prefixes: Vec::new(),
            suffixes: Vec::new(),
            descriptions: Vec::new(),
        };
        file.read_notation(source)?;
        // Whether each class that has had its heading is a cross product, and how many of its rules are yet to come.
        let mut classes: HashMap<(&str, Flag), (bool, u32)> = HashMap::new();
        let mut seen = HashSet::new();
        let mut not_followed = HashSet::new();
        let mut words = Vec::new();
        let is_directive = |line: &&str| line.trim_ascii_start().starts_with(|first: char| first.is_ascii_uppercase());
        for line in source.text.lines().filter(is_directive) {
            words.clear();
            words.extend(words_of(line));
            // Only the rows of a table may be indented.
            if line.starts_with([' ', '\t']) && !seen.contains(words[0]) {
                continue;
            }
            let is_heading = seen.insert(words[0]);
            let span = source.span(line.trim_ascii_end());
            if matches!(words[0], "PFX" | "SFX") {
                let outcome = file.read_affix(line, &words, span, &mut classes);
                reports.add_all(outcome.err().map(|cause| *Report::warning(Lint::IgnoredText, span, cause)));
                continue;
            }
            if words[0].starts_with("CHECKCOMPOUND") || words[0] == "FORBIDDENWORD" {
                file.settings.first_check.get_or_insert(span);
            }
            if words[0] == "CHECKCOMPOUNDREP" {
                file.settings.checks_replacements = Some(span);
            }
            if file.settings.follow(&words, is_heading, &file.flags).is_none() && not_followed.insert(words[0]) {
                let such = if is_heading { "" } else { " of this kind" };
                reports.add(Report::warning(Lint::IgnoredText, span, format!("`{}`{such} is not followed", words[0])));
            }
        }
        Ok(file)
    }

    /// The lines that say how all others are written, wherever they stand.
    fn read_notation(&mut self, source: Source<'a>) -> Reported<()> {
        let lines_of = |name: &'static str| {
            let lines =
                source.text.lines().filter(move |line| line.starts_with(name) && words_of(line).next() == Some(name));
            lines.map(|line| (line, words_of(line).nth(1).unwrap_or(&line[line.len()..])))
        };
        if let Some((line, spelling)) = lines_of("FLAG").next() {
            self.flags.spelling = match spelling {
                "long" => Spelling::TwoBytes,
                "num" => Spelling::Number,
                "UTF-8" => Spelling::Character,
                "char" => Spelling::Byte,
                _ => return Err(Report::error(source.span(line), "`FLAG` takes `long`, `num` or `UTF-8`")),
            };
        }
        for (_, written) in lines_of("AF").skip(1) {
            let set = self.flags.set_of(self.flags.split(written));
            self.flags.aliases.push(set);
        }
        self.descriptions.extend(lines_of("AM").skip(1).map(|(line, first)| rest_from(line, first)));
        self.settings.ignored = lines_of("IGNORE").next().map_or("", |(_, letters)| letters);
        Ok(())
    }

    /// Reads a heading or a rule, or says why it is skipped.
    fn read_affix(
        &mut self,
        line: &'a str,
        words: &[&'a str],
        span: Span,
        classes: &mut HashMap<(&'a str, Flag), (bool, u32)>,
    ) -> Result<(), &'static str> {
        let &[kind, class, strip, append, ref rest @ ..] = words else {
            return Err("this affix lacks some of its fields, and is skipped");
        };
        let class = self.flags.first(class).ok_or("this affix has no proper flag, and is skipped")?;
        let (is_cross, rules_left) = classes.entry((kind, class)).or_default();
        if *rules_left == 0 {
            let count = leading_number(append).filter(|_| matches!(strip, "Y" | "N"));
            *rules_left = count.ok_or("no heading counts this rule, so it is skipped")?;
            *is_cross = strip == "Y";
            return Ok(());
        }
        *rules_left -= 1;
        let (append, flags) = append.split_once('/').unwrap_or((append, ""));
        let or_nothing = |text: &'a str| if text == "0" { "" } else { text };
        let condition = rest.first().copied().unwrap_or(".");
        let affix = Affix {
            class,
            is_cross: *is_cross,
            strip: or_nothing(strip),
            append: self.without_ignored(or_nothing(append).into()),
            flags: self.flags.read(flags).ok_or("no `AF` line has this number, so the rule is skipped")?,
            condition: if kind == "PFX" { Condition::of_prefix(condition) } else { Condition::of_suffix(condition) },
            description: rest.get(1).map_or("", |first| self.description(rest_from(line, first))),
            span,
        };
        if kind == "PFX" { &mut self.prefixes } else { &mut self.suffixes }.push(affix);
        Ok(())
    }

    /// The fields themselves, if an alias stands for them.
    pub fn description(&self, written: &'a str) -> &'a str {
        let index = leading_number(written).and_then(|number| number.checked_sub(1));
        index.and_then(|index| self.descriptions.get(index as usize)).unwrap_or(&written)
    }

    pub fn without_ignored(&self, text: Cow<'a, str>) -> Cow<'a, str> {
        let is_ignored = |letter: char| self.settings.ignored.contains(letter);
        if !self.settings.ignored.is_empty() && text.contains(is_ignored) {
            text.replace(is_ignored, "").into()
        } else {
            text
        }
    }
}
