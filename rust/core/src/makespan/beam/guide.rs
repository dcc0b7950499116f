//! What the two guides share: their settings, and the scores that they add to.

use super::pool::Chunk;

/// A beam's width and the guides' weights, which vary from one beam to the next.
#[derive(Clone, Copy, Debug)]
pub struct Settings {
    pub width: usize,
    /// A factor on the room, or slack, below which the guides expect a machine to cause growth.
    pub reach: f32,
    /// A factor on the growth that they expect, as against the growth that is certain.
    pub weight: f32,
}

/// What becomes of an order with each job of a chunk.
pub(super) struct Scores {
    /// By how much its bound has grown in all.
    pub growth: Chunk,
    /// The lower, the more promising.
    pub rank: Chunk,
}
