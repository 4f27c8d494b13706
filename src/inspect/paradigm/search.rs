//! The forms of a stem, found by walking the generation table, those with the fewest tags first.
//!
//! It visits only what begins with the stem, so its cost does not grow with the lexicon. Limits end it where a grammar
//! has more forms than anyone would read.

use std::collections::VecDeque;

use hashbrown::HashSet;

use super::analysis::{Analysis, Piece, is_tag_symbol};
use super::entry::{Entry, Traits};
use super::tags::{Category, Meanings};
use crate::lookup::{Ahead, Cursor, Walker};
use crate::model::binary::{Direction, END};
use crate::support::fingerprint::Fingerprint;
use crate::support::spelling_tags::GUESS;
use crate::{Error, Model};

const MOST_STEPS: usize = 150_000;
const MOST_ENTRIES: usize = 3000;
/// A loop that reads nothing ends when a form is so many bytes longer than its stem.
const LONGEST_ENDING: usize = 200;

/// What the analyses of one word's forms share.
#[derive(Clone, PartialEq)]
pub struct Stem {
    pub lemma: String,
    /// The lemma, but with the tags of a compound's earlier members.
    pub text: String,
}

/// A path from the root.
#[derive(Clone)]
struct Path {
    cursor: Cursor,
    /// The tags before the stem.
    before: Analysis,
    /// How the model spells as much of the stem as has been read, and how many bytes of the stem that is.
    stem: String,
    stem_read: usize,
    after: Analysis,
    /// Apertium puts the later words of a lemma after the tags, as in `take<vblex># out`.
    queue: String,
    form: String,
    weight: f32,
}

impl Path {
    fn tags(&self) -> impl Iterator<Item = &str> {
        self.before.tags().chain(self.after.tags())
    }

    /// The letters after the stem that are no tag: those of a clitic, or of a compound's later member.
    fn later_text(&self) -> usize {
        self.after.pieces().map(|(_, piece)| if let Piece::Text(text) = piece { text.chars().count() } else { 0 }).sum()
    }

    fn cost(&self) -> usize {
        self.tags().count() + self.later_text()
    }

    fn analysis(&self) -> String {
        [&self.before.text, &self.stem, &self.after.text, &self.queue].map(String::as_str).concat()
    }
}

pub struct Found {
    pub entries: Vec<Entry>,
    /// Whether the search ended before a limit.
    pub is_complete: bool,
}

pub struct Search<'a, 'b> {
    walker: Walker<'a>,
    /// The symbol of each code. Empty for a wildcard.
    symbols: Vec<&'a str>,
    pub meanings: Meanings<'b>,
    shows_all: bool,
}

impl<'a, 'b> Search<'a, 'b> {
    pub fn new(model: &'a Model, meanings: Meanings<'b>, shows_all: bool) -> Self {
        let walker = Walker::new(model.table(Direction::Generate));
        Search { walker, symbols: model.symbols_by_code(Direction::Generate), meanings, shows_all }
    }

    /// Cuts a whole analysis as the search would.
    pub fn cut(&self, mut text: &str) -> Analysis {
        let mut analysis = Analysis::default();
        while let Some((_, length)) = self.walker.table.letters.first(text) {
            analysis.push(&text[..length]);
            text = &text[length..];
        }
        analysis.finish();
        analysis
    }

    /// Of these parts of speech, or of any if there are none. `word` is the one that was asked for.
    pub fn forms_of(&mut self, stem: &Stem, classes: &[String], word: &str) -> Result<Found, Error> {
        // An analyser may accept each form in capitals too.
        let capitals = |text: &str| text.chars().filter(|letter| letter.is_uppercase()).count();
        let most_capitals = if self.shows_all { usize::MAX } else { capitals(&stem.lemma).max(capitals(word).min(1)) };
        let root = Path {
            cursor: self.walker.start(),
            before: Analysis::default(),
            stem: String::new(),
            stem_read: 0,
            after: Analysis::default(),
            queue: String::new(),
            form: String::new(),
            weight: 0.0,
        };
        // The paths of each cost. A step adds at most a few.
        let mut pending: Vec<VecDeque<Path>> = vec![[root].into()];
        let mut seen = HashSet::new();
        let mut entries = Vec::new();
        while let Some(path) = pending.iter_mut().find_map(VecDeque::pop_front) {
            if seen.len() >= MOST_STEPS || entries.len() >= MOST_ENTRIES {
                return Ok(Found { entries, is_complete: false });
            }
            if path.cursor.is_accepted() {
                entries.extend(self.entry(path).filter(|entry| self.may_show(&entry.traits, classes)));
                continue;
            }
            let cost = path.cost();
            for next in self.steps(&path, &stem.text).ok_or(Error::Damaged)? {
                let next_cost = next.cost();
                let is_wanted =
                    capitals(&next.form) <= most_capitals && (next_cost == cost || self.may_go_on(&next, classes));
                let key = (next.cursor, next.analysis(), &next.form, next.weight.to_bits());
                if is_wanted && seen.insert(Fingerprint::of(key)) {
                    pending.resize_with(pending.len().max(next_cost + 1), VecDeque::new);
                    pending[next_cost].push_back(next);
                }
            }
        }
        Ok(Found { entries, is_complete: true })
    }

