//! The segments that one row of vectors holds, with the heads and tails of Taillard (1990).
//!
//! The heads and tails are those of the order as it stands, so they need no update after a move
//! that is priced but not made. With a block at some place, for each machine of a segment,
//!
//! the segment's makespan ≥ head + changeover + the block's busy time + changeover + tail.
//!
//! That takes the same time for a block of any length. In a pair, one more path makes it exact.
//! Elsewhere the block is run through the machines, but only at places that the bound leaves open.

use super::super::stage::{Moves, Stage};
use super::flow::{BACK, FRONT, Flow, Segment};
use super::links::Links;
use crate::model::{Job, Problem, Score, Time};
use crate::vector::{Lane, Register, enabled};

/// The job that has `count` others between it and an end of the order.
#[inline(always)]
fn nth<const END: usize>(order: &[Job], count: usize) -> Option<&Job> {
    order.get(if END == FRONT { count } else { order.len().wrapping_sub(count).wrapping_sub(1) })
}

/// A block that moves away from one end. The `kept` jobs between it and that end stay where they
/// are, and it passes `skipped` more before it reaches the first place to be priced.
#[derive(Clone, Copy)]
struct Journey<'a> {
    order: &'a [Job],
    block: &'a [Job],
    kept: usize,
    skipped: usize,
    /// A higher score need not be exact.
    cutoff: Time,
}

/// The arithmetic on rows, which are seen from the `END` of the order.
struct Rows<'a, R: Register, F: Flow<R>, const END: usize> {
    cpu: R::Cpu,
    times: &'a [F::Times],
    links: &'a Links<R>,
}

impl<R: Register, F: Flow<R>, const END: usize> Rows<'_, R, F, END> {
    #[inline(always)]
    fn times(&self, job: Option<&Job>, depth: usize) -> &[F::Times] {
        &self.times[*job.expect("a job") as usize * depth..][..depth]
    }

    /// Puts one more job behind those that `row` sums up.
    #[inline(always)]
    fn extend(&self, row: &mut [R], link: &[R], job: Option<&Job>) {
        let times = self.times(job, row.len());
        let mut carry = R::splat(self.cpu, Lane::wrap(!R::Lane::MAX.into()));
        for count in 0..row.len() {
            let at = if END == FRONT { count } else { row.len() - 1 - count };
            row[at] = F::pass::<END>(self.cpu, &mut carry, row[at].add(link[at]), times[at]);
        }
    }

    /// Puts a `block` behind the jobs that `row` sums up. The link to it is in `row` already.
    #[inline(always)]
    fn run(&self, row: &mut [R], block: &[Job], room: &mut [R]) {
        let mut before = self.links.family(None);
        for placed in 0..block.len() {
            let job = nth::<END>(block, placed);
            let family = self.links.family(job);
            self.extend(row, self.links.row::<END>(before, family, room), job);
            before = family;
        }
    }

    /// How long a `block` keeps each machine busy.
    #[inline(always)]
    fn span(&self, span: &mut [R], block: &[Job], room: &mut [R]) {
        let mut before = self.links.family(None);
        span.fill(R::zero(self.cpu));
        for job in block {
            let family = self.links.family(Some(job));
            let (link, times) =
                (self.links.row::<FRONT>(before, family, room), self.times(Some(job), span.len()));
            for at in 0..span.len() {
                span[at] = span[at].add(link[at]).add(F::work(times[at]));
            }
            before = family;
        }
    }
}

/// The longest of the paths that stay on one machine through all of these rows.
#[inline(always)]
fn straight<R: Register, const COUNT: usize>(rows: [&[R]; COUNT]) -> R {
    let mut longest = sum_at(rows, 0);
    for at in 1..rows[0].len() {
        longest = longest.max(sum_at(rows, at));
    }
    longest
}

#[inline(always)]
fn sum_at<R: Register, const COUNT: usize>(rows: [&[R]; COUNT], at: usize) -> R {
    let mut sum = rows[0][at];
    for row in &rows[1..] {
        sum = sum.add(row[at]);
    }
    sum
}

