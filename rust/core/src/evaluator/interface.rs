//! What the algorithms know of a problem: an order that they can change and price.

use crate::model::{Job, Score, Time};

/// Holds an order of some or all free jobs, empty at first. Its values are the objective's,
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
