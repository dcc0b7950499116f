//! The tree that builds an order from both ends, at each node from the end that has less choice.
//!
//! Gmys, Mezmaz, Melab and Tuyttens (2020) choose the end so for the ordinary flowshop.

mod dominance;
mod look_ahead;
mod risk;
mod sieve;
mod tables;
mod tails;
mod waiting;

use std::ops::Range;
use std::sync::Arc;

use fearless_simd::prelude::*;

use super::depth_first::{Branch, Tree};
use super::line::{BACK, FRONT, Growth, Line};
use crate::collections::Bits;
use crate::model::{Job, Problem, Time};
use crate::run::Budget;
use dominance::Memory;
use sieve::{CHUNK, Sieve};
use tables::Tables;
use waiting::Waiting;

/// The risk is worth working out where there are so many branches, and for so many of them.
const RANKED: Range<usize> = 4..64;
/// A node is worth remembering once so many were entered below it.
const MEMORABLE: u64 = 8;
/// After so many jobs in a row at one end, the other's choice counts half with each more.
const FREE_RUN: u32 = 3;

#[derive(Clone, Copy)]
struct Node {
    /// The makespan that the segments' bounds add up to.
    bound: Time,
    /// For each end, the growth that its pairs are known to need, and have not had yet.
    owed: [Time; 2],
    /// For each end, the chunks that may have a job to come next there, modulo 64.
    hopeful: [u64; 2],
    /// The end at which it branches; until that is chosen, the end of its parent.
    end: usize,
    /// How many nodes in a row have branched there.
    run: u32,
    /// The job that led to it: its kind, and its place among the kinds.
    kind: u32,
    place: u32,
    /// How many nodes were entered before it.
    number: u64,
}

impl Node {
    /// Gives the least makespan that is left.
    #[inline(always)]
    fn grow(&mut self, growth: Growth) -> Time {
        self.bound += growth.total;
        for end in [FRONT, BACK] {
            self.owed[end] = (self.owed[end] - growth.owned[end]).max(0);
        }
        self.least()
    }

    #[inline(always)]
    fn least(&self) -> Time {
        self.bound + self.owed[FRONT] + self.owed[BACK]
    }
}

/// A job that may come next, ordered by its score and then its kind.
type Candidate = u64;

#[derive(Clone)]
pub(super) struct Ends<S> {
    cpu: S,
    tables: Arc<Tables>,
    path: Vec<Node>,
    /// The state of each node of the path, and room for more.
    states: Vec<Time>,
    waiting: Waiting,
    entered: u64,
    memory: Memory,
    sieve: Sieve,
    candidates: [Vec<Candidate>; 2],
}

impl<S: Simd> Ends<S> {
    pub fn new(cpu: S, problem: &Problem, line: Line, budget: &mut Budget) -> Self {
        let tables = Tables::new(problem, line);
        let line = &tables.line;
        let root = Node {
            bound: line.root_bound,
            owed: [FRONT, BACK].map(|end| look_ahead::owed(cpu, &tables, end, budget)),
            hopeful: [u64::MAX; 2],
            end: BACK,
            run: 0,
            kind: 0,
            place: 0,
            number: 0,
        };
        Self {
            cpu,
            path: vec![root],
            states: line.root.repeat(2),
            waiting: Waiting::all(&line.kinds),
            entered: 0,
            memory: Memory::default(),
            sieve: Sieve::new(line),
            candidates: [vec![], vec![]],
            tables: Arc::new(tables),
        }
    }

    #[inline(always)]
    fn depth(&self) -> usize {
        self.path.len() - 1
    }

    #[inline(always)]
    fn state(&self) -> Range<usize> {
        let numbers = self.tables.line.root.len();
        self.depth() * numbers..self.path.len() * numbers
    }

