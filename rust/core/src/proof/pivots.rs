//! The tree that asks which jobs precede the largest, as quicksort does with its pivot.
//!
//! Where jobs differ in size, the peaks sit at the large ones wherever those stand, and the two
//! ends fill with small jobs at no growth. But on a no-idle line a job's peak depends only on the
//! *set* of jobs before it: it is the job's own time plus their drifts. So a node is a row of
//! groups with pivots between them, and a branch splits one group around its largest job.

use std::cmp::Reverse;
use std::ops::Range;
use std::sync::Arc;

use fearless_simd::prelude::*;
use fearless_simd::{i16x32, i64x8};

use super::ends::Bits;
use super::floors::Floors;
use super::line::{BLOCK, FRONT, Line, block};
use super::walk::{Branch, Tree};
use crate::{Job, Shop, Time};

/// The root tries every set of the other jobs, which is hopeless with more.
pub(super) const MOST_JOBS: usize = 28;
/// The sets of so many jobs fill the lanes of a vector, and those of so many more a batch.
const IN_LANES: usize = 5;
const IN_BATCH: usize = 6;
/// No sum of coarse drifts is further from zero.
const COARSE: Time = 1 << 13;

/// One bit for each job; the largest has the lowest.
type Set = u32;

/// One number for each pair, in whole blocks, for each of some things.
#[derive(Clone)]
struct Rows {
    numbers: Vec<Time>,
    width: usize,
}

impl Rows {
    fn new(rows: usize, width: usize) -> Self {
        Self { numbers: vec![0; rows * width], width }
    }

    #[inline(always)]
    fn get<S: Simd>(&self, cpu: S, row: usize, link: usize) -> i64x8<S> {
        block(cpu, &self.numbers, row * self.width + link)
    }

    #[inline(always)]
    fn set<S: Simd>(&mut self, row: usize, link: usize, numbers: i64x8<S>) {
        numbers.store_slice(&mut self.numbers[row * self.width + link..][..BLOCK]);
    }
}

/// What all threads share.
struct Tables {
    /// By falling size.
    jobs: Vec<Job>,
    /// The jobs that are equal to the one before them.
    twins: Set,
    pairs: usize,
    leads: Rows,
    drifts: Rows,
    floors: Floors,
    /// The drifts in units of 2^`shift` ticks, rounded down.
    coarse_drifts: Vec<i16>,
    shift: u32,
    /// The makespan less the pairs' peaks.
    base: Time,
}

impl Tables {
    fn new(shop: &Shop, line: &Line) -> Self {
        let (pairs, width) = (line.pairs.len(), line.back_owns.len());
        let mut jobs = line.kinds.jobs.clone();
        let size = |times: &[Time]| times[1..].iter().chain(&times[..pairs]).sum::<Time>();
        jobs.sort_by_key(|&job| Reverse(size(shop.row(job))));
        let is_twin = |&job: &usize| shop.row(jobs[job]) == shop.row(jobs[job - 1]);
        let twins = (1..jobs.len()).filter(is_twin).map(|job| 1 << job).sum();

        let (mut leads, mut drifts) = (Rows::new(jobs.len(), width), Rows::new(jobs.len(), width));
        for (at, &job) in jobs.iter().enumerate() {
            for (link, times) in shop.row(job).windows(2).enumerate() {
                leads.numbers[at * width + link] = times[0];
                drifts.numbers[at * width + link] = times[0] - times[1];
            }
        }
        let steepness =
            |link| drifts.numbers[link..].iter().step_by(width).map(|it| it.abs()).sum();
        let steepest: Time = (0..pairs).map(steepness).max().unwrap_or(0);
        let floors = Floors::new(shop, &jobs, &line.couples);
        let shift = (steepest / COARSE).checked_ilog2().map_or(0, |bit| bit + 1);
        let coarse_drifts = drifts.numbers.iter().map(|drift| (drift >> shift) as i16).collect();
        let base = line.root_bound - line.root[line.rooms(FRONT)][..pairs].iter().sum::<Time>();
        Self { jobs, twins, pairs, leads, drifts, floors, coarse_drifts, shift, base }
    }

    /// The drift of a `set` of jobs, for one block of pairs.
    #[inline(always)]
    fn drift<S: Simd>(&self, cpu: S, set: Set, link: usize) -> i64x8<S> {
        let mut sum = i64x8::splat(cpu, 0);
        for job in Bits(set.into()) {
            sum += self.drifts.get(cpu, job, link);
        }
        sum
    }
}

/// Jobs that stand together, in an order still open.
#[derive(Clone, Copy, Default)]
struct Group {
    jobs: Set,
    /// The jobs of the groups and pivots before it.
    before: Set,
}

#[derive(Clone, Copy, Default)]
struct Node {
    bound: Time,
    /// The group that it splits, and what that held.
    group: usize,
    held: Group,
}

