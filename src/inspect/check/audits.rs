//! Warnings about the entries of a grammar, and about the transducer that it gives.

use hashbrown::{HashMap, HashSet};
use unicode_segmentation::UnicodeSegmentation;

use crate::automaton::{Arc, Fst, Symbol, SymbolTable};
use crate::compile::{Grammar, TracedLexicon};
use crate::diagnostic::{Lint, Report, Span};
use crate::operators::Binary;
use crate::plan::{NodeId, Op, Plan};
use crate::support::components::strong_components;
use crate::support::flag::{Flag, FlagOp};
use crate::transducer::{ONLY_ANALYSED, ONLY_GENERATED};
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::compose;

const LATIN_TWINS: &str = "aceopxyABCEHKMOPTX";
const CYRILLIC_TWINS: &str = "асеорхуАВСЕНКМОРТХ";

struct Audit<'a> {
    grammar: &'a Grammar,
    symbols: &'a SymbolTable,
    /// Each symbol of an entry or an expression, and where it first stands.
    first_uses: HashMap<Symbol, Span>,
    reports: Vec<Report>,
}

/// `fst` is the grammar's result, over the plan's symbols.
pub fn all(grammar: &Grammar, fst: &Fst) -> Vec<Report> {
    let mut audit =
        Audit { grammar, symbols: &grammar.plan.symbols, first_uses: first_uses(grammar), reports: Vec::new() };
    audit.unused_symbols();
    audit.unset_flags();
    audit.duplicates();
    audit.look_alikes();
    audit.normal_forms();
    audit.leaks(fst);
    audit.loops(fst);
    audit.reports
}

fn first_uses(grammar: &Grammar) -> HashMap<Symbol, Span> {
    let mut first: HashMap<Symbol, Span> = HashMap::new();
    for (entry, span) in grammar.origins.lexicons.values().flat_map(TracedLexicon::written_entries) {
        for &symbol in entry.upper.iter().chain(&entry.lower) {
            first.entry(symbol).and_modify(|known| *known = span.min(*known)).or_insert(span);
        }
    }
    for (symbol, span) in grammar.plan.mentions() {
        first.entry(symbol).or_insert(span);
    }
    first
}

