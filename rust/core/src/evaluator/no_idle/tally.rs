//! A list of sums across the lanes, kept in the batches in which they are worked out.

use crate::model::Time;
use crate::vector::{Lane, Register};

/// The least of some values, and the first place that has it.
#[derive(Clone, Copy)]
pub(super) struct Least {
    pub at: usize,
    pub value: Time,
}

pub(super) struct Tally<R: Register> {
    cpu: R::Cpu,
    /// The registers whose lanes are to be summed.
    terms: Vec<R>,
    batches: Vec<R>,
    len: usize,
}

impl<R: Register> Tally<R> {
    const ALL: u64 = (1 << R::BATCH) - 1;

    pub fn new(cpu: R::Cpu, most: usize) -> Self {
        let zeros = |count| vec![R::zero(cpu); count];
        Self { cpu, terms: zeros(most + R::BATCH), batches: zeros(most.div_ceil(R::BATCH)), len: 0 }
    }

    /// Begins a list of `len` sums, and gives the registers to fill.
    #[inline(always)]
    pub fn terms(&mut self, len: usize) -> &mut [R] {
        self.len = len;
        &mut self.terms[..len]
    }

    /// Works out the sums, and finds the least.
    #[inline(always)]
    pub fn add_up(&mut self) -> Least {
        let batches = &mut self.batches[..self.len.div_ceil(R::BATCH)];
        let (most, step) =
            (R::splat(self.cpu, Lane::MAX), R::splat(self.cpu, Lane::wrap(R::BATCH as Time)));
        let mut places = R::load(self.cpu, (0..R::LANES).map(|lane| (lane % R::BATCH) as Time));
        let len = R::splat(self.cpu, Lane::wrap(self.len as Time));
        let (mut lows, mut firsts) = (most, places);
        for (batch, terms) in batches.iter_mut().zip(self.terms.chunks_exact(R::BATCH)) {
            *batch = places.if_less(len, R::sums(terms), most);
            firsts = batch.if_less(lows, places, firsts);
            (lows, places) = (lows.min(*batch), places.add(step));
        }
        let least = lows.least(R::BATCH);
        let at: Time = least.if_less(lows, most, firsts).least(R::BATCH).lanes()[0].into();
        Least { at: at as usize, value: least.lanes()[0].into() }
    }

    #[inline(always)]
    pub fn get(&self, at: usize) -> Time {
        self.batches[at / R::BATCH].lanes()[at % R::BATCH].into()
    }

    /// One bit for each of 64 places from the `first` on: set where the sum is less than `value`,
    /// or equal and before the place `tie`.
    #[inline(always)]
    pub fn below(&self, first: usize, value: Time, tie: usize) -> u64 {
        let (value, end) = (R::splat(self.cpu, Lane::wrap(value)), self.len.min(first + 64));
        let (mut less, mut more) = (0, 0);
        for &batch in self.batches[first / R::BATCH..end.div_ceil(R::BATCH)].iter().rev() {
            less = less << R::BATCH | batch.less(value) & Self::ALL;
            more = more << R::BATCH | value.less(batch) & Self::ALL;
        }
        let before = |place: usize| !u64::MAX.unbounded_shl(place.saturating_sub(first) as u32);
        (less | !more & before(tie)) & before(end)
    }
}
