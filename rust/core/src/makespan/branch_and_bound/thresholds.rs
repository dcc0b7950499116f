//! The thresholds of iterative deepening.
//!
//! A *round* searches the tree for any order whose makespan is within its threshold. If there is
//! none, threshold + 1 is a lower bound. The cost of a round grows about exponentially with its
//! threshold, and the next is chosen to cost a few times the last, so that little work is repeated.

use crate::makespan::spread::spread;
use crate::model::{Problem, Time};

/// The factor by which each round should cost more than the last.
const COST_FACTOR: f64 = 3.5;
/// Added to the steps of each round, since the cost of a very short one says little about the next.
const CHEAP: f64 = 300.0;
/// No round is given up after fewer steps.
const LEAST_PATIENCE: f64 = 10_000.0;
/// Far below the optimum, the threshold can rise a long way at little cost, but that never lasts.
/// So `steps_to` assumes that no round to come raises it by more than so many spreads.
const MOST_LASTING_RISE: f64 = 2.0;

pub(super) struct Thresholds {
    /// The last round has shown that no order is shorter.
    pub bound: Time,
    /// The rise of the threshold that is expected to multiply the cost by `COST_FACTOR`.
    rise: f64,
    last_cost: Option<f64>,
    /// The steps of a round that goes straight down to an order.
    dive: f64,
    lasting_rise: f64,
}

impl Thresholds {
    pub fn new(bound: Time, problem: &Problem) -> Self {
        let spread = spread(problem);
        let [rise, lasting_rise] = [0.25, MOST_LASTING_RISE].map(|it| f64::max(it * spread, 1.0));
        Self { bound, rise, last_cost: None, dive: 4.0 * problem.jobs() as f64, lasting_rise }
    }

    /// The threshold of the next round, for an optimum between `bound` and `best`.
    pub fn next(&self, bound: Time, best: Time) -> Time {
        // After a round that stops just short of the best, nearly the same work would be done
        // again, so such a round goes all the way. Giving a round up halves the rise, so with a
        // factor of 2 or more, the same round would be tried again at once.
        let is_last = (best - bound) as f64 <= 1.8 * self.rise;
        if is_last { best - 1 } else { bound + self.rise as Time - 1 }
    }

    /// Notes that a round of so many `steps` has left no order within `threshold`.
    pub fn note_empty_round(&mut self, threshold: Time, steps: u64) {
        let cost = steps as f64 + CHEAP;
        if let Some(last_cost) = self.last_cost {
            let slope = libm::log(cost / last_cost).max(1e-3) / (threshold + 1 - self.bound) as f64;
            self.rise =
                (libm::log(COST_FACTOR) / slope).clamp(self.rise / 2.0, 2.5 * self.rise).max(1.0);
        }
        (self.bound, self.last_cost) = (threshold + 1, Some(cost));
    }

    /// Whether a round has taken so many more `steps` than expected that its `threshold` is too
    /// high. If so, the next one rises half as far above the `bound`.
    pub fn gives_up(&mut self, bound: Time, threshold: Time, steps: u64) -> bool {
        let patience = 3.0 * COST_FACTOR * self.last_cost.unwrap_or(CHEAP) + LEAST_PATIENCE;
        let gives_up = threshold > bound + 1 && steps as f64 > patience + self.dive;
        if gives_up {
            self.rise = ((threshold + 1 - bound) as f64 / 2.0).max(1.0);
        }
        gives_up
    }

    /// A guess at the steps of the round that proves `best`.
    pub fn steps_to(&self, best: Time) -> f64 {
        let rounds = (best - self.bound) as f64 / self.rise.min(self.lasting_rise);
        self.last_cost.unwrap_or(CHEAP) * libm::pow(COST_FACTOR, rounds)
    }
}
