//! The evaluator for lines on which some machines may pause.
//!
//! Each segment between no-idle machines is an ordinary flowshop, and takes one lane. The heads
//! and tails of Taillard (1990) price all positions of a job in O(nm).

use std::cmp::Reverse;
use std::ops::RangeInclusive;

use super::{Evaluator, Least};
use crate::vector::{InstructionSet, Kernel, Single, Vector, Width, enabled, with_vector};
use crate::{Job, Shop, Time};

/// No machine is in more than two segments.
pub(super) fn width(shop: &Shop) -> Width {
    Width::holding(2 * shop.total())
}

pub(super) fn build(shop: &Shop, set: InstructionSet) -> Box<dyn Evaluator> {
    let mut segments = shop.segments();
    segments.sort_by_key(|segment| Reverse(segment.clone().count()));
    // Every lane is as deep as the deepest, so one long segment leaves nothing to gain.
    if 2 * segments[0].clone().count() > shop.machines() {
        return Builder(shop, segments).build::<Single>(());
    }
    with_vector(set, width(shop), segments.len(), Builder(shop, segments))
}

struct Builder<'a>(&'a Shop, Vec<RangeInclusive<usize>>);

impl Kernel for Builder<'_> {
    type Output = Box<dyn Evaluator>;
    const REGISTERS: usize = 1;

    fn build<V: Vector>(self, cpu: V::Cpu) -> Self::Output {
        let Self(shop, segments) = self;
        let cuts: Vec<usize> = segments.iter().map(|it| *it.start()).filter(|&at| at > 0).collect();
        Box::new(Mixed::<V> {
            cpu,
            strips: segments.chunks(V::LANES).map(|some| Strip::new(cpu, shop, some)).collect(),
            shared_times: shop.rows().map(|row| cuts.iter().map(|&cut| row[cut]).sum()).collect(),
            order: Vec::with_capacity(shop.jobs()),
            known_heads: 0,
            known_tails: 0,
            sums: vec![0; shop.jobs() + 1],
        })
    }
}

/// As many segments as fit one vector. Tables have rows of `depth` vectors, one per machine;
/// shorter segments end in machines that take no time.
struct Strip<V> {
    depth: usize,
    times: Vec<V>,
    /// Row `k` of `heads` sums up the first `k` jobs, and row `k` of `tails` the last `k`.
    heads: Vec<V>,
    tails: Vec<V>,
    ends: Vec<V>,
}

impl<V: Vector> Strip<V> {
    fn new(cpu: V::Cpu, shop: &Shop, segments: &[RangeInclusive<usize>]) -> Self {
        let depth = segments[0].clone().count();
        let mut times = Vec::with_capacity(shop.jobs() * depth);
        for row in shop.rows() {
            times.extend((0..depth).map(|step| {
                let time = |segment: &RangeInclusive<usize>| segment.clone().nth(step);
                V::load(cpu, segments.iter().map(time).map(|at| at.map_or(0, |at| row[at])))
            }));
        }
        // The tables grow with the order, so a run that is cut short never touches them.
        let table = || {
            let mut table = Vec::with_capacity((shop.jobs() + 1) * depth);
            table.resize(depth, V::zero(cpu));
            table
        };
        Self { depth, times, heads: table(), tails: table(), ends: vec![V::zero(cpu); depth] }
    }

    /// Brings the tables up to date, from the rows that still hold.
    #[inline(always)]
    fn refresh(&mut self, zero: V, order: &[Job], known_heads: usize, known_tails: usize) {
        let depth = self.depth;
        self.heads.resize((order.len() + 1) * depth, zero);
        self.tails.resize((order.len() + 1) * depth, zero);
        for (k, &job) in order.iter().enumerate().skip(known_heads) {
            let times = &self.times[job as usize * depth..][..depth];
            let (known, next) = self.heads[k * depth..][..2 * depth].split_at_mut(depth);
            let mut end = zero;
            for machine in 0..depth {
                end = end.max(known[machine]).add(times[machine]);
                next[machine] = end;
            }
        }
        for (k, &job) in order.iter().rev().enumerate().skip(known_tails) {
            let times = &self.times[job as usize * depth..][..depth];
            let (known, next) = self.tails[k * depth..][..2 * depth].split_at_mut(depth);
            let mut rest = zero;
            for machine in (0..depth).rev() {
                rest = rest.max(known[machine]).add(times[machine]);
                next[machine] = rest;
            }
        }
    }

