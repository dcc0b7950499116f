//! The least makespan: a search and a branch and bound take turns, and share the best order.

use super::bound::{self, FEW_JOBS, relaxation};
use super::branch_and_bound::BranchAndBound;
use super::search::{BeamsAndGreedy, first_order};
use super::turns::Turns;
use crate::model::Problem;
use crate::run::{Budget, Crew, Outcome, Random};
use crate::vector::InstructionSet;

/// With few jobs, the tree gets this much work whatever the time limit: about ten milliseconds,
/// counted as steps times operations.
const GRACE: usize = 1 << 22;

/// Improves `best` and raises its bound, until they meet or the budget ends.
pub(crate) fn solve(
    problem: &Problem,
    set: InstructionSet,
    threads: usize,
    best: &mut Outcome,
    random: &mut Random,
    budget: &mut Budget,
) {
    if let Some(order) = bound::outright(problem) {
        best.offer(&order, problem.score(&order), budget);
        return best.raise_bound(best.value, budget);
    }
    best.raise_bound(bound::at_a_glance(problem), budget);
    let (jobs, is_few) = (best.order.len(), best.order.len() <= FEW_JOBS);
    let opening = &mut if is_few { budget.without_limits() } else { budget.clone() };
    if opening.allows_table() {
        first_order(problem, set, best, random, &mut opening.share(0.85));
    }
    if !opening.allows_table() {
        return best.raise_bound(relaxation::bound(problem, set, 0, opening), opening);
    }
    let mut tree = BranchAndBound::new(problem, set, opening);
    best.raise_bound(tree.bound(), opening);
    let steps = if is_few { GRACE / problem.size() } else { 8 * jobs };
    tree.advance(best, steps as u64, &mut Crew::new(1, opening));

    if is_few {
        // Until its last round the tree finds no order, so some time is kept for the search.
        let most = &mut budget.share(0.9);
        let crew = &mut Crew::new(threads, most);
        tree.advance(best, u64::MAX, crew);
        best.cpu_seconds += crew.helpers_cpu_seconds();
    }
    if !best.is_proven() && budget.allows_table() {
        let crew = &mut Crew::new(threads, budget);
        take_turns(problem, set, &mut tree, best, random, crew);
        best.cpu_seconds += crew.helpers_cpu_seconds();
    }
}

/// One search on each thread, in turns with the tree, on which all threads work together.
fn take_turns(
    problem: &Problem,
    set: InstructionSet,
    tree: &mut BranchAndBound,
    best: &mut Outcome,
    random: &mut Random,
    crew: &mut Crew,
) {
    let mut start_search =
        |best: &Outcome| BeamsAndGreedy::new(problem, set, best.clone(), random.split());
    let mut searches = vec![start_search(best)];
    searches[0].try_neh(crew.budget);
    let (mut turns, mut relaxed) = (Turns::default(), None);
    loop {
        let proving = turns.tree_share(tree, best, crew);
        let bound = best.lower_bound.unwrap_or(0);
        turns.one_each(proving, &mut searches, tree, best, crew);

        let goes_on =
            |search: &BeamsAndGreedy| crew.budget.iterations_left(search.best.iterations) > 0;
        let is_last = !searches.iter().any(goes_on);
        let is_quick = turns.are_quick();
        // The relaxation is tried once: when the tree seems unable to finish, or time is nearly up.
        let is_late = is_last || crew.budget.part_gone(best.iterations) > 0.8;
        if relaxed.is_none() && !best.is_proven() && (is_late || !is_quick && proving < 0.5) {
            relaxed = Some(relaxation::bound(problem, set, bound, &mut crew.budget.share(0.3)));
        }
        while !is_quick && searches.len() < crew.size() && crew.budget.allows_table() {
            searches.push(start_search(&Outcome { iterations: 0, ..best.clone() }));
        }
        if is_last || best.is_proven() || !crew.has_time() {
            // It is worked out in floats, so it may narrow a gap but never close one.
            return best.raise_bound(relaxed.unwrap_or(0).min(best.value - 1), crew.budget);
        }
    }
}
