//! A Hunspell dictionary into the plan: a transducer from each form to its stem and its morphological fields.
//!
//! The forms are never listed. A word is a prefix, a stem without the letters that its suffix strips, and one or two
//! suffixes. `endings` works out which suffixes fit a stem, and `prefixes` which prefixes. `uses` says where such a
//! combination may stand: alone, or in which part of a compound. `lexicon` makes continuation classes of all that, and
//! stems that behave alike share them. Last, `filters` takes out the forbidden words and the forbidden joints.

mod endings;
mod exits;
mod files;
mod filters;
mod labels;
mod lexicon;
mod linking_forms;
mod memo;
mod prefixes;
mod uses;

use std::fmt::Write;
use std::path::Path;

use crate::compile::lowering::{Input, Lowering};
use crate::diagnostic::Reported;
use crate::model::binary::CONVENTIONS;
use crate::plan::{NodeId, Op};
use crate::support::fingerprint::Fingerprint;
use crate::support::languages::language_line;
use crate::syntax::hunspell::{AffixFile, Mark, Settings, read_words};

const USUAL_BREAKS: [&str; 3] = ["-", "^-", "-$"];

pub fn lower(lowering: &mut Lowering, input: &Input) -> Reported<Vec<NodeId>> {
    let files = files::open(lowering, input)?;
    let mut file = AffixFile::read(files.affixes.source(), files.is_utf8, &mut lowering.reports)?;
    let mut words = read_words(files.words.source(), &mut file, &mut lowering.reports);
    files::drop_undecodable(&mut words, &mut lowering.reports)?;
    lowering.attach(CONVENTIONS, conventions(&file.settings, &files.words.path));

    let warned = file.settings.flag(Mark::Warn).filter(|_| file.settings.forbids_warned);
    let forbidding = [file.settings.flag(Mark::Forbidden), warned];
    let (forbidden, allowed): (Vec<_>, Vec<_>) =
        words.iter().partition(|word| forbidding.iter().flatten().any(|&flag| file.flags.has(word.flags, flag)));
    let hash = Fingerprint::of((&*files.affixes.content, &*files.words.content));
    let span = files.words.start();
    let lexicon = lexicon::of_words(lowering, &file, &allowed, hash, span)?;
    let filter = filters::filter(lowering, &file, &allowed, &forbidden, hash, span)?;
    let place = file.settings.first_check.unwrap_or(span);
    let whole = filter.map_or(lexicon, |filter| lowering.plan.add(Op::ComposePastFlags, vec![lexicon, filter], place));
    Ok([whole].into_iter().chain(linking_forms::as_own_stems(lowering, &file, &allowed, whole, hash)).collect())
}

/// How Hunspell reads a word with this dictionary. `docs/format.md` shows the lines.
fn conventions(settings: &Settings, path: &Path) -> String {
    let mut text = String::from("capitals\tstrict\n");
    let name = path.file_stem().and_then(|name| name.to_str());
    text.extend(settings.language.or(name).and_then(language_line));
    for (from, to) in &settings.input_conversions {
        let _ = writeln!(text, "convert\t{from}\t{to}");
    }
    for letter in settings.ignored.chars() {
        let _ = writeln!(text, "convert\t{letter}\t");
    }
    for pattern in settings.breaks.as_deref().unwrap_or(&USUAL_BREAKS) {
        let _ = writeln!(text, "break\t{pattern}");
    }
    text
}
