//! A guess at the growth that a state will cause soon, as its links have little room left.
//! It decides which branch is tried first, and nothing else.

use crate::proof::line::Line;
use crate::{Shop, Time};

/// The risk of a link is a cube that falls to zero at the knee, which is so many units of room.
const KNEE: Time = 1 << 10;

pub(super) struct Risk {
    knee: Time,
    /// Turns ticks into units, after a shift that keeps the product in range.
    shift: u32,
    factor: u32,
}

impl Risk {
    pub fn new(shop: &Shop) -> Self {
        let knee = shop.total() / shop.size() as Time + (3.0 * shop.spread()) as Time + 1;
        let shift = knee.ilog2().saturating_sub(14);
        Self { knee, shift, factor: ((KNEE << 16) / (knee >> shift)) as u32 }
    }

    #[inline(always)]
    fn of_room(&self, room: Time) -> u32 {
        let lack = (((self.knee - room).max(0) as u64 >> self.shift) as u32 * self.factor) >> 16;
        (lack * lack * lack) >> 20
    }

    /// The risk at one `end` of `state`, which came from `parent` with so much `growth`.
    #[inline(always)]
    pub fn of(
        &self,
        line: &Line,
        end: usize,
        parent: &[Time],
        state: &[Time],
        growth: Time,
    ) -> Time {
        let mut units = 0_u32;
        for &room in &state[line.rooms(end)] {
            units += self.of_room(room);
        }
        let mut idling = 0.0;
        for chain in &line.chains {
            let half = self.knee as f32 / 5.0;
            // The first machine never idles, so its slack shows the growth of the chain.
            let near = if end == 0 { chain.slack } else { chain.slacks().end - 1 };
            let raised = state[near] - parent[near];
            for step in 0..chain.links.len() {
                let (link, slack) = chain.nth(end, step);
                units += self.of_room(state[line.lags(end).start + link] + parent[slack]);
                let idle = parent[slack] + raised - state[slack];
                idling += idle as f32 * half / (half + parent[slack] as f32);
            }
        }
        growth + (0.3 * idling + units as f32 * (0.2 / KNEE as f32) * self.knee as f32) as Time
    }
}
