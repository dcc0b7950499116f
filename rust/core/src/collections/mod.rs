//! Small containers that both solvers use.

mod bits;
mod shortlist;

pub(crate) use bits::{Bits, digest, scramble};
pub(crate) use shortlist::Shortlist;
