//! What is taken out of the forms: the forbidden words, and the compounds with a forbidden joint.

use hashbrown::HashMap;

use super::exits::JOINT;
use super::lexicon;
use crate::automaton::Symbol;
use crate::compile::entries::{Entries, Link};
use crate::compile::lowering::Lowering;
use crate::diagnostic::{Reported, Span};
use crate::operators::{Binary, Unary};
use crate::plan::{NodeId, Op, Plan};
use crate::support::fingerprint::Fingerprint;
use crate::syntax::hunspell::{AffixFile, Mark, Settings, Word};

/// The transducer for the lower side of the lexicon, if it needs one.
pub fn filter(
    lowering: &mut Lowering,
    file: &AffixFile,
    allowed: &[&Word],
    forbidden: &[&Word],
    hash: u128,
    span: Span,
) -> Reported<Option<NodeId>> {
    let mut steps = Vec::new();
    if file.settings.checks_joints() {
        steps.extend(Joints::new(&mut lowering.plan, span).steps(&file.settings));
    }
    if !forbidden.is_empty() {
        let forms = forbidden_forms(lowering, file, allowed, forbidden, hash, span)?;
        steps.push(lowering.plan.unary(Unary::Complement, forms, span));
    }
    Ok((!steps.is_empty()).then(|| lowering.plan.chain(Binary::Compose, steps, span)))
}

/// A forbidden word with all its affixes, but for the forms that an earlier line allows as they stand.
fn forbidden_forms(
    lowering: &mut Lowering,
    file: &AffixFile,
    allowed: &[&Word],
    forbidden: &[&Word],
    hash: u128,
    span: Span,
) -> Reported<NodeId> {
    let lexicon = lexicon::without_compounds(lowering, file, forbidden, Fingerprint::of((hash, "forbidden")), span)?;
    let first_lines: HashMap<&str, Span> = forbidden.iter().rev().map(|word| (&*word.text, word.span)).collect();
    let bound = [Mark::NeedsAffix, Mark::OnlyInCompound].map(|mark| file.settings.flag(mark));
    let mut spared = Entries::default();
    for word in allowed {
        let is_bound = bound.iter().flatten().any(|&flag| file.flags.has(word.flags, flag));
        if !is_bound && first_lines.get(&*word.text).is_none_or(|first| word.span < *first) {
            let letters = lowering.plan.symbols.letters(&word.text);
            spared.add_pair(&letters, &letters, Link::word(0.0, None));
        }
    }
    let spared = spared.finish(lowering, 0, Fingerprint::of((hash, "spared")), span);
    let plan = &mut lowering.plan;
    let forms = plan.unary(Unary::Lower, lexicon, span);
    let forms = plan.unary(Unary::EliminateFlags, forms, span);
    Ok(plan.chain(Binary::Subtract, vec![forms, spared], span))
}

struct Joints<'a> {
    plan: &'a mut Plan,
    span: Span,
    joint: Symbol,
    /// All that the dictionary has.
    letters: Vec<(char, Symbol)>,
}

impl<'a> Joints<'a> {
    fn new(plan: &'a mut Plan, span: Span) -> Self {
        let joint = plan.symbols.intern(JOINT);
        let letter_of = |&symbol: &Symbol| Some((plan.symbols.name(symbol).parse().ok()?, symbol));
        let letters = plan.symbols.all().iter().filter_map(letter_of).collect();
        Joints { plan, span, joint, letters }
    }

    /// To be applied in turn. The last removes the joints.
    fn steps(&mut self, settings: &Settings) -> Vec<NodeId> {
        let (joint, span) = (self.joint, self.span);
        // Hunspell compares bytes, and so sees no triples of other letters in UTF-8.
        let tripled = self.letters_that(|letter| letter.is_ascii_alphabetic());
        let mut steps = Vec::new();
        let mut bad = Vec::new();
        if settings.simplifies_triples {
            let simplify = |&letter| self.plan.aligned(&[letter, letter, joint, letter], &[letter, letter], span);
            let mut choices: Vec<NodeId> = tripled.iter().map(simplify).collect();
            choices.push(self.plan.add(Op::Any, Vec::new(), span));
            steps.push(self.any_number_of(choices));
        }
        for &letter in tripled.iter().filter(|_| settings.checks_triples) {
            bad.push(self.plan.string(&[letter, letter, joint, letter], span));
            bad.push(self.plan.string(&[letter, joint, letter, letter], span));
        }
        if settings.checks_case {
            let capital = self.one_of(char::is_uppercase);
            let other = self.one_of(|letter| letter != '-');
            bad.extend([self.joined(capital, other), self.joined(other, capital)]);
        }
        for (end, start) in &settings.bad_joints {
            let end = self.plan.letters(end, span);
            let start = start.chars().map(|wanted| self.one_of(|letter| wanted == '.' || letter == wanted)).collect();
            let start = self.plan.chain(Binary::Concat, start, span);
            bad.push(self.joined(end, start));
        }
        let bad = self.plan.chain(Binary::Union, bad, span);
        let has_bad = self.plan.unary(Unary::Contains, bad, span);
        steps.push(self.plan.unary(Unary::Complement, has_bad, span));
        let choices = vec![self.one_of(|_| true), self.plan.aligned(&[joint], &[], span)];
        steps.push(self.any_number_of(choices));
        steps
    }

    fn letters_that(&self, is_wanted: impl Fn(char) -> bool) -> Vec<Symbol> {
        self.letters.iter().filter(|&&(letter, _)| is_wanted(letter)).map(|&(_, symbol)| symbol).collect()
    }

    fn one_of(&mut self, is_wanted: impl Fn(char) -> bool) -> NodeId {
        let letters =
            self.letters_that(is_wanted).into_iter().map(|letter| self.plan.string(&[letter], self.span)).collect();
        self.plan.chain(Binary::Union, letters, self.span)
    }

    fn joined(&mut self, end: NodeId, start: NodeId) -> NodeId {
        let joint = self.plan.string(&[self.joint], self.span);
        self.plan.chain(Binary::Concat, vec![end, joint, start], self.span)
    }

    fn any_number_of(&mut self, choices: Vec<NodeId>) -> NodeId {
        let choice = self.plan.chain(Binary::Union, choices, self.span);
        self.plan.unary(Unary::Repeat(0, None), choice, self.span)
    }
}
