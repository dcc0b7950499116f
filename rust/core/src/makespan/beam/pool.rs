//! The jobs that one beam search has to place, laid out for scoring many at a time.

use super::partial::{FloatLine, max};
use crate::model::Job;
use crate::run::Random;

pub(super) const CHUNK: usize = u32::BITS as usize;
/// One value for each of some jobs.
pub(super) type Chunk = [f32; CHUNK];
/// So many jobs tell the scale of the times as well as all.
const SAMPLE: usize = 1000;

pub(super) struct Pool {
    pub jobs: Vec<Job>,
    /// For each chunk of jobs, their times on each machine.
    times: Vec<Chunk>,
    /// Each machine's mean and longest time.
    pub means: Vec<f32>,
    pub longest: Vec<f32>,
    /// For each link, how much the step in time across it varies from job to job.
    pub spreads: Vec<f32>,
    /// How much jobs differ in size: the variation of their mean time, less what chance would give.
    unevenness: f32,
    /// By job. Interchangeable jobs are taken in one sequence, or their orders would fill the beam.
    signatures: Vec<u64>,
}

impl Pool {
    pub fn new(line: &FloatLine) -> Self {
        let (jobs, machines) = (line.problem.jobs(), line.problem.machines());
        Self {
            signatures: (0..jobs as Job).map(|job| line.problem.signature(job)).collect(),
            jobs: Vec::with_capacity(jobs),
            times: Vec::with_capacity(jobs.div_ceil(CHUNK) * machines),
            means: vec![0.0; machines],
            longest: vec![0.0; machines],
            spreads: vec![0.0; machines - 1],
            unevenness: 0.0,
        }
    }

    /// Takes `jobs` in a random order, which decides between equal scores. Interchangeable
    /// jobs stand together.
    pub fn fill(&mut self, line: &FloatLine, jobs: &[Job], random: &mut Random) {
        let machines = self.means.len();
        jobs.clone_into(&mut self.jobs);
        let luck = random.bits() | 1;
        self.jobs
            .sort_unstable_by_key(|&job| (self.signatures[job as usize].wrapping_mul(luck), job));
        self.times.clear();
        self.longest.fill(0.0);
        for jobs in self.jobs.chunks(CHUNK) {
            let first = self.times.len();
            self.times.resize(first + machines, [0.0; CHUNK]);
            for (lane, &job) in jobs.iter().enumerate() {
                let cells = self.times[first..].iter_mut().zip(&mut self.longest);
                for ((chunk, longest), time) in cells.zip(line.times(job)) {
                    chunk[lane] = time;
                    *longest = max(*longest, time);
                }
            }
        }
        self.measure();
    }

    /// The places of the jobs that are not interchangeable with the one before them.
    pub fn firsts(&self) -> impl Iterator<Item = usize> {
        (0..self.jobs.len()).filter(|&at| at == 0 || self.equal_after(at - 1).is_none())
    }

    #[inline(always)]
    pub fn equal_after(&self, at: usize) -> Option<usize> {
        let signature = |at: usize| self.jobs.get(at).map(|&job| self.signatures[job as usize]);
        (signature(at + 1) == signature(at)).then_some(at + 1)
    }

    pub fn chunks(&self) -> usize {
        self.jobs.len().div_ceil(CHUNK)
    }

    #[inline(always)]
    pub fn times(&self, chunk: usize) -> &[Chunk] {
        &self.times[chunk * self.means.len()..][..self.means.len()]
    }

    /// How much longer than the mean the times of the last `left` jobs will be, since a beam
    /// takes the small jobs first.
    pub fn surplus(&self, line: &FloatLine, left: usize) -> f32 {
        3.5 * self.unevenness * (1.0 - left as f32 / line.problem.jobs() as f32)
    }

    fn measure(&mut self) {
        let (count, machines) = (self.jobs.len().min(SAMPLE), self.means.len());
        let column =
            |machine: usize| self.times[machine..].iter().step_by(machines).flatten().take(count);
        for (machine, mean) in self.means.iter_mut().enumerate() {
            *mean = column(machine).sum::<f32>() / count as f32;
        }
        for (link, spread) in self.spreads.iter_mut().enumerate() {
            let mean = self.means[link] - self.means[link + 1];
            let steps = column(link).zip(column(link + 1));
            *spread = steps.map(|(a, b)| (a - b - mean).abs()).sum::<f32>() / count as f32;
        }
        // A job that suits one link also changes the room of the others, so each link's spread is
        // averaged with the mean of all.
        let mean = self.spreads.iter().sum::<f32>() / self.spreads.len() as f32;
        self.spreads.iter_mut().for_each(|spread| *spread = max((*spread + mean) / 2.0, 1e-6));

        let usual = self.means.iter().sum::<f32>();
        let total = |at: usize| self.times(at / CHUNK).iter().map(|it| it[at % CHUNK]).sum::<f32>();
        let deviation = (0..count).map(|at| (total(at) - usual).abs()).sum::<f32>() / count as f32;
        let by_chance = mean * (machines as f32 / 2.0).sqrt();
        self.unevenness = max(deviation - by_chance, 0.0) / machines as f32;
    }
}
