//! Branch and bound for the makespan: it raises a bound round by round, until an order meets it.
//!
//! Every decision that drops an order is made in whole numbers.

mod blocks;
mod deepening;
mod depth_first;
mod ends;
mod line;
mod pivots;
mod symmetry;
mod thresholds;

use fearless_simd::Simd;

use crate::model::{Problem, Time, fast_paths};
use crate::run::{Budget, Crew, Outcome};
use crate::vector::{InstructionSet, OnCpu};
use deepening::{Prover, Rounds};
use depth_first::Tree;
use ends::Ends;
use line::Line;
use pivots::Pivots;
use thresholds::Ladder;

const LEAST_TURN: u64 = 1_000;

/// The trees in which a proof can look for orders.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Branching {
    Ends,
    Pivots,
}

impl Branching {
    /// Those that work on a shop with two or more machines and free jobs.
    pub fn all_for(problem: &Problem) -> &'static [Self] {
        let free = problem.free_count();
        if free <= pivots::MOST_JOBS { &[Self::Ends, Self::Pivots] } else { &[Self::Ends] }
    }
}

/// One prover for each tree that suits the shop. Either may finish first.
pub(crate) struct Proof {
    provers: Vec<Box<dyn Prover>>,
    steps: u64,
}

impl Proof {
    /// For two or more machines and free jobs.
    pub fn new(problem: &Problem, set: InstructionSet, budget: &mut Budget) -> Self {
        Self::with_trees(problem, Branching::all_for(problem), set, budget)
    }

    pub fn with_trees(
        problem: &Problem,
        trees: &[Branching],
        set: InstructionSet,
        budget: &mut Budget,
    ) -> Self {
        assert!(
            fast_paths::makespan_solver(problem),
            "the trees do not know every rule of this problem"
        );
        set.visit(Builder { problem, trees, budget })
    }

    pub fn bound(&self) -> Time {
        self.provers.iter().map(|prover| prover.ladder().bound).max().unwrap_or(0)
    }

    /// A guess at the steps that it takes to prove `best`.
    pub fn steps_to(&self, best: Time) -> f64 {
        self.provers
            .iter()
            .map(|prover| prover.ladder().steps_to(best))
            .fold(f64::INFINITY, f64::min)
    }

    /// Raises the bound or improves on `best`, for about so many `steps` on each thread.
    pub fn advance(&mut self, best: &mut Outcome, steps: u64, crew: &mut Crew) {
        let mut done = 0;
        while done < steps && !best.is_proven() && crew.has_time() {
            let turn = (self.steps / 4).max(LEAST_TURN).min(steps - done);
            // The prover that seems nearest its end gets the most, but a guess may be far off.
            let guess = |prover: &dyn Prover| prover.ladder().steps_to(best.value);
            self.provers.sort_by_key(|prover| guess(&**prover).to_bits());
            let others = match &self.provers[..] {
                [first, second] if guess(&**second) < 100.0 * guess(&**first) => turn / 4,
                [_, _] => turn / 12,
                _ => 0,
            };
            for (prover, steps) in self.provers.iter_mut().zip([turn - others, others]) {
                prover.advance(best, steps, crew);
            }
            (done, self.steps) = (done + turn, self.steps + turn);
        }
    }
}

struct Builder<'a, 'b> {
    problem: &'a Problem,
    trees: &'a [Branching],
    budget: &'a mut Budget<'b>,
}

impl OnCpu for Builder<'_, '_> {
    type Output = Proof;

    fn run<S: Simd>(self, cpu: S) -> Proof {
        let Self { problem, trees, budget } = self;
        let line = Line::new(cpu, problem, budget);
        let mut provers: Vec<Box<dyn Prover>> = vec![];
        if trees.contains(&Branching::Pivots) {
            let ladder = Ladder::new(line.root_bound, problem);
            provers.push(Box::new(Rounds::new(Pivots::new(cpu, problem, &line), ladder)));
        }
        if trees.contains(&Branching::Ends) {
            let tree = Ends::new(cpu, problem, line, &mut budget.share(0.3));
            let ladder = Ladder::new(tree.bound(), problem);
            provers.push(Box::new(Rounds::new(tree, ladder)));
        }
        Proof { provers, steps: 0 }
    }
}
