//! The strongest search that we know: a bound, then one independent search on each thread.

mod beam;
pub(crate) mod general;
mod guide;
mod partial;
mod pool;
mod search;
mod shortlist;

use std::sync::atomic::AtomicU64;
use std::thread;

use crate::bound::prove;
use crate::budget::Budget;
use crate::outcome::Outcome;
use crate::random::Random;
use crate::{Goal, InstructionSet, Job, Shop};
use search::Race;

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
        if !goal.is_plain_makespan(shop) || goal.has_pins() {
            return general::run(self, shop, goal, set, random, budget);
        }
        let mut best = self.starting_point(shop, goal, budget);
        let proof = prove(shop, set, budget);
        budget.monitor.report_bound(proof.bound);
        best.lower_bound = Some(proof.bound);
        if let Some(order) = proof.order {
            best.offer(&order, proof.bound, budget);
        }
        if best.value == proof.bound {
            return best;
        }

        let race = &Race { shop, set, bound: proof.bound, finish: AtomicU64::new(u64::MAX) };
        thread::scope(|scope| {
            let (mut own_random, parent, start) = (random.split(), &*budget, &best);
            let launch = |_| {
                let (mut random, parent, start) = (random.split(), parent.clone(), start.clone());
                let work = move || {
                    let budget = &mut parent.for_this_thread();
                    let outcome = race.run(start, &mut random, budget);
                    Outcome { cpu_seconds: budget.cpu_seconds(), ..outcome }
                };
                // A system with no more threads to give still gets an answer from the rest.
                thread::Builder::new().spawn_scoped(scope, work).ok()
            };
            let others: Vec<_> = (1..self.threads).map_while(launch).collect();
            let own = race.run(best, &mut own_random, budget);
            let joined = others.into_iter().map(|it| it.join().expect("a search does not panic"));
            joined.fold(own, |best, other| best.merged(other, race.bound))
        })
    }
}
