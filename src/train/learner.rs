//! Weights that learn by AdaGrad (Duchi, Hazan and Singer 2011), and end as their average over all steps.

/// Keeps the first steps of a rare feature small.
const DAMPING: f32 = 4.0;

pub struct Learner {
    pub weights: Vec<f32>,
    /// For each weight, the sum of its squared gradients, and that of its changes times the step at which they came.
    history: Vec<[f32; 2]>,
    rate: f32,
    step: f32,
    /// The gradient of the current step, as places with a part of it each.
    gradient: Vec<(u32, i8)>,
}

impl Learner {
    pub fn new(count: usize, rate: f32) -> Learner {
        Learner { weights: vec![0.0; count], history: vec![[0.0; 2]; count], rate, step: 0.0, gradient: Vec::new() }
    }

    /// Asks for a weight to rise, or with -1 to fall.
    #[inline]
    pub fn push(&mut self, place: usize, direction: i8) {
        self.gradient.push((place as u32, direction));
    }

    pub fn end_step(&mut self) {
        self.gradient.sort_unstable_by_key(|&(place, _)| place);
        for parts in self.gradient.chunk_by(|a, b| a.0 == b.0) {
            let gradient: f32 = parts.iter().map(|&(_, part)| f32::from(part)).sum();
            if gradient != 0.0 {
                let place = parts[0].0 as usize;
                let [squares, timed_changes] = &mut self.history[place];
                *squares += gradient * gradient;
                let change = self.rate * gradient / (*squares + DAMPING).sqrt();
                self.weights[place] += change;
                *timed_changes += change * self.step;
            }
        }
        self.gradient.clear();
        self.step += 1.0;
    }

    pub fn averaged(mut self) -> Vec<f32> {
        for (weight, [_, timed_changes]) in self.weights.iter_mut().zip(self.history) {
            *weight -= timed_changes / self.step.max(1.0);
        }
        self.weights
    }
}
