//! Compiles a dictionary or AT&T text for one direction, with its sections apart, as `lt-comp` does.

use std::collections::BTreeMap;
use std::path::Path;

use super::Options;
use super::files::Text;
use super::languages::LANGUAGES;
use super::languages::dix::{Classes, Wanted, in_declared_encoding};
use super::lowering::Lowering;
use super::open::{self, Content};
use crate::automaton::{Fst, Symbol, SymbolTable};
use crate::diagnostic::{Report, Reported};
use crate::interop::att;
use crate::interop::lttoolbox::File;
use crate::plan::Keep;
use crate::support::fingerprint::Fingerprint;
use crate::syntax::dix::{self, Dictionary, Restriction, Section, Selection};
use crate::transducer::Transducer;
use crate::{Dialect, Error};

pub struct Request<'a> {
    pub source: &'a Path,
    /// Whether the result reads the left side of entries, or the first column of AT&T text.
    pub reads_left: bool,
    pub names: Selection,
    /// An `.acx` file.
    pub equivalents: Option<&'a Path>,
    /// For AT&T text: whether punctuation gets a section of its own, and whether `ε` is a letter.
    pub splits: bool,
    pub has_hfst_symbols: bool,
}

fn text_in(lowering: &mut Lowering, path: &Path) -> Result<Text, Error> {
    let text = match open::entry(lowering, path)? {
        Content::Text(text) => in_declared_encoding(lowering, &text),
        other => Err(Report::error(other.start(), "this is compiled, where text was expected")),
    };
    checked(lowering, text)
}

fn checked<T>(lowering: &mut Lowering, result: Reported<T>) -> Result<T, Error> {
    lowering.reports.recover(result).ok_or_else(|| Error::of_grammar(lowering.reports.take()))
}

/// A dictionary as it is written.
pub fn dictionary(options: &Options, path: &Path) -> Result<Dictionary, Error> {
    let lowering = &mut Lowering::new(options, Dialect::Hfst, LANGUAGES);
    let text = text_in(lowering, path)?;
    checked(lowering, dix::read(text.source()))
}

impl Request<'_> {
    /// It needs a stack of `Limits::stack_bytes`.
    pub fn compile(&self, options: &Options) -> Result<File, Error> {
        let lowering = &mut Lowering::new(options, Dialect::Hfst, LANGUAGES);
        let text = text_in(lowering, self.source)?;
        let list = self.equivalents.filter(|_| self.reads_left).map(|path| text_in(lowering, path)).transpose()?;
        let file = if text.content.trim_start().starts_with('<') {
            self.of_dictionary(lowering, &text, list.as_ref())
        } else {
            self.of_att(lowering, &text)
        };
        checked(lowering, file)
    }

    fn of_dictionary(&self, lowering: &mut Lowering, text: &Text, list: Option<&Text>) -> Reported<File> {
        let dictionary = dix::read(text.source())?;
        if let Some((name, span)) = first_undeclared_tag(&dictionary) {
            return Err(Report::error(span, format!("the tag `{name}` has no `<sdef>`")));
        }
        let wanted = Wanted {
            names: self.names.clone(),
            direction: if self.reads_left { Restriction::OnlyAnalysed } else { Restriction::OnlyGenerated },
            equivalents: list.map_or(Ok(Vec::new()), |list| dix::equivalent_letters(list.source()))?,
        };
        let mut by_name: BTreeMap<String, Vec<&Section>> = BTreeMap::new();
        for section in &dictionary.sections {
            if section.entries.iter().any(|entry| wanted.restriction(entry).is_some()) {
                by_name.entry(format!("{}@{}", section.id, section.kind)).or_default().push(section);
            }
        }
        let mut nodes = Vec::new();
        for (name, parts) in &by_name {
            let mut classes = Classes::new(lowering, &dictionary, &wanted);
            parts.iter().try_for_each(|section| classes.add_section(&section.entries))?;
            // There is no cache, so the name tells them apart.
            nodes.push(classes.finish(Fingerprint::of(name), text.start()));
        }
        let mut pairs = Classes::new(lowering, &dictionary, &wanted).pairs_as_written();
        let values = lowering.plan.evaluate(&nodes, Keep::Roots)?;
        let oriented = |fst: &Fst| if self.reads_left { fst.clone() } else { fst.inverted() };
        let sections: Vec<(String, Fst)> = by_name.into_keys().zip(values.iter().map(|fst| oriented(fst))).collect();
        if !self.reads_left {
            pairs.iter_mut().for_each(|(upper, lower)| std::mem::swap(upper, lower));
        }
        let mut symbols = lowering.plan.symbols.clone();
        if let Some((name, fault)) =
            sections.iter().find_map(|(name, fst)| Some((name, fault_at_start(fst, &symbols)?)))
        {
            return Err(Report::error(text.start(), format!("the side that is read {fault}, in an entry of {name}")));
        }
        let tags = dictionary.tags.keys().map(|name| symbols.intern(&format!("<{name}>"))).collect();
        Ok(File { letters: dictionary.alphabet, symbols, tags, pairs, sections })
    }

    fn of_att(&self, lowering: &mut Lowering, text: &Text) -> Reported<File> {
        let mut parts = att::read(text.source(), Dialect::Hfst, if self.has_hfst_symbols { "@0@" } else { "ε" })?;
        let mut whole = parts.remove(0);
        if !parts.is_empty() {
            let others: Vec<Fst> = parts.iter().map(|part| part.fst_over(&mut whole.symbols)).collect();
            let all: Vec<&Fst> = others.iter().chain([&whole.fst]).collect();
            whole.fst =
                lowering.plan.algebra.thrifty().union(&all).map_err(|_| lowering.plan.too_large(text.start()))?;
        }
        let oriented = if self.reads_left { Transducer { fst: whole.fst.inverted(), ..whole } } else { whole };
        let file = File::of_one_section(&oriented);
        Ok(if self.splits { file.with_punctuation_apart() } else { file })
    }
}

fn first_undeclared_tag(dictionary: &Dictionary) -> Option<(&str, crate::diagnostic::Span)> {
    let mut undeclared = dictionary.tags.iter().filter(|(_, tag)| tag.declaration.is_none());
    undeclared.find_map(|(name, tag)| Some((name.as_str(), tag.first_use?)))
}

/// Why lt-proc would refuse a section.
fn fault_at_start(fst: &Fst, symbols: &SymbolTable) -> Option<&'static str> {
    let before_reading = fst.map_arcs(|arc| (arc.lower == Symbol::EPSILON).then_some(arc)).postorder().states;
    if before_reading.iter().any(|&state| fst.is_final(state)) {
        return Some("is empty");
    }
    let mut first_arcs = before_reading.iter().flat_map(|&state| fst.arcs(state));
    first_arcs.any(|arc| symbols.name(arc.lower) == " ").then_some("begins with a space")
}
