//! One thread's search: rounds of a beam and of annealing.

use std::ops::Range;

use super::anneal::Annealing;
use super::beam::{Beam, MOST_JOBS};
use super::guide::Style;
use crate::budget::Budget;
use crate::{Goal, InstructionSet, Objective, Outcome, Random, Shop};

/// A beam may be so many nodes wide for each iteration that it counts as.
const WIDTH: u64 = 4;

pub(super) struct Search<'a> {
    shop: &'a Shop,
    goal: &'a Goal,
    set: InstructionSet,
    /// An iteration is a sweep of the annealing, or as much work of a beam.
    pub best: Outcome,
    random: Random,
    annealing: Annealing,
    heat: f64,
    /// The beam's iterations for each of the annealing.
    odds: f64,
}

impl<'a> Search<'a> {
    pub fn new(
        shop: &'a Shop,
        goal: &'a Goal,
        set: InstructionSet,
        best: Outcome,
        random: Random,
    ) -> Self {
        // Many moves leave a makespan as it is, so less heat keeps its order in motion.
        let heat = if goal.objective == Objective::Makespan { 0.18 } else { 0.55 };
        Self {
            shop,
            goal,
            set,
            best,
            random,
            annealing: Annealing::new(shop, goal, set),
            heat,
            odds: 1.5,
        }
    }

    /// Of the two methods, the one that finds a new best gets more of the next round.
    pub fn round(&mut self, iterations: u64, budget: &mut Budget) {
        let for_beam = (iterations as f64 * self.odds / (1.0 + self.odds)).round() as u64;
        let before = self.best.score();
        if for_beam > 0 {
            self.run_beam(for_beam, budget);
        }
        let between = self.best.score();
        self.anneal(iterations - for_beam, budget);
        let gain = |improved| if improved { 1.5 } else { 1.0 };
        self.odds *= gain(between < before) / gain(self.best.score() < between);
        self.odds = self.odds.clamp(0.3, 4.0);
    }

    fn run_beam(&mut self, iterations: u64, budget: &mut Budget) {
        let Self { shop, goal, best, random, annealing, .. } = self;
        let (first, jobs, sweeps) = (goal.first.len(), best.order.len(), iterations / 4);
        let (open, style) = match best.iterations {
            0 => (0..jobs.min(MOST_JOBS), Style::USUAL),
            _ => (opening(jobs, random), Style::varied(random)),
        };
        let width = (WIDTH * (iterations - sweeps)) as usize * jobs / open.len();
        let mut order = goal.complete(&best.order);
        Beam::new(shop, goal, &mut order, first + open.start..first + open.end)
            .rebuild(width, style, self.set, budget);
        if budget.is_spent() {
            return;
        }
        best.iterations += iterations - sweeps;
        let free = &order[first..first + jobs];
        best.offer(free, annealing.start_from(free), budget);
        annealing.cool(self.heat / 2.0, sweeps, best, random, budget);
    }

    fn anneal(&mut self, sweeps: u64, budget: &mut Budget) {
        let Self { best, random, annealing, .. } = self;
        if budget.has_time() {
            annealing.calibrate(&best.order, random, budget);
            annealing.cool(self.heat * random.factor(0.5), sweeps, best, random, budget);
        }
    }
}

/// The positions that a beam orders anew: all but the first, a window, or all.
fn opening(jobs: usize, random: &mut Random) -> Range<usize> {
    let (start, count) = (random.below(jobs - 1), 2 + random.below(jobs - 1));
    let open = match random.below(3) {
        0 => start / 2..jobs,
        1 => start.min(jobs - count)..jobs.min(start + count),
        _ => 0..jobs,
    };
    let first = open.start + random.below(open.len().saturating_sub(MOST_JOBS) + 1);
    first..open.end.min(first + MOST_JOBS)
}
