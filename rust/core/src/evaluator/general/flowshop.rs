//! Tardiness or flowtime where the last machines may wait.
//!
//! No shortcut is known, so every place is simulated, one in each lane. Neighbouring lanes work on
//! neighbouring jobs, and so read their times from a table that is laid out in the order itself.

use std::sync::Arc;

use super::stage::{Moves, Stage};
use crate::model::{Changeovers, Job, Objective, Problem, Score, Time};
use crate::vector::{InstructionSet, Kernel, Lane, Register, Vector, Width, enabled, with_vector};

/// So many jobs go through the machines together, so that no step waits for the one before it.
const TOGETHER: usize = 4;
const MOST_LANES: usize = 32;

pub(super) fn build(problem: &Problem, set: InstructionSet) -> Box<dyn Stage> {
    let reach = match problem.last_cut() {
        0 => problem.longest_path(0..=problem.machines() - 1),
        _ => problem.horizon(),
    };
    with_vector(set, Width::holding(reach), problem.jobs(), Builder { problem, reach })
}

/// `max` without a branch. In a loop whose steps depend on each other, the compiler would use one,
/// and the CPU would often mispredict it.
#[inline(always)]
fn later(a: Time, b: Time) -> Time {
    let (lead, behind) = a.cast_unsigned().overflowing_sub(b.cast_unsigned());
    b + std::hint::select_unpredictable(behind, 0, lead).cast_signed()
}

struct Builder<'a> {
    problem: &'a Problem,
    reach: Time,
}

impl Kernel for Builder<'_> {
    type Output = Box<dyn Stage>;

    fn build<V: Vector>(self, cpu: V::Cpu) -> Self::Output {
        let rows = vec![V::Register::zero(cpu); self.problem.machines() - self.problem.last_cut()];
        Box::new(Flowshop {
            cpu,
            layout: Layout::new(&self),
            rows,
            objective: self.problem.objective(),
        })
    }
}

/// A due date in a form that fits a narrow lane.
#[derive(Clone, Copy)]
struct Due<L> {
    /// The date, but no earlier than time zero, and no later than any job can end.
    date: L,
    /// How long before time zero the job was due. That much tardiness comes on top in any order.
    overdue: Time,
}

/// The order without the moving block, machine by machine, from the last cut on. It is padded with
/// jobs that take no time and are never late, so that a vector can read past either end.
struct Layout<L> {
    cut: usize,
    machines: usize,
    /// The length of one machine's row.
    stride: usize,
    /// No job ends later.
    reach: L,
    changeovers: Arc<Changeovers>,
    /// By job and machine.
    job_times: Vec<L>,
    job_due: Vec<Due<L>>,
    order: Vec<Job>,
    /// The order that was laid out before it.
    old_order: Vec<Job>,
    /// By machine and position.
    times: Vec<L>,
    /// The changeover that follows each job, if there are any.
    gaps: Vec<L>,
    due: Vec<L>,
    /// For the first k jobs, if the cut started at time zero: when each machine is done with them,
    /// their total tardiness, and the lateness of the last.
    heads: Vec<L>,
    tardiness: Vec<Time>,
    lateness: Vec<L>,
    /// The largest k for which those are up to date.
    known: usize,
}

impl<L: Lane> Layout<L> {
    fn new(&Builder { problem, reach }: &Builder) -> Self {
        let (cut, stride) = (problem.last_cut(), problem.jobs() + MOST_LANES + TOGETHER);
        let table = || vec![L::default(); (problem.machines() - cut) * stride];
        let due = |due: Time| Due { date: L::wrap(due.clamp(0, reach)), overdue: -due.min(0) };
        Self {
            cut,
            machines: problem.machines() - cut,
            stride,
            reach: L::wrap(reach),
            changeovers: problem.changeovers().clone(),
            job_times: problem.rows().flat_map(|row| &row[cut..]).map(|&it| L::wrap(it)).collect(),
            job_due: (0..problem.jobs() as Job)
                .map(|job| due(problem.effective_due(job)))
                .collect(),
            order: Vec::with_capacity(problem.jobs()),
            old_order: Vec::with_capacity(problem.jobs()),
            times: table(),
            gaps: if problem.has_changeovers() { table() } else { Vec::new() },
            due: vec![L::wrap(reach); stride],
            heads: [vec![L::default(); stride], table()].concat(),
            tardiness: vec![0; stride],
            lateness: vec![L::wrap(-reach); MOST_LANES + stride],
            known: 0,
        }
    }

