//! A beam search from the front of the order, after Libralesso, Focke, Secardin and Jost (2022).
//!
//! It keeps the prefixes that have cost the least and wasted the least of the machines' time.
//! Of those with the same jobs and the same last one, it keeps only the best.
//! The lanes are jobs, and each does the same sums in the same order on every CPU.

mod guide;
mod weights;

use std::array::from_fn;
use std::ops::Range;

use crate::collections::{Bits, Shortlist};
use crate::model::{Job, Problem, Score, Time};
use crate::run::{Budget, Random};
use crate::vector::InstructionSet;
use guide::Guide;
pub(super) use weights::Tuning;
use weights::Weights;

/// The most jobs that one beam orders.
pub(super) const MOST_JOBS: usize = 1024;
/// The most numbers in a level, or in the record of all choices.
const MOST_CELLS: usize = 1 << 22;
/// So many of the last level's orders are scored exactly.
const FINALISTS: usize = 16;
const CHUNK: usize = u32::BITS as usize;
/// One value for each of some jobs.
type Chunk = [f32; CHUNK];

/// Unlike `f32::max`, this is one instruction.
#[inline(always)]
fn max(a: f32, b: f32) -> f32 {
    if a > b { a } else { b }
}

/// A *choice* is a child, as its parent's number times `MOST_JOBS` plus its job's. This parts them.
fn parts(choice: u32) -> (usize, usize) {
    (choice as usize / MOST_JOBS, choice as usize % MOST_JOBS)
}

/// The prefixes of one length.
#[derive(Clone, Default)]
struct Level {
    nodes: Vec<Prefix>,
    /// For each node, when each machine is free.
    free: Vec<f32>,
    /// For each node, how much of that time each machine has not spent on jobs.
    wasted: Vec<f32>,
    /// For each node, a bit for every job that waits.
    waiting: Vec<u32>,
}

#[derive(Clone, Copy)]
struct Prefix {
    /// That of its jobs. A job that delays a no-idle machine is also charged for the late jobs
    /// before it, which that delays too.
    tardiness: f32,
    /// The row of changeovers that follows its last job.
    row: usize,
    /// A hash of the set of its jobs. A collision costs a candidate, no more.
    jobs: u64,
}

/// Orders the `open` positions of a complete `order` anew. It numbers their jobs from zero, as they
/// stand in that order.
pub(super) struct Beam<'a> {
    problem: &'a Problem,
    order: &'a [Job],
    open: Range<usize>,
    chunks: usize,
    /// By chunk and machine.
    times: Vec<Chunk>,
    due: Vec<Chunk>,
    /// By row, chunk and table; table 0 is all zeros. There is a row for each family that a job may
    /// follow, and a last one for the job before the open positions.
    changeovers: Vec<Chunk>,
    tables: usize,
    /// So many machines at the start of the line may wait and have no changeovers.
    plain: usize,
    table_of: Vec<usize>,
    row_of: Vec<usize>,
    hashes: Vec<u64>,
}

impl<'a> Beam<'a> {
    pub fn new(problem: &'a Problem, order: &'a [Job], open: Range<usize>) -> Self {
        let (jobs, given) = (&order[open.clone()], problem.changeovers());
        let chunk = |jobs: &[Job], of: &dyn Fn(Job) -> Time| -> Chunk {
            from_fn(|lane| jobs.get(lane).map_or(0.0, |&job| of(job) as f32))
        };
        let (mut times, mut changeovers) = (Vec::new(), Vec::new());
        for jobs in jobs.chunks(CHUNK) {
            times.extend(
                (0..problem.machines())
                    .map(|machine| chunk(jobs, &|job| problem.row(job)[machine])),
            );
        }
        let (row_of, examples) = given.families_among(jobs);
        for from in examples.iter().map(Some).chain([order[..open.start].last()]) {
            for jobs in jobs.chunks(CHUNK) {
                changeovers.push([0.0; CHUNK]);
                changeovers.extend(
                    given.tables().map(|table| chunk(jobs, &|to| table.between(from, Some(&to)))),
                );
            }
        }
        let due = |job| problem.effective_due(job).max(0);
        let random = &mut Random::new(0);
        Self {
            hashes: jobs.iter().map(|_| random.bits()).collect(),
            chunks: jobs.len().div_ceil(CHUNK),
            due: jobs.chunks(CHUNK).map(|jobs| chunk(jobs, &due)).collect(),
            plain: (0..problem.machines())
                .take_while(|&it| given.on(it).is_empty() && (it == 0 || !problem.no_idle()[it]))
                .count(),
            tables: given.tables().len() + 1,
            table_of: given.table_of().iter().map(|it| it.map_or(0, |table| table + 1)).collect(),
            problem,
            order,
            open,
            times,
            changeovers,
            row_of,
        }
    }

