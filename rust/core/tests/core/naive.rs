//! The shop as the problem states it, with no algebra.

use nifsp_core::{Goal, Job, Objective, Score, Shop, Time};

/// The end of each job of `order` on each machine. A no-idle machine is switched on later and
/// later, until no job is late for it.
pub fn ends(shop: &Shop, order: &[Job]) -> Vec<Vec<Time>> {
    let mut table = Vec::new();
    let mut ready = vec![0; order.len()];
    for (machine, &no_idle) in shop.no_idle().iter().enumerate() {
        let mut switch_on = 0;
        loop {
            let (mut now, mut paused, mut ends) = (switch_on, 0, Vec::new());
            for (at, (&job, &ready)) in order.iter().zip(&ready).enumerate() {
                if at > 0 {
                    now += shop.changeovers().between(machine, order[at - 1], job);
                }
                paused += (ready - now).max(0);
                now = now.max(ready) + shop.row(job)[machine];
                ends.push(now);
            }
            if paused == 0 || !no_idle {
                ready = ends;
                break;
            }
            switch_on += paused;
        }
        table.push(ready.clone());
    }
    table
}

pub fn makespan(shop: &Shop, order: &[Job]) -> Time {
    ends(shop, order)[shop.machines() - 1].last().copied().unwrap_or(0)
}

/// The score of `free` jobs between the pinned ones.
pub fn score(shop: &Shop, goal: &Goal, free: &[Job]) -> Score {
    let order = [&goal.first, free, &goal.last].concat();
    let completions = ends(shop, &order).pop().unwrap();
    let makespan = completions.last().copied().unwrap_or(0);
    let tardiness = |(&job, end): (&Job, &Time)| (end - shop.due(job)).max(0);
    match goal.objective {
        Objective::Makespan => makespan.into(),
        Objective::Flowtime => completions.iter().sum::<Time>().into(),
        Objective::Tardiness => {
            Score { value: order.iter().zip(&completions).map(tardiness).sum(), tie: makespan }
        }
    }
}

/// Tries every order of the free jobs; those of one `kind` only in one order among themselves.
pub fn best_score(shop: &Shop, goal: &Goal, kind: impl Fn(Job) -> Job) -> Score {
    let mut free = goal.free_jobs(shop);
    free.sort_by_key(|&job| kind(job));
    let (mut best, mut open) = (score(shop, goal, &free), vec![Vec::new()]);
    while let Some(order) = open.pop() {
        let mut waiting: Vec<Job> =
            free.iter().copied().filter(|job| !order.contains(job)).collect();
        waiting.dedup_by_key(|job| kind(*job));
        if waiting.is_empty() {
            best = best.min(score(shop, goal, &order));
        }
        open.extend(waiting.into_iter().map(|job| [&order[..], &[job]].concat()));
    }
    best
}

pub fn insertions(shop: &Shop, order: &[Job], job: Job) -> Vec<Time> {
    let with_job = |at| [&order[..at], &[job], &order[at..]].concat();
    (0..=order.len()).map(|at| makespan(shop, &with_job(at))).collect()
}

/// Tries every order; equal jobs only in one order among themselves.
pub fn optimum(shop: &Shop) -> Time {
    fn best(shop: &Shop, order: &[Job]) -> Time {
        let longer = |job| [order, &[job]].concat();
        let mut waiting: Vec<_> =
            (0..shop.jobs() as Job).filter(|it| !order.contains(it)).collect();
        waiting.dedup_by_key(|job| shop.row(*job));
        waiting
            .into_iter()
            .map(|job| best(shop, &longer(job)))
            .min()
            .unwrap_or_else(|| makespan(shop, order))
    }
    best(shop, &[])
}
