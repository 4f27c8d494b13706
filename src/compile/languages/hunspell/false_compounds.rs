//! The compounds that are better taken for slips: those that the dictionary has as two words, and under
//! `CHECKCOMPOUNDREP` those that one `REP` makes a plain word of. Those that begin with a word that may not are here too.
//!
//! Slips are found by composing the compounds with the corrections and the plain words. That product, and the search for
//! slips within a longer compound, grow with the square of the dictionary. Each is given up, with a warning, for a
//! dictionary that is too large.

use super::dictionary::Dictionary;
use super::markers::JOINT;
use super::patterns::Patterns;
use crate::automaton::{Algebra, Arc, FlagMode, Fst, Outcome, Side, Symbol, SymbolTable};
use crate::compile::lowering::Lowering;
use crate::diagnostic::{Lint, Report, Reported, Span};
use crate::operators::{Binary, Unary};
use crate::plan::{Keep, NodeId};
use crate::syntax::hunspell::{Mark, Word};

const MOST_BYTES: usize = 512 << 20;
/// Of a lexicon that is searched for `CHECKCOMPOUNDREP`. The slips of a whole language, such as Danish, would make its
/// model thirty times as large.
const MOST_ARCS: usize = 1 << 16;
/// The states of the lexicon times those of the slips, if they are to be looked for within compounds.
const MOST_STATE_PAIRS: usize = 1 << 24;

pub struct FalseCompounds<'a> {
    dictionary: &'a Dictionary<'a>,
    /// The words with a space.
    pairs: Vec<&'a Word<'a>>,
    /// Slips and what was meant. Hunspell passes over those that hold only at an end of the word.
    corrections: Vec<(String, String)>,
    /// The forms that `COMPOUNDFORBIDFLAG` keeps from going first, even where an affix would make them.
    never_first: Vec<&'a str>,
}

impl<'a> FalseCompounds<'a> {
    pub fn of(dictionary: &'a Dictionary<'a>) -> Self {
        let settings = &dictionary.file.settings;
        let has_compounds = settings.flag(Mark::Compound).or(settings.flag(Mark::CompoundBegin)).is_some();
        let words = || dictionary.allowed.iter().chain(&dictionary.forbidden).copied().filter(|_| has_compounds);
        let is_used =
            |slip: &str| has_compounds && settings.checks_replacements.is_some() && !slip.contains(['^', '$']);
        let used = settings.replacements.iter().filter(|(slip, _)| is_used(slip));
        FalseCompounds {
            dictionary,
            pairs: words().filter(|word| word.text.contains(' ')).collect(),
            corrections: used.map(|(slip, meant)| (slip.replace('_', " "), meant.replace('_', " "))).collect(),
            never_first: words()
                .filter(|word| dictionary.has(word, Mark::CompoundForbid))
                .map(|word| &*word.text)
                .collect(),
        }
    }

    pub fn may_exist(&self) -> bool {
        !(self.pairs.is_empty() && self.corrections.is_empty() && self.never_first.is_empty())
    }

