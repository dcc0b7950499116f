//! The strongest search that we know: for the plain makespan, and for every other goal.

mod beam;
pub(crate) mod general;
mod makespan;
mod search;
mod shortlist;
mod turns;

use crate::budget::Budget;
use crate::outcome::Outcome;
use crate::random::Random;
use crate::{Goal, InstructionSet, Job, Shop};

/// Each thread has tables of all times and changeovers, so together they hold no more of them.
const MOST_CELLS: usize = 1 << 25;

#[derive(Clone, Debug)]
pub struct Solve {
    pub threads: usize,
    /// The order to beat; by default the jobs as they are numbered.
    pub start: Option<Vec<Job>>,
}

impl Solve {
    fn starting_point(&self, shop: &Shop, goal: &Goal, budget: &Budget) -> Outcome {
        let start = self.start.clone().unwrap_or_else(|| (0..shop.jobs() as Job).collect());
        let free = goal.free_of(shop, start);
        let score = goal.score(shop, &free);
        Outcome::new(free, score, budget)
    }

    pub(crate) fn run(
        &self,
        shop: &Shop,
        goal: &Goal,
        set: InstructionSet,
        random: &mut Random,
        budget: &mut Budget,
    ) -> Outcome {
        let solve = if goal.is_plain_makespan(shop) { makespan::solve } else { general::solve };
        let mut best = self.starting_point(shop, goal, budget);
        let threads = self.threads.min(MOST_CELLS / (shop.size() + shop.changeovers().cells()));
        solve(shop, goal, set, threads, &mut best, random, budget);
        best
    }
}
