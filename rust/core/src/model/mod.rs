//! The problem: what is asked, and the schedule and score that an order of the jobs implies.

mod changeovers;
mod goal;
mod shop;
mod units;

pub use changeovers::Changeovers;
pub use goal::{Goal, Objective, Score};
pub use shop::Shop;
pub use units::{Job, Time};
