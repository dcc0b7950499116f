//! How the search and the branch and bound divide the time. All work counts in steps of the tree.

use super::branch_and_bound::BranchAndBound;
use super::search::BeamsAndGreedy;
use crate::run::{Crew, Outcome};

/// The steps of the first turns. Later ones are a part of all steps so far.
const LEAST_TURN: f64 = 2_000.0;
/// A step of the search takes about as long as so many of the tree.
const SEARCH_STEP: f64 = 2.0;
/// Most problems are proven within so many steps, and need neither more threads nor the relaxation.
const QUICK: f64 = 60_000.0;

#[derive(Default)]
pub(super) struct Turns {
    /// The steps of all turns so far.
    done: f64,
    /// The speed of the tree in its last turn.
    steps_per_second: f64,
}

impl Turns {
    pub fn are_quick(&self) -> bool {
        self.done < QUICK
    }

    /// The tree's part of the next turn. It is the larger, the fewer steps the tree seems to need
    /// in relation to all that the limit allows.
    pub fn tree_share(&self, tree: &BranchAndBound, best: &Outcome, crew: &Crew) -> f64 {
        let in_all = crew.size() as f64 * self.done / crew.budget.part_gone(best.iterations);
        match tree.steps_to(best.value) / in_all {
            _ if self.done < QUICK / 3.0 => 0.5,
            ..2.0 => 0.85,
            ..10.0 => 0.5,
            _ => 0.2,
        }
    }

    /// A turn of the searches, and then one of the tree, which gets the part `proving` of the two.
    pub fn one_each(
        &mut self,
        proving: f64,
        searches: &mut [BeamsAndGreedy],
        tree: &mut BranchAndBound,
        best: &mut Outcome,
        crew: &mut Crew,
    ) {
        let turn = (1.0 - proving) * f64::max(self.done / 4.0, LEAST_TURN);
        let bound = best.lower_bound.unwrap_or(0);
        let (steps, seconds) = cost(crew, |crew| {
            let steps = (turn / SEARCH_STEP) as u64;
            crew.each(&mut *searches, |search, budget| search.advance(bound, steps, budget));
        });
        searches.iter().for_each(|search| best.absorb(&search.best));
        // CPU time measures a turn better than steps do. But a run with a limit on iterations must
        // give the same result every time, and so may not read a clock.
        crew.may_race = !self.are_quick() && crew.budget.limits.iterations.is_none();
        let searched =
            if crew.may_race { self.steps_per_second * seconds } else { SEARCH_STEP * steps };

        let (before, turn) = (best.value, searched.max(turn / 4.0) * proving / (1.0 - proving));
        let (_, seconds) = cost(crew, |crew| tree.advance(best, turn as u64, crew));
        self.steps_per_second = turn / seconds.max(1e-6);
        if best.value < before {
            searches.iter_mut().for_each(|search| search.adopt(best, crew.budget));
        }
        self.done += searched + turn;
    }
}

/// The steps that `work` takes on the calling thread, and the seconds on the slowest.
fn cost(crew: &mut Crew, work: impl FnOnce(&mut Crew)) -> (f64, f64) {
    let (steps, before) = (crew.budget.steps(), Vec::from_iter(crew.cpu_seconds()));
    work(crew);
    let seconds = crew.cpu_seconds().zip(before).map(|(now, before)| now - before);
    ((crew.budget.steps() - steps) as f64, seconds.fold(0.0, f64::max))
}
