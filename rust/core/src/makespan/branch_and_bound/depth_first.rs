//! A depth-first walk through a tree of partial orders. It can pause, and give away half its work.

use std::ops::Range;

use crate::model::{Job, Time};
use crate::run::Budget;

/// One way to go on from a node. Only its tree knows what it means.
pub(super) type Branch = u32;

/// Partial orders, of which one, with its ancestors, is at hand.
///
/// If any order is within `limit`, then one such order lies below a branch that is listed and
/// may be entered. All else may be left out.
pub(super) trait Tree: Clone + Send {
    /// Runs `work` with the vector instructions enabled.
    fn enable<R>(&mut self, work: impl FnOnce(&mut Self) -> R) -> R;
    /// Forgets what was learnt under a lower limit.
    fn forget(&mut self) {}
    /// Goes to the node that `other` has at hand.
    fn follow(&mut self, other: &Self);

    /// Pushes the first branches of a new node, the most promising last. Gives the batches
    /// in which to look for more.
    fn open(&mut self, limit: Time, branches: &mut Vec<Branch>) -> Range<u32>;
    /// Pushes the branches of one or more of `batches`, takes those off, and gives their cost
    /// in steps.
    fn list(&mut self, batches: &mut Range<u32>, limit: Time, branches: &mut Vec<Branch>) -> u64;
    /// The least makespan that the node at hand allows.
    fn bound(&self) -> Time;
    /// Goes down `branch`, unless that leaves no order within `limit`.
    fn enter(&mut self, branch: Branch, limit: Time) -> bool;
    /// Goes up from a node below which all is in hand, here or in another thread.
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
pub(super) struct Walk<T> {
    tree: T,
    frames: Vec<Frame>,
    branches: Vec<Branch>,
    /// The makespan of `order`, until it is taken.
    pub found: Option<Time>,
    pub order: Vec<Job>,
    /// The cost of the last `advance`.
    pub steps: u64,
}

impl<T: Tree> Walk<T> {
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
    pub fn begin(&mut self, limit: Time) {
        let batches = self.tree.enable(
            #[inline(always)]
            |tree| tree.open(limit, &mut self.branches),
        );
        self.frames.push(Frame { first: 0, batches });
    }

    /// Looks for ever better orders within `limit`, as long as it `goes_on` after the steps so
    /// far. None is below `bound`.
    pub fn advance(
        &mut self,
        bound: Time,
        mut limit: Time,
        goes_on: impl Fn(u64) -> bool,
        budget: &mut Budget,
    ) {
        let Self { tree, frames, branches, found, order, .. } = self;
        let mut taken = 0;
        tree.enable(
            #[inline(always)]
            |tree| {
                while goes_on(taken) && bound <= limit && budget.allows_step() {
                    let Some(frame) = frames.last_mut() else { break };
                    let is_open = tree.bound() <= limit;
                    if is_open && branches.len() > frame.first {
                        taken += 1;
                        if !tree.enter(branches.pop().expect("one is left"), limit) {
                            continue;
                        }
                        let (first, mut batches) = (branches.len(), 0..0);
                        if let Some(makespan) = tree.makespan() {
                            (*found, limit) = (Some(makespan), makespan - 1);
                            tree.copy_order(order);
                        } else {
                            batches = tree.open(limit, branches);
                        }
                        frames.push(Frame { first, batches });
                    } else if is_open && !frame.batches.is_empty() {
                        taken += tree.list(&mut frame.batches, limit, branches);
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
