//! The forms that a dictionary lists for use in compounds, such as German `Augen`.
//!
//! Where such a form is also a word, `hunspell -s` gives the form itself among its stems. Here that stem comes last.

use hashbrown::HashSet;

use crate::compile::entries::{Entries, Link};
use crate::compile::lowering::Lowering;
use crate::operators::Unary;
use crate::plan::{NodeId, Op};
use crate::support::fingerprint::Fingerprint;
use crate::syntax::hunspell::{Affix, AffixFile, Flag, Mark, Word};

const WEIGHT: f32 = 8.0;

/// Those that `words` accepts, each as its own stem. `None` if the dictionary has no such forms.
pub fn as_own_stems(
    lowering: &mut Lowering,
    file: &AffixFile,
    listed: &[&Word],
    words: NodeId,
    hash: u128,
) -> Option<NodeId> {
    let only_in_compound = file.settings.flag(Mark::OnlyInCompound)?;
    let needs_affix = file.settings.flag(Mark::NeedsAffix)?;
    let links = |affix: &&Affix| {
        affix.strip.is_empty() && affix.append.is_empty() && file.flags.has(affix.flags, only_in_compound)
    };
    let linking: HashSet<Flag> =
        file.prefixes.iter().chain(&file.suffixes).filter(links).map(|affix| affix.class).collect();
    let mut forms = Entries::default();
    let mut span = None;
    for word in listed.iter().filter(|word| file.flags.has(word.flags, needs_affix)) {
        if file.flags.of(word.flags).iter().any(|flag| linking.contains(flag)) {
            let letters = lowering.plan.symbols.letters(&word.text);
            forms.add_pair(&letters, &letters, Link::word(WEIGHT, None));
            span.get_or_insert(word.span);
        }
    }
    let span = span?;
    let forms = forms.finish(lowering, 0, Fingerprint::of((hash, "linking")), span);
    let analysed = lowering.plan.add(Op::ComposePastFlags, vec![words, forms], span);
    let accepted = lowering.plan.unary(Unary::Lower, analysed, span);
    Some(lowering.plan.unary(Unary::EliminateFlags, accepted, span))
}