    #[inline(always)]
    fn changeover(&self, machine: usize, from: Option<&Job>, to: Option<&Job>) -> Time {
        self.changeovers.on(self.cut + machine).between(from, to)
    }

    /// Rewrites only what differs from the order that was laid out last.
    fn lay_out(&mut self, moves: &Moves) {
        std::mem::swap(&mut self.order, &mut self.old_order);
        moves.copy_others(&mut self.order);
        let (old, new) = (&self.old_order, &self.order);
        let front = old.iter().zip(new).take_while(|(old, new)| old == new).count();
        let rest = old[front..].iter().rev().zip(new[front..].iter().rev());
        let back = rest.take_while(|(old, new)| old == new).count();
        let (old, new) = (old.len(), new.len());
        if old != new {
            for (table, none) in [&mut self.times, &mut self.gaps]
                .map(|it| (it, L::default()))
                .into_iter()
                .chain([(&mut self.due, self.reach)])
            {
                for row in table.chunks_exact_mut(self.stride) {
                    row.copy_within(old - back..old, new - back);
                    row[new..old.max(new)].fill(none);
                }
            }
        }
        for (at, &job) in self.order[..new - back].iter().enumerate().skip(front) {
            let times = &self.job_times[job as usize * self.machines..][..self.machines];
            for (machine, &time) in times.iter().enumerate() {
                self.times[machine * self.stride + at] = time;
            }
            self.due[at] = self.job_due[job as usize].date;
        }
        for machine in 0..self.gaps.len() / self.stride {
            for at in front.saturating_sub(1)..new - back {
                let gap = self.changeover(machine, self.order.get(at), self.order.get(at + 1));
                self.gaps[machine * self.stride + at] = L::wrap(gap);
            }
        }
        self.known = self.known.min(front);
    }

    /// Simulates the first `count` jobs.
    fn advance(&mut self, count: usize) {
        if count <= self.known {
            return;
        }
        let (known, stride) = (self.known, self.stride);
        let mut rows = self.heads.chunks_exact_mut(stride).map(|row| &mut row[known..=count]);
        let mut above = rows.next().expect("a row of zeros");
        for (machine, row) in rows.enumerate() {
            let cells = machine * stride + known..machine * stride + count;
            let gap = |cell: usize| self.gaps.get(cell).map_or(0, |&gap| gap.into());
            let mut ready = row[0].into() + gap(cells.start.wrapping_sub(1));
            let steps = above[1..].iter().zip(&self.times[cells.clone()]).zip(cells);
            for (head, ((&arrival, &time), cell)) in row[1..].iter_mut().zip(steps) {
                let end = later(ready, arrival.into()) + time.into();
                (*head, ready) = (L::wrap(end), end + gap(cell));
            }
            above = row;
        }
        for (at, &end) in (known..count).zip(&above[1..]) {
            let lateness = end.into() - self.due[at].into();
            self.lateness[MOST_LANES + at] = L::wrap(lateness);
            self.tardiness[at + 1] = self.tardiness[at] + Time::max(lateness, 0);
        }
        self.known = count;
    }
}

struct Flowshop<R: Register> {
    cpu: R::Cpu,
    objective: Objective,
    layout: Layout<R::Lane>,
    /// When each machine is ready for the next job.
    rows: Vec<R>,
}

#[inline(always)]
fn read<R: Register>(cpu: R::Cpu, lanes: &[R::Lane]) -> R {
    let mut register = R::zero(cpu);
    register.lanes_mut().copy_from_slice(&lanes[..R::LANES]);
    register
}

/// Adds each lane's tardiness to its sum. Lanes beyond the last place hold garbage, which may wrap.
#[inline(always)]
fn add_late<R: Register>(zero: R, lateness: R, sums: &mut [Time; MOST_LANES]) {
    for (sum, &late) in sums.iter_mut().zip(lateness.max(zero).lanes()) {
        *sum = sum.wrapping_add(late.into());
    }
}

impl<R: Register> Flowshop<R> {
    /// Adds to each machine's row the changeovers that `of` gives for it and each place.
    #[inline(always)]
    fn change_over(
        &mut self,
        places: std::ops::Range<usize>,
        of: impl Fn(&Layout<R::Lane>, usize, usize) -> Time,
    ) {
        for (machine, row) in self.rows.iter_mut().enumerate() {
            if !self.layout.changeovers.on(self.layout.cut + machine).is_empty() {
                let times = places.clone().map(|place| of(&self.layout, machine, place));
                *row = row.add(R::load(self.cpu, times));
            }
        }
    }

