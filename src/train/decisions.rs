//! Learns the weights by which text is cut, as a support vector machine.

use super::export::small_integers;
use super::learner::Learner;
use crate::model::learned::cutting::UNIT;
use crate::model::learned::hash::Hash;
use crate::model::learned::weights::place_of;

const WEIGHTS: usize = 1 << 18;
const PASSES: usize = 12;

/// How one kind of decision is learnt.
#[derive(Clone, Copy)]
pub struct Manner {
    pub rate: f32,
    /// The share of the features that count at each step, so that none is relied on alone.
    pub kept_features: f32,
}

/// Some ways to change the text, beside which leaving it alone has the score 0.
#[derive(Default)]
pub struct Decision {
    /// The places of the weights of each.
    pub options: Vec<Vec<u32>>,
    /// `None` if it should be left alone.
    pub right: Option<usize>,
    /// What each option scores without any weight, where `UNIT` is the margin.
    pub prior: i32,
}

/// The places of the features that `list` gives.
pub fn places_of(list: impl FnOnce(&mut dyn FnMut(Hash))) -> Vec<u32> {
    let mut places = Vec::new();
    list(&mut |feature| places.push(place_of(feature, WEIGHTS) as u32));
    places
}

impl Decision {
    pub fn yes_or_no(places: Vec<u32>, is_yes: bool) -> Decision {
        Decision { options: vec![places], right: is_yes.then_some(0), prior: 0 }
    }

    /// `kept` has a bit for each feature of an option, modulo 64.
    fn places(&self, option: Option<usize>, kept: u64) -> impl Iterator<Item = usize> {
        let all = option.into_iter().flat_map(|option| self.options[option].iter().enumerate());
        all.filter(move |(index, _)| kept >> (index % 64) & 1 == 1).map(|(_, &place)| place as usize)
    }
}

/// The bytes of one table for all kinds.
pub fn weights_for(kinds: [(Vec<Decision>, Manner); 3]) -> Vec<u8> {
    let each = kinds.map(|(decisions, manner)| learn(decisions, manner));
    small_integers((0..WEIGHTS).map(|place| each.iter().map(|weights| weights[place] * UNIT as f32).sum()))
}

fn learn(mut decisions: Vec<Decision>, manner: Manner) -> Vec<f32> {
    let mut learner = Learner::new(WEIGHTS, manner.rate);
    let mut random = fastrand::Rng::with_seed(1);
    let masks: Vec<u64> =
        (0..1000).map(|_| (0..64).map(|bit| u64::from(random.f32() < manner.kept_features) << bit).sum()).collect();
    for _ in 0..PASSES {
        random.shuffle(&mut decisions);
        for decision in &decisions {
            let kept = masks[random.usize(..masks.len())];
            let score = |option: Option<usize>| {
                let prior = if option.is_some() { decision.prior as f32 / UNIT as f32 } else { 0.0 };
                prior + decision.places(option, kept).map(|place| learner.weights[place]).sum::<f32>()
            };
            let wrong = (0..decision.options.len()).map(Some).chain([None]).filter(|&option| option != decision.right);
            let rival = wrong.map(|option| (option, score(option))).max_by(|a, b| a.1.total_cmp(&b.1));
            if let Some((rival, _)) = rival.filter(|&(_, its_score)| score(decision.right) - its_score < 1.0) {
                decision.places(decision.right, kept).for_each(|place| learner.push(place, 1));
                decision.places(rival, kept).for_each(|place| learner.push(place, -1));
            }
            learner.end_step();
        }
    }
    learner.averaged().into_iter().map(|weight| weight * manner.kept_features).collect()
}
