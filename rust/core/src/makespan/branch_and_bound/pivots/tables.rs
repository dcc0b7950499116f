//! What all threads share: the jobs, as each couple of machines sees them.
//!
//! Each couple has a *column* in the tables. The pairs come first, then the links of the chains,
//! and then couples that skip some machines of a chain.

use std::cmp::Reverse;

use fearless_simd::i64x8;
use fearless_simd::prelude::*;

use super::floors::Floors;
use super::paths::Paths;
use crate::collections::Bits;
use crate::makespan::branch_and_bound::blocks::{BLOCK, block};
use crate::makespan::branch_and_bound::line::Line;
use crate::model::{Job, Problem, Time};

/// One bit for each job; the largest has the lowest.
pub(super) type Set = u32;

/// Rows of numbers of one length.
#[derive(Clone)]
pub(super) struct Rows {
    numbers: Vec<Time>,
    pub width: usize,
}

impl Rows {
    pub fn new(rows: usize, width: usize) -> Self {
        Self { numbers: vec![0; rows * width], width }
    }

    #[inline(always)]
    pub fn row(&self, row: usize) -> &[Time] {
        &self.numbers[row * self.width..][..self.width]
    }

    #[inline(always)]
    pub fn row_mut(&mut self, row: usize) -> &mut [Time] {
        &mut self.numbers[row * self.width..][..self.width]
    }

    #[inline(always)]
    pub fn get<S: Simd>(&self, cpu: S, row: usize, column: usize) -> i64x8<S> {
        block(cpu, &self.numbers, row * self.width + column)
    }

    #[inline(always)]
    pub fn set<S: Simd>(&mut self, row: usize, column: usize, numbers: i64x8<S>) {
        numbers.store_slice(&mut self.numbers[row * self.width + column..][..BLOCK]);
    }
}

pub(super) struct Tables {
    /// By falling size.
    pub jobs: Vec<Job>,
    /// The jobs that are interchangeable with the one before them.
    pub repeats: Set,
    /// How many columns are pairs, and where those of the chains' links end.
    pub pairs: usize,
    pub links: usize,
    /// By job and column.
    pub leads: Rows,
    pub drifts: Rows,
    pub floors: Floors,
    pub paths: Paths,
}

impl Tables {
    pub fn new(problem: &Problem, line: &Line) -> Self {
        let mut jobs = line.classes.jobs.clone();
        let size = |times: &[Time]| times.windows(2).flatten().sum::<Time>();
        jobs.sort_by_key(|&job| Reverse(size(problem.row(job))));
        let is_repeat = |&job: &usize| problem.are_interchangeable(jobs[job], jobs[job - 1]);
        let repeats = (1..jobs.len()).filter(is_repeat).map(|job| 1 << job).sum();

        // A machine coupled with itself has no lead and no drift, so it can fill up a block.
        let pairs = line.pairs.len();
        let mut couples = line.couples[..pairs].to_vec();
        couples.resize(pairs.next_multiple_of(BLOCK), (0, 0));
        let paths = Paths::new(line, &mut couples);
        let links = paths.links.last().map_or(pairs, |link| link.column + 1);

        let mut leads = Rows::new(jobs.len(), couples.len().next_multiple_of(BLOCK));
        let mut drifts = leads.clone();
        for (at, &job) in jobs.iter().enumerate() {
            for (column, &(first, last)) in couples.iter().enumerate() {
                leads.row_mut(at)[column] = problem.row(job)[first..last].iter().sum();
                drifts.row_mut(at)[column] = problem.row(job)[first] - problem.row(job)[last];
            }
        }
        let floors = Floors::new(problem, &jobs, &couples);
        Self { jobs, repeats, pairs, links, leads, drifts, floors, paths }
    }

    /// The drift of a `set` of jobs, for one block of columns.
    #[inline(always)]
    pub fn drift<S: Simd>(&self, cpu: S, set: Set, column: usize) -> i64x8<S> {
        let mut sum = i64x8::splat(cpu, 0);
        for job in Bits(set.into()) {
            sum += self.drifts.get(cpu, job, column);
        }
        sum
    }
}
