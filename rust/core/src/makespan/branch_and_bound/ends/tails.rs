//! For a few jobs on long chains, a bound that is far above Johnson's: for every set of them, the
//! least time that any of its orders needs from each machine to the end of the chain.
//!
//! It knows of no jobs behind the set but the pinned ones, so a tree with it grows at the front.

use crate::collections::Bits;
use crate::makespan::branch_and_bound::line::{BACK, Growth, Line};
use crate::model::{Problem, Time};

/// The table for so many jobs takes milliseconds; that for ten fits with a thousand machines.
const MOST_JOBS: usize = 14;
const MOST_NUMBERS: usize = 1 << 21;
/// With fewer links in a segment, the choice of the end is worth more.
const LEAST_LINKS: usize = 24;

/// A row for each set. In the place of each slack of a state, it has the part of that machine's
/// tail that is not its own work.
pub(super) struct Tails {
    table: Vec<Time>,
    /// The place of the first slack.
    first: usize,
}

impl Tails {
    pub fn new(problem: &Problem, line: &Line) -> Option<Self> {
        let (jobs, first) = (&line.kinds.jobs, line.chains.first()?.slack);
        let (width, links) = (line.root.len() - first, problem.machines() - 1);
        let is_long = links >= LEAST_LINKS * (line.pairs.len() + line.chains.len());
        if !is_long || jobs.len() > MOST_JOBS || width << jobs.len() > MOST_NUMBERS {
            return None;
        }
        let (mut table, mut lags) = (vec![Time::MAX; width << jobs.len()], vec![0; links]);
        table[..width].fill(0);
        for set in 1..1 << jobs.len() {
            let rows = || Bits(set as u64).map(|job| (job, problem.row(jobs[job])));
            // How much more work each link's first machine has than its second.
            lags.copy_from_slice(&line.root[line.lags(BACK)]);
            for (_, times) in rows() {
                for (lag, times) in lags.iter_mut().zip(times.windows(2)) {
                    *lag += times[0] - times[1];
                }
            }
            let (smaller, least) = table.split_at_mut(set * width);
            for (job, times) in rows() {
                let rest = &smaller[(set ^ 1 << job) * width..];
                for chain in &line.chains {
                    let mut idle = 0;
                    least[chain.slacks().end - 1 - first] = 0;
                    for step in 0..chain.links.len() {
                        let (link, slack) = chain.nth(BACK, step);
                        idle = rest[slack - first].max(idle + times[link] - lags[link]);
                        least[slack - first] = least[slack - first].min(idle);
                    }
                }
            }
        }
        Some(Self { table, first })
    }

    /// Raises each chain's bound to what the `waiting` jobs need.
    #[inline(always)]
    pub fn raise(&self, line: &Line, state: &mut [Time], waiting: u64) -> Growth {
        let idling = &self.table[waiting as usize * (state.len() - self.first)..];
        let mut total = 0;
        for chain in &line.chains {
            let mut growth = 0;
            for (idle, slack) in
                idling[chain.slack - self.first..].iter().zip(&state[chain.slacks()])
            {
                growth = growth.max(idle - slack);
            }
            total += chain.lift(state, growth);
        }
        Growth { total, owned: [0; 2] }
    }
}
