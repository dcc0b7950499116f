//! A beam search that builds an order from both ends, a job at a time.
//!
//! Each level keeps the most promising partial orders of one length. They are ranked by their
//! *growth*, which is how far their jobs have raised the segments' bounds, plus what two guides
//! expect the waiting jobs to add: one for the pairs, and one for the chains. The guides' lanes are
//! jobs, and each lane does the same sums in the same order on every CPU.

mod chains;
mod guide;
mod pairs;
mod partial;
mod pool;
mod trail;

use std::cmp::Ordering;
use std::mem::{replace, swap};
use std::ops::Range;

use self::chains::ChainGuide;
use self::guide::Scores;
pub(super) use self::guide::Settings;
use self::pairs::PairGuide;
use self::partial::{BACK, FRONT, FloatLine, Link};
use self::pool::{CHUNK, Pool};
use self::trail::Trail;
use crate::collections::{Bits, Shortlist, scramble};
use crate::model::{Job, Problem, Time};
use crate::run::{Budget, Random};
use crate::vector::InstructionSet;

/// The most memory for one level.
const LEVEL_BYTES: usize = 4 << 20;
/// After so many levels in which the least growth has not risen, choices hardly matter, and the
/// width halves with each further level. Growth takes longer to show in a chain, so this number is
/// multiplied by the square root of the longest chain's links.
const PATIENCE: usize = 12;
/// So many nodes of a level, at most, decide at which end it goes on.
const VOTERS: usize = 4;
/// From this depth on, a level looks at only a few chunks of jobs, or it would all take O(n²).
const DEEP: usize = 500;
const CHUNKS_WHEN_DEEP: usize = 8;

#[derive(Clone, Copy)]
struct PartialOrder {
    /// How much its jobs have raised the bounds of the pairs.
    growth: f32,
    /// A hash of the sets of jobs at the two ends.
    hash: u64,
    /// Its place in the trail.
    step: u32,
}

/// Partial orders of one length.
struct Level {
    nodes: Vec<PartialOrder>,
    links: Vec<Link>,
    /// For each node, one bit for each job of the pool that it may take next.
    waiting: Vec<u32>,
}

/// How one level leads to the next.
#[derive(Clone, Copy)]
struct Extension {
    width: usize,
    /// A child with this much growth is of no use.
    limit: f32,
    /// Nothing is left to guess once the orders are complete.
    is_last: bool,
    /// It looks at so many chunks with waiting jobs, from the `first` on.
    first: usize,
    chunks: usize,
}

pub(super) struct Beam<'a> {
    line: FloatLine<'a>,
    pool: Pool,
    pairs: PairGuide,
    chains: ChainGuide,
    set: InstructionSet,
    pub most_width: usize,
    level: Level,
    next: Level,
    shortlist: Shortlist,
    /// The hashes of recent nodes, to find those with the same jobs.
    seen: Vec<u64>,
    trail: Trail,
}

impl<'a> Beam<'a> {
    pub fn new(problem: &'a Problem, set: InstructionSet) -> Self {
        let line = FloatLine::new(problem);
        let (links, chunks) = (line.links(), problem.jobs().div_ceil(CHUNK));
        let node_bytes = links * size_of::<Link>() + chunks * size_of::<u32>() + 64;
        let most_width = (LEVEL_BYTES / node_bytes).max(1);
        let level = || Level {
            nodes: Vec::with_capacity(most_width),
            links: Vec::with_capacity(most_width * links),
            waiting: Vec::with_capacity(most_width * chunks),
        };
        Self {
            pool: Pool::new(&line),
            pairs: PairGuide::new(&line),
            chains: ChainGuide::new(&line),
            line,
            set,
            most_width,
            level: level(),
            next: level(),
            shortlist: Shortlist::new(2 * most_width),
            seen: Vec::with_capacity(4 * most_width),
            trail: Trail::new(problem.jobs()),
        }
    }

