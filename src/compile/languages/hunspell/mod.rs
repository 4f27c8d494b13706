//! A Hunspell dictionary into the plan: a transducer from each form to its stem and its morphological fields.
//!
//! The forms are never listed. A word is a prefix, a stem without the letters that its suffix strips, and one or two
//! suffixes. `endings` works out which suffixes fit a stem, and `prefixes` which prefixes. `uses` says where such a
//! combination may stand: alone, or in which part of a compound. `lexicon` makes continuation classes of all that, and
//! stems that behave alike share them. Last, filters on the lower side take out the bad `joints`, the
//! `false_compounds` and the `forbidden` words. They are written as `patterns`, and see the lexicon's `markers`.

mod derivations;
mod dictionary;
mod endings;
mod exits;
mod false_compounds;
mod files;
mod forbidden;
mod joints;
mod labels;
mod lexicon;
mod linking_forms;
mod markers;
mod memo;
mod patterns;
mod prefixes;
mod uses;
mod word_prefixes;

use std::collections::BTreeSet;
use std::fmt::Write;
use std::path::Path;

use dictionary::Dictionary;
use false_compounds::FalseCompounds;
use joints::Joints;
use lexicon::Purpose;
use patterns::Patterns;

use crate::compile::lowering::{Input, Lowering};
use crate::diagnostic::Reported;
use crate::model::binary::CONVENTIONS;
use crate::operators::{Binary, Unary};
use crate::plan::{NodeId, Op};
use crate::support::fingerprint::Fingerprint;
use crate::support::languages::language_line;
use crate::syntax::hunspell::{AffixFile, Mark, Word, read_words};

const USUAL_BREAKS: [&str; 3] = ["-", "^-", "-$"];

pub fn lower(lowering: &mut Lowering, input: &Input) -> Reported<Vec<NodeId>> {
    let files = files::open(lowering, input)?;
    let mut file = AffixFile::read(files.affixes.source(), files.is_utf8, &mut lowering.reports)?;
    let mut words = read_words(files.words.source(), &mut file, &mut lowering.reports);
    files::drop_undecodable(&mut words, &mut lowering.reports)?;
    lowering.attach(CONVENTIONS, conventions(&file, &files.words.path));
    lowering.attach(CONVENTIONS, for_suggestions(&file, &words));

    let warned = file.settings.flag(Mark::Warn).filter(|_| file.settings.forbids_warned);
    let forbidding = [file.settings.flag(Mark::Forbidden), warned];
    let (forbidden, allowed): (Vec<_>, Vec<_>) =
        words.iter().partition(|word| forbidding.iter().flatten().any(|&flag| file.flags.has(word.flags, flag)));
    let hash = Fingerprint::of((&*files.affixes.content, &*files.words.content));
    let dictionary = Dictionary { file: &file, allowed, forbidden, hash, span: files.words.start() };
    let whole = filtered_lexicon(lowering, &dictionary)?;
    let linking_forms = linking_forms::as_own_stems(lowering, &file, &dictionary.allowed, whole, hash);
    Ok([whole].into_iter().chain(linking_forms).collect())
}

fn filtered_lexicon(lowering: &mut Lowering, dictionary: &Dictionary) -> Reported<NodeId> {
    let Dictionary { file, hash, span, .. } = *dictionary;
    let place = file.settings.first_check.unwrap_or(span);
    let false_compounds = FalseCompounds::of(dictionary);
    let has_joints = joints::are_checked(&file.settings) || false_compounds.may_exist();
    let lexicon = lexicon::of_words(lowering, file, &dictionary.allowed, Purpose::Model { has_joints }, hash, span)?;
    let mut steps = Joints::new(&mut lowering.plan, &file.settings, span).steps();
    let forbidden = (!dictionary.forbidden.is_empty()).then(|| forbidden::forms(lowering, dictionary)).transpose()?;
    let slips = false_compounds.may_exist().then(|| false_compounds.forms(lowering, lexicon)).transpose()?;
    let mut patterns = Patterns::new(&mut lowering.plan, span);
    if let Some(slips) = slips {
        steps.push(patterns.anything());
        let inputs = vec![lexicon, patterns.all(Binary::Compose, steps), slips, patterns.one_of(forbidden)];
        let joint = lowering.plan.symbols.intern(markers::JOINT);
        return Ok(lowering.plan.add_with_symbols(Op::Sifted, inputs, vec![joint], place));
    }
    // `why` can follow a word through a plain composition.
    if has_joints {
        let joint = patterns.marker(markers::JOINT);
        steps.push(patterns.dropping(joint));
    }
    steps.extend(forbidden.map(|forms| patterns.apply(Unary::Complement, forms)));
    let filter = (!steps.is_empty()).then(|| patterns.all(Binary::Compose, steps));
    Ok(filter.map_or(lexicon, |filter| lowering.plan.add(Op::ComposePastFlags, vec![lexicon, filter], place)))
}

/// How Hunspell reads a word with this dictionary. `docs/format.md` shows the lines.
fn conventions(file: &AffixFile, path: &Path) -> String {
    let settings = &file.settings;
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
    for (written, replaced) in word_prefixes::of(file, settings.language.or(name)) {
        let _ = writeln!(text, "prefix\t{written}\t{replaced}");
    }
    text
}

/// What the dictionary says of misspellings, in more lines of the same kind.
fn for_suggestions(file: &AffixFile, words: &[Word]) -> String {
    let settings = &file.settings;
    let mut lines = Vec::from_iter(settings.tried.map(|letters| format!("try\t{letters}\n")));
    lines.extend(settings.keys.map(|keys| format!("keys\t{keys}\n")));
    lines.extend(settings.similar.iter().map(|group| format!("similar\t{group}\n")));
    lines.extend(settings.replacements.iter().map(|(typed, meant)| format!("replace\t{typed}\t{meant}\n")));
    if let Some(flag) = settings.flag(Mark::Unsuggested) {
        let (marked, others): (Vec<&Word>, Vec<&Word>) =
            words.iter().partition(|word| file.flags.has(word.flags, flag));
        let mut stems: BTreeSet<&str> = marked.iter().map(|word| &*word.text).collect();
        // A word that is also listed without the flag is offered.
        others.iter().for_each(|word| _ = stems.remove(&*word.text));
        lines.extend(stems.iter().map(|stem| format!("unsuggested\t{stem}\n")));
    }
    lines.concat()
}
