//! The time that a machine needs between two jobs.

use crate::{Job, Time};

/// Square tables from one family of jobs to another. A job may be a family of its own.
#[derive(Clone, Debug)]
pub struct Changeovers {
    family_of: Vec<u32>,
    sizes: Vec<u32>,
    tables: Vec<Vec<Time>>,
    table_of: Vec<Option<usize>>,
}

impl Changeovers {
    /// None yet, on a line of `machines`, for jobs that belong to `families` counted from zero.
    pub(crate) fn new(family_of: Vec<u32>, families: usize, machines: usize) -> Self {
        let mut sizes = vec![0; families];
        family_of.iter().for_each(|&family| sizes[family as usize] += 1);
        Self { family_of, sizes, tables: Vec::new(), table_of: vec![None; machines] }
    }

    /// Gives `machines` a table, unless it asks for no time at all.
    pub(crate) fn add(&mut self, machines: &[usize], mut table: Vec<Time>) {
        // Whatever stands between jobs that do not exist must not widen any lane.
        for (from, row) in table.chunks_exact_mut(self.sizes.len()).enumerate() {
            for (to, time) in row.iter_mut().enumerate() {
                *time *= Time::from(self.can_follow(from, to));
            }
        }
        if !machines.is_empty() && table.iter().any(|&time| time > 0) {
            machines.iter().for_each(|&machine| self.table_of[machine] = Some(self.tables.len()));
            self.tables.push(table);
        }
    }

    pub fn is_empty(&self) -> bool {
        self.tables.is_empty()
    }

    pub fn families(&self) -> usize {
        self.sizes.len()
    }

    #[inline(always)]
    pub fn family(&self, job: Job) -> usize {
        self.family_of[job as usize] as usize
    }

    /// Whether some order has a job of the one family straight before a job of the other.
    #[inline(always)]
    pub fn can_follow(&self, from: usize, to: usize) -> bool {
        self.sizes[from] > 0 && self.sizes[to] > u32::from(from == to)
    }

    /// The distinct tables, each with a row for every family that may come first.
    pub fn tables(&self) -> &[Vec<Time>] {
        &self.tables
    }

    /// For each machine, which of the tables it has.
    pub fn table_of(&self) -> &[Option<usize>] {
        &self.table_of
    }

    #[inline(always)]
    pub fn between(&self, machine: usize, from: Job, to: Job) -> Time {
        let cell = || self.family(from) * self.families() + self.family(to);
        self.table_of[machine].map_or(0, |table| self.tables[table][cell()])
    }

    /// The sum over all operations of the longest changeover that can precede each.
    pub(crate) fn most(&self) -> i128 {
        let most_of = |table: &Vec<Time>| {
            let mut longest = vec![0; self.families()];
            for row in table.chunks_exact(self.families()) {
                longest.iter_mut().zip(row).for_each(|(most, &time)| *most = time.max(*most));
            }
            longest.iter().zip(&self.sizes).map(|(&time, &jobs)| time as i128 * jobs as i128).sum()
        };
        let sums: Vec<i128> = self.tables.iter().map(most_of).collect();
        self.table_of.iter().flatten().map(|&table| sums[table]).sum()
    }
}
