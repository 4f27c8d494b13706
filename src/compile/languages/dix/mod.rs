//! An Apertium dictionary into the plan.
//!
//! `classes` turns its entries and paradigms into continuation classes, and `pattern` its regular expressions into
//! networks. The sections whose entries may end within a word are built once more by themselves, for the attachment
//! that tells the text commands so.

mod classes;
mod pattern;

pub use classes::{Classes, Wanted};

use crate::compile::files::Text;
use crate::compile::lowering::{Input, Lowering, extension};
use crate::compile::{Options, open};
use crate::diagnostic::{Lint, Report, Reported, Reports};
use crate::interop::sections::{self, Sections};
use crate::plan::{Keep, NodeId};
use crate::support::fingerprint::Fingerprint;
use crate::syntax::dix::{self, Dictionary, Restriction, Selection};

pub fn lower(lowering: &mut Lowering, input: &Input) -> Reported<Vec<NodeId>> {
    let text = in_declared_encoding(lowering, input.text)?;
    let dictionary = dix::read(text.source())?;
    warn_of_names(&dictionary, lowering.options.is_checking, &mut lowering.reports);
    let Options { alternative, variant, .. } = lowering.options.clone();
    let names = Selection { alternative, variant, ..Selection::default() };
    let wanted = Wanted { names, direction: Restriction::None, equivalents: equivalents(lowering, input)? };
    let hash = Fingerprint::of((&*text.content, &wanted));
    let build = |lowering: &mut Lowering, kind: Option<&str>| {
        let mut classes = Classes::new(lowering, &dictionary, &wanted);
        for section in dictionary.sections.iter().filter(|section| kind.is_none_or(|kind| kind == section.kind)) {
            classes.add_section(&section.entries)?;
        }
        Reported::Ok(classes.finish(Fingerprint::of((hash, kind)), text.start()))
    };

    let whole = build(lowering, None)?;
    let mut attachment = Sections::new(dictionary.alphabet.chars());
    for kind in sections::KINDS {
        if dictionary.sections.iter().any(|section| section.kind == kind) {
            let node = build(lowering, Some(kind))?;
            let plan = &mut lowering.plan;
            let entries = plan.evaluate(&[node], Keep::Definitions)?;
            attachment.add(kind, &entries[0], &plan.symbols, plan.algebra).map_err(|_| plan.too_large(text.start()))?;
        }
    }
    lowering.attach(sections::NAME, &attachment.text);
    Ok(vec![whole])
}

pub fn in_declared_encoding(lowering: &mut Lowering, text: &Text) -> Reported<Text> {
    let declared = dix::declared_encoding(&text.content).and_then(|name| name.parse().ok());
    open::decoded(lowering, text, declared, None)
}

/// From the `.acx` file that is named after the dictionary, or else from the one of its own name.
fn equivalents(lowering: &mut Lowering, input: &Input) -> Reported<Vec<(char, char)>> {
    let list = match input.continued {
        [] => open::companion(lowering, input.text, "acx")?,
        [list] if extension(&list.path) == "acx" => Some(list.clone()),
        [.., last] => return Err(Report::error(last.start(), "only one `.acx` file may follow a dictionary")),
    };
    let Some(list) = list else { return Ok(Vec::new()) };
    dix::equivalent_letters(in_declared_encoding(lowering, &list)?.source())
}

/// Most dictionaries have spare paradigms, so only `check` tells of those.
fn warn_of_names(dictionary: &Dictionary, tells_unused: bool, reports: &mut Reports) {
    let declared = dictionary.tags.iter().filter(|(_, tag)| tag.declaration.is_some()).map(|(name, _)| name.as_str());
    for (name, tag) in &dictionary.tags {
        if let (None, Some(span)) = (tag.declaration, tag.first_use) {
            let warning = Report::warning(Lint::UndeclaredSymbol, span, format!("the tag `{name}` has no `<sdef>`"));
            reports.add(warning.suggest(name, declared.clone()));
        }
    }
    for (name, paradigm) in dictionary.paradigms.iter().filter(|(_, paradigm)| tells_unused && !paradigm.is_used) {
        reports.add(Report::warning(Lint::Unreachable, paradigm.span, format!("no entry uses the paradigm `{name}`")));
    }
}
