//! What all threads share: it is worked out once, and never changes.

use super::risk::Risk;
use super::sieve::Coarse;
use super::tails::Tails;
use crate::makespan::branch_and_bound::line::Line;
use crate::model::Problem;

pub(super) struct Tables {
    pub line: Line,
    pub coarse: Coarse,
    pub risk: Risk,
    pub tails: Option<Tails>,
    /// A node stops listing its branches once it has so many, or the way down to a first order
    /// would take O(n²).
    pub enough: usize,
}

impl Tables {
    pub fn new(problem: &Problem, line: Line) -> Self {
        let enough = ((1 << 20) / line.classes.jobs.len()).max(8);
        let (coarse, tails) = (Coarse::new(&line), Tails::new(problem, &line));
        Self { coarse, risk: Risk::new(problem), tails, enough, line }
    }
}
