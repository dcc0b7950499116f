//! Jobs that must come first or last. The algorithms order the others, the *free* jobs.

use super::units::Job;

#[derive(Clone, Debug, Default)]
pub struct Pins {
    pub first: Vec<Job>,
    pub last: Vec<Job>,
}

impl Pins {
    /// Those of `jobs` that are free.
    pub fn free_of(&self, jobs: impl IntoIterator<Item = Job>) -> Vec<Job> {
        let mut pinned = self.around(&[]);
        pinned.sort_unstable();
        jobs.into_iter().filter(|job| pinned.binary_search(job).is_err()).collect()
    }

    /// An order of `free` jobs, with the pinned ones at its ends.
    pub fn around(&self, free: &[Job]) -> Vec<Job> {
        [&self.first, free, &self.last].concat()
    }
}
