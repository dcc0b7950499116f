//! When a run must end, and what others can see of it meanwhile.

use std::sync::atomic::{AtomicBool, AtomicI64, Ordering::Relaxed};
use std::time::{Duration, Instant};

use cpu_time::ThreadTime;

use crate::{Shop, Time};

/// The first limit that is reached ends a run.
#[derive(Clone, Copy, Debug, Default)]
pub struct Limits {
    /// Wall-clock seconds.
    pub seconds: Option<f64>,
    /// The paper's t: each thread has n·m·t/2 milliseconds of its own CPU time.
    pub time_factor: Option<f64>,
    pub iterations: Option<u64>,
}

/// Lets another thread follow a run and stop it.
#[derive(Debug)]
pub struct Monitor {
    stopped: AtomicBool,
    best: AtomicI64,
    bound: AtomicI64,
}

impl Default for Monitor {
    fn default() -> Self {
        Self { stopped: false.into(), best: Time::MAX.into(), bound: 0.into() }
    }
}

impl Monitor {
    pub fn stop(&self) {
        self.stopped.store(true, Relaxed);
    }

    pub fn is_stopped(&self) -> bool {
        self.stopped.load(Relaxed)
    }

    /// The best value and the lower bound so far, once there is a complete order.
    pub fn progress(&self) -> Option<(Time, Time)> {
        let best = self.best.load(Relaxed);
        (best < Time::MAX).then(|| (best, self.bound.load(Relaxed)))
    }

    pub(crate) fn report_best(&self, value: Time) {
        self.best.fetch_min(value, Relaxed);
    }

    pub(crate) fn report_bound(&self, bound: Time) {
        self.bound.fetch_max(bound, Relaxed);
    }
}

/// About how long it takes to lay out a table of all times, in seconds for each of them.
const TABLE_SECONDS: f64 = 20e-9;

/// One thread's view of the limits.
#[derive(Clone)]
pub struct Budget<'a> {
    pub monitor: &'a Monitor,
    pub limits: Limits,
    began: Instant,
    cpu_began: Duration,
    cpu_limit: Option<f64>,
    /// The CPU clock is slow to read, and cannot reach its limit before this wall time.
    next_cpu_check: f64,
    table_seconds: f64,
    steps_per_check: usize,
    steps_to_check: usize,
    spent: bool,
}

impl<'a> Budget<'a> {
    /// Wall time counts from `began`, and the calling thread's CPU time from now.
    pub fn new(shop: &Shop, limits: Limits, began: Instant, monitor: &'a Monitor) -> Self {
        Self {
            monitor,
            limits,
            began,
            cpu_began: ThreadTime::now().as_duration(),
            cpu_limit: limits.time_factor.map(|t| shop.size() as f64 * t / 2000.0),
            next_cpu_check: 0.0,
            table_seconds: TABLE_SECONDS * shop.size() as f64,
            steps_per_check: (1 << 18) / shop.size(),
            steps_to_check: 0,
            spent: false,
        }
    }

    /// The same limits, with the CPU time of the calling thread counted from now.
    pub fn for_this_thread(self) -> Self {
        Self { cpu_began: ThreadTime::now().as_duration(), next_cpu_check: 0.0, ..self }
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
        ThreadTime::now().as_duration().saturating_sub(self.cpu_began).as_secs_f64()
    }

    /// Whether there is time for one more step of up to O(nm). Cheap enough for every step.
    #[inline]
    pub fn allows_step(&mut self) -> bool {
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
