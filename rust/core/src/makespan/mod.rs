//! The solver for the plain makespan.

mod beam;
mod bound;
mod branch_and_bound;
mod johnson;
mod search;
mod solve;
mod spread;
mod turns;

pub(crate) use bound::{lower_bound, relaxation};
pub(crate) use branch_and_bound::BranchAndBound;
pub use branch_and_bound::Branching;
pub(crate) use solve::solve;
