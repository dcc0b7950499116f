//! The heads and tails of Taillard (1990) for an ordinary flowshop, at all cuts at once.
//!
//! Both are counted without their machine's own load. A *head* is then how long a machine idles
//! before a cut. A *tail* is how much longer than the last machine's load a path takes that
//! follows its machine up to the cut. So the next machine's are one sum and a running maximum
//! away, and they stay small enough for narrow lanes.

use super::links::{Link, links};
use super::stripes::Stripes;
use crate::model::{Problem, Time};
use crate::vector::{DOWN, Register, UP};

/// What a sweep over the machines carries for one row of cuts.
#[derive(Clone, Copy)]
struct Cuts<V> {
    /// `Lane::MAX` at the cuts after the job that is left out, and zero at the others.
    is_after: V,
    /// The head after the row's job, as far as its own lane tells.
    head: V,
    /// When the new job reaches the machine, less the machine's load before the cut.
    arrival: V,
    /// The longest path through the new job so far.
    longest: V,
    /// The sum of the delays of the segments so far. It may wrap around.
    delays: V,
}

impl<V: Register> Cuts<V> {
    /// A `load` up to these cuts, without the `time` of the job that is left out.
    #[inline(always)]
    fn lessen(&self, load: V, time: V) -> V {
        load.sub(time.min(self.is_after))
    }
}

/// One machine at one row of cuts.
#[derive(Clone, Copy)]
struct Cell<V> {
    load: V,
    /// As far as its own lane tells. A machine's last row has what the later lanes do.
    tail: V,
}

/// Goes back over the machines for the tails, and then forth with the heads. Each is one loop over
/// the whole line: on short orders, setting up a loop for each segment took as long as its work.
pub(super) struct Sweeps<V: Register> {
    cpu: V::Cpu,
    links: Vec<Link<V::Lane>>,
    /// Laid out as the stripes are.
    cells: Vec<Cell<V>>,
    cuts: Vec<Cuts<V>>,
}

impl<V: Register> Sweeps<V> {
    pub fn new(cpu: V::Cpu, problem: &Problem) -> Self {
        let height = Stripes::<V>::rows_for(problem.jobs()) + 1;
        let cells = Vec::with_capacity(height * problem.machines());
        Self { cpu, links: links(problem), cells, cuts: Vec::with_capacity(height) }
    }

    /// Works out the tails of `order`, with a job that takes no time at the position `left_out`.
    /// The `times` are those of the job that stands there.
    #[inline(always)]
    pub fn back(&mut self, order: &Stripes<V>, left_out: usize, times: &[V::Lane]) {
        let (cpu, links, height) = (self.cpu, &self.links[..], order.rows() + 1);
        let (zero, times) = (V::zero(cpu), &times[..=links.len()]);
        if self.cuts.len() != height {
            let cuts =
                Cuts { is_after: zero, head: zero, arrival: zero, longest: zero, delays: zero };
            self.cuts.resize(height, cuts);
            self.cells.resize(height * times.len(), Cell { load: zero, tail: zero });
        }
        let cuts = &mut self.cuts[..height];
        let (mut cells, lower) = self.cells.split_at_mut(links.len() * height);
        let (mut table, loads) = order.table().split_at(links.len() * height);
        let (mut lower, time) = (&mut lower[..height], V::splat(cpu, times[links.len()]));
        for (row, (cuts, &load)) in cuts.iter_mut().zip(&loads[..height]).enumerate() {
            (cuts.is_after, cuts.delays) = (order.marks_after(cpu, left_out, row), zero);
            lower[row].load = cuts.lessen(load, time);
        }

        let full_load = |loads: &[V]| V::splat(cpu, loads[height - 1].lanes()[V::LANES - 1]);
        let (mut later, mut last_load, mut lower_load) = (zero, zero, full_load(loads).sub(time));
        for (link, &time) in links.iter().zip(times).rev() {
            let (upper, loads);
            (cells, upper) = cells.split_at_mut(cells.len() - height);
            (table, loads) = table.split_at(table.len() - height);
            let time = V::splat(cpu, time);
            let load = full_load(loads).sub(time);
            last_load = if link.is_last { lower_load } else { last_load };
            let edge = V::splat(cpu, link.tail).add(load).sub(last_load);
            let tail = match link.is_last {
                true => climb::<V, true>(cuts, loads, time, upper, lower, later, edge),
                false => climb::<V, false>(cuts, loads, time, upper, lower, later, edge),
            };
            later = tail.max_before::<DOWN>(edge);
            upper[height - 1].tail = later;
            (lower, lower_load) = (upper, load);
        }
    }

