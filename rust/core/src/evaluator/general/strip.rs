//! The segments that one row of vectors holds, with the heads and tails of Taillard (1990).
//!
//! The heads and tails are those of the order as it stands, so a move that is priced and not
//! made costs no upkeep.

use std::marker::PhantomData;

use super::flow::{BACK, FRONT, Flow, Segment};
use super::links::Links;
use super::{Moves, Stage};
use crate::vector::{Lane, Register, enabled};
use crate::{Job, Score, Shop, Time};

/// The job that has `count` others between it and an end of the order.
#[inline(always)]
fn nth<const END: usize>(order: &[Job], count: usize) -> Option<&Job> {
    order.get(if END == FRONT { count } else { order.len().wrapping_sub(count).wrapping_sub(1) })
}

/// A block that leaves the `kept` jobs at one end, and passes `skipped` jobs unpriced.
#[derive(Clone, Copy)]
struct Journey<'a> {
    order: &'a [Job],
    block: &'a [Job],
    kept: usize,
    skipped: usize,
}

/// The arithmetic on rows, which are seen from the `END` of the order.
struct Rows<R: Register, F, const END: usize>(R::Cpu, PhantomData<F>);

impl<R: Register, F: Flow<R>, const END: usize> Rows<R, F, END> {
    #[inline(always)]
    fn never(&self) -> R {
        R::splat(self.0, Lane::wrap(!R::Lane::MAX.into()))
    }

    /// Puts one more job behind those that `row` sums up.
    #[inline(always)]
    fn extend(&self, row: &mut [R], link: &[R], times: &[F::Times]) {
        let mut carry = self.never();
        for count in 0..row.len() {
            let at = if END == FRONT { count } else { row.len() - 1 - count };
            row[at] = F::pass::<END>(self.0, &mut carry, row[at].add(link[at]), times[at]);
        }
    }

    /// The sum of the segments' makespans with one job between the rows of two ends.
    #[inline(always)]
    fn join(&self, [near, entry, exit, far]: [&[R]; 4], times: &[F::Times]) -> R {
        let (mut carry, mut longest) = (self.never(), self.never());
        for count in 0..near.len() {
            let at = if END == FRONT { count } else { near.len() - 1 - count };
            let end = F::pass::<END>(self.0, &mut carry, near[at].add(entry[at]), times[at]);
            longest = longest.max(end.add(exit[at].add(far[at])));
        }
        longest
    }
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
    rows: [Vec<R>; 2],
    rooms: [Vec<R>; 2],
}

impl<R: Register, F: Flow<R>> Strip<R, F> {
    /// The work of the machines at which `segments` end is subtracted, but for that of `last`.
    pub fn new(
        cpu: R::Cpu,
        shop: &Shop,
        segments: &[Segment],
        last: Option<usize>,
        most_links: usize,
    ) -> Self {
        let cells = F::cells(segments);
        let depth = cells.len();
        let mut times = Vec::with_capacity(shop.jobs() * depth);
        for row in shop.rows() {
            let earlier = &mut 0;
            for cells in &cells {
                let own = cells.iter().map(|cell| cell.machine.map_or(0, |at| row[at]));
                times.push(F::times(cpu, own, earlier));
            }
        }
        let ends = segments.iter().map(|it| *it.end()).filter(|&end| Some(end) != last);
        let shared = shop.rows().map(|row| ends.clone().map(|end| row[end]).sum()).collect();
        let rows = |room: usize| {
            let mut rows = Vec::with_capacity(room * depth);
            rows.resize(depth, R::zero(cpu));
            rows
        };
        let links = Links::new(cpu, shop, cells, last, most_links);
        let [ends, rows, rooms] = [shop.jobs() + 1, 1, 1].map(|room| [rows(room), rows(room)]);
        Self {
            cpu,
            depth,
            times,
            links,
            shared,
            shared_sum: None,
            ends,
            known: [0; 2],
            rows,
            rooms,
        }
    }

