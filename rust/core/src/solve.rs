//! The strongest search that we know: for the plain makespan, and for every other goal.

use std::time::Instant;

use crate::model::{Goal, Job, Shop, Time};
use crate::run::{Budget, Limits, Monitor, Outcome, Random};
use crate::vector::InstructionSet;
use crate::{makespan, order_book};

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
        let solve = if goal.is_plain_makespan(shop) { makespan::solve } else { order_book::solve };
        let mut best = self.starting_point(shop, goal, budget);
        let threads = self.threads.min(MOST_CELLS / (shop.size() + shop.changeovers().cells()));
        solve(shop, goal, set, threads, &mut best, random, budget);
        best
    }
}

pub fn lower_bound(shop: &Shop, goal: &Goal, set: InstructionSet, monitor: &Monitor) -> Time {
    let budget = &mut Budget::new(shop, Limits::default(), Instant::now(), monitor);
    if goal.is_plain_makespan(shop) {
        makespan::bound::of_makespan(shop, goal, set, budget)
    } else {
        order_book::lower_bound(shop, goal, set, budget)
    }
}
