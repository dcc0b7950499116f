//! The evaluator for lines on which some machines may pause.
//!
//! Each segment between no-idle machines is an ordinary flowshop, and the makespan is the sum of
//! the segments' delays plus the last machine's load. The lanes are positions, so they are full
//! however the line is cut. An insertion takes O(nm).

mod links;
mod stripes;
mod sweeps;

use std::cmp::Ordering;
use std::mem::{swap, take};

use super::interface::Evaluator;
use crate::model::{Job, Problem, Time};
use crate::vector::{InstructionSet, Kernel, Lane, Register, enabled, with_vector};
pub(super) use links::width;
use stripes::Stripes;
use sweeps::Sweeps;

pub(super) fn build(problem: &Problem, set: InstructionSet) -> Box<dyn Evaluator> {
    with_vector(set, width(problem), problem.jobs() + 1, Builder(problem))
}

struct Builder<'a>(&'a Problem);

impl Kernel for Builder<'_> {
    type Output = Box<dyn Evaluator>;

    fn build<V: Register>(self, cpu: V::Cpu) -> Self::Output {
        let Self(problem) = self;
        let (jobs, machines) = (problem.jobs(), problem.machines());
        let load = |jobs: &[Job], at| jobs.iter().map(|&job| problem.row(job)[at]).sum();
        let order = || Order { stripes: Stripes::new(cpu, jobs, machines), last_load: 0 };
        let mut times = Vec::with_capacity(problem.size() + machines);
        problem.rows().for_each(|row| times.extend(row.iter().map(|&time| V::Lane::wrap(time))));
        times.resize(problem.size() + machines, V::Lane::default());
        let mut line = Mixed::<V> {
            cpu,
            times: Times { times, machines },
            first_loads: (0..machines).map(|at| load(&problem.pins().first, at)).collect(),
            pinned_load: load(&problem.pins().around(&[]), machines - 1),
            held: order(),
            other: order(),
            len: 0,
            places: vec![ABSENT; jobs.next_multiple_of(64)],
            sweeps: Sweeps::new(cpu, problem),
            order: Vec::with_capacity(jobs),
        };
        line.set_order(&[]);
        Box::new(line)
    }
}

const ABSENT: i32 = -1;

/// A row for each job, and one of zeros.
struct Times<L> {
    times: Vec<L>,
    machines: usize,
}

impl<L: Lane> Times<L> {
    #[inline(always)]
    fn of(&self, job: Job) -> &[L] {
        &self.times[job as usize * self.machines..][..self.machines]
    }

    #[inline(always)]
    fn none(&self) -> &[L] {
        &self.times[self.times.len() - self.machines..]
    }

    fn last_of(&self, job: Job) -> Time {
        self.of(job)[self.machines - 1].into()
    }
}

struct Order<V> {
    stripes: Stripes<V>,
    /// The last machine's load, with the pinned jobs.
    last_load: Time,
}

struct Mixed<V: Register> {
    cpu: V::Cpu,
    times: Times<V::Lane>,
    /// Each machine's load from the jobs pinned at the front, and the last one's from all pinned.
    first_loads: Vec<Time>,
    pinned_load: Time,
    held: Order<V>,
    other: Order<V>,
    len: usize,
    /// Each job's position. Unlike a list of jobs, this is kept up without a branch.
    places: Vec<i32>,
    sweeps: Sweeps<V>,
    order: Vec<Job>,
}

impl<V: Register> Mixed<V> {
    fn deal(&mut self, order: &[Job]) {
        let Self { cpu, times, first_loads, held, .. } = self;
        held.last_load =
            order.iter().fold(self.pinned_load, |load, &job| load + times.last_of(job));
        enabled!(V, *cpu, held.stripes.deal(*cpu, order, &times.times, first_loads));
    }

