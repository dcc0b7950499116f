//! The search for changeovers, tardiness and flowtime.

mod anneal;
mod beam;
mod bound;
mod exact;
mod guide;
mod remainder;
mod search;
mod tails;

use crate::budget::Budget;
use crate::construction::{Construction, construct};
use crate::crew::Crew;
use crate::evaluator::{General, insertion_work};
use crate::{Goal, InstructionSet, Job, Outcome, Random, Score, Shop, Time};
use search::Search;

/// NEH is left out where it would visit more operations.
const MOST_NEH_WORK: f64 = 5e9;
/// Each thread has tables of all times and changeovers, so together they hold no more of them.
const MOST_CELLS: usize = 1 << 25;

/// Exact for a few jobs.
pub(crate) fn lower_bound(
    shop: &Shop,
    goal: &Goal,
    set: InstructionSet,
    budget: &mut Budget,
) -> Time {
    let order = goal.free_jobs(shop);
    let (score, jobs) = (goal.score(shop, &order), order.len());
    let mut best = Outcome::new(order, score, budget);
    if jobs < 2 || jobs <= exact::FEW_JOBS && exact::prove(shop, goal, u64::MAX, &mut best, budget)
    {
        return best.value;
    }
    bound::bound(shop, goal, set, budget).value
}

/// Improves `best` until it meets the bound, or is proven optimal, or the budget ends.
pub(super) fn solve(
    shop: &Shop,
    goal: &Goal,
    set: InstructionSet,
    threads: usize,
    best: &mut Outcome,
    random: &mut Random,
    budget: &mut Budget,
) {
    let jobs = best.order.len();
    if jobs < 2 {
        return best.raise_bound(best.value, budget);
    }
    try_rules(shop, goal, best, budget);
    let bound = bound::bound(shop, goal, set, &mut budget.share(0.15));
    best.raise_bound(bound.value, budget);
    if jobs as f64 * insertion_work(shop, goal) < MOST_NEH_WORK && budget.allows_table() {
        let line = &mut General::new(shop, goal, set);
        let neh = construct(shop, goal, line, Construction::Neh, &mut budget.share(0.6));
        best.offer(&neh.order, neh.score(), budget);
    }
    if jobs <= exact::FEW_JOBS {
        if exact::prove(shop, goal, u64::MAX, best, budget) {
            best.raise_bound(best.value, budget);
        }
        return;
    }
    let cells = shop.size() + shop.changeovers().cells();
    let crew = &mut Crew::new(threads.min(MOST_CELLS / cells), budget);
    let mut searches = Vec::new();
    while searches.len() < crew.size() && best.score() > bound && crew.budget.allows_table() {
        searches.push(Search::new(shop, goal, set, best.clone(), random.split()));
    }
    take_rounds(shop, goal, bound, &mut searches, best, crew);
    best.cpu_seconds += crew.helpers_cpu_seconds();
}

/// The orders by due date, by total time, and by family and due date.
fn try_rules(shop: &Shop, goal: &Goal, best: &mut Outcome, budget: &mut Budget) {
    let rules: [&dyn Fn(Job) -> (usize, Time); 3] =
        [&|job| (0, shop.due(job)), &|job| (0, shop.row(job).iter().sum()), &|job| {
            (shop.changeovers().family(job), shop.due(job))
        }];
    for rule in &rules[..2 + usize::from(shop.has_changeovers())] {
        if budget.allows_table() {
            let mut order = goal.free_jobs(shop);
            order.sort_by_cached_key(|&job| rule(job));
            best.offer(&order, goal.score(shop, &order), budget);
        }
    }
}

/// Ever longer rounds of search, and after each an attempt at a proof where one is in reach.
fn take_rounds(
    shop: &Shop,
    goal: &Goal,
    bound: Score,
    searches: &mut [Search],
    best: &mut Outcome,
    crew: &mut Crew,
) {
    let (mut length, least_nodes) = (2.0, exact::least_nodes(shop, &best.order));
    while best.score() > bound && !searches.is_empty() && crew.has_time() {
        // A round that the limit would cut short is made shorter, so that it ends cold.
        let (done, gone) = (best.iterations, crew.budget.part_gone(best.iterations));
        let expected = (done + 1) as f64 * (1.0 - gone) / gone;
        let iterations =
            crew.budget.iterations_left(done).min(expected.min(length).max(2.0) as u64);
        if iterations == 0 {
            return;
        }
        crew.each(&mut *searches, |search, budget| search.round(iterations, budget));
        searches.iter().for_each(|search| best.absorb(&search.best));
        let nodes = iterations;
        if nodes >= least_nodes && exact::prove(shop, goal, nodes, best, crew.budget) {
            return best.raise_bound(best.value, crew.budget);
        }
        length = (1.5 * length).min(length + 60.0);
    }
}
