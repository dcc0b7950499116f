//! For a few jobs on long chains, a bound that is far above Johnson's.
//!
//! A machine's *tail* is the time from its start on the waiting jobs to the end of its chain. For
//! every set of jobs and each machine apart, a table has the least tail that any order of them has:
//!
//! the chain's makespan ≥ the machine's front + that tail.
//!
//! It knows of no jobs behind the set but the pinned ones, so a tree with it grows at the front.

use crate::collections::Bits;
use crate::makespan::branch_and_bound::line::{Growth, Line};
use crate::makespan::branch_and_bound::state::BACK;
use crate::model::{Problem, Time};

/// The table for so many jobs takes milliseconds; that for ten fits with a thousand machines.
const MOST_JOBS: usize = 14;
const MOST_NUMBERS: usize = 1 << 21;
/// If the segments have fewer links on average, being free to branch at the back is worth more.
const LEAST_LINKS: usize = 24;

/// A row for each set, laid out as the slacks are. Of each tail it has the part that the machine is
/// idle, so that the bound grows by as much as that exceeds the slack.
pub(super) struct Tails {
    table: Vec<Time>,
}

impl Tails {
    pub fn new(problem: &Problem, line: &Line) -> Option<Self> {
        let (jobs, root) = (&line.classes.jobs, line.root.get(0));
        let (width, links) = (root.slacks.len(), problem.machines() - 1);
        let is_long = links >= LEAST_LINKS * (line.pairs.len() + line.chains.len());
        if !is_long || jobs.len() > MOST_JOBS || width << jobs.len() > MOST_NUMBERS {
            return None;
        }
        let (mut table, mut lags) = (vec![Time::MAX; width << jobs.len()], vec![0; links]);
        table[..width].fill(0);
        for set in 1..1 << jobs.len() {
            let rows = || Bits(set as u64).map(|job| (job, problem.row(jobs[job])));
            // How much longer each link's first machine is busy with the set and the back than its
            // second.
            lags.copy_from_slice(&root.lags[BACK][..links]);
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
                    least[chain.slacks.end - 1] = 0;
                    for step in 0..chain.links.len() {
                        let (link, slack) = chain.nth(BACK, step);
                        idle = rest[slack].max(idle + times[link] - lags[link]);
                        least[slack] = least[slack].min(idle);
                    }
                }
            }
        }
        Some(Self { table })
    }

    /// Raises each chain's bound to what the `waiting` jobs need.
    #[inline(always)]
    pub fn raise(&self, line: &Line, slacks: &mut [Time], waiting: u64) -> Growth {
        let idling = &self.table[waiting as usize * slacks.len()..];
        let mut total = 0;
        for chain in &line.chains {
            let mut growth = 0;
            for (idle, slack) in
                idling[chain.slacks.start..].iter().zip(&slacks[chain.slacks.clone()])
            {
                growth = growth.max(idle - slack);
            }
            total += chain.lift(slacks, growth);
        }
        Growth { total, owned: [0; 2] }
    }
}
