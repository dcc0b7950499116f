//! What the beam knows of an order whose two ends stand and whose middle is open.
//!
//! Each segment's makespan is at least the largest load plus idle time of its machines. Placing
//! a job at either end can only raise that bound, and with the last job it is the makespan.

use std::ops::Range;

use crate::model::{Job, Problem, Time};

pub(super) const FRONT: usize = 0;
pub(super) const BACK: usize = 1;

/// Two neighbouring machines, seen from either end. A job that is placed at the front meets
/// the first of them first, and one that is placed at the back the second: its *near* machine.
#[derive(Clone, Copy, Default)]
pub(super) struct Link {
    /// How long after the previous job the next may leave the near machine: in a pair without
    /// raising the bound, and in a chain without making the far machine idle.
    pub room: [f32; 2],
    /// In a chain, how long the far machine has idled.
    pub idle: [f32; 2],
}

/// The line in floating point. Rounding can mislead the beam a little, but never a result.
pub(super) struct FloatLine<'a> {
    pub problem: &'a Problem,
    /// The segments of one link, and the longer ones. A line of no-idle machines has only pairs.
    /// Link `i` joins machines `i` and `i + 1`.
    pub pairs: Vec<usize>,
    pub chains: Vec<Range<usize>>,
    /// For each link and end, how much less load the far machine has than its segment's busiest.
    pub spare: Vec<[f32; 2]>,
    /// The bound while no job is placed.
    least_makespan: Time,
    /// A power of two that keeps the cubes of times in range.
    scale: f32,
}

impl<'a> FloatLine<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let scale =
            1.0 / (problem.total() as u64 / problem.size() as u64).next_power_of_two() as f32;
        let (mut pairs, mut chains, mut spare) = (Vec::new(), Vec::new(), Vec::new());
        let mut least_makespan = problem.loads()[problem.machines() - 1];
        for segment in problem.segments() {
            let (first, loads) = (*segment.start(), &problem.loads()[segment]);
            match loads.len() - 1 {
                1 => pairs.push(first),
                links => chains.push(first..first + links),
            }
            let busiest = loads.iter().copied().max().unwrap_or(0);
            least_makespan += busiest - loads[loads.len() - 1];
            let below = |load| (busiest - load) as f32 * scale;
            spare.extend(loads.windows(2).map(|pair| [below(pair[1]), below(pair[0])]));
        }
        Self { problem, pairs, chains, spare, least_makespan, scale }
    }

    pub fn links(&self) -> usize {
        self.spare.len()
    }

    #[inline(always)]
    pub fn times(&self, job: Job) -> impl Iterator<Item = f32> {
        self.problem.row(job).iter().map(|&time| time as f32 * self.scale)
    }

    /// The growth of an order that beats `makespan` is less than this.
    pub fn growth_to(&self, makespan: Time) -> f32 {
        ((makespan - self.least_makespan) as f32 - 0.5) * self.scale
    }

    /// Replaces `links` by those of the order with only these two ends, and tells how much the
    /// bounds of its pairs have grown.
    pub fn begin(&self, front: &[Job], back: &[Job], links: &mut Vec<Link>) -> f32 {
        links.clear();
        links.resize(self.links(), Link::default());
        for &at in &self.pairs {
            links[at].room = self.spare[at];
        }
        let front: f32 = front.iter().map(|&job| self.place::<FRONT>(links, job)).sum();
        front + back.iter().rev().map(|&job| self.place::<BACK>(links, job)).sum::<f32>()
    }

    /// How much the bounds of the chains have grown.
    pub fn growth_of_chains(&self, links: &[Link]) -> f32 {
        let growth = |chain: &Range<usize>| {
            let (mut most, mut front) = (0.0, 0.0);
            for at in chain.clone() {
                most = max(most, front + links[at].idle[BACK] - self.spare[at][BACK]);
                front = links[at].idle[FRONT];
            }
            max(most, front - self.spare[chain.end - 1][FRONT])
        };
        self.chains.iter().map(growth).sum()
    }

    /// Adds `job` at one end, and tells how much the bounds of the pairs grow.
    #[inline(always)]
    pub fn place<const END: usize>(&self, links: &mut [Link], job: Job) -> f32 {
        let row = self.problem.row(job);
        let time = |machine: usize| row[machine] as f32 * self.scale;
        let mut total = 0.0;
        for &at in &self.pairs {
            let room = &mut links[at].room;
            let late = time(at + END) - room[END];
            let growth = max(late, 0.0);
            room[END] = time(at + 1 - END) + (growth - late);
            room[1 - END] += growth;
            total += growth;
        }
        for chain in &self.chains {
            let mut leaves = time(nth::<END>(chain, 0) + END);
            for step in 0..chain.len() {
                let at = nth::<END>(chain, step);
                let (link, far) = (&mut links[at], time(at + 1 - END));
                let late = leaves - link.room[END];
                link.idle[END] += max(late, 0.0);
                leaves = max(late, 0.0) + far;
                link.room[END] = leaves - late;
            }
        }
        total
    }
}

/// The link of `chain` that a job at this end meets after `step` others.
#[inline(always)]
pub(super) fn nth<const END: usize>(chain: &Range<usize>, step: usize) -> usize {
    if END == FRONT { chain.start + step } else { chain.end - 1 - step }
}

/// One instruction, where `f32::max` spends more on NaN.
#[inline(always)]
pub(super) fn max(a: f32, b: f32) -> f32 {
    if a > b { a } else { b }
}
