//! What every algorithm needs while it runs: limits, progress, the best order so far, threads and
//! random numbers.

mod budget;
mod crew;
mod monitor;
mod outcome;
mod random;

pub(crate) use budget::Budget;
pub use budget::Limits;
pub(crate) use crew::Crew;
pub use monitor::Monitor;
pub use outcome::Outcome;
pub use random::Random;
