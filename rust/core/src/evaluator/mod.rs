//! Evaluators price orders and insertions. This file chooses the fastest for a problem.

mod general;
mod interface;
mod mixed;
mod no_idle;

use crate::model::{Goal, Shop};
use crate::vector::{InstructionSet, Width};
pub(crate) use general::General;
pub use interface::Evaluator;

/// The narrowest lanes in which no order of `shop` can overflow.
pub fn lane_width(shop: &Shop) -> Width {
    if shop.is_all_no_idle() { no_idle::width(shop) } else { mixed::width(shop) }
}

/// The fastest evaluator for `shop`.
pub fn evaluator(shop: &Shop, goal: &Goal, set: InstructionSet) -> Box<dyn Evaluator> {
    if !goal.is_plain_makespan(shop) {
        return Box::new(General::new(shop, goal, set));
    }
    if shop.is_all_no_idle() {
        no_idle::build(shop, goal, set)
    } else {
        mixed::build(shop, goal, set)
    }
}

/// A rough count of the operations that an insertion visits.
pub(crate) fn insertion_work(shop: &Shop, goal: &Goal) -> f64 {
    if !goal.is_plain_makespan(shop) {
        let simulated = shop.machines() - 1 - goal.objective.cut(shop);
        return (shop.size() + shop.jobs().pow(2) * simulated / 16) as f64;
    }
    let visited = if shop.is_all_no_idle() { 4 * shop.jobs().isqrt() } else { shop.jobs() };
    (visited * shop.machines().max(8)) as f64
}
