//! What the sweeps know of a line: where its segments meet, and what the pinned jobs do to them.

use crate::model::{Problem, Time};
use crate::vector::{Lane, Width};

/// Two neighbouring machines: an upper one, and the lower that follows it.
pub(super) struct Link<L> {
    /// Whether it is the first of its segment, and whether the last.
    pub is_first: bool,
    pub is_last: bool,
    /// The lower machine's head after the jobs that are pinned at the front.
    pub head: L,
    /// The upper machine's tail before those at the back, less the loads up to there.
    pub tail: L,
}

pub(super) fn links<L: Lane>(problem: &Problem) -> Vec<Link<L>> {
    let mut links = Vec::with_capacity(problem.machines() - 1);
    for machines in problem.segments() {
        let times = |&job| &problem.row(job)[machines.clone()];
        let last = machines.clone().count() - 1;
        let load = |at| problem.pins().last.iter().map(|job| times(job)[at]).sum::<Time>();
        let front = idle_times(last + 1, problem.pins().first.iter().map(|job| times(job).iter()));
        let back = idle_times(
            last + 1,
            problem.pins().last.iter().rev().map(|job| times(job).iter().rev()),
        );
        links.extend(front.skip(1).zip(back.rev()).enumerate().map(|(at, (front, back))| Link {
            is_first: at == 0,
            is_last: at + 1 == last,
            head: L::wrap(front),
            tail: L::wrap(back + load(at) - load(last)),
        }));
    }
    links
}

/// How long each machine of a flowshop idles before it has done the `jobs`.
fn idle_times<'a>(
    machines: usize,
    jobs: impl Iterator<Item = impl Iterator<Item = &'a Time>>,
) -> impl DoubleEndedIterator<Item = Time> {
    let mut states = vec![(0, 0); machines];
    for times in jobs {
        let mut ready = 0;
        for ((free, idle), time) in states.iter_mut().zip(times) {
            *idle += Time::max(ready - *free, 0);
            ready = ready.max(*free) + time;
            *free = ready;
        }
    }
    states.into_iter().map(|(_, idle)| idle)
}

/// Every number is the length of a path less the load of a machine. A path takes one time of
/// each job, and at most one more of each machine. A job adds at most its own times to a segment.
pub(in crate::evaluator) fn width(problem: &Problem) -> Width {
    let mut longest_times = vec![0; problem.machines()];
    // The cuts are numbered in lanes too.
    let mut extent = problem.jobs() as Time + 64;
    for times in problem.rows() {
        longest_times.iter_mut().zip(times).for_each(|(most, &time)| *most = time.max(*most));
        extent = extent.max(2 * times.iter().sum::<Time>());
    }
    let range = |times: &[Time]| {
        times.iter().fold((Time::MAX, 0), |(least, most), &it| (least.min(it), most.max(it)))
    };
    for segment in problem.segments() {
        let ranges = problem.rows().map(|times| range(&times[segment.clone()]));
        let (shortest, longest) = ranges.fold((0, 0), |sum, it| (sum.0 + it.0, sum.1 + it.1));
        let (least_load, most_load) = range(&problem.loads()[segment.clone()]);
        let steps = &longest_times[segment];
        let steps = steps.iter().sum::<Time>() + range(steps).1;
        extent = extent.max((longest - least_load).max(most_load - shortest) + steps);
    }
    Width::holding(extent)
}
