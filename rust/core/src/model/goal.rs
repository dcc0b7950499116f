//! What makes one order better than another, and which orders may be chosen.

use super::shop::Shop;
use super::units::{Job, Time};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Objective {
    #[default]
    Makespan,
    /// The sum of the times by which jobs are late. Of equals, the shorter makespan wins.
    Tardiness,
    /// The sum of the completions.
    Flowtime,
}

/// How good an order is; less is better.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Score {
    pub value: Time,
    /// Decides between equal values: the makespan under tardiness, and otherwise zero.
    pub tie: Time,
}

impl Score {
    pub(crate) const WORST: Self = Self { value: Time::MAX, tie: Time::MAX };

    /// How much worse this is than `other`, in the first figure in which they differ.
    pub(crate) fn above(self, other: Self) -> Time {
        if self.value == other.value { self.tie - other.tie } else { self.value - other.value }
    }
}

impl From<Time> for Score {
    fn from(value: Time) -> Self {
        Self { value, tie: 0 }
    }
}

impl Objective {
    /// Flowtime is the tardiness of jobs that are all due at once.
    #[inline]
    pub(crate) fn due(self, shop: &Shop, job: Job) -> Time {
        if self == Self::Tardiness { shop.due(job) } else { 0 }
    }

    /// The score of an order whose jobs are late by this `sum`.
    #[inline(always)]
    pub(crate) fn ranked(self, sum: Time, makespan: Time) -> Score {
        match self {
            Self::Makespan => makespan.into(),
            Self::Tardiness => Score { value: sum, tie: makespan },
            Self::Flowtime => sum.into(),
        }
    }

    pub(crate) fn score(self, shop: &Shop, order: &[Job]) -> Score {
        if self == Self::Makespan {
            return shop.makespan(order).into();
        }
        let ends = shop.completions(order);
        let late = |(&job, end): (&Job, &Time)| Time::max(end - self.due(shop, job), 0);
        self.ranked(order.iter().zip(&ends).map(late).sum(), *ends.last().unwrap_or(&0))
    }

    /// The last machine that is no-idle, or might as well be: up to there, only a makespan counts.
    pub(crate) fn cut(self, shop: &Shop) -> usize {
        match self {
            Self::Makespan => shop.machines() - 1,
            _ => shop.no_idle().iter().rposition(|&no_idle| no_idle).unwrap_or(0),
        }
    }
}

/// An objective, and the jobs that are pinned at either end. The algorithms order the free jobs.
#[derive(Clone, Debug, Default)]
pub struct Goal {
    pub objective: Objective,
    pub first: Vec<Job>,
    pub last: Vec<Job>,
}

impl Goal {
    /// No sum over the jobs may be larger, so that two of them still fit 64 bits.
    const LARGEST_SUM: i128 = (1 << 62) - 1;

    /// Refuses an objective whose value could overflow on `shop`.
    pub fn check(&self, shop: &Shop) -> Result<(), &'static str> {
        let most = |job| shop.horizon() - self.objective.due(shop, job).min(0);
        let sum = || (0..shop.jobs() as Job).map(|job| i128::from(most(job))).sum::<i128>();
        if self.objective != Objective::Makespan && sum() > Self::LARGEST_SUM {
            return Err("the jobs' completions could add up to 2**62 or more: use a larger unit");
        }
        Ok(())
    }

    pub fn has_pins(&self) -> bool {
        !(self.first.is_empty() && self.last.is_empty())
    }

    /// Whether this is the makespan without changeovers, with pins or without.
    pub fn is_plain_makespan(&self, shop: &Shop) -> bool {
        self.objective == Objective::Makespan && !shop.has_changeovers()
    }

    /// The jobs that are not pinned, as they are numbered.
    pub fn free_jobs(&self, shop: &Shop) -> Vec<Job> {
        self.free_of(shop, 0..shop.jobs() as Job)
    }

    /// Those of `jobs` that are not pinned.
    pub fn free_of(&self, shop: &Shop, jobs: impl IntoIterator<Item = Job>) -> Vec<Job> {
        let mut free = vec![true; shop.jobs()];
        self.first.iter().chain(&self.last).for_each(|&job| free[job as usize] = false);
        jobs.into_iter().filter(|&job| free[job as usize]).collect()
    }

    /// An order of `free` jobs between the pinned ones.
    pub fn complete(&self, free: &[Job]) -> Vec<Job> {
        [&self.first, free, &self.last].concat()
    }

    /// The score of `free` jobs between the pinned ones. An evaluator is faster, once built.
    pub fn score(&self, shop: &Shop, free: &[Job]) -> Score {
        self.objective.score(shop, &self.complete(free))
    }
}
