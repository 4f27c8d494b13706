//! What a lexicon lacks for a word, and which of its entries come close.

use super::origins::{TracedEntry, TracedLexicon};
use super::{Shape, Tracer, is_written};
use crate::automaton::{Continuation, Symbol};
use crate::compile::plan::NodeId;
use crate::diagnostic::Span;

const SHOWN_STEMS: usize = 3;

/// How far an analysis gets in a lexicon. The greater of two tells more.
#[derive(Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct DeadEnd {
    /// Only a flag stops it.
    is_whole: bool,
    reach: usize,
    is_close: bool,
    pub lines: Vec<String>,
}

impl Tracer<'_, '_> {
    /// Of the lexicons at the top of `nodes`, the one that spells the most of `upper`: its entries, and what stops them.
    pub(super) fn dead_end(&self, nodes: &[NodeId], upper: &[Symbol]) -> DeadEnd {
        let mut ends = Vec::new();
        for &node in nodes.iter().filter(|node| self.outlines.contains_key(*node)) {
            ends.push(match (self.lexicon_of(node), self.session.shape_of(node)) {
                (_, Shape::Choice(parts)) => self.dead_end(&parts, upper),
                (_, Shape::Same(inner) | Shape::Cascade(inner, _) | Shape::TwoLevel(inner, _)) => {
                    self.dead_end(&[inner], upper)
                }
                (Some(lexicon), Shape::Whole) => self.dead_end_in(node, lexicon, upper),
                (None, Shape::Whole) => DeadEnd::default(),
            });
        }
        ends.into_iter().max().unwrap_or_default()
    }

    fn dead_end_in(&self, node: NodeId, lexicon: &TracedLexicon, upper: &[Symbol]) -> DeadEnd {
        let walk = self.best_walk(lexicon, (upper, None));
        let lines = walk.used.iter().filter_map(|used| used.span).map(|span| self.entry_step(span, "")).collect();
        let mut end =
            DeadEnd { is_whole: walk.is_whole((upper, None)), reach: walk.position.upper, is_close: false, lines };
        let (rest, place) = (&upper[end.reach..], self.session.plan.span(node));
        if end.is_whole {
            let failure = |(flag, span): (Symbol, Option<Span>)| {
                self.step(span.unwrap_or(place), &self.spell(&[flag]), "fails here")
            };
            end.lines.extend(walk.position.failed.map(failure));
            return end;
        }
        let Continuation::Lexicon(class) = walk.next else {
            end.lines.push(format!("the word ends here, and `{}` is left over", self.spell(rest)));
            return end;
        };
        let parts: Vec<NodeId> =
            lexicon.entries.get(&class).into_iter().flatten().filter_map(|entry| entry.embedded).collect();
        let inner = self.dead_end(&parts, rest);
        if !inner.lines.is_empty() && !inner.is_whole {
            return DeadEnd { reach: end.reach + inner.reach, lines: [end.lines, inner.lines].concat(), ..inner };
        }
        let lack = match rest {
            [] => "cannot end the word".to_owned(),
            _ => format!("has no entry that leads on to `{}`", self.spell(rest)),
        };
        end.lines.push(match lexicon.classes.get(class as usize) {
            Some((name, Some(heading))) => self.step(*heading, &format!("LEXICON {name}"), &lack),
            Some((name, None)) => format!("there is no LEXICON {name}"),
            None => self.step(place, "this lexicon", &lack),
        });
        let near = near_entry(lexicon, class, rest);
        end.lines.extend(near.map(|span| self.entry_step(span, "comes close")));
        DeadEnd { is_close: near.is_some(), ..end }
    }

    /// The longest entries that `form` begins with, but perhaps for their last letter, which rules often change.
    pub fn stems(&self, form: &str) -> Vec<String> {
        let mut found = Vec::new();
        for lexicon in self.session.origins.lexicons.values() {
            for (entry, span) in lexicon.written_entries() {
                let letters = entry
                    .lower
                    .iter()
                    .filter_map(|&symbol| self.session.plan.symbols.name(symbol).parse::<char>().ok());
                let shared = letters.clone().zip(form.chars()).take_while(|(a, b)| a == b).count();
                if shared >= 2 && shared + 1 >= letters.clone().count() {
                    found.push(((shared, shared == letters.count()), span, missing_class(lexicon, entry)));
                }
            }
        }
        // The longest whole match, and any longer one that differs.
        let longest_whole = found.iter().filter(|stem| stem.0.1).map(|stem| stem.0).max();
        found.retain(|stem| Some(stem.0) >= longest_whole);
        found.sort_by_key(|&((shared, is_whole), span, missing)| {
            (!is_whole, missing.is_none(), std::cmp::Reverse(shared), span)
        });
        let remark =
            |missing: Option<&str>| missing.map_or(String::new(), |name| format!("but there is no LEXICON {name}"));
        found.into_iter().take(SHOWN_STEMS).map(|(_, span, missing)| self.entry_step(span, &remark(missing))).collect()
    }
}

fn missing_class<'a>(lexicon: &'a TracedLexicon, entry: &TracedEntry) -> Option<&'a str> {
    let Continuation::Lexicon(next) = entry.next else { return None };
    lexicon.classes.get(next as usize).filter(|(_, heading)| heading.is_none()).map(|(name, _)| name.as_str())
}

/// An entry soon after `class` that the rest of the word would begin with, but for a slip.
fn near_entry(lexicon: &TracedLexicon, class: u32, rest: &[Symbol]) -> Option<Span> {
    let (mut classes, mut index, mut best) = (indexmap::IndexSet::from([class]), 0, None);
    while let Some(&class) = classes.get_index(index) {
        for entry in lexicon.entries.get(&class).into_iter().flatten() {
            let written: Vec<Symbol> = entry.upper.iter().copied().filter(is_written).collect();
            if let (true, Continuation::Lexicon(next)) = (written.is_empty(), entry.next) {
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
