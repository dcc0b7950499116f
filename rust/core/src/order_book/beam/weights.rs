//! The guide's weights. No one choice suits all problems, so narrow beams look for a good one.

use std::array::from_fn;

use crate::model::Problem;
use crate::run::Random;

#[derive(Clone, Copy)]
pub struct Weights {
    /// The weights of a machine's wasted time, of its work, and of the price of a position.
    pub waste: f32,
    pub work: f32,
    pub price: f32,
    /// How much more the last machines count than the first, and the busiest than the others.
    pub tilt: f32,
    pub load: f32,
    /// The share of the jobs to come that count as late in any case.
    pub caution: f32,
    /// A job begins to count as late so many positions before its due date.
    pub margin: f32,
    /// All due dates are taken to be earlier by this part of the margin.
    pub haste: f32,
    /// The part of its delay in the known order with which a no-idle machine is assumed to start.
    pub trust: f32,
}

/// For each weight, its distance from the usual value, on a scale where 1 is a large change.
#[derive(Clone, Copy, Default)]
pub struct Tuning([f32; 9]);

impl Tuning {
    pub fn varied(self, random: &mut Random) -> Self {
        Self(self.0.map(|it| (it + 2.0 * random.unit() as f32 - 1.0).clamp(-3.0, 3.0)))
    }

    /// Moves a `part` of the way to `other`.
    pub fn towards(self, other: Self, part: f32) -> Self {
        Self(from_fn(|at| self.0[at] + part * (other.0[at] - self.0[at])))
    }

    pub fn weights(self, problem: &Problem) -> Weights {
        let [waste, work, price, tilt, load, caution, margin, haste, trust] = self.0;
        // Where machines may wait, time wasted on the first ones matters most, as it soon starves
        // the later ones. The more machines are no-idle, the more the last ones matter instead.
        let no_idle =
            problem.no_idle().iter().filter(|&&it| it).count() as f32 / problem.machines() as f32;
        Weights {
            waste: 0.9 * libm::expf(0.5 * waste),
            work: (0.2 + 0.12 * work).max(0.0),
            price: 0.9 * libm::expf(0.25 * price),
            tilt: 1.5 * no_idle - 0.9 + 0.7 * tilt,
            load: 0.6 * libm::expf(0.7 * load),
            caution: 0.05 * libm::expf(0.7 * caution),
            margin: 2.5 * libm::expf(0.5 * margin),
            haste: 0.6 + 0.4 * haste,
            trust: (0.85 + 0.2 * trust).min(1.0),
        }
    }
}
