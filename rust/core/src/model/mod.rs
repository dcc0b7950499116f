//! The problem: what is asked, and the schedule and score that an order of the jobs implies.

mod changeovers;
pub(crate) mod fast_paths;
mod objective;
mod pins;
mod problem;
mod segments;
mod timing;
mod units;

pub use changeovers::Changeovers;
pub use objective::{Objective, Score};
pub use pins::Pins;
pub use problem::Problem;
pub use units::{Job, Time};
