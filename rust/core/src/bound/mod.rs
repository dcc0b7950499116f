//! Makespans that no order can beat.

mod assignment;
mod exact;
mod johnson;
mod paths;
mod relaxation;

use std::time::Instant;

use crate::budget::{Budget, Limits, Monitor};
use crate::solve::general;
use crate::{Goal, InstructionSet, Job, Shop, Time};

/// A lower bound, and an order that meets it where the shop is small enough to be solved.
pub(crate) struct Proof {
    pub bound: Time,
    pub order: Option<Vec<Job>>,
}

/// The optimum for up to two machines or ten jobs, and otherwise the assignment bound.
pub fn lower_bound(shop: &Shop, goal: &Goal, set: InstructionSet, monitor: &Monitor) -> Time {
    let budget = &mut Budget::new(shop, Limits::default(), Instant::now(), monitor);
    if !goal.is_plain_makespan(shop) {
        return general::lower_bound(shop, goal, set, budget);
    }
    prove(shop, set, budget).bound
}

/// The best bound that `budget` allows. It is valid wherever the work is cut short.
pub(crate) fn prove(shop: &Shop, set: InstructionSet, budget: &mut Budget) -> Proof {
    if shop.machines() <= 2 {
        let order = johnson::order(shop, &(0..=shop.machines() - 1));
        return Proof { bound: shop.makespan(&order), order: Some(order) };
    }
    if shop.jobs() <= exact::MOST_JOBS
        && let Some(order) = exact::best_order(shop, &mut budget.share(0.9))
    {
        return Proof { bound: shop.makespan(&order), order: Some(order) };
    }
    Proof { bound: relaxation::bound(shop, set, &mut budget.share(0.15)), order: None }
}
