//! Tardiness or flowtime where the last machine is no-idle.
//!
//! That machine never pauses, so a move shifts all jobs before its place by one delay, and all
//! after it by another. For any set L of the jobs that share a delay,
//!
//! Σ max(lateness + delay, 0) ≥ Σ over L of lateness + |L| · delay.
//!
//! With the jobs that are late under the least delay as L, running sums give this bound in O(1) for
//! each place. It is exact for flowtime. Only the places that it cannot rule out are summed in
//! full.

use std::sync::Arc;

use super::stage::{Moves, Stage};
use crate::model::{Changeovers, Job, Objective, Problem, Score, Time};
use crate::vector::InstructionSet;

pub(super) fn build(problem: &Problem, set: InstructionSet) -> Box<dyn Stage> {
    let (jobs, machine) = (problem.jobs(), problem.machines() - 1);
    let job = |job| (problem.row(job)[machine], problem.effective_due(job));
    Box::new(LastMachine {
        set,
        objective: problem.objective(),
        machine,
        changeovers: problem.changeovers().clone(),
        jobs: (0..jobs as Job).map(job).collect(),
        others: Vec::with_capacity(jobs),
        block: Vec::with_capacity(jobs),
        ends: vec![0; jobs + 1],
        lateness: vec![0; jobs],
        late: vec![[Late::default(); 2]; jobs + 1],
        delays: vec![[0; 3]; jobs],
    })
}

/// How many of some jobs are late, and the sum of their lateness before any delay.
#[derive(Clone, Copy, Default)]
struct Late {
    count: Time,
    sum: Time,
}

impl Late {
    /// With one more job, if that is late after this `delay`.
    #[inline(always)]
    fn with(self, lateness: Time, delay: Time) -> Self {
        let counts = Time::from(lateness + delay >= 0);
        Self { count: self.count + counts, sum: self.sum + counts * lateness }
    }
}

struct LastMachine {
    set: InstructionSet,
    objective: Objective,
    machine: usize,
    changeovers: Arc<Changeovers>,
    /// Each job's time and due date.
    jobs: Vec<(Time, Time)>,
    /// The lateness of the block's jobs if it began at time zero.
    block: Vec<Time>,
    /// The order without the block. If it began at time zero: when its first k jobs are done, and
    /// each job's lateness.
    others: Vec<Job>,
    ends: Vec<Time>,
    lateness: Vec<Time>,
    /// The late ones among its first k jobs: if they stand before the block, and if after it.
    late: Vec<[Late; 2]>,
    /// For each place, the delay of the jobs before the block, in it and after it.
    delays: Vec<[Time; 3]>,
}

impl LastMachine {
    #[inline(always)]
    fn changeover(&self, from: Option<&Job>, to: Option<&Job>) -> Time {
        self.changeovers.on(self.machine).between(from, to)
    }

    /// Lays out the block, and gives its length.
    #[inline(always)]
    fn lay_out_block(&mut self, block: &[Job]) -> Time {
        let (mut end, mut before) = (0, None);
        self.block.clear();
        for job in block {
            let (time, due) = self.jobs[*job as usize];
            end += self.changeover(before, Some(job)) + time;
            self.block.push(end - due);
            before = Some(job);
        }
        end
    }

    /// Lays out the other jobs. `delays` decide which count as late before and after the block.
    #[inline(always)]
    fn lay_out(&mut self, moves: &Moves, delays: [Time; 2]) {
        moves.copy_others(&mut self.others);
        let (mut end, mut before) = (0, None);
        let [mut early, mut late] = [Late::default(); 2];
        let changeovers = self.changeovers.on(self.machine);
        let sums = self.ends[1..].iter_mut().zip(&mut self.lateness).zip(&mut self.late[1..]);
        for (job, ((own_end, lateness), own_late)) in self.others.iter().zip(sums) {
            let (time, due) = self.jobs[*job as usize];
            end += changeovers.between(before, Some(job)) + time;
            (early, late) = (early.with(end - due, delays[0]), late.with(end - due, delays[1]));
            (*own_end, *lateness, *own_late) = (end, end - due, [early, late]);
            before = Some(job);
        }
    }

    /// What the other jobs add at `place`, at least.
    #[inline(always)]
    fn bound(&self, place: usize, [early, _, late]: [Time; 3]) -> Time {
        let ([before, skipped], all) = (self.late[place], self.late[self.others.len()][1]);
        before.sum
            + before.count * early
            + (all.sum - skipped.sum)
            + (all.count - skipped.count) * late
    }

    #[inline(always)]
    fn exact(&self, place: usize, [early, own, late]: [Time; 3]) -> Time {
        let (before, after) = self.lateness[..self.others.len()].split_at(place);
        let mut sum = 0;
        for (lateness, delay) in [(before, early), (&self.block, own), (after, late)] {
            for &lateness in lateness {
                sum += Time::max(lateness + delay, 0);
            }
        }
        sum
    }

    #[inline(always)]
    fn price_all(&mut self, moves: &Moves, scores: &mut [Score]) {
        let block = moves.jobs();
        let least = scores.iter().fold(Time::MAX, |least, score| least.min(score.value));
        let length = self.lay_out_block(block);
        let own = Late { count: block.len() as Time, sum: self.block.iter().sum() };
        self.lay_out(moves, [least, least + length]);
        let mut likeliest = 0;
        for (at, place) in moves.places.clone().enumerate() {
            let delay = scores[at].value;
            let (before, after) = (self.others.get(place.wrapping_sub(1)), self.others.get(place));
            let entry = delay + self.changeover(before, block.first());
            let exit = self.changeover(block.last(), after) - self.changeover(before, after);
            let delays = [delay, entry + self.ends[place], entry + length + exit];
            self.delays[at] = delays;
            let makespan = delays[2] + self.ends[self.others.len()];
            let value = Time::max(own.sum + own.count * delays[1], 0) + self.bound(place, delays);
            scores[at] = self.objective.score(value, makespan);
            likeliest = if scores[at] < scores[likeliest] { at } else { likeliest };
        }
        if self.objective == Objective::Flowtime {
            return;
        }
        let mut cutoff = moves.cutoff;
        for at in (likeliest..scores.len()).chain(0..likeliest) {
            let (score, place, delays) =
                (&mut scores[at], moves.places.start + at, self.delays[at]);
            if *score > cutoff {
                *score = Score::WORST;
            } else {
                score.value = self.exact(place, delays);
                cutoff = if moves.best_only { cutoff.min(*score) } else { cutoff };
            }
        }
    }
}

impl Stage for LastMachine {
    fn price(&mut self, moves: &Moves, scores: &mut [Score]) {
        self.set.enable(
            #[inline(always)]
            || self.price_all(moves, scores),
        );
    }
}
