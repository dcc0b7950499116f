//! NEH, FRB5 and FRB5k, and the passes of reinsertions that they are made of.

use std::cmp::Reverse;

use crate::evaluator::Evaluator;
use crate::model::{Job, Problem, Score, Time};
use crate::run::{Budget, Outcome};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Construction {
    /// Nawaz, Enscore and Ham (1983).
    Neh,
    /// Li and Li (2023): NEH with a pass after every k-th job. FRB5 is k = 1.
    Frb5k(usize),
}

/// Orders the free jobs, and leaves them in `evaluator` too. If time runs out, the jobs that are
/// still waiting go to the end.
pub(crate) fn construct(
    problem: &Problem,
    evaluator: &mut dyn Evaluator,
    construction: Construction,
    budget: &mut Budget,
) -> Outcome {
    let queue = problem.pins().free_of(longest_first(problem));
    let mut order = Vec::with_capacity(queue.len());
    let mut placed = 0;
    evaluator.set_order(&[]);
    while placed < queue.len() && budget.allows_step() {
        evaluator.insert_best(queue[placed]);
        placed += 1;
        if let Construction::Frb5k(k) = construction
            && placed.is_multiple_of(k)
            && placed < queue.len()
        {
            evaluator.copy_order(&mut order);
            pass(evaluator, &order, budget);
        }
    }
    evaluator.copy_order(&mut order);
    if placed < queue.len() {
        order.extend(&queue[placed..]);
        evaluator.set_order(&order);
    } else if construction != Construction::Neh {
        descend(evaluator, &mut order, budget, |_| ());
    }
    Outcome::new(order, evaluator.score(), budget)
}

/// The jobs by falling total time, and equal totals by rising index.
fn longest_first(problem: &Problem) -> Vec<Job> {
    let totals = problem.rows().map(|times| Reverse(times.iter().sum::<Time>()));
    let mut jobs: Vec<_> = totals.zip(0..).collect();
    jobs.sort_unstable();
    jobs.into_iter().map(|(_, job)| job).collect()
}

/// Removes each of `jobs` in turn, and reinserts it at its best position.
fn pass(evaluator: &mut dyn Evaluator, jobs: &[Job], budget: &mut Budget) {
    for &job in jobs.iter().take_while(|_| budget.allows_step()) {
        evaluator.reinsert(job);
    }
}

/// Makes passes until one brings no improvement, and gives the score and the `order` reached.
/// A pass takes the jobs as they stand at its start, unless `arrange` puts them in another order.
pub(crate) fn descend(
    evaluator: &mut dyn Evaluator,
    order: &mut Vec<Job>,
    budget: &mut Budget,
    mut arrange: impl FnMut(&mut [Job]),
) -> Score {
    let (mut before, mut score) = (Score::WORST, evaluator.score());
    while score < before && !budget.is_spent() {
        evaluator.copy_order(order);
        arrange(order);
        pass(evaluator, order, budget);
        (before, score) = (score, evaluator.score());
    }
    evaluator.copy_order(order);
    score
}
