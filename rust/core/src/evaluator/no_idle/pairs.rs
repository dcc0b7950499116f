//! The algebra of two neighbouring no-idle machines, one such pair in each lane.
//!
//! The second machine starts some delay after the first, and the makespan is the sum of the
//! pairs' delays plus the last machine's load.

use super::blocks::Blocks;
use crate::model::{Problem, Time};
use crate::vector::{Vector, Width};

/// A job, or a run of jobs: to a pair of machines the two look alike.
#[derive(Clone, Copy)]
pub(super) struct Piece<V> {
    /// The delay that the piece needs when alone. For a job, its time on the first machine.
    pub lead: V,
    /// The piece's time on the first machine less that on the second.
    pub drift: V,
}

impl<V: Vector> Piece<V> {
    #[inline(always)]
    pub fn empty(cpu: V::Cpu) -> Self {
        Self { lead: V::zero(cpu), drift: V::zero(cpu) }
    }

    /// The job with these `times`, for the pairs that begin with its first machine.
    #[inline(always)]
    pub fn of_job(cpu: V::Cpu, times: &[Time]) -> Self {
        let lead = V::load(cpu, times[..times.len() - 1].iter().copied());
        Self { lead, drift: lead.sub(V::load(cpu, times[1..].iter().copied())) }
    }

    /// This piece followed by `next`.
    #[inline(always)]
    pub fn then(&self, next: &Self) -> Self {
        Self { lead: self.lead.max(self.drift.add(next.lead)), drift: self.drift.add(next.drift) }
    }
}

/// A peak is at most one time plus all of a pair's falls or rises, and a job changes
/// each pair's delay by at most the larger of its two times.
pub(in crate::evaluator) fn width(problem: &Problem) -> Width {
    let mut rises = vec![0; problem.machines() - 1];
    let mut falls = rises.clone();
    let (mut longest_time, mut longest_job) = (0, 0);
    for times in problem.rows() {
        for ((rise, fall), pair) in rises.iter_mut().zip(&mut falls).zip(times.windows(2)) {
            *rise += (pair[0] - pair[1]).max(0);
            *fall += (pair[1] - pair[0]).max(0);
        }
        longest_time = times.iter().copied().fold(longest_time, Time::max);
        longest_job = longest_job.max(times.iter().sum());
    }
    let steepest = rises.into_iter().chain(falls).max().unwrap_or(0);
    // The slots of a block are counted in lanes too.
    Width::holding(
        (steepest + longest_time)
            .max(2 * longest_job)
            .max(Blocks::most_room(problem.jobs()) as Time + 8),
    )
}
