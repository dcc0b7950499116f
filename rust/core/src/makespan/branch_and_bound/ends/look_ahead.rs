//! Growth that is owed. Each end is solved alone, some jobs deep, for the pairs that it owns.
//! The two sets of pairs are disjoint, so the two growths add up.

use fearless_simd::prelude::*;

use super::sieve::{CHUNK, Sieve};
use super::tables::Tables;
use super::waiting::Waiting;
use crate::collections::Bits;
use crate::model::Time;
use crate::run::Budget;

const DEPTH: usize = 8;
/// The most chunks to sift for one end.
const MOST_WORK: usize = 200_000;

/// The growth that every order causes in the pairs of `end`.
pub(super) fn owed<S: Simd>(cpu: S, tables: &Tables, end: usize, budget: &mut Budget) -> Time {
    let line = &tables.line;
    let mut search = Search {
        cpu,
        tables,
        end,
        sieve: Sieve::new(line),
        waiting: Waiting::all(&line.kinds),
        children: vec![],
        least: 0,
        work: 0,
    };
    let mut states = line.root.repeat(DEPTH + 1);
    // Deeper is never less, so the last depth that was finished stands.
    let mut owed = 0;
    for depth in 1..=DEPTH.min(line.kinds.jobs.len()) {
        search.least = Time::MAX;
        let states = &mut states[..(depth + 1) * line.root.len()];
        if search.descend(states, 0, owed, budget).is_none() {
            break;
        }
        owed = search.least;
    }
    owed
}

struct Search<'a, S> {
    cpu: S,
    tables: &'a Tables,
    end: usize,
    sieve: Sieve,
    waiting: Waiting,
    children: Vec<(u16, u32)>,
    least: Time,
    work: usize,
}

impl<S: Simd> Search<'_, S> {
    /// Fills all but the first of `states`, for the least growth, which is `floor` or more.
    fn descend(
        &mut self,
        states: &mut [Time],
        growth: Time,
        floor: Time,
        budget: &mut Budget,
    ) -> Option<()> {
        let (cpu, line, end) = (self.cpu, &self.tables.line, self.end);
        let (state, deeper) = states.split_at_mut(line.root.len());
        if deeper.is_empty() {
            self.least = growth;
            return Some(());
        }
        self.work += self.waiting.kinds.len();
        (self.work < MOST_WORK && budget.allows_step()).then_some(())?;
        let first = self.children.len();
        cpu.vectorize(
            #[inline(always)]
            || self.list(state, growth),
        );
        self.children[first..].sort_unstable();
        for at in first..self.children.len() {
            let (coarse, kind) = self.children[at];
            if self.least <= floor.max(growth)
                || coarse > self.tables.coarse.down(self.least - 1 - growth)
            {
                break;
            }
            let (times, next) = (line.kinds.times(kind as usize), &mut deeper[..state.len()]);
            let more = cpu.vectorize(
                #[inline(always)]
                || line.place(cpu, end, times, state, next).owned[end],
            );
            if growth + more < self.least {
                self.waiting.take(&line.kinds, kind as usize);
                self.descend(deeper, growth + more, floor, budget)?;
                self.waiting.put_back(&line.kinds, kind as usize);
            }
        }
        self.children.truncate(first);
        Some(())
    }

    #[inline(always)]
    fn list(&mut self, state: &[Time], growth: Time) {
        let Tables { line, coarse, .. } = self.tables;
        self.sieve.aim(self.cpu, line, coarse, state, self.end);
        for (chunk, waiting) in self.waiting.kinds.iter().enumerate() {
            let more = self.sieve.in_pairs(self.cpu, line, coarse, chunk, self.end);
            let column = more.column();
            for lane in Bits(waiting & more.at_most(coarse.down(self.least - 1 - growth))) {
                self.children.push((column.0[lane], (chunk * CHUNK + lane) as u32));
            }
        }
    }
}
