//! The rounds of one tree, walked by all threads together.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::depth_first::{Tree, Walk};
use super::thresholds::Ladder;
use crate::model::Time;
use crate::run::{Crew, Outcome};

/// Threads meet after so many steps for each of them, or more in a long round. A round that is
/// shorter than that stays with one.
const LEAST_SLICE: u64 = 2_000;
const MOST_SLICE: u64 = 100_000;

/// A proof in progress, whatever its tree and its vector instructions.
pub(super) trait Prover {
    fn ladder(&self) -> &Ladder;
    /// Raises the bound or improves on `best`, for about so many `steps` on each thread.
    fn advance(&mut self, best: &mut Outcome, steps: u64, crew: &mut Crew);
}

pub(super) struct Rounds<T> {
    ladder: Ladder,
    limit: Time,
    /// The steps of this round so far.
    cost: u64,
    walks: Vec<Walk<T>>,
    /// The tree at its root, for the threads that join later.
    pattern: T,
}

impl<T: Tree> Rounds<T> {
    pub fn new(tree: T, ladder: Ladder) -> Self {
        Self { ladder, limit: 0, cost: 0, walks: vec![Walk::new(tree.clone())], pattern: tree }
    }

    fn is_between_rounds(&self) -> bool {
        self.walks.iter().all(Walk::is_done)
    }

    /// Whether another method has overtaken this round, or it aims too high.
    fn is_outdated(&mut self, bound: Time, best: Time) -> bool {
        self.limit < bound || self.ladder.gives_up(bound, self.limit.min(best - 1), self.cost)
    }

    /// Gives each thread without work half of that of another.
    fn share_out(&mut self, threads: usize) {
        self.walks.resize_with(threads, || Walk::new(self.pattern.clone()));
        for idle in 0..threads {
            let spare = |at: usize| Some((self.walks[at].highest_spare()?, at));
            if self.walks[idle].is_done()
                && let Some((_, busy)) = (0..threads).filter_map(spare).min()
            {
                let [idle, busy] = self.walks.get_disjoint_mut([idle, busy]).expect("two walks");
                idle.relieve(busy);
            }
        }
    }
}

impl<T: Tree> Prover for Rounds<T> {
    fn ladder(&self) -> &Ladder {
        &self.ladder
    }

    fn advance(&mut self, best: &mut Outcome, mut steps: u64, crew: &mut Crew) {
        let least_slice = LEAST_SLICE * crew.size() as u64;
        best.raise_bound(self.ladder.bound, crew.budget);
        while steps > 0 && !best.is_proven() && crew.has_time() {
            let bound = best.lower_bound.unwrap_or(0);
            if self.is_between_rounds() || self.is_outdated(bound, best.value) {
                (self.limit, self.cost) = (self.ladder.next_limit(bound, best.value), 0);
                self.walks.iter_mut().for_each(Walk::reset);
                self.walks[0].begin(self.limit);
            } else if self.cost >= least_slice {
                self.share_out(crew.size());
            }
            // In lockstep a thread that runs out of work waits, so the slices must be short.
            let (races, is_over) = (crew.may_race, AtomicBool::new(false));
            let slice = (self.cost / if races { 4 } else { 64 })
                .min(MOST_SLICE)
                .max(least_slice)
                .min(steps);
            let limit = self.limit.min(best.value - 1);
            let busy = self.walks.iter_mut().filter(|walk| !walk.is_done());
            crew.each(busy, |walk, budget| {
                walk.advance(bound, limit, |taken| taken < slice && !is_over.load(Relaxed), budget);
                is_over.store(races, Relaxed);
            });

            let mut longest = 1;
            for walk in &mut self.walks {
                longest = longest.max(walk.steps);
                self.cost += std::mem::take(&mut walk.steps);
                if let Some(makespan) = walk.found.take() {
                    best.offer(&walk.order, makespan, crew.budget);
                }
            }
            steps = steps.saturating_sub(longest);
            if self.is_between_rounds() {
                self.ladder.climb(limit.min(best.value - 1), self.cost);
                best.raise_bound(self.ladder.bound, crew.budget);
            }
        }
    }
}
