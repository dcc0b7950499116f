//! The vector loops of the no-idle evaluator, over as many pairs of machines as fit one vector.
//!
//! A piece's *peak* is its lead plus the drift of all before it, and a pair's delay is its highest
//! peak. A new job keeps the peaks before it, has one of its own, and adds its drift to the rest.

use super::blocks::Blocks;
use super::pairs::Piece;
use crate::model::{Job, Problem, Time};
use crate::vector::{Vector, enabled};

/// What the rest of the order means to a block: the drift before it, and the highest peaks outside
/// it.
#[derive(Clone, Copy)]
struct Setting<V> {
    drift_before: V,
    peak_before: V,
    peak_after: V,
}

/// A long line needs several strips, whose results are summed. The first one `OPENS` the sums: it
/// overwrites them, and the others add to them.
pub(super) struct Strip<V: Vector, const OPENS: bool> {
    cpu: V::Cpu,
    /// The last stands for an empty slot.
    jobs: Vec<Piece<V>>,
    blocks: Vec<Piece<V>>,
    /// The highest peak of the jobs pinned first, less their drift; and that of the jobs pinned
    /// last.
    first_peak: V,
    last_peak: V,
    /// The block that was summed up last, as it was before.
    former: Piece<V>,
    /// As of the last `bound_blocks`.
    settings: Vec<Setting<V>>,
    /// For each slot of an open block, the highest peak up to the new job, and the slot's own.
    peaks: Vec<(V, V)>,
}

impl<V: Vector, const OPENS: bool> Strip<V, OPENS> {
    /// The strip whose first pair begins with machine `first`.
    pub fn new(cpu: V::Cpu, problem: &Problem, first: usize) -> Self {
        let (zero, blocks) = (V::zero(cpu), Blocks::most_blocks(problem.jobs()));
        let mut strip = Self {
            cpu,
            jobs: Vec::with_capacity(problem.jobs() + 1),
            blocks: Vec::with_capacity(blocks),
            former: Piece::empty(cpu),
            first_peak: zero,
            last_peak: zero,
            settings: Vec::with_capacity(blocks),
            peaks: vec![(zero, zero); Blocks::most_room(problem.jobs())],
        };
        enabled!(V, cpu, {
            for times in problem.rows() {
                strip.jobs.push(Piece::of_job(cpu, &times[first..]));
            }
            strip.jobs.push(Piece::empty(cpu));
            let pinned = strip.join(&problem.pins().first);
            strip.first_peak = pinned.lead.sub(pinned.drift);
            strip.last_peak = strip.join(&problem.pins().last).lead;
        });
        strip.clear(1);
        strip
    }

    /// Makes so many blocks, all empty.
    pub fn clear(&mut self, blocks: usize) {
        let zero = V::zero(self.cpu);
        let setting =
            Setting { drift_before: zero, peak_before: self.first_peak, peak_after: zero };
        self.blocks.clear();
        self.blocks.resize(blocks, Piece::empty(self.cpu));
        self.settings.resize(blocks, setting);
    }

    #[inline(always)]
    pub fn join(&self, jobs: &[Job]) -> Piece<V> {
        let mut run = Piece::empty(self.cpu);
        for &job in jobs {
            run = run.then(&self.jobs[job as usize]);
        }
        run
    }

    #[inline(always)]
    pub fn sum_up(&mut self, block: usize, slots: &[Job]) {
        let piece = self.join(slots);
        self.former = std::mem::replace(&mut self.blocks[block], piece);
    }

    /// All blocks as one piece.
    #[inline(always)]
    pub fn whole(&self) -> Piece<V> {
        let mut run = Piece::empty(self.cpu);
        for block in &self.blocks {
            run = run.then(block);
        }
        run
    }

    /// Each pair's delay, with `order` between the pinned jobs, less the drift of the first.
    #[inline(always)]
    pub fn delays(&self, order: Piece<V>) -> V {
        self.first_peak.max(order.lead).max(order.drift.add(self.last_peak))
    }

    /// Adds to `bounds` the least that `job` could add to the delays from inside each block.
    ///
    /// Wherever in a block `job` goes, it leaves the peaks before the block as they are, and adds
    /// its drift to those after it. The highest peak of all is on one side of it or the other. So
    ///
    /// new delay ≥ max(peak before, peak after + drift, old delay + min(drift, 0)).
    #[inline(always)]
    pub fn bound_blocks(&mut self, job: Job, bounds: &mut [V::Register]) {
        let (zero, new) = (V::zero(self.cpu), self.jobs[job as usize]);
        let (blocks, settings) = (&self.blocks[..bounds.len()], &mut self.settings[..bounds.len()]);
        let mut before = Piece { lead: self.first_peak, drift: zero };
        for block in 0..bounds.len() {
            settings[block].peak_before = before.lead;
            before = before.then(&blocks[block]);
        }
        let (mut drift, last_peak) = (before.drift, before.drift.add(self.last_peak));
        let delays = before.lead.max(last_peak);
        let (mut peak, base) = (last_peak.max(delays.sub(new.drift.max(zero))), delays.folded());
        for block in (0..bounds.len()).rev() {
            let setting = &mut settings[block];
            drift = drift.sub(blocks[block].drift);
            (setting.drift_before, setting.peak_after) = (drift, peak);
            let bound = setting.peak_before.max(peak.add(new.drift)).folded().sub(base);
            bounds[block] = if OPENS { bound } else { bounds[block].add(bound) };
            peak = peak.max(drift.add(blocks[block].lead));
        }
    }

    /// What `job`, which has just been taken out of `block`, added to the delays there.
    #[inline(always)]
    pub fn former_growth(&self, job: Job, block: usize) -> Time {
        let Setting { drift_before, peak_before, peak_after } = self.settings[block];
        let without = peak_before.max(drift_before.add(self.blocks[block].lead)).max(peak_after);
        let with = peak_before.max(drift_before.add(self.former.lead));
        with.max(peak_after.add(self.jobs[job as usize].drift)).sub(without).sum()
    }

    /// Adds to `growths` what `job` adds to the delays before each of the `slots` of `block`.
    /// A block that is `alone` needs no `bound_blocks` first.
    #[inline(always)]
    pub fn open_block(
        &mut self,
        job: Job,
        block: usize,
        alone: bool,
        slots: &[Job],
        growths: &mut [V::Register],
    ) {
        let (pieces, setting, slots) =
            (&self.jobs[..], &self.settings[block], &slots[..growths.len()]);
        let (new, peaks) = (pieces[job as usize], &mut self.peaks[..growths.len()]);
        let (mut drift, mut peak) = (setting.drift_before, setting.peak_before);
        for at in 0..growths.len() {
            let piece = &pieces[slots[at] as usize];
            let own = drift.add(piece.lead);
            peaks[at] = (peak.max(drift.add(new.lead)), own);
            (drift, peak) = (drift.add(piece.drift), peak.max(own));
        }
        let mut after = if alone { drift.add(self.last_peak) } else { setting.peak_after };
        let base = peak.max(after).folded();
        for at in (0..growths.len()).rev() {
            after = after.max(peaks[at].1);
            let growth = peaks[at].0.max(after.add(new.drift)).folded().sub(base);
            growths[at] = if OPENS { growth } else { growths[at].add(growth) };
        }
    }
}
