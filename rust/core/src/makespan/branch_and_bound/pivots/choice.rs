//! Which group a node splits: the one whose largest job would raise the bound most if it stood in
//! the middle of its group. That rise is the group's *pressure*.

use fearless_simd::i64x8;
use fearless_simd::prelude::*;

use super::Pivots;
use super::paths::{backward, forward};
use crate::makespan::branch_and_bound::blocks::BLOCK;
use crate::model::Time;

impl<S: Simd> Pivots<S> {
    /// On a line with chains, it also fills in that group's surroundings.
    #[inline(always)]
    pub(super) fn choose(&mut self) -> usize {
        if self.tables.paths.chains.is_empty() {
            return self.choose_by_pairs();
        }
        self.trace_heads();
        let chosen = self.choose_by_paths();
        self.note_room(chosen);
        chosen
    }

    /// The peaks that the largest job of a group would have in the middle of it.
    #[inline(always)]
    fn middling(&self, group: usize, column: usize) -> i64x8<S> {
        let (cpu, tables, jobs) = (self.cpu, &*self.tables, self.groups[group].jobs);
        self.offsets.get(cpu, group, column)
            + (tables.drift(cpu, jobs & (jobs - 1), column) >> 1)
            + tables.leads.get(cpu, jobs.trailing_zeros() as usize, column)
    }

    /// The part of a group's pressure that is in the pairs.
    #[inline(always)]
    fn pressure(&self, group: usize) -> Time {
        let mut sum = i64x8::splat(self.cpu, 0);
        for column in (0..self.tables.pairs).step_by(BLOCK) {
            let peaks = self.peaks.get(self.cpu, self.path.len() - 1, column);
            sum += (self.middling(group, column) - peaks).max(0);
        }
        sum.reduce_sum()
    }

    #[inline(always)]
    fn choose_by_pairs(&self) -> usize {
        let (mut chosen, mut most) = (0, -1);
        for group in 0..self.groups.len() {
            let pressure = if self.groups[group].jobs == 0 { -1 } else { self.pressure(group) };
            if pressure > most {
                (chosen, most) = (group, pressure);
            }
        }
        chosen
    }

    /// Finds the paths to each group, and each chain's longest.
    #[inline(always)]
    fn trace_heads(&mut self) {
        let (depth, paths) = (self.path.len() - 1, &self.tables.paths);
        let heads = &mut self.heads;
        heads.copy_from_slice(&paths.heads);
        for &group in &self.sequence {
            if group > 0 {
                forward(heads, &paths.links, self.chain_peaks.at_pivot.row(group));
            }
            if self.groups[group].jobs != 0 {
                self.group_heads.row_mut(group).copy_from_slice(heads);
                forward(heads, &paths.in_group, self.chain_peaks.within(self.groups[group]));
            }
        }
        // `note_room` turns these into the slacks, once the group is chosen.
        let longest = self.surroundings.slacks.row_mut(depth);
        for (stops, growth) in paths.chains.iter().zip(paths.growths(heads, &paths.tails)) {
            longest[stops.clone()].fill(growth);
        }
    }

    /// Goes through the groups from the last, and keeps the paths from the chosen one.
    #[inline(always)]
    fn choose_by_paths(&mut self) -> usize {
        let (depth, paths) = (self.path.len() - 1, &self.tables.paths);
        self.tails.copy_from_slice(&paths.tails);
        let (mut chosen, mut most) = (0, -1);
        for at in (0..self.sequence.len()).rev() {
            let group = self.sequence[at];
            if self.groups[group].jobs != 0 {
                let mut pressure = self.pressure(group);
                let first = self.tables.pairs.next_multiple_of(BLOCK);
                for column in (first..self.tables.links).step_by(BLOCK) {
                    let peaks = self.middling(group, column);
                    peaks.store_slice(&mut self.by_column[column..][..BLOCK]);
                }
                let (heads, tails) = (&mut self.heads, &mut self.tails);
                heads.copy_from_slice(self.group_heads.row(group));
                forward(heads, &paths.links, &self.by_column);
                let longest = self.surroundings.slacks.row(depth);
                for (stops, growth) in paths.chains.iter().zip(paths.growths(heads, tails)) {
                    pressure += (growth - longest[stops.start]).max(0);
                }
                let size = |group: usize| self.groups[group].jobs.trailing_zeros();
                if pressure > most || pressure == most && size(group) < size(chosen) {
                    (chosen, most) = (group, pressure);
                    self.surroundings.tails.row_mut(depth).copy_from_slice(tails);
                }
                backward(tails, &paths.in_group, self.chain_peaks.within(self.groups[group]));
            }
            backward(&mut self.tails, &paths.links, self.chain_peaks.at_pivot.row(group));
        }
        chosen
    }

    #[inline(always)]
    fn note_room(&mut self, group: usize) {
        let (depth, heads) = (self.path.len() - 1, self.group_heads.row(group));
        let around = &mut self.surroundings;
        around.heads.row_mut(depth).copy_from_slice(heads);
        for (stop, head) in heads.iter().enumerate() {
            around.slacks.row_mut(depth)[stop] -= head + around.tails.row(depth)[stop];
        }
        for link in &self.tables.paths.links {
            self.peaks.row_mut(depth)[link.column] = heads[link.to] - heads[link.from];
        }
    }
}
