//! The heads and tails of Taillard (1990) for an ordinary flowshop, at all cuts at once.
//!
//! Both are counted without their machine's own load. A *head* is then how long a machine idles
//! before a cut. A *tail* is how much longer than the last machine's load a path takes that
//! follows its machine up to the cut. So the next machine's are one sum and a running maximum
//! away, and they stay small enough for narrow lanes.

use std::ops::RangeInclusive;

use super::stripes::Stripes;
use crate::vector::{DOWN, Lane, Register, UP, Width};
use crate::{Goal, Shop, Time};

/// Every number is the length of a path less the load of a machine. A path takes one time of
/// each job, and at most one more of each machine. A job adds at most its own times to a segment.
pub(super) fn width(shop: &Shop) -> Width {
    let mut longest_times = vec![0; shop.machines()];
    // The cuts are numbered in lanes too.
    let mut extent = shop.jobs() as Time + 64;
    for times in shop.rows() {
        longest_times.iter_mut().zip(times).for_each(|(most, &time)| *most = time.max(*most));
        extent = extent.max(2 * times.iter().sum::<Time>());
    }
    let range = |times: &[Time]| {
        times.iter().fold((Time::MAX, 0), |(least, most), &it| (least.min(it), most.max(it)))
    };
    for segment in shop.segments() {
        let ranges = shop.rows().map(|times| range(&times[segment.clone()]));
        let (shortest, longest) = ranges.fold((0, 0), |sum, it| (sum.0 + it.0, sum.1 + it.1));
        let (least_load, most_load) = range(&shop.loads()[segment.clone()]);
        let steps = &longest_times[segment];
        let steps = steps.iter().sum::<Time>() + range(steps).1;
        extent = extent.max((longest - least_load).max(most_load - shortest) + steps);
    }
    Width::holding(extent)
}

/// Machines from one that may not pause to the next.
pub(super) struct Segment {
    pub first: usize,
    /// For each machine, how long the pinned jobs make it idle, from the front and from the back.
    idle: Vec<(Time, Time)>,
}

impl Segment {
    pub fn new(shop: &Shop, goal: &Goal, machines: RangeInclusive<usize>) -> Self {
        let times = |&job| &shop.row(job)[machines.clone()];
        let count = machines.clone().count();
        let front = idle_times(count, goal.first.iter().map(|job| times(job).iter()));
        let back = idle_times(count, goal.last.iter().rev().map(|job| times(job).iter().rev()));
        Self { first: *machines.start(), idle: front.zip(back.rev()).collect() }
    }

    pub fn links(&self) -> usize {
        self.idle.len() - 1
    }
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

/// What the sweep over the machines carries for one row of cuts.
#[derive(Clone, Copy)]
struct Cuts<V> {
    /// The head after the row's job, as far as its own lane tells.
    head: V,
    /// When the new job reaches the machine, less the machine's load before the cut.
    arrival: V,
    /// The longest path through the new job so far.
    longest: V,
    /// The sum of the delays of the segments so far. It may wrap around.
    delays: V,
}

/// Goes back over a segment's machines for the tails, and then forth with the heads.
pub(super) struct Sweeps<V> {
    /// Laid out as the loads are, from the last machine back. Each row holds what its own lane
    /// tells, and a machine's last row what the later lanes do.
    tails: Vec<V>,
    cuts: Vec<Cuts<V>>,
}

impl<V: Register> Sweeps<V> {
    pub fn new(jobs: usize, machines: usize) -> Self {
        let rows = Stripes::<V>::rows_for(jobs);
        Self { tails: Vec::with_capacity((rows + 1) * machines), cuts: Vec::with_capacity(rows) }
    }

    /// Makes ready for the first segment.
    #[inline(always)]
    pub fn begin(&mut self, cpu: V::Cpu, rows: usize, machines: usize) {
        let zero = V::zero(cpu);
        if self.cuts.len() != rows {
            self.tails.clear();
            self.tails.resize((rows + 1) * machines, zero);
            self.cuts.resize(rows, Cuts { head: zero, arrival: zero, longest: zero, delays: zero });
        }
        for cuts in &mut self.cuts {
            cuts.delays = zero;
        }
    }

    #[inline(always)]
    pub fn delays(&self) -> impl ExactSizeIterator<Item = V> {
        self.cuts.iter().map(|cuts| cuts.delays)
    }

