//! The makespan with changeovers, or how long the last no-idle machine waits to be switched on.
//!
//! Either is the sum of the segments' makespans, less the work of the machines at which they end.
//! For the makespan, that of the last machine stays in.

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
/// A scan across the lanes takes about as long as so many plain steps, and so does a strip's upkeep.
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

    /// The longest segments lie along the lanes, and the others abreast: whichever is quickest.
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