    /// Orders the jobs at the `open` positions anew, and tells whether it found a way to beat the
    /// makespan `bar`. If time runs out, the jobs that are still waiting go to the middle.
    pub fn rebuild(
        &mut self,
        order: &mut [Job],
        open: Range<usize>,
        bar: Time,
        settings: Settings,
        random: &mut Random,
        budget: &mut Budget,
    ) -> bool {
        self.pool.fill(&self.line, &order[open.clone()], random);
        self.plant(&order[..open.start], &order[open.end..], settings.width);
        let limit = self.line.growth_to(bar);
        let links = self.line.chains.iter().map(Range::len).max().unwrap_or(1);
        let patience = (PATIENCE.pow(2) * links).isqrt();
        let (mut calm, mut grown) = (0_usize, 0.0);
        for left in (0..open.len()).rev() {
            let needed = settings.width >> calm.saturating_sub(patience).min(30);
            let width = needed.min(self.trail.room() / 16).max(settings.width.min(2));
            let (first, chunks) = match self.trail.levels() {
                ..DEEP => (0, usize::MAX),
                _ => (random.below(self.pool.chunks()), CHUNKS_WHEN_DEEP),
            };
            self.pairs.aim(&self.line, &self.pool, settings, left);
            self.chains.aim(&self.line, &self.pool, settings, left);
            if !self.advance(Extension { width, limit, is_last: left == 0, first, chunks }, budget)
            {
                break;
            }
            if self.level.nodes.is_empty() {
                return false;
            }
            let growth = self.least_growth();
            calm = if growth > replace(&mut grown, growth) { 0 } else { calm + 1 };
        }
        self.trail.read_off(self.level.nodes[0].step, &mut self.pool.jobs, &mut order[open]);
        true
    }

    fn least_growth(&self) -> f32 {
        let nodes = self.level.nodes.iter().zip(self.level.links.chunks(self.line.links()));
        let growths = nodes.map(|(node, links)| node.growth + self.line.growth_of_chains(links));
        growths.fold(f32::MAX, f32::min)
    }

    /// Makes the first level: one node, with the two ends that stay.
    fn plant(&mut self, front: &[Job], back: &[Job], width: usize) {
        let Level { nodes, links, waiting } = &mut self.level;
        nodes.clear();
        nodes.push(PartialOrder { growth: self.line.begin(front, back, links), hash: 0, step: 0 });
        waiting.clear();
        waiting.resize(self.pool.chunks(), 0);
        self.pool.firsts().for_each(|job| flip(waiting, job));
        self.trail.clear();
        self.seen.clear();
        self.seen.resize(4 * width, 0);
    }

    /// Adds a job to the orders at one end, and keeps the best. False if time ran out.
    fn advance(&mut self, extension: Extension, budget: &mut Budget) -> bool {
        self.set.enable(
            #[inline(always)]
            || match self.harder_end(extension) {
                FRONT => self.advance_at::<FRONT>(extension, budget),
                _ => self.advance_at::<BACK>(extension, budget),
            },
        )
    }

    /// The end at which the waiting jobs would raise the bound most, since that shows soonest which
    /// orders lead nowhere. For a narrow beam this would cost too much, so it takes the ends in
    /// turn.
    #[inline(always)]
    fn harder_end(&mut self, extension: Extension) -> usize {
        let (voters, mut sums) = ((extension.width / 8).min(VOTERS), [0.0; 2]);
        for voter in 0..voters {
            let parent = voter * self.level.nodes.len() / voters;
            sums[FRONT] += self.growth_of_children::<FRONT>(parent, extension);
            sums[BACK] += self.growth_of_children::<BACK>(parent, extension);
        }
        match sums[FRONT].total_cmp(&sums[BACK]) {
            Ordering::Greater => FRONT,
            Ordering::Less => BACK,
            Ordering::Equal => self.trail.levels() % 2,
        }
    }

    #[inline(always)]
    fn growth_of_children<const END: usize>(&mut self, parent: usize, extension: Extension) -> f32 {
        let mut sum = 0.0;
        self.score_children::<END>(
            parent,
            extension,
            #[inline(always)]
            |_, _, waiting, scores| {
                sum += Bits(waiting.into())
                    .map(|lane| scores.growth[lane].min(extension.limit))
                    .sum::<f32>();
            },
        );
        sum
    }