    /// Finds the candidates of one end in the first of `batches`, which are chunks, and takes
    /// those off. Gives the growth that the candidates leave to spare, and their chunks.
    #[inline(always)]
    fn sift(&mut self, end: usize, batches: &mut Range<u32>, limit: Time) -> (u64, u64) {
        let (cpu, depth, state) = (self.cpu, self.depth(), self.state());
        let (Tables { line, coarse, enough, .. }, node) = (&*self.tables, &self.path[depth]);
        let candidates = &mut self.candidates[end];
        candidates.clear();
        if node.least() > limit {
            return (0, 0);
        }
        // Only growth beyond what is owed raises the bound.
        let beyond = coarse.down(limit - node.least());
        let owed = [coarse.up(node.owed[FRONT]), coarse.up(node.owed[BACK])];
        let spare = u64::from(coarse.down(limit - node.bound));
        self.sieve.aim(cpu, line, coarse, &self.states[state], end);
        let chunks = self.waiting.kinds.len();
        // Each depth begins elsewhere, so that a listing that stops early sees other jobs.
        let turn = if *enough < line.kinds.count() { depth * 7919 % chunks } else { 0 };
        let (mut left, mut hopeful) = (0, 0);
        while candidates.len() < *enough
            && let Some(batch) = batches.next()
        {
            let chunk = batch as usize + turn;
            let chunk = if chunk < chunks { chunk } else { chunk - chunks };
            if self.waiting.kinds[chunk] == 0 || node.hopeful[end] >> (chunk % 64) & 1 == 0 {
                continue;
            }
            let front = self.sieve.in_pairs(cpu, line, coarse, chunk, FRONT);
            let back = self.sieve.in_pairs(cpu, line, coarse, chunk, BACK);
            let chains = self.sieve.in_chains(cpu, line, coarse, chunk);
            let rise = chains.plus(front.less(owed[FRONT])).plus(back.less(owed[BACK]));
            let passed = self.waiting.kinds[chunk] & rise.at_most(beyond);
            let growths = chains.plus(front).plus(back).column();
            hopeful |= u64::from(passed != 0) << (chunk % 64);
            for lane in Bits(passed) {
                let growth = u64::from(growths.0[lane]);
                left += spare.saturating_sub(growth) + 1;
                candidates.push(growth << 32 | (chunk * CHUNK + lane) as u64);
            }
        }
        (left, hopeful)
    }

    /// Pushes the candidates of the node's end, by falling growth plus risk.
    #[inline(always)]
    fn push_candidates(&mut self, branches: &mut Vec<Branch>) {
        let (end, at) = (self.path[self.depth()].end, self.state());
        let Tables { line, coarse, risk, .. } = &*self.tables;
        let candidates = &mut self.candidates[end];
        candidates.sort_unstable();
        if candidates.len() >= RANKED.start && !line.pairs.is_empty() {
            let ranked = candidates.len().min(RANKED.end);
            let (state, next) = self.states[at.start..][..2 * at.len()].split_at_mut(at.len());
            for candidate in &mut candidates[..ranked] {
                let kind = *candidate as u32;
                let growth =
                    line.place(self.cpu, end, line.kinds.times(kind as usize), state, next);
                let score = coarse.down(growth.total + risk.of(&next[line.rooms(end)]));
                *candidate = u64::from(score) << 32 | u64::from(kind);
            }
            candidates[..ranked].sort_unstable();
        }
        branches.extend(candidates.iter().rev().map(|&candidate| candidate as Branch));
    }
}

impl<S: Simd> Tree for Ends<S> {
    #[inline(always)]
    fn enable<R>(&mut self, work: impl FnOnce(&mut Self) -> R) -> R {
        self.cpu.vectorize(
            #[inline(always)]
            || work(self),
        )
    }

    fn forget(&mut self) {
        self.memory.clear();
        self.path[0].hopeful = [u64::MAX; 2];
    }

    fn follow(&mut self, other: &Self) {
        self.path.clone_from(&other.path);
        self.states.clone_from(&other.states);
        self.waiting.clone_from(&other.waiting);
        self.entered = other.entered;
    }

