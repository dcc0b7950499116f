//! The two kinds of numbers that all else is made of.

/// A job's row in the table of times.
pub type Job = u32;
/// A duration or an instant, in whole ticks.
pub type Time = i64;