    /// The best complete order that it finds, unless time runs out.
    pub fn run(
        &self,
        width: usize,
        weights: Weights,
        set: InstructionSet,
        budget: &mut Budget,
    ) -> Option<(Score, Vec<Job>)> {
        budget.allows_table().then_some(())?;
        let jobs = self.open.len();
        let width = width.min(MOST_CELLS / jobs.max(4 * self.problem.machines())).max(1);
        // There are no more pairs of a set of jobs and a last job than this.
        let width = width.min(jobs << jobs.min(20));
        // Some of the listed children will turn out to have the same jobs.
        let listed = width + width / 2;
        let guide = Guide::new(self.problem, self.order, self.open.clone(), weights);
        let (mut level, mut next) = (self.root(weights.trust), Level::default());
        let (mut shortlist, mut choices) = (Shortlist::new(listed), Vec::with_capacity(jobs));
        let mut seen = vec![0; (8 * listed).next_power_of_two()];
        for at in 0..jobs {
            shortlist.reset(listed);
            set.enable(
                #[inline(always)]
                || self.price_children(&level, &guide, at, &mut shortlist, budget),
            );
            if budget.is_spent() {
                return None;
            }
            let is_new = |&choice: &u32| {
                let (parent, job) = parts(choice);
                let hash = level.nodes[parent].jobs ^ self.hashes[job].rotate_left(1);
                let slot = hash as usize & (seen.len() - 1);
                std::mem::replace(&mut seen[slot], hash) != hash
            };
            choices.push(shortlist.best_first().filter(is_new).take(width).collect::<Vec<_>>());
            self.make_children(&level, &choices[at], guide.late_before(at), &mut next);
            std::mem::swap(&mut level, &mut next);
        }
        self.choose(&choices, budget)
    }

    /// The jobs before the open positions. The open jobs will make the no-idle machines start later
    /// than these alone do, and the part `trust` of that delay in the known order is assumed now.
    fn root(&self, trust: f32) -> Level {
        let (problem, standing) = (self.problem, &self.order[..self.open.start]);
        let (mut alone, mut ends) = (vec![0; standing.len()], vec![0; self.order.len()]);
        let free_at = |machine| {
            problem.process(machine, standing, &mut alone);
            problem.process(machine, self.order, &mut ends);
            let switch_on = if problem.no_idle()[machine] {
                ends[0] - problem.row(self.order[0])[machine]
            } else {
                0
            };
            let (least, usual) =
                alone.last().map_or((0, switch_on), |&end| (end, ends[standing.len() - 1]));
            least as f32 + trust * (usual - least) as f32
        };
        let free: Vec<f32> = (0..problem.machines()).map(free_at).collect();
        let row = self.changeovers.len() / (self.chunks * self.tables) - 1;
        let bits = |jobs: &[Job]| u32::MAX >> (CHUNK - jobs.len());
        let waiting = self.order[self.open.clone()].chunks(CHUNK).map(bits).collect();
        Level {
            nodes: vec![Prefix { tardiness: 0.0, row, jobs: 0 }],
            wasted: vec![0.0; free.len()],
            free,
            waiting,
        }
    }

    #[inline(always)]
    fn links(&self, node: Prefix, chunk: usize) -> &[Chunk] {
        &self.changeovers[(node.row * self.chunks + chunk) * self.tables..][..self.tables]
    }