    #[inline(always)]
    fn advance_at<const END: usize>(&mut self, extension: Extension, budget: &mut Budget) -> bool {
        // Twice as many, since some will turn out to hold the same jobs.
        self.shortlist.reset(2 * extension.width);
        let jobs = self.pool.jobs.len();
        for parent in 0..self.level.nodes.len() {
            if !budget.allows_step() {
                return false;
            }
            self.score_children::<END>(
                parent,
                extension,
                #[inline(always)]
                |shortlist, first, waiting, scores| {
                    let rank = if extension.is_last { &scores.growth } else { &scores.rank };
                    let mut good = 0;
                    for (lane, (&rank, &growth)) in rank.iter().zip(&scores.growth).enumerate() {
                        good |=
                            u32::from((rank < shortlist.cut) & (growth < extension.limit)) << lane;
                    }
                    for lane in Bits((good & waiting).into()) {
                        shortlist.offer(rank[lane], (parent * jobs + first + lane) as u32);
                    }
                },
            );
        }
        self.keep_children::<END>(extension.width);
        self.trail.close_level(END);
        true
    }

    /// Calls `take` for each chunk that this level looks at, with the place of its first job in the
    /// pool, the bits of its waiting jobs, and their scores.
    #[inline(always)]
    fn score_children<const END: usize>(
        &mut self,
        parent: usize,
        extension: Extension,
        mut take: impl FnMut(&mut Shortlist, usize, u32, &Scores),
    ) {
        let (line, growth) = (&self.line, self.level.nodes[parent].growth);
        let links = part(&self.level.links, parent, line.links());
        let waiting = part(&self.level.waiting, parent, self.pool.chunks());
        let rank =
            growth + self.pairs.visit::<END>(line, links) + self.chains.visit::<END>(line, links);
        let chunks = (extension.first..waiting.len()).chain(0..extension.first);
        for chunk in chunks.filter(|&chunk| waiting[chunk] != 0).take(extension.chunks) {
            let mut scores = Scores { growth: [growth; CHUNK], rank: [rank; CHUNK] };
            self.pairs.add_scores::<END>(links, self.pool.times(chunk), &mut scores);
            self.chains.add_scores::<END>(line, links, self.pool.times(chunk), &mut scores);
            take(&mut self.shortlist, chunk * CHUNK, waiting[chunk], &scores);
        }
    }

    /// Makes the best children the next level, but only one for the same sets of jobs.
    #[inline(always)]
    fn keep_children<const END: usize>(&mut self, width: usize) {
        let Level { nodes, links, waiting } = &mut self.next;
        nodes.clear();
        links.clear();
        waiting.clear();
        let jobs = self.pool.jobs.len() as u32;
        for child in self.shortlist.best_first() {
            let (parent, job) = ((child / jobs) as usize, (child % jobs) as usize);
            let PartialOrder { growth, hash, step } = self.level.nodes[parent];
            let hash = hash.wrapping_add(scramble(2 * job + END));
            let slot = ((hash >> 32) * self.seen.len() as u64) >> 32;
            if replace(&mut self.seen[slot as usize], hash) == hash {
                continue;
            }
            let (first_link, first_chunk) = (links.len(), waiting.len());
            links.extend_from_slice(part(&self.level.links, parent, self.line.links()));
            waiting.extend_from_slice(part(&self.level.waiting, parent, self.pool.chunks()));
            flip(&mut waiting[first_chunk..], job);
            if let Some(equal) = self.pool.equal_after(job) {
                flip(&mut waiting[first_chunk..], equal);
            }
            let growth =
                growth + self.line.place::<END>(&mut links[first_link..], self.pool.jobs[job]);
            nodes.push(PartialOrder { growth, hash, step: self.trail.extend(step, job) });
            if nodes.len() == width {
                break;
            }
        }
        swap(&mut self.level, &mut self.next);
    }
}

#[inline(always)]
fn part<T>(table: &[T], row: usize, len: usize) -> &[T] {
    &table[row * len..][..len]
}

#[inline(always)]
fn flip(bits: &mut [u32], at: usize) {
    bits[at / CHUNK] ^= 1 << (at % CHUNK);
}
