//! The evaluator for lines on which no machine may pause.
//!
//! Each block of the order is summed up as one piece. That gives a cheap bound on what a
//! job can cost anywhere inside it, and only the blocks that the bound cannot rule out are
//! opened: about two, however long the order. So an insertion takes about O(m√n).

use std::hint::select_unpredictable;
use std::mem::take;

use super::blocks::Blocks;
use super::pairs;
use super::strip::Strip;
use super::{Evaluator, Least};
use crate::vector::{InstructionSet, Kernel, Vector, enabled, with_vector};
use crate::{Job, Shop, Time};

/// So many blocks are compared with the best at a time.
const GROUP: usize = 16;

pub(super) fn build(shop: &Shop, set: InstructionSet) -> Box<dyn Evaluator> {
    with_vector(set, pairs::width(shop), shop.machines() - 1, Builder(shop))
}

struct Builder<'a>(&'a Shop);

impl Kernel for Builder<'_> {
    type Output = Box<dyn Evaluator>;
    const REGISTERS: usize = 4;

    fn build<V: Vector>(self, cpu: V::Cpu) -> Self::Output {
        let (shop, jobs) = (self.0, self.0.jobs());
        let further = (V::LANES..shop.machines() - 1).step_by(V::LANES);
        Box::new(NoIdle::<V> {
            cpu,
            strip: Strip::new(cpu, shop, 0),
            further: further.map(|first| Strip::new(cpu, shop, first)).collect(),
            carried: vec![0; Blocks::most_blocks(jobs).max(Blocks::most_room(jobs))],
            last_times: shop.rows().map(|times| times[times.len() - 1]).collect(),
            full_last_load: shop.loads()[shop.machines() - 1],
            last_load: 0,
            blocks: Blocks::new(jobs),
            bounds: vec![Time::MAX; Blocks::most_blocks(jobs) + GROUP],
            order: Vec::with_capacity(jobs),
        })
    }
}

struct NoIdle<V: Vector> {
    cpu: V::Cpu,
    /// Most lines fit one strip. Any further ones leave their sums in `carried` for it to take.
    strip: Strip<V>,
    further: Vec<Strip<V>>,
    carried: Vec<Time>,
    last_times: Vec<Time>,
    full_last_load: Time,
    last_load: Time,
    blocks: Blocks,
    bounds: Vec<Time>,
    order: Vec<Job>,
}

impl<V: Vector> NoIdle<V> {
    #[inline(always)]
    fn sum_up(&mut self, block: usize) {
        let jobs = self.blocks.jobs(block);
        for strip in &mut self.further {
            strip.sum_up(block, jobs);
        }
        self.strip.sum_up(block, jobs);
    }

    /// Bounds what `job` adds in each block, and gives the block with the least bound.
    #[inline(always)]
    fn bound_blocks(&mut self, job: Job) -> usize {
        let count = self.blocks.count();
        let (carried, bounds) = (&mut self.carried[..count], &mut self.bounds[..count]);
        for strip in &mut self.further {
            strip.bound_blocks(job, count, |block, sum| carried[block] += sum);
        }
        let mut least = Least::NONE;
        self.strip.bound_blocks(job, count, |block, sum| {
            bounds[block] = sum + take(&mut carried[block]);
            least.offer(block, bounds[block]);
        });
        least.at
    }

    /// Gives `found` what `job` adds at each position of `block`.
    #[inline(always)]
    fn open_block(&mut self, job: Job, block: usize, mut found: impl FnMut(usize, Time)) {
        let jobs = self.blocks.jobs(block);
        let carried = &mut self.carried[..=jobs.len()];
        for strip in &mut self.further {
            strip.open_block(job, block, jobs, |at, sum| carried[at] += sum);
        }
        self.strip.open_block(job, block, jobs, |at, sum| found(at, sum + take(&mut carried[at])));
    }

