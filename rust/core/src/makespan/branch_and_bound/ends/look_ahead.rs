//! The look-ahead bound.
//!
//! Every order begins with some jobs, and ends with some. So each end is searched alone, a few jobs
//! deep, for the least growth that any choice of those jobs causes in the pairs that it owns. No
//! pair belongs to both ends, and jobs at the other end never lessen a pair's growth, so
//!
//! makespan ≥ the root's bound + the front's least growth + the back's least growth.

use std::ops::Range;

use fearless_simd::prelude::*;

use super::sieve::{CHUNK, Candidate, Sieve};
use super::tables::Tables;
use super::waiting::Waiting;
use crate::collections::Bits;
use crate::makespan::branch_and_bound::state::States;
use crate::model::Time;
use crate::run::Budget;

const DEPTH: usize = 8;
/// The most chunks to sift for one end.
const MOST_WORK: usize = 200_000;

/// The growth that every order causes in the pairs of `end`.
pub(super) fn least_growth<S: Simd>(
    cpu: S,
    tables: &Tables,
    end: usize,
    budget: &mut Budget,
) -> Time {
    let line = &tables.line;
    let mut search = LookAhead {
        cpu,
        tables,
        end,
        sieve: Sieve::new(line),
        waiting: Waiting::all(&line.classes),
        states: line.root.clone(),
        children: Vec::with_capacity(DEPTH * CHUNK),
        least: 0,
        work: 0,
    };
    search.states.grow_to(DEPTH + 1);
    // More jobs never cause less growth, so the deepest search that was finished gives the bound.
    let mut ahead = 0;
    for depth in 1..=DEPTH.min(line.classes.jobs.len()) {
        search.least = Time::MAX;
        if search.descend(0..depth, 0, ahead, budget).is_none() {
            break;
        }
        ahead = search.least;
    }
    ahead
}

struct LookAhead<'a, S> {
    cpu: S,
    tables: &'a Tables,
    end: usize,
    sieve: Sieve,
    waiting: Waiting,
    states: States,
    /// Those of each node of the path, scored by their coarse growth.
    children: Vec<Candidate>,
    /// The least growth found so far at the full depth.
    least: Time,
    work: usize,
}

impl<S: Simd> LookAhead<'_, S> {
    /// Tries jobs at the `places` that are left, after a `growth` so far. It stops early if it
    /// finds `floor`, below which no growth can be, and gives nothing if it runs out of work or
    /// time.
    fn descend(
        &mut self,
        places: Range<usize>,
        growth: Time,
        floor: Time,
        budget: &mut Budget,
    ) -> Option<()> {
        let (cpu, line, end) = (self.cpu, &self.tables.line, self.end);
        if places.is_empty() {
            self.least = growth;
            return Some(());
        }
        self.work += self.waiting.classes.len();
        (self.work < MOST_WORK && budget.allows_step()).then_some(())?;
        let first = self.children.len();
        cpu.vectorize(
            #[inline(always)]
            || self.list(places.start, growth),
        );
        for at in first..self.children.len() {
            if self.least <= floor.max(growth) {
                break;
            }
            // The best child mostly ends the loop, so the others are sorted only if it does not.
            if at == first {
                self.children[at..].select_nth_unstable(0);
            } else if at == first + 1 {
                self.children[at..].sort_unstable();
            }
            let (coarse, class) = (self.children[at].score(), self.children[at].class());
            if coarse > self.tables.coarse.down(self.least - 1 - growth) {
                break;
            }
            let times = line.classes.times(class);
            let (state, mut next) = self.states.with_next(places.start);
            let more = cpu.vectorize(
                #[inline(always)]
                || line.place(cpu, end, times, state, &mut next).owned[end],
            );
            if growth + more < self.least {
                self.waiting.take(&line.classes, class);
                self.descend(places.start + 1..places.end, growth + more, floor, budget)?;
                self.waiting.put_back(&line.classes, class);
            }
        }
        self.children.truncate(first);
        Some(())
    }

    #[inline(always)]
    fn list(&mut self, depth: usize, growth: Time) {
        let Tables { line, coarse, .. } = self.tables;
        self.sieve.aim(self.cpu, coarse, self.states.get(depth), self.end);
        for (chunk, waiting) in self.waiting.classes.iter().enumerate() {
            let more = self.sieve.in_pairs(self.cpu, line, coarse, chunk, self.end);
            let column = more.column();
            for lane in Bits(waiting & more.at_most(coarse.down(self.least - 1 - growth))) {
                self.children.push(Candidate::new(column.0[lane], chunk * CHUNK + lane));
            }
        }
    }
}
