//! One step in the pricing of a move.

use std::ops::Range;

use crate::model::{Job, Score};

/// Neighbouring jobs of an order, and the places to which they might move together. A place is
/// the number of other jobs before them.
#[derive(Clone)]
pub(super) struct Moves<'a> {
    pub order: &'a [Job],
    pub block: Range<usize>,
    pub places: Range<usize>,
    /// A worse score need not be worked out.
    pub cutoff: Score,
    /// Whether the same goes for all but the best.
    pub best_only: bool,
}

impl Moves<'_> {
    pub fn jobs(&self) -> &[Job] {
        &self.order[self.block.clone()]
    }

    pub fn others(&self) -> [&[Job]; 2] {
        [&self.order[..self.block.start], &self.order[self.block.end..]]
    }
}

/// A part of the line.
pub(super) trait Stage: Send {
    /// Only so many jobs at the front and at the back of the order are as they were.
    fn keep(&mut self, _front: usize, _back: usize) {}
    /// Turns the scores that the parts before it gave into its own.
    fn price(&mut self, moves: &Moves, scores: &mut [Score]);
}
