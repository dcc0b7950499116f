//! An order as a table: each machine's load up to each *cut*, a gap between two jobs of the order.
//!
//! The layout is striped, as in Farrar (2007): each lane has a run of consecutive cuts, one in
//! each row. So a sweep along the order goes down the rows, and crosses the lanes only once.
//! Beyond the order's end stand jobs that take no time.

use std::mem::replace;
use std::ops::Range;

use crate::model::{Job, Time};
use crate::vector::{DOWN, Lane, Register, UP};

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
    pub fn table(&self) -> &[V] {
        &self.table
    }

    /// `Lane::MAX` at those cuts of a `row` that are after a position, and zero at the others.
    #[inline(always)]
    pub fn marks_after(&self, cpu: V::Cpu, position: usize, row: usize) -> V {
        let position = V::splat(cpu, Lane::wrap(position as Time - row as Time));
        position.if_less(self.cuts, V::splat(cpu, Lane::MAX), V::zero(cpu))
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

    /// Moves the job with these `times` to an earlier position. From the table's end, it adds one.
    #[inline(always)]
    pub fn advance(&mut self, cpu: V::Cpu, from: usize, to: usize, times: &[V::Lane]) {
        let (rows, one) = (self.rows, V::splat(cpu, Lane::wrap(1)));
        let (touched, first, end) = self.stretch(cpu, to..from);
        for (loads, &time) in self.table.chunks_exact_mut(rows + 1).zip(times) {
            let (time, mut cuts, mut before) = (V::splat(cpu, time), first, loads[touched.start]);
            for load in &mut loads[1..][touched.clone()] {
                before = replace(load, cuts.if_less(end, before.add(time), *load));
                cuts = cuts.add(one);
            }
            loads[0] = loads[rows].shifted::<UP>(loads[0]);
        }
    }

    /// Moves the job with these `times` to a later position.
    #[inline(always)]
    pub fn postpone(&mut self, cpu: V::Cpu, from: usize, to: usize, times: &[V::Lane]) {
        let (rows, one) = (self.rows, V::splat(cpu, Lane::wrap(1)));
        let (touched, first, end) = self.stretch(cpu, from + 1..to + 1);
        for (loads, &time) in self.table.chunks_exact_mut(rows + 1).zip(times) {
            let (time, mut cuts) = (V::splat(cpu, time), first);
            for row in touched.clone() {
                loads[row] = cuts.if_less(end, loads[row + 1].sub(time), loads[row]);
                cuts = cuts.add(one);
            }
            loads[rows] = loads[0].shifted::<DOWN>(loads[rows]);
        }
    }

    /// Gives the rows that hold a stretch of `cuts`, which are few, as most moves are short; a
    /// number for each cut of the first such row; and the number of the stretch's end. The
    /// stretch's start has the least number that a lane can hold, and earlier cuts wrap around to
    /// large ones. So one comparison with the end tells whether a cut is in the stretch.
    #[inline(always)]
    fn stretch(&self, cpu: V::Cpu, cuts: Range<usize>) -> (Range<usize>, V, V) {
        let (first, least): (_, Time) = (cuts.start % self.rows, !V::Lane::MAX.into());
        let end = first + cuts.len();
        let rows = if end <= self.rows { first..end } else { 0..self.rows };
        let number = |cut| Lane::wrap(least.wrapping_add(cut as Time - cuts.start as Time));
        let first = self.cuts.add(V::splat(cpu, number(rows.start)));
        (rows, first, V::splat(cpu, number(cuts.end)))
    }
}
