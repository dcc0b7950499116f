//! Nodes that this round has dealt with. Another with the same waiting jobs and no better state
//! can lead to no better order.

use super::waiting::Waiting;
use crate::makespan::branch_and_bound::line::Line;
use crate::model::Time;

const MOST_BYTES: usize = 16 << 20;
/// The entries that a set of jobs may use.
const WAYS: usize = 8;

#[derive(Clone, Default)]
pub(super) struct Memory {
    /// For each bucket, some bits of each entry's hash, and where the entry is.
    buckets: Vec<[(u32, u32); WAYS]>,
    /// Entry by entry: the waiting jobs, and the state followed by the bound.
    jobs: Vec<u64>,
    states: Vec<Time>,
    /// The entries stored in this round. Once there is no room for more, the oldest give way.
    stored: usize,
}

impl Memory {
    pub fn clear(&mut self) {
        self.buckets.fill([(0, 0); WAYS]);
        self.stored = 0;
    }

    #[inline(always)]
    fn place_of(&self, waiting: &Waiting) -> (usize, u32) {
        (waiting.hash as usize & (self.buckets.len() - 1), (waiting.hash >> 32) as u32 | 1)
    }

    #[inline(always)]
    pub fn has_better(&self, line: &Line, waiting: &Waiting, state: &[Time], bound: Time) -> bool {
        if self.stored == 0 {
            return false;
        }
        let (bucket, tag) = self.place_of(waiting);
        let (words, numbers) = (waiting.jobs.len(), state.len() + 1);
        for &(other_tag, entry) in &self.buckets[bucket] {
            if other_tag == tag {
                let other = &self.states[entry as usize * numbers..][..numbers];
                if bound >= other[state.len()]
                    && bound - line.advantage(state, other) >= other[state.len()]
                    && self.jobs[entry as usize * words..][..words] == waiting.jobs
                {
                    return true;
                }
            }
        }
        false
    }

    pub fn store(&mut self, waiting: &Waiting, state: &[Time], bound: Time) {
        let (words, numbers) = (waiting.jobs.len(), state.len() + 1);
        let most = (MOST_BYTES / (8 * (words + numbers + 4))).max(1);
        let wanted = (2 * self.stored.min(most) / WAYS).max(64);
        if wanted > self.buckets.len() {
            // Short proofs never pay for a large table.
            let count = (8 * self.buckets.len()).max(64).min((2 * most / WAYS).next_power_of_two());
            self.buckets.resize(count.max(64), [(0, 0); WAYS]);
        }
        let entry = self.stored % most;
        self.stored += 1;
        self.jobs.resize(self.jobs.len().max((entry + 1) * words), 0);
        self.states.resize(self.states.len().max((entry + 1) * numbers), 0);
        self.jobs[entry * words..][..words].copy_from_slice(&waiting.jobs);
        self.states[entry * numbers..][..state.len()].copy_from_slice(state);
        self.states[entry * numbers + state.len()] = bound;

        let (bucket, tag) = self.place_of(waiting);
        self.buckets[bucket].rotate_right(1);
        self.buckets[bucket][0] = (tag, entry as u32);
    }
}