    /// Sums up at least `count` jobs at one end.
    #[inline(always)]
    fn refresh<const END: usize>(&mut self, order: &[Job], count: usize, row: &mut [R]) {
        let (depth, ends, links) = (row.len(), &mut self.ends[END], &self.links);
        let (known, rows) = (self.known[END], Rows::<R, F, END>(self.cpu, PhantomData));
        if count <= known {
            return;
        }
        ends.resize(ends.len().max((count + 1) * depth), R::zero(self.cpu));
        row.copy_from_slice(&ends[known * depth..][..depth]);
        let mut before = links.family(nth::<END>(order, known.wrapping_sub(1)));
        for at in known..count {
            let job = nth::<END>(order, at);
            let link = links.row::<END>(before, links.family(job), &mut self.rooms[0][..depth]);
            rows.extend(row, link, &self.times[*job.expect("a job") as usize * depth..][..depth]);
            ends[(at + 1) * depth..][..depth].copy_from_slice(row);
            before = links.family(job);
        }
        self.known[END] = count;
    }

    /// Adds the segments' makespans to the `scores`, which are in the order of the places.
    #[inline(always)]
    fn travel<const END: usize>(
        &mut self,
        journey: Journey,
        row: &mut [R],
        inner: &mut [R],
        scores: &mut [Score],
    ) {
        let Journey { order, block, kept, skipped } = journey;
        let (depth, links, all_times) = (row.len(), &self.links, &self.times[..]);
        let (rows, shared) =
            (Rows::<R, F, END>(self.cpu, PhantomData), self.shared_sum.unwrap_or(0));
        let times =
            |job: Option<&Job>| &all_times[*job.expect("a job") as usize * depth..][..depth];
        let [room, other_room] = &mut self.rooms;
        let (room, other_room, inner) =
            (&mut room[..depth], &mut other_room[..depth], &mut inner[..depth]);
        let last = nth::<END>(block, block.len() - 1);
        let (last_times, last_family) = (times(last), links.family(last));

        row.copy_from_slice(&self.ends[END][kept * depth..][..depth]);
        let mut before = links.family(nth::<END>(order, kept.wrapping_sub(1)));
        let count = skipped + scores.len();
        for passed in 0..count {
            let reached = kept + block.len() + passed;
            let next = nth::<END>(order, reached);
            let after = links.family(next);
            if let Some(score) = scores.get_mut(if END == FRONT {
                passed.wrapping_sub(skipped)
            } else {
                count - 1 - passed
            }) {
                let (mut near, mut family) = (&*row, before);
                if block.len() > 1 {
                    inner.copy_from_slice(row);
                    for placed in 0..block.len() - 1 {
                        let job = nth::<END>(block, placed);
                        rows.extend(
                            inner,
                            links.row::<END>(family, links.family(job), room),
                            times(job),
                        );
                        family = links.family(job);
                    }
                    near = inner;
                }
                let entry = links.row::<END>(family, last_family, room);
                let exit = links.row::<END>(last_family, after, other_room);
                let far = &self.ends[1 - END][(order.len() - reached) * depth..][..depth];
                score.value += F::total(rows.join([near, entry, exit, far], last_times)) - shared;
            }
            if passed + 1 < count {
                rows.extend(row, links.row::<END>(before, after, room), times(next));
                before = after;
            }
        }
    }

    #[inline(always)]
    fn price_with(&mut self, moves: &Moves, row: &mut [R], inner: &mut [R], scores: &mut [Score]) {
        let (order, block, places) = (moves.order, moves.jobs(), &moves.places);
        let (ahead, behind) = (moves.block.start, order.len() - moves.block.end);
        let middle = ahead.clamp(places.start, places.end);
        let (earlier, later) = scores.split_at_mut(middle - places.start);
        self.refresh::<FRONT>(order, ahead, row);
        self.refresh::<BACK>(order, behind, row);
        if !earlier.is_empty() {
            self.travel::<BACK>(
                Journey { order, block, kept: behind, skipped: ahead + 1 - middle },
                row,
                inner,
                earlier,
            );
        }
        if !later.is_empty() {
            self.travel::<FRONT>(
                Journey { order, block, kept: ahead, skipped: middle - ahead },
                row,
                inner,
                later,
            );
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
        let [mut row, mut inner] = std::mem::take(&mut self.rows);
        enabled!(R, self.cpu, {
            if self.depth == F::USUAL_DEPTH {
                // Rows of a known length stay in registers.
                let [row, inner] = &mut [[R::zero(self.cpu); 2]; 2];
                self.price_with(moves, &mut row[..F::USUAL_DEPTH], inner, scores);
            } else {
                self.price_with(moves, &mut row, &mut inner, scores);
            }
        });
        self.rows = [row, inner];
    }
}
