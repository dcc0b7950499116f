//! For every set of waiting jobs, the least tail that any order of them has on each machine.
//!
//! A machine's *tail* is the time from when it is free for those jobs until its segment has
//! finished them. With `x` first in the set S and changeovers left aside,
//!
//! tail(S, i) = time(x, i) + max(tail(S − x, i), tail(S, i + 1)).
//!
//! Taking the least over `x` for each machine apart gives bounds. For two no-idle machines they are
//! Johnson's, and for one machine with changeovers those of Held and Karp (1962).

use crate::model::{Job, Problem, Time};
use crate::run::Budget;

pub(super) struct Tails {
    /// For each free job, its family among those of the free jobs.
    family_of: Vec<usize>,
    families: usize,
    machines: usize,
    /// By set, by the family of the job before it, and by machine. A tail includes the first
    /// changeover. The work of the cut that ends its segment is subtracted, as a delay leaves it
    /// out.
    table: Vec<Time>,
}

impl Tails {
    /// `cuts` are the machines at which segments end. Gives nothing if time runs out.
    pub fn new(problem: &Problem, cuts: &[bool], budget: &mut Budget) -> Option<Self> {
        let (free, machines) = (problem.free_jobs(), problem.machines());
        let (family_of, examples) = problem.changeovers().families_among(&free);
        let link = |from: Job, to: Job| {
            let (mut times, mut own) = (vec![0; machines], 0);
            for machine in (0..machines).rev() {
                let time = problem.changeovers().between(machine, from, to);
                times[machine] = time - own;
                own = if cuts[machine] { time } else { own };
            }
            times
        };
        let links_to = |&to: &Job| examples.iter().flat_map(|&from| link(from, to)).collect();
        let links: Vec<Vec<Time>> = free.iter().map(links_to).collect();

        let (mut inner, stride) = (vec![0; machines], examples.len() * machines);
        for (at, &job) in problem.pins().last.iter().enumerate().rev() {
            prepend(problem.row(job), cuts, &mut inner);
            if at > 0 {
                inner
                    .iter_mut()
                    .zip(link(problem.pins().last[at - 1], job))
                    .for_each(|(it, more)| *it += more);
            }
        }
        let mut table = Vec::with_capacity(stride << free.len());
        table.extend(inner.iter().cycle().take(stride));
        if let Some(pinned) = problem.pins().last.first() {
            table.iter_mut().zip(links_to(pinned)).for_each(|(tail, more)| *tail += more);
        }
        for set in 1..1_usize << free.len() {
            budget.allows_step().then_some(())?;
            table.resize((set + 1) * stride, Time::MAX);
            let (smaller, own) = table.split_at_mut(set * stride);
            for next in (0..free.len()).filter(|next| set >> next & 1 == 1) {
                let rest = (set ^ 1 << next) * stride + family_of[next] * machines;
                inner.copy_from_slice(&smaller[rest..][..machines]);
                prepend(problem.row(free[next]), cuts, &mut inner);
                for (own, link) in
                    own.chunks_exact_mut(machines).zip(links[next].chunks_exact(machines))
                {
                    for ((own, link), inner) in own.iter_mut().zip(link).zip(&inner) {
                        *own = Time::min(*own, link + inner);
                    }
                }
            }
        }
        Some(Self { family_of, families: examples.len(), machines, table })
    }

    pub fn states(&self) -> usize {
        self.table.len() / self.machines
    }

    /// A number for each set of waiting jobs and each family of the free job `before` them.
    pub fn state(&self, set: usize, before: usize) -> usize {
        set * self.families + self.family_of[before]
    }

    pub fn of(&self, state: usize) -> &[Time] {
        &self.table[state * self.machines..][..self.machines]
    }
}

/// Puts a job with these `times` before the `tails`.
fn prepend(times: &[Time], cuts: &[bool], tails: &mut [Time]) {
    let (mut rest, mut own) = (0, 0);
    for ((tail, &time), &cut) in tails.iter_mut().zip(times).zip(cuts).rev() {
        rest = Time::max(rest, *tail) + time;
        *tail = rest - own;
        if cut {
            (rest, own) = (time, time);
        }
    }
}
