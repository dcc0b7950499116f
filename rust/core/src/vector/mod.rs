//! The vector layer: one small trait over every instruction set and lane width.

mod instruction_set;
mod register;
mod row;

pub use instruction_set::InstructionSet;
pub(crate) use instruction_set::{Kernel, OnCpu, with_vector};
pub(crate) use register::{DOWN, Register, UP};

use crate::Time;

/// The integer in each lane.
pub(crate) trait Lane: Copy + Ord + Default + Into<Time> + Send + 'static {
    const MAX: Self;
    /// Keeps the low bits.
    fn wrap(time: Time) -> Self;
}

macro_rules! lanes {
    ($($lane:ty),*) => {$(
        impl Lane for $lane {
            const MAX: Self = <$lane>::MAX;

            #[inline(always)]
            fn wrap(time: Time) -> Self {
                time as Self
            }
        }
    )*};
}
lanes!(i16, i32, i64);

/// How many bits each lane has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Width {
    Bits16 = 16,
    Bits32 = 32,
    Bits64 = 64,
}

impl Width {
    /// The narrowest lanes that hold every number from `-extent` to `extent`.
    pub fn holding(extent: Time) -> Self {
        match extent {
            ..=0x7fff => Self::Bits16,
            0x8000..=0x7fff_ffff => Self::Bits32,
            _ => Self::Bits64,
        }
    }
}

/// Integers that are worked on side by side. Arithmetic wraps; kernels prove that it need not.
pub(crate) trait Vector: Copy + Send + 'static {
    type Lane: Lane;
    /// Proof that the CPU has the instructions.
    type Cpu: Copy + Send + 'static;
    /// One of the hardware vectors that it is made of.
    type Register: Register<Lane = Self::Lane, Cpu = Self::Cpu>;
    const LANES: usize;

    /// Runs `work` with the instructions enabled. They reach only the code that is inlined
    /// into it, hence `#[inline(always)]` on the closure and on all that it calls.
    fn enable<R>(cpu: Self::Cpu, work: impl FnOnce() -> R) -> R;
    fn zero(cpu: Self::Cpu) -> Self;
    /// The first lanes hold `times`, and the rest zero.
    fn load(cpu: Self::Cpu, times: impl Iterator<Item = Time>) -> Self;

    fn add(self, other: Self) -> Self;
    fn sub(self, other: Self) -> Self;
    fn max(self, other: Self) -> Self;
    fn min(self, other: Self) -> Self;
    /// The sum of its registers.
    fn folded(self) -> Self::Register;
    /// The sum of the lanes, where it is known to fit one.
    fn sum(self) -> Time;
    /// The sum of the lanes, however large.
    fn wide_sum(self) -> Time;
}

/// Evaluates `$work` with the instructions of the vector type `$vector` enabled.
macro_rules! enabled {
    ($vector:ty, $cpu:expr, $work:expr) => {
        <$vector>::enable(
            $cpu,
            #[inline(always)]
            || $work,
        )
    };
}
pub(crate) use enabled;
