//! One thread's search: ever wider beams, with iterated greedy between them. It can pause.

use std::ops::Range;

use super::beam::{Beam, Settings};
use super::spread::spread;
use crate::evaluator::{Evaluator, evaluator};
use crate::model::{Job, Problem, Time};
use crate::paper::{Construction, Walk, construct, descend};
use crate::run::{Budget, Outcome, Random};
use crate::vector::InstructionSet;

/// The fewest and the most steps of iterated greedy after a beam, for each unit of its width.
const LEAST_SHARE: f64 = 0.1;
const MOST_SHARE: f64 = 8.0;

/// Offers `best` the order of a beam that is one node wide: the quickest that is any good.
pub(super) fn first_order(
    problem: &Problem,
    set: InstructionSet,
    best: &mut Outcome,
    random: &mut Random,
    budget: &mut Budget,
) {
    let mut order = problem.pins().around(&best.order);
    let free = problem.pins().first.len()..order.len() - problem.pins().last.len();
    let settings = Settings { width: 1, reach: 1.0, weight: 1.0 };
    Beam::new(problem, set).rebuild(&mut order, free.clone(), Time::MAX, settings, random, budget);
    best.offer(&order[free.clone()], problem.score(&order[free]), budget);
}

pub(super) struct BeamsAndGreedy<'a> {
    problem: &'a Problem,
    /// A greedy step counts as one of its iterations, and a beam as many as it is wide.
    pub best: Outcome,
    random: Random,
    beam: Beam<'a>,
    evaluator: Box<dyn Evaluator>,
    walk: Walk,
    /// An order with the pinned jobs, and one without.
    complete: Vec<Job>,
    order: Vec<Job>,
    spread: f64,
    /// The width of the last beam.
    width: f64,
    /// The greedy steps that are due before the next beam, and their temperature.
    steps: f64,
    temperature: f64,
    /// The greedy steps for each unit of width, and whether any since the last beam found a new
    /// best.
    share: f64,
    has_greedy_improved: bool,
}

impl<'a> BeamsAndGreedy<'a> {
    pub fn new(problem: &'a Problem, set: InstructionSet, best: Outcome, random: Random) -> Self {
        let spread = spread(problem);
        Self {
            problem,
            random,
            beam: Beam::new(problem, set),
            evaluator: evaluator(problem, set),
            walk: Walk::new(best.order.clone(), best.value),
            complete: problem.pins().around(&best.order),
            order: best.order.clone(),
            best,
            spread,
            width: 1.0,
            steps: 1.0,
            temperature: 0.15 * spread,
            share: LEAST_SHARE,
            has_greedy_improved: false,
        }
    }

    pub fn try_neh(&mut self, budget: &mut Budget) {
        let neh = construct(self.problem, &mut *self.evaluator, Construction::Neh, budget);
        self.adopt(&neh, budget);
    }

    /// Goes on from an order that was found in another way, if that is better.
    pub fn adopt(&mut self, other: &Outcome, budget: &Budget) {
        self.best.offer(&other.order, other.value, budget);
        self.walk.move_if_no_worse(&other.order, other.value);
    }

    /// Searches for so many `steps`, or until the `bound` is met. A beam that has begun is
    /// finished.
    pub fn advance(&mut self, bound: Time, steps: u64, budget: &mut Budget) {
        let until = budget.steps() + steps;
        while budget.steps() < until
            && self.best.value > bound
            && budget.allows_iteration(self.best.iterations)
        {
            if self.steps >= 1.0 { self.step_greedily(budget) } else { self.run_beam(budget) }
        }
    }

    fn step_greedily(&mut self, budget: &mut Budget) {
        let Self { best, random, evaluator, walk, .. } = self;
        let before = best.value;
        walk.step(&mut **evaluator, 3 + random.below(8), self.temperature, best, random, budget);
        self.has_greedy_improved |= best.value < before;
        self.steps -= 1.0;
    }

    fn run_beam(&mut self, budget: &mut Budget) {
        let Self { best, random, beam, evaluator, walk, complete, order, .. } = self;
        // Many beams with different settings find more than a few very wide ones.
        self.width = (1.6 * self.width).min(self.width + 64.0).min(beam.most_width as f64);
        let width = budget.iterations_left(best.iterations).min(self.width as u64);
        let free = self.problem.pins().first.len()..self.problem.pins().first.len() + order.len();
        let (open, settings) =
            (opening(order.len(), random), varied_settings(width as usize, random));
        complete[free.clone()].copy_from_slice(&best.order);
        let open = free.start + open.start..free.start + open.end;
        // Dropping the nodes that cannot beat the best saves much time. Half the beams keep them,
        // since local search can make a new best of an order that is slightly worse.
        let bar = [best.value, Time::MAX][random.below(2)];
        let found = beam.rebuild(complete, open, bar, settings, random, budget);
        if budget.is_spent() {
            return;
        }
        best.iterations += width;
        let before = best.value;
        if found {
            evaluator.set_order(&complete[free]);
            let reached = descend(&mut **evaluator, order, budget, |jobs| random.shuffle(jobs));
            best.offer(order, reached, budget);
            walk.move_if_no_worse(order, reached);
        }

        // Whichever of the two finds new bests gets more of the time.
        let gain = |improved| if improved { 2.0 } else { 1.0 };
        self.share *=
            gain(std::mem::take(&mut self.has_greedy_improved)) / gain(best.value < before);
        self.share = self.share.clamp(LEAST_SHARE, MOST_SHARE);
        self.steps += self.share * width as f64;
        self.temperature = 0.15 * self.spread * random.factor(1.2);
    }
}

/// The positions that a beam orders anew: all, all but one end, or a window.
fn opening(jobs: usize, random: &mut Random) -> Range<usize> {
    let kept = 1 + random.below(30.min(jobs / 2));
    let window = jobs.min(10 + random.below(50));
    let first = random.below(jobs - window + 1);
    match random.below(8) {
        0 => kept..jobs,
        1 => 0..jobs - kept,
        2 => first..first + window,
        _ => 0..jobs,
    }
}

fn varied_settings(width: usize, random: &mut Random) -> Settings {
    Settings { width, reach: random.factor(0.6) as f32, weight: random.factor(0.6) as f32 }
}
