//! What may not meet at a joint of a compound, and what may be written there instead.

use std::collections::BTreeSet;

use super::markers::{BARE_STEM, JOINT, left_of_joint, right_of_joint};
use super::patterns::Patterns;
use crate::diagnostic::Span;
use crate::operators::{Binary, Unary};
use crate::plan::{NodeId, Plan};
use crate::syntax::hunspell::{BadJoint, Settings};

pub fn are_checked(settings: &Settings) -> bool {
    settings.checks_case || settings.checks_triples || settings.simplifies_triples || !settings.bad_joints.is_empty()
}

/// The markers that must stand before the joint, and before the stem after it.
fn markers_of(bad: &BadJoint) -> (Vec<String>, Option<String>) {
    let left = bad.needs_bare_stem.then(|| BARE_STEM.to_owned()).into_iter().chain(bad.left_flag.map(left_of_joint));
    (left.collect(), bad.right_flag.map(right_of_joint))
}

fn has_markers(bad: &BadJoint) -> bool {
    bad.needs_bare_stem || bad.left_flag.is_some() || bad.right_flag.is_some()
}

pub struct Joints<'a> {
    patterns: Patterns<'a>,
    settings: &'a Settings<'a>,
    span: Span,
    joint: NodeId,
    /// Any marker of a stem.
    marker: NodeId,
}

impl<'a> Joints<'a> {
    pub fn new(plan: &'a mut Plan, settings: &'a Settings<'a>, span: Span) -> Self {
        let mut patterns = Patterns::new(plan, span);
        let of_joints = settings.bad_joints.iter().map(markers_of);
        let names: BTreeSet<String> = of_joints.flat_map(|(left, right)| left.into_iter().chain(right)).collect();
        let markers: Vec<NodeId> = names.iter().map(|name| patterns.marker(name)).collect();
        Joints { joint: patterns.marker(JOINT), marker: patterns.one_of(markers), patterns, settings, span }
    }

    /// Transducers for the lower side, to be applied in turn. They leave no markers but the joints.
    pub fn steps(mut self) -> Vec<NodeId> {
        let bad_joints = &self.settings.bad_joints;
        let mut steps = Vec::new();
        let simplified: Vec<NodeId> = bad_joints.iter().filter_map(|bad| self.simplified(bad)).collect();
        steps.extend(self.anywhere(simplified));
        let with_markers: Vec<NodeId> =
            bad_joints.iter().filter(|bad| has_markers(bad)).map(|bad| self.with_markers(bad)).collect();
        if !with_markers.is_empty() {
            steps.extend([self.without(with_markers), self.patterns.dropping(self.marker)]);
        }
        let simplified = self.simplified_triples();
        steps.extend(self.anywhere(simplified));
        let bad = self.bad_letters();
        steps.extend((!bad.is_empty()).then(|| self.without(bad)));
        steps
    }

    /// Makes any of `changes` wherever they fit, or does not.
    fn anywhere(&mut self, changes: Vec<NodeId>) -> Option<NodeId> {
        let any = self.patterns.any();
        (!changes.is_empty()).then(|| self.patterns.any_number_of(changes.into_iter().chain([any])))
    }

    fn without(&mut self, bad: Vec<NodeId>) -> NodeId {
        let bad = self.patterns.one_of(bad);
        let has_bad = self.patterns.apply(Unary::Contains, bad);
        self.patterns.apply(Unary::Complement, has_bad)
    }

    /// A dot is any letter.
    fn start_of(&mut self, bad: &BadJoint) -> NodeId {
        let letter = |wanted| self.patterns.letter_that(|letter| wanted == '.' || letter == wanted);
        let letters: Vec<NodeId> = bad.start.chars().map(letter).collect();
        self.patterns.sequence(letters)
    }

    /// Any markers, with these among them. They are in the order of their names.
    fn markers_with(&mut self, names: impl IntoIterator<Item = String>) -> NodeId {
        let others = self.patterns.any_number_of([self.marker]);
        let parts: Vec<NodeId> = names.into_iter().flat_map(|name| [self.patterns.marker(&name), others]).collect();
        self.patterns.sequence([others].into_iter().chain(parts))
    }

    fn simplified(&mut self, bad: &BadJoint) -> Option<NodeId> {
        let replacement = bad.replacement?;
        let (left, right) = markers_of(bad);
        let (end, start) = (self.patterns.text(bad.end), self.patterns.text(bad.start));
        let whole = [end, self.markers_with(left), self.joint, self.markers_with(right), start];
        let whole = self.patterns.sequence(whole);
        Some(self.patterns.replaced(whole, replacement))
    }

    fn with_markers(&mut self, bad: &BadJoint) -> NodeId {
        let (left, right) = markers_of(bad);
        let (left, start) = (self.markers_with(left), self.start_of(bad));
        let patterns = &mut self.patterns;
        let (end, anything) = (patterns.text(bad.end), patterns.anything());
        let [end, start] = [end, start].map(|text| patterns.all(Binary::Ignore, [text, self.marker]));
        let mut after = patterns.sequence([start, anything]);
        if let Some(name) = right {
            // A prefix comes before the markers of the stem.
            let (prefix, others) = (patterns.any_letters(), patterns.any_number_of([self.marker]));
            let with_flag = [prefix, others, patterns.marker(&name), anything];
            let with_flag = patterns.sequence(with_flag);
            after = patterns.all(Binary::Intersect, [after, with_flag]);
        }
        patterns.sequence([end, left, self.joint, after])
    }

    /// Hunspell compares bytes, and so sees no triples of other letters in UTF-8.
    fn simplified_triples(&mut self) -> Vec<NodeId> {
        let letters =
            self.patterns.letters_that(|letter| self.settings.simplifies_triples && letter.is_ascii_alphabetic());
        let plan = &mut self.patterns.plan;
        let joint = plan.symbols.intern(JOINT);
        letters
            .iter()
            .map(|&letter| plan.aligned(&[letter, letter, joint, letter], &[letter, letter], self.span))
            .collect()
    }

    fn bad_letters(&mut self) -> Vec<NodeId> {
        let (settings, joint) = (self.settings, self.joint);
        let mut bad = Vec::new();
        for letter in self.patterns.letters_that(|letter| settings.checks_triples && letter.is_ascii_alphabetic()) {
            let letter = self.patterns.plan.string(&[letter], self.span);
            bad.push(self.patterns.sequence([letter, letter, joint, letter]));
            bad.push(self.patterns.sequence([letter, joint, letter, letter]));
        }
        if settings.checks_case {
            let capital = self.patterns.letter_that(char::is_uppercase);
            let other = self.patterns.letter_that(|letter| letter != '-');
            bad.extend([
                self.patterns.sequence([capital, joint, other]),
                self.patterns.sequence([other, joint, capital]),
            ]);
        }
        for letters in settings.bad_joints.iter().filter(|bad| !has_markers(bad)) {
            let parts = [self.patterns.text(letters.end), joint, self.start_of(letters)];
            bad.push(self.patterns.sequence(parts));
        }
        bad
    }
}
