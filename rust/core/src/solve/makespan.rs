//! The least makespan: a search and a proof take turns, and share the best order.

use super::search::{Search, first_order};
use crate::bound::{self, relaxation};
use crate::budget::Budget;
use crate::crew::Crew;
use crate::outcome::Outcome;
use crate::proof::Proof;
use crate::{Goal, InstructionSet, Random, Shop};

/// The steps of the first turns. Later ones are a part of all steps so far.
const LEAST_TURN: u64 = 2_000;
/// Most shops are proven in so many steps, and need neither more threads nor the relaxation.
const QUICK: u64 = 60_000;
/// Each thread has tables of all times, so the threads together hold no more than so many.
const MOST_OPERATIONS: usize = 1 << 25;

/// Improves `best` and raises its bound, until they meet or the budget ends.
pub(super) fn solve(
    shop: &Shop,
    goal: &Goal,
    set: InstructionSet,
    threads: usize,
    best: &mut Outcome,
    random: &mut Random,
    budget: &mut Budget,
) {
    if let Some(order) = bound::outright(shop, goal) {
        best.offer(&order, goal.score(shop, &order), budget);
        return best.raise_bound(best.value, budget);
    }
    best.raise_bound(bound::from_loads(shop), budget);
    if budget.allows_table() {
        first_order(shop, goal, set, best, random, budget);
    }
    if !budget.allows_table() {
        return;
    }
    let mut proof = Proof::new(shop, goal, set, &mut budget.share(0.3));
    let jobs = best.order.len();
    let crew = &mut Crew::new(threads.min(MOST_OPERATIONS / shop.size()), budget);
    proof.advance(best, bound::opening_steps(jobs, 2 * jobs as u64), crew);
    if !best.is_proven() && crew.budget.allows_table() {
        take_turns(shop, goal, set, &mut proof, best, random, crew);
    }
    best.cpu_seconds += crew.helpers_cpu_seconds();
}

fn take_turns(
    shop: &Shop,
    goal: &Goal,
    set: InstructionSet,
    proof: &mut Proof,
    best: &mut Outcome,
    random: &mut Random,
    crew: &mut Crew,
) {
    let mut start_search =
        |best: &Outcome| Search::new(shop, goal, set, best.clone(), random.split());
    let mut searches = vec![start_search(best)];
    searches[0].try_neh(crew.budget);
    let (mut done, mut is_quick) = (0, true);
    loop {
        let turn = (done / 4).max(LEAST_TURN);
        let proving = proof_share(proof, best, done, crew);
        let (bound, steps) = (best.lower_bound.unwrap_or(0), (1.0 - proving) * turn as f64);
        crew.each(&mut searches, |search, budget| search.advance(bound, steps as u64, budget));
        searches.iter().for_each(|search| best.absorb(&search.best));

        let searched = best.value;
        proof.advance(best, (proving * turn as f64) as u64, crew);
        if best.value < searched {
            searches.iter_mut().for_each(|search| search.adopt(best, crew.budget));
        }
        done += turn;

        let goes_on = |search: &Search| crew.budget.iterations_left(search.best.iterations) > 0;
        let is_last = !searches.iter().any(goes_on);
        if is_quick && (done >= QUICK || is_last) && !best.is_proven() {
            is_quick = false;
            best.raise_bound(
                relaxation::bound(shop, set, &mut crew.budget.share(0.15)),
                crew.budget,
            );
            while searches.len() < crew.size() && crew.budget.allows_table() {
                searches.push(start_search(&Outcome { iterations: 0, ..best.clone() }));
            }
        } else if is_last {
            return;
        }
        if best.is_proven() || !crew.has_time() {
            return;
        }
    }
}

/// The proof's part of the next turn: most of it, as long as it can hope to finish.
fn proof_share(proof: &Proof, best: &Outcome, done: u64, crew: &Crew) -> f64 {
    let in_all = (crew.size() as u64 * done) as f64 / crew.budget.part_gone(best.iterations);
    if done < QUICK / 3 {
        0.5
    } else if proof.steps_to(best.value) < 3.0 * in_all {
        0.85
    } else {
        0.25
    }
}
