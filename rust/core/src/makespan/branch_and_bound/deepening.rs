//! Iterative deepening on one tree: round after round, each searched by all threads together.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::depth_first::{DepthFirst, Tree};
use super::thresholds::Thresholds;
use crate::model::Time;
use crate::run::{Crew, Outcome};

/// The threads stop to share out work and results after a *slice* of steps. That is at least so
/// many for each thread, and more in a long round. A round that ends in its first slice uses one
/// thread.
const LEAST_SLICE: u64 = 2_000;
const MOST_SLICE: u64 = 100_000;

/// Iterative deepening in progress, whatever its tree and its vector instructions.
pub(super) trait Deepening {
    fn thresholds(&self) -> &Thresholds;
    /// Raises the bound or improves on `best`, for about so many `steps` on each thread.
    fn advance(&mut self, best: &mut Outcome, steps: u64, crew: &mut Crew);
}

pub(super) struct IterativeDeepening<T> {
    thresholds: Thresholds,
    threshold: Time,
    /// The steps of this round so far.
    cost: u64,
    /// One for each thread.
    walks: Vec<DepthFirst<T>>,
    /// The tree at its root, for the threads that join later.
    root: T,
}

impl<T: Tree> IterativeDeepening<T> {
    pub fn new(tree: T, thresholds: Thresholds) -> Self {
        Self {
            thresholds,
            threshold: 0,
            cost: 0,
            walks: vec![DepthFirst::new(tree.clone())],
            root: tree,
        }
    }

    fn is_between_rounds(&self) -> bool {
        self.walks.iter().all(DepthFirst::is_done)
    }

    /// Whether the other tree has proven a bound above this round's threshold, or it is too high.
    fn is_outdated(&mut self, bound: Time, best: Time) -> bool {
        self.threshold < bound
            || self.thresholds.gives_up(bound, self.threshold.min(best - 1), self.cost)
    }

    /// Gives each thread without work half of that of another.
    fn share_out(&mut self, threads: usize) {
        self.walks.resize_with(threads, || DepthFirst::new(self.root.clone()));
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

impl<T: Tree> Deepening for IterativeDeepening<T> {
    fn thresholds(&self) -> &Thresholds {
        &self.thresholds
    }

    fn advance(&mut self, best: &mut Outcome, mut steps: u64, crew: &mut Crew) {
        let least_slice = LEAST_SLICE * crew.size() as u64;
        best.raise_bound(self.thresholds.bound, crew.budget);
        while steps > 0 && !best.is_proven() && crew.has_time() {
            let bound = best.lower_bound.unwrap_or(0);
            if self.is_between_rounds() || self.is_outdated(bound, best.value) {
                (self.threshold, self.cost) = (self.thresholds.next(bound, best.value), 0);
                self.walks.iter_mut().for_each(DepthFirst::reset);
                self.walks[0].begin(self.threshold);
            } else if self.cost >= least_slice {
                self.share_out(crew.size());
            }
            // In lockstep a thread that runs out of work waits, so the slices must be short.
            let (races, is_over) = (crew.may_race, AtomicBool::new(false));
            let slice = (self.cost / if races { 4 } else { 64 })
                .min(MOST_SLICE)
                .max(least_slice)
                .min(steps);
            let threshold = self.threshold.min(best.value - 1);
            let busy = self.walks.iter_mut().filter(|walk| !walk.is_done());
            crew.each(busy, |walk, budget| {
                walk.advance(
                    bound,
                    threshold,
                    |taken| taken < slice && !is_over.load(Relaxed),
                    budget,
                );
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
                self.thresholds.note_empty_round(threshold.min(best.value - 1), self.cost);
                best.raise_bound(self.thresholds.bound, crew.budget);
            }
        }
    }
}
