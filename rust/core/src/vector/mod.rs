//! The vector layer: one small trait over every instruction set and lane width.

mod instruction_set;
mod lanes;
mod register;
mod row;

pub use instruction_set::InstructionSet;
pub(crate) use instruction_set::{Kernel, OnCpu, with_vector};
pub use lanes::Width;
pub(crate) use lanes::{DOWN, Lane, Register, UP, Vector, enabled};
