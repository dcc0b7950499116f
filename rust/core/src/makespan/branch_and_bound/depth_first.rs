//! A depth-first walk through a tree of partial orders. It can pause, and give away half its work.

use std::ops::Range;

use crate::model::{Job, Time};
use crate::run::Budget;

/// One way to go on from a node. Only its tree knows what it means.
pub(super) type Branch = u32;

/// A tree of partial orders. It holds the path from the root to one node, the node *at hand*.
///
/// It may leave out any branch, or refuse to enter it, as long as this holds: if any order has a
/// makespan within the `threshold`, then one such order can still be reached.
pub(super) trait Tree: Clone + Send {
    /// Runs `work` with the vector instructions enabled.
    fn enable<R>(&mut self, work: impl FnOnce(&mut Self) -> R) -> R;
    /// Forgets what was learnt under a lower threshold.
    fn forget(&mut self) {}
    /// Goes to the node that `other` has at hand.
    fn follow(&mut self, other: &Self);

    /// Pushes the first branches of a new node, the most promising last. A node may have too many
    /// to list at once, so the rest are numbered in *batches*, which this gives.
    fn open(&mut self, threshold: Time, branches: &mut Vec<Branch>) -> Range<u32>;
    /// Pushes the branches of one or more of `batches`, takes those off, and gives their cost
    /// in steps.
    fn list(
        &mut self,
        batches: &mut Range<u32>,
        threshold: Time,
        branches: &mut Vec<Branch>,
    ) -> u64;
    /// The least makespan that the node at hand allows.
    fn bound(&self) -> Time;
    /// Goes down `branch`, unless that leaves no order within `threshold`.
    fn enter(&mut self, branch: Branch, threshold: Time) -> bool;
    /// Goes up from a node whose branches have all been searched, or handed to another thread.
    fn leave(&mut self);

    /// The makespan, if the order at hand is complete.
    fn makespan(&self) -> Option<Time>;
    fn copy_order(&self, order: &mut Vec<Job>);
}

/// What is still to do at one node of the path.
#[derive(Clone)]
struct Frame {
    /// Where its untried branches begin.
    first: usize,
    batches: Range<u32>,
}

/// Aligned, so that the walks of two threads share no cache line.
#[derive(Clone)]
#[repr(align(128))]
pub(super) struct DepthFirst<T> {
    tree: T,
    frames: Vec<Frame>,
    branches: Vec<Branch>,
    /// The makespan of `order`, until it is taken.
    pub found: Option<Time>,
    pub order: Vec<Job>,
    /// The cost of the last `advance`.
    pub steps: u64,
}

impl<T: Tree> DepthFirst<T> {
    pub fn new(tree: T) -> Self {
        Self { tree, frames: vec![], branches: vec![], found: None, order: vec![], steps: 0 }
    }

    pub fn is_done(&self) -> bool {
        self.frames.is_empty()
    }

    /// Drops all work, and returns to the root.
    pub fn reset(&mut self) {
        self.branches.clear();
        self.frames.drain(..).skip(1).for_each(|_| self.tree.leave());
        self.tree.forget();
    }

    /// Takes on the whole tree.
    pub fn begin(&mut self, threshold: Time) {
        let batches = self.tree.enable(
            #[inline(always)]
            |tree| tree.open(threshold, &mut self.branches),
        );
        self.frames.push(Frame { first: 0, batches });
    }

    /// Looks for orders within `threshold`, and lowers that below each one that it finds. It stops
    /// when one meets the known `bound`, or when `goes_on` says so, given the steps taken.
    pub fn advance(
        &mut self,
        bound: Time,
        mut threshold: Time,
        goes_on: impl Fn(u64) -> bool,
        budget: &mut Budget,
    ) {
        let Self { tree, frames, branches, found, order, .. } = self;
        let mut taken = 0;
        tree.enable(
            #[inline(always)]
            |tree| {
                while goes_on(taken) && bound <= threshold && budget.allows_step() {
                    let Some(frame) = frames.last_mut() else { break };
                    let is_open = tree.bound() <= threshold;
                    if is_open && branches.len() > frame.first {
                        taken += 1;
                        if !tree.enter(branches.pop().expect("one is left"), threshold) {
                            continue;
                        }
                        let (first, mut batches) = (branches.len(), 0..0);
                        if let Some(makespan) = tree.makespan() {
                            (*found, threshold) = (Some(makespan), makespan - 1);
                            tree.copy_order(order);
                        } else {
                            batches = tree.open(threshold, branches);
                        }
                        frames.push(Frame { first, batches });
                    } else if is_open && !frame.batches.is_empty() {
                        taken += tree.list(&mut frame.batches, threshold, branches);
                    } else {
                        branches.truncate(frame.first);
                        frames.pop();
                        if !frames.is_empty() {
                            tree.leave();
                        }
                    }
                }
            },
        );
        self.steps = taken;
    }

    /// The depth of the highest node with work to give away.
    pub fn highest_spare(&self) -> Option<usize> {
        let spare = |&depth: &usize| {
            !(self.untried(depth).is_empty() && self.frames[depth].batches.is_empty())
        };
        (0..self.frames.len()).find(spare)
    }

    fn untried(&self, depth: usize) -> Range<usize> {
        let next = self.frames.get(depth + 1);
        self.frames[depth].first..next.map_or(self.branches.len(), |it| it.first)
    }

    /// Takes every other branch of `other`, and half its batches.
    pub fn relieve(&mut self, other: &mut Self) {
        self.tree.follow(&other.tree);
        let (mut kept, mut takes) = (0, true);
        for depth in 0..other.frames.len() {
            let untried = other.untried(depth);
            let Frame { first, batches } = &mut other.frames[depth];
            let middle = batches.start + batches.len() as u32 / 2;
            self.frames.push(Frame { first: self.branches.len(), batches: middle..batches.end });
            (*first, batches.end) = (kept, middle);
            for at in untried {
                if takes {
                    self.branches.push(other.branches[at]);
                } else {
                    other.branches[kept] = other.branches[at];
                    kept += 1;
                }
                takes = !takes;
            }
        }
        other.branches.truncate(kept);
    }
}
