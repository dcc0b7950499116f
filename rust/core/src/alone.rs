//! Parts of the solvers, each run alone, for the tests.
//!
//! Inside `solve` they cover for each other: a search that finds the best order would hide a tree
//! that drops it, and a tree that finishes first would hide a bound that is too high.

use crate::makespan::{BranchAndBound, Branching, relaxation};
use crate::model::{Problem, Score, Time};
use crate::order_book::branch_and_bound;
use crate::run::{Budget, Crew, Monitor, Outcome};
use crate::vector::InstructionSet;

pub fn relaxation(problem: &Problem, set: InstructionSet) -> Time {
    relaxation::bound(problem, set, 0, &mut Budget::unlimited(problem, &Monitor::default()))
}

/// What one of the makespan's trees finds in so many `steps`. Its order lacks the pinned jobs.
pub fn makespan_tree(
    problem: &Problem,
    branching: Branching,
    set: InstructionSet,
    threads: usize,
    steps: u64,
) -> Outcome {
    from_no_order(problem, |best, budget| {
        let mut tree = BranchAndBound::with_trees(problem, &[branching], set, budget);
        tree.advance(best, steps, &mut Crew::new(threads, budget));
    })
}

/// What the order book's tree takes for the best. Its order lacks the pinned jobs.
pub fn order_book_tree(problem: &Problem) -> Outcome {
    from_no_order(problem, |best, budget| {
        branch_and_bound::prove(problem, u64::MAX, best, budget);
    })
}

fn from_no_order(problem: &Problem, improve: impl FnOnce(&mut Outcome, &mut Budget)) -> Outcome {
    let monitor = &Monitor::default();
    let budget = &mut Budget::unlimited(problem, monitor);
    let mut best = Outcome::new(problem.free_jobs(), Score::WORST, budget);
    improve(&mut best, budget);
    best
}
