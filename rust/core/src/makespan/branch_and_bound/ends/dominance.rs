//! The nodes that this round has searched to the end.
//!
//! A new node with the same waiting jobs as a stored one can lead to no better order if
//!
//! the stored bound ≤ the new bound − `Line::advantage`(the new state, the stored state).

use super::waiting::Waiting;
use crate::makespan::branch_and_bound::line::Line;
use crate::makespan::branch_and_bound::state::{StateRef, States};
use crate::model::Time;

const MOST_BYTES: usize = 16 << 20;
/// The slots of a bucket, and so the most entries for one set of jobs.
const WAYS: usize = 8;

#[derive(Clone, Copy, Default)]
struct Slot {
    /// Some bits of the hash of the entry's jobs. Zero only in an empty slot.
    tag: u32,
    entry: u32,
}

#[derive(Clone)]
pub(super) struct DominanceTable {
    buckets: Vec<[Slot; WAYS]>,
    /// By entry: the words of its waiting jobs, its state and its bound.
    jobs: Vec<u64>,
    states: States,
    bounds: Vec<Time>,
    /// The entries stored in this round. Once there is no room for more, the oldest give way.
    stored: usize,
}

impl DominanceTable {
    pub fn new(line: &Line) -> Self {
        Self { buckets: vec![], jobs: vec![], states: line.root.clone(), bounds: vec![], stored: 0 }
    }

    pub fn clear(&mut self) {
        self.buckets.fill(Default::default());
        self.stored = 0;
    }

    #[inline(always)]
    fn bucket_and_tag(&self, waiting: &Waiting) -> (usize, u32) {
        (waiting.hash as usize & (self.buckets.len() - 1), (waiting.hash >> 32) as u32 | 1)
    }

    #[inline(always)]
    pub fn dominates(&self, line: &Line, waiting: &Waiting, state: StateRef, bound: Time) -> bool {
        if self.stored == 0 {
            return false;
        }
        let ((bucket, tag), words) = (self.bucket_and_tag(waiting), waiting.jobs.len());
        for slot in &self.buckets[bucket] {
            let entry = slot.entry as usize;
            if slot.tag == tag
                && self.bounds[entry] <= bound
                && self.bounds[entry] <= bound - line.advantage(state, self.states.get(entry))
                && self.jobs[entry * words..][..words] == waiting.jobs
            {
                return true;
            }
        }
        false
    }

    /// Stores the node whose state is the one at `depth` of `path`.
    pub fn store(&mut self, waiting: &Waiting, path: &States, depth: usize, bound: Time) {
        // Beside its jobs and its state, an entry takes a bound and up to four slots.
        let words = waiting.jobs.len();
        let most = (MOST_BYTES / (8 * (words + path.width() + 5))).max(1);
        let wanted = (2 * self.stored.min(most) / WAYS).max(64);
        if wanted > self.buckets.len() {
            // It starts small, so that a short search never pays for a large table. Entries that
            // are then in the wrong bucket are merely not found.
            let count = (8 * self.buckets.len()).max(64).min((2 * most / WAYS).next_power_of_two());
            self.buckets.resize(count.max(64), Default::default());
        }
        let entry = self.stored % most;
        self.stored += 1;
        if entry == self.bounds.len() {
            self.jobs.resize((entry + 1) * words, 0);
            self.states.grow_to(entry + 1);
            self.bounds.push(0);
        }
        self.jobs[entry * words..][..words].copy_from_slice(&waiting.jobs);
        self.states.set(entry, path, depth);
        self.bounds[entry] = bound;

        let (bucket, tag) = self.bucket_and_tag(waiting);
        self.buckets[bucket].rotate_right(1);
        self.buckets[bucket][0] = Slot { tag, entry: entry as u32 };
    }
}
