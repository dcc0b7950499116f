//! For a few jobs, a bound on chains that is far above Johnson's: for every set of them, the
//! least time that any of its orders needs from each machine to the end of the chain.

use super::sieve::Bits;
use crate::proof::line::{FRONT, Growth, Line};
use crate::{Shop, Time};

/// The table for so many jobs takes milliseconds; that for ten fits with a thousand machines.
const MOST_JOBS: usize = 14;
const MOST_NUMBERS: usize = 1 << 21;

/// A row for each set, with a tail in the place of each slack of a state.
pub(super) struct Tails {
    table: Vec<Time>,
    /// The place of the first slack.
    first: usize,
}

impl Tails {
    pub fn new(shop: &Shop, line: &Line) -> Option<Self> {
        let (jobs, first) = (&line.kinds.jobs, line.chains.first()?.slack);
        let width = line.root.len() - first;
        if jobs.len() > MOST_JOBS || width << jobs.len() > MOST_NUMBERS {
            return None;
        }
        let sets = 1 << jobs.len();
        let mut table = vec![Time::MAX; sets * width];
        table[..width].fill(0);
        for set in 1..sets {
            let (smaller, least) = table.split_at_mut(set * width);
            for job in Bits(set as u64) {
                let (times, rest) = (shop.row(jobs[job]), &smaller[(set ^ 1 << job) * width..]);
                for chain in &line.chains {
                    let mut tail = 0;
                    for (slack, machine) in chain.slacks().zip(chain.machines()).rev() {
                        tail = rest[slack - first].max(tail) + times[machine];
                        least[slack - first] = least[slack - first].min(tail);
                    }
                }
            }
        }
        Some(Self { table, first })
    }

    /// Raises each chain's bound to what the `waiting` jobs need.
    #[inline(always)]
    pub fn raise(&self, line: &Line, state: &mut [Time], waiting: u64) -> Growth {
        let tails = &self.table[waiting as usize * (state.len() - self.first)..];
        let mut total = 0;
        for chain in &line.chains {
            let last = chain.slacks().end - 1;
            // The tail of the last machine is its load.
            let (mut room, mut growth) = (state[last] + tails[last - self.first], 0);
            for (link, slack) in chain.links.clone().zip(chain.slack..last).rev() {
                room += state[line.lags(FRONT).start + link];
                growth = growth.max(tails[slack - self.first] - room);
            }
            total += chain.lift(state, growth);
        }
        Growth { total, owned: [0; 2] }
    }
}
