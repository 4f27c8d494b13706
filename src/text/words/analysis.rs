//! Splits an analysis such as `cat+N+Pl`, `cat<n><pl>` or `cat[N][Pl]` into its lemma and its tags.
//!
//! What the analysis shares with the word was copied from the text, and is never taken for a tag.

use super::tags::{Tag, TagSymbols, by_look};

/// Tags that name a word class, in the common schemes.
const WORD_CLASSES: &str = "a abbr adj adp adv art aux cc cconj cm cnjadv cnjcoo cnjsub conj cs det ij interj intj n noun \
    np num part pcle po post postp pr prep prn pron propn punct sconj sent sym v vaux vbhaver vblex vbmod vbser verb x";
/// Those that can end a compound. What is joined to a word and has another class is a clitic.
const OPEN_CLASSES: &str = "a adj n noun np propn v vblex verb";

/// The characters that mean something in an analysis.
pub const MARKS: [char; 4] = ['+', '<', '[', '#'];

#[derive(Debug, Default, PartialEq)]
pub struct SplitAnalysis<'a> {
    /// The members of a compound are joined, and boundary marks dropped.
    pub lemma: String,
    pub class: &'a str,
    /// The other tags of the word, and of what is attached to it.
    pub features: Vec<&'a str>,
}

/// A lemma with its tags: the whole of a simple analysis, or a part of a compound, or a clitic.
#[derive(Default)]
struct Member<'a> {
    /// The tags before the lemma.
    prefixes: Vec<&'a str>,
    lemma: Vec<&'a str>,
    tags: Vec<&'a str>,
    /// Whether a `#` parts it from the member before it, as in a compound.
    follows_joint: bool,
}

fn is_among(classes: &str, tag: &str) -> bool {
    let plain = tag.trim_start_matches('/').split([':', '/']).next().unwrap_or(tag);
    classes.split(' ').any(|class| class.eq_ignore_ascii_case(plain))
}

/// Such as `is:plural`, which is no word class even if it comes first.
fn is_inflection_field(tag: &str) -> bool {
    tag.split_once(':').is_some_and(|(name, _)| matches!(name, "is" | "ds" | "ts" | "ip" | "dp" | "tp"))
}

/// How many bytes at the start of `text` spell the start of `form`, in any letter case.
fn copied_length(text: &str, form: &str) -> usize {
    let pairs = text.chars().zip(form.chars());
    pairs.take_while(|(a, b)| a.to_lowercase().eq(b.to_lowercase())).map(|(letter, _)| letter.len_utf8()).sum()
}

struct Splitter<'a, 's> {
    symbols: &'s TagSymbols,
    form: &'s str,
    rest: &'a str,
    members: Vec<Member<'a>>,
    current: Member<'a>,
}

impl<'a> Splitter<'a, '_> {
    fn run(mut self) -> Vec<Member<'a>> {
        self.take_prefixes();
        // A declared tag that begins within what was copied, and ends after it, only looks like the word's end.
        let copied = copied_length(self.rest, self.form);
        let outlasts_copy =
            |&at: &usize| self.symbols.leading(&self.rest[at..]).is_some_and(|tag| at + tag.length > copied);
        let mut marks = self.rest[..copied].match_indices(MARKS).map(|(at, _)| at);
        self.take_text(marks.find(outlasts_copy).unwrap_or(copied));
        while let Some(letter) = self.rest.chars().next() {
            if let Some((name, length)) = self.tag() {
                let side =
                    if self.current.lemma.is_empty() { &mut self.current.prefixes } else { &mut self.current.tags };
                side.push(name);
                self.rest = &self.rest[length..];
            } else if letter == '#' && self.rest.starts_with("# ") {
                // `# out` goes on a lemma of several words, which keeps its tags.
                let length = self.rest.find(['+', '<']).unwrap_or(self.rest.len());
                self.members.first_mut().unwrap_or(&mut self.current).lemma.push(&self.rest[1..length]);
                self.rest = &self.rest[length..];
            } else if letter == '#' && self.is_joint() {
                self.begin_member(1);
                self.current.follows_joint = true;
            } else if !self.current.tags.is_empty() {
                self.begin_member(usize::from(matches!(letter, '+' | '-')));
            } else {
                self.take_text(letter.len_utf8());
            }
        }
        self.members.push(self.current);
        self.members
    }

    fn take_prefixes(&mut self) {
        while let Some(tag) =
            self.symbols.leading(self.rest).filter(|tag| !self.form.starts_with(&self.rest[..tag.length]))
        {
            self.current.prefixes.push(tag.name);
            self.rest = &self.rest[tag.length..];
        }
    }

    fn take_text(&mut self, length: usize) {
        let (text, rest) = self.rest.split_at(length);
        if !text.is_empty() {
            self.current.lemma.push(text);
        }
        self.rest = rest;
    }

    fn begin_member(&mut self, mark_length: usize) {
        self.members.push(std::mem::take(&mut self.current));
        self.rest = &self.rest[mark_length..];
        self.take_prefixes();
    }

    /// Whether the next character belongs to the lemma because the word has it too.
    fn is_in_word(&self) -> bool {
        self.current.tags.is_empty() && self.rest.chars().next().is_some_and(|mark| self.form.contains(mark))
    }

    fn is_joint(&self) -> bool {
        let after = &self.rest[1..];
        let ends_lemma = after.is_empty() || (self.current.tags.is_empty() && after.starts_with(MARKS));
        !self.current.lemma.is_empty() && !self.is_in_word() && !ends_lemma
    }

    /// The name and the length of the tag that comes next.
    fn tag(&self) -> Option<(&'a str, usize)> {
        let is_within_lemma = !self.current.lemma.is_empty() && self.rest.starts_with(char::is_alphanumeric);
        let declared = self.symbols.leading(self.rest).filter(|_| !is_within_lemma || !self.current.tags.is_empty());
        let may_be_text = self.is_in_word() || (self.current.lemma.is_empty() && self.rest.starts_with('+'));
        // `+Nom` is not a declared `+N` and two letters.
        let is_cut_short = |tag: &Tag| self.rest[tag.length..].starts_with(char::is_alphanumeric);
        let spelt = by_look(self.rest).filter(|_| !may_be_text && declared.as_ref().is_none_or(is_cut_short));
        [spelt, declared].into_iter().flatten().max_by_key(|tag| tag.length).map(|tag| (tag.name, tag.length))
    }
}

