//! Runs all paths of a dictionary side by side, and keeps them in the order of its arcs.

use std::fmt::Write;
use std::ops::Range;

use unicode_properties::{GeneralCategory, GeneralCategoryGroup, UnicodeGeneralCategory};

use super::input::push_escaped;
use super::order::sort_as_lt_proc;
use crate::automaton::{NOT_FINAL, StateId, Symbol, SymbolTable};
use crate::interop::lttoolbox::{File, numbered_arcs};

/// A loop that reads nothing would make paths without end.
const MOST_PATHS: usize = 1 << 16;
/// The names of the tags that let an entry go first in a compound, and last.
const COMPOUND_TAGS: [[&str; 5]; 2] = [
    ["<:co:only-L>", "<:compound:only-L>", "<@co:only-L>", "<@compound:only-L>", "<compound-only-L>"],
    ["<:co:R>", "<:compound:R>", "<@co:R>", "<@compound:R>", "<compound-R>"],
];
const MOST_JOINTS: usize = 4;

#[derive(Clone, Copy)]
pub struct Settings {
    pub is_case_sensitive: bool,
    /// Whether the output keeps the letter case that the dictionary has.
    pub dictionary_case: bool,
    pub finds_compounds: bool,
    pub shows_weights: bool,
    pub most_readings: usize,
    /// Whether a NUL follows the last part of the stream too.
    pub ends_with_null: bool,
    pub ignores_soft_hyphens: bool,
}

/// The type of a section. If entries of several match, the first type here counts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum SectionKind {
    Inconditional,
    Postblank,
    Preblank,
    Standard,
}

struct Step {
    read: Symbol,
    written: Symbol,
    weight: f32,
    target: StateId,
}

struct State {
    /// Sorted by what they read, and else in the file's order.
    steps: Range<u32>,
    final_weight: f32,
    kind: SectionKind,
}

/// A place in `Machine::written`.
type Written = u32;
const NOTHING: Written = Written::MAX;

#[derive(Clone, Copy)]
pub struct Path {
    state: StateId,
    last_written: Written,
    weight: f32,
    /// Whether it has read a capital as a small letter.
    is_folded: bool,
}

/// What the output of a folded path gets.
#[derive(Clone, Copy, Default)]
pub struct Capitals {
    pub first: bool,
    pub all: bool,
}

pub struct Machine {
    pub settings: Settings,
    symbols: SymbolTable,
    /// Sorted.
    letters: Vec<char>,
    states: Vec<State>,
    steps: Vec<Step>,
    /// Before anything is read, with how much of `written` they need.
    start: (Vec<Path>, usize),
    /// `None` unless compounds are looked for.
    only_left: Option<Symbol>,
    right: Option<Symbol>,
    pub paths: Vec<Path>,
    spare: Vec<Path>,
    /// Each symbol that some path has written, with the one before it.
    written: Vec<(Symbol, Written)>,
}

fn one_of_case(letter: char, mut changed: impl ExactSizeIterator<Item = char>) -> char {
    // Only `İ` has a longer small form, whose first character is the simple one.
    if changed.len() == 1 || letter == 'İ' { changed.next().unwrap_or(letter) } else { letter }
}

