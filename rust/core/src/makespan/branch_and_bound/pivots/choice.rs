//! Which group a node splits: the one whose largest job presses hardest on the bound.

use fearless_simd::i64x8;
use fearless_simd::prelude::*;

use super::Pivots;
use super::paths::{backward, forward};
use crate::makespan::branch_and_bound::blocks::BLOCK;
use crate::model::Time;

impl<S: Simd> Pivots<S> {
    /// On a line with chains, it also notes how much room they leave that group.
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

    /// The growth that those would cause in the pairs.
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
        let heads = &mut self.by_stop[0];
        heads.copy_from_slice(&paths.heads);
        for &group in &self.sequence {
            if group > 0 {
                forward(heads, &paths.links, self.hops.row(3 * group + 1));
            }
            if self.groups[group].jobs != 0 {
                self.heads.row_mut(group).copy_from_slice(heads);
                forward(heads, &paths.in_group, self.hops.row(self.groups[group].row));
            }
        }
        let longest = self.stops.row_mut(3 * depth + 2);
        for (stops, growth) in paths.chains.iter().zip(paths.growths(heads, &paths.tails)) {
            longest[stops.clone()].fill(growth);
        }
    }

    /// Goes through the groups from the last, and keeps the paths from the chosen one.
    #[inline(always)]
    fn choose_by_paths(&mut self) -> usize {
        let (depth, paths) = (self.path.len() - 1, &self.tables.paths);
        self.by_stop[1].copy_from_slice(&paths.tails);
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
                let [heads, tails] = &mut self.by_stop;
                heads.copy_from_slice(self.heads.row(group));
                forward(heads, &paths.links, &self.by_column);
                for (stops, growth) in paths.chains.iter().zip(paths.growths(heads, tails)) {
                    pressure += (growth - self.stops.row(3 * depth + 2)[stops.start]).max(0);
                }
                let size = |group: usize| self.groups[group].jobs.trailing_zeros();
                if pressure > most || pressure == most && size(group) < size(chosen) {
                    (chosen, most) = (group, pressure);
                    self.stops.row_mut(3 * depth + 1).copy_from_slice(tails);
                }
                backward(tails, &paths.in_group, self.hops.row(self.groups[group].row));
            }
            backward(&mut self.by_stop[1], &paths.links, self.hops.row(3 * group + 1));
        }
        chosen
    }

    #[inline(always)]
    fn note_room(&mut self, group: usize) {
        let (depth, heads) = (self.path.len() - 1, self.heads.row(group));
        self.stops.row_mut(3 * depth).copy_from_slice(heads);
        for (stop, head) in heads.iter().enumerate() {
            self.stops.row_mut(3 * depth + 2)[stop] -= head + self.stops.row(3 * depth + 1)[stop];
        }
        for link in &self.tables.paths.links {
            self.peaks.row_mut(depth)[link.column] = heads[link.to] - heads[link.from];
        }
    }
}