    #[inline(always)]
    fn open(&mut self, limit: Time, branches: &mut Vec<Branch>) -> Range<u32> {
        let (depth, chunks) = (self.depth(), self.waiting.kinds.len() as u32);
        let (mut batches, mut choice) = ([0..chunks, 0..chunks], [0; 2]);
        // The end that has stood still is the likelier to have no candidate left.
        let still = 1 - self.path[depth].end;
        for end in [still, 1 - still] {
            let (left, hopeful) = self.sift(end, &mut batches[end], limit);
            if left == 0 {
                return 0..0;
            }
            if batches[end].is_empty() {
                self.path[depth].hopeful[end] = hopeful;
            }
            choice[end] = left;
        }
        let (line, state) = (&self.tables.line, &self.states[self.state()]);
        if self.memory.has_better(line, &self.waiting, state, self.path[depth].bound) {
            return 0..0;
        }
        let per_chunk = |end: usize| choice[end] * u64::from(batches[1 - end].start);
        // An end may have a wide choice and yet no future, so it is never left alone for long.
        let run = self.path[depth].run;
        let neglect = run.saturating_sub(FREE_RUN).min(63);
        let narrower =
            if per_chunk(still) >> neglect <= per_chunk(1 - still) { still } else { 1 - still };
        let end = if self.tables.tails.is_some() { FRONT } else { narrower };
        self.path[depth].run = if end == still { 1 } else { run + 1 };
        self.path[depth].end = end;
        self.push_candidates(branches);
        batches[end].clone()
    }

    #[inline(always)]
    fn list(&mut self, batches: &mut Range<u32>, limit: Time, branches: &mut Vec<Branch>) -> u64 {
        self.sift(self.path[self.depth()].end, batches, limit);
        self.push_candidates(branches);
        1
    }

    #[inline(always)]
    fn bound(&self) -> Time {
        self.path[self.depth()].least()
    }

    #[inline(always)]
    fn enter(&mut self, kind: Branch, limit: Time) -> bool {
        let (line, at, parent) = (&self.tables.line, self.state(), self.path[self.depth()]);
        let (state, next) = self.states[at.start..][..2 * at.len()].split_at_mut(at.len());
        let growth = line.place(self.cpu, parent.end, line.kinds.times(kind as usize), state, next);
        let mut node = parent;
        if node.grow(growth) > limit {
            return false;
        }
        let place = self.waiting.take(&line.kinds, kind as usize);
        if let Some(tails) = &self.tables.tails
            && node.grow(tails.raise(line, next, self.waiting.jobs[0])) > limit
        {
            self.waiting.put_back(&line.kinds, kind as usize);
            return false;
        }
        self.entered += 1;
        // A job that could not come next at the other end still cannot.
        node.hopeful[parent.end] = u64::MAX;
        self.path.push(Node { kind, place, number: self.entered, ..node });
        if self.states.len() < at.end + 2 * at.len() {
            self.states.resize(at.end + 2 * at.len(), 0);
        }
        true
    }

    #[inline(always)]
    fn leave(&mut self) {
        let (state, node) = (self.state(), self.path.pop().expect("a node below the root"));
        if self.entered - node.number >= MEMORABLE {
            self.memory.store(&self.waiting, &self.states[state], node.bound);
        }
        self.waiting.put_back(&self.tables.line.kinds, node.kind as usize);
    }

    #[inline(always)]
    fn makespan(&self) -> Option<Time> {
        (self.depth() == self.tables.line.kinds.jobs.len()).then(|| self.path[self.depth()].bound)
    }

    fn copy_order(&self, order: &mut Vec<Job>) {
        let placed_at = |end| self.path.windows(2).filter(move |step| step[0].end == end);
        let steps = placed_at(FRONT).chain(placed_at(BACK).rev());
        order.clear();
        order.extend(steps.map(|step| self.tables.line.kinds.jobs[step[1].place as usize]));
    }
}
