//! The no-idle permutation flowshop.
//!
//! Each layer knows only those before it: `vector`, `evaluator`, the algorithms
//! (`construction`, `iterated_greedy`, `proof`, `bound`, `solve`), `task`, `batch`.

mod batch;
mod bits;
mod bound;
mod budget;
mod changeovers;
mod construction;
mod crew;
mod evaluator;
mod goal;
mod iterated_greedy;
mod johnson;
mod monitor;
mod outcome;
mod proof;
mod random;
mod shop;
mod solve;
mod task;
mod vector;

pub use batch::run_batch;
pub use bound::{assignment_bound, lower_bound};
pub use budget::Limits;
pub use construction::Construction;
pub use evaluator::{Evaluator, evaluator, lane_width};
pub use goal::{Goal, Objective, Score};
pub use iterated_greedy::IteratedGreedy;
pub use monitor::Monitor;
pub use outcome::Outcome;
pub use proof::Branching;
pub use random::Random;
pub use shop::{Job, Shop, Time};
pub use solve::Solve;
pub use task::{Algorithm, Task};
pub use vector::{InstructionSet, Width};
