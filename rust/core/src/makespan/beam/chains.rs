//! Scores every job that could come next, on the chains of machines that may wait.
//!
//! A machine's *forecast* is its load, plus its idle time so far, plus the idle time that a usual
//! job would cause at each end. The highest forecast counts, and so do those near it. While many
//! jobs are left, any machine may yet become the highest, so all idle time counts too: most of
//! all on the machines that an end meets first, as in Libralesso et al. (2022).

use std::ops::Range;

use super::guide::{Scores, Settings};
use super::partial::{FloatLine, Link, max, nth};
use super::pool::{CHUNK, Chunk, Pool};

/// So many jobs are scored at a time, which lets the loop over a chain's links stay in registers.
const LANES: usize = 16;
type Lanes = [f32; LANES];

/// The weights of one link, at one end of the order.
#[derive(Clone, Copy, Default)]
struct Terms {
    /// The room that a usual job needs.
    need: f32,
    /// What a tick of idle time adds to the rank, and what a tick of room takes off it.
    idle_cost: f32,
    room_worth: f32,
}

/// The weights of one chain's highest forecasts.
#[derive(Clone, Copy, Default)]
struct Summit {
    highest_cost: f32,
    /// A forecast f adds `square_cost` · max(f − (highest − `margin`), 0)².
    margin: f32,
    square_cost: f32,
}

/// The part of a machine's bound, and of its forecast, that does not depend on the next job.
#[derive(Clone, Copy, Default)]
struct Settled {
    certain: f32,
    forecast: f32,
}

pub(super) struct ChainGuide {
    terms: Vec<[Terms; 2]>,
    summits: Vec<Summit>,
    /// In the order last visited: each link's far machine, and each chain's first.
    fars: Vec<Settled>,
    firsts: Vec<Settled>,
    forecasts: Vec<Lanes>,
}

impl ChainGuide {
    pub fn new(line: &FloatLine) -> Self {
        Self {
            terms: vec![Default::default(); line.links()],
            summits: vec![Summit::default(); line.chains.len()],
            fars: vec![Settled::default(); line.links()],
            firsts: vec![Settled::default(); line.chains.len()],
            forecasts: vec![[0.0; LANES]; line.links() + 1],
        }
    }

    /// Sets the costs for orders in which `left` jobs will still be waiting.
    pub fn aim(&mut self, line: &FloatLine, pool: &Pool, settings: Settings, left: usize) {
        let surplus = settings.reach * pool.surplus(line, left);
        let (left, jobs) = (left as f32, line.problem.jobs() as f32);
        let (open, fade) = (left / jobs, (left / (left + 10.0)).sqrt());
        for (chain, summit) in line.chains.iter().zip(&mut self.summits) {
            let (links, machines) = (chain.len() as f32, chain.len() as f32 + 1.0);
            let unit = settings.reach * pool.spreads[chain.clone()].iter().sum::<f32>() / links;
            // The more jobs there are to choose from for each link, the less idle time is to come.
            // But that choice must suit the other segments too, so their links count a little.
            let crowding = links * (line.links() as f32 / links).sqrt().sqrt() / jobs.sqrt();
            let doubt = crowding * open.sqrt();
            // How far the highest forecast is trusted, as against the sum of all idle time.
            let trust = 1.0 / (1.0 + 0.5 * (doubt * open.sqrt().sqrt()).sqrt());
            let tilt = settings.weight * 0.4 * doubt * trust / machines;
            let margin = unit * (5.0 * doubt * (crowding * open).sqrt().sqrt() + 0.4 * fade + 0.01);
            let square_cost = 0.7 * trust / (margin * machines);
            *summit = Summit { highest_cost: trust, margin, square_cost };
            for at in chain.clone() {
                for (end, passed) in [at + 1 - chain.start, chain.end - at].into_iter().enumerate()
                {
                    let along = passed as f32 / links;
                    self.terms[at][end] = Terms {
                        need: fade * (pool.means[at + end] + surplus + (1.5 - 1.6 * open) * unit),
                        idle_cost: (1.0 - trust) / machines + tilt * (1.0 - 2.0 * along),
                        room_worth: tilt * along * (machines - passed as f32),
                    };
                }
            }
        }
    }

