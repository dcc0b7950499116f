//! Scores every job that could come next, on the pairs of no-idle machines: the growth that it
//! causes, plus the growth that it risks by leaving them little room.

use super::guide::{Scores, Settings};
use super::partial::{FloatLine, Link, max};
use super::pool::{CHUNK, Chunk, Pool};

/// The risk of one pair at either end is `weight` · max(`knee` − room, 0)³.
#[derive(Clone, Copy, Default)]
struct Risk {
    knee: [f32; 2],
    weight: f32,
    /// With this much room, no job causes growth or much risk.
    safe: [f32; 2],
}

impl Risk {
    #[inline(always)]
    fn at(&self, end: usize, room: f32) -> f32 {
        let short = max(self.knee[end] - room, 0.0);
        short * short * (short * self.weight)
    }
}

pub(super) struct PairGuide {
    risks: Vec<Risk>,
    /// The pairs that are not safe in the order last visited.
    tight: Vec<usize>,
    tight_count: usize,
}

impl PairGuide {
    pub fn new(line: &FloatLine) -> Self {
        let risks = vec![Risk::default(); line.links()];
        Self { risks, tight: vec![0; line.links()], tight_count: 0 }
    }

    /// Sets the risks for orders in which `left` jobs of the pool will still be waiting.
    pub fn aim(&mut self, line: &FloatLine, pool: &Pool, settings: Settings, left: usize) {
        // The last few jobs can use up only so much room.
        let fade = (left as f32 / (left as f32 + 8.0)).sqrt();
        // The more jobs there are to choose from for each link, the less room it takes.
        let crowding = 1.6 * (line.links() as f32 / (pool.jobs.len() as f32).sqrt()).sqrt();
        let surplus = pool.surplus(line, left);
        for &at in &line.pairs {
            let (spread, risk) = (pool.spreads[at], &mut self.risks[at]);
            let ramp = (settings.reach * crowding + 1.5) * spread;
            risk.weight = 0.5 * settings.weight / (3.0 * ramp * ramp);
            for end in 0..2 {
                risk.knee[end] =
                    pool.means[at + end] + settings.reach * fade * (crowding * spread + surplus);
                risk.safe[end] = max(pool.longest[at + end], risk.knee[end] + spread);
            }
        }
    }

    /// Prepares `add_scores` for one order, and gives the part of the score that all jobs share.
    #[inline(always)]
    pub fn visit<const END: usize>(&mut self, line: &FloatLine, links: &[Link]) -> f32 {
        let (mut count, mut other_end) = (0, 0.0);
        for &at in &line.pairs {
            let (room, risk) = (links[at].room, &self.risks[at]);
            self.tight[count] = at;
            count += usize::from(room[END] < risk.safe[END]);
            other_end += risk.at(1 - END, room[1 - END]);
        }
        self.tight_count = count;
        other_end
    }

    /// Adds the rest of the score, for the jobs with these `times`. It follows `FloatLine::place`.
    #[inline(always)]
    pub fn add_scores<const END: usize>(
        &self,
        links: &[Link],
        times: &[Chunk],
        scores: &mut Scores,
    ) {
        for &at in &self.tight[..self.tight_count] {
            let (near, far) = (&times[at + END], &times[at + 1 - END]);
            let (room, risk) = (links[at].room[END], self.risks[at]);
            for job in 0..CHUNK {
                let late = near[job] - room;
                let growth = max(late, 0.0);
                scores.growth[job] += growth;
                scores.rank[job] += growth + risk.at(END, far[job] + (growth - late));
            }
        }
    }
}