impl Machine {
    pub fn new(file: File, settings: Settings) -> Machine {
        let numbers = file.pair_numbers();
        let (mut states, mut steps, mut paths, mut arcs) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for (name, fst) in &file.sections {
            let kind = match name.rsplit('@').next() {
                Some("inconditional") => SectionKind::Inconditional,
                Some("postblank") => SectionKind::Postblank,
                Some("preblank") => SectionKind::Preblank,
                _ => SectionKind::Standard,
            };
            let offset = states.len() as StateId;
            paths.push(Path { state: offset, last_written: NOTHING, weight: 0.0, is_folded: false });
            for state in fst.states() {
                numbered_arcs(fst, state, &numbers, &mut arcs);
                arcs.sort_by_key(|(_, arc)| arc.lower);
                let first = steps.len() as u32;
                for (_, arc) in &arcs {
                    steps.push(Step {
                        read: arc.lower,
                        written: arc.upper,
                        weight: arc.weight,
                        target: offset + arc.target,
                    });
                }
                states.push(State { steps: first..steps.len() as u32, final_weight: fst.final_weight(state), kind });
            }
        }
        let File { symbols, letters, .. } = file;
        let mut letters: Vec<char> = letters.chars().collect();
        letters.sort_unstable();
        let [only_left, right] = COMPOUND_TAGS
            .map(|names| names.iter().find_map(|name| symbols.find(name)).filter(|_| settings.finds_compounds));
        let (start, spare, written) = Default::default();
        let mut machine =
            Machine { settings, symbols, letters, states, steps, start, only_left, right, paths, spare, written };
        machine.close();
        machine.start = (machine.paths.clone(), machine.written.len());
        machine
    }

    pub fn is_letter(&self, letter: char) -> bool {
        let by_category = || {
            letter.general_category_group() == GeneralCategoryGroup::Letter
                || letter.general_category() == GeneralCategory::DecimalNumber
        };
        letter.is_ascii_alphanumeric()
            || self.letters.binary_search(&letter).is_ok()
            || (!letter.is_ascii() && by_category())
    }

    /// Earlier paths can no longer be printed.
    pub fn restart(&mut self) {
        self.paths.clone_from(&self.start.0);
        self.written.truncate(self.start.1);
    }

    pub fn read_letter(&mut self, letter: char) {
        let folds = letter.is_uppercase() && !self.settings.is_case_sensitive;
        let small = folds.then(|| one_of_case(letter, letter.to_lowercase())).filter(|&small| small != letter);
        self.read(self.symbols.find_letter(letter), small.and_then(|small| self.symbols.find_letter(small)));
    }

    pub fn read_tag(&mut self, name: &str) {
        self.read(self.symbols.find(name), None);
    }

    fn read(&mut self, exact: Option<Symbol>, folded: Option<Symbol>) {
        let before = std::mem::replace(&mut self.paths, std::mem::take(&mut self.spare));
        self.paths.clear();
        for &path in &before {
            exact.inspect(|&symbol| self.follow(path, symbol));
            folded.inspect(|&symbol| self.follow(Path { is_folded: true, ..path }, symbol));
        }
        self.spare = before;
        self.close();
    }

    /// Adds where each path can go without reading.
    fn close(&mut self) {
        let mut done = 0;
        while let Some(&path) = self.paths.get(done) {
            self.follow(path, Symbol::EPSILON);
            done += 1;
        }
    }

    #[inline]
    fn follow(&mut self, path: Path, read: Symbol) {
        let Range { start, end } = self.states[path.state as usize].steps;
        let steps = &self.steps[start as usize..end as usize];
        let first = if read == Symbol::EPSILON { 0 } else { steps.partition_point(|step| step.read < read) };
        let room = MOST_PATHS.saturating_sub(self.paths.len());
        for step in steps[first..].iter().take_while(|step| step.read == read).take(room) {
            let mut last_written = path.last_written;
            if step.written != Symbol::EPSILON {
                self.written.push((step.written, last_written));
                last_written = self.written.len() as Written - 1;
            }
            self.paths.push(Path { state: step.target, last_written, weight: path.weight + step.weight, ..path });
        }
    }

    fn is_final(&self, path: &Path) -> bool {
        self.states[path.state as usize].final_weight != NOT_FINAL
    }

    /// Of the entries that end here.
    pub fn final_kind(&self) -> Option<SectionKind> {
        self.paths.iter().filter(|path| self.is_final(path)).map(|path| self.states[path.state as usize].kind).min()
    }

