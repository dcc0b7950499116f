//! What a proof knows of an order whose two ends stand, in whole ticks.
//!
//! Each segment has a bound on its makespan, which a job at either end can only raise. With the
//! last job the bounds are the makespans. Link `i` joins machines `i` and `i + 1`. A job at the
//! front meets the first of them first, and one at the back the second: its *near* machine.

use std::ops::{Range, RangeInclusive};

use fearless_simd::i64x8;
use fearless_simd::prelude::*;

use super::blocks::{BLOCK, block};
use super::symmetry::Kinds;
use crate::makespan::johnson;
use crate::model::{Problem, Time};
use crate::run::Budget;

pub(super) const FRONT: usize = 0;
pub(super) const BACK: usize = 1;
/// The room of a link that is no pair. All times together cannot use it up.
const AMPLE: Time = 1 << 62;

/// The segment of machines that a chain of two or more links joins.
pub(super) struct Chain {
    pub links: Range<usize>,
    /// Where a state holds the slack of its first machine.
    pub slack: usize,
    pub couples: Range<usize>,
}

impl Chain {
    /// The link that a job at `end` meets after `step` others, and the slack of its far machine.
    #[inline(always)]
    pub fn nth(&self, end: usize, step: usize) -> (usize, usize) {
        let at = if end == FRONT { step } else { self.links.len() - 1 - step };
        (self.links.start + at, self.slack + at + 1 - end)
    }

    #[inline(always)]
    pub fn slacks(&self) -> Range<usize> {
        self.slack..self.slack + self.links.len() + 1
    }

    pub fn machines(&self) -> Range<usize> {
        self.links.start..self.links.end + 1
    }

    /// Raises its bound by `growth`, and gives that back.
    #[inline(always)]
    pub fn lift(&self, state: &mut [Time], growth: Time) -> Time {
        if growth > 0 {
            state[self.slacks()].iter_mut().for_each(|slack| *slack += growth);
        }
        growth
    }
}

/// How much a job raises the bounds.
#[derive(Clone, Copy)]
pub(super) struct Growth {
    pub total: Time,
    /// The parts of it in the pairs that either end owns.
    pub owned: [Time; 2],
}

/// The layout of a *state*, a row of numbers:
///
/// - For each end and each *pair*, a segment of one link, its *room*: the longest time on the
///   near machine that raises no bound.
/// - For each end and each link of a chain, its *lag*: how much later the far machine is free.
/// - For each machine of a chain, its *slack*: how long it may still idle under the bound.
pub(super) struct Line {
    pub kinds: Kinds,
    pub pairs: Vec<usize>,
    pub chains: Vec<Chain>,
    /// The machines to which Johnson's rule is applied: each pair, then some of each chain.
    pub couples: Vec<(usize, usize)>,
    /// All bits set for each pair that the back owns, as it has less room than the front.
    pub back_owns: Vec<Time>,
    links: usize,
    /// The state with only the pinned jobs, and the makespan that its bounds add up to.
    pub root: Vec<Time>,
    pub root_bound: Time,
}

impl Line {
    /// Any floors that `budget` leaves no time for are left out.
    #[inline(always)]
    pub fn new<S: Simd>(cpu: S, problem: &Problem, budget: &mut Budget) -> Self {
        let mut line = Self::empty(problem, Kinds::new(problem, problem.free_jobs()));
        let first = problem.pins().first.iter().map(|&job| (FRONT, job));
        let mut times = vec![0; problem.machines() + BLOCK];
        for (end, job) in first.chain(problem.pins().last.iter().rev().map(|&job| (BACK, job))) {
            times[..problem.machines()].copy_from_slice(problem.row(job));
            let mut next = line.root.clone();
            line.root_bound += line.place(cpu, end, &times, &line.root, &mut next).total;
            line.root = next;
        }
        let delay = |&(x, y): &(usize, usize)| match budget.has_time() {
            true => johnson::delay(problem, &line.kinds.jobs, x..=y),
            false => 0,
        };
        let delays: Vec<_> = line.couples.iter().map(delay).collect();
        let mut root = line.root.clone();
        line.root_bound += line.raise(&mut root, &delays).total;
        line.root = root;
        for &link in &line.pairs {
            let [front, back] = [FRONT, BACK].map(|end| line.root[line.rooms(end)][link]);
            line.back_owns[link] = -Time::from(back < front);
        }
        line
    }

    /// The line with no job placed, where each segment's bound is its largest load.
    fn empty(problem: &Problem, kinds: Kinds) -> Self {
        let (links, loads, segments) =
            (problem.machines() - 1, problem.loads(), problem.segments());
        let is_pair = |machines: &RangeInclusive<usize>| machines.clone().count() == 2;
        let rooms = if segments.iter().any(is_pair) { links.next_multiple_of(BLOCK) } else { 0 };
        let mut root = vec![AMPLE; 2 * rooms];
        if !segments.iter().all(is_pair) {
            root.resize(2 * (rooms + links), 0);
        }
        let (mut pairs, mut chains, mut root_bound) = (vec![], vec![], loads[0]);
        for machines in segments {
            let (first, last) = machines.clone().into_inner();
            let busiest = loads[machines.clone()].iter().copied().max().unwrap_or(0);
            root_bound += busiest - loads[first];
            if is_pair(&machines) {
                pairs.push(first);
                (root[first], root[rooms + first]) =
                    (busiest - loads[last], busiest - loads[first]);
            } else {
                chains.push(Chain { links: first..last, slack: root.len(), couples: 0..0 });
                root.extend(loads[machines].iter().map(|load| busiest - load));
            }
        }
        let mut couples: Vec<_> = pairs.iter().map(|&link| (link, link + 1)).collect();
        for chain in &mut chains {
            let first = couples.len();
            couples.extend(couples_of(problem, &chain.links));
            chain.couples = first..couples.len();
        }
        root.resize(root.len().next_multiple_of(BLOCK), 0);
        Self { kinds, pairs, chains, couples, back_owns: vec![0; rooms], links, root, root_bound }
    }