impl Audit<'_> {
    fn warn(&mut self, lint: Lint, span: Span, message: String) {
        self.reports.push(*Report::warning(lint, span, message));
    }

    fn place_of(&self, symbol: Symbol) -> Span {
        self.first_uses.get(&symbol).copied().unwrap_or(self.grammar.start)
    }

    fn unused_symbols(&mut self) {
        for &(symbol, span) in self.grammar.origins.lexicons.values().flat_map(|lexicon| &lexicon.declared) {
            if !self.first_uses.contains_key(&symbol) {
                self.warn(Lint::UnusedSymbol, span, format!("no entry uses `{}`", self.symbols.name(symbol)));
            }
        }
    }

    fn unset_flags(&mut self) {
        let dialect = self.grammar.plan.dialect;
        let symbols = self.symbols;
        let flags: Vec<(Symbol, Flag)> =
            self.first_uses.keys().filter_map(|&symbol| Some((symbol, symbols.flag(symbol)?))).collect();
        let satisfies = |setter: &Flag, required: &Flag| match setter.op(dialect) {
            _ if setter.feature != required.feature => false,
            FlagOp::Set | FlagOp::Unify => required.value.is_none() || required.value == setter.value,
            FlagOp::SetNegative => required.value.is_none(),
            _ => false,
        };
        let marks_direction = |symbol: Symbol| [ONLY_ANALYSED, ONLY_GENERATED].contains(&symbols.name(symbol));
        for (symbol, flag) in flags.iter().filter(|(symbol, _)| !marks_direction(*symbol)) {
            if flag.op(dialect) == FlagOp::Require && !flags.iter().any(|(_, setter)| satisfies(setter, flag)) {
                let message = format!("no flag sets what `{}` requires", symbols.name(*symbol));
                self.warn(Lint::UnsetFlag, self.place_of(*symbol), message);
            }
        }
    }

    /// Only in lexc, whose classes are written out. Other languages make several entries of one line.
    fn duplicates(&mut self) {
        let lexicons = self.grammar.origins.lexicons.values().filter(|lexicon| !lexicon.classes.is_empty());
        for entries in lexicons.flat_map(|lexicon| lexicon.entries.values()) {
            let mut firsts = HashMap::new();
            for (entry, span) in entries.iter().filter_map(|entry| Some((entry, entry.span?))) {
                let first = *firsts.entry((&entry.upper, &entry.lower, entry.embedded, entry.next)).or_insert(span);
                if first != span {
                    let warning =
                        Report::warning(Lint::DuplicateEntry, span, "this lexicon has the same entry already");
                    self.reports.push(*warning.see(first, "the first one"));
                }
            }
        }
    }

    fn look_alikes(&mut self) {
        let symbols = self.symbols;
        let stray_in = |side: &[Symbol]| {
            let letters: Vec<char> = side.iter().map(|&symbol| symbols.name(symbol).parse().unwrap_or(' ')).collect();
            letters.split(|letter| !letter.is_alphabetic()).find_map(stray_letter)
        };
        for (entry, span) in self.grammar.origins.lexicons.values().flat_map(TracedLexicon::written_entries) {
            if let Some((script, letter)) = stray_in(&entry.upper).or_else(|| stray_in(&entry.lower)) {
                let message = format!("this word has a {script} `{letter}` among letters of another script");
                self.warn(Lint::LookAlike, span, message);
            }
        }
    }

    fn leaks(&mut self, fst: &Fst) {
        if fst.has_wildcards() {
            return;
        }
        let surface: HashSet<Symbol> = fst.all_arcs().iter().map(|arc| arc.lower).collect();
        let analyses: HashSet<Symbol> = fst.all_arcs().iter().map(|arc| arc.upper).collect();
        for symbol in surface.into_iter().filter(|symbol| !symbol.is_reserved() && !symbol.is_flag()) {
            let name = self.symbols.name(symbol);
            // A lexicon of punctuation has these in its lemmas too.
            let is_boundary = matches!(name, "^" | ">" | "<" | "#" | "+" | "|" | "~") && !analyses.contains(&symbol);
            if is_boundary || is_helper_symbol(name) {
                self.warn(Lint::Leak, self.place_on_surface(symbol), format!("`{name}` is left in some surface forms"));
            }
        }
    }

    /// The first entry or expression that the result is made of, and that has the symbol on its lower side.
    fn place_on_surface(&self, symbol: Symbol) -> Span {
        let Grammar { plan, origins, root, .. } = self.grammar;
        let entries = origins.lexicons.values().flat_map(TracedLexicon::written_entries);
        let mut places: Vec<Span> =
            entries.filter(|(entry, _)| entry.lower.contains(&symbol)).map(|(_, span)| span).collect();
        let mut seen = HashSet::new();
        let mut pending = vec![*root];
        let mut merged = Vec::new();
        let has_on_surface = |node: NodeId| plan.symbols_of(node).chunks(2).any(|pair| pair[1] == symbol);
        while let Some(node) = pending.pop() {
            match (plan.op(node), plan.inputs(node)) {
                _ if !seen.insert(node) => {}
                (Op::Paths(lengths), _) if has_on_surface(node) => {
                    places.push(plan.span(node));
                    merged.extend((lengths.len() > 1).then_some(node));
                }
                (Op::Binary(Binary::Cross), &[_, lower]) => pending.push(lower),
                (Op::Replace(_), &[centre, ..]) => pending.push(centre),
                (_, inputs) => pending.extend(inputs),
            }
        }
        // Alternatives that are plain strings are merged, and the node has the place of them all.
        let written = plan.nodes().filter(|&node| matches!(plan.op(node), Op::Paths(lengths) if lengths.len() == 1));
        let mut leaking = written.filter(|&node| plan.symbols_of(node).len() > 2 && has_on_surface(node));
        let narrowest = leaking
            .find(|&node| merged.iter().any(|&union| contains_path(plan, union, node)))
            .map(|node| plan.span(node));
        narrowest.or(places.into_iter().min()).unwrap_or_else(|| self.place_of(symbol))
    }

    /// `é` and `e` with a combining accent look alike, and are different words.
    fn normal_forms(&mut self) {
        let letter_of = |symbol: Symbol| self.symbols.name(symbol).parse::<char>().ok();
        let letters: Vec<(char, Span)> =
            self.first_uses.iter().filter_map(|(&symbol, &span)| Some((letter_of(symbol)?, span))).collect();
        let Grammar { plan, origins, .. } = self.grammar;
        let entries = origins.lexicons.values().flat_map(TracedLexicon::written_entries);
        let mut strings: Vec<(Vec<Symbol>, Span)> = entries.map(|(entry, span)| (entry.lower.clone(), span)).collect();
        strings.extend(
            plan.nodes()
                .map(|node| (plan.symbols_of(node).iter().copied().skip(1).step_by(2).collect(), plan.span(node))),
        );
        let has_composed = letters.iter().any(|&(letter, _)| letter.nfd().count() > 1);
        let composes = |two: &[Symbol]| compose(letter_of(two[0])?, letter_of(two[1])?);
        let mut found: HashMap<char, Span> = HashMap::new();
        for (string, span) in strings.iter().filter(|_| has_composed) {
            for composed in string.windows(2).filter_map(composes) {
                found.entry(composed).and_modify(|known| *known = (*span).min(*known)).or_insert(*span);
            }
        }
        for (composed, span) in found {
            let message = format!(
                "`{composed}` is a letter and a combining mark here, but other accented letters are one character"
            );
            self.reports.push(
                *Report::warning(Lint::NormalForms, span, message)
                    .help("save the grammar in one normal form, usually NFC"),
            );
        }
    }

    fn loops(&mut self, fst: &Fst) {
        let silent = |state| fst.arcs(state).iter().filter(|arc| arc.lower == Symbol::EPSILON && !arc.upper.is_flag());
        let components = strong_components(fst.state_count(), |state| silent(state).map(|arc| arc.target));
        let looping = fst.states().find_map(|state| {
            let stays_in_component = |arc: &&Arc| components[arc.target as usize] == components[state as usize];
            silent(state).find(stays_in_component)
        });
        if let Some(arc) = looping {
            let name = self.symbols.name(arc.upper);
            let message =
                format!("a loop writes `{name}` and reads nothing, so some words have infinitely many analyses");
            self.warn(Lint::InfiniteAmbiguity, self.place_of(arc.upper), message);
        }
    }
}

