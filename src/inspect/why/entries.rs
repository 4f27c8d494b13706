//! What a lexicon lacks for a word, and which of its entries come close.

use std::cmp::Reverse;

use indexmap::IndexSet;

use super::finding::Step;
use super::tracer::{Structure, Tracer, is_written};
use crate::automaton::{Continuation, Symbol};
use crate::compile::{TracedEntry, TracedLexicon};
use crate::diagnostic::Span;
use crate::plan::NodeId;

const SHOWN_STEMS: usize = 3;

/// How far an analysis gets in a lexicon.
#[derive(Default)]
pub struct DeadEnd {
    /// Only a flag stops it.
    is_whole: bool,
    /// How many of its symbols are read.
    reach: usize,
    /// Whether an entry would lead on, but for a slip.
    is_close: bool,
    pub steps: Vec<Step>,
}

impl DeadEnd {
    pub fn most_telling(ends: impl IntoIterator<Item = DeadEnd>) -> DeadEnd {
        let text = |end: &DeadEnd| end.steps.iter().map(Step::to_string).collect::<Vec<_>>();
        ends.into_iter().max_by_key(|end| (end.is_whole, end.reach, end.is_close, text(end))).unwrap_or_default()
    }
}

/// An entry that a form begins like.
struct Stem<'a> {
    shared_letters: usize,
    is_whole: bool,
    span: Span,
    missing_class: Option<&'a str>,
}

impl Tracer<'_> {
    /// Of the lexicons at the top of `nodes`, the one that spells the most of `upper`: its entries, and what stops them.
    pub(super) fn dead_end(&self, nodes: &[NodeId], upper: &[Symbol]) -> DeadEnd {
        let mut ends = Vec::new();
        for &node in nodes.iter().filter(|node| self.outlines.contains_key(*node)) {
            ends.push(match (self.lexicon_of(node), self.structure_of(node)) {
                (_, Structure::Choice(parts)) => self.dead_end(&parts, upper),
                (_, Structure::Same(inner) | Structure::Cascade(inner, _) | Structure::TwoLevel(inner, _)) => {
                    self.dead_end(&[inner], upper)
                }
                (Some(lexicon), Structure::Whole) => self.dead_end_in(node, lexicon, upper),
                (None, Structure::Whole) => DeadEnd::default(),
            });
        }
        DeadEnd::most_telling(ends)
    }

    fn dead_end_in(&self, node: NodeId, lexicon: &TracedLexicon, upper: &[Symbol]) -> DeadEnd {
        let walk = self.best_walk(lexicon, (upper, None));
        let steps = walk.used.iter().filter_map(|used| used.span).map(|span| self.entry_step(span, "")).collect();
        let mut end =
            DeadEnd { is_whole: walk.is_whole((upper, None)), reach: walk.position.upper, is_close: false, steps };
        let (rest, place) = (&upper[end.reach..], self.grammar.plan.span(node));
        if end.is_whole {
            let failure = |(flag, span): (Symbol, Option<Span>)| {
                self.step(span.unwrap_or(place), &self.spell(&[flag]), "fails here")
            };
            end.steps.extend(walk.position.failed.map(failure));
            return end;
        }
        let Continuation::Lexicon(class) = walk.next else {
            end.steps.push(Step::remark(format!("the word ends here, and `{}` is left over", self.spell(rest))));
            return end;
        };
        let parts: Vec<NodeId> =
            lexicon.entries.get(&class).into_iter().flatten().filter_map(|entry| entry.embedded).collect();
        let inner = self.dead_end(&parts, rest);
        if !inner.steps.is_empty() && !inner.is_whole {
            return DeadEnd { reach: end.reach + inner.reach, steps: [end.steps, inner.steps].concat(), ..inner };
        }
        let lack = match rest {
            [] => "cannot end the word".to_owned(),
            _ => format!("has no entry that leads on to `{}`", self.spell(rest)),
        };
        end.steps.push(match lexicon.classes.get(class as usize) {
            Some((name, Some(heading))) => self.step(*heading, &format!("LEXICON {name}"), &lack),
            Some((name, None)) => Step::remark(format!("there is no LEXICON {name}")),
            None => self.step(place, "this lexicon", &lack),
        });
        let near = near_entry(lexicon, class, rest);
        end.steps.extend(near.map(|span| self.entry_step(span, "comes close")));
        DeadEnd { is_close: near.is_some(), ..end }
    }

    /// The longest entries that `form` begins with, but perhaps for their last letter, which rules often change.
    pub fn stems(&self, form: &str) -> Vec<Step> {
        let mut stems = Vec::new();
        for lexicon in self.grammar.origins.lexicons.values() {
            for (entry, span) in lexicon.written_entries() {
                let letters = entry.lower.iter().filter_map(|&symbol| self.symbols().name(symbol).parse::<char>().ok());
                let length = letters.clone().count();
                let shared_letters = letters.zip(form.chars()).take_while(|(a, b)| a == b).count();
                if shared_letters >= 2 && shared_letters + 1 >= length {
                    let missing_class = missing_class(lexicon, entry);
                    stems.push(Stem { shared_letters, is_whole: shared_letters == length, span, missing_class });
                }
            }
        }
        // The longest whole match, and any longer one that differs.
        let longest_whole = stems.iter().filter(|stem| stem.is_whole).map(|stem| stem.shared_letters).max();
        stems.retain(|stem| {
            let length = Some(stem.shared_letters);
            length > longest_whole || (stem.is_whole && length == longest_whole)
        });
        stems.sort_by_key(|stem| {
            (!stem.is_whole, stem.missing_class.is_none(), Reverse(stem.shared_letters), stem.span)
        });
        let step = |stem: &Stem| match stem.missing_class {
            Some(name) => self.entry_step(stem.span, &format!("but there is no LEXICON {name}")),
            None => self.entry_step(stem.span, ""),
        };
        stems.iter().take(SHOWN_STEMS).map(step).collect()
    }
}

fn missing_class<'a>(lexicon: &'a TracedLexicon, entry: &TracedEntry) -> Option<&'a str> {
    let Continuation::Lexicon(next) = entry.next else { return None };
    lexicon.classes.get(next as usize).filter(|(_, heading)| heading.is_none()).map(|(name, _)| name.as_str())
}

/// An entry soon after `class` that the rest of the word would begin with, but for a slip.
fn near_entry(lexicon: &TracedLexicon, class: u32, rest: &[Symbol]) -> Option<Span> {
    let mut classes = IndexSet::from([class]);
    let mut index = 0;
    let mut best = None;
    while let Some(&class) = classes.get_index(index) {
        for entry in lexicon.entries.get(&class).into_iter().flatten() {
            let written: Vec<Symbol> = entry.upper.iter().copied().filter(is_written).collect();
            if written.is_empty()
                && let Continuation::Lexicon(next) = entry.next
            {
                classes.insert(next);
            }
            let mut lengths = written.len().saturating_sub(1)..=(written.len() + 1).min(rest.len());
            if written.len() > 2
                && lengths.any(|length| strsim::generic_levenshtein(&written, &rest[..length].to_vec()) == 1)
            {
                let shared = written.iter().zip(rest).take_while(|(a, b)| a == b).count();
                best = best.max(Some((written.len() + shared, entry.span)));
            }
        }
        index += 1;
    }
    best?.1
}
