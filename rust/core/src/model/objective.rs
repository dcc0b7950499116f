//! What makes one order better than another.

use super::units::Time;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Objective {
    #[default]
    Makespan,
    /// The sum of the times by which jobs are late. Of equals, the shorter makespan wins.
    Tardiness,
    /// The sum of the completions.
    Flowtime,
}

impl Objective {
    /// The score of an order with this sum of its jobs' `costs`, and this `makespan`.
    #[inline(always)]
    pub(crate) fn score(self, costs: Time, makespan: Time) -> Score {
        match self {
            Self::Makespan => makespan.into(),
            Self::Tardiness => Score { value: costs, tie: makespan },
            Self::Flowtime => costs.into(),
        }
    }
}

/// How good an order is; less is better.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Score {
    pub value: Time,
    /// Decides between equal values: the makespan under tardiness, and otherwise zero.
    pub tie: Time,
}

impl Score {
    pub const WORST: Self = Self { value: Time::MAX, tie: Time::MAX };

    /// How much worse this is than `other`, in the first figure in which they differ.
    pub(crate) fn above(self, other: Self) -> Time {
        if self.value == other.value { self.tie - other.tie } else { self.value - other.value }
    }
}

impl From<Time> for Score {
    fn from(value: Time) -> Self {
        Self { value, tie: 0 }
    }
}