    /// Prepares `add_scores` for one order, and gives the part of the score that all jobs share.
    #[inline(always)]
    pub fn visit<const END: usize>(&mut self, line: &FloatLine, links: &[Link]) -> f32 {
        let mut shared = 0.0;
        for (chain, first) in line.chains.iter().zip(&mut self.firsts) {
            // From the other end, whose first machine never idles.
            let (mut certain, mut looming) =
                (-line.spare[nth::<END>(chain, chain.len() - 1)][END], 0.0);
            for step in (0..chain.len()).rev() {
                let at = nth::<END>(chain, step);
                let (Link { room, idle }, terms) = (links[at], &self.terms[at]);
                let (own, other) = (terms[END], terms[1 - END]);
                certain += idle[END];
                self.fars[at] = Settled { certain, forecast: certain + looming };
                looming = max(looming + (other.need - room[1 - END]), 0.0);
                certain = idle[1 - END] - line.spare[at][1 - END];
                shared += own.idle_cost * idle[END] + other.idle_cost * idle[1 - END]
                    - other.room_worth * room[1 - END];
            }
            *first = Settled { certain, forecast: certain + looming };
        }
        shared
    }

    /// Adds the rest of the score, for the jobs with these `times`.
    #[inline(always)]
    pub fn add_scores<const END: usize>(
        &mut self,
        line: &FloatLine,
        links: &[Link],
        times: &[Chunk],
        scores: &mut Scores,
    ) {
        for (index, chain) in line.chains.iter().enumerate() {
            let Summit { highest_cost, margin, square_cost } = self.summits[index];
            for part in 0..CHUNK / LANES {
                let times = |machine: usize| times[machine].as_chunks().0[part];
                let [growth, highest, costs] =
                    self.forecast::<END>(chain, self.firsts[index], links, times);
                let mut squares = [0.0; LANES];
                for forecasts in &self.forecasts[..=chain.len()] {
                    for job in 0..LANES {
                        let above = max(forecasts[job] - (highest[job] - margin), 0.0);
                        squares[job] += above * above;
                    }
                }
                for job in 0..LANES {
                    scores.growth[part * LANES + job] += growth[job];
                    scores.rank[part * LANES + job] +=
                        costs[job] + highest_cost * highest[job] + square_cost * squares[job];
                }
            }
        }
    }

    /// Follows `FloatLine::place` to work out the forecasts. Gives the growth of the bound, the
    /// highest forecast, and what the new idle time and room cost.
    #[inline(always)]
    fn forecast<const END: usize>(
        &mut self,
        chain: &Range<usize>,
        first: Settled,
        links: &[Link],
        times: impl Fn(usize) -> Lanes,
    ) -> [Lanes; 3] {
        let (mut leaves, mut looming) = (times(nth::<END>(chain, 0) + END), [0.0; LANES]);
        let (mut growth, mut highest) = ([first.certain; LANES], [first.forecast; LANES]);
        let mut costs = [0.0; LANES];
        self.forecasts[chain.len()] = highest;
        for (step, forecasts) in self.forecasts[..chain.len()].iter_mut().enumerate() {
            let at = nth::<END>(chain, step);
            let (before, settled) = (links[at].room[END], self.fars[at]);
            let (terms, far) = (self.terms[at][END], times(at + 1 - END));
            for job in 0..LANES {
                let late = leaves[job] - before;
                let idle = max(late, 0.0);
                leaves[job] = idle + far[job];
                let room = leaves[job] - late;
                looming[job] = max(looming[job] + (terms.need - room), 0.0);
                growth[job] = max(growth[job], settled.certain + idle);
                forecasts[job] = settled.forecast + idle + looming[job];
                highest[job] = max(highest[job], forecasts[job]);
                costs[job] += terms.idle_cost * idle - terms.room_worth * room;
            }
        }
        [growth, highest, costs]
    }
}
