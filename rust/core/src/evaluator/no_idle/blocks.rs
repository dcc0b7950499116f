//! An order kept as about √n blocks, so that a change touches only one of them.

use crate::model::Job;

/// Slots are worked on so many at a time, so that no branch depends on a job's place.
const RUN: usize = 8;
/// A shorter order is one block: bounds would cost more than they save.
const SHORT: usize = 56;

pub(super) struct Blocks {
    /// Each block owns twice its `room`, so that it can be shifted whole from any position.
    /// It fills the first slots, and the others hold `nobody`.
    slots: Vec<Job>,
    room: usize,
    nobody: Job,
    lengths: Vec<usize>,
    block_of: Vec<u32>,
}

impl Blocks {
    pub fn new(jobs: usize) -> Self {
        let mut blocks = Self {
            slots: Vec::with_capacity(2 * Self::most_blocks(jobs) * Self::room(jobs)),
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
            let graded = share.min(4 + dealt).min(4 + rest.len() / 2);
            let length = if short { rest.len() } else { graded.min(rest.len()) };
            let jobs = rest.split_off(..length).expect("so many are left");
            self.slots.extend_from_slice(jobs);
            self.slots.resize(2 * (block + 1) * self.room, self.nobody);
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
        &self.slots[2 * block * self.room..][..=self.lengths[block]]
    }

    #[inline(always)]
    pub fn is_full(&self, block: usize) -> bool {
        self.lengths[block] == self.room
    }

    pub fn copy_order(&self, order: &mut Vec<Job>) {
        order.clear();
        for (slots, &length) in self.slots.chunks(2 * self.room).zip(&self.lengths) {
            order.extend_from_slice(&slots[..length]);
        }
    }

    /// Puts `job` at position `at` of a block that is not full.
    #[inline(always)]
    pub fn insert(&mut self, block: usize, at: usize, job: Job) {
        let slots = self.runs(block, at);
        for end in (0..slots.len() / RUN).rev().map(|run| (run + 1) * RUN) {
            slots.copy_within(end - RUN..end, end - RUN + 1);
        }
        slots[0] = job;
        self.lengths[block] += 1;
        self.block_of[job as usize] = block as u32;
    }

    /// Takes `job` out, and tells from which block.
    #[inline(always)]
    pub fn remove(&mut self, job: Job) -> usize {
        let block = self.block_of[job as usize] as usize;
        let (mut places, mut found) = (std::array::from_fn(|slot| slot as u32), [0; RUN]);
        for run in self.runs(block, 0).as_chunks::<RUN>().0 {
            for slot in 0..RUN {
                found[slot] |= if run[slot] == job { places[slot] } else { 0 };
            }
            places = <[_; RUN]>::map(places, |place| place + RUN as u32);
        }
        let slots = self.runs(block, found.into_iter().fold(0, |a, b| a | b) as usize);
        assert!(slots[0] == job, "the job is in the order");
        for end in (0..slots.len() / RUN).map(|run| (run + 1) * RUN) {
            slots.copy_within(end - RUN + 1..end + 1, end - RUN);
        }
        self.lengths[block] -= 1;
        block
    }

    /// From position `at` on, as many whole runs as would hold the block, and one slot more.
    #[inline(always)]
    fn runs(&mut self, block: usize, at: usize) -> &mut [Job] {
        let slots = self.lengths[block].next_multiple_of(RUN);
        &mut self.slots[2 * block * self.room + at..][..=slots]
    }
}
