//! The evaluator for lines on which no machine may pause.
//!
//! Each block of the order is summed up as one piece. That gives a cheap bound on what a
//! job can cost anywhere inside it, and only the blocks that the bound cannot rule out are
//! opened: about two, however long the order. So an insertion takes about O(m√n).

mod blocks;
mod pairs;
mod strip;
mod tally;

use std::hint::select_unpredictable;
use std::mem::take;

use super::interface::Evaluator;
use crate::model::{Job, Problem, Time};
use crate::vector::{InstructionSet, Kernel, Register, Vector, enabled, with_vector};
use blocks::Blocks;
pub(super) use pairs::width;
use strip::Strip;
use tally::{Least, Tally};

/// The most registers in a strip. With more, a sweep's state would not fit the CPU's.
const FULL: usize = 4;
type Full<V> = <<V as Vector>::Register as Register>::Times<FULL>;

/// Evaluates `$work` for each strip of `$line`. A closure could not take both their types.
macro_rules! for_each_strip {
    (&mut $line:ident, |$strip:ident| $work:expr) => {{
        let $strip = &mut $line.first;
        $work;
        for $strip in &mut $line.others {
            $work;
        }
    }};
    (&$line:ident, |$strip:ident| $work:expr) => {{
        let $strip = &$line.first;
        $work;
        for $strip in &$line.others {
            $work;
        }
    }};
}

pub(super) fn build(problem: &Problem, set: InstructionSet) -> Box<dyn Evaluator> {
    with_vector(set, width(problem), problem.machines() - 1, Builder(problem))
}

struct Builder<'a>(&'a Problem);

impl Kernel for Builder<'_> {
    type Output = Box<dyn Evaluator>;

    fn build<V: Register>(self, cpu: V::Cpu) -> Self::Output {
        let Self(problem) = self;
        match (problem.machines() - 1).div_ceil(V::LANES).saturating_sub(1) % FULL {
            0 => Box::new(NoIdle::<V::Times<1>>::new(cpu, problem)),
            1 => Box::new(NoIdle::<V::Times<2>>::new(cpu, problem)),
            2 => Box::new(NoIdle::<V::Times<3>>::new(cpu, problem)),
            _ => Box::new(NoIdle::<V::Times<FULL>>::new(cpu, problem)),
        }
    }
}

struct NoIdle<V: Vector> {
    cpu: V::Cpu,
    /// The first strip is as short as leaves full ones for the other pairs.
    first: Strip<V, true>,
    others: Vec<Strip<Full<V>, false>>,
    last_times: Vec<Time>,
    full_last_load: Time,
    /// What the pinned jobs add to the makespan beside the delays.
    pinned: Time,
    last_load: Time,
    blocks: Blocks,
    bounds: Tally<V::Register>,
    growths: Tally<V::Register>,
    order: Vec<Job>,
}

impl<V: Vector> NoIdle<V> {
    fn new(cpu: V::Cpu, problem: &Problem) -> Self {
        let jobs = problem.jobs();
        let other = |first| Strip::new(cpu, problem, first);
        let load =
            |jobs: &[Job], machine| jobs.iter().map(|&it| problem.row(it)[machine]).sum::<Time>();
        let last = problem.machines() - 1;
        let pinned = load(&problem.pins().first, 0) + load(&problem.pins().last, last);
        Self {
            cpu,
            first: Strip::new(cpu, problem, 0),
            others: (V::LANES..last).step_by(Full::<V>::LANES).map(other).collect(),
            last_times: problem.rows().map(|times| times[last]).collect(),
            full_last_load: problem.loads()[last],
            pinned,
            last_load: 0,
            bounds: Tally::new(cpu, Blocks::most_blocks(jobs)),
            growths: Tally::new(cpu, Blocks::most_room(jobs)),
            blocks: Blocks::new(jobs),
            order: Vec::with_capacity(jobs),
        }
    }

    /// A short order is one block, which is opened without a bound and so needs no summing up.
    #[inline(always)]
    fn is_short(&self) -> bool {
        self.blocks.count() == 1
    }

    #[inline(always)]
    fn sum_up(&mut self, block: usize) {
        if !self.is_short() {
            for_each_strip!(&mut self, |strip| strip.sum_up(block, self.blocks.slots(block)));
        }
    }

    /// Bounds what `job` adds in each block, and gives the least bound.
    #[inline(always)]
    fn bound_blocks(&mut self, job: Job) -> Least {
        let bounds = self.bounds.terms(self.blocks.count());
        for_each_strip!(&mut self, |strip| strip.bound_blocks(job, bounds));
        self.bounds.add_up()
    }

