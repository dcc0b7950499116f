//! How each node of a beam came about, so that its order can be read off at the end.

use std::mem::replace;

use super::partial::FRONT;
use crate::model::Job;

/// The nodes of all levels together, but for two in each that are always allowed.
const MOST_NODES: usize = 1 << 20;

pub(super) struct Trail {
    /// For every node, its parent's step and its job's place in the pool.
    steps: Vec<(u32, u32)>,
    /// For every level, the end that it added to.
    ends: Vec<usize>,
}

impl Trail {
    pub fn new(jobs: usize) -> Self {
        Self { steps: Vec::with_capacity(MOST_NODES + 2 * jobs), ends: Vec::with_capacity(jobs) }
    }

    pub fn clear(&mut self) {
        self.steps.clear();
        self.ends.clear();
    }

    /// For how many more nodes there is memory.
    pub fn room(&self) -> usize {
        MOST_NODES.saturating_sub(self.steps.len())
    }

    #[inline(always)]
    pub fn levels(&self) -> usize {
        self.ends.len()
    }

    /// Gives the step of a new node.
    #[inline(always)]
    pub fn extend(&mut self, parent: u32, job: usize) -> u32 {
        self.steps.push((parent, job as u32));
        self.steps.len() as u32 - 1
    }

    pub fn close_level(&mut self, end: usize) {
        self.ends.push(end);
    }

    /// Moves the jobs that lead to `step` from the `pool` to the ends of `order`, and copies the
    /// rest between them.
    pub fn read_off(&self, mut step: u32, pool: &mut [Job], order: &mut [Job]) {
        const PLACED: Job = Job::MAX;
        let front = self.ends.iter().filter(|&&end| end == FRONT).count();
        let (front, rest) = order.split_at_mut(front);
        let (middle, back) = rest.split_at_mut(pool.len() - self.levels());
        let (mut front, mut back) = (front.iter_mut(), back.iter_mut());
        for &end in self.ends.iter().rev() {
            let (parent, job) = self.steps[step as usize];
            let place = if end == FRONT { front.next_back() } else { back.next() };
            *place.expect("a place for each level") = replace(&mut pool[job as usize], PLACED);
            step = parent;
        }
        let rest = pool.iter().filter(|&&job| job != PLACED);
        middle.iter_mut().zip(rest).for_each(|(place, &job)| *place = job);
    }
}