#[derive(Clone)]
pub(super) struct Pivots<S: Simd> {
    cpu: S,
    tables: Arc<Tables>,
    path: Vec<Node>,
    /// One for each node of the path, which adds the jobs after its parent's pivot.
    groups: Vec<Group>,
    /// For each group, the drift of the jobs before it.
    offsets: Rows,
    /// For each node, the least peak of each pair.
    peaks: Rows,
    /// For each pair, the coarse excess of a pivot over the peak: for each set in the lanes,
    /// and the part that all lanes share.
    in_lanes: Vec<i16x32<S>>,
    shared: Vec<i16>,
}

impl<S: Simd> Pivots<S> {
    pub fn new(cpu: S, shop: &Shop, line: &Line) -> Self {
        let tables = Tables::new(shop, line);
        let (jobs, pairs, width) = (tables.jobs.len(), tables.pairs, tables.leads.width);
        let mut peaks = Rows::new(jobs + 1, width);
        peaks.numbers[..pairs].copy_from_slice(&line.root[line.rooms(FRONT)][..pairs]);
        Self {
            cpu,
            tables: Arc::new(tables),
            path: vec![Node { bound: line.root_bound, ..Node::default() }],
            groups: vec![Group { jobs: (1 << jobs) - 1, before: 0 }],
            offsets: Rows::new(jobs + 1, width),
            peaks,
            in_lanes: vec![i16x32::splat(cpu, 0); pairs],
            shared: vec![0; width],
        }
    }

    /// The node at hand, its depth, its pivot, and the other jobs of the pivot's group.
    #[inline(always)]
    fn split(&self) -> (Node, usize, usize, Set) {
        let node = self.path[self.path.len() - 1];
        let jobs = node.held.jobs;
        (node, self.path.len() - 1, jobs.trailing_zeros() as usize, jobs & (jobs - 1))
    }

    /// The growth that the largest job of a group would cause in the middle of it.
    #[inline(always)]
    fn pressure(&self, group: usize) -> Time {
        let (cpu, tables, jobs) = (self.cpu, &*self.tables, self.groups[group].jobs);
        let mut sum = i64x8::splat(cpu, 0);
        for link in (0..tables.pairs).step_by(BLOCK) {
            let peak = self.offsets.get(cpu, group, link)
                + (tables.drift(cpu, jobs & (jobs - 1), link) >> 1)
                + tables.leads.get(cpu, jobs.trailing_zeros() as usize, link);
            sum += (peak - self.peaks.get(cpu, self.path.len() - 1, link)).max(0);
        }
        sum.reduce_sum()
    }
}

impl<S: Simd> Tree for Pivots<S> {
    #[inline(always)]
    fn enable<R>(&mut self, work: impl FnOnce(&mut Self) -> R) -> R {
        self.cpu.vectorize(
            #[inline(always)]
            || work(self),
        )
    }

    fn follow(&mut self, other: &Self) {
        self.clone_from(other);
    }

    #[inline(always)]
    fn open(&mut self, _: Time, _: &mut Vec<Branch>) -> Range<u32> {
        let (mut group, mut most) = (0, -1);
        for at in 0..self.groups.len() {
            let pressure = if self.groups[at].jobs == 0 { -1 } else { self.pressure(at) };
            if pressure > most {
                (group, most) = (at, pressure);
            }
        }
        let (depth, held) = (self.path.len() - 1, self.groups[group]);
        self.path[depth] = Node { group, held, ..self.path[depth] };
        0..1 << (held.jobs.count_ones() as usize).saturating_sub(1 + IN_LANES + IN_BATCH)
    }

