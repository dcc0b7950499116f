//! The makespan with changeovers, or how long the last no-idle machine waits to be switched on.
//!
//! A no-idle machine is switched on so much later than the one before it: the makespan of the
//! segment between them, less its own work. These *delays* add up, and with the last machine's work
//! they make the line's makespan.

mod flow;
mod links;
mod strip;

use std::cmp::Reverse;

use super::stage::Stage;
use crate::model::{Objective, Problem};
use crate::vector::{InstructionSet, Kernel, Vector, Width, with_vector};
use flow::{Abreast, Along, Segment};
use strip::Strip;

/// The memory for changeovers that are laid out as the lanes need them.
const MOST_BYTES: usize = 72 << 20;
/// A running maximum across the lanes takes about as long as so many steps within them, and so does
/// the fixed work of each strip.
const SCAN: usize = 3;

pub(super) fn build(problem: &Problem, set: InstructionSet) -> Vec<Box<dyn Stage>> {
    let cut = problem.last_cut();
    let mut segments = problem.segments();
    segments.retain(|segment| *segment.end() <= cut);
    segments.sort_by_key(|segment| Reverse(segment.clone().count()));
    let reach = segments.iter().map(|segment| problem.longest_path(segment.clone())).max();
    let lanes = segments.len().max(segments[0].clone().count());
    let last = (problem.objective() == Objective::Makespan).then_some(cut);
    with_vector(set, Width::holding(reach.unwrap_or(0)), lanes, Builder { problem, segments, last })
}

struct Builder<'a> {
    problem: &'a Problem,
    segments: Vec<Segment>,
    last: Option<usize>,
}

impl Kernel for Builder<'_> {
    type Output = Vec<Box<dyn Stage>>;

    /// Lays out the few longest segments `Along` the lanes, and the others `Abreast`. It chooses
    /// how many by the estimated cost.
    fn build<V: Vector>(self, cpu: V::Cpu) -> Self::Output {
        let (Self { problem, segments, last }, lanes) = (self, V::LANES);
        let depths = |long: usize| {
            let along = segments[..long].iter().map(move |it| it.clone().count().div_ceil(lanes));
            (along, segments[long..].chunks(lanes).map(|group| group[0].clone().count()))
        };
        let cost = |&long: &usize| {
            let (along, abreast) = depths(long);
            along.map(|depth| SCAN * depth).chain(abreast).map(|it| it + SCAN).sum::<usize>()
        };
        let long = (0..=segments.len().min(lanes)).min_by_key(cost).unwrap_or(0);
        let (along, abreast) = depths(long);
        let most = MOST_BYTES / size_of::<V>() / along.chain(abreast).sum::<usize>();
        let mut strips: Self::Output = Vec::new();
        for one in segments[..long].chunks(1) {
            strips.push(Box::new(Strip::<V::Register, Along>::new(cpu, problem, one, last, most)));
        }
        for group in segments[long..].chunks(lanes) {
            strips.push(Box::new(Strip::<V::Register, Abreast>::new(
                cpu, problem, group, last, most,
            )));
        }
        strips
    }
}
