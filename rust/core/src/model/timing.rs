//! The schedule that an order implies, and its score. This is the definition: every kernel is
//! only a faster way to the same numbers.
//!
//! The machines are timed one after the other. Each takes the jobs in the order, as early as it
//! can.

use super::fast_paths;
use super::objective::Score;
use super::problem::Problem;
use super::units::{Job, Time};

impl Problem {
    /// Turns the `times` at which the jobs of `order` reach `machine` into those when they leave
    /// it.
    pub(crate) fn process(&self, machine: usize, order: &[Job], times: &mut [Time]) {
        let Self {
            times: table,
            due: _,
            no_idle,
            changeovers,
            objective: _,
            pins: _,
            is_opaque: _,
            totals: _,
        } = self;
        let (is_no_idle, changeovers) = (no_idle[machine], changeovers.on(machine));
        // Since time zero, the machine has either worked or waited for a job.
        let (mut worked, mut waited, mut before) = (0, 0, None);
        for (job, time) in order.iter().zip(&mut *times) {
            worked += changeovers.between(before, Some(job));
            waited = Time::max(waited, *time - worked);
            worked += table[*job as usize * no_idle.len() + machine];
            *time = if is_no_idle { worked } else { worked + waited };
            before = Some(job);
        }
        // A no-idle machine does all its waiting before its first job.
        if is_no_idle {
            times.iter_mut().for_each(|time| *time += waited);
        }
    }

    /// Replaces `ends` by the time at which each job of `order` leaves the line.
    pub(crate) fn complete(&self, order: &[Job], ends: &mut Vec<Time>) {
        ends.clear();
        ends.resize(order.len(), 0);
        (0..self.machines()).for_each(|machine| self.process(machine, order, ends));
    }

    /// The start of every operation, laid out as the times are.
    pub fn starts(&self, order: &[Job]) -> Vec<Time> {
        let mut starts = vec![0; self.size()];
        let mut ends = vec![0; order.len()];
        for machine in 0..self.machines() {
            self.process(machine, order, &mut ends);
            for (&job, end) in order.iter().zip(&ends) {
                let cell = job as usize * self.machines() + machine;
                starts[cell] = end - self.times[cell];
            }
        }
        starts
    }

    /// The score of `free` jobs between the pinned ones.
    pub fn score(&self, free: &[Job]) -> Score {
        let order = &self.pins.around(free);
        if fast_paths::makespan_kernels(self) {
            return self.makespan_by_segments(order).into();
        }
        self.score_in(order, &mut Vec::new())
    }

    /// The score of an `order` that has its pinned jobs already. `ends` is room to work in.
    pub(crate) fn score_in(&self, order: &[Job], ends: &mut Vec<Time>) -> Score {
        self.complete(order, ends);
        let costs = order.iter().zip(&*ends).map(|(&job, &end)| self.cost(job, end));
        self.objective.score(costs.sum(), ends.last().copied().unwrap_or(0))
    }
}