    /// Works out what `job` adds at each position of `block`, and gives the least.
    #[inline(always)]
    fn open_block(&mut self, job: Job, block: usize) -> Least {
        let (slots, alone) = (self.blocks.slots(block), self.is_short());
        let growths = self.growths.terms(slots.len());
        for_each_strip!(&mut self, |strip| strip.open_block(job, block, alone, slots, growths));
        self.growths.add_up()
    }

    /// The block and the position in it where `job` adds the least. It may just have been `lifted`
    /// out of a block.
    #[inline(always)]
    fn best_place(&mut self, job: Job, lifted: Option<usize>) -> (usize, usize) {
        if self.is_short() {
            return (0, self.open_block(job, 0).at);
        }
        let likeliest = self.bound_blocks(job).at;
        let (mut home, mut best, opened) = match lifted {
            // Its old place is seldom beaten, so it is the first value to beat. It is booked under
            // the next block, so that its own block wins a tie and is opened to find the place.
            Some(block) => {
                let mut value = 0;
                for_each_strip!(&self, |strip| value += strip.former_growth(job, block));
                (block + 1, Least { at: 0, value }, usize::MAX)
            }
            None => (likeliest, self.open_block(job, likeliest), likeliest),
        };
        for first in (0..self.blocks.count()).step_by(64) {
            let mut rivals = !1_u64.unbounded_shl((opened.wrapping_sub(first)).min(64) as u32);
            rivals &= self.bounds.below(first, best.value, home);
            while rivals != 0 {
                let block = first + rivals.trailing_zeros() as usize;
                let found = self.open_block(job, block);
                // An earlier block wins a tie.
                let wins = found.value - Time::from(block < home) < best.value;
                (home, best) = select_unpredictable(wins, (block, found), (home, best));
                rivals &= rivals - 1;
                if rivals != 0 {
                    rivals &= self.bounds.below(first, best.value, home);
                }
            }
        }
        (home, best.at)
    }

    /// Puts `job` at its best position. If it `is_held`, it is taken out first.
    fn place(&mut self, job: Job, is_held: bool) {
        let full = enabled!(V, self.cpu, {
            let mut lifted = None;
            if is_held {
                let block = self.blocks.remove(job);
                self.sum_up(block);
                lifted = Some(block);
            }
            let (block, at) = self.best_place(job, lifted);
            self.blocks.insert(block, at, job);
            let full = self.blocks.is_full(block);
            if !full {
                self.sum_up(block);
            }
            full
        });
        if full {
            let mut order = take(&mut self.order);
            self.copy_order(&mut order);
            self.set_order(&order);
            self.order = order;
        }
    }

    fn last_load_of(&self, order: &[Job]) -> Time {
        if order.len() == self.last_times.len() {
            return self.full_last_load;
        }
        order.iter().map(|&job| self.last_times[job as usize]).sum()
    }

    fn delays_of(&self, order: &[Job]) -> Time {
        enabled!(V, self.cpu, {
            let mut sum = 0;
            for_each_strip!(&self, |strip| sum += strip.delays(strip.join(order)).wide_sum());
            sum
        })
    }
}

impl<V: Vector> Evaluator for NoIdle<V> {
    fn set_order(&mut self, order: &[Job]) {
        self.blocks.deal(order);
        self.last_load = self.last_load_of(order);
        for_each_strip!(&mut self, |strip| strip.clear(self.blocks.count()));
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
        let mut makespan = self.pinned + self.last_load;
        if self.is_short() {
            return makespan + self.delays_of(self.blocks.slots(0));
        }
        enabled!(
            V,
            self.cpu,
            for_each_strip!(&self, |strip| makespan += strip.delays(strip.whole()).wide_sum())
        );
        makespan
    }

    fn value_of(&mut self, order: &[Job]) -> Time {
        self.pinned + self.last_load_of(order) + self.delays_of(order)
    }

    fn insertion_values(&mut self, job: Job, values: &mut Vec<Time>) {
        let base = self.value() + self.last_times[job as usize];
        values.clear();
        enabled!(V, self.cpu, {
            self.bound_blocks(job);
            for block in 0..self.blocks.count() {
                self.open_block(job, block);
                // A block's first position is the last of the block before it.
                values.pop();
                values.extend(
                    (0..self.blocks.slots(block).len()).map(|at| base + self.growths.get(at)),
                );
            }
        });
    }

    fn insert_best(&mut self, job: Job) {
        self.last_load += self.last_times[job as usize];
        self.place(job, false);
    }

    fn reinsert(&mut self, job: Job) {
        self.place(job, true);
    }
}
