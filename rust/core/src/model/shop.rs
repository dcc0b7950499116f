//! The problem, and the schedule that an order implies.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::changeovers::Changeovers;
use super::units::{Job, Time};

/// Jobs that pass through machines in one order.
#[derive(Clone, Debug)]
pub struct Shop {
    times: Vec<Time>,
    no_idle: Vec<bool>,
    loads: Vec<Time>,
    due: Vec<Time>,
    changeovers: Arc<Changeovers>,
    horizon: Time,
}

impl Shop {
    /// With no larger total, a few sums of all times still fit 64 bits.
    pub const LARGEST_TOTAL: Time = (1 << 60) + (1 << 40);

    /// `times` holds one row per job; `no_idle` says for each machine whether it may not pause.
    pub fn new(times: Vec<Time>, no_idle: Vec<bool>) -> Result<Self, &'static str> {
        if times.is_empty() || !times.len().is_multiple_of(no_idle.len()) {
            return Err("times must be one or more rows with a time for each machine");
        }
        if times.len() / no_idle.len() > (Job::MAX / 2) as usize {
            return Err("there are too many jobs");
        }
        let add = |sum: Time, &time: &Time| sum.checked_add(time).filter(|_| time >= 0);
        match times.iter().try_fold(0, add) {
            Some(total) if total <= Self::LARGEST_TOTAL => (),
            _ => return Err("times must not be negative, nor add up to more than 2**60"),
        }
        let mut loads = vec![0; no_idle.len()];
        for row in times.chunks_exact(loads.len()) {
            loads.iter_mut().zip(row).for_each(|(load, time)| *load += time);
        }
        let changeovers = Arc::new(Changeovers::new(Vec::new(), 0, loads.len()));
        let horizon = loads.iter().sum();
        Ok(Self { times, no_idle, loads, due: Vec::new(), changeovers, horizon })
    }

    /// Gives each job a due date. `Time::MAX` stands for none.
    pub fn with_due_dates(self, due: Vec<Time>) -> Result<Self, &'static str> {
        if due.len() != self.jobs() || due.iter().any(|&it| it < -Self::LARGEST_TOTAL) {
            return Err("there must be a due date for each job, and none before -2**60");
        }
        Ok(Self { due, ..self })
    }

    /// Gives machines their changeovers. Each of the `tables` names its machines, and has a row
    /// and a column for every family. Without `families`, each job is one.
    pub fn with_changeovers(
        self,
        families: Option<Vec<u32>>,
        tables: Vec<(Vec<usize>, Vec<Time>)>,
    ) -> Result<Self, &'static str> {
        let Some(count) = tables.first().map(|(_, table)| table.len().isqrt()) else {
            return Ok(self);
        };
        let families = families.unwrap_or_else(|| (0..self.jobs() as u32).collect());
        if families.len() != self.jobs() || families.iter().any(|&it| it as usize >= count) {
            return Err("every job must have a row and a column in the tables of changeovers");
        }
        let mut changeovers = Changeovers::new(families, count, self.machines());
        for (machines, table) in tables {
            if table.len() != count * count || table.iter().any(|&time| time < 0) {
                return Err("changeovers must be square tables of one size, and not negative");
            }
            if machines.iter().any(|&machine| machine >= self.machines()) {
                return Err("a table of changeovers names a machine that the line does not have");
            }
            changeovers.add(&machines, table);
        }
        match Time::try_from(i128::from(self.total()) + changeovers.most().iter().sum::<i128>()) {
            Ok(horizon) if horizon <= Self::LARGEST_TOTAL => {
                Ok(Self { changeovers: Arc::new(changeovers), horizon, ..self })
            }
            _ => Err("times and changeovers must not add up to more than 2**60"),
        }
    }

    pub fn jobs(&self) -> usize {
        self.times.len() / self.machines()
    }

    pub fn machines(&self) -> usize {
        self.no_idle.len()
    }

    /// For each machine, whether it may not pause.
    pub fn no_idle(&self) -> &[bool] {
        &self.no_idle
    }

    /// The number of operations: jobs times machines.
    pub fn size(&self) -> usize {
        self.times.len()
    }

    /// The sum of all times.
    pub fn total(&self) -> Time {
        self.loads.iter().sum()
    }

    /// No operation of any order ends later.
    pub fn horizon(&self) -> Time {
        self.horizon
    }

    /// No order takes longer on these `machines` alone, if they may all wait. A path through
    /// them leaves each job and each machine once.
    pub(crate) fn longest_path(&self, machines: RangeInclusive<usize>) -> Time {
        let longest = |times: &[Time]| times.iter().fold(0, |most, &time| time.max(most));
        let by_job = self.rows().map(|times| longest(&times[machines.clone()]));
        let (sum, most) = by_job.fold((0, 0), |(sum, most), it| (sum + it, it.max(most)));
        let changeover = machines.clone().map(|it| self.changeovers.longest(it)).max().unwrap_or(0);
        let turns = most.saturating_mul(machines.count() as Time);
        let changeovers = changeover.saturating_mul(self.jobs() as Time);
        turns.saturating_add(changeovers).saturating_add(sum).min(self.horizon)
    }

    /// When a job is due. One that cannot be late is due at the horizon.
    #[inline]
    pub fn due(&self, job: Job) -> Time {
        self.due.get(job as usize).map_or(self.horizon, |&due| due.min(self.horizon))
    }

    pub fn has_changeovers(&self) -> bool {
        !self.changeovers.is_empty()
    }

    pub fn changeovers(&self) -> &Arc<Changeovers> {
        &self.changeovers
    }

    /// The sum of each machine's times.
    pub fn loads(&self) -> &[Time] {
        &self.loads
    }

    /// The scale of what an order can change: how far a job's step in time from one machine to
    /// the next is, on average, from the mean step there. Never zero.
    pub fn spread(&self) -> f64 {
        // A few thousand jobs tell as much as all.
        let sample = self.rows().step_by(self.jobs().div_ceil(2000));
        let count = sample.len() * (self.machines() - 1);
        let mut sum = 0.0;
        for times in sample {
            for (times, loads) in times.windows(2).zip(self.loads.windows(2)) {
                let mean = (loads[0] - loads[1]) as f64 / self.jobs() as f64;
                sum += ((times[0] - times[1]) as f64 - mean).abs();
            }
        }
        if sum > 0.0 { sum / count as f64 } else { 1.0 }
    }

    /// A job's time on each machine.
    #[inline]
    pub fn row(&self, job: Job) -> &[Time] {
        &self.times[job as usize * self.machines()..][..self.machines()]
    }

    pub fn rows(&self) -> impl ExactSizeIterator<Item = &[Time]> + Clone {
        self.times.chunks_exact(self.machines())
    }

    /// The line, cut at every no-idle machine. Neighbouring segments share that machine, and
    /// the makespan is the sum of the segments' ordinary makespans less the shared loads.
    pub fn segments(&self) -> Vec<RangeInclusive<usize>> {
        let last = self.machines() - 1;
        let inner = (1..last).filter(|&machine| self.no_idle[machine]);
        let mut first = 0;
        let cut = |end| std::mem::replace(&mut first, end)..=end;
        inner.chain([last]).map(cut).collect()
    }

    /// Whether the line behaves as if no machine may pause. The first and the last machine
    /// never need to, so their flags do not count.
    pub fn is_all_no_idle(&self) -> bool {
        let inner = self.machines().saturating_sub(2);
        self.no_idle.iter().skip(1).take(inner).all(|&flag| flag)
    }

    /// The makespan of a complete order. An evaluator is faster, once it has been built.
    pub fn makespan(&self, order: &[Job]) -> Time {
        if self.has_changeovers() {
            return self.completions(order).pop().unwrap_or(0);
        }
        let mut ends = vec![0; self.machines()];
        // A no-idle machine starts later instead of pausing, and so does all that follows it.
        let mut pauses = vec![0; self.machines()];
        for &job in order {
            let mut ready = 0;
            for (machine, &time) in self.row(job).iter().enumerate() {
                if self.no_idle[machine] {
                    pauses[machine] = Time::max(pauses[machine], ready - ends[machine]);
                    ready = 0;
                }
                ready = ready.max(ends[machine]) + time;
                ends[machine] = ready;
            }
        }
        ends[self.machines() - 1] + pauses.iter().sum::<Time>()
    }

    /// When each job of `order` leaves the line.
    pub fn completions(&self, order: &[Job]) -> Vec<Time> {
        let mut ends = vec![0; order.len()];
        (0..self.machines()).for_each(|machine| self.process(machine, order, &mut ends));
        ends
    }

    /// The earliest start of every operation, laid out as the times are.
    pub fn starts(&self, order: &[Job]) -> Vec<Time> {
        let mut starts = vec![0; self.size()];
        let mut ends = vec![0; order.len()];
        for machine in 0..self.machines() {
            self.process(machine, order, &mut ends);
            for (&job, end) in order.iter().zip(&ends) {
                let cell = job as usize * self.machines() + machine;
                starts[cell] = end - self.times[cell];
            }
        }
        starts
    }

    /// Turns the `times` at which the jobs of `order` reach `machine` into those when they leave.
    pub(crate) fn process(&self, machine: usize, order: &[Job], times: &mut [Time]) {
        let (changeovers, mut work, mut paused, mut before) =
            (self.changeovers.on(machine), 0, 0, None);
        for (job, time) in order.iter().zip(&mut *times) {
            work += changeovers.between(before, Some(job));
            paused = Time::max(paused, *time - work);
            work += self.row(*job)[machine];
            *time = if self.no_idle[machine] { work } else { work + paused };
            before = Some(job);
        }
        // A no-idle machine takes all its pauses before it starts.
        if self.no_idle[machine] {
            times.iter_mut().for_each(|time| *time += paused);
        }
    }
}
