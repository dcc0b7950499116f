//! The jobs that are not placed yet.

use super::sieve::CHUNK;
use crate::collections::scramble;
use crate::makespan::branch_and_bound::symmetry::Kinds;

#[derive(Clone)]
pub(super) struct Waiting {
    /// For each chunk, a bit for each kind of which a job waits.
    pub kinds: Vec<u64>,
    /// A bit for each waiting job, by its place among the kinds.
    pub jobs: Vec<u64>,
    /// Nearly unique to the set. It tells where to look, never what was found.
    pub hash: u64,
    counts: Vec<u32>,
}

impl Waiting {
    pub fn all(kinds: &Kinds) -> Self {
        let mut waiting = Self {
            kinds: vec![0; kinds.count().div_ceil(CHUNK)],
            jobs: vec![0; kinds.jobs.len().div_ceil(64)],
            hash: 0,
            counts: vec![0; kinds.count()],
        };
        for (kind, ends) in kinds.starts.windows(2).enumerate() {
            (ends[0]..ends[1]).for_each(|_| waiting.put_back(kinds, kind));
        }
        waiting
    }

    /// Takes a job of this kind, and gives its place among the kinds.
    #[inline(always)]
    pub fn take(&mut self, kinds: &Kinds, kind: usize) -> u32 {
        self.counts[kind] -= 1;
        self.flip(kinds, kind)
    }

    #[inline(always)]
    pub fn put_back(&mut self, kinds: &Kinds, kind: usize) {
        self.flip(kinds, kind);
        self.counts[kind] += 1;
    }

    #[inline(always)]
    fn flip(&mut self, kinds: &Kinds, kind: usize) -> u32 {
        let place = kinds.starts[kind] + self.counts[kind];
        self.kinds[kind / CHUNK] ^= u64::from(self.counts[kind] == 0) << (kind % CHUNK);
        self.jobs[place as usize / 64] ^= 1 << (place % 64);
        self.hash ^= scramble(place as usize);
        place
    }
}
