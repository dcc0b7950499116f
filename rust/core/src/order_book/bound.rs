//! A score that no order can beat, for a shop of any size.

use super::remainder::{Remainder, least_changeovers};
use crate::makespan::bound::of_makespan;
use crate::model::{Goal, Objective, Score, Shop, Time};
use crate::run::Budget;
use crate::vector::InstructionSet;

/// It is valid wherever `budget` cuts the work short. The goal must have a free job.
pub(super) fn bound(shop: &Shop, goal: &Goal, set: InstructionSet, budget: &mut Budget) -> Score {
    let objective = goal.objective;
    let busiest = shop.loads().iter().copied().max().unwrap_or(0);
    let alone = |(times, job): (&[Time], _)| times.iter().sum::<Time>() - objective.due(shop, job);
    let simple = match objective {
        Objective::Makespan => busiest,
        _ => shop.rows().zip(0..).map(|job| alone(job).max(0)).sum(),
    };
    if !budget.allows_table() {
        return objective.ranked(simple, busiest);
    }
    let (mut ready, pinned) = after_first_jobs(shop, goal, switch_on(shop, objective, set, budget));
    if goal.first.is_empty() {
        // The first job needs no changeover.
        let most = |least: &Vec<Time>| least.iter().copied().max().unwrap_or(0);
        ready.iter_mut().zip(&least_changeovers(shop)).for_each(|(it, least)| *it -= most(least));
    }
    let remainder = Remainder::new(shop, goal, || budget.has_time());
    let rest = remainder.map_or(Score::default(), |mut it| it.bound(&ready, |_| true));
    let makespan = match objective {
        Objective::Flowtime => 0,
        _ => makespan(shop, goal, set, budget).max(busiest),
    };
    match objective {
        Objective::Makespan => makespan.max(rest.value).into(),
        _ => objective.ranked(simple.max(pinned + rest.value), makespan.max(rest.tie)),
    }
}

/// The first `machines` of the line without their changeovers, where no operation ends later.
///
/// A changeover lets a no-idle machine start sooner, so such a machine is allowed to wait;
/// unless all machines before it have the same changeovers, which then only shift the jobs.
fn relaxed(shop: &Shop, machines: usize) -> Shop {
    let no_idle = (0..machines).map(|machine| stays_no_idle(shop, machine)).collect();
    let times = shop.rows().flat_map(|times| &times[..machines]).copied().collect();
    Shop::new(times, no_idle).expect("a part of a shop is one")
}

fn stays_no_idle(shop: &Shop, machine: usize) -> bool {
    let tables = &shop.changeovers().table_of()[..=machine];
    shop.no_idle()[machine]
        && (tables[machine].is_none() || tables.iter().all(|it| *it == tables[0]))
}

/// How soon each machine can be switched on, as far as the makespan up to it tells.
fn switch_on(
    shop: &Shop,
    objective: Objective,
    set: InstructionSet,
    budget: &mut Budget,
) -> Vec<Time> {
    let mut times = vec![0; shop.machines()];
    let last = (1..shop.machines()).rfind(|&machine| stays_no_idle(shop, machine));
    if let Some(last) = last.filter(|_| objective != Objective::Makespan) {
        times[last] = of_makespan(&relaxed(shop, last + 1), &Goal::default(), set, budget)
            - shop.loads()[last];
    }
    times
}

/// When each machine is done with the jobs that are pinned first, at the soonest; and their cost.
fn after_first_jobs(shop: &Shop, goal: &Goal, mut ready: Vec<Time>) -> (Vec<Time>, Time) {
    let (mut cost, mut before) = (0, None);
    for &job in &goal.first {
        let mut end = 0;
        for (machine, (ready, time)) in ready.iter_mut().zip(shop.row(job)).enumerate() {
            let changeover = before.map_or(0, |it| shop.changeovers().between(machine, it, job));
            end = Time::max(end, *ready + changeover) + time;
            *ready = end;
        }
        cost += Time::max(end - goal.objective.due(shop, job), 0);
        before = Some(job);
    }
    (ready, cost)
}

fn makespan(shop: &Shop, goal: &Goal, set: InstructionSet, budget: &mut Budget) -> Time {
    if !budget.allows_table() {
        return 0;
    }
    let changeovers = shop.changeovers();
    let totals: Vec<Time> = changeovers.tables().map(|it| changeovers.least_total(it)).collect();
    let (mut heads, mut rests) =
        (vec![Time::MAX; shop.machines()], vec![Time::MAX; shop.machines()]);
    for times in shop.rows() {
        let (mut head, total) = (0, times.iter().sum::<Time>());
        for (machine, time) in times.iter().enumerate() {
            heads[machine] = heads[machine].min(head);
            head += time;
            rests[machine] = rests[machine].min(total - head);
        }
    }
    let tables = changeovers.table_of();
    let total = |machine: usize| tables[machine].map_or(0, |table| totals[table]);
    let through =
        |machine| heads[machine] + shop.loads()[machine] + total(machine) + rests[machine];
    let common = if tables.iter().all(|it| *it == tables[0]) { total(0) } else { 0 };
    let pins = Goal { objective: Objective::Makespan, ..goal.clone() };
    let plain = of_makespan(&relaxed(shop, shop.machines()), &pins, set, budget);
    (0..shop.machines()).map(through).fold(plain + common, Time::max)
}
