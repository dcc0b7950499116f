//! The search for changeovers, tardiness and flowtime.

use crate::budget::Budget;
use crate::construction::{Construction, construct};
use crate::iterated_greedy::Walk;
use crate::outcome::Outcome;
use crate::{Goal, InstructionSet, Random, Shop, Solve, Time, evaluator};

pub(crate) fn lower_bound(shop: &Shop, goal: &Goal, _: InstructionSet, _: &mut Budget) -> Time {
    Goal { objective: goal.objective, ..Goal::default() }.score(shop, &[0]).value
}

pub(super) fn run(
    solve: &Solve,
    shop: &Shop,
    goal: &Goal,
    set: InstructionSet,
    random: &mut Random,
    budget: &mut Budget,
) -> Outcome {
    let mut best = solve.starting_point(shop, goal, budget);
    best.lower_bound = Some(lower_bound(shop, goal, set, budget));
    let line = &mut *evaluator(shop, goal, set);
    let neh = construct(shop, goal, line, Construction::Neh, budget);
    best.offer(&neh.order, neh.score(), budget);
    let (mut walk, temperature) = (Walk::new(best.order.clone(), best.score()), shop.spread());
    while budget.allows_iteration(best.iterations) {
        walk.step(line, 4, temperature, &mut best, random, budget);
    }
    best
}
