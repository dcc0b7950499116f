//! The tree that asks which jobs precede the largest, as quicksort does with its pivot.
//!
//! A job's *peak* in a pair is the delay that the second machine needs to be no earlier than that
//! job:
//!
//! peak = the job's lead + the drifts of the jobs before it.
//!
//! The pair's delay is its highest peak. Where jobs differ in size, that is at a large job wherever
//! it stands, and the tree of ends learns nothing from the small jobs at the two ends. But a peak
//! depends only on the *set* of jobs before it. So here a node is a row of unordered groups with
//! pivots between them, and a branch splits one group around its largest job. Then
//!
//! delay ≥ each pivot's peak, and ≥ the drifts before a group + Johnson's delay for that group.

mod choice;
mod floors;
mod paths;
mod sieve;
mod tables;

use std::ops::Range;
use std::sync::Arc;

use fearless_simd::i64x8;
use fearless_simd::prelude::*;

use super::blocks::BLOCK;
use super::depth_first::{Branch, Tree};
use super::line::Line;
use super::state::{BACK, FRONT};
use crate::collections::Bits;
use crate::model::{Job, Problem, Time};
use paths::forward;
use sieve::{IN_BATCH, Sieve, chosen};
use tables::{Rows, Set, Tables};

/// The root tries every set of the other jobs, which is hopeless with more.
pub(super) const MOST_JOBS: usize = 28;

/// Jobs that stand together, in an order that is still open.
#[derive(Clone, Copy, Default)]
struct Group {
    jobs: Set,
    /// The depth of the node that has split it off, and its side of that node's pivot.
    depth: usize,
    side: usize,
}

/// A node of the path.
#[derive(Clone, Copy, Default)]
struct Split {
    bound: Time,
    /// The group that its children split, and what that group is before they do.
    group: usize,
    held: Group,
}

/// By depth and column of the chains: the peaks that the split which led there has made known.
#[derive(Clone)]
struct ChainPeaks {
    at_pivot: Rows,
    /// The least that the group on either side of the pivot can have.
    beside: [Rows; 2],
}

impl ChainPeaks {
    #[inline(always)]
    fn within(&self, group: Group) -> &[Time] {
        self.beside[group.side].row(group.depth)
    }
}

/// By depth and stop: what the rest of the order means to the group that is split next.
#[derive(Clone)]
struct Surroundings {
    /// The longest paths to that group, and from it.
    heads: Rows,
    tails: Rows,
    /// How much shorter than the chain's longest path the two are together.
    slacks: Rows,
}

#[derive(Clone)]
pub(super) struct Pivots<S: Simd> {
    cpu: S,
    tables: Arc<Tables>,
    /// The root's bound, less the peaks of its pairs.
    base: Time,
    path: Vec<Split>,
    /// Each split leaves the jobs before its pivot in their old group, and adds one for those after
    /// it. So group k follows the pivot of the node at depth k.
    groups: Vec<Group>,
    /// The groups as they stand in the order.
    sequence: Vec<usize>,
    /// By group and column: the drift of all jobs before the group.
    offsets: Rows,
    /// By depth and column: the peak that the next pivot may have at no cost. For a pair that is
    /// its highest so far, and for a link of a chain the most that leaves no machine idle.
    peaks: Rows,
    chain_peaks: ChainPeaks,
    surroundings: Surroundings,
    /// By group and stop: the longest paths to each group of the node at hand.
    group_heads: Rows,
    /// Room to work in: a number for each column, and two for each stop.
    by_column: Vec<Time>,
    heads: Vec<Time>,
    tails: Vec<Time>,
    sieve: Sieve<S>,
}

impl<S: Simd> Pivots<S> {
    pub fn new(cpu: S, problem: &Problem, line: &Line) -> Self {
        let tables = Tables::new(problem, line);
        let (jobs, width, stops) =
            (tables.jobs.len(), tables.leads.width, tables.paths.heads.len());
        let [by_column, by_stop] = [width, stops].map(|width| move || Rows::new(jobs + 1, width));
        let mut peaks = by_column();
        for (peak, &link) in peaks.row_mut(0).iter_mut().zip(&line.pairs) {
            *peak = line.root.get(0).rooms[FRONT][link];
        }
        Self {
            cpu,
            base: line.root_bound - peaks.row(0).iter().sum::<Time>(),
            path: vec![Split { bound: line.root_bound, ..Split::default() }],
            groups: vec![Group { jobs: (1 << jobs) - 1, ..Group::default() }],
            sequence: vec![0],
            offsets: by_column(),
            peaks,
            chain_peaks: ChainPeaks { at_pivot: by_column(), beside: [by_column(), by_column()] },
            surroundings: Surroundings { heads: by_stop(), tails: by_stop(), slacks: by_stop() },
            group_heads: by_stop(),
            by_column: vec![0; width],
            heads: vec![0; stops],
            tails: vec![0; stops],
            sieve: Sieve::new(cpu, &tables),
            tables: Arc::new(tables),
        }
    }

