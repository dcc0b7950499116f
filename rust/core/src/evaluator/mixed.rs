//! The evaluator for lines on which some machines may pause.
//!
//! Each segment between no-idle machines is an ordinary flowshop, and the makespan is the sum of
//! the segments' delays plus the last machine's load. The lanes are positions, so they are full
//! however the line is cut. An insertion takes O(nm).

use std::mem::{swap, take};

use super::Evaluator;
use super::segment::{self, Segment, Sweeps};
use super::stripes::Stripes;
use crate::vector::{InstructionSet, Kernel, Lane, Register, enabled, with_vector};
use crate::{Goal, Job, Shop, Time};

pub(super) fn build(shop: &Shop, goal: &Goal, set: InstructionSet) -> Box<dyn Evaluator> {
    with_vector(set, segment::width(shop), shop.jobs() + 1, Builder(shop, goal))
}

struct Builder<'a>(&'a Shop, &'a Goal);

impl Kernel for Builder<'_> {
    type Output = Box<dyn Evaluator>;

    fn build<V: Register>(self, cpu: V::Cpu) -> Self::Output {
        let Self(shop, goal) = self;
        let (jobs, machines) = (shop.jobs(), shop.machines());
        let loads = |jobs: &[Job]| {
            (0..machines).map(|at| jobs.iter().map(|&job| shop.row(job)[at]).sum()).collect()
        };
        let order =
            || Order { stripes: Stripes::new(cpu, jobs, machines), loads: vec![0; machines] };
        let mut times = Vec::with_capacity(shop.size());
        shop.rows().for_each(|row| times.extend(row.iter().map(|&time| V::Lane::wrap(time))));
        let mut line = Mixed::<V> {
            cpu,
            times,
            segments: shop.segments().into_iter().map(|it| Segment::new(shop, goal, it)).collect(),
            first_loads: loads(&goal.first),
            pinned_loads: loads(&goal.complete(&[])),
            held: order(),
            other: order(),
            len: 0,
            places: vec![ABSENT; jobs.next_multiple_of(64)],
            sweeps: Sweeps::new(jobs, machines),
            order: Vec::with_capacity(jobs),
        };
        line.set_order(&[]);
        Box::new(line)
    }
}

const ABSENT: i32 = -1;

struct Order<V> {
    stripes: Stripes<V>,
    /// Each machine's load, with the pinned jobs.
    loads: Vec<Time>,
}

struct Mixed<V: Register> {
    cpu: V::Cpu,
    times: Vec<V::Lane>,
    segments: Vec<Segment>,
    first_loads: Vec<Time>,
    pinned_loads: Vec<Time>,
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
        let (Order { stripes, loads }, machines) = (&mut self.held, self.first_loads.len());
        loads.copy_from_slice(&self.pinned_loads);
        enabled!(V, self.cpu, {
            stripes.deal(self.cpu, order, &self.times, &self.first_loads);
            for &job in order {
                for (load, &time) in loads.iter_mut().zip(&self.times[job as usize * machines..]) {
                    *load += time.into();
                }
            }
        });
    }

    /// Works out the delays with `job` at each cut.
    #[inline(always)]
    fn scan(&mut self, job: Job) {
        let Order { stripes, loads } = &self.held;
        let times = &self.times[job as usize * loads.len()..][..loads.len()];
        self.sweeps.begin(self.cpu, stripes.rows(), loads.len());
        for segment in &self.segments {
            self.sweeps.back(self.cpu, segment, stripes, loads);
            self.sweeps.forth(self.cpu, segment, stripes, times);
        }
    }

    /// The earliest cut with the least delays.
    #[inline(always)]
    fn best_cut(&self) -> usize {
        // Their differences fit the lanes, though they may not themselves.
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
        let Order { stripes, loads } = &self.held;
        enabled!(V, self.cpu, {
            let mut makespan = loads[loads.len() - 1];
            self.sweeps.begin(self.cpu, stripes.rows(), loads.len());
            for segment in &self.segments {
                self.sweeps.back(self.cpu, segment, stripes, loads);
                makespan += self.sweeps.delay(segment);
            }
            makespan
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
        let (before, machines) = (self.value(), self.first_loads.len());
        let last_time: Time = self.times[(job as usize + 1) * machines - 1].into();
        let last_load = self.held.loads[machines - 1] + last_time;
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
        enabled!(V, self.cpu, {
            self.scan(job);
            let (at, Order { stripes, loads }) = (self.best_cut(), &mut self.held);
            let times = &self.times[job as usize * loads.len()..][..loads.len()];
            stripes.insert(self.cpu, at, times);
            for (load, &time) in loads.iter_mut().zip(times) {
                *load += time.into();
            }
            for place in &mut self.places {
                *place += i32::from(*place >= at as i32);
            }
            self.places[job as usize] = at as i32;
        });
        self.len += 1;
        if Stripes::<V>::rows_for(self.len) > self.held.stripes.rows() {
            let mut order = take(&mut self.order);
            self.copy_order(&mut order);
            self.deal(&order);
            self.order = order;
        }
    }

    fn remove(&mut self, job: Job) {
        let at = std::mem::replace(&mut self.places[job as usize], ABSENT);
        assert!(at != ABSENT, "the job is in the order");
        self.len -= 1;
        enabled!(V, self.cpu, {
            let Order { stripes, loads } = &mut self.held;
            let times = &self.times[job as usize * loads.len()..][..loads.len()];
            stripes.remove(self.cpu, at as usize, times);
            for (load, &time) in loads.iter_mut().zip(times) {
                *load -= time.into();
            }
            for place in &mut self.places {
                *place -= i32::from(*place > at);
            }
        });
    }
}