    /// Raises each segment's bound to Johnson's, given each couple's delay for the waiting jobs.
    #[inline(always)]
    pub fn raise(&self, state: &mut [Time], delays: &[Time]) -> Growth {
        let (mut all, mut back) = (0, 0);
        for (&link, delay) in self.pairs.iter().zip(delays) {
            let growth = (delay - state[link]).max(0);
            state[link] += growth;
            state[self.rooms(BACK).start + link] += growth;
            (all, back) = (all + growth, back + (growth & self.back_owns[link]));
        }
        let (mut total, lags) = (all, self.lags(FRONT).start);
        for chain in &self.chains {
            // The couples from one machine stand together, so their lags add up as they go.
            let (mut growth, mut from, mut to, mut lag) = (0, usize::MAX, 0, 0);
            for at in chain.couples.clone() {
                let (x, y) = self.couples[at];
                if x != from {
                    (from, to, lag) = (x, x, 0);
                }
                while to < y {
                    (lag, to) = (lag + state[lags + to], to + 1);
                }
                growth = growth.max(delays[at] - lag - state[chain.slack + y - chain.links.start]);
            }
            total += chain.lift(state, growth);
        }
        Growth { total, owned: [all - back, back] }
    }

    #[inline(always)]
    pub fn rooms(&self, end: usize) -> Range<usize> {
        end * self.back_owns.len()..(end + 1) * self.back_owns.len()
    }

    #[inline(always)]
    pub fn lags(&self, end: usize) -> Range<usize> {
        let first = 2 * self.back_owns.len() + end * self.links;
        first..first + self.links
    }

    /// Writes the state that follows `from` with one more job at `end`. Its `times` run on for
    /// a block past the last machine.
    #[inline(always)]
    pub fn place<S: Simd>(
        &self,
        cpu: S,
        end: usize,
        times: &[Time],
        from: &[Time],
        to: &mut [Time],
    ) -> Growth {
        let (own, other) = (self.rooms(end).start, self.rooms(1 - end).start);
        let zero = i64x8::splat(cpu, 0);
        let (mut all, mut back) = (zero, zero);
        for link in (0..self.back_owns.len()).step_by(BLOCK) {
            let spare = block(cpu, from, own + link) - block(cpu, times, link + end);
            let growth = (zero - spare).max(zero);
            let room = spare + growth + block(cpu, times, link + 1 - end);
            room.store_slice(&mut to[own + link..][..BLOCK]);
            (block(cpu, from, other + link) + growth).store_slice(&mut to[other + link..][..BLOCK]);
            all += growth;
            back += growth & block(cpu, &self.back_owns, link);
        }
        let (mut total, back) = (all.reduce_sum(), back.reduce_sum());
        let owned = [total - back, back];
        if !self.chains.is_empty() {
            let (lags, first) = (self.lags(end).start, self.lags(FRONT).start);
            to[first..].copy_from_slice(&from[first..]);
            for chain in &self.chains {
                let (mut idle, mut growth) = (0, 0);
                for step in 0..chain.links.len() {
                    let (link, slack) = chain.nth(end, step);
                    let late = idle + times[link + end] - to[lags + link];
                    idle = late.max(0);
                    to[lags + link] = idle - late + times[link + 1 - end];
                    to[slack] -= idle;
                    growth = growth.max(-to[slack]);
                }
                total += chain.lift(to, growth);
            }
        }
        Growth { total, owned }
    }

    /// The most by which the same waiting jobs can cause less growth from `state` than from `other`.
    #[inline(always)]
    pub fn advantage(&self, state: &[Time], other: &[Time]) -> Time {
        let more = |at: usize| state[at] - other[at];
        let mut sum = 0;
        for &link in &self.pairs {
            sum += more(link).max(0);
        }
        for chain in &self.chains {
            // A path has the lags from its first machine to its last, and the slack of the last.
            let (mut lags, mut most) = (0, more(chain.slack).max(0));
            for step in 0..chain.links.len() {
                let (link, slack) = chain.nth(FRONT, step);
                lags = Time::max(lags + more(self.lags(FRONT).start + link), 0);
                most = most.max(lags + more(slack));
            }
            sum += most;
        }
        sum
    }
}

/// Each two of a chain's outer and busiest machines; fewer in a large shop.
fn couples_of(problem: &Problem, links: &Range<usize>) -> Vec<(usize, usize)> {
    let mut machines: Vec<_> = (links.start + 1..links.end).collect();
    machines.sort_by_key(|&machine| -problem.loads()[machine]);
    machines.truncate((200_000 / problem.size()).isqrt().min(6));
    machines.extend([links.start, links.end]);
    machines.sort_unstable();
    let couples = machines.iter().flat_map(|&x| machines.iter().map(move |&y| (x, y)));
    couples.filter(|(x, y)| x < y).collect()
}
