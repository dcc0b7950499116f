//! Finds the sets of jobs that may precede a pivot, with one set in each 16-bit lane.
//!
//! A set is ruled out if the pivot's own peaks, with that set before it, raise the bound above the
//! threshold. Peaks are rounded down and slacks up, so no growth is overstated: at any scale the
//! sieve lets too many sets through, never too few.

use fearless_simd::i16x32;
use fearless_simd::prelude::*;

use super::tables::{Set, Tables};
use crate::collections::Bits;
use crate::makespan::branch_and_bound::blocks::BLOCK;
use crate::model::Time;

/// The sets of so many jobs fill the lanes of a vector, and those of so many more a batch.
const IN_LANES: usize = 5;
pub(super) const IN_BATCH: usize = IN_LANES + 6;
/// The unit of the drifts is chosen so that no sum of them reaches this.
const COARSE: i16 = 1 << 13;

#[derive(Clone)]
pub(super) struct Sieve<S: Simd> {
    /// Each job's drifts in units of 2^`shift` ticks, rounded down.
    drifts: Vec<i16>,
    shift: u32,
    /// For each link, the *excess* of the pivot's peak over what it may have at no cost, in two
    /// parts: the drift of each lane's set, and the rest, which all lanes share.
    in_lanes: Vec<i16x32<S>>,
    shared: Vec<i16>,
    slacks: Vec<i16>,
}

impl<S: Simd> Sieve<S> {
    pub fn new(cpu: S, tables: &Tables) -> Self {
        let (exact, width) = (&tables.drifts, tables.links.next_multiple_of(BLOCK));
        let rows = (0..tables.jobs.len()).map(|job| &exact.row(job)[..width]);
        let steepness = |link: usize| rows.clone().map(|row| row[link].abs()).sum();
        let steepest: Time = (0..width).map(steepness).max().unwrap_or(0);
        let shift = (steepest / Time::from(COARSE)).checked_ilog2().map_or(0, |bit| bit + 1);
        Self {
            drifts: rows.flatten().map(|drift| (drift >> shift) as i16).collect(),
            shift,
            in_lanes: vec![i16x32::splat(cpu, 0); tables.links],
            shared: vec![0; width],
            slacks: vec![0; tables.paths.heads.len()],
        }
    }

    /// Takes each link's excess for the empty set, and each stop's slack.
    #[inline(always)]
    pub fn aim(&mut self, excesses: &[Time], slacks: &[Time]) {
        let most = 2 * Time::from(COARSE);
        for (coarse, excess) in self.shared.iter_mut().zip(excesses) {
            *coarse = (excess >> self.shift).clamp(-most, most) as i16;
        }
        for (coarse, slack) in self.slacks.iter_mut().zip(slacks) {
            *coarse = (-(-slack >> self.shift)).min(most) as i16;
        }
    }

    /// Calls `keep` with each set of `jobs` that may cause no more than `spare` growth. Gives
    /// the number of vectors that this took.
    #[inline(always)]
    pub fn sift(
        &mut self,
        cpu: S,
        tables: &Tables,
        jobs: &[usize],
        spare: Time,
        mut keep: impl FnMut(Set),
    ) -> u32 {
        let (in_lanes, in_turn) = jobs.split_at(jobs.len().min(IN_LANES));
        let width = self.shared.len();
        self.in_lanes.fill(i16x32::splat(cpu, 0));
        for (&job, holds) in in_lanes.iter().zip(&LANES_WITH) {
            let holds = i16x32::from_slice(cpu, holds);
            for (sums, &drift) in self.in_lanes.iter_mut().zip(&self.drifts[job * width..]) {
                *sums += holds & drift;
            }
        }
        let spare = (spare >> self.shift).min(i16::MAX.into()) as i16;
        let (lanes, mut set) = (u64::MAX >> (64 - (1 << in_lanes.len())), 0);
        // Gray's code changes one job from each set to the next.
        for turn in 1..=1_u32 << in_turn.len() {
            for lane in Bits(lanes & self.growth(cpu, tables).simd_le(spare).to_bitmask()) {
                keep(set | chosen(in_lanes, lane));
            }
            let Some(&job) = in_turn.get(turn.trailing_zeros() as usize) else { break };
            set ^= 1 << job;
            let sign = if set >> job & 1 == 1 { 1 } else { -1 };
            let drifts = self.drifts[job * width..].as_chunks::<BLOCK>().0;
            for (shared, drifts) in self.shared.as_chunks_mut::<BLOCK>().0.iter_mut().zip(drifts) {
                for lane in 0..BLOCK {
                    shared[lane] += sign * drifts[lane];
                }
            }
        }
        1 << in_turn.len()
    }

    #[inline(always)]
    fn growth(&self, cpu: S, tables: &Tables) -> i16x32<S> {
        let zero = i16x32::splat(cpu, 0);
        let mut growth = zero;
        for (&sums, &shared) in self.in_lanes[..tables.pairs].iter().zip(&self.shared) {
            growth = growth.saturating_add((sums + shared).max(0));
        }
        let mut link = tables.pairs.next_multiple_of(BLOCK);
        for stops in &tables.paths.chains {
            let (mut idle, mut most) = (zero, zero);
            for &slack in &self.slacks[stops.start + 1..stops.end] {
                // `aim` may have raised a very negative excess to −2 · COARSE. With the idle time
                // capped, that still brings it down to 0, as the true excess would.
                idle = (idle + self.in_lanes[link] + self.shared[link]).max(0).min(COARSE);
                (most, link) = (most.max(idle - slack), link + 1);
            }
            growth = growth.saturating_add(most);
        }
        growth
    }
}

/// For each of the jobs in the lanes, all bits set in the lanes whose set holds it.
const LANES_WITH: [[i16; 32]; IN_LANES] = {
    let (mut table, mut at) = ([[0; 32]; IN_LANES], 0);
    while at < 32 * IN_LANES {
        table[at / 32][at % 32] = -(((at % 32) >> (at / 32) & 1) as i16);
        at += 1;
    }
    table
};

/// The set of those `jobs` whose bit is set in `number`.
#[inline(always)]
pub(super) fn chosen(jobs: &[usize], number: usize) -> Set {
    let mut set = 0;
    for (bit, job) in jobs.iter().enumerate() {
        set |= (number as Set >> bit & 1) << job;
    }
    set
}