    /// All the forms that have one, with their joints.
    pub fn forms(&self, lowering: &mut Lowering, lexicon: NodeId) -> Reported<NodeId> {
        let Dictionary { file, allowed, forbidden, span, .. } = self.dictionary;
        let lexicon = lowering.plan.value_of(lexicon, Keep::Definitions)?;
        let compounds = loose_forms(&lexicon, &lowering.plan.symbols);
        let is_small = lexicon.all_arcs().len() <= MOST_ARCS;
        let mut slips = Vec::new();
        if !self.pairs.is_empty() {
            let meant = self.dictionary.forms(lowering, "pairs", &self.pairs, false)?;
            slips.extend(slips_for(lowering, &compounds, &[(String::new(), " ".to_owned())], meant, *span)?);
        }
        match file.settings.checks_replacements.filter(|_| !self.corrections.is_empty()) {
            Some(line) if !is_small => warn_of_size(lowering, "for", line),
            Some(line) => {
                let meant = self.dictionary.forms(lowering, "plain", &[&allowed[..], forbidden].concat(), false)?;
                slips.extend(slips_for(lowering, &compounds, &self.corrections, meant, line)?);
            }
            None => {}
        }
        let never_first = self.dictionary.list(lowering, "never first", self.never_first.iter().copied());
        let slips = lowering.plan.chain(Binary::Union, slips, *span);
        let values = lowering.plan.evaluate(&[slips, never_first], Keep::Definitions)?;
        let states: usize = values.iter().map(|fst| fst.state_count()).sum();
        let looks_within = lexicon.state_count().saturating_mul(states) <= MOST_STATE_PAIRS;
        if let Some(line) = file.settings.checks_replacements.filter(|_| !looks_within && is_small) {
            warn_of_size(lowering, "within longer ones for", line);
        }

        let patterns = &mut Patterns::new(&mut lowering.plan, *span);
        let (joint, letters) = (patterns.marker(JOINT), patterns.any_letters());
        let (later_parts, two_parts) =
            (patterns.sequence([joint, letters]), patterns.sequence([letters, joint, letters]));
        let later_parts = patterns.apply(Unary::Repeat(1, None), later_parts);
        if !looks_within {
            let bad_start = patterns.sequence([never_first, later_parts]);
            return Ok(patterns.one_of([slips, bad_start]));
        }
        // Hunspell looks at what is left of a compound after each part, and at each two parts in a row.
        let inner_slips = patterns.all(Binary::Intersect, [slips, two_parts]);
        let bad_start = [patterns.one_of([inner_slips, never_first]), later_parts];
        let (bad_start, earlier_part) = (patterns.sequence(bad_start), patterns.sequence([letters, joint]));
        let parts = [patterns.any_number_of([earlier_part]), patterns.one_of([slips, bad_start])];
        Ok(patterns.sequence(parts))
    }
}

fn warn_of_size(lowering: &mut Lowering, searched: &str, span: Span) {
    let message = format!("the compounds are too many to search {searched} misspelt words, so a few are accepted");
    lowering.reports.add(Report::warning(Lint::IgnoredText, span, message));
}

/// The lower side with only its letters and joints. Without its flags it has more compounds, which does no harm.
fn loose_forms(lexicon: &Fst, symbols: &SymbolTable) -> Fst {
    let is_kept = |&symbol: &Symbol| symbols.name(symbol) == JOINT || symbols.name(symbol).chars().count() == 1;
    let kept: Vec<Symbol> =
        symbols.all().iter().copied().map(|symbol| if is_kept(&symbol) { symbol } else { Symbol::EPSILON }).collect();
    let forms = lexicon.map_arcs(|arc| Some(Arc::new(kept[arc.lower.index()], kept[arc.lower.index()], arc.target)));
    forms.reweighted(|_, _| 0.0)
}

/// The compounds, with their joints, that one of `corrections` turns into a form that is `meant`.
fn slips_for(
    lowering: &mut Lowering,
    compounds: &Fst,
    corrections: &[(String, String)],
    meant: NodeId,
    span: Span,
) -> Reported<Option<NodeId>> {
    let patterns = &mut Patterns::new(&mut lowering.plan, span);
    let (joint, letters, anything) = (patterns.marker(JOINT), patterns.any_letters(), patterns.anything());
    let correction = |(slip, meant): &(String, String)| {
        let slip = patterns.text(slip);
        patterns.replaced(slip, meant)
    };
    let corrections: Vec<NodeId> = corrections.iter().map(correction).collect();
    let corrected = [letters, patterns.one_of(corrections), letters];
    let steps = [patterns.sequence([letters, joint, anything]), patterns.dropping(joint), patterns.sequence(corrected)];
    let correcting = patterns.all(Binary::Compose, steps);
    let plan = &mut lowering.plan;
    let values = plan.evaluate(&[correcting, meant], Keep::Definitions)?;
    let algebra = Algebra { max_bytes: plan.algebra.max_bytes.min(MOST_BYTES), ..plan.algebra };
    let slips = slips_among(algebra, compounds, &values[0], &values[1]).ok().map(|slips| plan.given(slips, span));
    if slips.is_none() {
        warn_of_size(lowering, "for", span);
    }
    Ok(slips)
}

fn slips_among(algebra: Algebra, compounds: &Fst, correcting: &Fst, meant: &Fst) -> Outcome {
    let to_meant = algebra.compose_as_it_comes(correcting, &*algebra.unweighted(meant)?, FlagMode::Matched)?;
    algebra.language(&algebra.compose_as_it_comes(compounds, &to_meant, FlagMode::Matched)?, Side::Upper)
}
