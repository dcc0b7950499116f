//! One thread's search: ever wider beams, with iterated greedy between them.

use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::beam::Beam;
use super::guide::Style;
use crate::budget::Budget;
use crate::construction::{Construction, construct, descend};
use crate::iterated_greedy::Walk;
use crate::outcome::Outcome;
use crate::random::Random;
use crate::{Goal, InstructionSet, Shop, Time, evaluator};

const USUAL_STYLE: Style = Style { reach: 1.0, slope: 0.5 };
/// The limits of the greedy steps that follow a beam, for each unit of its width.
const LEAST_SHARE: f64 = 0.1;
const MOST_SHARE: f64 = 2.0;

/// What the threads have in common.
pub(super) struct Race<'a> {
    pub shop: &'a Shop,
    pub set: InstructionSet,
    pub bound: Time,
    /// The fewest iterations in which a thread has met the bound.
    pub finish: AtomicU64,
}

impl Race<'_> {
    /// Improves on `best`. A greedy step is one iteration, and a beam as many as it is wide.
    pub fn run(&self, mut best: Outcome, random: &mut Random, budget: &mut Budget) -> Outcome {
        let (shop, spread) = (self.shop, self.shop.spread());
        if !budget.allows_table() {
            return best;
        }
        let (mut beam, mut order) = (Beam::new(shop, self.set), best.order.clone());
        beam.rebuild(&mut order, 0..shop.jobs(), 1, USUAL_STYLE, random, budget);
        best.offer(&order, shop.makespan(&order), budget);
        if !budget.allows_table() {
            return best;
        }
        let goal = &Goal::default();
        let line = &mut *evaluator(shop, goal, self.set);
        let neh = construct(shop, goal, line, Construction::Neh, budget);
        best.offer(&neh.order, neh.value, budget);

        let mut walk = Walk::new(best.order.clone(), best.value);
        let (mut planned, mut share, mut steps) = (1.0_f64, LEAST_SHARE, 1.0);
        loop {
            let (before, temperature) = (best.value, 0.15 * spread * random.factor(1.2));
            while steps >= 1.0 && self.goes_on(&best, budget) {
                walk.step(line, 3 + random.below(8), temperature, &mut best, random, budget);
                steps -= 1.0;
            }
            if !self.goes_on(&best, budget) {
                return best;
            }
            let walked = best.value;

            // Many beams in different styles find more than a few very wide ones.
            planned = (1.6 * planned).min(planned + 64.0).min(beam.most_width as f64);
            let width = budget.iterations_left(best.iterations).min(planned as u64);
            let (open, style) = (opening(shop.jobs(), random), varied_style(random));
            order.copy_from_slice(&best.order);
            beam.rebuild(&mut order, open, width as usize, style, random, budget);
            if budget.is_spent() {
                return best;
            }
            best.iterations += width;
            line.set_order(&order);
            let reached = descend(line, &mut order, budget, |jobs| random.shuffle(jobs));
            best.offer(&order, reached, budget);
            walk.move_if_no_worse(&order, reached);

            // Whichever of the two finds new bests gets more of the time.
            let gain = |improved| if improved { 2.0 } else { 1.0 };
            share *= gain(walked < before) / gain(reached.value < walked);
            share = share.clamp(LEAST_SHARE, MOST_SHARE);
            steps += share * width as f64;
        }
    }

    /// A thread ends at the bound. With an iteration limit the others go on until they can no
    /// longer meet it in as few iterations, so that the same one always wins.
    fn goes_on(&self, best: &Outcome, budget: &mut Budget) -> bool {
        if best.value == self.bound {
            let counted = budget.limits.iterations.map_or(0, |_| best.iterations);
            self.finish.fetch_min(counted, Relaxed);
        }
        best.iterations < self.finish.load(Relaxed) && budget.allows_iteration(best.iterations)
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

fn varied_style(random: &mut Random) -> Style {
    let mut vary = |usual: f32| usual * random.factor(0.6) as f32;
    Style { reach: vary(USUAL_STYLE.reach), slope: vary(USUAL_STYLE.slope) }
}
