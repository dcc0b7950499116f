//! An order kept as about √n blocks, so that a change touches only one of them.

use crate::Job;

/// Slots are worked on so many at a time, so that no branch depends on a job's place.
const RUN: usize = 8;
/// A shorter order is one block: bounds would cost more than they save.
const SHORT: usize = 72;

pub(super) struct Blocks {
    /// Each block owns `room` slots, and fills the first of them. The others hold `nobody`.
    slots: Vec<Job>,
    room: usize,
    nobody: Job,
    lengths: Vec<usize>,
    block_of: Vec<u32>,
}

impl Blocks {
    pub fn new(jobs: usize) -> Self {
        let mut blocks = Self {
            slots: Vec::with_capacity(Self::most_blocks(jobs) * Self::room(jobs)),
            room: 0,
            nobody: jobs as Job,
            lengths: Vec::with_capacity(Self::most_blocks(jobs)),
            block_of: vec![0; jobs],
        };
        blocks.deal(&[]);
        blocks
    }

    /// A scan costs a step for each block, and one for each job of the blocks that it opens.
    fn share(jobs: usize) -> usize {
        jobs.isqrt().max(RUN)
    }

    fn room(jobs: usize) -> usize {
        (2 * Self::share(jobs)).next_multiple_of(RUN)
    }

    pub fn most_room(jobs: usize) -> usize {
        Self::room(jobs).max(SHORT)
    }

    pub fn most_blocks(jobs: usize) -> usize {
        // The short blocks at each end double in length with every one.
        Self::share(jobs) + 2 * Self::share(jobs).ilog2() as usize + 4
    }

    /// Spreads `order` out, and leaves room in every block. The blocks shrink towards the ends,
    /// where the peaks are and the bounds rule out least.
    pub fn deal(&mut self, order: &[Job]) {
        let (share, short) = (Self::share(order.len()), order.len() < SHORT);
        self.room = if short { SHORT } else { Self::room(order.len()) };
        self.lengths.clear();
        self.slots.clear();
        let mut rest = order;
        while !rest.is_empty() || self.lengths.is_empty() {
            let (block, dealt) = (self.count(), order.len() - rest.len());
            let graded = share.min(6 + dealt).min(6 + rest.len() / 2);
            let length = if short { rest.len() } else { graded.min(rest.len()) };
            let jobs = rest.split_off(..length).expect("so many are left");
            self.slots.extend_from_slice(jobs);
            self.slots.resize((block + 1) * self.room, self.nobody);
            self.lengths.push(length);
            for &job in jobs {
                self.block_of[job as usize] = block as u32;
            }
        }
    }

    #[inline(always)]
    pub fn count(&self) -> usize {
        self.lengths.len()
    }

    /// The jobs of `block` and one empty slot: one for each position in it.
    #[inline(always)]
    pub fn slots(&self, block: usize) -> &[Job] {
        &self.slots[block * self.room..][..=self.lengths[block]]
    }

    #[inline(always)]
    pub fn is_full(&self, block: usize) -> bool {
        self.lengths[block] == self.room
    }

    pub fn copy_order(&self, order: &mut Vec<Job>) {
        order.clear();
        for (slots, &length) in self.slots.chunks(self.room).zip(&self.lengths) {
            order.extend_from_slice(&slots[..length]);
        }
    }

    #[inline(always)]
    fn runs(&mut self, block: usize) -> &mut [[Job; RUN]] {
        let runs = self.lengths[block] / RUN + 1;
        self.slots[block * self.room..][..runs * RUN].as_chunks_mut().0
    }

    /// Puts `job` at position `at` of a block that is not full.
    #[inline(always)]
    pub fn insert(&mut self, block: usize, at: usize, job: Job) {
        let (mut before, mut at) = ([job; RUN], at as i32);
        for run in self.runs(block) {
            let old = *run;
            let [a, b, c, d, e, f, g, _] = old;
            let moved = [before[RUN - 1], a, b, c, d, e, f, g];
            for slot in 0..RUN {
                let kept = if (slot as i32) < at { old[slot] } else { moved[slot] };
                run[slot] = if slot as i32 == at { job } else { kept };
            }
            (before, at) = (old, at - RUN as i32);
        }
        self.lengths[block] += 1;
        self.block_of[job as usize] = block as u32;
    }

    /// Takes `job` out, and tells from which block.
    #[inline(always)]
    pub fn remove(&mut self, job: Job) -> usize {
        let block = self.block_of[job as usize] as usize;
        let (mut after, runs) = ([self.nobody; RUN], self.runs(block));
        let mut at = -1;
        for (index, run) in runs.iter().enumerate() {
            let mut found = 0_u8;
            for slot in 0..RUN {
                found |= u8::from(run[slot] == job) << slot;
            }
            at = std::hint::select_unpredictable(
                found == 0,
                at,
                (index * RUN) as i32 + found.trailing_zeros() as i32,
            );
        }
        assert!(at >= 0, "the job is in the order");
        for (index, run) in runs.iter_mut().enumerate().rev() {
            let (old, at) = (*run, at - (index * RUN) as i32);
            let [_, b, c, d, e, f, g, h] = old;
            let moved = [b, c, d, e, f, g, h, after[0]];
            for slot in 0..RUN {
                run[slot] = if (slot as i32) < at { old[slot] } else { moved[slot] };
            }
            after = old;
        }
        self.lengths[block] -= 1;
        block
    }
}
