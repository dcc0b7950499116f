//! When a run must end.

use std::time::{Duration, Instant};

use cpu_time::ThreadTime;

use super::monitor::Monitor;
use crate::model::{Problem, fast_paths};

/// The first limit that is reached ends a run.
#[derive(Clone, Copy, Debug, Default)]
pub struct Limits {
    /// Wall-clock seconds.
    pub seconds: Option<f64>,
    /// The paper's t: each thread has n·m·t/2 milliseconds of its own CPU time.
    pub time_factor: Option<f64>,
    pub iterations: Option<u64>,
}

/// About how long it takes to lay out a table of all times, in seconds for each of them.
const TABLE_SECONDS: f64 = 20e-9;

/// One thread's view of the limits.
#[derive(Clone)]
pub struct Budget<'a> {
    /// Gets the run's progress.
    pub monitor: &'a Monitor,
    pub limits: Limits,
    pub began: Instant,
    cpu_began: Duration,
    /// The CPU seconds of earlier calls of `on_this_thread`.
    cpu_elsewhere: f64,
    cpu_limit: Option<f64>,
    /// The CPU clock is slow to read. It runs no faster than the wall clock, so it cannot reach its
    /// limit before this wall time.
    next_cpu_check: f64,
    table_seconds: f64,
    steps: u64,
    steps_per_check: usize,
    steps_to_check: usize,
    spent: bool,
}

impl<'a> Budget<'a> {
    /// Wall time counts from `began`, and the calling thread's CPU time from now.
    pub fn new(problem: &Problem, limits: Limits, began: Instant, monitor: &'a Monitor) -> Self {
        let is_simulated = !fast_paths::general_kernels(problem);
        Self {
            monitor,
            limits,
            began,
            cpu_began: ThreadTime::now().as_duration(),
            cpu_elsewhere: 0.0,
            cpu_limit: limits.time_factor.map(|t| problem.size() as f64 * t / 2000.0),
            next_cpu_check: 0.0,
            table_seconds: TABLE_SECONDS * problem.size() as f64,
            steps: 0,
            // A simulated insertion takes O(n²m), which is too long to go unchecked.
            steps_per_check: if is_simulated { 0 } else { (1 << 18) / problem.size() },
            steps_to_check: 0,
            spent: false,
        }
    }

    /// A budget that only a stop can end.
    pub fn unlimited(problem: &Problem, monitor: &'a Monitor) -> Self {
        Self::new(problem, Limits::default(), Instant::now(), monitor)
    }

    /// Does `work` on the calling thread, and counts its CPU time beside that of earlier calls.
    pub fn on_this_thread(&mut self, work: impl FnOnce(&mut Self)) {
        self.cpu_began = ThreadTime::now().as_duration();
        work(self);
        self.cpu_elsewhere = self.cpu_seconds();
    }

    pub fn cpu_seconds_elsewhere(&self) -> f64 {
        self.cpu_elsewhere
    }

    /// The same limits, for work whose progress goes to another `monitor`.
    pub fn reporting_to(&self, monitor: &'a Monitor) -> Self {
        Self { monitor, ..self.clone() }
    }

    /// The same clocks, but only a stop can end it.
    pub fn without_limits(&self) -> Self {
        Self { limits: Limits::default(), cpu_limit: None, spent: false, ..self.clone() }
    }

    /// A budget that ends when a `fraction` of the time that is left has gone.
    pub fn share(&self, fraction: f64) -> Self {
        let part = |used: f64, limit: f64| used + fraction * (limit - used);
        let seconds = self.limits.seconds.map(|limit| part(self.seconds(), limit));
        Self {
            limits: Limits { seconds, ..self.limits },
            cpu_limit: self.cpu_limit.map(|limit| part(self.cpu_seconds(), limit)),
            next_cpu_check: 0.0,
            ..self.clone()
        }
    }

    pub fn seconds(&self) -> f64 {
        self.began.elapsed().as_secs_f64()
    }

    pub fn cpu_seconds(&self) -> f64 {
        let here = ThreadTime::now().as_duration().saturating_sub(self.cpu_began);
        self.cpu_elsewhere + here.as_secs_f64()
    }

    /// The steps allowed so far: a measure of work that is the same on every CPU.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// The part of the run that has gone after so many `iterations`. With a limit on those it
    /// reads no clock, so that the run repeats.
    pub fn part_gone(&self, iterations: u64) -> f64 {
        if let Some(most) = self.limits.iterations {
            return (iterations + 1) as f64 / (most as f64 + 1.0);
        }
        let wall = self.limits.seconds.map_or(0.0, |limit| self.seconds() / limit);
        wall.max(self.cpu_limit.map_or(0.0, |limit| self.cpu_seconds() / limit))
    }

    /// Whether there is time for one more step, such as an insertion or a node of a tree. It reads
    /// the clocks only now and then, so it is cheap enough for every step.
    #[inline]
    pub fn allows_step(&mut self) -> bool {
        self.steps += 1;
        if self.steps_to_check > 0 {
            self.steps_to_check -= 1;
            return true;
        }
        self.has_time()
    }

    pub fn iterations_left(&self, done: u64) -> u64 {
        self.limits.iterations.unwrap_or(u64::MAX).saturating_sub(done)
    }

    /// Whether another iteration may follow the `done` ones.
    pub fn allows_iteration(&mut self, done: u64) -> bool {
        self.iterations_left(done) > 0 && self.allows_step()
    }

    /// Whether there is time to lay out a table of all times, which cannot be cut short.
    pub fn allows_table(&mut self) -> bool {
        let done = self.seconds() + self.table_seconds;
        self.has_time() && self.limits.seconds.is_none_or(|limit| done < limit)
    }

    /// Reads the clocks. Once false, it stays so.
    pub fn has_time(&mut self) -> bool {
        let now = self.seconds();
        self.spent |= self.monitor.is_stopped() || self.limits.seconds.is_some_and(|it| now >= it);
        if let Some(limit) = self.cpu_limit.filter(|_| now >= self.next_cpu_check) {
            let left = limit - self.cpu_seconds();
            self.spent |= left <= 0.0;
            self.next_cpu_check = now + left;
        }
        self.steps_to_check = if self.spent { 0 } else { self.steps_per_check };
        !self.spent
    }

    /// Whether an earlier check found the time to be up.
    pub fn is_spent(&self) -> bool {
        self.spent
    }
}