    /// Prices one register of places, from the `first` on.
    #[inline(always)]
    fn simulate(&mut self, block: &[Job], first: usize, overdue: Time, scores: &mut [Score]) {
        let (cpu, zero, places) = (self.cpu, R::zero(self.cpu), first..first + scores.len());
        let delays = R::load(cpu, scores.iter().map(|score| score.value));
        let mut sums = [0; MOST_LANES];
        for (row, heads) in
            self.rows.iter_mut().zip(self.layout.heads.chunks_exact(self.layout.stride).skip(1))
        {
            *row = read(cpu, &heads[first..]);
        }
        self.change_over(places.clone(), |it, machine, place| {
            it.changeover(machine, it.order.get(place.wrapping_sub(1)), block.first())
        });
        for (at, job) in block.iter().enumerate() {
            let (layout, mut end) = (&self.layout, zero);
            let times = &layout.job_times[*job as usize * layout.machines..];
            for (machine, (row, &time)) in self.rows.iter_mut().zip(times).enumerate() {
                let gap = layout.changeover(machine, Some(job), block.get(at + 1));
                end = end.max(*row).add(R::splat(cpu, time));
                *row = end.add(R::splat(cpu, Lane::wrap(gap)));
            }
            add_late(
                zero,
                end.add(delays).sub(R::splat(cpu, layout.job_due[*job as usize].date)),
                &mut sums,
            );
        }
        self.change_over(places.clone(), |it, machine, place| {
            it.changeover(machine, block.last(), it.order.get(place))
        });
        if self.layout.gaps.is_empty() {
            self.finish::<false>(first, delays, &mut sums);
        } else {
            self.finish::<true>(first, delays, &mut sums);
        }

        if self.layout.cut > 0 {
            for at in MOST_LANES + 1 - scores.len()..MOST_LANES + first {
                add_late(zero, read::<R>(cpu, &self.layout.lateness[at..]).add(delays), &mut sums);
            }
        } else {
            sums.iter_mut()
                .zip(&self.layout.tardiness[places])
                .for_each(|(sum, before)| *sum += before);
        }
        let makespans = self.rows[self.rows.len() - 1].add(delays);
        for ((score, sum), &makespan) in scores.iter_mut().zip(sums).zip(makespans.lanes()) {
            *score = self.objective.score(overdue + sum, makespan.into());
        }
    }

    /// Runs the jobs that follow the block.
    #[inline(always)]
    fn finish<const GAPS: bool>(&mut self, first: usize, delays: R, sums: &mut [Time; MOST_LANES]) {
        let (cpu, zero, layout) = (self.cpu, R::zero(self.cpu), &self.layout);
        for at in (first..layout.order.len()).step_by(TOGETHER) {
            let mut ends = [zero; TOGETHER];
            for (machine, row) in self.rows.iter_mut().enumerate() {
                let cells = machine * layout.stride + at
                    ..machine * layout.stride + at + R::LANES + TOGETHER;
                let times = &layout.times[cells.clone()];
                let gaps = if GAPS { &layout.gaps[cells] } else { times };
                let mut ready = *row;
                for (job, end) in ends.iter_mut().enumerate() {
                    *end = end.max(ready).add(read(cpu, &times[job..]));
                    ready = if GAPS { end.add(read(cpu, &gaps[job..])) } else { *end };
                }
                *row = ready;
            }
            let due = &layout.due[at..][..R::LANES + TOGETHER];
            for (job, end) in ends.into_iter().enumerate() {
                add_late(zero, end.add(delays).sub(read(cpu, &due[job..])), sums);
            }
        }
    }
}

impl<R: Register> Stage for Flowshop<R> {
    fn price(&mut self, moves: &Moves, scores: &mut [Score]) {
        self.layout.lay_out(moves);
        self.layout.advance(moves.places.end - 1);
        let overdue =
            moves.order.iter().map(|&job| self.layout.job_due[job as usize].overdue).sum();
        enabled!(R, self.cpu, {
            for (group, scores) in scores.chunks_mut(R::LANES).enumerate() {
                self.simulate(moves.jobs(), moves.places.start + group * R::LANES, overdue, scores);
            }
        });
    }
}
