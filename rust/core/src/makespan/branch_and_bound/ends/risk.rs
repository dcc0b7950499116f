//! A guess at the growth that the next jobs will cause because a state's pairs have little room:
//!
//! risk = 0.2 · knee · Σ max(1 − room / knee, 0)³, with knee = the mean time + 3 spreads.
//!
//! It decides which branch is tried first, and nothing else.

use crate::makespan::spread::spread;
use crate::model::{Problem, Time};

/// The cubes are worked out in fixed point, where the knee is so many units.
const KNEE: Time = 1 << 10;

pub(super) struct Risk {
    knee: Time,
    /// Turns ticks into units, after a shift that keeps the product in range.
    shift: u32,
    factor: u32,
}

impl Risk {
    pub fn new(problem: &Problem) -> Self {
        let knee = problem.total() / problem.size() as Time + (3.0 * spread(problem)) as Time + 1;
        let shift = knee.ilog2().saturating_sub(14);
        Self { knee, shift, factor: ((KNEE << 16) / (knee >> shift)) as u32 }
    }

    #[inline(always)]
    fn of_room(&self, room: Time) -> u32 {
        let lack = (((self.knee - room).max(0) as u64 >> self.shift) as u32 * self.factor) >> 16;
        (lack * lack * lack) >> 20
    }

    /// The risk of the `rooms` at one end.
    #[inline(always)]
    pub fn of(&self, rooms: &[Time]) -> Time {
        let mut units = 0_u32;
        for &room in rooms {
            units += self.of_room(room);
        }
        (units as f32 * (0.2 / KNEE as f32) * self.knee as f32) as Time
    }
}
