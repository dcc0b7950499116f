//! What the algorithms know of a line: an order that they can change and price.

mod general;
mod mixed;
mod no_idle;

use crate::vector::{InstructionSet, Width};
use crate::{Goal, Job, Score, Shop, Time};
pub(crate) use general::General;

/// Holds an order of some or all free jobs, empty at first. Its values are those of the goal,
/// with the pinned jobs at their ends. No method allocates.
pub trait Evaluator: Send {
    fn set_order(&mut self, order: &[Job]);
    /// Replaces the contents of `order` by the order held.
    fn copy_order(&self, order: &mut Vec<Job>);
    fn value(&mut self) -> Time;
    /// The value, and what decides between equal values.
    fn score(&mut self) -> Score {
        self.value().into()
    }
    /// The value of any order; the one held stays.
    fn value_of(&mut self, order: &[Job]) -> Time;
    /// Replaces the contents of `values` by one value for each position of a new job.
    fn insertion_values(&mut self, job: Job, values: &mut Vec<Time>);
    /// Inserts a new job at the earliest of its best positions.
    fn insert_best(&mut self, job: Job);
    /// Moves a job of the order to the earliest of its best positions.
    fn reinsert(&mut self, job: Job);
}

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