    /// The node at hand, its depth, its pivot, and the other jobs of the pivot's group.
    #[inline(always)]
    fn split(&self) -> (Split, usize, usize, Set) {
        let node = self.path[self.path.len() - 1];
        let jobs = node.held.jobs;
        (node, self.path.len() - 1, jobs.trailing_zeros() as usize, jobs & (jobs - 1))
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
        let group = self.choose();
        let (depth, held) = (self.path.len() - 1, self.groups[group]);
        self.path[depth] = Split { group, held, ..self.path[depth] };
        0..1 << (held.jobs.count_ones() as usize).saturating_sub(1 + IN_BATCH)
    }

    /// Sifts one batch of the sets that may precede the pivot.
    #[inline(always)]
    fn list(
        &mut self,
        batches: &mut Range<u32>,
        threshold: Time,
        branches: &mut Vec<Branch>,
    ) -> u64 {
        let (node, depth, pivot, others) = self.split();
        let (cpu, tables) = (self.cpu, &*self.tables);
        let Some(batch) = batches.next() else { return 1 };
        let (mut jobs, mut count) = ([0; MOST_JOBS], 0);
        for job in Bits(others.into()) {
            jobs[count] = job;
            count += 1;
        }
        let (open, settled) = jobs[..count].split_at(count.min(IN_BATCH));
        let settled = chosen(settled, batch as usize);
        for column in (0..tables.links).step_by(BLOCK) {
            let excess = self.offsets.get(cpu, node.group, column)
                + tables.drift(cpu, settled, column)
                + tables.leads.get(cpu, pivot, column)
                - self.peaks.get(cpu, depth, column);
            excess.store_slice(&mut self.by_column[column..][..BLOCK]);
        }
        self.sieve.aim(&self.by_column, self.surroundings.slacks.row(depth));
        let spare = threshold - node.bound;
        let vectors = self.sieve.sift(cpu, tables, open, spare, |set| branches.push(settled | set));
        1 + u64::from(vectors) / 16
    }

    #[inline(always)]
    fn bound(&self) -> Time {
        self.path[self.path.len() - 1].bound
    }

    /// The branch is the set of the jobs that go `first`, before the pivot.
    #[inline(always)]
    fn enter(&mut self, first: Branch, threshold: Time) -> bool {
        let (node, depth, pivot, others) = self.split();
        let (cpu, tables, last) = (self.cpu, &*self.tables, others ^ first);
        // Interchangeable jobs keep their sequence: none may go first while the one before it does
        // not.
        if first & tables.repeats & (last | 1 << pivot) << 1 != 0 {
            return false;
        }
        let (mut sum, child, peaks) = (i64x8::splat(cpu, 0), depth + 1, &mut self.chain_peaks);
        for column in (0..tables.leads.width).step_by(BLOCK) {
            let offset = self.offsets.get(cpu, node.group, column);
            let at_pivot = offset + tables.drift(cpu, first, column);
            let after = at_pivot + tables.drifts.get(cpu, pivot, column);
            self.offsets.set(child, column, after);
            // An empty group gets its offset as a peak. That does no harm, as some job's is no
            // lower.
            let floors = tables.floors.delays(cpu, [first.into(), last.into()], column);
            let at_pivot = at_pivot + tables.leads.get(cpu, pivot, column);
            let (in_first, in_last) = (offset + floors[0], after + floors[1]);
            if column < tables.pairs {
                let peak =
                    self.peaks.get(cpu, depth, column).max(in_first.max(at_pivot).max(in_last));
                self.peaks.set(child, column, peak);
                sum += peak;
            } else {
                peaks.beside[FRONT].set(child, column, in_first);
                peaks.at_pivot.set(child, column, at_pivot);
                peaks.beside[BACK].set(child, column, in_last);
            }
        }
        let (paths, heads) = (&tables.paths, &mut self.heads);
        let mut bound = self.base + sum.reduce_sum();
        if !paths.chains.is_empty() {
            heads.copy_from_slice(self.surroundings.heads.row(depth));
            forward(heads, &paths.in_group, peaks.beside[FRONT].row(child));
            forward(heads, &paths.links, peaks.at_pivot.row(child));
            forward(heads, &paths.in_group, peaks.beside[BACK].row(child));
            bound += paths.growths(heads, self.surroundings.tails.row(depth)).sum::<Time>();
        }
        if bound <= threshold {
            self.groups[node.group] = Group { jobs: first, depth: child, side: FRONT };
            self.groups.push(Group { jobs: last, depth: child, side: BACK });
            let at = self.sequence.iter().position(|&it| it == node.group).unwrap_or(0);
            self.sequence.insert(at + 1, child);
            self.path.push(Split { bound, ..Split::default() });
        }
        bound <= threshold
    }

    #[inline(always)]
    fn leave(&mut self) {
        self.path.pop();
        self.groups.pop();
        let (node, depth, ..) = self.split();
        self.sequence.retain(|&group| group <= depth);
        self.groups[node.group] = node.held;
    }

    #[inline(always)]
    fn makespan(&self) -> Option<Time> {
        self.path.get(self.tables.jobs.len()).map(|leaf| leaf.bound)
    }

    fn copy_order(&self, order: &mut Vec<Job>) {
        let pivot = |after: &usize| self.path[after - 1].held.jobs.trailing_zeros() as usize;
        order.clear();
        order.extend(self.sequence[1..].iter().map(|after| self.tables.jobs[pivot(after)]));
    }
}