pub(super) struct Strip<R: Register, F: Flow<R>> {
    cpu: R::Cpu,
    depth: usize,
    times: Vec<F::Times>,
    links: Links<R>,
    /// Each job's time on the machines whose work is subtracted; and its sum, if that is known.
    shared: Vec<Time>,
    shared_sum: Option<Time>,
    /// Row `k` sums up the `k` jobs at that end, as far as they are `known`.
    ends: [Vec<R>; 2],
    known: [usize; 2],
    /// Whether the scores that it adds to are makespans, and so fall under the cutoff.
    is_final: bool,
    rows: [Vec<R>; 3],
    rooms: [Vec<R>; 2],
}

impl<R: Register, F: Flow<R>> Strip<R, F> {
    /// The work of the machines at which `segments` end is subtracted, but for that of `last`.
    pub fn new(
        cpu: R::Cpu,
        problem: &Problem,
        segments: &[Segment],
        last: Option<usize>,
        most_links: usize,
    ) -> Self {
        let cells = F::cells(segments);
        let depth = cells.len();
        let mut times = Vec::with_capacity(problem.jobs() * depth);
        for row in problem.rows() {
            let earlier = &mut 0;
            for cells in &cells {
                let own = cells.iter().map(|cell| cell.machine.map_or(0, |at| row[at]));
                times.push(F::times(cpu, own, earlier));
            }
        }
        let ends = segments.iter().map(|it| *it.end()).filter(|&end| Some(end) != last);
        let shared = problem.rows().map(|row| ends.clone().map(|end| row[end]).sum()).collect();
        let rows = |room: usize| {
            let mut rows = Vec::with_capacity(room * depth);
            rows.resize(depth, R::zero(cpu));
            rows
        };
        let links = Links::new(cpu, problem, cells, last, most_links);
        Self {
            cpu,
            depth,
            times,
            links,
            shared,
            shared_sum: None,
            ends: [problem.jobs() + 1; 2].map(rows),
            known: [0; 2],
            is_final: last.is_some(),
            rows: [1; 3].map(rows),
            rooms: [1; 2].map(rows),
        }
    }

    /// Sums up at least `count` jobs at one end.
    #[inline(always)]
    fn refresh<const END: usize>(&mut self, order: &[Job], count: usize, row: &mut [R]) {
        let (depth, ends, links) = (row.len(), &mut self.ends[END], &self.links);
        let known = self.known[END];
        let rows = Rows::<R, F, END> { cpu: self.cpu, times: &self.times, links };
        if count <= known {
            return;
        }
        ends.resize(ends.len().max((count + 1) * depth), R::zero(self.cpu));
        row.copy_from_slice(&ends[known * depth..][..depth]);
        let mut before = links.family(nth::<END>(order, known.wrapping_sub(1)));
        for at in known..count {
            let job = nth::<END>(order, at);
            let link = links.row::<END>(before, links.family(job), &mut self.rooms[0][..depth]);
            rows.extend(row, link, job);
            ends[(at + 1) * depth..][..depth].copy_from_slice(row);
            before = links.family(job);
        }
        self.known[END] = count;
    }