    /// Works out the tails. `loads` are the machines' in all.
    #[inline(always)]
    pub fn back(&mut self, cpu: V::Cpu, segment: &Segment, order: &Stripes<V>, loads: &[Time]) {
        let (rows, last) = (order.rows(), segment.first + segment.links());
        let (mut lower, mut later) = (order.loads(last), V::zero(cpu));
        let (mut known, mut rest) = self.tails.split_at_mut(rows + 1);
        for link in (0..segment.links()).rev() {
            let (machine, tails) = (segment.first + link, rest.split_off_mut(..rows + 1).unwrap());
            let upper = order.loads(machine);
            let edge = segment.idle[link].1 + loads[machine] - loads[last];
            let edge = V::splat(cpu, Lane::wrap(edge));
            let mut tail = edge;
            let cells = tails[..rows]
                .iter_mut()
                .zip(&known[..rows])
                .zip(upper[1..].iter().zip(&lower[..rows]));
            for ((own, below), (end, start)) in cells.rev() {
                tail = tail.max(below.max(later).add(end.sub(*start)));
                *own = tail;
            }
            later = tail.max_before::<DOWN>(edge);
            tails[rows] = later;
            (known, lower) = (tails, upper);
        }
    }

    /// By how much the segment's makespan exceeds its last machine's load.
    #[inline(always)]
    pub fn delay(&self, segment: &Segment) -> Time {
        let (rows, mut delay) = (self.cuts.len(), 0);
        for ((head, _), tails) in segment.idle.iter().rev().zip(self.tails.chunks(rows + 1)) {
            delay = delay.max(head + tails[0].max(tails[rows]).lanes()[0].into());
        }
        delay
    }

    /// Adds to the delays that of the segment, with a job of these `times` at each cut.
    #[inline(always)]
    pub fn forth(&mut self, cpu: V::Cpu, segment: &Segment, order: &Stripes<V>, times: &[V::Lane]) {
        let (links, rows) = (segment.links(), order.rows());
        let times = &times[segment.first..][..=links];
        let mut earlier = self.cross::<true>(cpu, segment, 0, order, times[0], V::zero(cpu));
        for (link, &time) in times[..links].iter().enumerate().skip(1) {
            earlier = self.cross::<false>(cpu, segment, link, order, time, earlier);
        }
        let (mut head, time) = (earlier, V::splat(cpu, times[links]));
        for cuts in &mut self.cuts[..rows] {
            cuts.delays = cuts.delays.add(cuts.arrival.max(head).max(cuts.longest.sub(time)));
            head = cuts.head.max(earlier);
        }
    }

    /// Takes the new job through the upper machine of a link, and works out the heads of the
    /// lower. `earlier` is what the earlier lanes tell of the heads, and so is the result.
    /// The `FIRST` machine of a segment never idles, which saves half the work.
    #[inline(always)]
    fn cross<const FIRST: bool>(
        &mut self,
        cpu: V::Cpu,
        segment: &Segment,
        link: usize,
        order: &Stripes<V>,
        time: V::Lane,
        earlier: V,
    ) -> V {
        let (rows, machine) = (order.rows(), segment.first + link);
        let tails = &self.tails[(segment.links() - link) * (rows + 1)..][..rows + 1];
        let (upper, lower, time) =
            (order.loads(machine), order.loads(machine + 1), V::splat(cpu, time));
        let edge = V::splat(cpu, Lane::wrap(segment.idle[link + 1].0));
        let (mut head, mut load, mut below, later) = (earlier, upper[0], edge, tails[rows]);
        let cells = self.cuts[..rows]
            .iter_mut()
            .zip(&tails[..rows])
            .zip(upper[1..].iter().zip(&lower[..rows]));
        for ((cuts, tail), (&next_load, &lower)) in cells {
            let end = if FIRST { time } else { cuts.arrival.max(head).add(time) };
            let path = end.add(tail.max(later));
            cuts.longest = if FIRST { path } else { cuts.longest.max(path) };
            cuts.arrival = end.add(load.sub(lower));
            (head, load) = (if FIRST { head } else { cuts.head.max(earlier) }, next_load);
            below = below.max(head.add(load.sub(lower)));
            cuts.head = below;
        }
        below.max_before::<UP>(edge)
    }
}
