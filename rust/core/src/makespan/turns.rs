//! How the search and the proof divide the time. All work counts in steps of the proof.

use super::search::Search;
use crate::makespan::branch_and_bound::BranchAndBound;
use crate::run::{Crew, Outcome};

/// The steps of the first turns. Later ones are a part of all steps so far.
const LEAST_TURN: f64 = 2_000.0;
/// A step of the search takes about as long as so many of the proof.
const SEARCH_STEP: f64 = 2.0;
/// Most shops are proven in so many steps, and need neither more threads nor the relaxation.
const QUICK: f64 = 60_000.0;

#[derive(Default)]
pub(super) struct Turns {
    done: f64,
    steps_per_second: f64,
}

impl Turns {
    pub fn are_quick(&self) -> bool {
        self.done < QUICK
    }

    /// The proof's part of the next turn: the more, the likelier it is to finish.
    pub fn proof_share(&self, proof: &BranchAndBound, best: &Outcome, crew: &Crew) -> f64 {
        let in_all = crew.size() as f64 * self.done / crew.budget.part_gone(best.iterations);
        match proof.steps_to(best.value) / in_all {
            _ if self.done < QUICK / 3.0 => 0.5,
            ..2.0 => 0.85,
            ..10.0 => 0.5,
            _ => 0.2,
        }
    }

    /// A turn of the searches, and one of the proof that is the part `proving` of both.
    pub fn one_each(
        &mut self,
        proving: f64,
        searches: &mut [Search],
        proof: &mut BranchAndBound,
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
        // The clock is the fairer measure, but a run that must repeat may not read it.
        crew.may_race = !self.are_quick() && crew.budget.limits.iterations.is_none();
        let searched =
            if crew.may_race { self.steps_per_second * seconds } else { SEARCH_STEP * steps };

        let (before, turn) = (best.value, searched.max(turn / 4.0) * proving / (1.0 - proving));
        let (_, seconds) = cost(crew, |crew| proof.advance(best, turn as u64, crew));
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