    /// Offers every way to fill the position `at`, as the parent's number and the job's.
    #[inline(always)]
    fn price_children(
        &self,
        level: &Level,
        guide: &Guide,
        at: usize,
        shortlist: &mut Shortlist,
        budget: &mut Budget,
    ) {
        let (machines, weights, work) =
            (self.problem.machines(), guide.waste_costs(at), guide.work());
        let late = guide.late_before(at);
        let padded = |prices: &[f32]| from_fn(|lane| prices.get(lane).copied().unwrap_or(0.0));
        let prices: Vec<Chunk> = guide.prices(at).chunks(CHUNK).map(padded).collect();
        // What each job's own work adds, less what it would cost if it went on waiting.
        let mut own = prices.iter().map(|prices| prices.map(|it| -it)).collect::<Vec<_>>();
        for (own, times) in own.iter_mut().zip(self.times.chunks_exact(machines)) {
            for (times, weight) in times.iter().zip(&weights) {
                for lane in 0..CHUNK {
                    own[lane] += weight * work * times[lane];
                }
            }
        }
        for (parent, &node) in level.nodes.iter().enumerate().take_while(|_| budget.allows_step()) {
            let free = &level.free[parent * machines..][..machines];
            let wasted = &level.wasted[parent * machines..][..machines];
            let waiting = &level.waiting[parent * self.chunks..][..self.chunks];
            let mut base = node.tardiness + sum_of(&prices, waiting);
            for ((free, wasted), weight) in free.iter().zip(wasted).zip(&weights) {
                base += weight * (wasted + work * (free - wasted));
            }
            for (chunk, &waiting) in waiting.iter().enumerate().filter(|it| *it.1 != 0) {
                let (links, times) =
                    (self.links(node, chunk), &self.times[chunk * machines..][..machines]);
                let (mut ends, mut scores, mut delays) = ([0.0; CHUNK], own[chunk], [0.0; CHUNK]);
                for machine in 0..machines {
                    let (free, weight) = (free[machine], weights[machine]);
                    let (link, times) = (&links[self.table_of[machine]], &times[machine]);
                    if machine < self.plain {
                        for lane in 0..CHUNK {
                            let start = max(ends[lane], free);
                            scores[lane] += weight * (start - free);
                            ends[lane] = start + times[lane];
                        }
                        continue;
                    }
                    let no_idle = f32::from(self.problem.no_idle()[machine]);
                    for lane in 0..CHUNK {
                        let ready = free + link[lane] + delays[lane];
                        let start = max(ends[lane], ready);
                        delays[lane] += no_idle * (start - ready);
                        scores[lane] += weight * (start - free);
                        ends[lane] = start + times[lane];
                    }
                }
                let (due, mut passed) = (&self.due[chunk], 0);
                for lane in 0..CHUNK {
                    scores[lane] += base + max(ends[lane] - due[lane], 0.0) + late * delays[lane];
                    passed |= u32::from(scores[lane] < shortlist.cut) << lane;
                }
                for lane in Bits((passed & waiting).into()) {
                    shortlist
                        .offer(scores[lane], (parent * MOST_JOBS + chunk * CHUNK + lane) as u32);
                }
            }
        }
    }

    fn make_children(&self, parents: &Level, choices: &[u32], late: f32, children: &mut Level) {
        let machines = self.problem.machines();
        children.nodes.clear();
        children.waiting.clear();
        children.free.resize(choices.len() * machines, 0.0);
        children.wasted.resize(choices.len() * machines, 0.0);
        let rows = children
            .free
            .chunks_exact_mut(machines)
            .zip(children.wasted.chunks_exact_mut(machines));
        for (&choice, (free, wasted)) in choices.iter().zip(rows) {
            let (parent, job) = parts(choice);
            let (node, chunk, lane) = (parents.nodes[parent], job / CHUNK, job % CHUNK);
            let (links, times) =
                (self.links(node, chunk), &self.times[chunk * machines..][..machines]);
            let was_free = &parents.free[parent * machines..][..machines];
            let had_wasted = &parents.wasted[parent * machines..][..machines];
            let (mut end, mut delay) = (0.0, 0.0);
            for (machine, &no_idle) in self.problem.no_idle().iter().enumerate() {
                let ready = was_free[machine] + links[self.table_of[machine]][lane] + delay;
                let start = max(end, ready);
                if no_idle {
                    delay += start - ready;
                }
                end = start + times[machine][lane];
                (free[machine], wasted[machine]) =
                    (end, had_wasted[machine] + (start - was_free[machine]));
            }
            let tardiness = node.tardiness + max(end - self.due[chunk][lane], 0.0) + late * delay;
            let jobs = node.jobs ^ self.hashes[job];
            children.nodes.push(Prefix { tardiness, row: self.row_of[job], jobs });
            let own = children.waiting.len() + chunk;
            children
                .waiting
                .extend_from_slice(&parents.waiting[parent * self.chunks..][..self.chunks]);
            children.waiting[own] &= !(1 << lane);
        }
    }

    /// Scores the last level's most promising orders exactly, and gives the best.
    fn choose(&self, choices: &[Vec<u32>], budget: &mut Budget) -> Option<(Score, Vec<Job>)> {
        let finalist = |mut node: usize| {
            let mut order = self.order.to_vec();
            for (job, choices) in order[self.open.clone()].iter_mut().zip(choices).rev() {
                let (parent, chosen) = parts(choices[node]);
                (node, *job) = (parent, self.order[self.open.start + chosen]);
            }
            (self.problem.score_in(&order, &mut Vec::new()), order)
        };
        let count = choices[choices.len() - 1].len().min(FINALISTS);
        (0..count).take_while(|_| budget.allows_step()).map(finalist).min()
    }
}

/// The sum of the `values` of the jobs in a `set`.
#[inline(always)]
fn sum_of(values: &[Chunk], set: &[u32]) -> f32 {
    let mut sums = [0.0; CHUNK / 4];
    for (values, bits) in values.iter().zip(set) {
        for (part, values) in values.chunks_exact(sums.len()).enumerate() {
            let bits = bits >> (part * sums.len());
            for lane in 0..sums.len() {
                sums[lane] += if bits & 1 << lane != 0 { values[lane] } else { 0.0 };
            }
        }
    }
    sums.iter().sum()
}
