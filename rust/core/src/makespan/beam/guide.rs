//! What the two guides share: their weights, and the scores that they add to.

use super::pool::Chunk;

/// What sets one beam apart from the next.
#[derive(Clone, Copy, Debug)]
pub struct Style {
    pub width: usize,
    /// A factor on how far from the bound a machine begins to count.
    pub reach: f32,
    /// A factor on how much the future counts beside the bound.
    pub weight: f32,
}

/// What becomes of an order with each job of a chunk.
pub(super) struct Scores {
    /// By how much its bound has grown in all.
    pub growth: Chunk,
    /// The lower, the more promising.
    pub rank: Chunk,
}