    /// Adds the segments' makespans to the `scores`, which are in the order of the places.
    #[inline(always)]
    fn travel<const END: usize>(
        &mut self,
        Journey { order, block, kept, skipped, cutoff }: Journey,
        [row, inner, span]: [&mut [R]; 3],
        scores: &mut [Score],
    ) {
        let (depth, links, shared) = (row.len(), &self.links, self.shared_sum.unwrap_or(0));
        let rows = Rows::<R, F, END> { cpu: self.cpu, times: &self.times, links };
        let [room, other_room] = &mut self.rooms;
        let (room, other_room) = (&mut room[..depth], &mut other_room[..depth]);
        let (inner, span) = (&mut inner[..depth], &mut span[..depth]);
        let first = links.family(nth::<END>(block, 0));
        let last = links.family(nth::<END>(block, block.len() - 1));

        // In a pair, a path that does not stay on one machine enters on one and leaves on the
        // other.
        let are_pairs = F::PAIRS == Some(depth);
        let (entered, left) = if END == FRONT { (0, depth - 1) } else { (depth - 1, 0) };
        inner.fill(R::zero(self.cpu));
        if are_pairs {
            rows.run(inner, block, room);
        }
        let across = inner[left];
        rows.span(span, block, room);

        row.copy_from_slice(&self.ends[END][kept * depth..][..depth]);
        let mut before = links.family(nth::<END>(order, kept.wrapping_sub(1)));
        let count = skipped + scores.len();
        for passed in 0..count {
            let reached = kept + block.len() + passed;
            let next = nth::<END>(order, reached);
            let after = links.family(next);
            let place =
                if END == FRONT { passed.wrapping_sub(skipped) } else { count - 1 - passed };
            if let Some(score) = scores.get_mut(place) {
                let entry = links.row::<END>(before, first, room);
                let exit = links.row::<END>(last, after, other_room);
                let far = &self.ends[1 - END][(order.len() - reached) * depth..][..depth];
                let mut longest = straight([row, entry, span, exit, far]);
                if are_pairs {
                    let ends = sum_at([row, entry], entered).add(sum_at([exit, far], left));
                    longest = longest.max(ends.add(across));
                } else if cutoff == Time::MAX || score.value + F::total(longest) - shared <= cutoff
                {
                    for (at, ready) in inner.iter_mut().enumerate() {
                        *ready = sum_at([row, entry], at);
                    }
                    rows.run(inner, block, room);
                    longest = straight([inner, exit, far]);
                }
                score.value += F::total(longest) - shared;
            }
            if passed + 1 < count {
                rows.extend(row, links.row::<END>(before, after, room), next);
                before = after;
            }
        }
    }

    #[inline(always)]
    fn price_with(&mut self, moves: &Moves, rows: [&mut [R]; 3], scores: &mut [Score]) {
        let (order, block, places) = (moves.order, moves.jobs(), &moves.places);
        let (ahead, behind) = (moves.block.start, order.len() - moves.block.end);
        let middle = ahead.clamp(places.start, places.end);
        let (earlier, later) = scores.split_at_mut(middle - places.start);
        let cutoff = if self.is_final { moves.cutoff.value } else { Time::MAX };
        let journey = |kept, skipped| Journey { order, block, kept, skipped, cutoff };
        let [row, inner, span] = rows;
        self.refresh::<FRONT>(order, ahead, row);
        self.refresh::<BACK>(order, behind, row);
        if !earlier.is_empty() {
            self.travel::<BACK>(journey(behind, ahead + 1 - middle), [row, inner, span], earlier);
        }
        if !later.is_empty() {
            self.travel::<FRONT>(journey(ahead, middle - ahead), [row, inner, span], later);
        }
    }
}

impl<R: Register, F: Flow<R>> Stage for Strip<R, F> {
    fn keep(&mut self, front: usize, back: usize) {
        self.known = [self.known[FRONT].min(front), self.known[BACK].min(back)];
        self.shared_sum = None;
    }

    fn price(&mut self, moves: &Moves, scores: &mut [Score]) {
        self.shared_sum
            .get_or_insert_with(|| moves.order.iter().map(|&job| self.shared[job as usize]).sum());
        let mut rows = std::mem::take(&mut self.rows);
        enabled!(R, self.cpu, {
            if self.depth == F::USUAL_DEPTH {
                // Rows of a known length stay in registers.
                let [row, inner, span] = &mut [[R::zero(self.cpu); 2]; 3];
                self.price_with(moves, [&mut row[..F::USUAL_DEPTH], inner, span], scores);
            } else {
                let [row, inner, span] = &mut rows;
                self.price_with(moves, [row, inner, span], scores);
            }
        });
        self.rows = rows;
    }
}