    /// After `back`: by how much the makespan exceeds the last machine's load.
    #[inline(always)]
    pub fn delay(&self) -> Time {
        let (height, mut sum, mut most, mut head) = (self.cuts.len(), 0, 0, 0);
        for (link, cells) in self.links.iter().zip(self.cells.chunks_exact(height)) {
            most = most.max(head + cells[0].tail.max(cells[height - 1].tail).lanes()[0].into());
            head = link.head.into();
            if link.is_last {
                (sum, most, head) = (sum + most.max(head), 0, 0);
            }
        }
        sum
    }

    /// After `back`: works out the `delays` with a new job of these `times` at each cut.
    #[inline(always)]
    pub fn forth(&mut self, times: &[V::Lane]) {
        let (cpu, links, height) = (self.cpu, &self.links[..], self.cuts.len());
        let (cuts, mut earlier) = (&mut self.cuts[..height - 1], V::zero(cpu));
        let (mut upper, mut cells) = self.cells.split_at(height);
        for (link, times) in links.iter().zip(times[..=links.len()].windows(2)) {
            let lower;
            (lower, cells) = cells.split_at(height);
            let times = [V::splat(cpu, times[0]), V::splat(cpu, times[1])];
            let edge = V::splat(cpu, link.head);
            let head = match (link.is_first, link.is_last) {
                (true, true) => cross::<V, true, true>(cuts, upper, lower, times, earlier, edge),
                (true, false) => cross::<V, true, false>(cuts, upper, lower, times, earlier, edge),
                (false, true) => cross::<V, false, true>(cuts, upper, lower, times, earlier, edge),
                _ => cross::<V, false, false>(cuts, upper, lower, times, earlier, edge),
            };
            (earlier, upper) = (head.max_before::<UP>(edge), lower);
            if link.is_last {
                for cuts in &mut *cuts {
                    cuts.delays = cuts.delays.add(cuts.longest.max(earlier));
                }
            }
        }
    }

    /// For each row of cuts.
    #[inline(always)]
    pub fn delays(&self) -> impl ExactSizeIterator<Item = V> {
        self.cuts[..self.cuts.len() - 1].iter().map(|cuts| cuts.delays)
    }
}

/// Fills the cells of a link's upper machine from its `loads`, and gives each lane's first `tail`.
/// `later` is what the later lanes tell of the lower machine. Below a `LAST` link no tail counts.
#[inline(always)]
fn climb<V: Register, const LAST: bool>(
    cuts: &[Cuts<V>],
    loads: &[V],
    time: V,
    upper: &mut [Cell<V>],
    lower: &[Cell<V>],
    later: V,
    mut tail: V,
) -> V {
    let rows = cuts.len() - 1;
    let mut load = cuts[rows].lessen(loads[rows], time);
    upper[rows].load = load;
    let cells = upper[..rows].iter_mut().zip(&lower[..rows]);
    for ((upper, lower), (cuts, &full)) in cells.zip(cuts[..rows].iter().zip(&loads[..rows])).rev()
    {
        let step = load.sub(lower.load);
        tail = tail.max(if LAST { step } else { step.add(lower.tail.max(later)) });
        load = cuts.lessen(full, time);
        *upper = Cell { load, tail };
    }
    tail
}

/// Takes the new job through the upper machine of a link, and gives each lane's last head on the
/// lower. `earlier` is what the earlier lanes tell of the upper one's. The `FIRST` machine of a
/// segment never idles, and after a `LAST` link only the longest path is wanted.
#[inline(always)]
fn cross<V: Register, const FIRST: bool, const LAST: bool>(
    cuts: &mut [Cuts<V>],
    upper: &[Cell<V>],
    lower: &[Cell<V>],
    [time, lower_time]: [V; 2],
    earlier: V,
    mut lower_head: V,
) -> V {
    let rows = cuts.len();
    let (upper, lower) = (&upper[..=rows], &lower[..rows]);
    let (mut head, mut load, later) = (earlier, upper[0].load, upper[rows].tail);
    for (row, cuts) in cuts.iter_mut().enumerate() {
        let (lower_load, idle) = (lower[row].load, lower_head);
        let end = if FIRST { time } else { cuts.arrival.max(head).add(time) };
        let path = end.add(upper[row].tail.max(later));
        let longest = if FIRST { path } else { cuts.longest.max(path) };
        let arrival = end.add(load.sub(lower_load));
        (head, load) = (cuts.head.max(earlier), upper[row + 1].load);
        let step = load.sub(lower_load);
        lower_head = lower_head.max(if FIRST { step } else { step.add(head) });
        if LAST {
            cuts.longest = longest.sub(lower_time).max(arrival).max(idle);
        } else {
            (cuts.longest, cuts.arrival, cuts.head) = (longest, arrival, lower_head);
        }
    }
    lower_head
}
