//! The two ways to lay machines out in vectors, and how a job flows through them in each.

use std::ops::RangeInclusive;

use crate::model::Time;
use crate::vector::{DOWN, Register, UP};

pub(super) const FRONT: usize = 0;
pub(super) const BACK: usize = 1;

pub(super) type Segment = RangeInclusive<usize>;

/// What one lane of one vector stands for.
#[derive(Clone, Copy)]
pub(super) struct Cell {
    /// Short segments are filled up with machines that take no time.
    pub machine: Option<usize>,
    /// The last machine of the segment.
    pub end: usize,
}

/// A row is a few vectors, with a number for each machine of some segments.
pub(super) trait Flow<R: Register>: 'static {
    /// The commonest length of a row.
    const USUAL_DEPTH: usize;
    /// The length at which a row can hold only pairs, if there is one.
    const PAIRS: Option<usize>;
    /// A job's times on the machines of one vector.
    type Times: Copy + Send;

    /// The lanes of each vector of a row. The longest of the `segments` comes first.
    fn cells(segments: &[Segment]) -> Vec<Vec<Cell>>;
    /// `earlier` is the job's total time on the vectors before this one, and is brought up to date.
    fn times(cpu: R::Cpu, times: impl Iterator<Item = Time>, earlier: &mut Time) -> Self::Times;
    /// The time that a job spends on each machine.
    fn work(times: Self::Times) -> R;
    /// When a job leaves machines that are `ready` for it. `carry` goes from vector to vector.
    fn pass<const END: usize>(cpu: R::Cpu, carry: &mut R, ready: R, times: Self::Times) -> R;
    /// The sum of the segments' makespans, from the longest path through each lane.
    fn total(longest: R) -> Time;
}

/// A segment in each lane, and a vector for each machine: for many short segments.
pub(super) struct Abreast;

impl<R: Register> Flow<R> for Abreast {
    const USUAL_DEPTH: usize = 2;
    const PAIRS: Option<usize> = Some(2);
    type Times = R;

    fn cells(segments: &[Segment]) -> Vec<Vec<Cell>> {
        let cell = |it: &Segment, step| Cell { machine: it.clone().nth(step), end: *it.end() };
        let vector = |step| segments.iter().map(|it| cell(it, step)).collect();
        (0..segments[0].clone().count()).map(vector).collect()
    }

    fn times(cpu: R::Cpu, times: impl Iterator<Item = Time>, _: &mut Time) -> R {
        R::load(cpu, times)
    }

    #[inline(always)]
    fn work(times: R) -> R {
        times
    }

    #[inline(always)]
    fn pass<const END: usize>(_: R::Cpu, carry: &mut R, ready: R, times: R) -> R {
        *carry = carry.max(ready).add(times);
        *carry
    }

    #[inline(always)]
    fn total(longest: R) -> Time {
        longest.wide_sum()
    }
}

/// One long segment, with a machine in each lane. With `before(i)` for a job's time on the machines
/// before i, its start(i) − before(i) is the running maximum of ready(i) − before(i) across the
/// lanes.
pub(super) struct Along;

impl<R: Register> Flow<R> for Along {
    const USUAL_DEPTH: usize = 1;
    const PAIRS: Option<usize> = None;
    /// The sums of the times before each machine, and up to it.
    type Times = [R; 2];

    fn cells(segments: &[Segment]) -> Vec<Vec<Cell>> {
        let end = *segments[0].end();
        let cell = |machine| Cell { machine: (machine <= end).then_some(machine), end };
        let vector = |first| (first..first + R::LANES).map(cell).collect();
        segments[0].clone().step_by(R::LANES).map(vector).collect()
    }

    fn times(cpu: R::Cpu, times: impl Iterator<Item = Time>, earlier: &mut Time) -> [R; 2] {
        let times = R::load(cpu, times);
        let add = |&time: &R::Lane| {
            *earlier += time.into();
            *earlier
        };
        let through = R::load(cpu, times.lanes().iter().map(add));
        [through.sub(times), through]
    }

    #[inline(always)]
    fn work([before, through]: [R; 2]) -> R {
        through.sub(before)
    }

    #[inline(always)]
    fn pass<const END: usize>(
        cpu: R::Cpu,
        carry: &mut R,
        ready: R,
        [before, through]: [R; 2],
    ) -> R {
        let own = if END == FRONT { ready.sub(before) } else { ready.add(through) };
        let others = if END == FRONT {
            own.max_before::<UP>(*carry)
        } else {
            own.max_before::<DOWN>(*carry)
        };
        let most = own.max(*carry).max(others);
        *carry = R::splat(cpu, most.lanes()[if END == FRONT { R::LANES - 1 } else { 0 }]);
        if END == FRONT { most.add(through) } else { most.sub(before) }
    }

    #[inline(always)]
    fn total(longest: R) -> Time {
        longest.lanes().iter().fold(longest.lanes()[0], |most, &lane| most.max(lane)).into()
    }
}
