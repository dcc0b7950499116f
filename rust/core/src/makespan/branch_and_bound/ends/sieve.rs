//! Finds the jobs that may come next at one end, with one job in each 16-bit lane.
//!
//! Times are rounded down, rooms are rounded up and sums saturate, so no growth is overstated:
//! at any scale the sieve lets too many jobs through, never too few. With usual times it is exact.

use fearless_simd::prelude::*;
use fearless_simd::{i64x8, u16x32};

use crate::collections::Bits;
use crate::makespan::branch_and_bound::blocks::{BLOCK, block};
use crate::makespan::branch_and_bound::line::Line;
use crate::makespan::branch_and_bound::state::{FRONT, StateRef};
use crate::model::Time;

/// So many classes of jobs, a *chunk*, are sifted at a time.
pub(super) const CHUNK: usize = 64;

/// One number for each class of a chunk.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(super) struct Column(pub [u16; CHUNK]);

/// The times in *coarse ticks* of 2^`shift` ticks each, so that they fit 16 bits.
pub(super) struct Coarse {
    shift: u32,
    /// For each chunk, its times on each machine.
    columns: Vec<Column>,
    /// Each machine's longest time, in ticks. A pair with that much room causes no growth.
    longest: Vec<Time>,
}

impl Coarse {
    pub fn new(line: &Line) -> Self {
        let (classes, machines) = (&line.classes, line.classes.machines);
        // The unit suits three quarters of the jobs. A few huge ones may saturate, which is safe,
        // and better than rounding all others down to nothing.
        let sample = classes.rows().step_by(classes.count().div_ceil(100));
        let mut peaks: Vec<_> = sample.filter_map(|times| times.iter().max()).collect();
        peaks.sort_unstable();
        let shift = (peaks[peaks.len() * 3 / 4] >> 12).checked_ilog2().map_or(0, |bit| bit + 1);

        let columns = vec![Column([0; CHUNK]); classes.count().div_ceil(CHUNK) * machines];
        let mut coarse = Self { shift, columns, longest: vec![0; machines + BLOCK] };
        for (class, times) in classes.rows().enumerate() {
            for (machine, &time) in times.iter().enumerate() {
                coarse.columns[class / CHUNK * machines + machine].0[class % CHUNK] =
                    coarse.down(time);
                coarse.longest[machine] = coarse.longest[machine].max(time);
            }
        }
        coarse
    }

    #[inline(always)]
    pub fn down(&self, time: Time) -> u16 {
        (time as u64 >> self.shift).min(u16::MAX.into()) as u16
    }

    #[inline(always)]
    pub fn up(&self, time: Time) -> u16 {
        self.down(time + ((1 << self.shift) - 1))
    }

    #[inline(always)]
    fn all_up<S: Simd>(&self, times: i64x8<S>) -> i64x8<S> {
        ((times + ((1 << self.shift) - 1)) >> self.shift).min(Time::from(u16::MAX))
    }
}

/// One end of one state, in coarse ticks.
#[derive(Clone)]
pub(super) struct Sieve {
    end: usize,
    rooms: Vec<Time>,
    lags: Vec<Time>,
    slacks: Vec<Time>,
    /// Bits by link: the pairs that each end owns, and those with so little room that a job may
    /// cause growth there.
    owned: Vec<[u64; 2]>,
    tight: Vec<u64>,
}

impl Sieve {
    pub fn new(line: &Line) -> Self {
        let mut owned = vec![[0; 2]; line.back_owns.len().div_ceil(64)];
        for &link in &line.pairs {
            owned[link / 64][usize::from(line.back_owns[link] != 0)] |= 1 << (link % 64);
        }
        let root = line.root.get(0);
        let [rooms, lags, slacks] =
            [root.rooms[FRONT], root.lags[FRONT], root.slacks].map(Vec::from);
        Self { end: 0, rooms, lags, slacks, tight: vec![0; owned.len()], owned }
    }