    /// What a path has written, last first.
    fn output_of(&self, path: &Path) -> impl Iterator<Item = Symbol> + use<'_> {
        let entry = |at: Written| self.written.get(at as usize);
        std::iter::successors(entry(path.last_written), move |&&(_, before)| entry(before)).map(|&(symbol, _)| symbol)
    }

    fn is_part(&self, path: &Path) -> bool {
        self.only_left.is_some_and(|tag| self.output_of(path).any(|symbol| symbol == tag))
    }

    /// Whether some path has written what may only go first in a compound.
    pub fn has_parts(&self) -> bool {
        self.paths.iter().any(|path| self.is_part(path))
    }

    /// Ends the paths of such parts, and puts those of the others that end here into `finals`.
    pub fn whole_words(&mut self, finals: &mut Vec<Path>) {
        let mut paths = std::mem::take(&mut self.paths);
        paths.retain(|path| !self.is_part(path));
        finals.clear();
        finals.extend(paths.iter().filter(|path| self.is_final(path)));
        self.paths = paths;
    }

    /// Puts the ways to read `word` as a compound into `finals`; only those with the fewest parts count.
    pub fn compounds(&mut self, word: &[char], finals: &mut Vec<Path>) {
        finals.clear();
        let (Some(only_left), Some(right)) = (self.only_left, self.right) else { return };
        let joint = self.symbols.letter('+');
        let last_part_has = |machine: &Machine, path: &Path, tag: Symbol| {
            machine.output_of(path).take_while(|&symbol| symbol != joint).any(|symbol| symbol == tag)
        };
        self.restart();
        for (&letter, count) in word.iter().zip(1..) {
            self.read_letter(letter);
            for index in 0..if count < word.len() { self.paths.len() } else { 0 } {
                let path = self.paths[index];
                if self.is_final(&path) && last_part_has(self, &path, only_left) && self.paths.len() < MOST_PATHS {
                    self.written.push((joint, path.last_written));
                    let last_written = self.written.len() as Written - 1;
                    self.paths.extend(self.start.0.iter().map(|start| Path {
                        state: start.state,
                        last_written,
                        ..path
                    }));
                }
            }
        }
        let joints = |path: &Path| self.output_of(path).filter(|&symbol| symbol == joint).count();
        let ended = || self.paths.iter().filter(|path| last_part_has(self, path, right));
        let fewest = ended().map(joints).fold(MOST_JOINTS, usize::min);
        finals.extend(ended().filter(|path| self.is_final(path) && joints(path) == fewest));
    }

    /// Adds the output of each of `finals` once, lightest first, with `/` before it and `ending` after it.
    pub fn write(&self, finals: &mut [Path], capitals: Capitals, ending: &str, text: &mut String) {
        let weight = |path: &Path| path.weight + self.states[path.state as usize].final_weight;
        sort_as_lt_proc(finals, &weight);
        let mut earlier: Vec<Range<usize>> = Vec::new();
        for path in finals.iter().take(self.settings.most_readings) {
            let start = text.len();
            text.push('/');
            self.spell(path, if path.is_folded { capitals } else { Capitals::default() }, text);
            if earlier.iter().any(|range| text[range.clone()] == text[start..]) {
                text.truncate(start);
                continue;
            }
            earlier.push(start..text.len());
            if self.settings.shows_weights {
                let _ = write!(text, "<W:{:.6}>", weight(path));
            }
            *text += ending;
        }
    }

    fn spell(&self, path: &Path, capitals: Capitals, text: &mut String) {
        let is_shown = |&symbol: &Symbol| ![self.only_left, self.right].contains(&Some(symbol));
        let symbols: Vec<Symbol> = self.output_of(path).filter(is_shown).collect();
        // `~` marks a word for the post-generator.
        let first = usize::from(symbols.last().is_some_and(|&symbol| self.symbols.name(symbol) == "~"));
        for (index, name) in symbols.iter().rev().map(|&symbol| self.symbols.name(symbol)).enumerate() {
            match name.parse::<char>() {
                Ok(letter) if capitals.all || (capitals.first && index == first) => {
                    push_escaped(one_of_case(letter, letter.to_uppercase()), text);
                }
                Ok(letter) => push_escaped(letter, text),
                Err(_) => *text += name,
            }
        }
    }
}
