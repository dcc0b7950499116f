//! Tardiness or flowtime where the last machine is no-idle.
//!
//! A move shifts the jobs before its place by one amount and those after it by another. Counting
//! only the jobs that are late as things stand gives a bound in O(1), which is exact for
//! flowtime. Only the places that it cannot rule out are summed in full.

use std::sync::Arc;

use super::{Moves, Stage};
use crate::changeovers::Changeovers;
use crate::{InstructionSet, Job, Objective, Score, Shop, Time};

pub(super) fn build(shop: &Shop, objective: Objective, set: InstructionSet) -> Box<dyn Stage> {
    let (jobs, machine) = (shop.jobs(), shop.machines() - 1);
    let job = |job| (shop.row(job)[machine], objective.due(shop, job));
    Box::new(LastMachine {
        set,
        objective,
        machine,
        changeovers: shop.changeovers().clone(),
        jobs: (0..jobs as Job).map(job).collect(),
        others: Vec::with_capacity(jobs),
        ends: vec![0; jobs + 1],
        lateness: vec![0; jobs],
        late: vec![[Late::default(); 2]; jobs + 1],
        delays: vec![[0; 2]; jobs],
    })
}

/// How many of some jobs are late, and the sum of their lateness before any delay.
#[derive(Clone, Copy, Default)]
struct Late {
    count: Time,
    sum: Time,
}

struct LastMachine {
    set: InstructionSet,
    objective: Objective,
    machine: usize,
    changeovers: Arc<Changeovers>,
    /// Each job's time and due date.
    jobs: Vec<(Time, Time)>,
    /// The order without the block; when so many of its jobs are done, and how late each is.
    others: Vec<Job>,
    ends: Vec<Time>,
    lateness: Vec<Time>,
    /// Those of the first jobs that are late before the block, and those that are late after it.
    late: Vec<[Late; 2]>,
    /// For each place, the delay of the jobs before the block and of those after it.
    delays: Vec<[Time; 2]>,
}

impl LastMachine {
    #[inline(always)]
    fn changeover(&self, from: Option<&Job>, to: Option<&Job>) -> Time {
        self.changeovers.on(self.machine).between(from, to)
    }

    /// When the block ends if it may begin at `start`, and its own tardiness.
    #[inline(always)]
    fn run(&self, block: &[Job], start: Time) -> (Time, Time) {
        let (mut end, mut tardiness, mut before) = (start, 0, None);
        for job in block {
            let (time, due) = self.jobs[*job as usize];
            end += self.changeover(before, Some(job)) + time;
            tardiness += Time::max(end - due, 0);
            before = Some(job);
        }
        (end, tardiness)
    }

    /// Lays out the other jobs, and tells the late ones by these `delays`.
    #[inline(always)]
    fn lay_out(&mut self, moves: &Moves, delays: [Time; 2]) {
        self.others.clear();
        moves.others().into_iter().for_each(|jobs| self.others.extend_from_slice(jobs));
        let (mut end, mut late, mut before) = (0, [Late::default(); 2], None);
        let changeovers = self.changeovers.on(self.machine);
        let sums = self.ends[1..].iter_mut().zip(&mut self.lateness).zip(&mut self.late[1..]);
        for (job, ((own_end, lateness), own_late)) in self.others.iter().zip(sums) {
            let (time, due) = self.jobs[*job as usize];
            end += changeovers.between(before, Some(job)) + time;
            for (late, delay) in late.iter_mut().zip(delays) {
                let counts = Time::from(end - due + delay >= 0);
                *late = Late { count: late.count + counts, sum: late.sum + counts * (end - due) };
            }
            (*own_end, *lateness, *own_late) = (end, end - due, late);
            before = Some(job);
        }
    }

    /// What the other jobs add at `place`, at least.
    #[inline(always)]
    fn bound(&self, place: usize, [early, late]: [Time; 2]) -> Time {
        let ([before, skipped], all) = (self.late[place], self.late[self.others.len()][1]);
        before.sum
            + before.count * early
            + (all.sum - skipped.sum)
            + (all.count - skipped.count) * late
    }

    #[inline(always)]
    fn exact(&self, place: usize, [early, late]: [Time; 2]) -> Time {
        let (before, after) = self.lateness[..self.others.len()].split_at(place);
        let mut sum = 0;
        for (lateness, delay) in [(before, early), (after, late)] {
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
        self.lay_out(moves, [least, least + self.run(block, 0).0]);
        let mut likeliest = 0;
        for (at, place) in moves.places.clone().enumerate() {
            let delay = scores[at].value;
            let (before, after) = (self.others.get(place.wrapping_sub(1)), self.others.get(place));
            let free = delay + self.ends[place];
            let (end, own) = self.run(block, free + self.changeover(before, block.first()));
            let detour = self.changeover(block.last(), after) - self.changeover(before, after);
            self.delays[at] = [delay, end + detour - self.ends[place]];
            let makespan = self.delays[at][1] + self.ends[self.others.len()];
            let value = own + self.bound(place, self.delays[at]);
            scores[at] = self.objective.ranked(value, makespan);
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
                score.value += self.exact(place, delays) - self.bound(place, delays);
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
