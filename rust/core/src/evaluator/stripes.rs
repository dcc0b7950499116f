//! An order as a table: each machine's load up to each cut, with the cuts in the lanes.
//!
//! The layout is striped, as in Farrar (2007): each lane has a run of consecutive cuts, one in
//! each row. So a sweep along the order goes down the rows, and crosses the lanes only once.
//! Beyond the order's end stand jobs that take no time.

use std::mem::replace;

use crate::vector::{DOWN, Lane, Register, UP};
use crate::{Job, Time};

pub(super) struct Stripes<V> {
    /// For each machine `rows + 1` vectors. The last repeats the next lane's first cut.
    /// The loads wrap around; only their differences count.
    table: Vec<V>,
    rows: usize,
    /// How many jobs stand before each lane's first cut.
    cuts: V,
}

impl<V: Register> Stripes<V> {
    pub fn new(cpu: V::Cpu, jobs: usize, machines: usize) -> Self {
        let table = Vec::with_capacity((Self::rows_for(jobs) + 1) * machines);
        Self { table, rows: 0, cuts: V::zero(cpu) }
    }

    /// The rows that hold every cut of an order of so many jobs.
    pub fn rows_for(jobs: usize) -> usize {
        jobs / V::LANES + 1
    }

    #[inline(always)]
    pub fn rows(&self) -> usize {
        self.rows
    }

    #[inline(always)]
    pub fn loads(&self, machine: usize) -> &[V] {
        &self.table[machine * (self.rows + 1)..][..self.rows + 1]
    }

    /// Lays out `order`, on machines that have the loads `before` already.
    #[inline(always)]
    pub fn deal(&mut self, cpu: V::Cpu, order: &[Job], times: &[V::Lane], before: &[Time]) {
        let (rows, machines) = (Self::rows_for(order.len()), before.len());
        (self.rows, self.cuts) = (rows, V::load(cpu, (0..).map(|lane| lane * rows as Time)));
        self.table.clear();
        self.table.resize((rows + 1) * machines, V::zero(cpu));
        for (lane, jobs) in order.chunks(rows).enumerate() {
            for (row, &job) in jobs.iter().enumerate() {
                let times = &times[job as usize * machines..][..machines];
                for (machine, &time) in times.iter().enumerate() {
                    self.table[machine * (rows + 1) + row + 1].lanes_mut()[lane] = time;
                }
            }
        }
        for (loads, &before) in self.table.chunks_exact_mut(rows + 1).zip(before) {
            for row in 1..rows {
                loads[row + 1] = loads[row + 1].add(loads[row]);
            }
            let (mut starts, mut sum) = (loads[rows], before);
            for lane in starts.lanes_mut() {
                sum += replace(lane, Lane::wrap(sum)).into();
            }
            for load in loads {
                *load = load.add(starts);
            }
        }
    }

    /// Puts a job with these `times` at a cut. The table must have room for one more.
    #[inline(always)]
    pub fn insert(&mut self, cpu: V::Cpu, at: usize, times: &[V::Lane]) {
        let (rows, one) = (self.rows, V::splat(cpu, Lane::wrap(1)));
        let (at, mut table) = (V::splat(cpu, Lane::wrap(at as Time)), &mut self.table[..]);
        for &time in times {
            let loads;
            (loads, table) = table.split_at_mut(rows + 1);
            let (time, first, mut cuts) = (V::splat(cpu, time), loads[0], self.cuts);
            let (mut before, mut changed) = (first, first);
            for load in &mut loads[1..] {
                changed = cuts.if_less(at, *load, before.add(time));
                (before, cuts) = (replace(load, changed), cuts.add(one));
            }
            loads[0] = changed.shifted::<UP>(first);
        }
    }

    /// Takes out the job after a cut, which has these `times`.
    #[inline(always)]
    pub fn remove(&mut self, cpu: V::Cpu, at: usize, times: &[V::Lane]) {
        let (rows, one) = (self.rows, V::splat(cpu, Lane::wrap(1)));
        let (at, mut table) = (V::splat(cpu, Lane::wrap(at as Time)), &mut self.table[..]);
        let last_cuts = self.cuts.add(V::splat(cpu, Lane::wrap(rows as Time - 1)));
        for &time in times {
            let loads;
            (loads, table) = table.split_at_mut(rows + 1);
            let (time, last, mut cuts) = (V::splat(cpu, time), loads[rows], last_cuts);
            let (mut after, mut changed) = (last, last);
            for load in loads[..rows].iter_mut().rev() {
                changed = cuts.if_less(at, *load, after.sub(time));
                (after, cuts) = (replace(load, changed), cuts.sub(one));
            }
            loads[rows] = changed.shifted::<DOWN>(last.sub(time));
        }
    }
}
