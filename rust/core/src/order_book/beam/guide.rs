//! What the beam expects the rest of an order to cost, judged by a good order that is known.
//!
//! Time that a machine wastes delays every later job, so a tick of it costs as much as the known
//! order has late jobs still to come.
//!
//! A waiting job is charged for the later position that would cost it least: its own tardiness at
//! that position's time in the known order, plus the position's price. The price is the delay that
//! one more job there would bring to the late jobs behind it. It keeps the waiting jobs from all
//! counting on the next position.

use std::ops::Range;

use super::weights::Weights;
use crate::model::{Job, Objective, Problem, Time};

/// What lies behind a position of the known order.
#[derive(Clone, Copy, Default)]
struct Behind {
    jobs: f32,
    late: f32,
    /// What the late jobs would gain if each moved up by one position.
    price: f32,
}

/// Positions count from the first that the beam orders anew, and so do jobs, by their position in
/// the known order.
pub(super) struct Guide<'a> {
    problem: &'a Problem,
    weights: Weights,
    is_sum: bool,
    late: f32,
    behind: Vec<Behind>,
    prices: Vec<Vec<f32>>,
}

impl<'a> Guide<'a> {
    pub fn new(problem: &'a Problem, order: &[Job], open: Range<usize>, weights: Weights) -> Self {
        let (mut ends, is_sum) = (Vec::new(), problem.objective() != Objective::Makespan);
        problem.complete(order, &mut ends);
        let lateness = |job, at: usize| (ends[at] - problem.effective_due(job)) as f32;
        let (mut behind, mut all) = (vec![Behind::default(); order.len()], Behind::default());
        for at in (0..order.len()).rev() {
            behind[at] = all;
            all.jobs += 1.0;
            if is_sum && lateness(order[at], at) > 0.0 {
                all.late += 1.0;
                all.price += weights.price * (ends[at] - ends[at.saturating_sub(1)]) as f32;
            }
        }

        let margin = weights.margin * (ends[order.len() - 1] - ends[0] + 1) as f32 / all.jobs;
        // The times are only estimates, so the corner of max(lateness, 0) is rounded off.
        let tardiness = |lateness: f32| {
            let lateness = lateness + weights.haste * margin;
            let bend = (lateness + margin).clamp(0.0, 2.0 * margin);
            bend * (bend / (4.0 * margin)) + (lateness - margin).max(0.0)
        };
        let (jobs, mean) = (&order[open.clone()], problem.total() as f32 / all.jobs);
        let excess = |&job: &Job| {
            (problem.row(job).iter().sum::<Time>() as f32 - mean) / problem.machines() as f32
        };
        let excesses: Vec<f32> = jobs.iter().map(excess).collect();
        let (mut prices, mut least) =
            (vec![vec![0.0; jobs.len()]; jobs.len()], vec![f32::MAX; jobs.len()]);
        for at in (open.start + 1..open.end).rev().filter(|_| is_sum) {
            let Behind { late, price, .. } = behind[at];
            for ((least, &job), excess) in least.iter_mut().zip(jobs).zip(&excesses) {
                *least =
                    least.min(tardiness(lateness(job, at)) + price + weights.work * excess * late);
            }
            // Equally many jobs wait at every node, so this shift changes no ranking.
            let cheapest = least.iter().copied().fold(f32::MAX, f32::min);
            prices[at - 1 - open.start]
                .iter_mut()
                .zip(&least)
                .for_each(|(price, it)| *price = it - cheapest);
        }
        Self { problem, weights, is_sum, late: all.late, behind: behind[open].to_vec(), prices }
    }

    /// For each machine, the cost of a tick that is wasted up to a position.
    pub fn waste_costs(&self, at: usize) -> Vec<f32> {
        let (Weights { waste, tilt, load, caution, .. }, behind) = (self.weights, self.behind[at]);
        let loads = self.problem.loads();
        let busiest = loads.iter().fold(1, |most, &it| it.max(most)) as f32;
        let share = |(machine, &own): (usize, &Time)| {
            let slack = (1.0 - own as f32 / busiest) * behind.jobs.sqrt();
            libm::expf(tilt * machine as f32 / loads.len() as f32 - load * slack)
        };
        let shares: Vec<f32> = loads.iter().enumerate().map(share).collect();
        let urgency = if self.is_sum { behind.late + caution * behind.jobs } else { 1.0 };
        let scale = waste * urgency / shares.iter().sum::<f32>().max(1e-6);
        shares.into_iter().map(|share| share * scale).collect()
    }

    /// What a tick of work costs, as a share of one that is wasted.
    pub fn work(&self) -> f32 {
        self.weights.work / self.weights.waste
    }

    /// How many jobs up to a position are late, and get later if a no-idle machine is delayed.
    pub fn late_before(&self, at: usize) -> f32 {
        self.late - self.behind[at].late
    }

    /// What each job costs if it still waits after a position is filled.
    pub fn prices(&self, at: usize) -> &[f32] {
        &self.prices[at]
    }
}