    /// Works out the delays with `job` at each cut. If it is in the order, it stays in the table,
    /// and the cuts on either side of it stand for the same position.
    #[inline(always)]
    fn scan(&mut self, job: Job) {
        let (times, at) = (self.times.of(job), self.places[job as usize]);
        let left_out = if at == ABSENT { self.times.none() } else { times };
        self.sweeps.back(&self.held.stripes, at.max(0) as usize, left_out);
        self.sweeps.forth(times);
    }

    /// The earliest cut with the least delays.
    #[inline(always)]
    fn best_cut(&self) -> usize {
        // The delays may have wrapped around, but their differences fit the lanes.
        let first = self.sweeps.delays().next().expect("a row").lanes()[0];
        let (first, mut least) = (V::splat(self.cpu, first), V::zero(self.cpu));
        for delays in self.sweeps.delays() {
            least = least.min(delays.sub(first));
        }
        let (least, mut best) = (least.least(V::LANES), usize::MAX);
        for (row, delays) in self.sweeps.delays().enumerate() {
            let lane = least.less(delays.sub(first)).trailing_ones() as usize;
            best = best.min(lane * self.held.stripes.rows() + row);
        }
        best
    }
}

impl<V: Register> Evaluator for Mixed<V> {
    fn set_order(&mut self, order: &[Job]) {
        self.len = order.len();
        self.places.fill(ABSENT);
        order.iter().zip(0..).for_each(|(&job, at)| self.places[job as usize] = at);
        self.deal(order);
    }

    fn copy_order(&self, order: &mut Vec<Job>) {
        order.resize(self.len, 0);
        for (&at, job) in self.places.iter().zip(0..).filter(|(at, _)| **at != ABSENT) {
            order[at as usize] = job;
        }
    }

    fn value(&mut self) -> Time {
        enabled!(V, self.cpu, {
            self.sweeps.back(&self.held.stripes, 0, self.times.none());
            self.held.last_load + self.sweeps.delay()
        })
    }

    fn value_of(&mut self, order: &[Job]) -> Time {
        swap(&mut self.held, &mut self.other);
        self.deal(order);
        let makespan = self.value();
        swap(&mut self.held, &mut self.other);
        makespan
    }

    fn insertion_values(&mut self, job: Job, values: &mut Vec<Time>) {
        let (before, last_load) = (self.value(), self.held.last_load + self.times.last_of(job));
        enabled!(V, self.cpu, self.scan(job));
        values.clear();
        values.extend((0..=self.len).map(|at| {
            let rows = self.held.stripes.rows();
            let delay: Time =
                self.sweeps.delays().nth(at % rows).expect("a row").lanes()[at / rows].into();
            before + V::Lane::wrap(delay.wrapping_add(last_load - before)).into()
        }));
    }

    fn insert_best(&mut self, job: Job) {
        self.reinsert(job);
        self.held.last_load += self.times.last_of(job);
        self.len += 1;
        if Stripes::<V>::rows_for(self.len) > self.held.stripes.rows() {
            let mut order = take(&mut self.order);
            self.copy_order(&mut order);
            self.deal(&order);
            self.order = order;
        }
    }

    /// It can also place a new job, for `insert_best`, which then updates the length and the load.
    fn reinsert(&mut self, job: Job) {
        enabled!(V, self.cpu, {
            self.scan(job);
            let (cut, times) = (self.best_cut(), self.times.of(job));
            let (stripes, at) = (&mut self.held.stripes, self.places[job as usize]);
            // A new job comes from the end of the table.
            let from = if at == ABSENT { stripes.rows() * V::LANES } else { at as usize };
            let to = cut - usize::from(cut > from);
            match to.cmp(&from) {
                Ordering::Less => stripes.advance(self.cpu, from, to, times),
                Ordering::Greater => stripes.postpone(self.cpu, from, to, times),
                Ordering::Equal => return,
            }
            for place in &mut self.places {
                *place -= i32::from(*place > from as i32);
                *place += i32::from(*place >= to as i32);
            }
            self.places[job as usize] = to as i32;
        });
    }
}
