//! Rows of times, worked on a vector at a time.

use fearless_simd::i64x8;
use fearless_simd::prelude::*;

use crate::model::Time;

/// So many times are worked on together.
pub(super) const BLOCK: usize = 8;

/// The block of `row` that begins at `first`.
#[inline(always)]
pub(super) fn block<S: Simd>(cpu: S, row: &[Time], first: usize) -> i64x8<S> {
    i64x8::from_slice(cpu, &row[first..][..BLOCK])
}
