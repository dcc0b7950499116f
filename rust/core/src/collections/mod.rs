//! Small containers that both solvers use.

mod bits;
mod shortlist;

pub(crate) use bits::{Bits, scramble};
pub(crate) use shortlist::Shortlist;
