//! The tree that asks which jobs precede the largest, as quicksort does with its pivot.
//!
//! Where jobs differ in size, the peaks sit at the large ones wherever those stand, and the two
//! ends fill with small jobs at no growth. But a job's peak depends only on the *set* of jobs
//! before it: it is the job's own time plus their drifts. So a node is a row of groups with
//! pivots between them, and a branch splits one group around its largest job.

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
use super::line::{FRONT, Line};
use crate::collections::Bits;
use crate::model::{Job, Problem, Time};
use paths::forward;
use sieve::{IN_BATCH, Sieve, chosen};
use tables::{Rows, Set, Tables};

/// The root tries every set of the other jobs, which is hopeless with more.
pub(super) const MOST_JOBS: usize = 28;

/// Jobs that stand together, in an order still open.
#[derive(Clone, Copy, Default)]
struct Group {
    jobs: Set,
    /// Its row of `hops`.
    row: usize,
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
    /// The root's bound, less its peaks.
    base: Time,
    path: Vec<Node>,
    /// One for each node of the path, which adds the jobs after its parent's pivot.
    groups: Vec<Group>,
    /// The groups in their sequence.
    sequence: Vec<usize>,
    /// For each group, the drift of the jobs before it.
    offsets: Rows,
    /// For each node, the least peak of each pair; and for each link of a chain, the peak that
    /// its pivot may have without making a machine idle.
    peaks: Rows,
    /// For each node, three rows of peaks for the chains: before, at and after its parent's pivot.
    hops: Rows,
    /// For each node, three rows for the stops: the paths to and from its group, and the slacks.
    stops: Rows,
    /// For each group of the node at hand, the paths to it.
    heads: Rows,
    /// Room for one number for each column, and for each stop.
    by_column: Vec<Time>,
    by_stop: [Vec<Time>; 2],
    sieve: Sieve<S>,
}

impl<S: Simd> Pivots<S> {
    pub fn new(cpu: S, problem: &Problem, line: &Line) -> Self {
        let tables = Tables::new(problem, line);
        let (jobs, width, stops) =
            (tables.jobs.len(), tables.leads.width, tables.paths.heads.len());
        let mut peaks = Rows::new(jobs + 1, width);
        for (peak, &link) in peaks.numbers.iter_mut().zip(&line.pairs) {
            *peak = line.root[line.rooms(FRONT)][link];
        }
        Self {
            cpu,
            base: line.root_bound - peaks.row(0).iter().sum::<Time>(),
            path: vec![Node { bound: line.root_bound, ..Node::default() }],
            groups: vec![Group { jobs: (1 << jobs) - 1, row: 0 }],
            sequence: vec![0],
            offsets: Rows::new(jobs + 1, width),
            peaks,
            hops: Rows::new(3 * (jobs + 1), width),
            stops: Rows::new(3 * (jobs + 1), stops),
            heads: Rows::new(jobs + 1, stops),
            by_column: vec![0; width],
            by_stop: [vec![0; stops], vec![0; stops]],
            sieve: Sieve::new(cpu, &tables),
            tables: Arc::new(tables),
        }
    }

    /// The node at hand, its depth, its pivot, and the other jobs of the pivot's group.
    #[inline(always)]
    fn split(&self) -> (Node, usize, usize, Set) {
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
        self.path[depth] = Node { group, held, ..self.path[depth] };
        0..1 << (held.jobs.count_ones() as usize).saturating_sub(1 + IN_BATCH)
    }

    /// Sifts one batch of the sets that may precede the pivot.
    #[inline(always)]
    fn list(&mut self, batches: &mut Range<u32>, limit: Time, branches: &mut Vec<Branch>) -> u64 {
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
        self.sieve.aim(&self.by_column, self.stops.row(3 * depth + 2));
        let spare = limit - node.bound;
        let vectors = self.sieve.sift(cpu, tables, open, spare, |set| branches.push(settled | set));
        1 + u64::from(vectors) / 16
    }

    #[inline(always)]
    fn bound(&self) -> Time {
        self.path[self.path.len() - 1].bound
    }

    #[inline(always)]
    fn enter(&mut self, first: Branch, limit: Time) -> bool {
        let (node, depth, pivot, others) = self.split();
        let (cpu, tables, last) = (self.cpu, &*self.tables, others ^ first);
        // Equal jobs keep their sequence.
        if first & tables.twins & (last | 1 << pivot) << 1 != 0 {
            return false;
        }
        let (mut sum, row) = (i64x8::splat(cpu, 0), 3 * (depth + 1));
        for column in (0..tables.leads.width).step_by(BLOCK) {
            let offset = self.offsets.get(cpu, node.group, column);
            let at_pivot = offset + tables.drift(cpu, first, column);
            let after = at_pivot + tables.drifts.get(cpu, pivot, column);
            self.offsets.set(depth + 1, column, after);
            // An empty group has the peak of its offset, which is below that of some job.
            let floors = tables.floors.delays(cpu, [first.into(), last.into()], column);
            let at_pivot = at_pivot + tables.leads.get(cpu, pivot, column);
            let (in_first, in_last) = (offset + floors[0], after + floors[1]);
            if column < tables.pairs {
                let peak =
                    self.peaks.get(cpu, depth, column).max(in_first.max(at_pivot).max(in_last));
                self.peaks.set(depth + 1, column, peak);
                sum += peak;
            } else {
                self.hops.set(row, column, in_first);
                self.hops.set(row + 1, column, at_pivot);
                self.hops.set(row + 2, column, in_last);
            }
        }
        let (paths, heads) = (&tables.paths, &mut self.by_stop[0]);
        let mut bound = self.base + sum.reduce_sum();
        if !paths.chains.is_empty() {
            heads.copy_from_slice(self.stops.row(3 * depth));
            forward(heads, &paths.in_group, self.hops.row(row));
            forward(heads, &paths.links, self.hops.row(row + 1));
            forward(heads, &paths.in_group, self.hops.row(row + 2));
            bound += paths.growths(heads, self.stops.row(3 * depth + 1)).sum::<Time>();
        }
        if bound <= limit {
            self.groups[node.group] = Group { jobs: first, row };
            self.groups.push(Group { jobs: last, row: row + 2 });
            let at = self.sequence.iter().position(|&it| it == node.group).unwrap_or(0);
            self.sequence.insert(at + 1, depth + 1);
            self.path.push(Node { bound, ..Node::default() });
        }
        bound <= limit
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