    #[inline(always)]
    fn best_in(&mut self, job: Job, block: usize) -> Least {
        let mut least = Least::NONE;
        self.open_block(job, block, |at, growth| least.offer(at, growth));
        least
    }

    /// The block and the position in it where `job` adds the least.
    #[inline(always)]
    fn best_place(&mut self, job: Job) -> (usize, usize) {
        let mut home = self.bound_blocks(job);
        let mut best = self.best_in(job, home);
        self.bounds[home] = Time::MAX;
        // An earlier block wins a tie.
        let beats = |value, block, best: Least, home| value < best.value + Time::from(block < home);
        for first in (0..self.blocks.count()).step_by(GROUP) {
            // Listing the rivals first saves a branch for each block.
            let mut rivals = 0;
            for (bit, &bound) in self.bounds[first..][..GROUP].iter().enumerate() {
                rivals |= u32::from(beats(bound, first + bit, best, home)) << bit;
            }
            while rivals != 0 {
                let block = first + rivals.trailing_zeros() as usize;
                rivals &= rivals - 1;
                if beats(self.bounds[block], block, best, home) {
                    let found = self.best_in(job, block);
                    let wins = beats(found.value, block, best, home);
                    (home, best) = select_unpredictable(wins, (block, found), (home, best));
                }
            }
        }
        (home, best.at)
    }

    fn last_load_of(&self, order: &[Job]) -> Time {
        if order.len() == self.last_times.len() {
            return self.full_last_load;
        }
        order.iter().map(|&job| self.last_times[job as usize]).sum()
    }

    /// The sum of all pairs' delays, as `of` gives them for each strip.
    #[inline(always)]
    fn delays(&self, of: impl Fn(&Strip<V>) -> V) -> Time {
        let mut sum = of(&self.strip).wide_sum();
        for strip in &self.further {
            sum += of(strip).wide_sum();
        }
        sum
    }
}

impl<V: Vector> Evaluator for NoIdle<V> {
    fn set_order(&mut self, order: &[Job]) {
        self.blocks.deal(order);
        self.bounds.fill(Time::MAX);
        self.last_load = self.last_load_of(order);
        enabled!(
            V,
            self.cpu,
            for block in 0..self.blocks.count() {
                self.sum_up(block);
            }
        );
    }

    fn copy_order(&self, order: &mut Vec<Job>) {
        self.blocks.copy_order(order);
    }

    fn value(&mut self) -> Time {
        let count = self.blocks.count();
        self.last_load
            + enabled!(
                V,
                self.cpu,
                self.delays(
                    #[inline(always)]
                    |strip| strip.delays(count)
                )
            )
    }

    fn value_of(&mut self, order: &[Job]) -> Time {
        self.last_load_of(order)
            + enabled!(
                V,
                self.cpu,
                self.delays(
                    #[inline(always)]
                    |strip| strip.join(order).lead
                )
            )
    }

    fn insertion_values(&mut self, job: Job, makespans: &mut Vec<Time>) {
        let base = self.value() + self.last_times[job as usize];
        makespans.clear();
        enabled!(V, self.cpu, {
            self.bound_blocks(job);
            for block in 0..self.blocks.count() {
                // A block's first position is the last of the block before it.
                makespans.pop();
                self.open_block(job, block, |_, growth| makespans.push(base + growth));
            }
        });
    }

    fn insert_best(&mut self, job: Job) {
        self.last_load += self.last_times[job as usize];
        let block = enabled!(V, self.cpu, {
            let (block, at) = self.best_place(job);
            self.blocks.insert(block, at, job);
            self.sum_up(block);
            block
        });
        if self.blocks.is_full(block) {
            let mut order = take(&mut self.order);
            self.copy_order(&mut order);
            self.set_order(&order);
            self.order = order;
        }
    }

    fn remove(&mut self, job: Job) {
        self.last_load -= self.last_times[job as usize];
        enabled!(V, self.cpu, {
            let block = self.blocks.remove(job);
            self.sum_up(block);
        });
    }
}
