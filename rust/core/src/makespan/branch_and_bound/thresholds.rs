//! The limits under which a tree is searched, round after round. Each round that finds no order
//! proves a bound, and the limit rises so that the next costs a few times as much.

use crate::makespan::spread::spread;
use crate::model::{Problem, Time};

/// The factor by which each round should cost more than the last.
const DEARER: f64 = 3.5;
/// Rounds of fewer steps say little about the next.
const CHEAP: f64 = 300.0;
/// No round is given up after fewer steps.
const LEAST_PATIENCE: f64 = 10_000.0;
/// In spreads. Far below the optimum rounds stay cheap over long rises, but that never lasts.
const LASTING_RISE: f64 = 2.0;

pub(super) struct Ladder {
    /// The last round has shown that no order is shorter.
    pub bound: Time,
    /// The rise that is expected to make a round `DEARER`.
    rise: f64,
    last_cost: Option<f64>,
    /// The steps of a round that goes straight down to an order.
    dive: f64,
    lasting_rise: f64,
}

impl Ladder {
    pub fn new(bound: Time, problem: &Problem) -> Self {
        let spread = spread(problem);
        let [rise, lasting_rise] = [0.25, LASTING_RISE].map(|it| f64::max(it * spread, 1.0));
        Self { bound, rise, last_cost: None, dive: 4.0 * problem.jobs() as f64, lasting_rise }
    }

    /// The limit of the next round, for an optimum between `bound` and `best`.
    pub fn next_limit(&self, bound: Time, best: Time) -> Time {
        // A round that ends just short of the best would have to be done all over again. The
        // factor is below 2, or a last round that was given up would be tried again at once.
        let is_last = (best - bound) as f64 <= 1.8 * self.rise;
        if is_last { best - 1 } else { bound + self.rise as Time - 1 }
    }

    /// Notes that a round of so many `steps` has left no order within `limit`.
    pub fn climb(&mut self, limit: Time, steps: u64) {
        let cost = steps as f64 + CHEAP;
        if let Some(last_cost) = self.last_cost {
            let slope = libm::log(cost / last_cost).max(1e-3) / (limit + 1 - self.bound) as f64;
            self.rise =
                (libm::log(DEARER) / slope).clamp(self.rise / 2.0, 2.5 * self.rise).max(1.0);
        }
        (self.bound, self.last_cost) = (limit + 1, Some(cost));
    }

    /// Whether a round under `limit` that has taken so many `steps` has aimed too high. If so,
    /// the next aims lower.
    pub fn gives_up(&mut self, bound: Time, limit: Time, steps: u64) -> bool {
        let patience = 3.0 * DEARER * self.last_cost.unwrap_or(CHEAP) + LEAST_PATIENCE;
        let gives_up = limit > bound + 1 && steps as f64 > patience + self.dive;
        if gives_up {
            self.rise = ((limit + 1 - bound) as f64 / 2.0).max(1.0);
        }
        gives_up
    }

    /// A guess at the steps of the round that proves `best`.
    pub fn steps_to(&self, best: Time) -> f64 {
        let rounds = (best - self.bound) as f64 / self.rise.min(self.lasting_rise);
        self.last_cost.unwrap_or(CHEAP) * libm::pow(DEARER, rounds)
    }
}
