//! Johnson's bound for any set of a few jobs, with one couple of machines in each lane.

use fearless_simd::i64x8;
use fearless_simd::prelude::*;

use crate::makespan::branch_and_bound::blocks::{BLOCK, block};
use crate::makespan::johnson;
use crate::model::{Job, Problem, Time};

/// One job for each couple of a block: its bit in a set, its lead and its drift.
#[derive(Clone, Copy, Default)]
struct Turn {
    bit: [Time; BLOCK],
    lead: [Time; BLOCK],
    drift: [Time; BLOCK],
}

pub(super) struct Floors {
    /// For each block of couples, a turn for each job. Each couple has its jobs in the reverse of
    /// Johnson's order, which for a subset is the same order without the absent jobs.
    turns: Vec<Turn>,
    jobs: usize,
}

impl Floors {
    /// A job's bit in a set is its place in `jobs`.
    pub fn new(problem: &Problem, jobs: &[Job], couples: &[(usize, usize)]) -> Self {
        let mut turns = vec![Turn::default(); couples.len().div_ceil(BLOCK) * jobs.len()];
        for (at, &(first, last)) in couples.iter().enumerate() {
            let ranked = johnson::ranked(problem, jobs, first..=last).into_iter().rev();
            for (turn, job) in turns[at / BLOCK * jobs.len()..].iter_mut().zip(ranked) {
                let lane = at % BLOCK;
                (turn.bit[lane], turn.lead[lane], turn.drift[lane]) =
                    (1 << job.place, job.lead, job.drift);
            }
        }
        Self { turns, jobs: jobs.len() }
    }

    /// `johnson::delay` of each of `sets`, for the block of couples from `first` on.
    #[inline(always)]
    pub fn delays<S: Simd, const N: usize>(
        &self,
        cpu: S,
        sets: [u64; N],
        first: usize,
    ) -> [i64x8<S>; N] {
        let mut delays = [i64x8::splat(cpu, 0); N];
        for Turn { bit, lead, drift } in &self.turns[first / BLOCK * self.jobs..][..self.jobs] {
            for at in 0..N {
                let absent = (block(cpu, bit, 0) & sets[at] as Time).simd_eq(0);
                let longer = (delays[at] + block(cpu, drift, 0)).max(block(cpu, lead, 0));
                delays[at] = absent.select(delays[at], longer);
            }
        }
        delays
    }
}
