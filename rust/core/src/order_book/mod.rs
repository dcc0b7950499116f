//! The search for changeovers, tardiness and flowtime.

mod anneal;
mod beam;
mod bound;
mod branch_and_bound;
mod remainder;
mod search;

use std::iter::{once, successors};

use crate::evaluator::{General, insertion_work};
use crate::makespan;
use crate::model::{Goal, Job, Objective, Score, Shop, Time};
use crate::paper::{Construction, construct};
use crate::run::{Budget, Crew, Outcome, Random};
use crate::vector::InstructionSet;
use search::Search;

/// NEH is left out where it would visit more operations.
const MOST_NEH_WORK: f64 = 5e9;
/// The most iterations of a run on the makespan that only serves another objective.
const BRIEF: u64 = 1000;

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
    if jobs < 2
        || jobs <= branch_and_bound::FEW_JOBS
            && branch_and_bound::prove(shop, goal, u64::MAX, &mut best, budget)
    {
        return best.value;
    }
    bound::bound(shop, goal, set, budget).value
}

/// Improves `best` until it meets the bound, or is proven optimal, or the budget ends.
pub(crate) fn solve(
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
    try_rules(shop, goal, best, &mut budget.share(0.5));
    let mut bound = bound::bound(shop, goal, set, &mut budget.share(0.15));
    best.raise_bound(bound.value, budget);
    if jobs as f64 * insertion_work(shop, goal) < MOST_NEH_WORK && budget.allows_table() {
        let line = &mut General::new(shop, goal, set);
        let neh = construct(shop, goal, line, Construction::Neh, &mut budget.share(0.6));
        best.offer(&neh.order, neh.score(), budget);
    }
    if jobs <= branch_and_bound::FEW_JOBS {
        if branch_and_bound::prove(shop, goal, u64::MAX, best, budget) {
            best.raise_bound(best.value, budget);
        }
        return;
    }
    // Every job waits for the no-idle machines to start; and if none is late, the makespan decides.
    let is_wanted = !shop.has_changeovers() && (goal.objective.cut(shop) > 0 || best.value == 0);
    let compact = is_wanted.then(|| least_makespan(shop, goal, set, random, budget));
    if let Some(compact) = &compact {
        best.offer(&compact.order, goal.score(shop, &compact.order), budget);
        bound = bound.max(goal.objective.ranked(bound.value, compact.lower_bound.unwrap_or(0)));
    }
    let compact = compact.as_ref().map(|it| &it.order[..]);
    let crew = &mut Crew::new(threads, budget);
    let mut searches = Vec::new();
    while searches.len() < crew.size() && best.score() > bound && crew.budget.allows_table() {
        searches.push(Search::new(shop, goal, set, best.clone(), compact, random.split()));
    }
    take_rounds(shop, goal, bound, &mut searches, best, crew);
    best.cpu_seconds += crew.helpers_cpu_seconds();
}

/// What a brief run on the makespan finds.
fn least_makespan(
    shop: &Shop,
    goal: &Goal,
    set: InstructionSet,
    random: &mut Random,
    budget: &Budget,
) -> Outcome {
    let (goal, unseen) =
        (&Goal { objective: Objective::Makespan, ..goal.clone() }, budget.monitor.beside());
    let budget = &mut budget.share(0.1).reporting_to(&unseen);
    budget.limits.iterations = Some(budget.iterations_left(0).min(BRIEF));
    let order = goal.free_jobs(shop);
    let mut best = Outcome::new(order.clone(), goal.score(shop, &order), budget);
    makespan::solve(shop, goal, set, 1, &mut best, &mut random.split(), budget);
    best
}

/// The orders by due date and by total time; and each of them in ever shorter stretches, within
/// which the families stand together.
fn try_rules(shop: &Shop, goal: &Goal, best: &mut Outcome, budget: &mut Budget) {
    let changeovers = shop.changeovers();
    let has_families = shop.has_changeovers() && changeovers.families() < shop.jobs();
    let rules: [&dyn Fn(Job) -> Time; 2] =
        [&|job| shop.due(job), &|job| shop.row(job).iter().sum()];
    for rule in rules {
        let mut sorted = goal.free_jobs(shop);
        sorted.sort_by_cached_key(|&job| rule(job));
        let longest = has_families.then_some(sorted.len());
        let stretches =
            successors(longest, |&it| (it > 2 * changeovers.families()).then_some(it / 3));
        for stretch in once(1).chain(stretches) {
            if !budget.allows_table() {
                return;
            }
            let mut order = sorted.clone();
            if stretch > 1 {
                order
                    .chunks_mut(stretch)
                    .for_each(|it| it.sort_by_key(|&job| changeovers.family(job)));
            }
            best.offer(&order, goal.score(shop, &order), budget);
        }
    }
}

/// Ever longer rounds of search, and ever longer attempts at a proof where one is in reach.
fn take_rounds(
    shop: &Shop,
    goal: &Goal,
    bound: Score,
    searches: &mut [Search],
    best: &mut Outcome,
    crew: &mut Crew,
) {
    let (mut length, mut next_attempt) = (2.0, branch_and_bound::least_nodes(shop, &best.order));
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
        // The first thread goes its own way, so that more threads never give a worse result.
        searches[1..].iter_mut().for_each(|search| search.adopt(best));
        if best.iterations >= next_attempt {
            if branch_and_bound::prove(shop, goal, best.iterations, best, crew.budget) {
                return best.raise_bound(best.value, crew.budget);
            }
            next_attempt = 3 * best.iterations;
        }
        length = (1.5 * length).min(length + 60.0);
    }
}