    fn may_go_on(&mut self, path: &Path, classes: &[String]) -> bool {
        let traits = Traits::of(path.tags(), &mut self.meanings);
        (self.shows_all || path.later_text() == 0) && self.may_show(&traits, classes)
    }

    fn may_show(&self, traits: &Traits, classes: &[String]) -> bool {
        let is_of_class = classes.is_empty() || traits.class.as_ref().is_none_or(|class| classes.contains(&class.tag));
        // Such forms of a participle would outnumber the verb's own.
        let is_declined_verb = traits.is_verb() && (traits.has(Category::Possessor) || traits.has(Category::Degree));
        is_of_class && !traits.is_hidden && (self.shows_all || !(traits.is_folded || is_declined_verb))
    }

    fn entry(&mut self, mut path: Path) -> Option<Entry> {
        path.after.finish();
        let mut traits = Traits::of(path.tags(), &mut self.meanings);
        if let Some(first) = path.after.tags().next() {
            traits.assume_class(first, &mut self.meanings);
        }
        traits.is_folded |= path.later_text() > 0;
        let analysis = path.analysis();
        (!path.form.is_empty()).then_some(Entry {
            analysis,
            form: path.form,
            weight: path.weight,
            traits,
            is_asked: false,
        })
    }

    /// `None` if the table is damaged.
    fn steps(&mut self, path: &Path, stem: &str) -> Option<Vec<Path>> {
        let mut codes = Vec::new();
        self.walker.for_each_code(path.cursor, |code| codes.push(code))?;
        codes.dedup();
        let silent = self.walker.silent(path.cursor)?;
        let mut ways = Vec::from_iter((silent.count() > 0).then(|| (silent, path.clone())));
        for code in codes {
            let read = match code {
                END => (path.stem_read == stem.len()).then(|| path.clone()),
                _ => self.symbols.get(code as usize).and_then(|symbol| reading(path, symbol, stem)),
            };
            if let Some(read) = read {
                ways.push((self.walker.reading(path.cursor, code)?, read));
            }
        }
        let mut paths = Vec::new();
        for (steps, read) in ways {
            let mut taken = Vec::new();
            self.walker.take_all(steps, Ahead::ANY, |action, cursor| taken.push((action, cursor)))?;
            for (action, cursor) in taken {
                let action = self.walker.table.action(action)?;
                let form = read.form.clone() + str::from_utf8(action.text()).ok()?;
                if !form.starts_with(GUESS) && form.len() <= stem.len() + LONGEST_ENDING {
                    paths.push(Path { cursor, form, weight: read.weight + action.weight, ..read.clone() });
                }
            }
        }
        Some(paths)
    }
}

/// The path after one more symbol of the analysis, if that can belong to a form of `stem`.
fn reading(path: &Path, symbol: &str, stem: &str) -> Option<Path> {
    let unread = &stem[path.stem_read..];
    let with = |change: &dyn Fn(&mut Path)| {
        let mut next = path.clone();
        change(&mut next);
        Some(next)
    };
    let begins_tag = is_tag_symbol(symbol) || ["<", "[", "+"].contains(&symbol);
    let is_in_tag = |tags: &Analysis| tags.open_tag().is_some_and(|open| !open.starts_with('+') || symbol != "#");
    if symbol.is_empty() {
        None
    } else if unread.is_empty() {
        // More letters without a tag between are another lemma.
        let may_follow = path.queue.is_empty() && (begins_tag || !path.after.text.is_empty());
        may_follow.then(|| with(&|next| next.after.push(symbol)))?
    } else if is_in_tag(&path.before) {
        with(&|next| next.before.push(symbol))
    } else if !path.queue.is_empty() {
        unread.starts_with(symbol).then(|| with(&|next| read_stem(next, symbol, true)))?
    } else if !path.after.text.is_empty() {
        match symbol {
            _ if is_in_tag(&path.after) || begins_tag => with(&|next| next.after.push(symbol)),
            "#" => with(&|next| next.queue.push('#')),
            _ => None,
        }
    } else if unread.starts_with(symbol) {
        with(&|next| read_stem(next, symbol, false))
    } else if path.stem_read == 0 {
        // A `+` that is spelt out could run into the lemma.
        (begins_tag && symbol != "+").then(|| with(&|next| next.before.push(symbol)))?
    } else if symbol == "#" && !path.stem.ends_with('#') {
        // The joint of a compound that the lexicon lists.
        with(&|next| next.stem.push('#'))
    } else {
        (begins_tag && unread.starts_with(' ')).then(|| with(&|next| next.after.push(symbol)))?
    }
}

fn read_stem(path: &mut Path, symbol: &str, is_queue: bool) {
    if is_queue { &mut path.queue } else { &mut path.stem }.push_str(symbol);
    path.stem_read += symbol.len();
}
