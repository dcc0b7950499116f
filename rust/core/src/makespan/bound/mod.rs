//! Values that no order can beat, found quickly.

mod assignment;
mod paths;
pub(crate) mod relaxation;

use std::time::Instant;

use crate::makespan::branch_and_bound::Proof;
use crate::makespan::johnson;
use crate::model::{Goal, Job, Shop, Time};
use crate::run::{Budget, Crew, Limits, Monitor, Outcome};
use crate::vector::InstructionSet;

/// Up to so many free jobs, a proof is always finished.
pub(crate) const FEW_JOBS: usize = 10;
/// Steps times operations: a few milliseconds of proof.
const BRIEF: usize = 1 << 22;

/// The relaxation alone. Tests need it: a proof that finishes first would hide it.
pub fn assignment_bound(shop: &Shop, set: InstructionSet) -> Time {
    let monitor = &Monitor::default();
    relaxation::bound(
        shop,
        set,
        0,
        &mut Budget::new(shop, Limits::default(), Instant::now(), monitor),
    )
}

/// The better of a brief proof and the relaxation. It is valid wherever the work is cut short.
pub(crate) fn of_makespan(shop: &Shop, goal: &Goal, set: InstructionSet, budget: &Budget) -> Time {
    if let Some(order) = outright(shop, goal) {
        return goal.score(shop, &order).value;
    }
    // The orders that turn up here are not those of the caller's run.
    let unseen = budget.monitor.beside();
    let budget = &mut budget.reporting_to(&unseen);
    let order = goal.free_jobs(shop);
    let (jobs, makespan) = (order.len(), goal.score(shop, &order));
    let mut best = Outcome::new(order, makespan, budget);
    best.raise_bound(at_a_glance(shop), budget);
    if budget.allows_table() {
        let mut proof = Proof::new(shop, goal, set, budget);
        let steps =
            if jobs <= FEW_JOBS { u64::MAX } else { (BRIEF / shop.size()).min(10_000) as u64 };
        proof.advance(&mut best, steps, &mut Crew::new(1, budget));
    }
    if !best.is_proven() {
        best.raise_bound(relaxation::bound(shop, set, 0, budget), budget);
    }
    best.lower_bound.unwrap_or(0)
}

/// An optimal order of the free jobs, where there is a rule for it.
pub(crate) fn outright(shop: &Shop, goal: &Goal) -> Option<Vec<Job>> {
    let free = shop.jobs() - goal.first.len() - goal.last.len();
    (shop.machines() <= 2 || free < 2)
        .then(|| johnson::order(shop, &goal.free_jobs(shop), 0..=shop.machines() - 1))
}

/// The busiest machine; or one job, which each other job holds up on the first machine if it comes
/// before, and follows on the last if it comes after.
pub(crate) fn at_a_glance(shop: &Shop) -> Time {
    let least = |times: &[Time]| times[0].min(times[times.len() - 1]);
    let longest = shop.rows().map(|times| times.iter().sum::<Time>() - least(times)).max();
    let by_job = longest.unwrap_or(0) + shop.rows().map(least).sum::<Time>();
    shop.loads().iter().copied().fold(by_job, Time::max)
}