    /// Sifts one batch of the sets that may precede the pivot. As all is rounded down, too many
    /// get through, never too few.
    #[inline(always)]
    fn list(&mut self, batches: &mut Range<u32>, limit: Time, branches: &mut Vec<Branch>) -> u64 {
        let (node, depth, pivot, others) = self.split();
        let (cpu, tables) = (self.cpu, &*self.tables);
        let Some(batch) = batches.next().filter(|_| node.bound <= limit) else { return 1 };
        let (mut jobs, mut count) = ([0; MOST_JOBS], 0);
        for job in Bits(others.into()) {
            jobs[count] = job;
            count += 1;
        }
        let (in_lanes, rest) = jobs[..count].split_at(count.min(IN_LANES));
        let (in_batch, fixed) = rest.split_at(rest.len().min(IN_BATCH));
        let coarse_drifts = |job: usize| &tables.coarse_drifts[job * tables.leads.width..];

        let mut set = chosen(fixed, batch as usize);
        for link in (0..tables.pairs).step_by(BLOCK) {
            let excess = self.offsets.get(cpu, node.group, link)
                + tables.drift(cpu, set, link)
                + tables.leads.get(cpu, pivot, link)
                - self.peaks.get(cpu, depth, link);
            let excess = (excess >> tables.shift).max(-2 * COARSE).min(2 * COARSE);
            for (shared, &excess) in self.shared[link..][..BLOCK].iter_mut().zip(excess.as_slice())
            {
                *shared = excess as i16;
            }
        }
        self.in_lanes.fill(i16x32::splat(cpu, 0));
        for (&job, holds) in in_lanes.iter().zip(&LANES_WITH) {
            let holds = i16x32::from_slice(cpu, holds);
            for (sums, &drift) in self.in_lanes.iter_mut().zip(coarse_drifts(job)) {
                *sums += holds & drift;
            }
        }

        let spare = ((limit - node.bound) >> tables.shift).min(i16::MAX.into()) as i16;
        let lanes = u64::MAX >> (64 - (1 << in_lanes.len()));
        // Gray's code changes one job from each set to the next.
        for turn in 1..=1_u32 << in_batch.len() {
            let mut growth = i16x32::splat(cpu, 0);
            for (&sums, &shared) in self.in_lanes.iter().zip(&self.shared) {
                growth = growth.saturating_add((sums + shared).max(0));
            }
            for lane in Bits(lanes & growth.simd_le(spare).to_bitmask()) {
                branches.push(set | chosen(in_lanes, lane));
            }
            let Some(&job) = in_batch.get(turn.trailing_zeros() as usize) else { break };
            set ^= 1 << job;
            let sign = if set >> job & 1 == 1 { 1 } else { -1 };
            let drifts = coarse_drifts(job).as_chunks::<BLOCK>().0;
            for (shared, drifts) in self.shared.as_chunks_mut::<BLOCK>().0.iter_mut().zip(drifts) {
                for lane in 0..BLOCK {
                    shared[lane] += sign * drifts[lane];
                }
            }
        }
        1 + (1 << in_batch.len()) / 16
    }

    #[inline(always)]
    fn enter(&mut self, first: Branch, limit: Time) -> bool {
        let (node, depth, pivot, others) = self.split();
        let (cpu, tables, last) = (self.cpu, &*self.tables, others ^ first);
        // Equal jobs keep their sequence.
        if first & tables.twins & (last | 1 << pivot) << 1 != 0 {
            return false;
        }
        let mut sum = i64x8::splat(cpu, 0);
        for link in (0..tables.pairs).step_by(BLOCK) {
            let offset = self.offsets.get(cpu, node.group, link);
            let at_pivot = offset + tables.drift(cpu, first, link);
            let after = at_pivot + tables.drifts.get(cpu, pivot, link);
            // An empty group has the peak of its offset, which is below that of some job.
            let [in_first, in_last] = tables.floors.delays(cpu, [first.into(), last.into()], link);
            let peak = (self.peaks.get(cpu, depth, link))
                .max(at_pivot + tables.leads.get(cpu, pivot, link))
                .max((offset + in_first).max(after + in_last));
            self.peaks.set(depth + 1, link, peak);
            self.offsets.set(depth + 1, link, after);
            sum += peak;
        }
        let bound = tables.base + sum.reduce_sum();
        if bound <= limit {
            self.groups[node.group].jobs = first;
            self.groups.push(Group { jobs: last, before: node.held.before | first | 1 << pivot });
            self.path.push(Node { bound, ..Node::default() });
        }
        bound <= limit
    }

    #[inline(always)]
    fn leave(&mut self) {
        self.path.pop();
        self.groups.pop();
        let (node, ..) = self.split();
        self.groups[node.group] = node.held;
    }

    #[inline(always)]
    fn makespan(&self) -> Option<Time> {
        self.path.get(self.tables.jobs.len()).map(|leaf| leaf.bound)
    }

    fn copy_order(&self, order: &mut Vec<Job>) {
        order.clone_from(&self.tables.jobs);
        for (node, after) in self.path.iter().zip(&self.groups[1..]) {
            let pivot = node.held.jobs.trailing_zeros() as usize;
            order[after.before.count_ones() as usize - 1] = self.tables.jobs[pivot];
        }
    }
}

/// For each of the jobs in the lanes, all bits set in the lanes whose set holds it.
const LANES_WITH: [[i16; 32]; IN_LANES] = {
    let (mut table, mut at) = ([[0; 32]; IN_LANES], 0);
    while at < 32 * IN_LANES {
        table[at / 32][at % 32] = -(((at % 32) >> (at / 32) & 1) as i16);
        at += 1;
    }
    table
};

/// The set of those `jobs` whose bit is set in `number`.
#[inline(always)]
fn chosen(jobs: &[usize], number: usize) -> Set {
    let mut set = 0;
    for (bit, job) in jobs.iter().enumerate() {
        set |= (number as Set >> bit & 1) << job;
    }
    set
}
