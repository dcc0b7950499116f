//! A score that no order can beat, for a problem of any size.

use super::remainder::{Least, Remainder, least_changeovers, pass_through};
use crate::makespan;
use crate::model::{Job, Objective, Problem, Score, Time, fast_paths};
use crate::run::Budget;
use crate::vector::InstructionSet;

/// It is valid wherever `budget` cuts the work short. There must be a free job.
pub(super) fn bound(problem: &Problem, set: InstructionSet, budget: &mut Budget) -> Score {
    if !fast_paths::order_book_bounds(problem) {
        return Score::default();
    }
    let objective = problem.objective();
    let busiest = problem.loads().iter().copied().max().unwrap_or(0);
    let cost_alone = |(times, job): (&[Time], Job)| problem.cost(job, times.iter().sum());
    let costs_alone = problem.rows().zip(0..).map(cost_alone).sum();
    if !budget.allows_table() {
        return objective.score(costs_alone, busiest);
    }
    let mut ready = earliest_switch_ons(problem, set, budget);
    let first_costs = pass_through(problem, &problem.pins().first, |_, _| 0, &mut ready);
    if problem.pins().first.is_empty() {
        // The remainder counts a changeover for every job, but the first job has none.
        let most = |least: &Vec<Time>| least.iter().copied().max().unwrap_or(0);
        let changeovers = least_changeovers(problem);
        ready.iter_mut().zip(&changeovers).for_each(|(ready, least)| *ready -= most(least));
    }
    let remainder = Remainder::new(problem, || budget.has_time());
    let rest = remainder.map_or(Least::default(), |mut it| it.bound(&ready, |_| true));
    let makespan = match objective {
        Objective::Flowtime => 0,
        _ => makespan_bound(problem, set, budget).max(busiest),
    };
    objective.score(costs_alone.max(first_costs + rest.costs), makespan.max(rest.makespan))
}

/// The makespan of the line's first `machines` without their changeovers. No operation of an order
/// ends later there than on the true line.
fn without_changeovers(problem: &Problem, machines: usize) -> Problem {
    let no_idle = (0..machines).map(|machine| stays_no_idle(problem, machine)).collect();
    let times: Vec<_> = problem.rows().flat_map(|times| &times[..machines]).copied().collect();
    Problem::new(times, no_idle).expect("a part of a valid line is valid")
}

/// Changeovers fill a no-idle machine's time, and so let it start sooner. Without them it could
/// hand its first jobs on later, unless it is allowed to wait. It need not be if all machines up to
/// it have the same changeovers, since those then delay a job equally on all of them.
fn stays_no_idle(problem: &Problem, machine: usize) -> bool {
    let tables = &problem.changeovers().table_of()[..=machine];
    problem.no_idle()[machine]
        && (tables[machine].is_none() || tables.iter().all(|it| *it == tables[0]))
}

/// How soon each machine can start. Zero will do for all but the last no-idle one, where
/// switch-on = the makespan of the line up to there − its own load.
fn earliest_switch_ons(problem: &Problem, set: InstructionSet, budget: &mut Budget) -> Vec<Time> {
    let mut times = vec![0; problem.machines()];
    let last = (1..problem.machines()).rfind(|&machine| stays_no_idle(problem, machine));
    if let Some(last) = last.filter(|_| problem.objective() != Objective::Makespan) {
        let makespan = makespan::lower_bound(&without_changeovers(problem, last + 1), set, budget);
        times[last] = makespan - problem.loads()[last];
    }
    times
}

/// The makespan is at least
///
/// - for each machine, the least time in which a job reaches it + its load + its least changeovers
///   + the least time that a job needs after it;
/// - that of the line without changeovers, plus the least changeovers if all machines share them.
fn makespan_bound(problem: &Problem, set: InstructionSet, budget: &mut Budget) -> Time {
    if !budget.allows_table() {
        return 0;
    }
    let (changeovers, machines) = (problem.changeovers(), problem.machines());
    let totals: Vec<Time> = changeovers.tables().map(|it| changeovers.least_total(it)).collect();
    let (mut heads, mut tails) = (vec![Time::MAX; machines], vec![Time::MAX; machines]);
    for times in problem.rows() {
        let (mut head, total) = (0, times.iter().sum::<Time>());
        for (machine, time) in times.iter().enumerate() {
            heads[machine] = heads[machine].min(head);
            head += time;
            tails[machine] = tails[machine].min(total - head);
        }
    }
    let tables = changeovers.table_of();
    let total = |machine: usize| tables[machine].map_or(0, |table| totals[table]);
    let through =
        |machine| heads[machine] + problem.loads()[machine] + total(machine) + tails[machine];
    let common = if tables.iter().all(|it| *it == tables[0]) { total(0) } else { 0 };
    let plain = without_changeovers(problem, machines).with_pins(problem.pins().clone());
    (0..machines).map(through).fold(makespan::lower_bound(&plain, set, budget) + common, Time::max)
}
