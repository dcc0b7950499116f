//! The solver for the plain makespan.

mod beam;
pub(crate) mod bound;
mod branch_and_bound;
mod johnson;
mod search;
mod solve;
mod turns;

pub use branch_and_bound::Branching;
pub(crate) use solve::solve;
