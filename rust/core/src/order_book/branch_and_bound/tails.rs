//! For every set of waiting jobs, the least tail that any order of them has on each machine.
//!
//! Each machine may pick its own order, so these are bounds. For two no-idle machines they are
//! Johnson's, and for one machine with changeovers those of Held and Karp (1962).

use crate::model::{Goal, Job, Shop, Time};
use crate::run::Budget;

pub(super) struct Tails {
    /// For each free job, its family among those of the free jobs.
    pub kind_of: Vec<usize>,
    pub kinds: usize,
    machines: usize,
    /// By set, by the family of the job before it, and by machine. A tail begins with the
    /// changeover, and leaves out the work of the next no-idle machine.
    table: Vec<Time>,
}

impl Tails {
    /// `cuts` are the machines at which segments end. Gives nothing if time runs out.
    pub fn new(shop: &Shop, goal: &Goal, cuts: &[bool], budget: &mut Budget) -> Option<Self> {
        let (free, machines) = (goal.free_jobs(shop), shop.machines());
        let (kind_of, examples) = shop.changeovers().kinds(&free);
        let link = |from: Job, to: Job| {
            let (mut times, mut own) = (vec![0; machines], 0);
            for machine in (0..machines).rev() {
                let time = shop.changeovers().between(machine, from, to);
                times[machine] = time - own;
                own = if cuts[machine] { time } else { own };
            }
            times
        };
        let links_to = |&to: &Job| examples.iter().flat_map(|&from| link(from, to)).collect();
        let links: Vec<Vec<Time>> = free.iter().map(links_to).collect();

        let (mut inner, stride) = (vec![0; machines], examples.len() * machines);
        for (at, &job) in goal.last.iter().enumerate().rev() {
            prepend(shop.row(job), cuts, &mut inner);
            if at > 0 {
                inner
                    .iter_mut()
                    .zip(link(goal.last[at - 1], job))
                    .for_each(|(it, more)| *it += more);
            }
        }
        let mut table = Vec::with_capacity(stride << free.len());
        table.extend(inner.iter().cycle().take(stride));
        if let Some(pinned) = goal.last.first() {
            table.iter_mut().zip(links_to(pinned)).for_each(|(tail, more)| *tail += more);
        }
        for set in 1..1_usize << free.len() {
            budget.allows_step().then_some(())?;
            table.resize((set + 1) * stride, Time::MAX);
            let (smaller, own) = table.split_at_mut(set * stride);
            for next in (0..free.len()).filter(|next| set >> next & 1 == 1) {
                let rest = (set ^ 1 << next) * stride + kind_of[next] * machines;
                inner.copy_from_slice(&smaller[rest..][..machines]);
                prepend(shop.row(free[next]), cuts, &mut inner);
                for (own, link) in
                    own.chunks_exact_mut(machines).zip(links[next].chunks_exact(machines))
                {
                    for ((own, link), inner) in own.iter_mut().zip(link).zip(&inner) {
                        *own = Time::min(*own, link + inner);
                    }
                }
            }
        }
        Some(Self { kind_of, kinds: examples.len(), machines, table })
    }

    /// A number for each set of waiting jobs and each family of the free job `before` them.
    pub fn state(&self, set: usize, before: usize) -> usize {
        set * self.kinds + self.kind_of[before]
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
