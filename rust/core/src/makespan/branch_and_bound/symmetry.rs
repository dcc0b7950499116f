//! The free jobs, with equal ones as one kind. A proof tries only one sequence of equal jobs.

use super::blocks::BLOCK;
use crate::model::{Job, Problem, Time};

pub(super) struct Kinds {
    /// The jobs of each kind stand together.
    pub jobs: Vec<Job>,
    /// Where each kind begins in `jobs`, and where the last ends.
    pub starts: Vec<u32>,
    pub machines: usize,
    times: Vec<Time>,
}

impl Kinds {
    pub fn new(problem: &Problem, mut jobs: Vec<Job>) -> Self {
        // The digest only brings equal jobs together. Their times are what makes them equal.
        jobs.sort_by_cached_key(|&job| problem.signature(job));
        let (mut starts, mut times) = (vec![0], Vec::with_capacity(problem.size() + BLOCK));
        for equals in jobs.chunk_by(|&a, &b| problem.are_interchangeable(a, b)) {
            starts.push(starts[starts.len() - 1] + equals.len() as u32);
            times.extend_from_slice(problem.row(equals[0]));
        }
        times.extend([0; BLOCK]);
        Self { jobs, starts, machines: problem.machines(), times }
    }

    #[inline(always)]
    pub fn count(&self) -> usize {
        self.starts.len() - 1
    }

    /// A kind's times, and one more block of numbers so that vectors may read on.
    #[inline(always)]
    pub fn times(&self, kind: usize) -> &[Time] {
        &self.times[kind * self.machines..][..self.machines + BLOCK]
    }

    pub fn rows(&self) -> impl Iterator<Item = &[Time]> + Clone {
        self.times.chunks_exact(self.machines).take(self.count())
    }
}
