//! The front of an order, and the figures by which one front dominates another.
//!
//! A later job can still delay the switch-on of a no-idle machine, and with it all jobs that stand
//! already. So a front is timed segment by segment. A *cut* is a no-idle machine at which a segment
//! ends. Each machine's times count from the switch-on of the last cut up to it, and the delays
//! between those switch-ons are kept apart. Then
//!
//! a job's completion = its end on the last machine + the sum of all delays.

use crate::model::{Job, Objective, Problem, Time};

/// For each machine, whether it is a cut. The first never waits; nor does it matter to the makespan
/// whether the last does.
pub(super) fn cuts(problem: &Problem) -> Vec<bool> {
    let mut cuts = problem.no_idle().to_vec();
    cuts[0] = false;
    cuts[problem.machines() - 1] &= problem.objective() != Objective::Makespan;
    cuts
}

#[derive(Clone)]
pub(super) struct Front {
    /// When each machine is done with these jobs.
    pub ends: Vec<Time>,
    /// For each cut, the least delay of its switch-on in any order that begins so.
    pub delays: Vec<Time>,
    /// Each job's end on the last machine less its effective due date. Empty for the makespan.
    lateness: Vec<Time>,
}

impl Front {
    pub fn empty(problem: &Problem) -> Self {
        let zeros = vec![0; problem.machines()];
        Self { ends: zeros.clone(), delays: zeros, lateness: Vec::with_capacity(problem.jobs()) }
    }

    /// Unlike a derived `clone_from`, this does not allocate.
    pub fn copy_from(&mut self, other: &Self) {
        self.ends.copy_from_slice(&other.ends);
        self.delays.copy_from_slice(&other.delays);
        self.lateness.clone_from(&other.lateness);
    }

    /// Adds `job` behind the job `before` it.
    pub fn append(&mut self, problem: &Problem, cuts: &[bool], before: Option<Job>, job: Job) {
        let mut end = 0;
        for (machine, &time) in problem.row(job).iter().enumerate() {
            let changeover = before.map_or(0, |it| problem.changeovers().between(machine, it, job));
            let ready = self.ends[machine] + changeover;
            if cuts[machine] {
                self.delays[machine] = self.delays[machine].max(end - ready);
                end = 0;
            }
            end = end.max(ready) + time;
            self.ends[machine] = end;
        }
        if problem.objective() != Objective::Makespan {
            self.lateness.push(end - problem.effective_due(job));
        }
    }

    /// What its jobs cost if the delays add up to `delay`.
    pub fn costs(&self, delay: Time) -> Time {
        self.lateness.iter().map(|lateness| Time::max(lateness + delay, 0)).sum()
    }

    /// Replaces `key` by figures in which the score rises, whatever jobs follow. So of two fronts
    /// with the same jobs and the same last family, one whose key is nowhere larger ends no worse.
    ///
    /// For any order of the waiting jobs, and with `path(i)` for terms that depend on it alone:
    ///
    /// - The delay of a cut c is max(delays[c], ends[i] − ends[c] + path(i)), over the machines i
    ///   of the segment before c. So the key has each delay, and each end less that of the next
    ///   cut.
    /// - A waiting job's completion is max(ends[i] + path(i)) + D, over the machines from the last
    ///   cut on, where D is the sum of the delays. So the key has these ends as they are.
    /// - The front's own jobs cost Σ max(lateness + D, 0) = max(S(k) + k·D) over k ≥ 0, where S(k)
    ///   is the sum of the k largest latenesses. As D ≥ 0, nothing changes if each S(k) is raised
    ///   to the largest S(j) with j ≥ k. The key has these, which lets more fronts be compared.
    ///
    /// If the order of costs cannot depend on D, `is_cost_settled`, and the cost at D = 0 will do.
    pub fn make_key(&mut self, cuts: &[bool], is_cost_settled: bool, key: &mut Vec<Time>) {
        key.clear();
        if is_cost_settled {
            key.push(self.costs(0));
        } else {
            self.lateness.sort_unstable_by(|a, b| b.cmp(a));
            let mut sum = 0;
            for lateness in &self.lateness {
                sum += lateness;
                key.push(sum);
            }
            for k in (1..key.len()).rev() {
                key[k - 1] = key[k - 1].max(key[k]);
            }
        }
        let mut end_of_next_cut = 0;
        for machine in (0..cuts.len()).rev() {
            key.push(self.ends[machine] - end_of_next_cut);
            if cuts[machine] {
                key.push(self.delays[machine]);
                end_of_next_cut = self.ends[machine];
            }
        }
    }
}
