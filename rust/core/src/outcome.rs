//! The best that a run has found.

use crate::budget::Budget;
use crate::{Job, Score, Time};

#[derive(Clone, Debug)]
pub struct Outcome {
    /// The free jobs while a run lasts; the pinned ones join them at its end.
    pub order: Vec<Job>,
    pub value: Time,
    pub(crate) tie: Time,
    /// A value that no order can beat, if the run proved one.
    pub lower_bound: Option<Time>,
    pub iterations: u64,
    pub seconds: f64,
    pub cpu_seconds: f64,
    /// The seconds and the value of the first complete order, and of each improvement.
    pub history: Vec<(f64, Time)>,
}

impl Outcome {
    pub(crate) fn new(order: Vec<Job>, score: impl Into<Score>, budget: &Budget) -> Self {
        let Score { value, tie } = score.into();
        budget.monitor.report_best(value);
        Self {
            order,
            value,
            tie,
            lower_bound: None,
            iterations: 0,
            seconds: 0.0,
            cpu_seconds: 0.0,
            history: vec![(budget.seconds(), value)],
        }
    }

    pub fn score(&self) -> Score {
        Score { value: self.value, tie: self.tie }
    }

    /// Keeps `order` if it is better than the best so far.
    pub(crate) fn offer(&mut self, order: &[Job], score: impl Into<Score>, budget: &Budget) {
        let score = score.into();
        if score.value < self.value {
            self.history.push((budget.seconds(), score.value));
            budget.monitor.report_best(score.value);
        }
        if score < self.score() {
            self.order.copy_from_slice(order);
            (self.value, self.tie) = (score.value, score.tie);
        }
    }

    /// The outcome of two threads together. Of two that met the `bound`, the one with fewer
    /// iterations wins, so that the winner does not depend on which thread ran faster.
    pub(crate) fn merged(self, other: Self, bound: impl Into<Score>) -> Self {
        let bound = bound.into();
        let rank = |it: &Self| (it.score(), if it.score() == bound { it.iterations } else { 0 });
        let (mut best, rest) =
            if rank(&other) < rank(&self) { (other, self) } else { (self, other) };
        best.cpu_seconds += rest.cpu_seconds;
        best.history.extend(rest.history);
        best.history.sort_by(|a, b| a.0.total_cmp(&b.0));
        best.history.dedup_by(|later, earlier| later.1 >= earlier.1);
        best
    }
}
