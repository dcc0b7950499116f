//! The stage that serves every problem: it makes each move, and times the order that results.
//!
//! That costs O(nm) for each place. It knows no rule of the line, so a new one needs no code here.

use super::stage::{Moves, Stage};
use crate::model::{Job, Problem, Score, Time};

pub(super) struct Simulation {
    problem: Problem,
    /// Room for an order, and for the ends of its jobs.
    order: Vec<Job>,
    ends: Vec<Time>,
}

impl Simulation {
    pub fn new(problem: &Problem) -> Self {
        let (order, ends) =
            (Vec::with_capacity(problem.jobs()), Vec::with_capacity(problem.jobs()));
        Self { problem: problem.clone(), order, ends }
    }
}

impl Stage for Simulation {
    fn price(&mut self, moves: &Moves, scores: &mut [Score]) {
        for (place, score) in moves.places.clone().zip(scores) {
            moves.copy_others(&mut self.order);
            self.order.extend(moves.jobs());
            self.order[place..].rotate_right(moves.block.len());
            *score = self.problem.score_in(&self.order, &mut self.ends);
        }
    }
}