/// A letter that looks like one of the script of the rest of `word`, with the name of its own script.
fn stray_letter(word: &[char]) -> Option<(&'static str, char)> {
    let (cyrillic, latin): (Vec<char>, Vec<char>) =
        word.iter().partition(|letter| ('\u{400}'..='\u{52F}').contains(*letter));
    let (few, twins, script) = if latin.len() < cyrillic.len() {
        (latin, LATIN_TWINS, "Latin")
    } else {
        (cyrillic, CYRILLIC_TWINS, "Cyrillic")
    };
    // A capital within a word is more likely an archiphoneme.
    let could_be_slip = |&letter: &char| twins.contains(letter) && (letter.is_lowercase() || word[0] == letter);
    let first = *few.first()?;
    (word.len() > 2 && few.iter().all(could_be_slip)).then_some((script, first))
}

/// Such as a tag or an archiphoneme, which rules should have removed.
fn is_helper_symbol(name: &str) -> bool {
    name.graphemes(true).count() > 1
        && name.contains(char::is_alphanumeric)
        && name.starts_with(|first: char| "{^<+@§[%".contains(first))
}

fn contains_path(plan: &Plan, union: NodeId, path: NodeId) -> bool {
    plan.symbols_of(union).windows(plan.symbols_of(path).len()).any(|part| part == plan.symbols_of(path))
}
