//! Johnson's rule (1954) for the first and the last of some machines.
//!
//! The machines between them count only as a lag (Mitten 1959), so the result is exact for two
//! machines, and a bound for more.

use std::ops::RangeInclusive;

use crate::model::{Job, Problem, Time};

/// A job, as the two machines see it.
pub(super) struct Ranked {
    /// Where it stood among the jobs given.
    pub place: usize,
    /// Its time on all machines but the last.
    pub lead: Time,
    /// Its time on the first machine less that on the last.
    pub drift: Time,
}

/// The jobs that are quicker on the first machine by rising lead, and then the others by falling
/// lead − drift.
pub(super) fn ranked(
    problem: &Problem,
    jobs: &[Job],
    machines: RangeInclusive<usize>,
) -> Vec<Ranked> {
    let seen = |(place, &job): (usize, &Job)| {
        let times = &problem.row(job)[machines.clone()];
        let (before, last) = times.split_at(times.len() - 1);
        Ranked { place, lead: before.iter().sum(), drift: times[0] - last[0] }
    };
    let mut ranked: Vec<_> = jobs.iter().enumerate().map(seen).collect();
    ranked.sort_unstable_by_key(|&Ranked { place, lead, drift }| {
        (if drift < 0 { lead } else { Time::MAX - (lead - drift) }, place)
    });
    ranked
}

pub(super) fn order(problem: &Problem, jobs: &[Job], machines: RangeInclusive<usize>) -> Vec<Job> {
    ranked(problem, jobs, machines).iter().map(|it| jobs[it.place]).collect()
}

/// In any order of `jobs`, the last machine ends at least this much later than its own load.
pub(super) fn delay(problem: &Problem, jobs: &[Job], machines: RangeInclusive<usize>) -> Time {
    ranked(problem, jobs, machines).iter().rfold(0, |tail, job| job.lead.max(tail + job.drift))
}