fn members<'a>(analysis: &'a str, form: &str, symbols: &TagSymbols) -> Vec<Member<'a>> {
    let mut members = Splitter { symbols, form, rest: analysis, members: Vec::new(), current: Member::default() }.run();
    members.retain(|member| !(member.lemma.is_empty() && member.tags.is_empty() && member.prefixes.is_empty()));
    members
}

impl<'a> Member<'a> {
    fn has_open_class(&self) -> bool {
        self.tags.first().is_some_and(|tag| is_among(OPEN_CLASSES, tag))
    }

    fn into_split(self) -> SplitAnalysis<'a> {
        let Member { prefixes: mut features, mut tags, .. } = self;
        let class_among = |tags: &[&str]| tags.iter().position(|tag| is_among(WORD_CLASSES, tag));
        let class = match (class_among(&tags), class_among(&features)) {
            (None, Some(index)) => features.remove(index),
            (None, None) if tags.first().is_none_or(|first| is_inflection_field(first)) => "",
            (index, _) => tags.remove(index.unwrap_or(0)),
        };
        features.extend(tags);
        SplitAnalysis { lemma: self.lemma.concat(), class, features }
    }
}

/// `form` is the word that has this analysis. The last member of a compound gives it its tags.
pub fn split<'a>(analysis: &'a str, form: &str, symbols: &TagSymbols) -> SplitAnalysis<'a> {
    let mut members = members(analysis, form, symbols).into_iter();
    let mut whole = members.next().unwrap_or_default();
    let mut attached = Vec::new();
    for member in members {
        if member.follows_joint || (attached.is_empty() && whole.has_open_class() && member.has_open_class()) {
            whole.lemma.extend(member.lemma);
            whole.prefixes.extend(member.prefixes);
            whole.tags = member.tags;
        } else {
            attached.extend(member.prefixes.into_iter().chain(member.tags));
        }
    }
    let mut split = whole.into_split();
    split.features.extend(attached);
    split
}

/// Each member of a compound and each clitic by itself.
pub fn split_members<'a>(analysis: &'a str, form: &str, symbols: &TagSymbols) -> Vec<SplitAnalysis<'a>> {
    members(analysis, form, symbols).into_iter().map(Member::into_split).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn splits_each_notation() {
        let symbols = TagSymbols::new(["Neg+", "+N", "+PROPN", "+SYM", "+Sg", "+IN+ESS", "ch", ".PL"].into_iter());
        for (form, analysis, expected) in [
            ("cats", "cat+N+Pl", "cat N Pl"),
            ("cats", "cat+Nom", "cat Nom "),
            ("cats", "cat<n><pl>", "cat n pl"),
            ("cats", "cat[N][Pl]", "cat N Pl"),
            ("chats", "chat+N.PL", "chat N PL"),
            ("sunday", "sun+N+Cmp#day+N+Sg", "sunday N Sg"),
            ("sunday", "sun#day+N", "sunday N "),
            ("sunday", "sun<n>+day<n><sg>", "sunday n sg"),
            ("norak", "Neg+rak+V+Fin", "rak V Neg,Fin"),
            ("mtoto", "+Sgtoto+N", "toto N Sg"),
            ("talossa", "talo+N+IN+ESS", "talo N IN+ESS"),
            ("Oslo", "Oslo+Sem/Plc+N+Prop", "Oslo N Sem/Plc,Prop"),
            ("wentma", "<p1>go<v><past>+ma<qst>", "go v p1,past,qst"),
            ("take out", "take<vblex><inf># out", "take out vblex inf"),
            ("C++", "C+++PROPN", "C++ PROPN "),
            ("F#", "F#<np>", "F# np "),
            ("F-sharp", "F#<np>", "F# np "),
            ("a+N@x.org#top", "a+N@x.org#top+PROPN", "a+N@x.org#top PROPN "),
            ("x/<n>[1]", "x/<n>[1]+PROPN", "x/<n>[1] PROPN "),
            ("a+", "a+N", "a N "),
            ("+", "++SYM", "+ SYM "),
            ("#", "#+SYM", "# SYM "),
            ("plain", "plain", "plain  "),
        ] {
            let parts = split(analysis, form, &symbols);
            assert_eq!(format!("{} {} {}", parts.lemma, parts.class, parts.features.join(",")), expected);
        }
    }
}