    /// Adds the segments' makespans with `job` at each position.
    #[inline(always)]
    fn scan(&self, zero: V, job: Job, sums: &mut [Time]) {
        let times = &self.times[job as usize * self.depth..][..self.depth];
        let tails = self.tails.chunks_exact(self.depth).rev();
        for ((heads, tails), sum) in self.heads.chunks_exact(self.depth).zip(tails).zip(sums) {
            let (mut end, mut longest) = (zero, zero);
            for ((&head, &time), &tail) in heads.iter().zip(times).zip(tails) {
                end = end.max(head).add(time);
                longest = longest.max(end.add(tail));
            }
            *sum += longest.sum();
        }
    }

    /// The sum of the segments' makespans.
    #[inline(always)]
    fn simulate(&mut self, zero: V, order: &[Job]) -> Time {
        self.ends.fill(zero);
        for &job in order {
            let mut end = zero;
            for (free, &time) in self.ends.iter_mut().zip(&self.times[job as usize * self.depth..])
            {
                end = end.max(*free).add(time);
                *free = end;
            }
        }
        self.ends[self.depth - 1].sum()
    }
}

struct Mixed<V: Vector> {
    cpu: V::Cpu,
    strips: Vec<Strip<V>>,
    /// Each job's time on the machines that two segments count.
    shared_times: Vec<Time>,
    order: Vec<Job>,
    /// For how many jobs at either end the tables still hold.
    known_heads: usize,
    known_tails: usize,
    sums: Vec<Time>,
}

impl<V: Vector> Mixed<V> {
    fn shared_load(&self, order: &[Job]) -> Time {
        order.iter().map(|&job| self.shared_times[job as usize]).sum()
    }

    fn scan(&mut self, job: Job) -> &[Time] {
        let sums = &mut self.sums[..=self.order.len()];
        sums.fill(0);
        enabled!(V, self.cpu, {
            let zero = V::zero(self.cpu);
            for strip in &mut self.strips {
                strip.refresh(zero, &self.order, self.known_heads, self.known_tails);
                strip.scan(zero, job, sums);
            }
        });
        (self.known_heads, self.known_tails) = (self.order.len(), self.order.len());
        sums
    }

    /// Only the first `heads` and the last `tails` jobs are as they were.
    fn keep(&mut self, heads: usize, tails: usize) {
        self.known_heads = self.known_heads.min(heads);
        self.known_tails = self.known_tails.min(tails);
    }
}

impl<V: Vector> Evaluator for Mixed<V> {
    fn set_order(&mut self, order: &[Job]) {
        order.clone_into(&mut self.order);
        self.keep(0, 0);
    }

    fn copy_order(&self, order: &mut Vec<Job>) {
        order.clone_from(&self.order);
    }

    fn value(&mut self) -> Time {
        let order = std::mem::take(&mut self.order);
        let makespan = self.value_of(&order);
        self.order = order;
        makespan
    }

    fn value_of(&mut self, order: &[Job]) -> Time {
        enabled!(V, self.cpu, {
            let mut makespan = -self.shared_load(order);
            for strip in &mut self.strips {
                makespan += strip.simulate(V::zero(self.cpu), order);
            }
            makespan
        })
    }

    fn insertion_values(&mut self, job: Job, makespans: &mut Vec<Time>) {
        let shared = self.shared_load(&self.order) + self.shared_times[job as usize];
        makespans.clear();
        makespans.extend(self.scan(job).iter().map(|sum| sum - shared));
    }

    fn insert_best(&mut self, job: Job) {
        let mut least = Least::NONE;
        self.scan(job).iter().enumerate().for_each(|(at, &sum)| least.offer(at, sum));
        let at = least.at;
        self.keep(at, self.order.len() - at);
        self.order.insert(at, job);
    }

    fn remove(&mut self, job: Job) {
        let at = self.order.iter().position(|&it| it == job).expect("the job is in the order");
        self.order.remove(at);
        self.keep(at, self.order.len() - at);
    }
}