    /// Takes the numbers of `state` that matter at `end`, rounded up.
    #[inline(always)]
    pub fn aim<S: Simd>(&mut self, cpu: S, coarse: &Coarse, state: StateRef, end: usize) {
        self.end = end;
        let mut tight = 0;
        for link in (0..self.rooms.len()).step_by(BLOCK) {
            let room = block(cpu, state.rooms[end], link);
            coarse.all_up(room).store_slice(&mut self.rooms[link..][..BLOCK]);
            let short = room.simd_lt(block(cpu, &coarse.longest, link + end)).to_bitmask();
            tight = if link.is_multiple_of(64) { short } else { tight | short << (link % 64) };
            self.tight[link / 64] = tight;
        }
        for (exact, rounded) in
            [(state.lags[end], &mut self.lags), (state.slacks, &mut self.slacks)]
        {
            for at in (0..exact.len()).step_by(BLOCK) {
                coarse.all_up(block(cpu, exact, at)).store_slice(&mut rounded[at..][..BLOCK]);
            }
        }
    }

    /// The growth that each class of a chunk causes in the pairs of one `owner`.
    #[inline(always)]
    pub fn in_pairs<S: Simd>(
        &self,
        cpu: S,
        line: &Line,
        coarse: &Coarse,
        chunk: usize,
        owner: usize,
    ) -> Lanes<S> {
        let near = &coarse.columns[chunk * line.classes.machines + self.end..];
        let mut growth = Lanes::splat(cpu, 0);
        for (word, (tight, owned)) in self.tight.iter().zip(&self.owned).enumerate() {
            for bit in Bits(tight & owned[owner]) {
                let link = 64 * word + bit;
                growth = growth.plus(Lanes::load(cpu, &near[link]).less(self.rooms[link] as u16));
            }
        }
        growth
    }

    /// The same for the chains. It follows `Line::place`.
    #[inline(always)]
    pub fn in_chains<S: Simd>(
        &self,
        cpu: S,
        line: &Line,
        coarse: &Coarse,
        chunk: usize,
    ) -> Lanes<S> {
        let near = &coarse.columns[chunk * line.classes.machines + self.end..];
        let zero = Lanes::splat(cpu, 0);
        let mut growth = zero;
        for chain in &line.chains {
            let (mut idle, mut most) = (zero, zero);
            for step in 0..chain.links.len() {
                let (link, slack) = chain.nth(self.end, step);
                idle = idle.plus(Lanes::load(cpu, &near[link])).less(self.lags[link] as u16);
                most = most.max(idle.less(self.slacks[slack] as u16));
            }
            growth = growth.plus(most);
        }
        growth
    }
}

/// A column in registers. Its arithmetic saturates.
#[derive(Clone, Copy)]
pub(super) struct Lanes<S: Simd>(u16x32<S>, u16x32<S>);

impl<S: Simd> Lanes<S> {
    #[inline(always)]
    pub fn splat(cpu: S, number: u16) -> Self {
        Self(u16x32::splat(cpu, number), u16x32::splat(cpu, number))
    }

    #[inline(always)]
    fn load(cpu: S, column: &Column) -> Self {
        Self(u16x32::from_slice(cpu, &column.0[..32]), u16x32::from_slice(cpu, &column.0[32..]))
    }

    #[inline(always)]
    pub fn column(self) -> Column {
        let mut column = Column([0; CHUNK]);
        self.0.store_slice(&mut column.0[..32]);
        self.1.store_slice(&mut column.0[32..]);
        column
    }

    #[inline(always)]
    pub fn plus(self, other: Self) -> Self {
        Self(self.0.saturating_add(other.0), self.1.saturating_add(other.1))
    }

    #[inline(always)]
    pub fn less(self, number: u16) -> Self {
        Self(self.0.saturating_sub(number), self.1.saturating_sub(number))
    }

    #[inline(always)]
    fn max(self, other: Self) -> Self {
        Self(self.0.max(other.0), self.1.max(other.1))
    }

    /// A bit for each lane that holds `number` or less.
    #[inline(always)]
    pub fn at_most(self, number: u16) -> u64 {
        self.0.simd_le(number).to_bitmask() | self.1.simd_le(number).to_bitmask() << 32
    }
}

/// A class whose job may come next, with its score above it in one word, so that it sorts quickly.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Candidate(u64);

impl Candidate {
    #[inline(always)]
    pub fn new(score: u16, class: usize) -> Self {
        Self(u64::from(score) << 32 | class as u64)
    }

    #[inline(always)]
    pub fn score(self) -> u16 {
        (self.0 >> 32) as u16
    }

    #[inline(always)]
    pub fn class(self) -> usize {
        self.0 as u32 as usize
    }
}
